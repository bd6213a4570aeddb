//! Mangle's tokens, and those of other languages that people write by habit.

use super::{kind::*, literals};
use crate::{Lexer, SyntaxError, SyntaxKind, codes};

/// Of two that start alike, the longer comes first.
const SYMBOLS: &[(&str, SyntaxKind)] = &[
    (":-", IF),
    (":", COLON),
    ("==", FOREIGN_OPERATOR),
    ("=<", FOREIGN_OPERATOR),
    ("=", EQ),
    ("!=", BANG_EQ),
    ("!", BANG),
    ("<=", LT_EQ),
    ("<-", SOMETIME_PAST),
    ("<+", SOMETIME_FUTURE),
    ("<", LT),
    (">=", GT_EQ),
    (">", GT),
    ("[-", ALWAYS_PAST),
    ("[+", ALWAYS_FUTURE),
    ("[", L_BRACKET),
    ("]", R_BRACKET),
    ("{", L_BRACE),
    ("}", R_BRACE),
    ("|>", PIPE_GT),
    ("@", AT),
    ("⟸", LONG_ARROW),
    ("\\+", FOREIGN_OPERATOR),
    ("\\==", FOREIGN_OPERATOR),
    ("\\=", FOREIGN_OPERATOR),
    ("&&", FOREIGN_OPERATOR),
    ("||", FOREIGN_OPERATOR),
    ("?-", FOREIGN_OPERATOR),
];

pub(super) fn lex(text: &str) -> Lexer<'_> {
    let mut lexer = Lexer::new(text);
    // The quotes that are known to close nowhere in the rest of the text.
    let mut unclosed = Vec::new();
    while let Some(first) = lexer.next_char() {
        let rest = lexer.rest();
        match (first, rest.as_bytes().get(1).copied().unwrap_or(0)) {
            ('(', _) => lexer.push(L_PAREN, 1),
            (')', _) => lexer.push(R_PAREN, 1),
            (',', _) => lexer.push(COMMA, 1),
            ('#', _) => lexer.line_comment(SyntaxKind::COMMENT),
            ('"' | '\'' | '`', _) => string(&mut lexer, 0, &mut unclosed),
            ('b', b'"' | b'\'' | b'`') => string(&mut lexer, 1, &mut unclosed),
            ('a'..='z', _) | (':', b'a'..=b'z') => name(&mut lexer),
            ('A'..='Z', _) => variable(&mut lexer),
            ('_', _) => wildcard(&mut lexer),
            ('0'..='9', _) | ('-' | '.', b'0'..=b'9') => number(&mut lexer),
            ('-', b'.') if digits(rest, 2) > 2 => number(&mut lexer),
            ('.', b'A'..=b'Z') => type_name(&mut lexer),
            ('.', _) => lexer.push(DOT, 1),
            ('/', next) if is_constant_byte(next) => constant(&mut lexer),
            ('/', b'*') => block_comment(&mut lexer),
            ('/', b'/') => foreign_comments(&mut lexer, "//"),
            ('-', b'-') => foreign_comments(&mut lexer, "--"),
            ('%', _) if !is_remainder(&lexer) => foreign_comments(&mut lexer, "%"),
            _ => match SYMBOLS.iter().find(|(text, _)| starts_with(rest, text)) {
                Some(&(text, kind)) => lexer.push(kind, text.len()),
                None if "+-*/%|;?".contains(first) => lexer.push(FOREIGN_OPERATOR, 1),
                None => lexer.stray(Some(STRING)),
            },
        }
    }
    lexer
}

/// Most tries fail at the first byte, which is quicker to compare.
fn starts_with(text: &str, start: &str) -> bool {
    text.as_bytes()[0] == start.as_bytes()[0] && text.starts_with(start)
}

fn run(text: &str, from: usize, accept: impl Fn(u8) -> bool) -> usize {
    from + text.as_bytes()[from..].iter().take_while(|&&it| accept(it)).count()
}

fn digits(text: &str, from: usize) -> usize {
    run(text, from, |it| it.is_ascii_digit())
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b':'
}

fn is_constant_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'~' | b'%' | b'-')
}

/// Where the name that starts `text` ends. A dot belongs to it only if more of it follows.
fn name_end(text: &str) -> usize {
    let mut end = run(text, 1, is_name_byte);
    while matches!(text.as_bytes()[end..], [b'.', next, ..] if is_name_byte(next)) {
        end = run(text, end + 1, is_name_byte);
    }
    end
}

fn name(lexer: &mut Lexer<'_>) {
    let len = name_end(lexer.rest());
    let kind = match &lexer.rest()[..len] {
        "bound" => BOUND_KW,
        "descr" => DESCR_KW,
        "inclusion" => INCLUSION_KW,
        "temporal" => TEMPORAL_KW,
        "let" => LET_KW,
        "do" => DO_KW,
        "opt" => OPT_KW,
        "now" => NOW_KW,
        _ => NAME,
    };
    lexer.push(kind, len);
}

