//! Which names a definition may have, and the qualifiers that follow the name of a type.

use declan_base_db::{File, parse};
use declan_hir_def::{DefDatabase, DefId, DefKind, def, imports};
use declan_syntax::{
    Language, NodeOrToken, SyntaxToken, TextRange, TextSize,
    ast::pinafore::{Fixity, bare_name, kind},
};
use rustc_hash::FxHashSet;

use crate::assist::{Replacement, node_at};

pub(super) fn new_name(db: &dyn DefDatabase, id: DefId, new: &str) -> Result<Vec<String>, String> {
    let old = def(db, id).map_or("", |it| &it.key.name);
    let is_word = |it: &str| it.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let is_upper = |it: &str| it.starts_with(char::is_uppercase);
    let reason = match () {
        _ if is_word(old) && !is_word(new) => "it must start with a letter",
        _ if !is_word(old) && is_word(new) => "an operator must stay an operator",
        _ if bare_name(new) != new => "it must have no qualifier",
        _ if is_upper(old) && !is_upper(new) => "it must start with a capital",
        _ if !is_upper(old) && is_upper(new) => "only types and constructors start with a capital",
        _ if Fixity::of_value(old) != Fixity::of_value(new) => "the two group differently",
        _ => return Ok(vec![new.to_owned()]),
    };
    Err(format!("`{old}` cannot be named `{new}`: {reason}"))
}

/// A datatype's constructors lie in a namespace of its name, so that is renamed with it.
pub(super) fn qualifiers(
    db: &dyn DefDatabase,
    file: File,
    id: DefId,
    new: &[String],
) -> Vec<Replacement> {
    let is_datatype = || {
        let declaration = id.anchor().and_then(|it| node_at(db, it)?.parent());
        declaration.is_some_and(|it| matches!(it.kind(), kind::DATATYPE | kind::SUB_DATATYPE))
    };
    let old =
        def(db, id).filter(|it| it.kind == DefKind::Type && file.text(db).contains(&*it.key.name));
    let (Some(old), Some(home), [new]) = (old, id.item(), new) else { return Vec::new() };
    if !is_datatype() || !reaches(db, file, home.file) {
        return Vec::new();
    }
    let root = parse(db, file, Language::Pinafore).syntax();
    let tokens = root.descendants_with_tokens().filter_map(NodeOrToken::into_token);
    let ranges = tokens.flat_map(|it| segments_named(&it, &old.key.name));
    ranges.map(|it| (it, new.clone())).collect()
}

fn reaches(db: &dyn DefDatabase, from: File, to: File) -> bool {
    let (mut queue, mut seen) = (vec![from], FxHashSet::from_iter([from]));
    while let Some(file) = queue.pop().filter(|_| !seen.contains(&to)) {
        let imported = imports(db, file).values().flat_map(|it| it.located.files());
        queue.extend(imported.filter(|it| seen.insert(**it)));
    }
    seen.contains(&to)
}

/// The parts of `token` that name a namespace `name`.
fn segments_named(token: &SyntaxToken, name: &str) -> Vec<TextRange> {
    if !matches!(token.kind(), kind::LOWER_NAME | kind::UPPER_NAME | kind::OPERATOR) {
        return Vec::new();
    }
    let above: Vec<_> = token.parent_ancestors().take(2).map(|it| it.kind()).collect();
    let is_namespace =
        matches!(above[..], [kind::NAMESPACE_REF, _] | [kind::NAME, kind::NAMESPACE]);
    let skipped = if is_namespace { "" } else { bare_name(token.text()) };
    let mut start = token.text_range().start() + TextSize::of(skipped);
    let segments = token.text()[skipped.len()..].split('.').filter_map(|segment| {
        let range = TextRange::at(start, TextSize::of(segment));
        start = range.end() + TextSize::of('.');
        (segment == name).then_some(range)
    });
    segments.collect()
}
