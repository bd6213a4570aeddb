//! A way past long chains of imports for a name or a namespace that none of them has.
//!
//! Where imports clash with definitions, each definition is sought in all that its file takes in,
//! and almost never found. An alias seeks its namespace there too. Walking the whole chain for each
//! would be quadratic.

use std::{
    hash::{BuildHasher, Hash},
    sync::{Arc, PoisonError},
};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{DefMap, Space};
use crate::{Name, Namespace};

/// A map makes its digest of names only once it has been asked this many different questions.
const FEW_QUESTIONS: usize = 64;

/// The names, or the namespaces, in a map and in those some way below it. As in a Fenwick tree,
/// the way is as long as the greatest power of two that divides the map's height, so a few digests
/// cover any chain.
pub(super) struct Digest {
    hashes: FxHashSet<u64>,
    /// The maps at which it stops.
    beyond: Vec<Arc<DefMap>>,
}

impl DefMap {
    /// The only maps from which this one could pass on `name`, if it is known to be nowhere nearer.
    pub(super) fn shortcut(&self, name: &Name) -> Option<&[Arc<DefMap>]> {
        let questions = || self.answered.lock().unwrap_or_else(PoisonError::into_inner).len();
        if self.names_digest.get().is_none() && questions() < FEW_QUESTIONS {
            return None;
        }
        let digest = self.names_digest.get_or_init(|| {
            Digest::new(self, |_, space, hashes| {
                hashes.extend(space.names.keys().iter().map(|it| FxBuildHasher.hash_one(it.0)));
                // An alias could bring any built-in name.
                space.aliases.is_empty().then_some(())
            })
        });
        digest.as_ref()?.beyond(name)
    }

    /// The same for the entries at or below `namespace`.
    pub(super) fn shortcut_to(&self, namespace: Namespace) -> Option<&[Arc<DefMap>]> {
        let digest = self.namespaces_digest.get_or_init(|| {
            Digest::new(self, |namespace, _, hashes| {
                hashes.extend(namespace.ancestors().map(|it| FxBuildHasher.hash_one(it)));
                Some(())
            })
        });
        digest.as_ref()?.beyond(namespace)
    }
}

impl Digest {
    /// `add` notes what one space holds, or says that no digest can tell.
    fn new(
        top: &DefMap,
        add: fn(Namespace, &Space, &mut FxHashSet<u64>) -> Option<()>,
    ) -> Option<Box<Digest>> {
        let height = top.depth + 1;
        let lowest = height & (height - 1);
        let mut digest = Digest { hashes: FxHashSet::default(), beyond: Vec::new() };
        let (mut queue, mut seen) = (vec![top], FxHashSet::default());
        while let Some(map) = queue.pop() {
            for (namespace, space) in map.spaces_below(Namespace::ROOT) {
                add(namespace, space, &mut digest.hashes)?;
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

    fn beyond(&self, sought: impl Hash) -> Option<&[Arc<DefMap>]> {
        (!self.hashes.contains(&FxBuildHasher.hash_one(sought))).then_some(&self.beyond)
    }
}
