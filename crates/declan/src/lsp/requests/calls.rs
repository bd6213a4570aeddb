//! The call hierarchy.

use declan_ide::{Analysis, Calls, Cancellable, FilePosition, Symbol};
use gen_lsp_types::Range;
use serde_json::{Value, json};

use super::structure::symbol_kind;
use crate::lsp::{
    error::Result,
    snapshot::{Snapshot, field},
};

pub fn prepare(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let symbols = snapshot.analysis.callables(snapshot.position(params)?)?;
    symbols.iter().filter_map(|symbol| item(snapshot, symbol).transpose()).collect()
}

pub fn incoming(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    calls(snapshot, &params["item"], "from", Analysis::incoming_calls)
}

pub fn outgoing(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    calls(snapshot, &params["item"], "to", Analysis::outgoing_calls)
}

/// `other_end` is the key under which the answer names each caller or callee.
fn calls(
    snapshot: &Snapshot,
    subject: &Value,
    other_end: &str,
    find: fn(&Analysis, FilePosition) -> Cancellable<Vec<Calls>>,
) -> Result<Value> {
    let file = snapshot.file_at(field(subject, "uri")?)?;
    let name: Range = field(subject, "selectionRange")?;
    let mut answers = Vec::new();
    // An item with no name is a file, and must not be taken for the name that its text starts with.
    if name.start == name.end {
        return Ok(answers.into());
    }
    let offset = snapshot.lines(file)?.offset(name.start)?;
    for found in find(&snapshot.analysis, FilePosition { file, offset })? {
        let Some(item) = item(snapshot, &found.symbol)? else { continue };
        // The protocol has ranges only for the caller's file, while its clauses may be in several.
        let caller =
            found.symbol.location.filter(|_| other_end == "from").map_or(file, |it| it.file);
        let sites = found.sites.iter().filter(|site| site.file == caller);
        let ranges = sites.map(|&site| snapshot.to_range(site)).collect::<Result<Vec<_>>>()?;
        answers.push(json!({ other_end: item, "fromRanges": ranges }));
    }
    Ok(answers.into())
}

/// Nothing, for a built-in.
fn item(snapshot: &Snapshot, symbol: &Symbol) -> Result<Option<Value>> {
    let Some(name) = symbol.location else { return Ok(None) };
    Ok(Some(json!({
        "name": symbol.name,
        "kind": symbol_kind(symbol.kind, &snapshot.client),
        "uri": snapshot.uri(name.file)?,
        "range": snapshot.declaration_range(name, symbol.declaration)?,
        "selectionRange": snapshot.to_range(name)?,
    })))
}
