//! Generates the reference page of diagnostics from the text of the `codes.rs` files.

use std::{collections::BTreeMap, fmt::Write, path::PathBuf};

use super::{NOTICE, read, relative};
use crate::Result;

struct Code {
    severity: String,
    stage: String,
    doc: String,
    file: String,
}

pub(super) fn generate<'a>(sources: impl Iterator<Item = &'a PathBuf>) -> Result<String> {
    let mut codes = BTreeMap::new();
    for path in sources {
        for (name, code) in scan(&read(path)?, &relative(path)) {
            if let Some(first) = codes.insert(name.clone(), code) {
                let (first, second) = (first.file, relative(path));
                return Err(format!("`{name}` is declared in {first} and in {second}").into());
            }
        }
    }
    let mut out = format!(
        "<!-- {NOTICE} -->\n\n# Diagnostics\n\n\
         `declan explain CODE` prints an entry of this page. Where there are two examples, the first\n\
         draws the diagnostic and the second mends it. `[rules]` in `declan.toml` changes a severity.\n\n\
         | code | severity | stage |\n| --- | --- | --- |\n"
    );
    for (name, Code { severity, stage, .. }) in &codes {
        _ = writeln!(out, "| [`{name}`](#{name}) | {severity} | {stage} |");
    }
    for (name, code) in &codes {
        _ = write!(out, "\n## {name}\n\n{}", code.doc);
    }
    Ok(out)
}

/// Finds each `ID = "name", Severity, Stage;` with the doc comment before it.
fn scan(text: &str, file: &str) -> Vec<(String, Code)> {
    let mut codes = Vec::new();
    let (mut doc, mut statement) = (String::new(), String::new());
    for line in text.lines().map(str::trim_start) {
        if let Some(line) = line.strip_prefix("///") {
            _ = writeln!(doc, "{}", line.strip_prefix(' ').unwrap_or(line));
        } else if !doc.is_empty() {
            statement += line;
        }
        if !statement.ends_with(';') {
            continue;
        }
        let (doc, statement) = (std::mem::take(&mut doc), std::mem::take(&mut statement));
        let words: Vec<&str> = statement.split(['=', ',', ';']).map(str::trim).collect();
        if let [_, name, severity, stage, ""] = words[..] {
            let (severity, stage) = (severity.to_lowercase(), stage.to_lowercase());
            let code = Code { severity, stage, doc, file: file.to_owned() };
            codes.push((name.trim_matches('"').to_owned(), code));
        }
    }
    codes
}
