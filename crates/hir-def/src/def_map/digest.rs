//! A way past long chains of imports for a name that none of them has.
//!
//! Where imports clash with definitions, each definition is sought in all that its file takes in,
//! and almost never found. Walking the whole chain for each would be quadratic.

use std::{
    hash::BuildHasher,
    sync::{Arc, PoisonError},
};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::DefMap;
use crate::{Name, Namespace};

/// A map makes its digest only once it has been asked this many different questions.
const FEW_QUESTIONS: usize = 64;

/// The names in a map and in those some way below it. As in a Fenwick tree, the way is as long as the
/// greatest power of two that divides the map's height, so a few digests cover any chain.
pub(super) struct Digest {
    hashes: FxHashSet<u64>,
    /// The maps at which it stops.
    beyond: Vec<Arc<DefMap>>,
}

impl DefMap {
    /// The only maps from which this one could pass on `name`, if it is known to be nowhere nearer.
    pub(super) fn shortcut(&self, name: &Name) -> Option<&[Arc<DefMap>]> {
        let questions = || self.answered.lock().unwrap_or_else(PoisonError::into_inner).len();
        if self.digest.get().is_none() && questions() < FEW_QUESTIONS {
            return None;
        }
        let digest = self.digest.get_or_init(|| Digest::new(self)).as_ref()?;
        (!digest.hashes.contains(&FxBuildHasher.hash_one(name))).then_some(&digest.beyond)
    }
}

impl Digest {
    /// `None` if there is an alias on the way, which could bring any built-in name.
    fn new(top: &DefMap) -> Option<Box<Digest>> {
        let height = top.depth + 1;
        let lowest = height & (height - 1);
        let mut digest = Digest { hashes: FxHashSet::default(), beyond: Vec::new() };
        let (mut queue, mut seen) = (vec![top], FxHashSet::default());
        while let Some(map) = queue.pop() {
            for (_, space) in map.spaces_below(Namespace::ROOT) {
                if !space.aliases.is_empty() {
                    return None;
                }
                digest
                    .hashes
                    .extend(space.names.keys().iter().map(|it| FxBuildHasher.hash_one(it.0)));
            }
            for (_, (module, _)) in map.modules.iter().filter(|(it, _)| seen.insert(**it)) {
                match module.depth < lowest {
                    true => digest.beyond.push(module.clone()),
                    false => queue.push(module),
                }
            }
        }
        Some(Box::new(digest))
    }
}
