//! A second database, in which to try edits that the user has not made.
//!
//! Its file system reads from the first database. It is kept between tries, so that only the first
//! one analyses the files that the edits leave alone.

use std::{
    ops::Range,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use declan_base_db::{Change, Contents, FileSystem, FolderEntry, ReadError};
use rustc_hash::FxHashMap;
use salsa::{Database as _, Durability, EventKind};

use crate::{Database, TextEdit};

/// The scratch database while no try is under way.
pub(crate) type Spare = Arc<Mutex<Option<Box<Scratch>>>>;

pub(crate) struct Scratch {
    db: Database,
    window: Window,
}

/// What the scratch database sees. It is empty between tries, as a snapshot holds up changes.
#[derive(Clone, Default)]
struct Window(Arc<Mutex<Option<View>>>);

struct View {
    original: Database,
    edited: FxHashMap<PathBuf, Arc<str>>,
}

impl Database {
    /// Runs `f` on a database that is this one with `edits` made. They must not overlap. The files
    /// and definitions of one database mean nothing in the other: go by paths and offsets.
    #[doc(hidden)]
    pub fn with_edits<T>(&self, edits: &[TextEdit], f: impl FnOnce(&Database) -> T) -> T {
        let view = View { original: self.clone(), edited: edited_texts(self, edits) };
        let spare = lock(&self.spare).take();
        let mut loan = Loan { home: &self.spare, scratch: None };
        let scratch = loan.scratch.insert(spare.unwrap_or_else(Scratch::new));
        *lock(&scratch.window.0) = Some(view);
        // A try that was cancelled inside a cycle spoils that cycle until the next revision.
        scratch.db.synthetic_write(Durability::LOW);
        Change::following(self).apply(&mut scratch.db);
        f(&scratch.db)
    }
}

impl Scratch {
    fn new() -> Box<Scratch> {
        let window = Window::default();
        let watched = window.clone();
        let pass_on_cancellation = move |event: salsa::Event| {
            if let EventKind::WillCheckCancellation = event.kind {
                watched.look(|view| view.original.unwind_if_revision_cancelled());
            }
        };
        let storage = salsa::Storage::new(Some(Box::new(pass_on_cancellation)));
        let db = Database::with_storage(storage, Some(Box::new(window.clone())));
        Box::new(Scratch { db, window })
    }
}

/// Gives the scratch database back, also when the try is cancelled.
struct Loan<'a> {
    home: &'a Spare,
    scratch: Option<Box<Scratch>>,
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.scratch.iter().for_each(|it| *lock(&it.window.0) = None);
        *lock(self.home) = self.scratch.take();
    }
}

impl Window {
    fn look<T>(&self, f: impl FnOnce(&View) -> T) -> Option<T> {
        lock(&self.0).as_ref().map(f)
    }
}

impl FileSystem for Window {
    fn read(&self, path: &Path) -> Result<Contents, ReadError> {
        let read = |View { original, edited }: &View| match edited.get(path) {
            Some(text) => Ok(Contents::new(text.clone())),
            None => declan_base_db::file(original, path).contents(original).clone(),
        };
        self.look(read).unwrap_or(Err(ReadError::NotFound))
    }

    fn list(&self, folder: &Path) -> Option<Vec<FolderEntry>> {
        self.look(|view| Some(declan_base_db::folder(&view.original, folder)?.to_vec()))?
    }

    fn source_files(&self, root: &Path) -> Vec<PathBuf> {
        self.look(|view| declan_base_db::source_files(&view.original, root).to_vec())
            .unwrap_or_default()
    }
}

fn edited_texts(db: &Database, edits: &[TextEdit]) -> FxHashMap<PathBuf, Arc<str>> {
    let mut edits: Vec<&TextEdit> = edits.iter().collect();
    edits.sort_by_key(|it| (it.location.file.path(db), it.location.range.start()));
    let apply = |edits: &[&TextEdit]| {
        let file = edits[0].location.file;
        let (old, mut new, mut done) = (file.0.text(db), String::new(), 0);
        for edit in edits {
            let Range { start, end } = Range::<usize>::from(edit.location.range);
            new.extend([old.get(done..start).unwrap_or_default(), &edit.replacement]);
            done = end;
        }
        new.push_str(old.get(done..).unwrap_or_default());
        (file.path(db).to_owned(), new.into())
    };
    edits.chunk_by(|a, b| a.location.file == b.location.file).map(apply).collect()
}

/// Cancellation unwinds through these locks, and leaves what they guard whole.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
