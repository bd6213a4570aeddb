//! Gives equal values one number, for as long as the process runs.

use std::{
    num::NonZeroU32,
    sync::{Mutex, PoisonError},
};

use hashbrown::HashTable;

/// Threads seldom wait for the same one of so many.
const SHARDS: usize = 64;

/// Numbers follow the order in which threads come, so no answer may depend on them.
pub(crate) struct Interner<T> {
    values: boxcar::Vec<T>,
    shards: [Shard; SHARDS],
}

/// Hashes and their numbers. Each lock has a cache line to itself.
#[repr(align(64))]
struct Shard(Mutex<HashTable<(u32, NonZeroU32)>>);

impl<T> Interner<T> {
    pub(crate) const fn new() -> Interner<T> {
        let shards = [const { Shard(Mutex::new(HashTable::new())) }; SHARDS];
        Interner { values: boxcar::Vec::new(), shards }
    }

    #[inline]
    pub(crate) fn get(&self, number: NonZeroU32) -> &T {
        &self.values[number.get() as usize - 1]
    }

    /// The number of the value that has `hash` and passes `is_it`, or else of what `make` gives.
    pub(crate) fn intern(
        &self,
        hash: u64,
        is_it: impl Fn(&T) -> bool,
        make: impl FnOnce() -> T,
    ) -> NonZeroU32 {
        let (shard, short) = (&self.shards[(hash >> 32) as usize % SHARDS], hash as u32);
        let spread = |short: u32| u64::from(short) << 32 | u64::from(short);
        let mut table = shard.0.lock().unwrap_or_else(PoisonError::into_inner);
        let matches = |&(other, number): &(u32, _)| other == short && is_it(self.get(number));
        let entry = table.entry(spread(short), matches, |it| spread(it.0));
        let new = || (short, NonZeroU32::MIN.saturating_add(self.values.push(make()) as u32));
        entry.or_insert_with(new).get().1
    }
}
