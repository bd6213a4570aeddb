//! Places as they are printed: a path from the working folder, and lines and columns from 1.

use std::{
    cell::RefCell,
    collections::HashMap,
    fmt,
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use declan_ide::{
    Analysis, Cancellable, ColumnUnit, Diagnostic, FileId, FileRange, LineIndex, TextRange,
    TextSize,
};
use declan_project::{Config, relative_to};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{Finding, Mend};
use crate::terminal::printable;

pub struct Source {
    pub name: String,
    pub text: Arc<str>,
    lines: LineIndex,
}

#[derive(Debug, Clone, Copy)]
pub struct Point {
    pub line: u32,
    pub column: u32,
}

impl Source {
    pub fn point(&self, offset: TextSize) -> Point {
        let at = self.lines.line_column(offset, ColumnUnit::Scalar);
        Point { line: at.line + 1, column: at.column + 1 }
    }
}

pub struct Place {
    pub source: Rc<Source>,
    pub range: TextRange,
}

impl Place {
    pub fn start(&self) -> Point {
        self.source.point(self.range.start())
    }

    pub fn end(&self) -> Point {
        self.source.point(self.range.end())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Point { line, column } = self.start();
        write!(f, "{}:{line}:{column}", printable(&self.source.name))
    }
}

impl Serialize for Place {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (start, end) = (self.start(), self.end());
        let mut map = serializer.serialize_map(Some(5))?;
        map.serialize_entry("file", &self.source.name)?;
        map.serialize_entry("line", &start.line)?;
        map.serialize_entry("column", &start.column)?;
        map.serialize_entry("end_line", &end.line)?;
        map.serialize_entry("end_column", &end.column)?;
        map.end()
    }
}

/// Turns what the analysis says into [`Place`]s, which need no database to be printed.
pub struct Places {
    analysis: Analysis,
    folder: PathBuf,
    sources: RefCell<HashMap<FileId, Rc<Source>>>,
}

impl Places {
    pub fn new(analysis: Analysis, folder: PathBuf) -> Places {
        Places { analysis, folder, sources: RefCell::default() }
    }

    pub fn file_name(&self, file: FileId) -> Cancellable<String> {
        Ok(self.name(&self.analysis.path(file)?))
    }

    pub fn place(&self, location: FileRange) -> Cancellable<Place> {
        let FileRange { file, range } = location;
        if let Some(source) = self.sources.borrow().get(&file) {
            return Ok(Place { source: source.clone(), range });
        }
        let (text, lines) = (self.analysis.text(file)?, self.analysis.line_index(file)?);
        let source = Rc::new(Source { name: self.file_name(file)?, text, lines });
        self.sources.borrow_mut().insert(file, source.clone());
        Ok(Place { source, range })
    }

    pub fn findings(&self, diagnostics: Vec<Diagnostic>) -> Cancellable<Vec<Finding>> {
        diagnostics.into_iter().map(|it| self.finding(it)).collect()
    }

    fn finding(&self, diagnostic: Diagnostic) -> Cancellable<Finding> {
        let Diagnostic { code, severity, location, message, label, help, .. } = diagnostic;
        let (mut related, mut mends) = (Vec::new(), Vec::new());
        for it in diagnostic.related {
            related.push((self.place(it.location)?, it.message));
        }
        for fix in diagnostic.fixes {
            let edits =
                fix.edits.into_iter().map(|it| Ok((self.place(it.location)?, it.replacement)));
            let edits = edits.collect::<Cancellable<_>>()?;
            mends.push(Mend { title: fix.title, certain: fix.certain, edits });
        }
        let place = self.place(location)?;
        Ok(Finding { code, severity, place, message, label, help, related, mends })
    }

    /// What is wrong with `configs`.
    pub fn problems(&self, configs: &[Arc<Config>]) -> Vec<Finding> {
        let mut findings = Vec::new();
        for config in configs.iter().filter(|config| !config.problems.is_empty()) {
            let (text, lines) = (config.text.clone(), LineIndex::new(config.text.clone()));
            let source = Rc::new(Source { name: self.name(&config.path), text, lines });
            for problem in &config.problems {
                let place = Place { source: source.clone(), range: problem.range };
                let finding = Finding::new(problem.code, place, &problem.message);
                findings.push(Finding { severity: problem.severity, ..finding });
            }
        }
        findings
    }

    fn name(&self, path: &Path) -> String {
        relative_to(path, &self.folder).display().to_string()
    }
}
