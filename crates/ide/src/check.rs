//! Diagnostics, of one file or of whole programs.

use std::sync::atomic::{AtomicUsize, Ordering};

use declan_hir::{Database, Module};
use rustc_hash::FxHashSet;

use crate::{Analysis, Cancellable, Diagnostic, FileId, Stacks};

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
    /// `progress` gets how many are done and how many there are.
    pub fn check(
        &self,
        files: &[FileId],
        progress: impl Fn(usize, usize) + Sync,
    ) -> Cancellable<Report> {
        let modules = self.with_dependencies(files)?;
        self.in_parallel(&modules, Module::summarize)?;
        let done = AtomicUsize::new(0);
        let diagnostics = self.in_parallel(&modules, |module, db| {
            let found = module.diagnostics(db);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, modules.len());
            found
        })?;
        Ok(Report {
            files: modules.iter().map(|it| it.file()).collect(),
            diagnostics: diagnostics.into_iter().flatten().collect(),
        })
    }

    /// The modules of `files` and all that they need, sorted by path.
    fn with_dependencies(&self, files: &[FileId]) -> Cancellable<Vec<Module>> {
        let mut wave: Vec<Module> =
            self.shallow(|db| files.iter().filter_map(|&it| Module::of(db, it)).collect())?;
        let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
        while !wave.is_empty() {
            wave.retain(|&it| seen.insert(it));
            // Finding one file's imports may need the others, and would parse them one by one.
            self.in_parallel(&wave, Module::prepare)?;
            let needed = self.in_parallel(&wave, Module::dependencies)?;
            all.append(&mut wave);
            wave.extend(needed.into_iter().flatten());
        }
        self.shallow(|db| all.sort_by_key(|it| it.file().path(db)))?;
        Ok(all)
    }

    /// The results of `f` for `modules`, in their order. The calling thread takes its share, so one
    /// module starts no thread.
    pub(crate) fn in_parallel<T: Send>(
        &self,
        modules: &[Module],
        f: impl Fn(Module, &Database) -> T + Sync,
    ) -> Cancellable<Vec<T>> {
        let next = AtomicUsize::new(0);
        let work = |analysis: &Analysis| {
            analysis.with_semantics(|it| {
                let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                let taken =
                    indices.map_while(|index| Some((index, f(*modules.get(index)?, it.db))));
                taken.collect::<Vec<_>>()
            })
        };
        let threads = Stacks::get().threads.min(modules.len());
        let shares: Vec<_> = std::thread::scope(|scope| {
            let spawn = |_| {
                let analysis = self.clone();
                std::thread::Builder::new().spawn_scoped(scope, move || work(&analysis)).ok()
            };
            let others: Vec<_> = (1..threads).filter_map(spawn).collect();
            let own = work(self);
            let joined = others.into_iter().map(|it| it.join());
            joined
                .map(|it| it.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .chain([own])
                .collect()
        });
        let mut results: Vec<_> =
            shares.into_iter().collect::<Cancellable<Vec<_>>>()?.into_iter().flatten().collect();
        results.sort_unstable_by_key(|(index, _)| *index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }
}
