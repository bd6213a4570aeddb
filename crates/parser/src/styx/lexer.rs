//! Styx's tokens.
//!
//! `>` is always a token of its own, since it may close template arguments. The grammar joins
//! `>>`, `>=` and `>>=`.

use super::kind::*;
use crate::{Lexer, SyntaxError, SyntaxKind, codes};

const MAX_DIGITS: usize = 1000;

pub(super) fn lex(text: &str) -> Lexer<'_> {
    let lexer = lex_with(text, false);
    // Strings may span lines, so one missing quote turns the rest of the file inside out. The first
    // string that does span lines is then the likeliest to lack it.
    let is_open_string =
        |it: &SyntaxError| it.code == codes::UNTERMINATED && text[it.range].starts_with(['"', '`']);
    let has_fault = lexer.errors.iter().any(is_open_string);
    if has_fault { lex_with(text, true) } else { lexer }
}

fn lex_with(text: &str, mut cuts_string: bool) -> Lexer<'_> {
    let mut lexer = Lexer::new(text);
    if lexer.rest().starts_with("#!") {
        lexer.line_comment(SyntaxKind::COMMENT);
    }
    while let Some(first) = lexer.next_char() {
        let rest = lexer.rest();
        match first {
            'a'..='z' | 'A'..='Z' | '_' => {
                let len = word_end(rest, 0);
                lexer.push(keyword(&rest[..len]).unwrap_or(IDENT), len);
            }
            '0'..='9' => number(&mut lexer),
            '"' | '`' => string(&mut lexer, &mut cuts_string),
            '$' if word_end(rest, 1) > 1 => escaped_keyword(&mut lexer),
            '\'' => character(&mut lexer),
            '/' if rest.starts_with("//") => lexer.line_comment(SyntaxKind::COMMENT),
            '/' if rest.starts_with("/*") => {
                lexer.block_comment(SyntaxKind::COMMENT, "/*", "*/", false);
            }
            _ => match punctuation(rest.as_bytes()) {
                Some((kind, len)) => lexer.push(kind, len),
                None => lexer.stray(Some(STRING)),
            },
        }
    }
    lexer
}

fn word_end(text: &str, from: usize) -> usize {
    from + text[from..].bytes().take_while(|&it| it.is_ascii_alphanumeric() || it == b'_').count()
}

fn number(lexer: &mut Lexer<'_>) {
    let rest = lexer.rest();
    let digits = |from, radix| lexer.run(from, |it| it.is_digit(radix) || it == '_');
    let has_digit = |at: usize, radix| rest[at..].starts_with(|it: char| it.is_digit(radix));
    let whole = digits(0, 10);
    let (kind, end) = if matches!(rest.get(..2), Some("0x" | "0X")) && digits(2, 16) > 2 {
        (INTEGER, digits(2, 16))
    } else if rest[whole..].starts_with('.') && has_digit(whole + 1, 10) {
        (FLOAT, digits(whole + 1, 10))
    } else {
        (INTEGER, whole)
    };
    let len = word_end(rest, end);
    if len > end {
        let message = format!("`{}` is not a number", &rest[..len]);
        let help = "a number is decimal or starts with `0x`, and has no suffix or exponent";
        let error = SyntaxError::new(codes::INVALID_TOKEN, lexer.range(0..len), message);
        lexer.report(error.with_help(help));
    } else if len > MAX_DIGITS {
        let message = format!("this number is past the limit of {MAX_DIGITS} digits");
        lexer.error(codes::INVALID_TOKEN, 0..len, message);
    }
    lexer.push(kind, len);
}

fn string(lexer: &mut Lexer<'_>, cuts_string: &mut bool) {
    let rest = lexer.rest();
    let (bytes, mut end) = (rest.as_bytes(), 1);
    let quote = bytes[0];
    while end < bytes.len() && bytes[end] != quote {
        end += if bytes[end] == b'\\' && quote == b'"' { 2 } else { 1 };
    }
    if end < bytes.len() && !(*cuts_string && bytes[..end].contains(&b'\n')) {
        return lexer.push(STRING, end + 1);
    }
    *cuts_string = false;
    lexer.error(codes::UNTERMINATED, 0..1, "this string is never closed");
    lexer.line_comment(STRING);
}

fn escaped_keyword(lexer: &mut Lexer<'_>) {
    let len = word_end(lexer.rest(), 1);
    let word = &lexer.rest()[1..len];
    if !is_reserved(word) {
        let message = format!("`$` makes a name of a keyword, and `{word}` is none");
        let error = SyntaxError::new(codes::INVALID_TOKEN, lexer.range(0..len), message);
        lexer.report(error.with_fix("Remove `$`", lexer.range(0..1), "").certain());
    }
    lexer.push(IDENT, len);
}

fn character(lexer: &mut Lexer<'_>) {
    let mut inside = lexer.rest().char_indices().skip(1).take(80).take_while(|it| it.1 != '\n');
    let Some((end, _)) = inside.find(|it| it.1 == '\'') else { return lexer.stray(None) };
    let (range, text) = (lexer.range(0..end + 1), lexer.rest()[1..end].replace('"', "\\\""));
    let error = SyntaxError::new(codes::INVALID_TOKEN, range, "Styx has no character literals");
    lexer.report(error.with_fix("Write a string", range, format!("\"{text}\"")));
    lexer.push(STRING, end + 1);
}

