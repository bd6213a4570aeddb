//! Diagnostics, navigation and evaluation, as text.

use std::fmt::Write;

use declan_ide::{ColumnUnit, Diagnostic, EvalError, EvalOptions, FileRange, Symbol};

use crate::Fixture;

impl Fixture {
    /// `LINE:COLUMN`, after the path if there are several files.
    pub fn place(&self, location: FileRange) -> String {
        let lines = self.analysis().line_index(location.file).unwrap();
        let at = lines.line_column(location.range.start(), ColumnUnit::Scalar);
        let path =
            if self.paths.len() > 1 { self.path(location.file) + ":" } else { String::new() };
        format!("{path}{}:{}", at.line + 1, at.column + 1)
    }

    /// The place, and the first line of the text there.
    pub fn quote(&self, location: FileRange) -> String {
        let text = &self.analysis().text(location.file).unwrap()[location.range];
        let first = text.lines().next().unwrap_or_default();
        let more = if first.len() < text.len() { "…" } else { "" };
        format!("{} `{first}{more}`", self.place(location))
    }

    /// The kind, name and place of a symbol.
    pub fn describe(&self, symbol: &Symbol) -> String {
        let place = symbol.location.map_or_else(|| "built in".to_owned(), |it| self.place(it));
        format!("{} {} ({place})", symbol.kind.noun(), symbol.name)
    }

    /// The diagnostics of all files.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.analysis().check(&self.files(), |_, _| {}).unwrap().diagnostics
    }

    /// The diagnostics of all files, with all their parts.
    pub fn diagnostics(&self) -> String {
        self.check().iter().map(|it| self.show(it)).collect()
    }

    fn show(&self, it: &Diagnostic) -> String {
        let (place, severity) = (self.quote(it.location), it.severity.name());
        let mut out = format!("{place} {severity}[{}]: {}\n", it.code.name, it.message);
        it.label.iter().for_each(|label| _ = writeln!(out, "  label: {label}"));
        for related in &it.related {
            _ = writeln!(out, "  {}: {}", self.quote(related.location), related.message);
        }
        it.help.iter().for_each(|help| _ = writeln!(out, "  help: {help}"));
        for fix in &it.fixes {
            _ = writeln!(
                out,
                "  {}: {}",
                if fix.certain { "certain fix" } else { "fix" },
                fix.title
            );
        }
        out
    }

    /// The fixture after the first fix that is offered.
    pub fn fixed(&mut self) -> String {
        let fix = self.check().into_iter().flat_map(|it| it.fixes).next().expect("there is no fix");
        self.apply(&fix.edits);
        self.source()
    }

    /// The files as they are now, in the notation of fixtures.
    pub fn source(&self) -> String {
        crate::text::join(&self.contents())
    }

    /// The definitions of the name at the cursor.
    pub fn definition(&self) -> String {
        let found = self.analysis().definition(self.cursor()).unwrap();
        found.iter().map(|it| self.describe(it) + "\n").collect()
    }

    /// The references of the name at the cursor.
    pub fn references(&self) -> String {
        let found = self.analysis().references(self.cursor()).unwrap();
        found.iter().map(|it| format!("{} {:?}\n", self.quote(it.location), it.role)).collect()
    }

    /// What the main file prints, then why it failed or was not run.
    pub fn eval(&self) -> String {
        self.eval_with(|_| {})
    }

    /// As [`eval`](Self::eval), with the default options as `set` leaves them.
    pub fn eval_with(&self, set: impl FnOnce(&mut EvalOptions)) -> String {
        let mut options = EvalOptions::default();
        set(&mut options);
        let run = match self.analysis().eval(&[self.main()], &options).unwrap() {
            Ok(run) => run,
            Err(EvalError::Errors(errors)) => {
                return errors.iter().map(|it| self.show(it)).collect();
            }
            Err(error) => return format!("refused: {error}\n"),
        };
        let mut out = run.output;
        run.log.lines().for_each(|line| _ = writeln!(out, "log: {line}"));
        if let Some(failure) = run.failure {
            let place = failure.location.map(|it| self.quote(it) + " ").unwrap_or_default();
            _ = writeln!(out, "{place}failed: {}", failure.message);
            for call in &failure.calls {
                _ = writeln!(out, "  {}: {}", self.quote(call.location), call.message);
            }
            failure.help.iter().for_each(|help| _ = writeln!(out, "  help: {help}"));
        }
        out
    }
}
