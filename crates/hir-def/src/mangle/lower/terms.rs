//! Reads names, literals and lists of terms off the tree.

use declan_syntax::{SyntaxKind, TextRange, TextSize, ast::mangle::kind::*};
use smallvec::SmallVec;

use crate::element::Element;

/// An atom, taken apart in one pass over its children.
#[derive(Default)]
pub(super) struct AtomParts<'a> {
    pub(super) window: Option<Element<'a>>,
    pub(super) name: Option<Element<'a>>,
    pub(super) terms: SmallVec<[Element<'a>; 4]>,
    pub(super) when: Option<Element<'a>>,
    /// It is closed, and its terms can be counted.
    pub(super) is_sound: bool,
}

impl<'a> AtomParts<'a> {
    pub(super) fn of(atom: Element<'a>) -> AtomParts<'a> {
        let (mut parts, mut gaps) = (AtomParts::default(), Gaps::default());
        for child in atom.children() {
            gaps.pass(child);
            match child.kind() {
                WINDOW => _ = parts.window.get_or_insert(child),
                NAME => _ = parts.name.get_or_insert(child),
                WHEN => _ = parts.when.get_or_insert(child),
                R_PAREN => parts.is_sound = true,
                _ if gaps.follows_term => parts.terms.push(child),
                _ => {}
            }
        }
        parts.is_sound &= !gaps.is_found;
        parts
    }
}

/// Watches the children of a node for skipped text, and for a missing term or comma.
#[derive(Default)]
struct Gaps {
    follows_term: bool,
    is_found: bool,
}

impl Gaps {
    #[inline]
    fn pass(&mut self, child: Element<'_>) {
        let was = std::mem::replace(&mut self.follows_term, child.is_term());
        self.is_found |= child.kind() == SyntaxKind::ERROR
            || if was { self.follows_term } else { child.kind() == COMMA };
    }
}

impl<'a> Element<'a> {
    /// Where a name is without its package.
    pub(super) fn last_segment(self) -> TextRange {
        let qualifier =
            self.text().bytes().rposition(|it| it == b'.').map_or(0, |dot| dot as u32 + 1);
        TextRange::new(self.range().start() + TextSize::new(qualifier), self.range().end())
    }

    /// The children that are terms, or stand in place of one.
    pub(super) fn terms(self) -> impl Iterator<Item = Element<'a>> {
        self.children().filter(|it| it.is_term())
    }

    fn is_term(self) -> bool {
        matches!(
            self.kind(),
            VARIABLE | CONSTANT | INT | FLOAT | STRING | BYTES | TIME | DURATION | NOW_KW
        ) || matches!(
            self.kind(),
            CALL | LIST | MAP | STRUCT | TYPE_CALL | OPTIONAL_FIELD | SyntaxKind::ERROR
        )
    }

    /// Whether the terms cannot be counted.
    pub(super) fn has_gap(self) -> bool {
        let mut gaps = Gaps::default();
        self.children().for_each(|it| gaps.pass(it));
        gaps.is_found
    }

    /// The bytes that a string or a byte string stands for.
    pub(super) fn bytes(self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let put = |it: &[u8]| bytes.extend_from_slice(it);
        declan_syntax::ast::mangle::literals::unescape(self.unquoted(), self.kind() == BYTES, put);
        bytes
    }

    pub(super) fn string(self) -> Box<str> {
        match self.unquoted() {
            plain if !plain.contains(['\\', '\r']) => plain.into(),
            _ => String::from_utf8_lossy(&self.bytes()).into(),
        }
    }

    fn unquoted(self) -> &'a str {
        let mut inner = self.text()[usize::from(self.kind() == BYTES)..].chars();
        inner.next();
        inner.next_back();
        inner.as_str()
    }
}
