//! Curv's tokens. A string with code in it is cut into pieces around that code.

use super::kind::{self, *};
use crate::{Lexer, SyntaxKind, codes};

pub(super) fn lex(text: &str) -> Lexer<'_> {
    let mut lexer = Lexer::new(text);
    // For each string whose code is being read, how many brackets are open in that code.
    let mut strings: Vec<u32> = Vec::new();
    while let Some(first) = lexer.next_char() {
        let rest = lexer.rest();
        match (first, rest.as_bytes().get(1)) {
            ('a'..='z' | 'A'..='Z' | '_', _) => {
                let len = word_end(&lexer, 0);
                lexer.push(kind::keyword(&rest[..len]).unwrap_or(IDENTIFIER), len);
            }
            ('0'..='9', _) | ('.', Some(b'0'..=b'9')) => number(&mut lexer),
            ('/', Some(b'/')) => lexer.line_comment(SyntaxKind::COMMENT),
            ('/', Some(b'*')) => lexer.block_comment(SyntaxKind::COMMENT, "/*", "*/", false),
            ('\'', _) => quoted(&mut lexer, IDENTIFIER, 1),
            ('#', Some(b'\'')) => quoted(&mut lexer, SYMBOL, 2),
            ('#', Some(b'"')) => character(&mut lexer),
            ('#', Some(b'a'..=b'z' | b'A'..=b'Z' | b'_')) => {
                lexer.push(SYMBOL, word_end(&lexer, 1))
            }
            ('"', _) => string(&mut lexer, &mut strings, true),
            _ => match kind::punctuation(rest).filter(|_| first != '$') {
                Some((kind, len)) => punctuation(&mut lexer, &mut strings, kind, len),
                None => lexer.stray(Some(STRING)),
            },
        }
    }
    lexer
}

fn punctuation(lexer: &mut Lexer<'_>, strings: &mut Vec<u32>, kind: SyntaxKind, len: usize) {
    lexer.push(kind, len);
    let Some(open) = strings.last_mut() else { return };
    match kind {
        L_PAREN | L_BRACKET | L_BRACE => *open += 1,
        R_PAREN | R_BRACKET | R_BRACE if *open > 1 => *open -= 1,
        R_PAREN | R_BRACKET | R_BRACE => {
            strings.pop();
            string(lexer, strings, false);
        }
        _ => {}
    }
}

fn word_end(lexer: &Lexer<'_>, from: usize) -> usize {
    lexer.run(from, |it| it.is_ascii_alphanumeric() || it == '_')
}

fn number(lexer: &mut Lexer<'_>) {
    let bytes = lexer.rest().as_bytes();
    if let [b'0', b'x' | b'X', digit, ..] = bytes
        && digit.is_ascii_hexdigit()
    {
        return lexer.push(NUMBER, lexer.run(2, |it| it.is_ascii_hexdigit()));
    }
    let digits = |from| lexer.run(from, |it| it.is_ascii_digit());
    let mut len = digits(0);
    if let [b'.', b'0'..=b'9', ..] = bytes[len..] {
        len = digits(len + 1);
    }
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
        bytes[len..]
    {
        len = digits(len + 2);
    }
    let end = word_end(lexer, len);
    if end > len {
        lexer.error(codes::INVALID_TOKEN, 0..end, "a letter cannot come straight after a number");
    }
    lexer.push(NUMBER, end);
}

/// A name in apostrophes, whose text starts at `from`.
fn quoted(lexer: &mut Lexer<'_>, kind: SyntaxKind, from: usize) {
    let (bytes, mut len) = (lexer.rest().as_bytes(), from);
    loop {
        match bytes[len..] {
            [b'\'', b'_', ..] => len += 2,
            [b'\'', ..] => break,
            [] | [b'\n' | b'\r', ..] => {
                lexer.error(codes::UNTERMINATED, 0..from, "this name is never closed with `'`");
                return lexer.push(kind, word_end(lexer, from));
            }
            _ => len += 1,
        }
    }
    if !bytes[..len].iter().all(|it| matches!(it, b' '..=b'~')) {
        let message = "a quoted name can hold only printable ASCII characters";
        lexer.error(codes::INVALID_TOKEN, 0..len + 1, message);
    }
    lexer.push(kind, len + 1);
}

fn character(lexer: &mut Lexer<'_>) {
    if let [_, _, b' '..=b'~', b'"', ..] = lexer.rest().as_bytes() {
        return lexer.push(CHARACTER, 4);
    }
    let end = lexer.run(2, |it| !matches!(it, '"' | '\n' | '\r'));
    let len = end + usize::from(lexer.rest()[end..].starts_with('"'));
    let message = "a character is one printable ASCII character between `#\"` and `\"`";
    lexer.error(codes::INVALID_TOKEN, 0..len, message);
    lexer.push(CHARACTER, len);
}

/// Reads a string from its start, or from the end of some code in it, up to its end or to a bracket
/// that opens more code.
fn string(lexer: &mut Lexer<'_>, strings: &mut Vec<u32>, mut is_start: bool) {
    loop {
        let (len, has_code) = text(lexer, usize::from(is_start));
        if !has_code {
            return lexer.push(if is_start { STRING } else { STRING_TAIL }, len);
        }
        lexer.push(if is_start { STRING_HEAD } else { STRING_MIDDLE }, len);
        lexer.push(DOLLAR, 1);
        match word_end(lexer, 0) {
            0 => return strings.push(0),
            len => lexer.push(IDENTIFIER, len),
        }
        is_start = false;
    }
}

/// Where the text of a string ends, and whether code follows it.
fn text(lexer: &mut Lexer<'_>, mut len: usize) -> (usize, bool) {
    let bytes = lexer.rest().as_bytes();
    loop {
        match bytes[len..] {
            [b'"' | b'$', b'_', ..] => len += 2,
            [b'"', ..] => return (len + 1, false),
            [b'$', b'(' | b'[' | b'{' | b'a'..=b'z' | b'A'..=b'Z', ..] => return (len, true),
            [b'\n', ..] => {
                let next = lexer.run(len + 1, |it| matches!(it, ' ' | '\t'));
                if !matches!(bytes.get(next), Some(b'|' | b'"')) {
                    break;
                }
                len = next;
            }
            [] => break,
            _ => len += 1,
        }
    }
    let len = lexer.rest()[..len].trim_end_matches('\r').len();
    let message = "this string is never closed with `\"`";
    let error = crate::SyntaxError::new(codes::UNTERMINATED, lexer.range(0..len), message);
    lexer.report(error.with_help("to go on with a string, start its next line with `|`"));
    (len, false)
}
