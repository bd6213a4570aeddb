//! The order in which threads take the files of a check.
//!
//! A file is checked as soon as all that it needs is prepared, while it is still in the processor's
//! cache, and so that few files wait in memory. Any order gives the same answers.

use std::{
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

use declan_hir::Module;
use rustc_hash::FxHashMap;

pub(super) enum Task {
    /// Must end with [`Agenda::prepared`].
    Prepare(Module),
    Check(Module),
}

pub(super) struct Agenda {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    stages: FxHashMap<Module, Stage>,
    /// The modules to prepare, the next last. One that is no longer `Listed` is passed over.
    listed: Vec<Module>,
    /// How many modules are being prepared.
    preparing: usize,
    /// How many modules are not yet prepared, though one of `waiting` needs them.
    awaited: usize,
    waiting: Vec<Module>,
    /// The modules to check, the next last.
    ready: Vec<Module>,
    /// A thread was cancelled, or panicked.
    is_abandoned: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Listed { is_awaited: bool },
    Preparing { is_awaited: bool },
    Waiting,
    Ready,
}

impl Agenda {
    pub(super) fn new(mut given: Vec<Module>) -> Agenda {
        given.reverse();
        let stages = given.iter().map(|&it| (it, Stage::Listed { is_awaited: false })).collect();
        let state = State { stages, listed: given, ..State::default() };
        Agenda { state: Mutex::new(state), changed: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How many modules were given or found to be needed so far.
    pub(super) fn known(&self) -> usize {
        self.lock().stages.len()
    }

    /// Does tasks until none is left. If `perform` unwinds, the other threads stop too.
    pub(super) fn work(&self, perform: impl FnMut(Task)) {
        let _guard = AbandonOnUnwind(self);
        std::iter::from_fn(|| self.next()).for_each(perform);
    }

    fn next(&self) -> Option<Task> {
        let mut state = self.lock();
        while !state.is_abandoned {
            match state.take() {
                None if state.preparing > 0 => {}
                task => return task,
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    pub(super) fn prepared(&self, module: Module, needs: &[Module]) {
        self.lock().prepared(module, needs);
        self.changed.notify_all();
    }
}

impl State {
    fn take(&mut self) -> Option<Task> {
        if let Some(module) = self.ready.pop() {
            return Some(Task::Check(module));
        }
        loop {
            let module = self.listed.pop()?;
            if let Stage::Listed { is_awaited } = self.stages[&module] {
                self.stages.insert(module, Stage::Preparing { is_awaited });
                self.preparing += 1;
                return Some(Task::Prepare(module));
            }
        }
    }

    fn prepared(&mut self, module: Module, needs: &[Module]) {
        self.preparing -= 1;
        if self.stages.insert(module, Stage::Waiting) == Some(Stage::Preparing { is_awaited: true })
        {
            self.awaited -= 1;
        }
        let mut is_ready = true;
        for &needed in needs.iter().rev().filter(|it| **it != module) {
            let stage = self.stages.entry(needed).or_insert(Stage::Listed { is_awaited: false });
            is_ready &= *stage == Stage::Ready;
            if matches!(stage, Stage::Listed { .. }) {
                self.listed.push(needed);
            }
            if let Stage::Listed { is_awaited } | Stage::Preparing { is_awaited } = stage {
                self.awaited += usize::from(!std::mem::replace(is_awaited, true));
            }
        }
        // Imports may form cycles, so those that wait go on together once none is missing.
        self.waiting.push(module);
        let first = if self.awaited == 0 { 0 } else { self.waiting.len() - usize::from(is_ready) };
        for module in self.waiting.drain(first..) {
            self.stages.insert(module, Stage::Ready);
            self.ready.push(module);
        }
    }
}

struct AbandonOnUnwind<'a>(&'a Agenda);

impl Drop for AbandonOnUnwind<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.lock().is_abandoned = true;
            self.0.changed.notify_all();
        }
    }
}
