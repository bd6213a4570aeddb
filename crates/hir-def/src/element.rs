//! A light view of a tree, for lowering. The usual cursors allocate for each node and token.

use declan_syntax::{NodeOrToken, SyntaxKind, TextRange, TextSize};
use rowan::{GreenNodeData, GreenTokenData};

/// A node or a token, with its offset.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    start: TextSize,
}

impl<'a> Element<'a> {
    #[inline]
    pub(crate) fn new(node: &'a GreenNodeData, start: TextSize) -> Element<'a> {
        Element { green: NodeOrToken::Node(node), start }
    }

    #[inline]
    pub(crate) fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind().0)
    }

    #[inline]
    pub(crate) fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The text of a token.
    #[inline]
    pub(crate) fn text(self) -> &'a str {
        self.green.into_token().map_or("", |it| it.text())
    }

    /// The children that are not trivia.
    #[inline]
    pub(crate) fn children(self) -> impl Iterator<Item = Element<'a>> {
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

    #[inline]
    pub(crate) fn child(self, kind: SyntaxKind) -> Option<Element<'a>> {
        self.children().find(|it| it.kind() == kind)
    }

    pub(crate) fn is_token(self) -> bool {
        self.green.as_token().is_some()
    }

    /// The children that are nodes.
    #[inline]
    pub(crate) fn nodes(self) -> impl Iterator<Item = Element<'a>> {
        self.children().filter(|it| !it.is_token())
    }

    pub(crate) fn first_node(self) -> Option<Element<'a>> {
        self.nodes().next()
    }

    /// The token that it starts with.
    pub(crate) fn first_token(self) -> Option<Element<'a>> {
        std::iter::successors(Some(self), |it| it.children().next()).find(|it| it.is_token())
    }
}