fn invalid(lexer: &Lexer<'_>, len: usize, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(codes::INVALID_TOKEN, lexer.range(0..len), message)
}

fn variable(lexer: &mut Lexer<'_>) {
    let rest = lexer.rest();
    let len = run(rest, 1, |it| it.is_ascii_alphanumeric() || it == b'_');
    let word = &rest[..len];
    let kind = match word {
        "Decl" => DECL_KW,
        "Use" => USE_KW,
        "Package" => PACKAGE_KW,
        _ => VARIABLE,
    };
    if word.bytes().any(|it| it == b'_') {
        let capitalised = |part: &str| part[..1].to_uppercase() + &part[1..];
        let joined: String = word.split('_').filter(|it| !it.is_empty()).map(capitalised).collect();
        let error =
            invalid(lexer, len, format!("`{word}` is no variable: a variable has no `_` in it"));
        lexer.report(error.with_fix(format!("Write `{joined}`"), lexer.range(0..len), joined));
    }
    match rest.as_bytes()[len..] {
        [b':', ..] => {
            let error = invalid(lexer, len + 1, format!("`{word}:` is read as one word"));
            let gap = lexer.range(len..len);
            let help = "a key needs a space before its colon, and the types of a `Decl` go in `bound [...]`";
            lexer.report(error.with_help(help).with_fix("Put a space before the colon", gap, " "));
        }
        [b'.', next, ..] if is_name_byte(next) => {
            let end = run(rest, len + 1, is_name_byte);
            let error = invalid(lexer, end, format!("`{}` is read as one word", &rest[..end]));
            let help = "a field is read with `:match_field(Struct, /field, Value)`, \
                and a dot that ends a clause needs a space after it";
            lexer.report(error.with_help(help));
            return lexer.push(SyntaxKind::ERROR, end);
        }
        _ => {}
    }
    lexer.push(kind, len);
}

fn wildcard(lexer: &mut Lexer<'_>) {
    let len = run(lexer.rest(), 1, |it| it.is_ascii_alphanumeric() || it == b'_');
    if len > 1 {
        let message = format!("`{}` is no variable: `_` stands alone", &lexer.rest()[..len]);
        lexer.report(invalid(lexer, len, message).with_fix("Write `_`", lexer.range(0..len), "_"));
    }
    lexer.push(VARIABLE, len);
}

fn type_name(lexer: &mut Lexer<'_>) {
    let len = name_end(lexer.rest());
    if &lexer.rest()[..len] != ".Decl" || lexer.rest()[len..].starts_with('<') {
        return lexer.push(TYPE_NAME, len);
    }
    let error = invalid(lexer, len, "`.Decl` is read as the name of a type");
    lexer.report(error.with_fix("Put a space after the dot", lexer.range(1..1), " ").certain());
    lexer.push(DOT, 1);
}

fn constant(lexer: &mut Lexer<'_>) {
    let (rest, mut len) = (lexer.rest(), 0);
    while matches!(rest.as_bytes()[len..], [b'/', next, ..] if is_constant_byte(next)) {
        len = run(rest, len + 1, is_constant_byte);
    }
    lexer.push(CONSTANT, len);
}

/// Whether `text` starts as `pattern` does, in which `0` stands for any digit.
fn has_shape(text: &str, pattern: &str) -> bool {
    let fits =
        |(it, wanted): (u8, u8)| if wanted == b'0' { it.is_ascii_digit() } else { it == wanted };
    text.len() >= pattern.len() && text.bytes().zip(pattern.bytes()).all(fits)
}

fn number(lexer: &mut Lexer<'_>) {
    let rest = lexer.rest();
    let (kind, len) = number_token(rest);
    let text = &rest[..len];
    let fault = match kind {
        INT if len > 18 && text.parse::<i64>().is_err() => "this integer does not fit in 64 bits",
        FLOAT if !text.parse::<f64>().is_ok_and(f64::is_finite) => "this float is out of range",
        TIME if literals::time(text).is_none() => "there is no such date or time",
        DURATION if literals::duration(text).is_none() => "this duration is out of range",
        INT if exponent_end(rest, len) > len => {
            let end = exponent_end(rest, len);
            let error = invalid(lexer, end, "a float needs a fraction before its exponent");
            lexer.report(error.with_fix("Insert `.0`", lexer.range(len..len), ".0").certain());
            return lexer.push(FLOAT, end);
        }
        _ => return lexer.push(kind, len),
    };
    lexer.report(invalid(lexer, len, fault));
    lexer.push(kind, len);
}

