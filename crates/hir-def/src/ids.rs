//! Identities. None holds an offset, so none changes when text moves.

use declan_base_db::File;
use la_arena::Idx;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

use crate::{Anchor, At, Declaration, Key, Ref};

/// An item within its file: a hash of its name and its rank among namesakes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
// Packed, it leaves no padding in the ids and bindings that hold it.
#[repr(Rust, packed(4))]
pub struct ItemKey(pub(crate) u64);

impl ItemKey {
    /// Stands for the item under construction, whose key is not known until it is complete.
    pub(crate) const THIS: ItemKey = ItemKey(0);

    pub(crate) fn of(parts: impl std::hash::Hash) -> ItemKey {
        ItemKey(FxBuildHasher.hash_one(parts).max(1))
    }

    /// It goes by the text, so it is the same in every run.
    pub(crate) fn of_name(key: Key) -> ItemKey {
        ItemKey::of((key.namespace.digest(), key.name.as_str(), key.tag))
    }
}

/// A declaration on the outer spine of a file: the unit of incremental work.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ItemId {
    pub file: File,
    pub key: ItemKey,
}

impl ItemId {
    /// The item that [`Builder::detached`](crate::Builder::detached) numbered `index` in this one.
    pub fn detached(self, index: u32) -> ItemId {
        ItemId { file: self.file, key: ItemKey::of((self.key, index)) }
    }

    pub fn def(self, local: LocalDef) -> DefId {
        DefId::Source(self, local)
    }

    pub fn anchor(self, at: impl Into<At>) -> Anchor {
        Anchor { item: self, at: at.into() }
    }
}

/// An index within one item. What the item shows outside is numbered apart from what its body
/// holds, so that editing the body renumbers nothing that others see.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(u32);

impl Local {
    const INNER: u32 = 1 << 31;

    pub(crate) fn new(is_inner: bool, index: usize) -> Local {
        Local(index as u32 | if is_inner { Local::INNER } else { 0 })
    }

    /// Whether it belongs to the item's body rather than to the item tree.
    pub fn is_inner(self) -> bool {
        self.0 & Local::INNER != 0
    }

    pub fn index(self) -> usize {
        (self.0 & !Local::INNER) as usize
    }
}

/// A definition within its item.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalDef(pub Local);

/// An edge within its item.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalEdge(pub Local);

/// A use of a name within its item.
pub type RefId = Idx<Ref>;

/// A declaration nested in an item's body.
pub type DeclarationId = Idx<Declaration>;

/// Any other stretch of an item's text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SpanId(pub(crate) u32);

/// What a name can resolve to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum DefId {
    Source(ItemId, LocalDef),
    /// A row of the language's built-in tables, numbered by its front end.
    Builtin(u32),
    /// Bound, to something that has no place in the source or whose fault is already reported.
    Unknown,
}

impl DefId {
    pub fn item(self) -> Option<ItemId> {
        match self {
            DefId::Source(item, _) => Some(item),
            _ => None,
        }
    }

    /// Where its name is written.
    pub fn anchor(self) -> Option<Anchor> {
        match self {
            DefId::Source(item, local) => Some(item.anchor(local)),
            _ => None,
        }
    }
}

/// A `with`, import, `include` or `expose`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct EdgeId {
    pub item: ItemId,
    pub local: LocalEdge,
}

impl EdgeId {
    pub fn anchor(self) -> Anchor {
        self.item.anchor(self.local)
    }
}

/// Something that lowering made, in this item or in an earlier one of the same file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle<T> {
    pub(crate) item: ItemKey,
    pub local: T,
}

impl<T> Handle<T> {
    /// The item that it lies in, given the item that holds the handle.
    pub fn item(&self, holder: ItemId) -> ItemId {
        if self.item == ItemKey::THIS { holder } else { ItemId { key: self.item, ..holder } }
    }
}

impl Handle<LocalDef> {
    /// The definition, given the item that holds the handle.
    pub fn id(self, holder: ItemId) -> DefId {
        self.item(holder).def(self.local)
    }
}
