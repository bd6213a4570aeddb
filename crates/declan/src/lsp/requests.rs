//! The requests, each a function from a snapshot and its parameters to its result.

mod calls;
pub mod diagnostics;
pub mod edits;
mod help;
mod navigation;
mod structure;
pub mod tokens;

use serde_json::Value;

use super::{error::Result, snapshot::Snapshot};

pub type Handler = fn(&Snapshot, &Value) -> Result<Value>;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        "textDocument/diagnostic" => diagnostics::report,
        "textDocument/definition" => navigation::definition,
        "textDocument/references" => navigation::references,
        "textDocument/documentHighlight" => navigation::highlights,
        "textDocument/documentLink" => navigation::links,
        "textDocument/hover" => help::hover,
        "textDocument/completion" => help::completion,
        "textDocument/signatureHelp" => help::signatures,
        "textDocument/inlayHint" => help::inlay_hints,
        "textDocument/prepareRename" => edits::prepare_rename,
        "textDocument/rename" => edits::rename,
        "textDocument/codeAction" => edits::quick_fixes,
        "textDocument/documentSymbol" => structure::document_symbols,
        "workspace/symbol" => structure::workspace_symbols,
        "textDocument/foldingRange" => structure::folds,
        "textDocument/selectionRange" => structure::selections,
        "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range" => tokens::tokens,
        "textDocument/prepareCallHierarchy" => calls::prepare,
        "callHierarchy/incomingCalls" => calls::incoming,
        "callHierarchy/outgoingCalls" => calls::outgoing,
        // No text is known to make a query panic or run for ever, so the tests need these.
        "declan/panic" if cfg!(debug_assertions) => |_, _| panic!("a test asked for it"),
        "declan/stall" if cfg!(debug_assertions) => |snapshot, params| loop {
            snapshot.analysis.line_index(snapshot.file(params)?)?;
            std::thread::sleep(std::time::Duration::from_millis(1));
        },
        _ => return None,
    })
}
