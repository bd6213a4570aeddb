//! A set of facts, in the order in which they came, with indexes on the columns that joins use.
//!
//! Rows are only added, so the facts that are new in a round are a range of row numbers.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::value::Value;

/// Ends a chain of rows.
pub(super) const END: u32 = u32::MAX;

pub(super) struct Relation {
    width: usize,
    values: Vec<Value>,
    /// The first is on all columns.
    indexes: Vec<Index>,
    /// The rows that a `merge` has replaced.
    pub(super) retired: FxHashSet<u32>,
}

/// Chains the rows whose columns have one hash, the latest first.
struct Index {
    columns: Vec<usize>,
    latest: FxHashMap<u32, u32>,
    earlier: Vec<u32>,
}

pub(super) fn hash(values: impl IntoIterator<Item = Value>) -> u32 {
    let mut hasher = FxHasher::default();
    values.into_iter().for_each(|it| it.hash(&mut hasher));
    hasher.finish() as u32
}

impl Index {
    fn new(columns: Vec<usize>) -> Index {
        Index { columns, latest: FxHashMap::default(), earlier: Vec::new() }
    }

    fn add(&mut self, row: &[Value]) {
        let key = hash(self.columns.iter().map(|&it| row[it]));
        self.earlier.push(self.latest.insert(key, self.earlier.len() as u32).unwrap_or(END));
    }
}

impl Relation {
    pub(super) fn new(width: usize) -> Relation {
        Relation {
            width,
            values: Vec::new(),
            indexes: vec![Index::new((0..width).collect())],
            retired: FxHashSet::default(),
        }
    }

    pub(super) fn len(&self) -> u32 {
        self.indexes[0].earlier.len() as u32
    }

    #[inline]
    pub(super) fn row(&self, number: u32) -> &[Value] {
        &self.values[number as usize * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn is_live(&self, number: u32) -> bool {
        self.retired.is_empty() || !self.retired.contains(&number)
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[Value]> {
        (0..self.len()).filter(|&it| self.is_live(it)).map(|it| self.row(it))
    }

    /// What one row takes, with the slack of growing tables.
    pub(super) fn bytes_per_row(&self) -> usize {
        self.width * 12 + self.indexes.len() * 24
    }

    pub(super) fn contains(&self, row: &[Value]) -> bool {
        self.chain(0, hash(row.iter().copied())).any(|it| self.row(it) == row)
    }

    /// Whether the row is new.
    pub(super) fn insert(&mut self, row: &[Value]) -> bool {
        if self.contains(row) {
            return false;
        }
        self.values.extend_from_slice(row);
        self.indexes.iter_mut().for_each(|it| it.add(row));
        true
    }

    /// The number of the index on `columns`, which is built if it is new.
    pub(super) fn index_on(&mut self, columns: Vec<usize>) -> usize {
        self.indexes.iter().position(|it| it.columns == columns).unwrap_or_else(|| {
            let mut index = Index::new(columns);
            (0..self.len()).for_each(|it| index.add(self.row(it)));
            self.indexes.push(index);
            self.indexes.len() - 1
        })
    }

    /// The latest row whose columns in `index` have that hash.
    #[inline]
    pub(super) fn latest(&self, index: usize, hash: u32) -> u32 {
        self.indexes[index].latest.get(&hash).copied().unwrap_or(END)
    }

    #[inline]
    pub(super) fn earlier(&self, index: usize, row: u32) -> u32 {
        self.indexes[index].earlier[row as usize]
    }

    pub(super) fn chain(&self, index: usize, hash: u32) -> impl Iterator<Item = u32> {
        let known = |row: u32| (row != END).then_some(row);
        std::iter::successors(known(self.latest(index, hash)), move |&it| {
            known(self.earlier(index, it))
        })
    }
}
