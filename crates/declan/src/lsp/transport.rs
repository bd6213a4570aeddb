//! JSON-RPC messages on standard input and output.
//!
//! The `lsp-server` crate stops reading at the first malformed message, and cannot answer one that
//! has no id. This reader reports it and finds the next header.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::error::{Error, Result};

const LENGTH_HEADER: &str = "content-length:";
/// Room for the largest file that is analysed, with its escapes.
const MAX_LENGTH: u64 = 256 << 20;
/// A longer line is no header, and is read in pieces.
const MAX_LINE: u64 = 1 << 20;

pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The server asks nothing whose answer it needs.
    Response,
    Malformed {
        id: Value,
        error: Error,
    },
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Message> {
    let Some(length) = read_headers(input)? else {
        let error = Error::parse("the message has no usable `Content-Length` header");
        return Some(Message::Malformed { id: Value::Null, error });
    };
    let mut body = Vec::new();
    let count = input.take(length).read_to_end(&mut body).ok()?;
    // Editors pass on whatever a buffer holds. To drop an edit for that would lose the document.
    (count as u64 == length).then(|| decode(&String::from_utf8_lossy(&body)))
}

/// Reads up to the blank line, and gives the length if there was one.
fn read_headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut line, mut length, mut has_begun) = (Vec::new(), None, false);
    loop {
        line.clear();
        if input.take(MAX_LINE).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let text = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if text.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !text.is_empty();
        // What is left of a broken message stands before the header, on the same line.
        if let Some((_, value)) = text.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok().filter(|&it| it <= MAX_LENGTH);
        }
    }
}

fn decode(body: &str) -> Message {
    let parsed = serde_json::from_str(body).or_else(|_| serde_json::from_str(&mend_escapes(body)));
    let malformed = |id, error| Message::Malformed { id, error };
    let mut fields = match parsed {
        Ok(Value::Object(fields)) => fields,
        Ok(_) => return malformed(Value::Null, Error::invalid_request("expected an object")),
        Err(error) => return malformed(Value::Null, Error::parse(format!("not JSON: {error}"))),
    };
    let params = fields.remove("params").unwrap_or_default();
    let id = fields.remove("id").filter(|id| !id.is_null());
    match (id, fields.remove("method")) {
        (_, None) if fields.contains_key("result") || fields.contains_key("error") => {
            Message::Response
        }
        (Some(id), _) if !id.is_number() && !id.is_string() => {
            malformed(Value::Null, Error::invalid_request("`id` must be a number or a string"))
        }
        (Some(id), Some(Value::String(method))) => Message::Request { id, method, params },
        (None, Some(Value::String(method))) => Message::Notification { method, params },
        (id, _) => {
            malformed(id.unwrap_or_default(), Error::invalid_request("`method` must be a string"))
        }
    }
}

/// Puts U+FFFD for each half of a surrogate pair that stands alone, which JavaScript can send.
fn mend_escapes(mut rest: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(rest.len());
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\\ufffd")),
            _ => (rest.ceil_char_boundary(2), None),
        };
        mended += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

/// Standard output. A failure to write means that the client is gone, which ends the input too.
#[derive(Clone, Copy)]
pub struct Output;

impl Output {
    pub fn respond(self, id: &Value, result: Result<Value>) {
        match result {
            Ok(result) => self.send([("id", id.clone()), ("result", result)]),
            Err(error) => self.send([("id", id.clone()), ("error", json!(error))]),
        }
    }

    pub fn notify(self, method: &str, params: Value) {
        self.send([("method", method.into()), ("params", params)]);
    }

    pub fn request(self, id: u64, method: &str, params: Option<Value>) {
        let fields = [("id", id.into()), ("method", method.into())];
        self.send(fields.into_iter().chain(params.map(|params| ("params", params))));
    }

    /// Writes to the editor's log of the server.
    pub fn log_error(self, message: impl Serialize) {
        let kind = gen_lsp_types::MessageType::Error;
        self.notify("window/logMessage", json!({ "type": kind, "message": message }));
    }

    fn send(self, fields: impl IntoIterator<Item = (&'static str, Value)>) {
        let message = Value::from_iter([("jsonrpc", "2.0".into())].into_iter().chain(fields));
        let body = serde_json::to_string(&message).unwrap_or_default();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let mut out = io::stdout().lock();
        _ = out.write_all(framed.as_bytes()).and_then(|()| out.flush());
    }
}
