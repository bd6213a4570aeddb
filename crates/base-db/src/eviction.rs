//! Results that may be dropped once their file is checked, and are worked out again if asked for.
//!
//! Salsa frees a result only between revisions, and one `check` is one revision. Queries hand out
//! plain references all the same: each snapshot *pins* what it reads, until it is dropped.

use std::{
    any::Any,
    sync::{Arc, Weak},
};

use elsa::FrozenMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{File, SourceDatabase, inputs::Shared};

type Value = Arc<dyn Any + Send + Sync>;
type Slot = Shared<Option<Value>>;

/// The slots of each file that [`evict`] will empty.
pub(crate) type Slots = FxHashMap<File, Vec<Weak<Slot>>>;

/// What one snapshot has read. A clone starts with nothing, and is not frugal.
#[derive(Default)]
pub struct Pins {
    /// By the address of the slot, which is held too so that no other takes that address.
    held: FrozenMap<usize, Box<(Arc<Slot>, Value)>, FxBuildHasher>,
    is_frugal: bool,
}

impl Pins {
    /// The pins of a snapshot whose results may be evicted. Those of any other are kept.
    pub fn frugal() -> Pins {
        Pins { is_frugal: true, ..Pins::default() }
    }
}

impl Clone for Pins {
    fn clone(&self) -> Pins {
        Pins::default()
    }
}

/// A result, or a part of one, that belongs to a file.
pub struct Evictable<T>(State<T>);

enum State<T> {
    Kept(T),
    InSlot(Arc<Slot>),
}

impl<T: Any + Send + Sync> Evictable<T> {
    pub fn new(db: &dyn SourceDatabase, file: File, value: T) -> Evictable<T> {
        if !db.pins().is_frugal {
            return Evictable(State::Kept(value));
        }
        let slot = Arc::new(Slot::default());
        *slot.write() = Some(Arc::new(value));
        db.inputs().slots.write().entry(file).or_default().push(Arc::downgrade(&slot));
        Evictable(State::InSlot(slot))
    }

    /// The value. If it was evicted, `restore` must give an equal one, which is then kept for good.
    #[inline]
    pub fn get<'db>(&'db self, db: &'db dyn SourceDatabase, restore: impl FnOnce() -> T) -> &'db T {
        let slot = match &self.0 {
            State::Kept(value) => return value,
            State::InSlot(slot) => slot,
        };
        let (held, address) = (&db.pins().held, Arc::as_ptr(slot).addr());
        let (_, value) = held.get(&address).unwrap_or_else(|| {
            // No lock is held while `restore` runs, since it may wait for another thread.
            let present = slot.read().clone();
            let value = present.unwrap_or_else(|| {
                let restored: Value = Arc::new(restore());
                slot.write().get_or_insert(restored).clone()
            });
            held.insert(address, Box::new((slot.clone(), value)))
        });
        value.downcast_ref().expect("a slot holds the type that it was made with")
    }

    /// What `f` makes of the value, unless that was evicted.
    fn peek<R>(&self, f: impl FnOnce(&T) -> R) -> Option<R> {
        match &self.0 {
            State::Kept(value) => Some(f(value)),
            State::InSlot(slot) => {
                let present = slot.read().clone();
                present?.downcast_ref().map(f)
            }
        }
    }
}

/// One that was evicted equals nothing, so Salsa takes it as changed.
impl<T: Any + Send + Sync + PartialEq> PartialEq for Evictable<T> {
    fn eq(&self, other: &Evictable<T>) -> bool {
        self.peek(|a| other.peek(|b| a == b)) == Some(Some(true))
    }
}

/// Drops the evictable results of `file`. Each is freed once no snapshot pins it.
pub fn evict(db: &dyn SourceDatabase, file: File) {
    let slots = db.inputs().slots.write().remove(&file);
    for slot in slots.iter().flatten().filter_map(Weak::upgrade) {
        *slot.write() = None;
    }
}
