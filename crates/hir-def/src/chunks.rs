//! Items as the keys of queries, in runs of a few.
//!
//! After an edit Salsa revalidates every query on the file, changed or not, and each result that it
//! keeps has a cost of its own. So what is worked out for every item is kept a chunk at a time.

use std::sync::Arc;

use declan_base_db::File;

use crate::{Body, DefDatabase, ItemId, ItemKey, Position, item_tree, lowered};

/// The most items in a chunk. Typing in one body repeats the work on this many.
const CHUNK_SIZE: usize = 32;

/// While a file of at most this many items is edited, each has a chunk to itself: so few are quickly
/// revalidated.
const FEW_ITEMS: usize = 200;

/// Neighbouring items of one file.
#[salsa::tracked(debug)]
pub struct Chunk<'db> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    number: u32,
    #[tracked]
    parts: Vec<(ItemKey, Position, Arc<Body>)>,
}

impl<'db> Chunk<'db> {
    pub fn items(self, db: &'db dyn DefDatabase) -> &'db [Item<'db>] {
        chunk_items(db, self)
    }

    /// What `f` makes of each item, for a query to keep and [`Item::pick`] to read.
    pub fn map<T>(self, db: &'db dyn DefDatabase, f: impl FnMut(Item<'db>) -> T) -> Box<[T]> {
        self.items(db).iter().copied().map(f).collect()
    }
}

/// An item as the key of a query. Each field is tracked apart, so a query on one item runs again
/// only if that item changed.
#[salsa::tracked(debug)]
pub struct Item<'db> {
    #[returns(copy)]
    pub id: ItemId,
    #[returns(copy)]
    place: (Chunk<'db>, u32),
    #[tracked]
    #[returns(copy)]
    pub position: Position,
    #[tracked]
    pub body: Arc<Body>,
}

impl<'db> Item<'db> {
    /// Its own among the results that `query` gives for its chunk. While `query` works on one item,
    /// it must not ask in this way for another of the same file.
    pub fn pick<T>(
        self,
        db: &'db dyn DefDatabase,
        query: impl FnOnce(&'db dyn DefDatabase, Chunk<'db>) -> &'db [T],
    ) -> &'db T {
        let (chunk, index) = self.place(db);
        &query(db, chunk)[index as usize]
    }
}

#[salsa::tracked(returns(deref))]
pub fn chunks<'db>(db: &'db dyn DefDatabase, file: File) -> Vec<Chunk<'db>> {
    let lowered = lowered(db, file);
    let size = if lowered.is_edited && lowered.items.len() <= FEW_ITEMS { 1 } else { CHUNK_SIZE };
    let mut placed = lowered.items.iter();
    // A detached item stands alone, since the names of the others may be waiting for its value.
    let runs = lowered.tree.items.chunk_by(|a, b| a.position.min(b.position) != Position::START);
    (runs.flat_map(|run| run.chunks(size)).zip(0..))
        .map(|(heads, number)| {
            let both = heads.iter().zip(&mut placed);
            let parts = both.map(|(head, it)| (head.key, head.position, it.body.clone()));
            Chunk::new(db, file, number, parts.collect())
        })
        .collect()
}

#[salsa::tracked(returns(deref))]
fn chunk_items<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> Vec<Item<'db>> {
    let file = chunk.file(db);
    (chunk.parts(db).iter().zip(0..))
        .map(|((key, position, body), index)| {
            Item::new(db, ItemId { file, key: *key }, (chunk, index), *position, body.clone())
        })
        .collect()
}

/// The items of `file`, parallel to those of its item tree.
#[salsa::tracked(returns(deref))]
pub fn items<'db>(db: &'db dyn DefDatabase, file: File) -> Vec<Item<'db>> {
    chunks(db, file).iter().flat_map(|it| it.items(db)).copied().collect()
}

/// The query key of an item, if its file still has it.
pub fn item(db: &dyn DefDatabase, id: ItemId) -> Option<Item<'_>> {
    item_tree(db, id.file).index(id.key).map(|index| items(db, id.file)[index])
}
