//! URIs to paths, and back.

use std::{
    fmt::Write,
    path::{Path, PathBuf},
};

use declan_project::normalize;

/// Holds the documents that are no files. It is outside every project, so that a scratch buffer or
/// an old revision of a file does not join a program.
const UNSAVED: &str = "/<unsaved>";

/// The path under which the database knows the document at `uri`.
pub fn to_path(uri: &str) -> PathBuf {
    file_path(uri).unwrap_or_else(|| {
        let name = uri.split(['?', '#']).next().and_then(|it| it.rsplit(['/', ':']).next());
        let name = name.filter(|it| !it.trim_matches('.').is_empty()).unwrap_or("untitled");
        Path::new(UNSAVED).join(encode(uri.as_bytes(), b"")).join(name)
    })
}

pub fn is_on_disk(path: &Path) -> bool {
    !path.starts_with(UNSAVED)
}

/// The path of a `file:` URI.
pub fn file_path(uri: &str) -> Option<PathBuf> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let host = Some(host).filter(|it| !it.is_empty() && !it.eq_ignore_ascii_case("localhost"));
    let path = Some(path).filter(|it| it.starts_with('/'))?;
    Some(normalize(&native_path(host, decode(path))?))
}

#[cfg(unix)]
fn native_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    use std::{ffi::OsString, os::unix::ffi::OsStringExt};
    host.is_none().then(|| OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn native_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(bytes).ok()?.replace('/', "\\");
    Some(host.map_or_else(|| path[1..].into(), |host| format!("\\\\{host}{path}").into()))
}

pub fn from_path(path: &Path) -> String {
    if cfg!(unix) {
        return format!("file://{}", encode(path.as_os_str().as_encoded_bytes(), b"/"));
    }
    let path = encode(path.to_string_lossy().replace('\\', "/").as_bytes(), b"/:");
    if path.starts_with("//") { format!("file:{path}") } else { format!("file:///{path}") }
}

fn encode(bytes: &[u8], kept: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) || kept.contains(&byte) {
            text.push(byte.into());
        } else {
            _ = write!(text, "%{byte:02X}");
        }
    }
    text
}

/// A `%` that starts no escape stands for itself.
fn decode(text: &str) -> Vec<u8> {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.get(..2).filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()));
        let (byte, rest) = match digits.and_then(|it| u8::from_str_radix(it, 16).ok()) {
            Some(byte) => (byte, &piece[2..]),
            None => (b'%', piece),
        };
        bytes.push(byte);
        bytes.extend(rest.as_bytes());
    }
    bytes
}
