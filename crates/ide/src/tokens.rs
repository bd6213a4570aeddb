//! Finding tokens, for the features that read syntax.

use std::iter::successors;

use declan_hir::{Database, Module};
use declan_syntax::{SyntaxNode, SyntaxToken, token_after, token_before};

use crate::{FilePosition, TextRange, TextSize};

/// The module and tree of `position`, if that is a place in a source file's text.
pub(crate) fn tree_at(db: &Database, position: FilePosition) -> Option<(Module, SyntaxNode)> {
    let module = Module::of(db, position.file)?;
    let is_inside = position.file.text(db).is_char_boundary(position.offset.into());
    Some((module, position.file.parse(db).filter(|_| is_inside)?.syntax()))
}

/// The token that holds the byte at `offset`.
pub(crate) fn token_at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let byte = root.text_range().contains(offset).then(|| TextRange::at(offset, 1.into()))?;
    root.covering_element(byte).into_token()
}

/// The token that holds the byte before `offset`.
pub(crate) fn token_left_of(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    token_at(root, offset.checked_sub(1.into())?)
}

/// The last token that starts before `offset` and is no trivia.
pub(crate) fn code_before(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    successors(token_left_of(root, offset), token_before).find(|it| !it.kind().is_trivia())
}

/// The tokens from the one at `offset` on.
pub(crate) fn tokens_from(
    root: &SyntaxNode,
    offset: TextSize,
) -> impl Iterator<Item = SyntaxToken> + use<> {
    successors(token_at(root, offset), token_after)
}
