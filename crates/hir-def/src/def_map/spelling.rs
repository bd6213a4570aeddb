//! An index of a map's keys by rough spelling, so that ten thousand misspelt names among ten
//! thousand definitions are not each compared with all.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::DefMap;
use crate::{Key, Namespace};

/// A map this small is searched whole, which finds more distant slips.
const SMALL: usize = 256;
/// How many keys are taken for each way of dropping a letter.
const MOST_PER_VARIANT: usize = 16;

pub(super) struct Spellings {
    keys: Vec<Key>,
    /// The hash of each key's name in lower case, whole and with any one letter dropped. Two names
    /// that are one slip apart share such a variant. Sorted.
    variants: Vec<(u64, u32)>,
}

impl DefMap {
    /// Keys of this map whose names may be `name` or nearly so.
    pub(crate) fn keys_like(&self, name: &str) -> Vec<&Key> {
        let Spellings { keys, variants: index } =
            self.spellings.get_or_init(|| Spellings::new(self));
        if index.is_empty() {
            return keys.iter().collect();
        }
        let sharing = |hash: u64| {
            let from = &index[index.partition_point(|&(it, _)| it < hash)..];
            from.iter().take_while(move |&&(it, _)| it == hash).take(MOST_PER_VARIANT)
        };
        let mut found: Vec<u32> = variants(name).flat_map(sharing).map(|&(_, key)| key).collect();
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|key| &keys[key as usize]).collect()
    }
}

impl Spellings {
    fn new(map: &DefMap) -> Spellings {
        let mut keys = Vec::new();
        for (namespace, space) in map.spaces_below(Namespace::ROOT) {
            let key = |(name, tag): &(crate::Name, u32)| Key { namespace, name: *name, tag: *tag };
            keys.extend(space.names.keys().iter().map(key));
        }
        // Short names first: a key's whole name then comes before the variants of longer ones.
        keys.sort_unstable_by(|a, b| (a.name.len(), a).cmp(&(b.name.len(), b)));
        let indexed = (0..).zip(if keys.len() > SMALL { &keys[..] } else { &[] });
        let mut variants: Vec<_> =
            indexed.flat_map(|(i, key)| variants(&key.name).map(move |hash| (hash, i))).collect();
        variants.sort_unstable();
        Spellings { keys, variants }
    }
}

fn variants(name: &str) -> impl Iterator<Item = u64> + use<> {
    let letters: Vec<char> = name.chars().flat_map(char::to_lowercase).take(48).collect();
    (0..=letters.len()).map(move |dropped| {
        let mut hasher = FxHasher::default();
        let kept = letters.iter().enumerate().filter(|&(index, _)| index != dropped);
        kept.for_each(|(_, &letter)| hasher.write_u32(letter.into()));
        hasher.finish()
    })
}