fn punctuation(rest: &[u8]) -> Option<(SyntaxKind, usize)> {
    Some(match rest {
        [b'(', ..] => (L_PAREN, 1),
        [b')', ..] => (R_PAREN, 1),
        [b'[', ..] => (L_BRACKET, 1),
        [b']', ..] => (R_BRACKET, 1),
        [b'{', ..] => (L_BRACE, 1),
        [b'}', ..] => (R_BRACE, 1),
        [b',', ..] => (COMMA, 1),
        [b';', ..] => (SEMICOLON, 1),
        [b':', ..] => (COLON, 1),
        [b'@', ..] => (AT, 1),
        [b'~', ..] => (TILDE, 1),
        [b'>', ..] => (GT, 1),
        [b'.', b'.', b'.', ..] => (DOT_DOT_DOT, 3),
        [b'.', b'.', ..] => (DOT_DOT, 2),
        [b'.', ..] => (DOT, 1),
        [b'?', b'.', ..] => (QUESTION_DOT, 2),
        [b'?', ..] => (QUESTION, 1),
        [b'<', b'<', b'=', ..] => (LT_LT_EQ, 3),
        [b'<', b'<', ..] => (LT_LT, 2),
        [b'<', b'=', ..] => (LT_EQ, 2),
        [b'<', ..] => (LT, 1),
        [b'=', b'=', ..] => (EQ_EQ, 2),
        [b'=', ..] => (EQ, 1),
        [b'!', b'=', ..] => (BANG_EQ, 2),
        [b'!', ..] => (BANG, 1),
        [b'+', b'+', ..] => (PLUS_PLUS, 2),
        [b'+', b'=', ..] => (PLUS_EQ, 2),
        [b'+', ..] => (PLUS, 1),
        [b'-', b'-', ..] => (MINUS_MINUS, 2),
        [b'-', b'=', ..] => (MINUS_EQ, 2),
        [b'-', ..] => (MINUS, 1),
        [b'*', b'=', ..] => (STAR_EQ, 2),
        [b'*', ..] => (STAR, 1),
        [b'/', b'=', ..] => (SLASH_EQ, 2),
        [b'/', ..] => (SLASH, 1),
        [b'%', b'=', ..] => (PERCENT_EQ, 2),
        [b'%', ..] => (PERCENT, 1),
        [b'^', b'=', ..] => (CARET_EQ, 2),
        [b'^', ..] => (CARET, 1),
        [b'&', b'&', ..] => (AMP_AMP, 2),
        [b'&', b'=', ..] => (AMP_EQ, 2),
        [b'&', ..] => (AMP, 1),
        [b'|', b'|', ..] => (PIPE_PIPE, 2),
        [b'|', b'=', ..] => (PIPE_EQ, 2),
        [b'|', ..] => (PIPE, 1),
        _ => return None,
    })
}

/// Whether `word` is a keyword or a basic type, and so needs a `$` to be a name.
pub fn is_reserved(word: &str) -> bool {
    keyword(word).is_some()
}

fn keyword(word: &str) -> Option<SyntaxKind> {
    Some(match word {
        "aka" => AKA_KW,
        "assert" => ASSERT_KW,
        "auto" => AUTO_KW,
        "bool" => BOOL_KW,
        "break" => BREAK_KW,
        "class" => CLASS_KW,
        "const" => CONST_KW,
        "continue" => CONTINUE_KW,
        "echo" => ECHO_KW,
        "else" => ELSE_KW,
        "enum" => ENUM_KW,
        "f32" => F32_KW,
        "f64" => F64_KW,
        "false" => FALSE_KW,
        "finally" => FINALLY_KW,
        "foreach" => FOREACH_KW,
        "function" => FUNCTION_KW,
        "goto" => GOTO_KW,
        "if" => IF_KW,
        "import" => IMPORT_KW,
        "in" => IN_KW,
        "init" => INIT_KW,
        "interface" => INTERFACE_KW,
        "label" => LABEL_KW,
        "null" => NULL_KW,
        "on" => ON_KW,
        "protection" => PROTECTION_KW,
        "return" => RETURN_KW,
        "s16" => S16_KW,
        "s32" => S32_KW,
        "s64" => S64_KW,
        "s8" => S8_KW,
        "ssize" => SSIZE_KW,
        "static" => STATIC_KW,
        "struct" => STRUCT_KW,
        "super" => SUPER_KW,
        "switch" => SWITCH_KW,
        "template" => TEMPLATE_KW,
        "throw" => THROW_KW,
        "true" => TRUE_KW,
        "try" => TRY_KW,
        "u16" => U16_KW,
        "u32" => U32_KW,
        "u64" => U64_KW,
        "u8" => U8_KW,
        "union" => UNION_KW,
        "unit" => UNIT_KW,
        "usize" => USIZE_KW,
        "var" => VAR_KW,
        "version" => VERSION_KW,
        "while" => WHILE_KW,
        _ => return None,
    })
}
