//! A map that keeps the order of insertion, and has no index while it is small. Most are: every
//! body has one.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{Name, Namespace};

/// Up to this many keys are found by a scan.
const FEW_KEYS: usize = 8;

pub(crate) trait TableKey: Copy + Eq {
    /// Its hash.
    fn spot(self) -> u64;
}

impl TableKey for Namespace {
    fn spot(self) -> u64 {
        FxBuildHasher.hash_one(self)
    }
}

/// Names that were first written near each other are mostly sought together, and so get
/// neighbouring buckets: a large table is then read a cache line at a time.
impl<T: Copy + Eq + Hash> TableKey for (Name, T) {
    #[inline]
    fn spot(self) -> u64 {
        const RUN: u32 = 8;
        let (run, place) = (self.0.number() / RUN, self.0.number() % RUN);
        // The low bits choose the bucket, and the top seven tell its neighbours apart.
        FxBuildHasher.hash_one((run, self.1)).wrapping_add(u64::from(place) * (1 << 57 | 1))
    }
}

pub(crate) struct Table<K, V> {
    /// Apart from the values, so that a search touches little memory.
    keys: Vec<K>,
    values: Vec<V>,
    index: HashTable<u32>,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table { keys: Vec::new(), values: Vec::new(), index: HashTable::new() }
    }
}

impl<K: TableKey, V: Default> Table<K, V> {
    pub(crate) fn reserve(&mut self, more: usize) {
        self.keys.reserve(more);
        self.values.reserve(more);
        if self.keys.len() + more > FEW_KEYS {
            self.index.reserve(more, |&it| self.keys[it as usize].spot());
        }
    }

    #[inline]
    fn position(&self, key: K) -> Option<usize> {
        if self.keys.len() <= FEW_KEYS {
            return self.keys.iter().position(|it| *it == key);
        }
        let found = self.index.find(key.spot(), |&it| self.keys[it as usize] == key);
        found.map(|&it| it as usize)
    }

    #[inline]
    pub(crate) fn get(&self, key: K) -> Option<&V> {
        self.position(key).map(|it| &self.values[it])
    }

    /// The value of `key`, which is the default if the key is new.
    pub(crate) fn entry(&mut self, key: K) -> &mut V {
        if let Some(known) = self.position(key) {
            return &mut self.values[known];
        }
        self.keys.push(key);
        let hash = |&it: &u32| self.keys[it as usize].spot();
        if self.keys.len() > FEW_KEYS {
            for unindexed in self.index.len() as u32..self.keys.len() as u32 {
                self.index.insert_unique(hash(&unindexed), unindexed, hash);
            }
        }
        self.values.push_mut(V::default())
    }

    pub(crate) fn clear(&mut self) {
        self.keys.clear();
        self.values.clear();
        self.index = HashTable::new();
    }

    pub(crate) fn keys(&self) -> &[K] {
        &self.keys
    }

    pub(crate) fn values(&self) -> &[V] {
        &self.values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_is_found_while_the_table_grows() {
        let (mut table, key) = (Table::default(), |it: u32| (Name::from(format!("n{it}")), it % 3));
        for count in 0..100 {
            *table.entry(key(count)) = count;
            *table.entry(key(0)) = 0;
            assert!((0..=count).all(|it| table.get(key(it)) == Some(&it)));
            assert_eq!((table.get(key(count + 1)), table.keys().len()), (None, count as usize + 1));
        }
    }
}
