//! The inside of an item: its local scopes, the names it uses, and its language's code.
//!
//! A body holds no offsets, so one that merely moved is equal to what it was, and no query on it
//! runs again.

use std::sync::Arc;

use la_arena::Arena;
use thin_vec::ThinVec;

use crate::{
    At, DeclarationId, Def, DefDatabase, DefId, Edge, EdgeId, ItemId, Kinds, LocalDef, LocalEdge,
    Path, Position, RefId, SpanId,
    entries::{Schedule, Side},
    item, item_tree,
    payload::Data,
};

#[derive(Debug, PartialEq, Eq)]
pub struct Body<C: ?Sized = dyn Data> {
    pub(crate) outside: Side,
    pub(crate) inside: Side,
    pub(crate) schedule: Schedule,
    pub refs: Arena<Ref>,
    pub declarations: Arena<Declaration>,
    /// The second and later words of names that are written in several.
    pub name_parts: ThinVec<(At, SpanId)>,
    pub(crate) code: C,
}

/// A use of a name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ref {
    pub path: Path,
    pub mode: RefMode,
    /// What it must name; anything, if absent.
    pub expects: Option<&'static Kinds>,
    /// No name is written: the language looks it up on the author's behalf.
    pub is_implicit: bool,
    /// It is assigned to.
    pub is_write: bool,
    /// Set by the builder.
    pub position: Position,
    /// The innermost nested declaration around it. Set by the builder.
    pub declaration: Option<DeclarationId>,
}

impl From<Path> for Ref {
    fn from(path: Path) -> Ref {
        Ref {
            path,
            mode: RefMode::Required,
            expects: None,
            is_implicit: false,
            is_write: false,
            position: Position::START,
            declaration: None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RefMode {
    /// Looked up, and an error if that fails.
    Required,
    /// Looked up, and the language decides what a failure means.
    Optional,
    /// Not looked up: a member or a call, whose meaning depends on types.
    Deferred,
}

/// A declaration nested in a body.
#[derive(Debug, PartialEq, Eq)]
pub struct Declaration {
    pub parent: Option<DeclarationId>,
}

impl Body {
    /// The language's own code for this item: what its `Builder` held when the item ended.
    pub fn code<C: 'static>(&self) -> Option<&C> {
        self.code.get()
    }

    pub fn def(&self, local: LocalDef) -> &Def {
        &self.side(local.0.is_inner()).defs[local.0.index()]
    }

    pub fn edge(&self, local: LocalEdge) -> &Edge {
        &self.side(local.0.is_inner()).edges[local.0.index()]
    }

    /// All its definitions: those it shows outside, then the inner ones.
    pub fn defs(&self) -> impl Iterator<Item = (LocalDef, &Def)> {
        self.outside.defs(false).chain(self.inside.defs(true))
    }

    pub fn edges(&self) -> impl Iterator<Item = (LocalEdge, &Edge)> {
        self.outside.edges(false).chain(self.inside.edges(true))
    }

    fn side(&self, is_inner: bool) -> &Side {
        if is_inner { &self.inside } else { &self.outside }
    }
}

impl std::ops::Index<RefId> for Body {
    type Output = Ref;

    fn index(&self, id: RefId) -> &Ref {
        &self.refs[id]
    }
}

pub fn body(db: &dyn DefDatabase, id: ItemId) -> Option<&Arc<Body>> {
    item(db, id).map(|item| item.body)
}

/// A definition in the source. Asking for one that the item tree holds depends on no body.
pub fn def(db: &dyn DefDatabase, id: DefId) -> Option<&Def> {
    let DefId::Source(item, LocalDef(local)) = id else { return None };
    side(db, item, local.is_inner())?.defs.get(local.index())
}

pub fn edge(db: &dyn DefDatabase, id: EdgeId) -> Option<&Edge> {
    side(db, id.item, id.local.0.is_inner())?.edges.get(id.local.0.index())
}

fn side(db: &dyn DefDatabase, item: ItemId, is_inner: bool) -> Option<&Side> {
    if is_inner {
        Some(&body(db, item)?.inside)
    } else {
        Some(&item_tree(db, item.file).item(item.key)?.outside)
    }
}
