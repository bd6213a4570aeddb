//! Workflow commands, which GitHub Actions shows as annotations on the lines of a change.

use std::io::{self, Write};

use declan_ide::Severity;

use super::Finding;
use crate::terminal::printable_lines;

pub fn write(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    for finding in findings {
        let Finding { code, place, .. } = finding;
        let command = match finding.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "notice",
        };
        let (start, end) = (place.start(), place.end());
        let file = property(&place.source.name);
        write!(out, "::{command} file={file},line={},endLine={}", start.line, end.line)?;
        // GitHub refuses columns on an annotation of several lines.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        // The log shows the message alone, so the message has the place too.
        let mut text = format!("{place}: {}", finding.full_message());
        text.extend(finding.related.iter().map(|(place, note)| format!("\n{place}: {note}")));
        writeln!(out, ",title={}::{}", code.name, data(&text))?;
    }
    Ok(())
}

/// Escapes a message, so that no source text can start a command of its own.
fn data(text: &str) -> String {
    printable_lines(text).replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
