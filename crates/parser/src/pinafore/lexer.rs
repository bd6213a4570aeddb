//! Pinafore's tokens. A qualified name, such as `x.N.` or `+.Integer`, is one token.

use super::{Version, kind::*};
use crate::{Lexer, SyntaxError, SyntaxKind, codes, stray::is_space};

const ANCHOR_DIGITS: usize = 64;

pub(super) fn is_name_start(c: char) -> bool {
    c == '_' || c.is_alphabetic()
}

fn is_name_part(c: char) -> bool {
    matches!(c, '_' | '-' | '\u{300}'..='\u{36f}') || c.is_alphanumeric()
}

fn is_operator_part(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_punctuation()
            && !matches!(
                c,
                '"' | '#' | '\'' | '(' | ')' | ',' | ';' | '[' | ']' | '_' | '`' | '{' | '}'
            );
    }
    let is_invisible =
        matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{fffd}');
    !(is_name_part(c) || c.is_whitespace() || c.is_control() || is_invisible)
}

pub(super) fn lex(text: &str, version: Version) -> Lexer<'_> {
    let mut lexer = Lexer::new(text);
    while let Some(first) = lexer.next_char() {
        token(&mut lexer, first, version);
    }
    lexer
}

fn token(lexer: &mut Lexer<'_>, first: char, version: Version) {
    let rest = lexer.rest();
    let comment = |is_doc| if is_doc { SyntaxKind::DOC_COMMENT } else { SyntaxKind::COMMENT };
    match first {
        '#' => lexer.line_comment(comment(rest.starts_with("#|"))),
        '{' if rest.starts_with("{#") => {
            lexer.block_comment(comment(rest.starts_with("{#|")), "{#", "#}", true);
        }
        ';' | ',' | '(' | ')' | '[' | ']' | '{' | '}' => {
            lexer.push(punctuation(rest).map_or(SyntaxKind::ERROR, |(kind, _)| kind), 1);
        }
        '"' => string(lexer, 0, STRING),
        '0'..='9' | '-' | '~' if let Some(len) = number_len(rest, version) => {
            number(lexer, len, version);
        }
        '?' if version.has_braces() && starts_lower_name(&rest[1..]) => {
            lexer.push(IMPLICIT_NAME, lexer.run(1, is_name_part));
        }
        _ if is_name_start(first) => name(lexer, first, version),
        _ if is_space(first) => lexer.unusual_space(),
        _ if is_operator_part(first) && !is_pasted_string(lexer) => operator(lexer, version),
        _ => lexer.stray(Some(STRING)),
    }
}

fn starts_lower_name(text: &str) -> bool {
    text.starts_with(|it| is_name_start(it) && !it.is_uppercase())
}

/// Curly quotes are legal in operators, but a pair that hugs its contents was meant as a string.
fn is_pasted_string(lexer: &Lexer<'_>) -> bool {
    lexer.curly_string().is_some() && !matches!(lexer.rest().chars().nth(1), Some(' ' | ')'))
}

/// Takes a string whose opening quote is at `quote`.
fn string(lexer: &mut Lexer<'_>, quote: usize, kind: SyntaxKind) {
    let rest = lexer.rest();
    let mut len = quote + 1;
    while let Some(&byte) = rest.as_bytes().get(len) {
        if byte == b'"' {
            return lexer.push(kind, len + 1);
        }
        len += if byte == b'\\' { 2 } else { 1 };
    }
    // Giving up only this line, and not its final `;`, keeps the rest of the file.
    let line = rest.lines().next().unwrap_or(rest).trim_end().trim_end_matches(';');
    let error = SyntaxError::new(
        codes::UNTERMINATED,
        lexer.range(0..line.len()),
        "this string is never closed",
    );
    lexer.report(error.with_fix("Insert `\"`", lexer.range(line.len()..line.len()), "\""));
    // Each later quote is escaped, and would be searched from again.
    let has_more_quotes = rest[line.len()..].contains('"');
    lexer.push(kind, if has_more_quotes { rest.len() } else { line.len() });
}

/// The length of the number that `text` starts with.
fn number_len(text: &str, version: Version) -> Option<usize> {
    let bytes = text.as_bytes();
    let after = |at: usize, byte: u8| (bytes.get(at) == Some(&byte)).then_some(at + 1);
    let digits = |at: usize| at + bytes[at..].iter().take_while(|it| it.is_ascii_digit()).count();
    let some_digits = |at: usize| Some(digits(at)).filter(|&end| end > at);
    let signed = |at: usize| after(at, b'-').unwrap_or(at);
    if let Some(start) = after(0, b'~').map(signed) {
        if text[start..].starts_with("Infinity") {
            return Some(start + "Infinity".len());
        }
        let whole = some_digits(start)?;
        let end = after(whole, b'.').and_then(some_digits).unwrap_or(whole);
        return Some(after(end, b'e').map(signed).and_then(some_digits).unwrap_or(end));
    }
    let whole = some_digits(signed(0))?;
    if let Some(fraction) = after(whole, b'.').map(digits) {
        return Some(after(fraction, b'_').map_or(fraction, digits));
    }
    let ratio = after(whole, b'/').and_then(some_digits).filter(|_| version.has_braces());
    Some(ratio.unwrap_or(whole))
}

