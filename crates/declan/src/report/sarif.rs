//! SARIF 2.1.0, which code scanning services read.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    path::is_separator,
};

use declan_ide::{Code, Severity};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Finding, Mend, Place, summary_of};
use crate::terminal::write_json;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

#[derive(Serialize)]
struct Log<'a> {
    #[serde(rename = "$schema")]
    schema: &'a str,
    version: &'a str,
    runs: [Run<'a>; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run<'a> {
    tool: Value,
    column_kind: &'a str,
    #[serde(serialize_with = "results")]
    results: &'a [Finding],
}

pub fn write(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    let codes: BTreeMap<_, _> = findings.iter().map(|it| (it.code.name, it.code)).collect();
    let tool = json!({"driver": {
        "name": "declan",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": codes.into_values().map(rule).collect::<Value>(),
    }});
    let run = Run { tool, column_kind: "unicodeCodePoints", results: findings };
    write_json(out, &Log { schema: SCHEMA, version: "2.1.0", runs: [run] })
}

/// One at a time: as a `Value`, a result is many times the size of its text.
fn results<S: Serializer>(findings: &[Finding], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(findings.iter().map(result))
}

fn rule(code: &Code) -> Value {
    let explanation = code.explanation();
    json!({
        "id": code.name,
        "shortDescription": {"text": summary_of(code)},
        "help": {"text": explanation, "markdown": explanation},
        "defaultConfiguration": {"level": level(code.severity)},
    })
}

fn result(finding: &Finding) -> Value {
    let mut result = json!({"ruleId": finding.code.name, "level": level(finding.severity)});
    result["message"] = message(&finding.full_message());
    result["locations"] = Value::Array(vec![location(&finding.place)]);
    let related = finding.related.iter().enumerate().map(|(id, (place, note))| {
        let mut location = location(place);
        (location["id"], location["message"]) = (id.into(), message(note));
        location
    });
    result["relatedLocations"] = related.collect();
    result["fixes"] = finding.mends.iter().filter(|it| !it.edits.is_empty()).map(fix).collect();
    result
}

fn fix(mend: &Mend) -> Value {
    let mut by_file = BTreeMap::<_, Vec<_>>::new();
    for (place, text) in &mend.edits {
        let replacement =
            json!({"deletedRegion": region(place), "insertedContent": {"text": text}});
        by_file.entry(uri(&place.source.name)).or_default().push(replacement);
    }
    let changes = by_file.into_iter().map(|(uri, replacements)| {
        json!({"artifactLocation": {"uri": uri}, "replacements": replacements})
    });
    json!({"description": message(&mend.title), "artifactChanges": changes.collect::<Value>()})
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    }
}

/// In a message, braces mark a placeholder and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    }
    json!({"text": text})
}

fn location(place: &Place) -> Value {
    let uri = uri(&place.source.name);
    json!({"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region(place)}})
}

fn region(place: &Place) -> Value {
    let (start, end) = (place.start(), place.end());
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

fn uri(path: &str) -> String {
    let mut uri = String::with_capacity(path.len());
    for byte in path.bytes() {
        match byte as char {
            c if is_separator(c) => uri.push('/'),
            c if c.is_ascii_alphanumeric() || "-._~".contains(c) => uri.push(c),
            _ => uri.push_str(&format!("%{byte:02X}")),
        }
    }
    uri
}
