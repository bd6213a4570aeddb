//! What editor features need of Curv.

use declan_base_db::{File, parse};
use declan_hir_def::{
    DefDatabase, DefId, DefKind, RefMode,
    curv::{Builtin, spell, unquote},
    def,
};
use declan_syntax::{Language, SyntaxNode, TextRange, ast::curv::kind, comments_before};

use super::members::base_of;
use crate::assist::{
    Assist, Candidate, Replacement, Signature, Site, call_by_juxtaposition, line_at_top, node_at,
    one_line, relative_path, unresolved_member, visible_names,
};

pub(crate) static ASSIST: Assist = Assist {
    signature,
    call_at: |_, _, last, offset| {
        call_by_juxtaposition(
            last,
            offset,
            |it| it.kind() == kind::CALL,
            |it| matches!(it.kind(), kind::NAME | kind::SELECT),
        )
    },
    complete,
    add_import,
    new_name: |_, _, name| Ok(vec![spell(&unquote(name))]),
    rename_also,
    doubtful_use,
    ..Assist::DEFAULT
};

fn signature(db: &dyn DefDatabase, id: DefId) -> Option<Signature> {
    let (name, parameters): (String, Vec<String>) = match Builtin::of(id) {
        Some(it) => (spell(it.name()), it.parameters().map(str::to_owned).collect()),
        None => {
            let name = node_at(db, id.anchor()?)?;
            let parameters = parameters(&name);
            let is_callable = matches!(def(db, id)?.kind, DefKind::Function | DefKind::Field);
            (is_callable && !parameters.is_empty()).then_some((one_line(&name), parameters))?
        }
    };
    let mut signature = Signature::new(name);
    for parameter in parameters {
        signature.push(" ").push_parameter(&parameter, None);
    }
    Some(signature)
}

/// The curried parameters of the function with this name, on both sides of its `=` or `:`.
fn parameters(name: &SyntaxNode) -> Vec<String> {
    let calls = || name.ancestors().skip(1);
    let on_left = calls().take_while(|it| it.kind() == kind::CALL).filter_map(|it| it.last_child());
    let value = calls().find(|it| it.kind() != kind::CALL).and_then(|it| it.last_child());
    let lambdas = std::iter::successors(value, SyntaxNode::last_child);
    let on_right =
        lambdas.take_while(|it| it.kind() == kind::LAMBDA).filter_map(|it| it.first_child());
    on_left.chain(on_right).map(|it| one_line(&it)).collect()
}

fn complete(site: &Site<'_>) -> Vec<Candidate> {
    let db = site.resolver.db;
    if site.used.mode != RefMode::Deferred {
        return visible_names(site);
    }
    let members = base_of(db, site.item, site.id).map(|it| it.members(db)).unwrap_or_default();
    members.into_iter().map(|(key, it)| Candidate::new(spell(&key.name), it.kind, it.def)).collect()
}

/// As the first definition of the file's outermost `let` or module, or in a new `let`.
fn add_import(db: &dyn DefDatabase, file: File, target: File) -> Option<Replacement> {
    let include = format!("include file \"{}\";", relative_path(db, file, target.path(db)));
    let outermost = parse(db, file, Language::Curv).syntax().first_child()?;
    let is_definition = |it: &SyntaxNode| matches!(it.kind(), kind::DEFINITION | kind::INCLUDE);
    let is_scope = matches!(outermost.kind(), kind::LET | kind::BRACES);
    let Some(first) = outermost.first_child().filter(|it| is_scope && is_definition(it)) else {
        return line_at_top(db, file, &format!("let {include} in"));
    };
    let start = comments_before(&first).first().map_or(first.text_range(), |it| it.text_range());
    Some((TextRange::empty(start.start()), format!("{include}\n")))
}

/// In the pattern `{a}`, the name is also the label, which must stay.
fn rename_also(db: &dyn DefDatabase, file: File, id: DefId, words: &[String]) -> Vec<Replacement> {
    let name = id.anchor().filter(|it| it.item.file == file).and_then(|it| node_at(db, it));
    let Some(name) = name.filter(is_own_label) else { return Vec::new() };
    vec![(name.text_range(), format!("{}: {}", name.text(), words.concat()))]
}

/// A member may reach any `r.name` whose record is not evident, any pattern with its label, and
/// whatever its braces are passed to.
fn doubtful_use(db: &dyn DefDatabase, file: File, id: DefId) -> Option<TextRange> {
    let (name, written) = (&def(db, id)?.key.name, node_at(db, id.anchor()?)?);
    let mut above = written.ancestors().skip(1);
    let holder = above.find(|it| matches!(it.kind(), kind::DEFINITION | kind::FIELD))?.parent()?;
    let is_member = holder.kind() == kind::BRACES && !is_pattern(&holder);
    if !is_member
        || def(db, id)?.kind == DefKind::Parameter
        || !file.text(db).contains(name.as_str())
    {
        return None;
    }
    let is_label = |it: &SyntaxNode| {
        let field =
            it.parent().filter(|field| field.kind() == kind::FIELD && it.prev_sibling().is_none());
        is_own_label(it) || field.and_then(|it| it.parent()).is_some_and(|it| is_pattern(&it))
    };
    unresolved_member(db, file, name)
        .or_else(|| {
            let mut nodes = parse(db, file, Language::Curv).syntax().descendants();
            let label = nodes.find(|it| {
                it.kind() == kind::NAME && unquote(&it.to_string()) == *name && is_label(it)
            });
            label.map(|it| it.text_range())
        })
        .or_else(|| {
            let call = holder
                .parent()
                .filter(|it| it.kind() == kind::CALL && holder.prev_sibling().is_some());
            call.filter(|_| id.item().is_some_and(|it| it.file == file)).map(|it| it.text_range())
        })
}

fn is_own_label(name: &SyntaxNode) -> bool {
    let wraps = |it: &SyntaxNode| matches!(it.kind(), kind::BINARY | kind::DEFINITION);
    let Some(holder) = name.ancestors().skip(1).find(|it| !wraps(it)) else { return false };
    holder.kind() == kind::PARAMETRIC || is_pattern(&holder)
}

/// Braces are a pattern if the way up from them enters a binder from its left.
fn is_pattern(holder: &SyntaxNode) -> bool {
    let is_binder = |node: &SyntaxNode| match node.parent().map(|it| it.kind()) {
        Some(kind::DEFINITION | kind::LAMBDA | kind::FOR) => node.prev_sibling().is_none(),
        Some(kind::FIELD) => node.kind() == kind::CALL && node.prev_sibling().is_none(),
        _ => false,
    };
    holder.kind() == kind::BRACES && holder.ancestors().any(|it| is_binder(&it))
}
