//! A map that keeps the order of insertion, and has no index while it is small. Most are: every
//! body has one.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Up to this many keys are found by a scan.
const FEW_KEYS: usize = 8;

pub(super) struct Table<K, V> {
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

impl<K: Copy + Eq + Hash, V: Default> Table<K, V> {
    pub(super) fn reserve(&mut self, more: usize) {
        self.keys.reserve(more);
        self.values.reserve(more);
        if self.keys.len() + more > FEW_KEYS {
            self.index.reserve(more, |&it| FxBuildHasher.hash_one(self.keys[it as usize]));
        }
    }

    #[inline]
    fn position(&self, key: K) -> Option<usize> {
        if self.keys.len() <= FEW_KEYS {
            return self.keys.iter().position(|it| *it == key);
        }
        let found =
            self.index.find(FxBuildHasher.hash_one(key), |&it| self.keys[it as usize] == key);
        found.map(|&it| it as usize)
    }

    #[inline]
    pub(super) fn get(&self, key: K) -> Option<&V> {
        self.position(key).map(|it| &self.values[it])
    }

    /// The value of `key`, which is the default if the key is new.
    pub(super) fn entry(&mut self, key: K) -> &mut V {
        if let Some(known) = self.position(key) {
            return &mut self.values[known];
        }
        self.keys.push(key);
        let hash = |&it: &u32| FxBuildHasher.hash_one(self.keys[it as usize]);
        if self.keys.len() > FEW_KEYS {
            for unindexed in self.index.len() as u32..self.keys.len() as u32 {
                self.index.insert_unique(hash(&unindexed), unindexed, hash);
            }
        }
        self.values.push_mut(V::default())
    }

    pub(super) fn keys(&self) -> &[K] {
        &self.keys
    }

    pub(super) fn values(&self) -> &[V] {
        &self.values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_is_found_while_the_table_grows() {
        let mut table = Table::<u32, u32>::default();
        for count in 0..100 {
            *table.entry(7 * count) += count;
            *table.entry(0) += 0;
            assert!((0..=count).all(|it| table.get(7 * it) == Some(&it)));
            assert_eq!((table.get(1), table.keys().len()), (None, count as usize + 1));
        }
    }
}
