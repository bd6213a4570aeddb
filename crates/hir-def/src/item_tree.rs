//! The declarations of a file, with no offsets and no bodies.
//!
//! This is the barrier against invalidation. Typing in a body or a comment leaves the item tree
//! equal, so no namespace map is rebuilt and nothing is resolved again outside that body.

use std::sync::Arc;

use declan_base_db::File;
use rustc_hash::FxHashMap;

use crate::{
    Def, DefDatabase, Edge, Handle, Import, ItemKey, LocalDef, LocalEdge, Payload, Position,
    entries::{Schedule, Side},
    lowered,
};

#[derive(Debug, Default, Eq)]
pub struct ItemTree {
    /// The version of the language that the file was read as.
    pub version: Option<&'static str>,
    /// What the front end says of the file as a whole.
    pub detail: Option<Payload>,
    pub(crate) items: Vec<ItemHead>,
    pub(crate) by_key: FxHashMap<ItemKey, u32>,
    pub(crate) schedule: Schedule,
    /// Every import, also those in bodies.
    pub(crate) imports: Vec<(Handle<LocalEdge>, Import)>,
}

impl PartialEq for ItemTree {
    fn eq(&self, other: &ItemTree) -> bool {
        // `by_key` follows from `items`.
        (self.version, &self.detail, &self.items, &self.schedule, &self.imports)
            == (other.version, &other.detail, &other.items, &other.schedule, &other.imports)
    }
}

/// What an item shows to the rest of the program.
#[derive(Debug, PartialEq, Eq)]
pub struct ItemHead {
    pub key: ItemKey,
    /// Where its body sees the file's scope from.
    pub position: Position,
    /// The definition whose member it is.
    pub owner: Option<Handle<LocalDef>>,
    pub(crate) outside: Side,
}

impl ItemHead {
    pub fn defs(&self) -> impl Iterator<Item = (LocalDef, &Def)> {
        self.outside.defs(false)
    }

    pub fn edges(&self) -> impl Iterator<Item = (LocalEdge, &Edge)> {
        self.outside.edges(false)
    }
}

impl ItemTree {
    /// The items, in the order in which they were lowered.
    pub fn items(&self) -> &[ItemHead] {
        &self.items
    }

    /// The place of an item in [`items`](Self::items), and in every list that runs parallel to it.
    pub fn index(&self, key: ItemKey) -> Option<usize> {
        self.by_key.get(&key).map(|&index| index as usize)
    }

    /// As [`index`](Self::index), for a caller that goes through the file: it first tries the item
    /// at `last` and the next, and then moves `last`.
    pub(crate) fn index_near(&self, key: ItemKey, last: &mut usize) -> Option<usize> {
        let near =
            (*last..*last + 2).find(|&it| self.items.get(it).is_some_and(|it| it.key == key));
        *last = near.or_else(|| self.index(key))?;
        Some(*last)
    }

    pub fn item(&self, key: ItemKey) -> Option<&ItemHead> {
        self.index(key).map(|index| &self.items[index])
    }

    pub fn detail<T: 'static>(&self) -> Option<&T> {
        self.detail.as_ref()?.get()
    }
}

#[salsa::tracked(returns(deref))]
pub fn item_tree(db: &dyn DefDatabase, file: File) -> Arc<ItemTree> {
    lowered(db, file).tree.clone()
}
