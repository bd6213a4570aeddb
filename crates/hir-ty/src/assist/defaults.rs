//! The answers that suit most languages, and that the others build on.

use std::{collections::BTreeMap, iter::successors, path::Path};

use declan_base_db::{File, parse, project, relative_to, source_files};
use declan_hir_def::{
    Anchor, At, DefDatabase, DefId, DefKind, Key, Namespace, RefMode, Resolver, items, locate,
};
use declan_syntax::{
    Language, NodeOrToken, SyntaxNode, SyntaxToken, TextRange, TextSize, TokenClass,
    comments_before,
};

use super::{Call, Candidate, Replacement, Site};
use crate::Targets;

/// The smallest node that holds the text of `anchor`.
pub fn node_at(db: &dyn DefDatabase, anchor: Anchor) -> Option<SyntaxNode> {
    let place = locate(db, anchor);
    let root = parse(db, place.file, place.file.language(db)?).syntax();
    match root.covering_element(place.range.intersect(root.text_range())?) {
        NodeOrToken::Node(node) => Some(node),
        NodeOrToken::Token(token) => token.parent(),
    }
}

/// The comments just before the declaration of `def`, without their marks.
pub fn comment_docs(db: &dyn DefDatabase, def: DefId) -> Option<String> {
    let DefId::Source(item, local) = def else { return None };
    // A member of a larger declaration may have comments of its own.
    [At::Def(local), At::WholeDef(local)].into_iter().find_map(|at| {
        let node = node_at(db, item.anchor(at))?;
        let starts_there = node.text_range().start() == locate(db, item.anchor(at)).range.start();
        comments_as_text(&node).filter(|_| starts_there)
    })
}

/// The comments just before `node`, without their marks.
pub fn comments_as_text(node: &SyntaxNode) -> Option<String> {
    let comments = comments_before(node);
    let mut lines: Vec<&str> = comments.iter().flat_map(|it| comment_lines(it.text())).collect();
    lines.retain(|it| !it.trim_start().starts_with("declan: ignore"));
    Some(lines.join("\n").trim().to_owned()).filter(|it| !it.is_empty())
}

fn comment_lines(comment: &str) -> Vec<&str> {
    let block = [("/*", "*/"), ("{#", "#}")].into_iter().find_map(|(open, close)| {
        comment.strip_prefix(open).map(|rest| rest.strip_suffix(close).unwrap_or(rest))
    });
    let Some(block) = block else {
        let text = comment.trim_start_matches(['/', '#']);
        let text = text.strip_prefix('|').unwrap_or(text);
        return vec![text.strip_prefix(' ').unwrap_or(text).trim_end()];
    };
    let lines = block.trim_start_matches(['*', '|']).lines().map(str::trim);
    lines.map(|it| if it == "*" { "" } else { it.strip_prefix("* ").unwrap_or(it) }).collect()
}

/// The text of `node` with one blank for each run of trivia, cut short if it is long.
pub fn one_line(node: &SyntaxNode) -> String {
    const LONGEST: usize = 200;
    let mut text = String::new();
    for token in node.descendants_with_tokens().filter_map(NodeOrToken::into_token) {
        if !token.kind().is_trivia() {
            text.push_str(token.text());
        } else if !text.ends_with(' ') {
            text.push(' ');
        }
        if text.len() > LONGEST {
            text.truncate(text.floor_char_boundary(LONGEST));
            return text + "…";
        }
    }
    text
}

/// The call `name a b` that `offset` is in, or that it follows after a blank. The children of an
/// application are what is called, which may be an application too, and then its arguments.
pub fn call_by_juxtaposition(
    last: &SyntaxToken,
    offset: TextSize,
    is_application: fn(&SyntaxNode) -> bool,
    is_name: fn(&SyntaxNode) -> bool,
) -> Option<Call> {
    let is_argument = |it: &SyntaxNode| {
        it.parent().is_some_and(|it| is_application(&it)) && it.prev_sibling().is_some()
    };
    last.parent_ancestors().find_map(|node| {
        let is_bare = is_name(&node) && node.text_range().end() < offset && !is_argument(&node);
        if !is_bare && !is_application(&node) {
            return None;
        }
        let (mut head, mut argument) = (node, 0);
        while is_application(&head) {
            argument += head.children().skip(1).filter(|it| it.text_range().end() < offset).count();
            head = head.first_child()?;
        }
        let name =
            head.last_token().filter(|it| is_name(&head) && it.text_range().end() < offset)?;
        Some(Call { callee: name.text_range().start(), argument, candidates: Vec::new() })
    })
}

