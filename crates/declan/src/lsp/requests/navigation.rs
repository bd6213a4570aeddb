//! From a name to other places.

use declan_ide::Role;
use gen_lsp_types::{DocumentHighlight, DocumentHighlightKind, DocumentLink, LocationLink};
use serde_json::{Value, json};

use crate::lsp::{error::Result, snapshot::Snapshot};

pub fn definition(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let mut targets = Vec::new();
    for symbol in snapshot.analysis.definition(snapshot.position(params)?)? {
        let Some(name) = symbol.location else { continue };
        let location = snapshot.to_location(name)?;
        targets.push(match snapshot.client.definition_links {
            true => json!(LocationLink {
                origin_selection_range: None,
                target_uri: location.uri,
                target_range: snapshot.declaration_range(name, symbol.declaration)?,
                target_selection_range: location.range,
            }),
            false => json!(location),
        });
    }
    Ok(targets.into())
}

pub fn references(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let mut found = snapshot.analysis.references(snapshot.position(params)?)?;
    if params["context"]["includeDeclaration"] == false {
        found.retain(|it| it.role != Role::Definition);
    }
    found.iter().map(|it| Ok(json!(snapshot.to_location(it.location)?))).collect()
}

pub fn highlights(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let found = snapshot.analysis.highlights(snapshot.position(params)?)?;
    let highlights = found.iter().map(|it| {
        let kind = match it.role {
            Role::Use => DocumentHighlightKind::Read,
            _ => DocumentHighlightKind::Write,
        };
        Ok(json!(DocumentHighlight { range: snapshot.to_range(it.location)?, kind: Some(kind) }))
    });
    highlights.collect()
}

pub fn links(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let file = snapshot.file(params)?;
    let lines = snapshot.lines(file)?;
    let links = snapshot.analysis.import_links(file)?.into_iter().map(|link| {
        let (range, target) = (lines.range(link.range), Some(snapshot.uri(link.target)?));
        Ok(json!(DocumentLink { range, target, ..DocumentLink::default() }))
    });
    links.collect()
}
