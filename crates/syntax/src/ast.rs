//! Typed views of syntax nodes, one module for each language.
//!
//! Any part of a node may be missing, since trees are made for broken programs too.

#[path = "curv/mod.rs"]
pub mod curv;
#[path = "keli/mod.rs"]
pub mod keli;
#[path = "mangle/mod.rs"]
pub mod mangle;
#[path = "pinafore/mod.rs"]
pub mod pinafore;
#[path = "styx/mod.rs"]
pub mod styx;

use std::marker::PhantomData;

use crate::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

/// A typed view of a [`SyntaxNode`].
pub trait AstNode: Sized {
    /// Whether nodes of that kind have this view.
    fn can_cast(kind: SyntaxKind) -> bool;

    /// The view of the node, if it is of the right kind.
    fn cast(syntax: SyntaxNode) -> Option<Self>;

    /// The node itself.
    fn syntax(&self) -> &SyntaxNode;

    /// Where the node is.
    fn range(&self) -> TextRange {
        self.syntax().text_range()
    }
}

/// Those children of a node that have the view `N`.
#[derive(Debug, Clone)]
pub struct AstChildren<N> {
    next: Option<SyntaxNode>,
    end: Option<TextSize>,
    view: PhantomData<N>,
}

impl<N: AstNode> Iterator for AstChildren<N> {
    type Item = N;

    fn next(&mut self) -> Option<N> {
        loop {
            let node = self.next.take()?;
            if self.end.is_some_and(|end| node.text_range().start() > end) {
                return None;
            }
            self.next = node.next_sibling();
            if let Some(found) = N::cast(node) {
                return Some(found);
            }
        }
    }
}

/// What the generated accessors are made of.
#[doc(hidden)]
pub mod support {
    use super::*;

    pub fn child<N: AstNode>(parent: &SyntaxNode) -> Option<N> {
        parent.first_child_by_kind(&N::can_cast).and_then(N::cast)
    }

    pub fn children<N>(parent: &SyntaxNode) -> AstChildren<N> {
        AstChildren { next: parent.first_child(), end: None, view: PhantomData }
    }

    /// The children after the token `after`, which must be there, and before `before`, if it is.
    pub fn between<N: AstNode>(
        parent: &SyntaxNode,
        after: Option<SyntaxKind>,
        before: Option<SyntaxKind>,
        skip: usize,
    ) -> AstChildren<N> {
        let next = match after {
            Some(kind) => token(parent, &[kind]).and_then(|token| {
                token.siblings_with_tokens(rowan::Direction::Next).find_map(|it| it.into_node())
            }),
            None => parent.first_child(),
        };
        let end = before.and_then(|kind| token(parent, &[kind])).map(|it| it.text_range().start());
        let mut children = AstChildren { next, end, view: PhantomData };
        children.by_ref().take(skip).for_each(drop);
        children
    }

    pub fn token(parent: &SyntaxNode, kinds: &[SyntaxKind]) -> Option<SyntaxToken> {
        parent.first_child_or_token_by_kind(&|kind| kinds.contains(&kind))?.into_token()
    }

    pub fn tokens(
        parent: &SyntaxNode,
        kinds: &'static [SyntaxKind],
    ) -> impl Iterator<Item = SyntaxToken> + use<> {
        let tokens = parent.children_with_tokens().filter_map(|it| it.into_token());
        tokens.filter(|it| kinds.contains(&it.kind()))
    }
}
