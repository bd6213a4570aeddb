//! Renaming and quick fixes.

use std::collections::BTreeMap;

use declan_ide::{FileId, TextEdit};
use gen_lsp_types as lsp;
use serde_json::{Value, json};

use super::diagnostics;
use crate::lsp::{
    error::{Error, Result},
    snapshot::{Snapshot, field},
};

/// The command that stands for a quick fix. Its argument is the edit.
pub const APPLY_FIX: &str = "declan.applyFix";
const QUICK_FIX: &str = "quickfix";

pub fn prepare_rename(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    match snapshot.analysis.prepare_rename(snapshot.position(params)?)? {
        Ok(it) => Ok(json!({ "range": snapshot.to_range(it.location)?, "placeholder": it.name })),
        Err(error) => Err(Error::refused(error)),
    }
}

pub fn rename(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    match snapshot.analysis.rename(snapshot.position(params)?, field(params, "newName")?)? {
        Ok(edits) => workspace_edit(snapshot, &edits),
        Err(error) => Err(Error::refused(error)),
    }
}

pub fn quick_fixes(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let place = snapshot.range(params)?;
    let only = params["context"]["only"].as_array();
    if only.is_some_and(|kinds| !kinds.iter().any(|kind| kind == QUICK_FIX || kind == "")) {
        return Ok(json!([]));
    }
    let actions = snapshot.analysis.quick_fixes(place)?.into_iter().map(|it| {
        let (title, edit) = (capitalized(&it.fix.title), workspace_edit(snapshot, &it.fix.edits)?);
        if snapshot.client.fixes_by_command {
            return Ok(json!({ "title": title, "command": APPLY_FIX, "arguments": [edit] }));
        }
        Ok(json!({
            "title": title,
            "kind": QUICK_FIX,
            "diagnostics": [diagnostics::convert(snapshot, &it.diagnostic)?],
            "isPreferred": it.fix.certain,
            "edit": edit,
        }))
    });
    actions.collect()
}

/// A menu's entries start with a capital.
fn capitalized(title: &str) -> String {
    let mut rest = title.chars();
    rest.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(rest).collect()
}

/// The parameters of `workspace/applyEdit`, from those of `workspace/executeCommand`.
pub fn edit_of_command(params: &Value) -> Result<Value> {
    let edit = &params["arguments"][0];
    if params["command"] != APPLY_FIX || !edit.is_object() {
        return Err(Error::invalid_params(format!(
            "the only command is `{APPLY_FIX}`, with an edit"
        )));
    }
    Ok(json!({ "edit": edit }))
}

fn workspace_edit(snapshot: &Snapshot, edits: &[TextEdit]) -> Result<Value> {
    let mut by_uri = BTreeMap::<String, (FileId, Vec<lsp::TextEdit>)>::new();
    for edit in edits {
        let lsp::Location { uri, range } = snapshot.to_location(edit.location)?;
        let (_, edits) = by_uri.entry(uri.0).or_insert((edit.location.file, Vec::new()));
        edits.push(lsp::TextEdit { range, new_text: edit.replacement.clone() });
    }
    if !snapshot.client.document_changes {
        let changes = by_uri.into_iter().map(|(uri, (_, edits))| (uri, json!(edits)));
        return Ok(json!({ "changes": Value::from_iter(changes) }));
    }
    // With a version, the editor refuses an edit that was made for older text.
    let changes = by_uri.into_iter().map(|(uri, (file, edits))| {
        let document = json!({ "uri": uri, "version": snapshot.version(file)? });
        Ok(json!({ "textDocument": document, "edits": edits }))
    });
    Ok(json!({ "documentChanges": changes.collect::<Result<Value>>()? }))
}
