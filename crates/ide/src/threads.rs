//! Sharing out work among the cores.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

use declan_hir::{Database, Module};

use crate::{Analysis, Cancellable, Stacks};

impl Analysis {
    /// The results of `f` for `modules`, in their order.
    pub(crate) fn in_parallel<T: Send>(
        &self,
        modules: &[Module],
        f: impl Fn(Module, &Database) -> T + Sync,
    ) -> Cancellable<Vec<T>> {
        let next = AtomicUsize::new(0);
        let mut results = self.on_threads(modules.len(), |db| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            indices.map_while(|index| Some((index, f(*modules.get(index)?, db)))).collect()
        })?;
        results.sort_unstable_by_key(|(index, _)| *index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    /// Runs `work` on each core, or on `most` of them, and joins the results. The calling thread is
    /// the first, so one core needs no other.
    pub(crate) fn on_threads<T: Send>(
        &self,
        most: usize,
        work: impl Fn(&Database) -> Vec<T> + Sync,
    ) -> Cancellable<Vec<T>> {
        let work = |analysis: &Analysis| analysis.with_semantics(|it| work(it.db));
        thread::scope(|scope| {
            let spawn = |_| {
                let analysis = self.clone();
                thread::Builder::new().spawn_scoped(scope, move || work(&analysis)).ok()
            };
            let others: Vec<_> = (1..Stacks::get().threads.min(most)).filter_map(spawn).collect();
            let mut results = work(self)?;
            for other in others {
                let share = other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                results.extend(share?);
            }
            Ok(results)
        })
    }
}
