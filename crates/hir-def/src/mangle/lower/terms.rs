//! Reads names, literals and lists of terms off the tree.

use declan_syntax::{SyntaxKind, TextRange, TextSize, ast::mangle::kind::*};

use crate::element::Element;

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

    /// Whether the terms cannot be counted, since text was skipped or a term or a comma is missing.
    pub(super) fn has_gap(self) -> bool {
        let mut follows_term = false;
        self.children().any(|it| {
            let was = std::mem::replace(&mut follows_term, it.is_term());
            it.kind() == SyntaxKind::ERROR || (it.kind() == COMMA && !was) || (follows_term && was)
        })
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
