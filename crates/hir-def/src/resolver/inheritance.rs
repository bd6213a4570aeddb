//! The bases of a file's types and all their ancestors, found once and kept as a small graph.
//!
//! Every name in a type's text is first sought in what the type inherits. Resolving each base again
//! for each name would be quadratic in the depth of the hierarchy.

use std::collections::VecDeque;

use declan_base_db::File;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Resolver, members::Seeking};
use crate::{
    DefDatabase, DefId, FxIndexMap, Graph, ItemId, ItemKey, Key, def, entries::What, item_tree,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Inheritance {
    /// Each type, with the indices of its bases.
    types: FxIndexMap<DefId, Vec<u32>>,
    /// For each type, whether it has an ancestor that is not known.
    is_open: Vec<bool>,
    /// The indices of the bases that have a member of each key, sorted.
    declarers: FxHashMap<Key, Vec<u32>>,
}

#[salsa::tracked]
pub(super) fn inheritance(db: &dyn DefDatabase, file: File) -> Inheritance {
    let seeking = Seeking::default();
    let resolver = Resolver { seeking: Some(&seeking), ..Resolver::for_file(db, file) };
    let holder = ItemId { file, key: ItemKey::THIS };
    let owners = item_tree(db, file).schedule.scopes.iter().filter_map(|it| it.owner);
    let heirs = owners.map(|it| it.id(holder)).filter(|&it| !resolver.bases(it).is_empty());
    let mut types: FxIndexMap<DefId, Vec<u32>> = heirs.map(|it| (it, Vec::new())).collect();
    let (mut next, mut bases) = (0, FxHashSet::default());
    while let Some((&heir, _)) = types.get_index(next) {
        for base in resolver.bases(heir) {
            let entry = types.entry(base);
            let index = entry.index() as u32;
            entry.or_default();
            types[next].push(index);
            bases.insert(base);
        }
        next += 1;
    }
    Inheritance { is_open: open_types(&types), declarers: declarers(db, &types, &bases), types }
}

fn open_types(types: &FxIndexMap<DefId, Vec<u32>>) -> Vec<bool> {
    let mut is_open: Vec<bool> = types.keys().map(|&it| it == DefId::Unknown).collect();
    let edges =
        (0..).zip(types.values()).flat_map(|(heir, it)| it.iter().map(move |&to| (heir, to, ())));
    for group in Graph::new(types.len(), edges).into_groups().iter() {
        let mut bases = group.nodes.iter().flat_map(|&it| &types[it as usize]);
        if bases.any(|&it| is_open[it as usize]) {
            group.nodes.iter().for_each(|&it| is_open[it as usize] = true);
        }
    }
    is_open
}

fn declarers(
    db: &dyn DefDatabase,
    types: &FxIndexMap<DefId, Vec<u32>>,
    bases: &FxHashSet<DefId>,
) -> FxHashMap<Key, Vec<u32>> {
    let files: FxHashSet<File> = bases.iter().filter_map(|it| Some(it.item()?.file)).collect();
    let mut declarers: FxHashMap<Key, Vec<u32>> = FxHashMap::default();
    for file in files {
        let (holder, schedule) =
            (ItemId { file, key: ItemKey::THIS }, &item_tree(db, file).schedule);
        for entry in &schedule.entries {
            let owner = schedule.scopes[entry.scope as usize].owner.map(|it| it.id(holder));
            if let Some(index) =
                owner.filter(|it| bases.contains(it)).and_then(|it| types.get_index_of(&it))
                && let What::Def(member) = entry.what
                && let Some(member) = def(db, member.id(holder))
            {
                declarers.entry(member.key.clone()).or_default().push(index as u32);
            }
        }
    }
    declarers.values_mut().for_each(|it| it.sort_unstable());
    declarers
}

impl Inheritance {
    pub(super) fn bases(&self, heir: DefId) -> Vec<DefId> {
        self.types.get(&heir).into_iter().flatten().map(|&it| self.type_at(it)).collect()
    }

    /// All that `heir` inherits from, the nearest first.
    pub(super) fn ancestors(&self, heir: DefId) -> impl Iterator<Item = DefId> {
        self.walk(self.types.get_index_of(&heir)).map(|it| self.type_at(it))
    }

    /// The ancestors of `heir` that have a member `key`, the nearest first; then `Unknown`, if any
    /// ancestor is.
    pub(super) fn declaring(&self, heir: DefId, key: &Key) -> impl Iterator<Item = DefId> {
        let heir = self.types.get_index_of(&heir);
        let declarers = self.declarers.get(key).map_or(&[][..], Vec::as_slice);
        let ancestors = self.walk(heir.filter(|_| !declarers.is_empty()));
        let unknown = heir.is_some_and(|it| self.is_open[it]).then_some(DefId::Unknown);
        ancestors
            .filter(|it| declarers.binary_search(it).is_ok())
            .map(|it| self.type_at(it))
            .chain(unknown)
    }

    fn type_at(&self, index: u32) -> DefId {
        self.types.get_index(index as usize).map_or(DefId::Unknown, |(&it, _)| it)
    }

    fn walk(&self, mut last: Option<usize>) -> impl Iterator<Item = u32> {
        let mut seen = vec![0u64; last.map_or(0, |_| self.types.len().div_ceil(64))];
        let mut is_new = move |index: usize| {
            let (word, bit) = (&mut seen[index / 64], 1 << (index % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        };
        last.map(&mut is_new);
        let mut queue = VecDeque::new();
        std::iter::from_fn(move || {
            queue.extend(self.types[last?].iter().filter(|&&it| is_new(it as usize)));
            let next: Option<u32> = queue.pop_front();
            last = next.map(|it| it as usize);
            next
        })
    }
}
