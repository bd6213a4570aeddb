//! The JSON report. Fields may be added to version 1, and none may change.

use std::io::{self, Write};

use serde::Serialize;

use super::{Finding, Mend, Place};
use crate::terminal::write_json;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    diagnostics: Vec<Diagnostic<'a>>,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    #[serde(flatten)]
    place: &'a Place,
    severity: &'a str,
    stage: &'a str,
    code: &'a str,
    message: &'a str,
    label: Option<&'a str>,
    help: Option<&'a str>,
    related: Vec<Related<'a>>,
    fixes: Vec<Fix<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    #[serde(flatten)]
    place: &'a Place,
    message: &'a str,
}

#[derive(Serialize)]
struct Fix<'a> {
    title: &'a str,
    certain: bool,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    #[serde(flatten)]
    place: &'a Place,
    text: &'a str,
}

pub fn write(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    write_json(
        out,
        &Document { version: 1, diagnostics: findings.iter().map(diagnostic).collect() },
    )
}

fn diagnostic(finding: &Finding) -> Diagnostic<'_> {
    Diagnostic {
        place: &finding.place,
        severity: finding.severity.name(),
        stage: finding.code.stage.name(),
        code: finding.code.name,
        message: &finding.message,
        label: finding.label.as_deref(),
        help: finding.help.as_deref(),
        related: finding
            .related
            .iter()
            .map(|(place, message)| Related { place, message })
            .collect(),
        fixes: finding.mends.iter().map(fix).collect(),
    }
}

fn fix(mend: &Mend) -> Fix<'_> {
    let edits = mend.edits.iter().map(|(place, text)| Edit { place, text }).collect();
    Fix { title: &mend.title, certain: mend.certain, edits }
}
