//! What is kept from one keystroke to the next, for the few files that are being edited.
//!
//! Salsa does not show a query its last result, so this lies beside it. A query may use it only to
//! reach sooner the answer that it would reach without.

use std::{
    any::{Any, TypeId},
    sync::{Arc, Mutex, PoisonError},
};

use crate::{File, SourceDatabase};

/// How many values are kept. A file has two: its tree and its items.
const CAPACITY: usize = 16;

type Slot = Arc<Mutex<Option<Box<dyn Any + Send>>>>;

/// The latest last.
#[derive(Default)]
pub(crate) struct Recent(Vec<(File, TypeId, Slot)>);

impl Recent {
    pub(crate) fn forget(&mut self, file: File) {
        self.0.retain(|it| it.0 != file);
    }

    fn slot(&mut self, file: File, id: TypeId) -> Slot {
        let known = self.0.iter().position(|it| (it.0, it.1) == (file, id));
        let slot = known.map(|index| self.0.remove(index).2).unwrap_or_default();
        if self.0.len() == CAPACITY {
            self.0.remove(0);
        }
        self.0.push((file, id, slot.clone()));
        slot
    }
}

/// Runs `f` on the `T` that it left for `file` last time, or on a new one. It gets none if the file
/// is at rest in the file system. It must not call a query.
pub fn with_recent<T: Any + Default + Send, R>(
    db: &dyn SourceDatabase,
    file: File,
    f: impl FnOnce(Option<&mut T>) -> R,
) -> R {
    let inputs = db.inputs();
    if !inputs.texts.read().contains_key(file.path(db)) {
        return f(None);
    }
    let slot = inputs.recent.write().slot(file, TypeId::of::<T>());
    let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
    // It is taken out, so that a panic leaves nothing half changed.
    let mut value: Box<T> = slot.take().and_then(|it| it.downcast().ok()).unwrap_or_default();
    let result = f(Some(&mut value));
    *slot = Some(value);
    result
}
