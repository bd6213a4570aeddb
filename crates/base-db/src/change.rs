//! Changes to the inputs.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use declan_syntax::Language;
use salsa::{Durability, Setter};

use crate::{File, Project, SourceDatabase, normalize};

/// A batch of changes, applied in the order in which they were made.
///
/// Paths are absolute; a relative one is taken from the root, `/`.
#[derive(Debug, Clone, Default)]
pub struct Change {
    steps: Vec<Step>,
}

#[derive(Debug, Clone)]
enum Step {
    Text(PathBuf, Option<Arc<str>>),
    Refresh(PathBuf),
    Language(PathBuf, Language),
    Projects(Vec<Project>),
    Entries(Option<Vec<PathBuf>>),
}

impl Change {
    /// A change that changes nothing.
    pub fn new() -> Change {
        Change::default()
    }

    /// Gives a file its text, which hides whatever the file system has there.
    pub fn set_text(&mut self, path: impl AsRef<Path>, text: impl Into<Arc<str>>) -> &mut Change {
        self.push(Step::Text(normalize(path.as_ref()), Some(text.into())))
    }

    /// Takes back the text given by [`set_text`](Self::set_text). The file is then what the file
    /// system has, or is gone.
    pub fn remove_text(&mut self, path: impl AsRef<Path>) -> &mut Change {
        self.push(Step::Text(normalize(path.as_ref()), None))
    }

    /// Says that the file or folder at `path` was created, changed or deleted in the file system.
    pub fn refresh(&mut self, path: impl AsRef<Path>) -> &mut Change {
        self.push(Step::Refresh(normalize(path.as_ref())))
    }

    /// Reads a file in `language`, whatever its extension or `#!` line.
    pub fn set_language(&mut self, path: impl AsRef<Path>, language: Language) -> &mut Change {
        self.push(Step::Language(normalize(path.as_ref()), language))
    }

    /// Replaces the projects. A file belongs to the nearest configured project above it, else to an
    /// unconfigured one; if there is neither, its own folder is its root.
    pub fn set_projects(&mut self, projects: impl IntoIterator<Item = Project>) -> &mut Change {
        let normal = |project: Project| Project { root: normalize(&project.root), ..project };
        self.push(Step::Projects(projects.into_iter().map(normal).collect()))
    }

    /// Names the files that make up the program, for a language whose files do not import each
    /// other. With `None`, as at first, the program is all of the project's files.
    pub fn set_entries(&mut self, entries: Option<Vec<PathBuf>>) -> &mut Change {
        let normal = |paths: Vec<PathBuf>| {
            let mut paths: Vec<PathBuf> = paths.iter().map(|path| normalize(path)).collect();
            paths.sort();
            paths.dedup();
            paths
        };
        self.push(Step::Entries(entries.map(normal)))
    }

    /// Brings up to date a database whose file system reads from `original`.
    #[doc(hidden)]
    pub fn following(original: &dyn SourceDatabase) -> Change {
        let workspace = original.inputs().workspace(original);
        let languages = original.inputs().languages.select(|_| true).into_iter();
        let rest = [
            Step::Projects(workspace.projects(original).clone()),
            Step::Entries(workspace.entries(original).clone()),
            // Every path starts with the empty one.
            Step::Refresh(PathBuf::new()),
        ];
        Change { steps: languages.map(|(path, it)| Step::Language(path, it)).chain(rest).collect() }
    }

    fn push(&mut self, step: Step) -> &mut Change {
        self.steps.push(step);
        self
    }

    #[doc(hidden)]
    pub fn apply(self, db: &mut dyn SourceDatabase) {
        // Queries read the tables of `Inputs` behind Salsa's back, so none may still be running.
        db.trigger_cancellation();
        let workspace = db.inputs().workspace(db);
        let mut moved = Vec::new();
        for step in self.steps {
            match step {
                Step::Text(path, Some(text)) => {
                    let is_new = db.inputs().texts.write().insert(path.clone(), text).is_none();
                    if is_new {
                        expect_edits(db, &path);
                    }
                    if reload_path(db, &path) || is_new {
                        moved.push(path);
                    }
                }
                Step::Text(path, None) => {
                    db.inputs().texts.write().remove(&path);
                    if let Some(&file) = db.inputs().files.read().get(&path) {
                        db.inputs().recent.write().forget(file);
                    }
                    reload_path(db, &path);
                    moved.push(path);
                }
                Step::Refresh(path) => {
                    for (_, file) in db.inputs().files.select(|it| it.starts_with(&path)) {
                        reload(db, file);
                    }
                    moved.push(path);
                }
                Step::Language(path, language) => {
                    db.inputs().languages.write().insert(path.clone(), language);
                    reload_path(db, &path);
                    moved.push(path);
                }
                Step::Projects(projects) if *workspace.projects(db) != projects => {
                    workspace.set_projects(db).to(projects);
                }
                Step::Entries(entries) if *workspace.entries(db) != entries => {
                    workspace.set_entries(db).to(entries);
                }
                Step::Projects(_) | Step::Entries(_) => {}
            }
        }
        relist(db, &moved);
        for (_, reading) in db.inputs().readings.select(|_| true) {
            let contents = crate::file(db, reading.path(db)).contents(db).clone();
            if *reading.contents(db) != contents {
                _ = reading.set_contents(db).to(contents);
            }
        }
    }
}

/// Lowers the durability of a file when it is opened, so that its first keystroke does not pay.
fn expect_edits(db: &mut dyn SourceDatabase, path: &Path) {
    let file = db.inputs().files.read().get(path).copied();
    if let Some(file) = file {
        let contents = file.contents(db).clone();
        _ = file.set_contents(db).with_durability(Durability::LOW).to(contents);
    }
}

fn reload_path(db: &mut dyn SourceDatabase, path: &Path) -> bool {
    let file = db.inputs().files.read().get(path).copied();
    file.is_some_and(|file| reload(db, file))
}

/// Reads `file` again. Returns whether its language changed, which listings depend on.
fn reload(db: &mut dyn SourceDatabase, file: File) -> bool {
    let contents = db.inputs().read(file.path(db));
    let language = db.inputs().language(file.path(db), contents.as_ref().ok().map(|it| &*it.text));
    let error = contents.as_ref().err().cloned();
    if *file.contents(db) != contents {
        _ = file.set_contents(db).with_durability(Durability::LOW).to(contents);
    }
    if file.error(db) != error.as_ref() {
        file.set_error(db).to(error);
    }
    let language_changed = file.language(db) != language;
    if language_changed {
        file.set_language(db).to(language);
    }
    language_changed
}

/// Brings up to date what depends on the existence of `paths`.
fn relist(db: &mut dyn SourceDatabase, paths: &[PathBuf]) {
    if paths.is_empty() {
        return;
    }
    let is_above =
        |folder: &Path| paths.iter().any(|path| path != folder && path.starts_with(folder));
    let is_touched =
        |folder: &Path| is_above(folder) || paths.iter().any(|it| folder.starts_with(it));
    for (_, file) in db.inputs().files.select(is_above) {
        reload(db, file);
    }
    for (path, folder) in db.inputs().folders.select(is_touched) {
        let entries = db.inputs().list(&path);
        if *folder.entries(db) != entries {
            folder.set_entries(db).to(entries);
        }
    }
    for (root, tree) in db.inputs().trees.select(is_touched) {
        let paths = db.inputs().walk(&root);
        if *tree.paths(db) != paths {
            tree.set_paths(db).to(paths);
        }
    }
}
