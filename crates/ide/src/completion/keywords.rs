//! The keywords that fit a place. The parser is asked, so no language keeps a second grammar.

use declan_hir::Database;
use declan_syntax::{SyntaxNode, TokenClass, parse};

use super::Word;
use crate::{
    TextRange, TextSize,
    tokens::{code_before, token_at},
};

/// The parser is given this many bytes at most. Past that, every keyword that matches is offered.
const MOST_PARSED: usize = 256 << 10;

pub(super) fn at(
    db: &Database,
    word: &Word<'_>,
    root: &SyntaxNode,
    text: &str,
) -> Vec<&'static str> {
    let (language, start) = (word.module.language(), word.range.start());
    let (before, last) = (&text[..start.into()], code_before(root, start));
    let first_letter = word.typed.chars().next();
    let mut keywords: Vec<&str> = language.keywords().collect();
    keywords.retain(|it| {
        it.starts_with(char::is_alphabetic) && first_letter.is_none_or(|c| it.starts_with(c))
    });
    if before.ends_with('.') {
        return Vec::new();
    }
    if keywords.len() * before.len() > MOST_PARSED {
        return keywords;
    }
    let version = word.module.file().parse(db).and_then(|it| it.version());
    // What is missing before a token is reported at the end of the one before.
    let gap = last.map_or(TextSize::new(0), |it| it.text_range().end().min(start));
    keywords.retain(|keyword| {
        // What is missing at the very end may be blamed on the last token.
        let tried = parse(language, &format!("{before}{keyword} more"), version);
        let place = TextRange::new(gap, start + TextSize::of(*keyword));
        let is_keyword = token_at(&tried.syntax(), start).is_some_and(|it| {
            it.kind().class() == Some(TokenClass::Keyword)
                && it.parent().is_some_and(|it| it.kind() != declan_syntax::SyntaxKind::ERROR)
        });
        is_keyword
            && !tried.errors().iter().any(|it| it.is_error() && place.contains(it.range.start()))
    });
    keywords
}
