//! Items under construction, and the file that they are placed in.

use std::sync::Arc;

use declan_syntax::{TextRange, TextSize};
use la_arena::Arena;
use rustc_hash::FxHashMap;

use super::frame::{Frame, Outputs};
use crate::{
    At, Body, Declaration, DeclarationId, Declared, Diagnostic, EdgeKind, Handle, ItemHead,
    ItemKey, ItemSource, ItemTree, LocalDef, Lowered, Payload, PlacedItem, Position, Ref,
    entries::{Schedule, Side, What},
};

/// The item being lowered.
#[derive(Default)]
pub(super) struct Draft {
    start: TextSize,
    /// The innermost declaration, or the item, counted from `start`.
    pub(super) range: TextRange,
    pub(super) declaration: Option<DeclarationId>,
    pub(super) outside: Side,
    pub(super) inside: Side,
    pub(super) refs: Arena<Ref>,
    pub(super) declarations: Arena<Declaration>,
    pub(super) source: ItemSource,
    pub(super) detached: Vec<(TextSize, Finished)>,
}

impl Draft {
    pub(super) fn new(range: TextRange) -> Draft {
        let source = ItemSource { len: range.len(), ..ItemSource::default() };
        let (start, range) = (range.start(), TextRange::up_to(range.len()));
        Draft { start, range, source, ..Draft::default() }
    }

    pub(super) fn relative(&self, range: TextRange) -> TextRange {
        range.checked_sub(self.start).unwrap_or_default()
    }

    pub(super) fn side(&mut self, is_inner: bool) -> &mut Side {
        if is_inner { &mut self.inside } else { &mut self.outside }
    }
}

/// A lowered item that does not know where it stands.
pub(super) struct Finished {
    pub(super) body: Arc<Body>,
    pub(super) source: Arc<ItemSource>,
    pub(super) outputs: Outputs,
    pub(super) detached: Vec<(TextSize, Finished)>,
}

#[derive(Default)]
pub(super) struct Spine {
    tree: ItemTree,
    placed: Vec<PlacedItem>,
    /// How many items had each name so far.
    namesakes: FxHashMap<ItemKey, u32>,
    pub(super) diagnostics: Vec<Diagnostic<TextRange>>,
}

impl Spine {
    pub(super) fn place(
        &mut self,
        frame: &mut Frame,
        start: TextSize,
        item: &Finished,
    ) -> Declared {
        let first = item.body.outside.defs(false).next();
        let key = self.fresh_key(ItemKey::of((frame.owner(), first.map(|(_, def)| &def.key))));
        let position = frame.now();
        self.push(key, position, frame.owner(), start, item);
        let outputs: Outputs = (item.outputs.iter())
            .map(|&what| match what {
                What::Def(def) => What::Def(Handle { item: key, ..def }),
                What::Edge { edge, .. } => frame.edge_entry(Handle { item: key, ..edge }, position),
            })
            .collect();
        frame.enter_together(outputs);
        let def = first.map(|(local, _)| Handle { item: key, local });
        Declared { def, whole: Handle { item: key, local: At::Item } }
    }

    fn fresh_key(&mut self, name: ItemKey) -> ItemKey {
        let rank = self.namesakes.entry(name).or_default();
        loop {
            let key = ItemKey::of((*rank, name));
            *rank += 1;
            if !self.tree.by_key.contains_key(&key) {
                return key;
            }
        }
    }

    fn push(
        &mut self,
        key: ItemKey,
        position: Position,
        owner: Option<Handle<LocalDef>>,
        start: TextSize,
        item: &Finished,
    ) {
        let (body, source) = (item.body.clone(), item.source.clone());
        for (local, edge) in body.edges() {
            if let EdgeKind::Import(import) = &edge.kind {
                self.tree.imports.push((Handle { item: key, local }, import.clone()));
            }
        }
        self.tree.by_key.insert(key, self.placed.len() as u32);
        self.tree.items.push(ItemHead { key, position, owner, outside: body.outside.clone() });
        self.placed.push(PlacedItem { start, body, source });
        for (index, (offset, part)) in (0u32..).zip(&item.detached) {
            self.push(ItemKey::of((key, index)), Position::START, None, start + offset, part);
        }
    }

    pub(super) fn finish(
        self,
        schedule: Schedule,
        version: Option<&'static str>,
        detail: Option<Payload>,
    ) -> Lowered {
        let tree = Arc::new(ItemTree { version, detail, schedule, ..self.tree });
        Lowered { tree, items: self.placed, diagnostics: self.diagnostics, ..Lowered::default() }
    }
}
