//! Multi-file fixtures for tests, and answers about them as text for snapshots.
//!
//! Internal to declan. It uses only the public API, so no test can call an internal.
//!
//! A fixture is source text. A line `//- PATH` starts a file, `$0` marks the cursor, and indentation
//! that all lines share is dropped. With no such line, the text is the one file `main`.

mod answers;
mod inspection;
mod samples;
mod text;

use std::{collections::BTreeMap, path::PathBuf};

use declan_ide::{
    Analysis, AnalysisHost, Change, FileId, FilePosition, Language, Project, Settings, TextEdit,
    TextSize, hir::Module,
};

pub use crate::{samples::sample_files, text::Files};

/// The folder that a fixture's files are in.
const ROOT: &str = "/project";

/// Some files in a live database.
pub struct Fixture {
    pub host: AnalysisHost,
    /// The paths below the root, in the order in which they were given. The first is the main file.
    paths: Vec<String>,
    cursor: Option<(String, TextSize)>,
}

impl Fixture {
    pub fn new(language: Language, text: &str) -> Fixture {
        let (files, cursor) = text::split(text, &format!("main.{}", language.extension()));
        Fixture { cursor, ..Fixture::of_files(files) }
    }

    /// The sample project of `language`, from `test_data/`.
    pub fn sample(language: Language) -> Fixture {
        Fixture::of_files(sample_files(language))
    }

    /// Files with exactly these texts.
    pub fn of_files(files: Files) -> Fixture {
        let mut fixture =
            Fixture { host: AnalysisHost::logging(), paths: Vec::new(), cursor: None };
        files.iter().for_each(|(path, text)| fixture.write(path, text));
        fixture.configure(|_| {})
    }

    /// Replaces the project's settings with the defaults as `set` leaves them.
    pub fn configure(mut self, set: impl FnOnce(&mut Settings)) -> Fixture {
        let mut settings = Settings::default();
        set(&mut settings);
        self.change(|it| it.set_projects([Project::new(ROOT, settings)]));
        self
    }

    fn change(&mut self, make: impl FnOnce(&mut Change) -> &mut Change) {
        let mut change = Change::new();
        make(&mut change);
        self.host.apply_change(change);
    }

    pub fn analysis(&self) -> Analysis {
        self.host.analysis()
    }

    pub fn file(&self, path: &str) -> FileId {
        self.analysis().file(&absolute(path)).unwrap().unwrap()
    }

    /// The first file.
    pub fn main(&self) -> FileId {
        self.file(&self.paths[0])
    }

    pub fn files(&self) -> Vec<FileId> {
        self.paths.iter().map(|path| self.file(path)).collect()
    }

    /// The path of `file` below the root.
    pub fn path(&self, file: FileId) -> String {
        let path = self.analysis().path(file).unwrap();
        path.strip_prefix(ROOT).unwrap_or(&path).display().to_string()
    }

    pub fn text(&self, file: FileId) -> String {
        self.analysis().text(file).unwrap().to_string()
    }

    /// The paths and texts as they are now.
    pub fn contents(&self) -> Files {
        self.paths.iter().map(|path| (path.clone(), self.text(self.file(path)))).collect()
    }

    /// Where `$0` stood.
    pub fn cursor(&self) -> FilePosition {
        let (path, offset) = self.cursor.as_ref().expect("the fixture has no `$0`");
        FilePosition { file: self.file(path), offset: *offset }
    }

    /// Creates or overwrites a file.
    pub fn write(&mut self, path: &str, text: &str) {
        if !self.paths.iter().any(|it| it == path) {
            self.paths.push(path.to_owned());
        }
        self.change(|it| it.set_text(absolute(path), text));
    }

    pub fn delete(&mut self, path: &str) {
        self.paths.retain(|it| it != path);
        self.change(|it| it.remove_text(absolute(path)));
    }

    /// Replaces the first `old` in a file.
    pub fn replace(&mut self, path: &str, old: &str, new: &str) {
        let text = self.text(self.file(path));
        assert!(text.contains(old), "`{old}` is not in {path}");
        self.write(path, &text.replacen(old, new, 1));
    }

    /// Applies edits that all count from the present texts.
    pub fn apply(&mut self, edits: &[TextEdit]) {
        let mut edits: Vec<&TextEdit> = edits.iter().collect();
        edits.sort_by_key(|it| it.location.range.start());
        let mut texts = BTreeMap::new();
        for TextEdit { location, replacement, .. } in edits.into_iter().rev() {
            let text =
                texts.entry(self.path(location.file)).or_insert_with(|| self.text(location.file));
            text.replace_range(std::ops::Range::<usize>::from(location.range), replacement);
        }
        texts.iter().for_each(|(path, text)| self.write(path, text));
    }

    /// Checks all files, and frees what a large check would.
    pub fn check_and_evict(&self) {
        let analysis = self.analysis();
        let files = analysis.check(&self.files(), |_, _| {}).unwrap().files;
        let evict =
            |file| analysis.with_semantics(|it| Module::of(it.db, file).map(|m| m.evict(it.db)));
        files.into_iter().for_each(|it| _ = evict(it).unwrap());
    }

    /// Checks all files, makes `edit`, checks again, and counts the queries that ran the second time.
    pub fn queries_after(&mut self, edit: impl FnOnce(&mut Fixture)) -> String {
        let check = |it: &Fixture| {
            it.analysis().check(&it.files(), |_, _| {}).unwrap();
            it.analysis().with_semantics(|it| it.db.take_log()).unwrap()
        };
        check(self);
        edit(self);
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        check(self).into_iter().for_each(|name| *counts.entry(name).or_default() += 1);
        counts.iter().map(|(name, count)| format!("{name}: {count}\n")).collect()
    }
}

fn absolute(path: &str) -> PathBuf {
    PathBuf::from(ROOT).join(path)
}
