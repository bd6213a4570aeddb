//! How names and strings are written.

use declan_syntax::ast::curv::kind;

use crate::{Name, Text};

/// Whether `name` is shaped like a name that needs no quotes. A reserved word is.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|it: char| !it.is_ascii_digit())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
}

pub fn quote(name: &str) -> String {
    format!("'{}'", name.replace('\'', "'_"))
}

/// `name` as a program must write it.
pub fn spell(name: &str) -> String {
    if is_identifier(name) && kind::keyword(name).is_none() { name.to_owned() } else { quote(name) }
}

/// The name that a token stands for.
pub fn unquote(text: &str) -> Name {
    match text.strip_prefix('\'') {
        Some(rest) => rest.strip_suffix('\'').unwrap_or(rest).replace("'_", "'").into(),
        None => text.into(),
    }
}

/// The text that a piece of a string stands for. The piece comes without an opening quote.
pub(super) fn unescape(piece: &str) -> Text {
    let (mut text, mut chars) = (String::new(), piece.chars().peekable());
    while let Some(next) = chars.next() {
        match next {
            '"' | '$' if chars.next_if_eq(&'_').is_some() => text.push(next),
            '"' => break,
            '\r' if chars.peek() == Some(&'\n') => {}
            '\n' => {
                while chars.next_if(|it| matches!(it, ' ' | '\t')).is_some() {}
                chars.next_if_eq(&'|');
                text.push(next);
            }
            _ => text.push(next),
        }
    }
    text.into()
}
