//! Bytes to text, and back to the same bytes.

use encoding_rs::WINDOWS_1252;

const MARK: char = '\u{feff}';

/// How a file spells its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8 { marked: bool },
    Utf16 { marked: bool, big_endian: bool },
    Windows1252,
}

impl Encoding {
    /// The name of an encoding that the bytes did not prove.
    pub(crate) fn guessed(self) -> Option<&'static str> {
        match self {
            Encoding::Utf8 { .. } | Encoding::Utf16 { marked: true, .. } => None,
            Encoding::Utf16 { big_endian: true, .. } => Some("UTF-16BE"),
            Encoding::Utf16 { big_endian: false, .. } => Some("UTF-16LE"),
            Encoding::Windows1252 => Some("Windows-1252"),
        }
    }

    /// The bytes of `text`, or `None` if it has a character that this encoding lacks.
    pub(crate) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let with_mark = |marked| if marked { format!("{MARK}{text}") } else { text.to_owned() };
        match self {
            Encoding::Utf8 { marked } => Some(with_mark(marked).into_bytes()),
            Encoding::Utf16 { marked, big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(with_mark(marked).encode_utf16().flat_map(bytes).collect())
            }
            Encoding::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}

/// The text of `bytes` without its byte order mark, or the reason why they hold none.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Encoding), String> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err("it is in UTF-32; save it as UTF-8".to_owned())
        }
        [0xef, 0xbb, 0xbf, rest @ ..] => match str::from_utf8(rest) {
            Ok(text) => Ok((text.to_owned(), Encoding::Utf8 { marked: true })),
            Err(error) => Err(contradiction("UTF-8", &rest[..error.valid_up_to()])),
        },
        [0xff, 0xfe, rest @ ..] => utf16(rest, true, false),
        [0xfe, 0xff, rest @ ..] => utf16(rest, true, true),
        _ => Ok(unmarked(bytes)),
    }
}

fn unmarked(bytes: &[u8]) -> (String, Encoding) {
    if let Some(decoded) = unmarked_utf16(bytes) {
        return decoded;
    }
    match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), Encoding::Utf8 { marked: false }),
        // Every byte has a character here, so nothing is lost even if the guess is wrong.
        Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), Encoding::Windows1252),
    }
}

/// Programs are mostly ASCII, so in UTF-16 most units have one zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<(String, Encoding)> {
    let sample = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(256)];
    let big_endian = [false, true].into_iter().find(|&big_endian| {
        let high = usize::from(!big_endian);
        let narrow = sample.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
        narrow >= 2 && narrow * 2 > sample.len()
    })?;
    utf16(bytes, false, big_endian).ok()
}

fn utf16(bytes: &[u8], marked: bool, big_endian: bool) -> Result<(String, Encoding), String> {
    let (units, odd_byte) = bytes.as_chunks::<2>();
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let mut text = String::with_capacity(units.len());
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        text.push(character.map_err(|_| contradiction("UTF-16", text.as_bytes()))?);
    }
    if !odd_byte.is_empty() {
        return Err(contradiction("UTF-16", text.as_bytes()));
    }
    Ok((text, Encoding::Utf16 { marked, big_endian }))
}

fn contradiction(name: &str, good_part: &[u8]) -> String {
    let line = 1 + good_part.iter().filter(|&&byte| byte == b'\n').count();
    format!("its byte order mark says {name}, but line {line} is not valid {name}")
}
