//! Diagnostics, of one file or of whole programs.

mod agenda;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use declan_hir::{Database, Module};

use self::agenda::{Agenda, Task};
use crate::{Analysis, Cancellable, Diagnostic, FileId};

/// A check of more bytes than this frees each file's bodies as it goes. They are lowered again if
/// they are asked for, which a smaller project need not pay.
const LARGE_CHECK: usize = 1 << 20;

/// What [`Analysis::check`] found.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The files that were checked, sorted by path.
    pub files: Vec<FileId>,
    /// Their diagnostics, sorted by path and place.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    /// All that is wrong with `file`, in the order of its text.
    pub fn diagnostics(&self, file: FileId) -> Cancellable<Vec<Diagnostic>> {
        self.with_module(file, Module::diagnostics)
    }

    /// Checks `files`, and the files that they need at compile time, on all cores. After each file,
    /// `progress` gets how many are done and how many are known so far.
    pub fn check(
        &self,
        files: &[FileId],
        progress: impl Fn(usize, usize) + Sync,
    ) -> Cancellable<Report> {
        let given: Vec<Module> =
            self.shallow(|db| files.iter().filter_map(|&it| Module::of(db, it)).collect())?;
        let joined: Vec<Module> = given.iter().copied().filter(|it| it.may_be_joined()).collect();
        // These are all in memory at once, so freeing their bodies would not lower the peak.
        self.in_parallel(&joined, Module::prepare)?;
        let is_alone = self.with_semantics(|it| match given[..] {
            [only] => only.dependencies(it.db).iter().all(|it| *it == only),
            _ => given.is_empty(),
        })?;

        let size = |module: Module, db: &Database| module.file().text(db).len();
        let given_size: usize = self.shallow(|db| given.iter().map(|&it| size(it, db)).sum())?;
        let (agenda, done, done_size) =
            (Agenda::new(given), AtomicUsize::new(0), AtomicUsize::new(0));
        let work = |snapshot: &Database| {
            let mut found = Vec::new();
            agenda.work(|task| {
                salsa::Database::unwind_if_revision_cancelled(snapshot);
                let db = &snapshot.frugal();
                match task {
                    Task::Prepare(module) => {
                        module.summarize(db);
                        agenda.prepared(module, &module.dependencies(db));
                    }
                    Task::Check(module) => {
                        found.push((module.file(), module.diagnostics(db)));
                        if given_size.max(done_size.fetch_add(size(module, db), Relaxed))
                            > LARGE_CHECK
                        {
                            module.evict(db);
                        }
                        progress(done.fetch_add(1, Relaxed) + 1, agenda.known());
                    }
                }
            });
            found
        };
        let mut found = self.on_threads(if is_alone { 1 } else { usize::MAX }, work)?;
        self.shallow(|db| found.sort_by_key(|(file, _)| file.path(db)))?;
        Ok(Report {
            files: found.iter().map(|(file, _)| *file).collect(),
            diagnostics: found.into_iter().flat_map(|(_, it)| it).collect(),
        })
    }
}