fn number_token(text: &str) -> (SyntaxKind, usize) {
    let fraction_end =
        |at: usize| if has_shape(&text[at..], ".0") { digits(text, at + 1) } else { at };
    if has_shape(text, "0000-00-00T00:00:00") {
        let end = fraction_end(19);
        return (TIME, end + usize::from(text[end..].starts_with('Z')));
    }
    if has_shape(text, "0000-00-00") {
        return (TIME, 10);
    }
    let is_negative = text.starts_with('-');
    let whole = digits(text, usize::from(is_negative));
    match text.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => (FLOAT, exponent_end(text, fraction_end(whole))),
        [b'm', b's', ..] if !is_negative => (DURATION, whole + 2),
        [b'd' | b'h' | b'm' | b's', ..] if !is_negative => (DURATION, whole + 1),
        _ => (INT, whole),
    }
}

fn exponent_end(text: &str, at: usize) -> usize {
    match text.as_bytes()[at..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(text, at + 2),
        [b'e' | b'E', b'0'..=b'9', ..] => digits(text, at + 1),
        _ => at,
    }
}

/// A string whose quote stands at `open`.
fn string(lexer: &mut Lexer<'_>, open: usize, unclosed: &mut Vec<u8>) {
    let (rest, kind) = (lexer.rest(), if open == 0 { STRING } else { BYTES });
    let (bytes, quote) = (rest.as_bytes(), rest.as_bytes()[open]);
    let (mut close, mut spans_lines) = (open + 1, false);
    let is_hopeless = unclosed.contains(&quote);
    while close < bytes.len() && bytes[close] != quote && !(is_hopeless && spans_lines) {
        spans_lines |= bytes[close] == b'\n';
        close += 1 + usize::from(bytes[close] == b'\\');
    }
    if close >= bytes.len() && !is_hopeless {
        unclosed.push(quote);
    }
    // A string may span lines, but if no term can be followed by what follows it, then its closing
    // quote was meant to open another.
    let can_follow = |it: &u8| it.is_ascii_whitespace() || b",.:)]}=!<>|#".contains(it);
    if bytes.get(close) != Some(&quote)
        || (spans_lines && !bytes.get(close + 1).is_none_or(can_follow))
    {
        let line = rest.split(['\r', '\n']).next().unwrap_or(rest);
        lexer.error(codes::UNTERMINATED, 0..open + 1, "this string is never closed");
        return lexer.push(SyntaxKind::ERROR, line.len());
    }
    if let Some(bad) = literals::unescape(&rest[open + 1..close], open > 0, |_| {}) {
        let place = open + 1 + bad.start..open + 1 + bad.end;
        let (range, escape) = (lexer.range(place.clone()), &rest[place]);
        let error = SyntaxError::new(
            codes::INVALID_TOKEN,
            range,
            format!("`{escape}` starts no valid escape"),
        );
        let help = "the escapes are `\\n`, `\\t`, `\\\"`, `\\'`, `\\\\`, `\\x7f` and `\\u{00e9}`, \
            with digits in lower case; only a byte string takes `\\x80` and above";
        lexer.report(error.with_help(help).with_fix(
            "Escape the backslash",
            range,
            format!("\\{escape}"),
        ));
    }
    lexer.push(kind, close + 1);
}

/// Whether the `%` here stands between two operands, as in `X % 2`.
fn is_remainder(lexer: &Lexer<'_>) -> bool {
    let before = lexer.text[..lexer.offset].trim_end_matches(' ');
    let after = lexer.rest()[1..].trim_start_matches(' ');
    let operand = run(after, 0, |it| it.is_ascii_alphanumeric());
    before.ends_with(|it: char| it.is_ascii_alphanumeric())
        && after.starts_with(|it: char| it.is_ascii_digit() || it.is_ascii_uppercase())
        && after[operand..].trim_start_matches(' ').starts_with([',', '.', ')', '=', '!', '<', '>'])
}

/// Lines that start with `marker` are one mistake, and get one mend.
fn foreign_comments(lexer: &mut Lexer<'_>, marker: &str) {
    let (mut len, mut mended) = (0, String::new());
    for line in lexer.rest().split_inclusive('\n') {
        let text = line.trim_start_matches([' ', '\t']);
        if !text.starts_with(marker) {
            break;
        }
        len += line.len();
        mended.extend([&line[..line.len() - text.len()], "#", &text[marker.len()..]]);
    }
    let len = lexer.rest()[..len].trim_end().len();
    let message = format!("a comment starts with `#`, not `{marker}`");
    let error = SyntaxError::new(codes::SYNTAX_ERROR, lexer.range(0..marker.len()), message);
    lexer.report(error.with_fix("Write `#`", lexer.range(0..len), mended.trim_end()).certain());
    lexer.push(SyntaxKind::COMMENT, len);
}

fn block_comment(lexer: &mut Lexer<'_>) {
    let rest = lexer.rest();
    let len = rest[2..].find("*/").map_or(rest.len(), |end| end + 4);
    let error =
        SyntaxError::new(codes::SYNTAX_ERROR, lexer.range(0..2), "Mangle has no block comments");
    lexer.report(error.with_help("start each line of the comment with `#`"));
    lexer.push(SyntaxKind::COMMENT, len);
}
