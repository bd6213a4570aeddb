//! The requests, each a function from a snapshot and its parameters to its result.

pub mod diagnostics;
mod navigation;

use serde_json::Value;

use super::{error::Result, snapshot::Snapshot};

pub type Handler = fn(&Snapshot, &Value) -> Result<Value>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        "textDocument/diagnostic" => diagnostics::report,
        "textDocument/definition" => navigation::definition,
        "textDocument/references" => navigation::references,
        // No text is known to make a query panic or run for ever, so the tests need these.
        "declan/panic" if cfg!(debug_assertions) => |_, _| panic!("a test asked for it"),
        "declan/stall" if cfg!(debug_assertions) => |snapshot, params| loop {
            snapshot.analysis.line_index(snapshot.file(params)?)?;
            std::thread::sleep(std::time::Duration::from_millis(1));
        },
        _ => return None,
    })
}
