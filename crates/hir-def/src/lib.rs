//! Item trees, imports, namespace maps, bodies, name resolution and recursive groups.
//!
//! Internal to declan, with no promise of stability. It knows nothing of types, and outside the
//! folders of the languages and `languages.rs` it names no language.
//!
//! A language is a [`Frontend`]: its policy as data, and a function that walks a syntax tree and
//! tells a [`Builder`] what is defined, opened and used where. The rest is shared:
//!
//! ```text
//! lowered(file) ─┬─ item_tree(file) ─ imports(file) ─ def_map(file) ─┐
//!                └─ chunks(file) ─ body of each item ────────────────┴─ resolution(item) ─ groups
//! ```

#![expect(hidden_glob_reexports, reason = "see the glob imports below")]

mod body;
mod builder;
mod chunks;
pub mod codes;
pub mod curv;
mod def_map;
mod diagnostic;
mod element;
mod entries;
mod frontend;
mod graph;
mod groups;
mod ids;
mod imports;
mod interner;
mod item_tree;
pub mod keli;
mod languages;
mod lower;
pub mod mangle;
mod name;
mod namespace;
mod path;
mod payload;
pub mod pinafore;
mod resolution;
mod resolver;
mod source_map;
pub mod styx;
mod table;
mod trim;

use std::sync::Arc;

use declan_base_db::SourceDatabase;

// Salsa declares a type of each query's name. Only a glob lets the module of that name hide it.
pub use crate::{chunks::*, def_map::*, groups::*, imports::*, item_tree::*, resolution::*};

pub use crate::{
    body::{Body, Declaration, Ref, RefMode, body, def, edge},
    builder::{Builder, Built, Declared, Home, Source},
    diagnostic::{Anchor, At, Diagnostic, Edit, Fix, Placement, quoted_list},
    entries::{
        Def, DefKind, Edge, EdgeKind, Filter, Import, Kinds, Position, Rank, Repeat, Visibility,
    },
    frontend::{BuiltinInfo, Computed, Frontend, ImportPolicy},
    graph::{Graph, Group, Groups},
    ids::{
        DeclarationId, DefId, EdgeId, Handle, ItemId, ItemKey, Local, LocalDef, LocalEdge, RefId,
        SpanId,
    },
    languages::{frontend, frontend_of},
    lower::{Lowered, PlacedItem, lowered, placed_items, skipped_words},
    name::{Name, Text},
    namespace::Namespace,
    path::{Key, NamespacePath, Path, Search},
    payload::Payload,
    resolver::{Clues, Lookup, Resolver, nearest},
    source_map::{FileRange, NameRange, locate},
    trim::Trim,
};

/// The database as this crate sees it.
#[salsa::db]
pub trait DefDatabase: SourceDatabase {
    /// Runs `item`, an expression lowered by [`Builder::detached`], and gives the fields of its
    /// value. Names must not wait for the evaluator, which lies above this crate, so the top layer
    /// supplies this, and a front end asks only when it cannot read the fields off an item tree.
    fn evaluate_fields(&self, item: ItemId) -> Arc<Computed>;
}

/// A map that keeps the order of insertion.
pub type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
