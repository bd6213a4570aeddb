//! The diagnostics of a document.

use std::hash::{DefaultHasher, Hash, Hasher};

use declan_ide::{Code, ColumnUnit, Diagnostic, LineIndex, Severity};
use declan_project::{CONFIG_FILE, Config};
use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag};
use serde_json::{Value, json};

use crate::lsp::{
    error::Result,
    snapshot::{Lines, Snapshot, document_uri},
    uri,
};

pub fn report(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let items = json!(of_document(snapshot, params)?);
    let mut hasher = DefaultHasher::new();
    items.hash(&mut hasher);
    let id = format!("{:x}", hasher.finish());
    if params["previousResultId"] == id {
        return Ok(json!({ "kind": "unchanged", "resultId": id }));
    }
    let mut report = json!({ "kind": "full", "resultId": id });
    report["items"] = items;
    Ok(report)
}

fn of_document(snapshot: &Snapshot, params: &Value) -> Result<Vec<lsp::Diagnostic>> {
    let path = uri::to_path(document_uri(params)?);
    if path.ends_with(CONFIG_FILE) {
        let config = snapshot.disk.config_at(&path);
        return Ok(config.map(|it| of_config(&it, snapshot.client.unit)).unwrap_or_default());
    }
    let found = snapshot.analysis.diagnostics(snapshot.file(params)?)?;
    found.iter().map(|it| convert(snapshot, it)).collect()
}

pub fn convert(snapshot: &Snapshot, found: &Diagnostic) -> Result<lsp::Diagnostic> {
    let mut message = found.message.clone();
    let mut related = Vec::new();
    message.extend(found.label.iter().map(|label| format!("\n{label}")));
    for it in &found.related {
        if snapshot.client.related_information {
            let location = snapshot.to_location(it.location)?;
            related.push(DiagnosticRelatedInformation { location, message: it.message.clone() });
        } else {
            message += &format!("\n{}: {}", snapshot.to_words(it.location)?, it.message);
        }
    }
    message.extend(found.help.iter().map(|help| format!("\nhelp: {help}")));
    let is_faded = snapshot.client.diagnostic_tags && found.code.name.starts_with("unused-");
    Ok(lsp::Diagnostic {
        tags: is_faded.then(|| vec![DiagnosticTag::Unnecessary]),
        related_information: Some(related).filter(|it| !it.is_empty()),
        ..plain(snapshot.to_range(found.location)?, found.code, found.severity, message)
    })
}

/// The problems of `config` as it is saved.
pub fn of_config(config: &Config, unit: ColumnUnit) -> Vec<lsp::Diagnostic> {
    let lines = Lines::new(LineIndex::new(config.text.clone()), unit);
    let problems = config.problems.iter();
    problems
        .map(|it| plain(lines.range(it.range), it.code, it.severity, it.message.clone()))
        .collect()
}

fn plain(range: lsp::Range, code: &Code, severity: Severity, message: String) -> lsp::Diagnostic {
    let severity = match severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        _ => DiagnosticSeverity::Hint,
    };
    lsp::Diagnostic {
        range,
        severity: Some(severity),
        code: Some(lsp::Code::String(code.name.to_owned())),
        source: Some("declan".to_owned()),
        message: lsp::Message::String(message),
        ..lsp::Diagnostic::default()
    }
}
