//! Reading and writing Pinafore's names, which run from specific to general.

use declan_syntax::ast::pinafore::{Version, bare_name};

use crate::{Key, Namespace, NamespacePath, Path, Search};

/// The tag of type variables, which never meet values of the same name.
pub(super) const TYPE_VARIABLE: u32 = 1;

pub(super) fn version(name: Option<&str>) -> Version {
    name.and_then(Version::from_name).unwrap_or(Version::V0_5)
}

/// The namespace that `B.A` or `.B.A.` spells.
pub(super) fn namespace(text: &str) -> Namespace {
    if text.is_empty() {
        return Namespace::ROOT;
    }
    Namespace::new(text.rsplit('.').filter(|it| !it.is_empty()))
}

/// The use of a name that `token` makes in `current`; `None` if the lexer refused its qualifiers.
pub(super) fn path(token: &str, current: Namespace) -> Option<Path> {
    let (name, qualifiers) = token.split_at(bare_name(token).len());
    let namespace = namespace(qualifiers);
    if !namespace.is_root() && namespace.segments().any(|it| !it.starts_with(char::is_uppercase)) {
        return None;
    }
    let is_absolute = qualifiers.ends_with('.');
    let search = if is_absolute { Search::Absolute } else { Search::From(current) };
    Some(Path { key: Key { namespace, name: name.into(), tag: 0 }, search })
}

/// The use of an existing namespace that `token` makes in `current`.
pub(super) fn namespace_path(token: &str, current: Namespace) -> NamespacePath {
    let from = if token.ends_with('.') { Namespace::ROOT } else { current };
    NamespacePath { written: namespace(token), from }
}

/// The namespace that `token` names as a destination, which is never searched for.
pub(super) fn destination(token: &str, current: Namespace) -> Namespace {
    let path = namespace_path(token, current);
    path.from.join(path.written)
}

/// `x.B.A.`
pub(super) fn spell(key: &Key) -> String {
    spell_relative(key) + if key.tag == TYPE_VARIABLE { "" } else { "." }
}

/// `x.B.A`
pub fn spell_relative(key: &Key) -> String {
    let parts = [key.name.as_str()].into_iter().chain(key.namespace.segments().rev());
    parts.collect::<Vec<_>>().join(".")
}

/// `B.A`
pub(super) fn spell_namespace(namespace: Namespace) -> String {
    namespace.segments().rev().collect::<Vec<_>>().join(".")
}

/// A path as its author wrote it.
pub(super) fn spell_path(path: &Path) -> String {
    if path.search == Search::Absolute { spell(&path.key) } else { spell_relative(&path.key) }
}

/// The text that a string token stands for.
pub(super) fn unquote(token: &str) -> String {
    let mut text = String::new();
    let mut chars = token.chars().skip(1).peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' => break,
            // A line end inside a string means the same however the file was saved.
            '\r' if chars.peek() == Some(&'\n') => {}
            '\\' => text.extend(chars.next().map(|escaped| match escaped {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                'f' => '\u{c}',
                other => other,
            })),
            _ => text.push(c),
        }
    }
    text
}
