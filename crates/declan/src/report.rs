//! Diagnostics on their way out, and the formats that they are printed in.

mod github;
mod human;
mod json;
mod places;
mod sarif;
mod short;

use std::io::{self, Write};

use declan_ide::{Code, Severity};

pub use self::{
    human::run_failure,
    places::{Place, Places},
};
use crate::{args::ReportFormat, terminal};

/// A diagnostic of a source file or of a `declan.toml`.
pub struct Finding {
    pub code: &'static Code,
    pub severity: Severity,
    pub place: Place,
    pub message: String,
    pub label: Option<String>,
    pub help: Option<String>,
    pub related: Vec<(Place, String)>,
    pub mends: Vec<Mend>,
}

pub struct Mend {
    pub title: String,
    pub certain: bool,
    pub edits: Vec<(Place, String)>,
}

impl Finding {
    pub fn new(code: &'static Code, place: Place, message: &str) -> Finding {
        let (label, help, related, mends) = Default::default();
        let (severity, message) = (code.severity, message.to_owned());
        Finding { code, severity, place, message, label, help, related, mends }
    }

    /// The help, or else what the first mend would do.
    fn advice(&self) -> Option<String> {
        self.help.clone().or_else(|| {
            let mut title = self.mends.first()?.title.chars();
            Some(title.next()?.to_lowercase().chain(title).collect())
        })
    }

    /// The message, the label and the advice, for a format that has room for one text.
    fn full_message(&self) -> String {
        let mut text = self.message.clone();
        text.extend(self.label.iter().map(|label| format!("\n{label}")));
        text.extend(self.advice().map(|advice| format!("\nhelp: {advice}")));
        text
    }
}

pub fn write(out: &mut dyn Write, findings: &[Finding], format: ReportFormat) -> io::Result<()> {
    match format {
        ReportFormat::Human => human::write(out, findings, terminal::stdout_has_color()),
        ReportFormat::Short => short::write(out, findings, terminal::stdout_has_color()),
        ReportFormat::Json => json::write(out, findings),
        ReportFormat::Sarif => sarif::write(out, findings),
        ReportFormat::Github => github::write(out, findings),
    }
}

/// Shows `findings` on standard error, where they are not a command's result but in its way.
pub fn complain(findings: &[Finding]) {
    let mut out = io::BufWriter::new(io::stderr().lock());
    _ = human::write(&mut out, findings, terminal::stderr_has_color());
}

/// The first sentence of a code's explanation.
pub fn summary_of(code: &Code) -> String {
    let explanation = code.explanation();
    let paragraph = explanation.split("\n\n").next().unwrap_or_default().trim().replace('\n', " ");
    paragraph.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
}
