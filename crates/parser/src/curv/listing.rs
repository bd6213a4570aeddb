//! The grammar's entry point, and listings: their separators, and recovery within them.

use std::mem;

use text_size::TextRange;

use super::{
    codes::MIXED_SEPARATORS,
    grammar::{ITEM_FIRST, item},
    kind::*,
};
use crate::{CompletedMarker, Lexer, Output, SyntaxError, SyntaxKind, TokenSet, codes};

/// How many tokens the left side of a definition is sought in.
const LONGEST_HEAD: usize = 64;

/// The shared parser, and what the rules around the present one are waiting for.
pub(super) struct Parser<'a, 't> {
    inner: &'a mut crate::Parser<'t>,
    /// The closers of all open constructs. Recovery stops at them.
    pub(super) awaited: TokenSet,
    /// Whether this is the right side of a definition, where no other definition can start.
    pub(super) is_in_value: bool,
    /// Where an item was ended because the next one evidently starts.
    pub(super) split_at: Option<usize>,
    /// Whether the latest listing to end held only definitions.
    had_definitions: bool,
    /// How many more brackets the file opens than it closes.
    unclosed: isize,
    /// Whether any listing mixes its separators, of which only the first odd one is reported.
    has_mixed: bool,
}

crate::parser::wraps_parser!(Parser);

pub(super) fn parse(lexer: Lexer<'_>) -> Output<'_> {
    let unclosed = lexer.kinds.iter().map(|&it| nesting(it)).sum();
    let mut has_mixed = false;
    crate::Parser::run(lexer, None, SOURCE_FILE, |inner| {
        let mut p = Parser {
            inner,
            awaited: TokenSet::EMPTY,
            is_in_value: false,
            split_at: None,
            had_definitions: false,
            unclosed,
            has_mixed,
        };
        listing(&mut p, SyntaxKind::EOF);
        has_mixed = p.has_mixed;
    })
    .file_wide_if(unclosed > 0 || has_mixed)
}

fn nesting(kind: SyntaxKind) -> isize {
    match kind {
        L_PAREN | L_BRACKET | L_BRACE => 1,
        R_PAREN | R_BRACKET | R_BRACE => -1,
        _ => 0,
    }
}

// test listings
// [(), (a,), (;a;;b), {a = 1; b = 2;}]

// test_err mixed_separators
// [{a = 1, b = 2; c = 3}, (1, 2; 3), [1,, 2]]

// test_err unclosed_bracket
// let a = (1 + 2;
//     b = 3;
// in b

/// Items up to `closer`, which it does not take.
pub(super) fn listing(p: &mut Parser<'_, '_>, closer: SyntaxKind) {
    let (awaited, is_in_value) = (p.awaited, mem::take(&mut p.is_in_value));
    p.awaited = awaited.with(&[closer]);
    let (mut separator, mut odd) = (None, None);
    let (mut only_definitions, mut follows_item) = (true, false);
    while !p.at_end() && !p.at_any(p.awaited) {
        let kind = p.current();
        if matches!(kind, COMMA | SEMICOLON) {
            let may_be_unclosed = p.unclosed > 0 && !only_definitions && closer != IN_KW;
            if may_be_unclosed && is_in_value && p.indent(1).is_some() && ends_value(p) {
                p.unclosed -= 1;
                break;
            }
            if kind == COMMA && !follows_item {
                p.expected("an item");
            } else if *separator.get_or_insert(kind) != kind {
                odd.get_or_insert(p.range());
            }
            p.bump();
            follows_item = false;
        } else if ITEM_FIRST.contains(kind) {
            if follows_item && p.split_at != Some(p.position()) {
                missing_separator(p, separator.unwrap_or(SEMICOLON));
            }
            let parsed = item(p);
            only_definitions &= parsed.is_some_and(|it| is_definition(p, it));
            follows_item = true;
        } else {
            junk(p, closer, follows_item);
            follows_item = true;
        }
    }
    p.has_mixed |= odd.is_some();
    // A listing that is not closed may have taken in a part of the one around it.
    let odd = odd.filter(|_| p.at(closer));
    if let (Some(range), Some(usual)) = (odd, separator.and_then(SyntaxKind::text)) {
        let code = if only_definitions { MIXED_SEPARATORS } else { codes::SYNTAX_ERROR };
        let error = SyntaxError::new(code, range, "`,` and `;` are mixed in one list");
        p.report(error.with_fix(format!("Write `{usual}`"), range, usual));
    }
    (p.awaited, p.is_in_value, p.had_definitions) = (awaited, is_in_value, only_definitions);
}

/// Whether what follows the next token belongs to the definitions around an unclosed bracket.
fn ends_value(p: &Parser<'_, '_>) -> bool {
    p.nth(1) == IN_KW || after_head(p, 1) == EQ
}

fn is_definition(p: &Parser<'_, '_>, item: CompletedMarker) -> bool {
    matches!(item.kind(), DEFINITION | INCLUDE | TEST) || item.kind() == PARENS && p.had_definitions
}

fn missing_separator(p: &mut Parser<'_, '_>, separator: SyntaxKind) {
    let text = separator.text().unwrap_or_default();
    let error = match p.indent(0) {
        Some(_) => {
            let last = p.range_since(p.position() - 1);
            SyntaxError::new(codes::SYNTAX_ERROR, last, format!("`{text}` is missing after this"))
                .with_fix(format!("Insert `{text}`"), TextRange::empty(last.end()), text)
        }
        None if matches!(p.current(), LET_KW | IF_KW | DO_KW | FOR_KW) => p
            .expectation(&format!("`{text}` or an operator"))
            .with_help(format!("as an argument, `{}` needs parentheses around it", p.text())),
        None => p.expectation(&format!("`{text}` or an operator")),
    };
    p.fail(error);
}

/// Reports a token that starts no item, and skips what follows up to the next separator.
fn junk(p: &mut Parser<'_, '_>, closer: SyntaxKind, follows_item: bool) {
    let wanted = format!("a separator or {}", closer.description());
    let mut error = p.expectation(if follows_item { &wanted } else { "an expression" });
    if p.at(ELSE_KW) && p.previous() == SEMICOLON {
        let semicolon = p.range_since(p.position() - 1);
        error = error.with_fix("Remove the `;` before `else`", semicolon, "");
    } else if follows_item && matches!(p.current(), LT | LT_EQ | GT | GT_EQ | EQ_EQ | BANG_EQ) {
        error = error.with_help("comparisons do not chain: join them with `&&`");
    }
    p.fail(error);
    let (stop, mut depth) = (p.awaited.with(&[COMMA, SEMICOLON]), 0);
    p.skip_while(|p| {
        let goes_on = depth > 0 || !p.at_any(stop);
        depth = (depth + nesting(p.current())).max(0);
        goes_on
    });
}

/// The token after what could be the left side of a definition or an assignment, if that starts
/// with token `from` and no more of it starts a line.
pub(super) fn after_head(p: &Parser<'_, '_>, from: usize) -> SyntaxKind {
    let mut depth = 0;
    for n in from..LONGEST_HEAD {
        let kind = p.nth(n);
        if depth == 0 {
            let is_part = matches!(kind, IDENTIFIER | NUMBER | SYMBOL | DOT | COLON_COLON)
                || nesting(kind) > 0;
            if !is_part || (n > from && p.indent(n).is_some()) {
                return kind;
            }
        }
        depth += nesting(kind);
    }
    SyntaxKind::EOF
}
