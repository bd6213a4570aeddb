//! A light view of a tree. Terms are mostly bare tokens, and the usual cursors would allocate for
//! each one.

use declan_syntax::{NodeOrToken, SyntaxKind, TextRange, TextSize, ast::mangle::kind::*};
use rowan::{GreenNodeData, GreenTokenData};

/// A node or a token, with its offset.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    start: TextSize,
}

impl<'a> Element<'a> {
    pub(super) fn new(node: &'a GreenNodeData, start: TextSize) -> Element<'a> {
        Element { green: NodeOrToken::Node(node), start }
    }

    pub(super) fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind().0)
    }

    pub(super) fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The text of a token.
    pub(super) fn text(self) -> &'a str {
        self.green.into_token().map_or("", |it| it.text())
    }

    /// Where a name is without its package.
    pub(super) fn last_segment(self) -> TextRange {
        let qualifier = self.text().bytes().rposition(|it| it == b'.').map_or(0, |dot| dot as u32 + 1);
        TextRange::new(self.start + TextSize::new(qualifier), self.range().end())
    }

    /// The children that are not trivia.
    pub(super) fn children(self) -> impl Iterator<Item = Element<'a>> {
        let (mut rest, mut start) = (self.green.into_node().map(|it| it.children()), self.start);
        std::iter::from_fn(move || {
            loop {
                let child = Element { green: rest.as_mut()?.next()?, start };
                start += child.green.text_len();
                if !child.kind().is_trivia() {
                    return Some(child);
                }
            }
        })
    }

    pub(super) fn child(self, kind: SyntaxKind) -> Option<Element<'a>> {
        self.children().find(|it| it.kind() == kind)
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

    pub(super) fn string(self) -> crate::Text {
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
