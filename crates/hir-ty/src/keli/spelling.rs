//! An index of a file's function names, so that a failed call does not compare itself with them all.

use std::collections::BTreeSet;

use declan_base_db::File;
use declan_hir_def::{DefDatabase, DefId, Name};
use rustc_hash::FxHashMap;

use super::table::{dispatch_table, first_word};

/// How many names on each side of a slip, in each order, are compared with it.
const NEIGHBOURS: usize = 16;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Spellings {
    by_first_word: FxHashMap<Name, Vec<DefId>>,
    /// Each name under itself and under its reverse: one slip leaves its start or its end intact.
    sorted: BTreeSet<(String, Name)>,
}

#[salsa::tracked]
pub(super) fn spellings(db: &dyn DefDatabase, file: File) -> Spellings {
    let mut index = Spellings::default();
    for (key, _, set) in dispatch_table(db, file).overloads.sets() {
        let namesakes = index.by_first_word.entry(first_word(&key.name).into()).or_default();
        namesakes.extend(set.all().iter().map(|it| it.def));
        index.sorted.extend(both_ways(&key.name).map(|it| (it, key.name)));
    }
    index
}

fn both_ways(name: &str) -> [String; 2] {
    [name.to_owned(), name.chars().rev().collect()]
}

impl Spellings {
    pub(super) fn starting_with(&self, word: &str) -> &[DefId] {
        self.by_first_word.get(&word.into()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn like(&self, name: &str) -> impl Iterator<Item = &Name> + use<'_> {
        both_ways(name).into_iter().flat_map(|text| {
            let key = (text, Name::default());
            let before = self.sorted.range(..&key).rev().take(NEIGHBOURS);
            before.chain(self.sorted.range(&key..).take(NEIGHBOURS)).map(|it| &it.1)
        })
    }
}
