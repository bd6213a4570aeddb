//! The values of tokens. The lexer asks whether a token has one, and lowering what it is.

use std::ops::Range;

const SECOND: i64 = 1_000_000_000;

/// Gives `put` the bytes that the text between a pair of quotes stands for, and returns the place
/// of the first escape that is not valid.
pub fn unescape(text: &str, is_bytes: bool, mut put: impl FnMut(&[u8])) -> Option<Range<usize>> {
    let mut rest = text;
    while let Some(at) = rest.find(['\\', '\r']) {
        put(&rest.as_bytes()[..at]);
        rest = &rest[at..];
        let len = if rest.starts_with('\r') {
            put(if is_bytes { b"\r" } else { b"\n" });
            1 + usize::from(!is_bytes && rest.starts_with("\r\n"))
        } else if let Some(len) = escape(rest, is_bytes, &mut put) {
            len
        } else {
            let start = text.len() - rest.len();
            return Some(start..start + rest.chars().take(2).map(char::len_utf8).sum::<usize>());
        };
        rest = &rest[len..];
    }
    put(rest.as_bytes());
    None
}

/// The length of the escape that `text` starts with.
fn escape(text: &str, is_bytes: bool, put: &mut impl FnMut(&[u8])) -> Option<usize> {
    let hex = |digits: &str| {
        let is_valid = digits.bytes().all(|it| matches!(it, b'0'..=b'9' | b'a'..=b'f'));
        u32::from_str_radix(digits, 16).ok().filter(|_| is_valid)
    };
    let (byte, len) = match text.as_bytes()[1..] {
        [b'n' | b'\n', ..] => (b'\n', 2),
        [b'\r', b'\n', ..] => (b'\n', 3),
        [b't', ..] => (b'\t', 2),
        [quote @ (b'"' | b'\'' | b'\\'), ..] => (quote, 2),
        [b'x', ..] => (hex(text.get(2..4)?).filter(|&it| is_bytes || it < 0x80)? as u8, 4),
        [b'u', b'{', ..] => {
            let digits = text.bytes().skip(3).take(7).position(|it| it == b'}')?;
            let code = hex(&text[3..3 + digits]).filter(|&it| digits >= 4 && it <= 0x10_ffff)?;
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            put(character.encode_utf8(&mut [0; 4]).as_bytes());
            return Some(digits + 4);
        }
        _ => return None,
    };
    put(&[byte]);
    Some(len)
}

/// The nanoseconds since 1970 of a time token, unless there is no such day or hour. A time outside
/// the years 1678 to 2261 gives the nearest that fits.
pub fn time(text: &str) -> Option<i64> {
    let part = |at: usize, len: usize| text.get(at..at + len).map_or(Some(0), |it| it.parse().ok());
    let (year, month, day): (i64, i64, i64) = (part(0, 4)?, part(5, 2)?, part(8, 2)?);
    let (hour, minute, second) = (part(11, 2)?, part(14, 2)?, part(17, 2)?);
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let lengths = [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let month = usize::try_from(month - 1).ok()?;
    if day < 1 || day > *lengths.get(month)? || hour > 23 || minute > 59 || second > 59 {
        return None;
    }
    let days_before =
        |year: i64| year * 365 + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
    let days =
        days_before(year) - days_before(1970) + lengths[..month].iter().sum::<i64>() + day - 1;
    let fraction = text.get(20..).unwrap_or_default().bytes().take_while(u8::is_ascii_digit);
    let digits = fraction.chain(std::iter::repeat(b'0')).take(9);
    let nanos = digits.fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
    let seconds = ((days * 24 + hour) * 60 + minute) * 60 + second;
    Some(seconds.saturating_mul(SECOND).saturating_add(nanos).clamp(i64::MIN + 1, i64::MAX - 1))
}

/// The nanoseconds of a duration token, unless its number is out of range.
pub fn duration(text: &str) -> Option<i64> {
    let (number, unit) = text.split_at(text.find(|it: char| !it.is_ascii_digit())?);
    let unit = match unit {
        "ms" => SECOND / 1000,
        "s" => SECOND,
        "m" => 60 * SECOND,
        "h" => 3600 * SECOND,
        _ => 86_400 * SECOND,
    };
    Some(number.parse::<i64>().ok()?.saturating_mul(unit))
}
