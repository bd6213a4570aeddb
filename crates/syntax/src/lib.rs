//! Lossless syntax trees, and typed views of them.
//!
//! A tree is a plain value. This crate knows nothing of Salsa or files.

pub mod ast;
mod builder;
mod comments;
mod parse;
mod reparse;
mod tokens;

#[doc(hidden)]
pub use declan_parser::codes;
pub use declan_parser::{
    Code, Language, Severity, Stage, SyntaxError, SyntaxFix, SyntaxKind, TokenClass,
};
pub use rowan::{Direction, NodeOrToken, TextRange, TextSize, TokenAtOffset, WalkEvent};
#[doc(hidden)]
pub use rowan::{GreenNode, GreenNodeData};

pub use crate::{
    comments::comments_before,
    parse::{Parse, parse},
    tokens::{token_after, token_before},
};

/// Ties rowan's trees to [`SyntaxKind`]. One tree type serves every language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum AnyLanguage {}

impl rowan::Language for AnyLanguage {
    type Kind = SyntaxKind;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::from_raw(raw.0)
    }

    #[inline]
    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind.into_raw())
    }
}

/// A node of a tree. The root aside, it neither starts nor ends with trivia.
pub type SyntaxNode = rowan::SyntaxNode<AnyLanguage>;
/// A leaf of a tree.
pub type SyntaxToken = rowan::SyntaxToken<AnyLanguage>;
/// A node or a token.
pub type SyntaxElement = rowan::SyntaxElement<AnyLanguage>;
/// A node's kind and range: finds it again in a tree of the same text, without holding the tree.
pub type SyntaxNodePtr = rowan::ast::SyntaxNodePtr<AnyLanguage>;

/// Every code that [`parse`] can report.
#[doc(hidden)]
pub fn codes_of_syntax() -> impl Iterator<Item = &'static Code> {
    declan_parser::all_codes()
}
