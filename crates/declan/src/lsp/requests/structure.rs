//! Symbols, folds and selections.

use declan_ide::{DefKind, FilePosition, FoldKind, OutlineEntry};
use gen_lsp_types::{
    FoldingRange, FoldingRangeKind, Location, Position, SelectionRange, SymbolKind,
};
use serde_json::{Value, json};

use crate::lsp::{
    capabilities::Client,
    error::Result,
    snapshot::{Lines, Snapshot, field},
};

/// Editors ask again as the query grows.
const MAX_WORKSPACE_SYMBOLS: usize = 500;
/// Some clients cannot read JSON that nests over 128 deep, and a symbol takes two levels.
const MAX_DEPTH: usize = 50;

pub fn document_symbols(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let file = snapshot.file(params)?;
    let (entries, lines) = (snapshot.analysis.document_symbols(file)?, snapshot.lines(file)?);
    if snapshot.client.nested_symbols {
        return Ok(nested(&entries, &lines, &snapshot.client, MAX_DEPTH));
    }
    let (uri, mut symbols) = (snapshot.uri(file)?, Vec::new());
    let mut pending: Vec<_> = entries.iter().rev().map(|it| (it, None)).collect();
    while let Some((entry, container)) = pending.pop() {
        let mut symbol = json!({
            "name": entry.name,
            "kind": symbol_kind(entry.kind, &snapshot.client),
            "location": Location { uri: uri.clone(), range: lines.range(entry.range) },
        });
        if let Some(container) = container {
            symbol["containerName"] = json!(container);
        }
        symbols.push(symbol);
        pending.extend(entry.children.iter().rev().map(|it| (it, Some(&entry.name))));
    }
    Ok(symbols.into())
}

fn nested(entries: &[OutlineEntry], lines: &Lines, client: &Client, depth: usize) -> Value {
    let symbols = entries.iter().map(|entry| {
        let mut symbol = json!({
            "name": entry.name,
            "kind": symbol_kind(entry.kind, client),
            "range": lines.range(entry.range),
            "selectionRange": lines.range(entry.name_range),
        });
        if depth > 1 && !entry.children.is_empty() {
            symbol["children"] = nested(&entry.children, lines, client, depth - 1);
        }
        symbol
    });
    symbols.collect()
}

pub fn workspace_symbols(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let found =
        snapshot.analysis.workspace_symbols(field(params, "query")?, MAX_WORKSPACE_SYMBOLS)?;
    let symbols = found.iter().filter_map(|it| Some((it, it.location?))).map(|(symbol, place)| {
        let kind = symbol_kind(symbol.kind, &snapshot.client);
        Ok(json!({ "name": symbol.name, "kind": kind, "location": snapshot.to_location(place)? }))
    });
    symbols.collect()
}

pub fn symbol_kind(kind: DefKind, client: &Client) -> SymbolKind {
    match (kind, client.later_symbol_kinds) {
        (DefKind::EnumMember, true) => SymbolKind::EnumMember,
        (DefKind::Struct, true) => SymbolKind::Struct,
        (DefKind::TypeParameter, true) => SymbolKind::TypeParameter,
        (DefKind::Constant | DefKind::EnumMember, _) => SymbolKind::Constant,
        (DefKind::Function | DefKind::Predicate | DefKind::Macro, _) => SymbolKind::Function,
        (DefKind::Constructor, _) => SymbolKind::Constructor,
        (DefKind::Field, _) => SymbolKind::Field,
        (DefKind::Enum, _) => SymbolKind::Enum,
        (DefKind::Interface, _) => SymbolKind::Interface,
        (DefKind::Module, _) => SymbolKind::Module,
        (DefKind::Type | DefKind::Alias | DefKind::Class | DefKind::Template, _)
        | (DefKind::Struct | DefKind::TypeParameter, false) => SymbolKind::Class,
        _ => SymbolKind::Variable,
    }
}

/// Folds are of whole lines, which every client takes.
pub fn folds(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let file = snapshot.file(params)?;
    let lines = snapshot.lines(file)?;
    let folds = snapshot.analysis.folding_ranges(file)?.into_iter().map(|fold| {
        let kind = match fold.kind {
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
            _ => None,
        };
        let range = lines.range(fold.range);
        let (start_line, end_line) = (range.start.line, range.end.line);
        json!(FoldingRange { start_line, end_line, kind, ..FoldingRange::default() })
    });
    Ok(folds.take(snapshot.client.max_folds).collect())
}

pub fn selections(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let file = snapshot.file(params)?;
    let lines = snapshot.lines(file)?;
    let positions: Vec<Position> = field(params, "positions")?;
    let selections = positions.into_iter().map(|position| {
        let offset = lines.offset(position)?;
        let ranges = snapshot.analysis.selection_ranges(FilePosition { file, offset })?;
        let innermost = ranges.iter().take(2 * MAX_DEPTH).rfold(None, |parent, &range| {
            Some(Box::new(SelectionRange { range: lines.range(range), parent }))
        });
        // Each position must get an answer.
        let point = gen_lsp_types::Range { start: position, end: position };
        Ok(json!(innermost.map_or(SelectionRange { range: point, parent: None }, |it| *it)))
    });
    selections.collect()
}