fn number(lexer: &mut Lexer<'_>, len: usize, version: Version) {
    let rest = lexer.rest();
    let is_numeric = |c: char| matches!(c, '0'..='9' | '-' | '.' | 'e' | '_' | '~');
    if version.has_braces() || rest[..len].ends_with('y') || !rest[len..].starts_with(is_numeric) {
        return lexer.push(NUMBER, len);
    }
    let tail = &rest[len..];
    let is_word = tail.starts_with('e') && tail[1..].starts_with(char::is_alphabetic);
    let end = if is_word { len + 1 } else { lexer.run(len, is_numeric) };
    let message = format!("`{}` is not a number", &rest[..end.min(40)]);
    let error = SyntaxError::new(codes::INVALID_TOKEN, lexer.range(0..end), message);
    lexer.report(match tail.as_bytes()[0] {
        _ if is_word => error.with_fix("Insert a space", lexer.range(len..len), " "),
        b'-' => error.with_fix("Put spaces round `-`", lexer.range(len..len + 1), " - "),
        b'e' => error.with_help("only an inexact number has an exponent, as in `~1e3`"),
        _ => error,
    });
    lexer.push(NUMBER, if is_word { len } else { end });
}

fn name(lexer: &mut Lexer<'_>, first: char, version: Version) {
    let len = lexer.run(0, is_name_part);
    let word = &lexer.rest()[..len];
    if let Some(kind) = keyword(word).filter(|&it| version.has_keyword(it)) {
        return lexer.push(kind, len);
    }
    if word == "NaN" {
        return lexer.push(NUMBER, len);
    }
    let kind = if first.is_uppercase() { UPPER_NAME } else { LOWER_NAME };
    let end = if lexer.rest()[len..].starts_with('.') { qualifiers(lexer, len + 1) } else { len };
    lexer.push(kind, end);
}

/// The end of the qualifiers that follow the dot before `start`.
fn qualifiers(lexer: &mut Lexer<'_>, start: usize) -> usize {
    let rest = lexer.rest();
    let (mut end, mut has_lower) = (start, false);
    while rest[end..].starts_with(is_name_start) {
        has_lower |= starts_lower_name(&rest[end..]);
        end = lexer.run(end, is_name_part);
        if !rest[end..].starts_with('.') {
            break;
        }
        end += 1;
    }
    if has_lower {
        lower_qualifier(lexer, end);
    }
    end
}

fn lower_qualifier(lexer: &mut Lexer<'_>, len: usize) {
    let (text, range) = (&lexer.rest()[..len], lexer.range(0..len));
    let message = format!("`{text}` has a qualifier that is not a namespace");
    let error = SyntaxError::new(codes::INVALID_TOKEN, range, message);
    let parts: Vec<&str> = text.rsplit('.').collect();
    lexer.report(if parts[1..].iter().all(|it| it.starts_with(char::is_uppercase)) {
        let mended = parts.join(".");
        error.with_help(format!("a name comes before its namespaces: `{mended}`")).with_fix(
            format!("Write `{mended}`"),
            range,
            mended,
        )
    } else {
        error.with_help("namespaces start with a capital; to compose functions, write `f . g`")
    });
}

fn operator(lexer: &mut Lexer<'_>, version: Version) {
    let len = lexer.run(0, is_operator_part);
    let run = &lexer.rest()[..len];
    match punctuation(run) {
        _ if run == "!" => bang(lexer, version),
        Some((kind, matched)) if matched == len => lexer.push(kind, len),
        _ if len > 1 && run.ends_with('.') => {
            let end = qualifiers(lexer, len);
            lexer.push(OPERATOR, end);
        }
        _ => lexer.push(OPERATOR, len),
    }
}

/// An anchor, a splice or a quote.
fn bang(lexer: &mut Lexer<'_>, version: Version) {
    let rest = lexer.rest();
    if rest.starts_with("!\"") {
        return string(lexer, 1, ANCHOR);
    }
    if rest.starts_with("!{") {
        return lexer.push(BANG_L_BRACE, 2);
    }
    let word_end = lexer.run(1, is_name_part);
    if let Some((kind, _)) = punctuation(rest).filter(|&(_, len)| len == word_end) {
        return lexer.push(kind, word_end);
    }
    let len = lexer.run(1, |it| it == '-' || it.is_ascii_hexdigit());
    let is_name = version.has_braces() && starts_lower_name(&rest[1..]);
    if !is_name && rest[..len].bytes().filter(u8::is_ascii_hexdigit).count() == ANCHOR_DIGITS {
        return lexer.push(ANCHOR, len);
    }
    let message = "`!` must start an anchor: `!\"text\"`, or `!` and 64 hexadecimal digits";
    let error = SyntaxError::new(codes::INVALID_TOKEN, lexer.range(0..word_end), message);
    lexer.report(match is_name && len > ANCHOR_DIGITS {
        true => error.with_help("in Pinafore 0.6 the first digit cannot be a lower-case letter"),
        false => error.with_help("to negate a Boolean, use `not`"),
    });
    lexer.push(if word_end > 1 { ANCHOR } else { SyntaxKind::STRAY }, word_end);
}
