//! The bases of a file's types and all their ancestors, found once and kept as a small graph.
//!
//! Every name in a type's text is first sought in what the type inherits. Resolving each base again
//! for each name would be quadratic in the depth of the hierarchy.

use std::{collections::VecDeque, ops::Range};

use declan_base_db::File;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Resolver, members::Seeking};
use crate::{
    DefDatabase, DefId, FxIndexMap, Graph, Groups, ItemId, ItemKey, Key, def, entries::What,
    item_tree,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Inheritance {
    /// Each type, with the indices of its bases.
    types: FxIndexMap<DefId, Vec<u32>>,
    /// For each type, whether it has an ancestor that is not known.
    is_open: Vec<bool>,
    /// A range for each type, which holds the ranges of all that descend from it by first bases.
    lines: Vec<Range<u32>>,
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
    let edges =
        (0..).zip(types.values()).flat_map(|(heir, it)| it.iter().map(move |&to| (heir, to, ())));
    let groups = Graph::new(types.len(), edges).into_groups();
    let (is_open, lines) = (open_types(&types, &groups), lines(&groups));
    Inheritance { is_open, lines, declarers: declarers(db, &types, &bases), types }
}

fn lines(groups: &Groups<()>) -> Vec<Range<u32>> {
    // Each type comes after its first base. One on a cycle counts as having none.
    let order = groups.iter().flat_map(|group| {
        let base = move |it| groups.graph.edges(it).first().filter(|_| !group.is_recursive);
        group.nodes.iter().map(move |&it| (it as usize, base(it).map(|base| base.0 as usize)))
    });
    let order: Vec<(usize, Option<usize>)> = order.collect();
    let mut sizes = vec![1; order.len()];
    for &(heir, base) in order.iter().rev() {
        base.into_iter().for_each(|base| sizes[base] += sizes[heir]);
    }
    let (mut lines, mut total) = (vec![0..0; order.len()], 0);
    for (heir, base) in order {
        // A range grows as its heirs are placed in it.
        let end = base.map_or(&mut total, |base| &mut lines[base].end);
        let start = std::mem::replace(end, *end + sizes[heir]);
        lines[heir] = start..start + 1;
    }
    lines
}

fn open_types(types: &FxIndexMap<DefId, Vec<u32>>, groups: &Groups<()>) -> Vec<bool> {
    let mut is_open: Vec<bool> = types.keys().map(|&it| it == DefId::Unknown).collect();
    for group in groups.iter() {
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
                declarers.entry(member.key).or_default().push(index as u32);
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
        // Mostly one type has the member, and lies on the line of first bases: that needs no walk.
        let only = match (heir, declarers) {
            (Some(heir), &[only]) if self.is_in_line(heir, only as usize) => Some(only),
            _ => None,
        };
        let walked = self.walk(heir.filter(|_| only.is_none() && !declarers.is_empty()));
        let ancestors = only.into_iter().chain(walked);
        let unknown = heir.is_some_and(|it| self.is_open[it]).then_some(DefId::Unknown);
        ancestors
            .filter(|it| declarers.binary_search(it).is_ok())
            .map(|it| self.type_at(it))
            .chain(unknown)
    }

    /// Whether `heir` descends from `base` by first bases alone.
    pub(super) fn descends(&self, heir: DefId, base: DefId) -> bool {
        let indices = self.types.get_index_of(&heir).zip(self.types.get_index_of(&base));
        indices.is_some_and(|(heir, base)| self.is_in_line(heir, base))
    }

    fn is_in_line(&self, heir: usize, base: usize) -> bool {
        heir != base && self.lines[base].contains(&self.lines[heir].start)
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
