//! The items of a file, in runs of a few that are the keys of queries.
//!
//! After an edit Salsa revalidates every query on the file, changed or not, and each result that it
//! keeps has a cost of its own. So what is worked out for every item is kept a chunk at a time.

use std::{any::Any, ops::Range, sync::Arc};

use declan_base_db::{Evictable, File};

use crate::{Body, DefDatabase, ItemId, ItemKey, Position, item_tree, lowered, placed_items};

/// The most items in a chunk. Typing in one body repeats the work on this many.
const CHUNK_SIZE: usize = 32;

/// While a file of at most this many items is edited, each has a chunk to itself: so few are quickly
/// revalidated.
const FEW_ITEMS: usize = 200;

type Parts = Box<[(ItemKey, Position, Arc<Body>)]>;

/// Neighbouring items of one file.
#[salsa::tracked]
pub struct Chunk<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    number: usize,
    #[tracked]
    parts: Evictable<Parts>,
}

impl<'db> Chunk<'db> {
    pub fn items(self, db: &'db dyn DefDatabase) -> impl DoubleEndedIterator<Item = Item<'db>> {
        self.items_from(db, 0)
    }

    fn items_from(
        self,
        db: &'db dyn DefDatabase,
        first: usize,
    ) -> impl DoubleEndedIterator<Item = Item<'db>> {
        let file = self.file(db);
        let restore = || parts(db, file, file_chunks(db, file)[self.number(db)].1.clone());
        let parts = self.parts(db).get(db, restore);
        (first..parts.len()).map(move |index| {
            let (key, position, ref body) = parts[index];
            Item { id: ItemId { file, key }, position, body, place: (self, index as u32) }
        })
    }
}

/// An item with its body. A query that gets one depends on all items of its chunk.
#[derive(Clone, Copy)]
pub struct Item<'db> {
    pub id: ItemId,
    /// Where its body sees the file's scope from.
    pub position: Position,
    pub body: &'db Arc<Body>,
    place: (Chunk<'db>, u32),
}

/// The result of a query on a chunk that is worked out item by item.
#[derive(PartialEq)]
pub struct PerItem<T: Any + Send + Sync>(Evictable<Box<[T]>>);

/// Gives one result for each item of a chunk.
type Work<'db, T> = fn(&'db dyn DefDatabase, Chunk<'db>) -> Box<[T]>;

impl<T: Any + Send + Sync> PerItem<T> {
    pub fn new<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>, work: Work<'db, T>) -> PerItem<T> {
        PerItem(Evictable::new(db, chunk.file(db), work(db, chunk)))
    }
}

impl<'db> Item<'db> {
    /// Its own among the results that `query` makes of its chunk with `work`. While that is at one
    /// item, it must not ask in this way for another of the same file.
    pub fn pick<T: Any + Send + Sync>(
        self,
        db: &'db dyn DefDatabase,
        query: impl FnOnce(&'db dyn DefDatabase, Chunk<'db>) -> &'db PerItem<T>,
        work: Work<'db, T>,
    ) -> &'db T {
        let (chunk, index) = self.place;
        &query(db, chunk).0.get(db, || work(db, chunk))[index as usize]
    }
}

/// Each chunk with the indices of its items.
#[salsa::tracked(returns(deref))]
fn file_chunks<'db>(db: &'db dyn DefDatabase, file: File) -> Vec<(Chunk<'db>, Range<usize>)> {
    let lowered = lowered(db, file);
    let heads = &lowered.tree.items;
    let size = if lowered.is_edited && heads.len() <= FEW_ITEMS { 1 } else { CHUNK_SIZE };
    // A detached item stands alone, since the names of the others may be waiting for its value.
    let runs = heads.chunk_by(|a, b| a.position.min(b.position) != Position::START);
    let mut end = 0;
    (runs.flat_map(|run| run.chunks(size)).enumerate())
        .map(|(number, heads)| {
            let range = end..end + heads.len();
            end = range.end;
            let parts = Evictable::new(db, file, parts(db, file, range.clone()));
            (Chunk::new(db, file, number, parts), range)
        })
        .collect()
}

fn parts(db: &dyn DefDatabase, file: File, range: Range<usize>) -> Parts {
    let heads = lowered(db, file).tree.items[range.clone()].iter();
    let both = heads.zip(&placed_items(db, file)[range]);
    both.map(|(head, it)| (head.key, head.position, it.body.clone())).collect()
}

pub fn chunks(db: &dyn DefDatabase, file: File) -> impl DoubleEndedIterator<Item = Chunk<'_>> {
    file_chunks(db, file).iter().map(|it| it.0)
}

/// The items of `file`, parallel to those of its item tree.
pub fn items(db: &dyn DefDatabase, file: File) -> impl DoubleEndedIterator<Item = Item<'_>> {
    chunks(db, file).flat_map(|it| it.items(db))
}

/// An item, if its file still has it.
pub fn item(db: &dyn DefDatabase, id: ItemId) -> Option<Item<'_>> {
    let (index, chunks) = (item_tree(db, id.file).index(id.key)?, file_chunks(db, id.file));
    let (chunk, range) = &chunks[chunks.partition_point(|it| it.1.end <= index)];
    chunk.items_from(db, index - range.start).next()
}
