//! Keli's tokens. There are no keywords, and layout means nothing.

use super::{
    kind::*,
    literals::{RAW_QUOTES, escape, radix},
};
use crate::{Lexer, SyntaxError, SyntaxKind, codes, stray::is_space};

fn is_word_start(c: char) -> bool {
    matches!(c, '_' | '#' | '$') || c.is_alphabetic()
}

fn is_word_part(c: char) -> bool {
    matches!(c, '_' | '?' | ':' | '-') || c.is_alphanumeric()
}

fn is_operator_part(c: char) -> bool {
    matches!(
        c,
        '~' | '!'
            | '@'
            | '#'
            | '$'
            | '%'
            | '^'
            | '&'
            | '*'
            | '-'
            | '='
            | '+'
            | ':'
            | '?'
            | '/'
            | '<'
            | '>'
            | '\\'
    )
}

pub(super) fn lex(text: &str) -> Lexer<'_> {
    let mut lexer = Lexer::new(text);
    while let Some(first) = lexer.next_char() {
        token(&mut lexer, first);
    }
    lexer
}

fn token(lexer: &mut Lexer<'_>, first: char) {
    let rest = lexer.rest();
    let may_comment = first == '/' && lexer.last_kind() != Some(DOT);
    warn_of_compiler(lexer, first);
    match first {
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | '.' | '|' => {
            lexer.push(punctuation(rest).map_or(SyntaxKind::ERROR, |(kind, _)| kind), 1);
        }
        _ if may_comment && rest.starts_with("//") => lexer.line_comment(SyntaxKind::COMMENT),
        _ if may_comment && rest.starts_with("/*") => {
            lexer.block_comment(SyntaxKind::COMMENT, "/*", "*/", true);
        }
        '"' if rest.starts_with(RAW_QUOTES) => raw_string(lexer),
        '"' => string(lexer),
        '0'..='9' => number(lexer),
        _ if is_word_start(first) => lexer.push(WORD, lexer.run(first.len_utf8(), is_word_part)),
        _ if is_operator_part(first) => {
            let len = lexer.run(0, is_operator_part);
            lexer.push(if &rest[..len] == "=" { EQ } else { OPERATOR }, len);
        }
        _ if is_space(first) => lexer.unusual_space(),
        _ => lexer.stray(Some(STRING)),
    }
}

/// Keli's compiler reads `|` as a part of an operator beside it.
fn warn_of_compiler(lexer: &mut Lexer<'_>, first: char) {
    let is_glued =
        || lexer.last_kind() == Some(OPERATOR) || lexer.rest()[1..].starts_with(is_operator_part);
    if first == '|' && is_glued() {
        let (range, message) = (lexer.range(0..1), "Keli's compiler needs spaces around this `|`");
        let warning = SyntaxError::new(codes::REFUSED_BY_COMPILER, range, message);
        lexer.report(warning.with_fix("Add the spaces", range, " | ").certain());
    }
}

fn number(lexer: &mut Lexer<'_>) {
    let rest = lexer.rest();
    if let Some(radix) = radix(rest) {
        return lexer.push(INT, lexer.run(2, |it| it.is_digit(radix)));
    }
    let digits = |from| lexer.run(from, |it| it.is_ascii_digit());
    // The end of the digits after one of `marks`, if both are there.
    let extend = |end: usize, marks: &[&str]| {
        let from = end + marks.iter().find(|it| rest[end..].starts_with(**it))?.len();
        Some(digits(from)).filter(|&it| it > from)
    };
    let whole = digits(0);
    let fraction = extend(whole, &["."]).unwrap_or(whole);
    let len = extend(fraction, &["e+", "e-", "E+", "E-", "e", "E"]).unwrap_or(fraction);
    lexer.push(if len == whole { INT } else { FLOAT }, len);
}

fn raw_string(lexer: &mut Lexer<'_>) {
    let (rest, quotes) = (lexer.rest(), RAW_QUOTES.len());
    let end = rest[quotes..].find(RAW_QUOTES).map(|it| it + 2 * quotes);
    if end.is_none() {
        lexer.error(codes::UNTERMINATED, 0..quotes, "this string is never closed with `\"\"\"`");
    }
    lexer.push(STRING, end.unwrap_or(rest.len()));
}

fn string(lexer: &mut Lexer<'_>) {
    let (rest, mut len) = (lexer.rest(), 1);
    loop {
        len = lexer.run(len, |it| !matches!(it, '"' | '\\' | '\n' | '\r' | '\t'));
        match rest.as_bytes().get(len) {
            Some(b'"') => return lexer.push(STRING, len + 1),
            Some(b'\t') => {
                let message = "a string cannot hold a tab: write `\\t`";
                lexer.error(codes::INVALID_TOKEN, len..len + 1, message);
            }
            Some(b'\\') => match escape(&rest[len + 1..]) {
                Some((more, _)) => len += more,
                None => {
                    let message = "this is no escape: write `\\\\` for a backslash";
                    lexer.error(codes::INVALID_TOKEN, len..len + 1, message);
                }
            },
            _ => {
                lexer.error(codes::UNTERMINATED, 0..len, "this string is not closed on its line");
                return lexer.push(STRING, len);
            }
        }
        len += 1;
    }
}
