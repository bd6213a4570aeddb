//! `declan check`.

use std::hash::{DefaultHasher, Hash, Hasher};

use declan_ide::{FileId, Severity};

use super::fix;
use crate::{
    args::{Check, ReportFormat},
    outcome::{Outcome, Status},
    progress,
    report::{self, Finding},
    terminal::{self, counted},
    workspace::{Workspace, is_stdin},
};

pub fn run(args: &Check) -> Outcome {
    if args.fix && args.paths.iter().any(|path| is_stdin(path)) {
        return Err("`--fix` cannot write to standard input".into());
    }
    let report = report(&mut Workspace::new()?, args)?;
    report.print(args.format)?;
    Ok(report.status(args.deny_warnings))
}

/// The result of one check.
pub struct Report {
    /// How many files were checked.
    pub files: usize,
    findings: Vec<Finding>,
    /// Why a part of the job was not done.
    errors: Vec<String>,
    warnings: Vec<String>,
    pub is_misconfigured: bool,
    mended: usize,
    /// How many mends `--fix` would apply.
    mendable: usize,
}

pub fn report(workspace: &mut Workspace, args: &Check) -> Outcome<Report> {
    let mut opened = workspace.open(&args.paths, args.input)?;
    let (mut checked, mut mended) = (declan_ide::Report::default(), 0);
    if workspace.broken_config().is_none() {
        checked = diagnose(workspace, &opened.files)?;
    }
    let broken_config = workspace.broken_config();
    if broken_config.is_some() {
        checked = Default::default();
    } else if args.fix {
        mended = fix::run(workspace, &mut opened, &mut checked)?;
    }
    let offers_fix = !args.fix && !args.paths.iter().any(|path| is_stdin(path));
    let writable = opened.files.iter().copied().filter(|_| offers_fix).collect();
    let mendable = fix::certain(&checked, &writable).count();
    let places = workspace.places();
    let mut findings = places.problems(&workspace.configs());
    findings.extend(places.findings(checked.diagnostics)?);
    Ok(Report {
        files: checked.files.len(),
        findings,
        is_misconfigured: broken_config.is_some(),
        errors: opened.errors.into_iter().chain(broken_config).collect(),
        warnings: opened.warnings,
        mended,
        mendable,
    })
}

pub fn diagnose(workspace: &mut Workspace, files: &[FileId]) -> Outcome<declan_ide::Report> {
    progress::show("Checking", |progress| {
        workspace.ask(|analysis| analysis.check(files, |done, total| progress.set(done, total)))
    })
}

impl Report {
    /// Returns whether anyone still reads the output.
    pub fn print(&self, format: ReportFormat) -> Outcome<bool> {
        if self.is_misconfigured {
            report::complain(&self.findings);
        }
        let is_read = terminal::print(|out| {
            if !(self.is_misconfigured && format.is_for_people()) {
                report::write(out, &self.findings, format)?;
            }
            if format == ReportFormat::Human && self.files > 0 {
                writeln!(out, "{}", self.summary())?;
            }
            Ok(())
        })?;
        self.warnings.iter().for_each(|warning| terminal::warning(warning));
        self.errors.iter().for_each(|error| terminal::error(error));
        Ok(is_read)
    }

    fn summary(&self) -> String {
        let tally = |severity: Severity| match self.count(severity) {
            0 if severity == Severity::Error => Some("no errors".to_owned()),
            0 => None,
            count => Some(counted(count, severity.name())),
        };
        let tallies = [Severity::Error, Severity::Warning, Severity::Hint].map(tally);
        let tallies = tallies.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let mut summary = format!("Checked {}: {tallies}.", counted(self.files, "file"));
        if self.mended > 0 {
            summary += &format!(" Applied {}.", counted(self.mended, "mend"));
        }
        if self.mendable > 0 {
            summary += &format!(" `--fix` mends {}.", self.mendable);
        }
        summary
    }

    fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|it| it.severity == severity).count()
    }

    pub fn status(&self, deny_warnings: bool) -> Status {
        if !self.errors.is_empty() {
            return Status::Trouble;
        }
        let has = |severity| self.count(severity) > 0;
        Status::failure_if(has(Severity::Error) || deny_warnings && has(Severity::Warning))
    }

    /// Equal for two reports that say the same.
    pub fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (self.files, &self.errors, &self.warnings).hash(&mut hasher);
        for Finding { severity, place, message, .. } in &self.findings {
            (severity, &place.source.name, place.range, message).hash(&mut hasher);
        }
        hasher.finish()
    }
}
