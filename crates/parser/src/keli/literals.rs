//! What numbers and strings mean. Strings have Haskell's escapes.

pub(super) const RAW_QUOTES: &str = "\"\"\"";

/// The names of the characters 0 to 32.
const CONTROLS: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// Reads the escape that `text` starts with, after its backslash: its length, and its character
/// unless it stands for none.
pub(super) fn escape(text: &str) -> Option<(usize, Option<char>)> {
    let numeric = |from: usize, radix: u32| {
        let len = from + text[from..].chars().take_while(|it| it.is_digit(radix)).count();
        let code = u32::from_str_radix(&text[from..len], radix).ok().filter(|&it| it <= 0x10_ffff);
        Some((len, Some(char::from_u32(code?).unwrap_or(char::REPLACEMENT_CHARACTER))))
    };
    let first = text.chars().next()?;
    if let Some(index) = "abfnrtv\\\"'".find(first) {
        return Some((1, "\x07\x08\x0c\n\r\t\x0b\\\"'".chars().nth(index)));
    }
    match first {
        '&' => Some((1, None)),
        '0'..='9' => numeric(0, 10),
        'x' => numeric(1, 16),
        'o' => numeric(1, 8),
        '^' => {
            let letter = text.as_bytes().get(1).filter(|it| (b'@'..=b'_').contains(*it))?;
            Some((2, Some(char::from(letter - b'@'))))
        }
        _ if first.is_whitespace() => {
            let rest = text.trim_start().strip_prefix('\\')?;
            Some((text.len() - rest.len(), None))
        }
        _ => {
            let mut names = CONTROLS.into_iter().zip(0u8..).chain([("DEL", 127)]);
            let (name, code) = names.find(|(name, _)| text.starts_with(name))?;
            Some((name.len(), Some(char::from(code))))
        }
    }
}

/// The text that a string token stands for.
pub fn string_value(token: &str) -> String {
    if let Some(raw) = token.strip_prefix(RAW_QUOTES) {
        return raw.strip_suffix(RAW_QUOTES).unwrap_or(raw).replace("\r\n", "\n");
    }
    let mut inner = token.chars();
    inner.next();
    inner.next_back();
    let (mut rest, mut value) = (inner.as_str(), String::new());
    while let Some((plain, after)) = rest.split_once('\\') {
        let (len, character) = escape(after).unwrap_or((0, None));
        value.push_str(plain);
        value.extend(character);
        rest = &after[len..];
    }
    value + rest
}

/// The base that the prefix of a numeral gives, if it has one.
pub(super) fn radix(text: &str) -> Option<u32> {
    let radix = match text.get(..2)? {
        "0x" | "0X" => 16,
        "0o" | "0O" => 8,
        _ => return None,
    };
    text[2..].starts_with(|it: char| it.is_digit(radix)).then_some(radix)
}

/// The value of a number token. Integers too are doubles.
pub fn number_value(token: &str) -> f64 {
    let Some(radix) = radix(token) else { return token.parse().unwrap_or(f64::NAN) };
    let digits = token[2..].chars().filter_map(|it| it.to_digit(radix));
    digits.fold(0.0, |value, digit| value * f64::from(radix) + f64::from(digit))
}