/// The call `name(a, b` that is still open after `last`. Tokens tell this even where the parser
/// gave up.
pub fn call_in_brackets(last: &SyntaxToken) -> Option<Call> {
    let backwards = successors(Some(last.clone()), declan_syntax::token_before);
    let mut tokens = backwards.filter(|it| !it.kind().is_trivia()).peekable();
    let (mut depth, mut argument) = (0usize, 0);
    while let Some(token) = tokens.next() {
        let is_name = |it: &&SyntaxToken| it.kind().class() == Some(TokenClass::Identifier);
        match (token.kind().text().unwrap_or_default(), depth) {
            (")" | "]" | "}", _) => depth += 1,
            ("(", 0) if let Some(name) = tokens.peek().filter(is_name) => {
                let callee = name.text_range().start();
                return Some(Call { callee, argument, candidates: Vec::new() });
            }
            ("(" | "[" | "{", 0) => argument = 0,
            ("(" | "[" | "{", _) => depth -= 1,
            (",", 0) => argument += 1,
            (";", 0) => break,
            _ => {}
        }
    }
    None
}

/// The names that the use could find as they stand, with no qualifier, and that are of its kind.
pub fn visible_names(site: &Site<'_>) -> Vec<Candidate> {
    if site.used.mode == RefMode::Deferred {
        return Vec::new();
    }
    let mut visible = site.resolver.visible(Namespace::ROOT, true);
    visible.retain(|(key, binding)| {
        key.namespace.is_root()
            && key.tag == site.used.path.key.tag
            && site.used.expects.is_none_or(|kinds| kinds.accepts(binding.kind))
    });
    visible.into_iter().map(Candidate::of_member).collect()
}

/// The first use in `file` of a member `name` of something whose members are not known.
pub fn unresolved_member(db: &dyn DefDatabase, file: File, name: &str) -> Option<TextRange> {
    items(db, file).find_map(|item| {
        let is_open = |id| Targets::new(db, item).of(id).iter().all(|it| it.def == DefId::Unknown);
        let mut uses = item.body.refs.iter();
        let (id, _) = uses.find(|(id, it)| {
            it.mode == RefMode::Deferred && it.path.key.name == name && is_open(*id)
        })?;
        Some(locate(db, item.id.anchor(At::RefName(id))).range)
    })
}

/// The namespaces that hold a visible name.
pub fn namespaces(resolver: &Resolver<'_>) -> Vec<Candidate> {
    let visible = resolver.visible(Namespace::ROOT, true).into_iter();
    let all =
        visible.flat_map(|(key, it)| key.namespace.ancestors().map(move |space| (space, it.def)));
    let all: BTreeMap<Namespace, DefId> = all.collect();
    let candidate = |(namespace, member): (Namespace, DefId)| {
        let last =
            namespace.segments().next_back().filter(|it| it.starts_with(char::is_alphabetic))?;
        let name = (resolver.frontend.spell)(&Key::new(last).moved(namespace.parent()?));
        let candidate = Candidate::new(name.trim_end_matches('.'), DefKind::Module, DefId::Unknown);
        Some(if member.item().is_none() { candidate.detail("built in") } else { candidate })
    };
    all.into_iter().filter_map(candidate).collect()
}

/// The paths of the project's other files in the language of `file`, from its folder.
pub fn relative_paths(db: &dyn DefDatabase, file: File) -> Vec<String> {
    let paths = source_files(db, &project(db, file).root).iter();
    let others =
        paths.filter(|it| *it != file.path(db) && Language::from_path(it) == file.language(db));
    others.map(|it| relative_path(db, file, it)).collect()
}

/// The way from the folder of `file` to `target`, as an import writes it.
pub fn relative_path(db: &dyn DefDatabase, file: File, target: &Path) -> String {
    relative_to(target, file.parent(db)).to_string_lossy().replace('\\', "/")
}

/// Puts `line` before the first code of `file`. Comments that may document that code stay with it.
pub fn line_at_top(db: &dyn DefDatabase, file: File, line: &str) -> Option<Replacement> {
    let first = parse(db, file, file.language(db)?).syntax().first_child()?;
    let start = comments_before(&first).first().map_or(first.text_range(), SyntaxToken::text_range);
    Some((TextRange::empty(start.start()), format!("{line}\n")))
}
