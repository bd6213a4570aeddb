//! Widening a selection step by step.

use declan_hir::Semantics;
use declan_syntax::{SyntaxKind, SyntaxToken, TokenClass};

use crate::{
    Analysis, Cancellable, FilePosition, TextRange,
    tokens::{token_at, token_left_of, tree_at},
};

impl Analysis {
    /// The ranges around `position`, each inside the next: a name, its token, and the nodes above.
    pub fn selection_ranges(&self, position: FilePosition) -> Cancellable<Vec<TextRange>> {
        self.with_semantics(|it| selection_ranges(it, position).unwrap_or_default())
    }
}

fn selection_ranges(semantics: Semantics<'_>, position: FilePosition) -> Option<Vec<TextRange>> {
    let (_, root) = tree_at(semantics.db, position)?;
    let interest = |token: &SyntaxToken| match token.kind().class() {
        Some(TokenClass::Whitespace) => 0,
        Some(TokenClass::Punctuation | TokenClass::Operator) => 1,
        _ => 2,
    };
    let both = [token_left_of(&root, position.offset), token_at(&root, position.offset)];
    let token = both.into_iter().flatten().max_by_key(interest)?;
    let whole = token.text_range();
    let name = semantics.occurrence_at(position).map(|it| it.location.range);
    let name =
        name.filter(|it| whole.contains_range(*it) && it.contains_inclusive(position.offset));
    let own = (token.kind() != SyntaxKind::WHITESPACE).then_some(whole);
    let above = token.parent_ancestors().map(|it| it.text_range());
    let mut ranges: Vec<TextRange> = name.into_iter().chain(own).chain(above).collect();
    ranges.dedup();
    Some(ranges)
}
