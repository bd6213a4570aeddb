//! Items under construction, and the file that they are placed in.

use std::sync::Arc;

use declan_syntax::{TextRange, TextSize};
use la_arena::Arena;
use rustc_hash::FxHashMap;

use super::frame::{Frame, Outputs};
use crate::{
    At, Body, Declaration, DeclarationId, Declared, Def, Diagnostic, Edge, EdgeKind, Handle,
    ItemHead, ItemKey, ItemTree, Local, LocalDef, Payload, PlacedItem, Position, Ref, SpanId,
    entries::{Schedule, Side, What},
    payload::Data,
    source_map::{ItemSource, Ranges},
    trim::{moved_out, thin},
};

/// The item being lowered. One serves item after item, so that its lists need not grow again.
#[derive(Default)]
pub(super) struct Draft {
    start: TextSize,
    /// The innermost declaration, or the item, counted from `start`.
    pub(super) range: TextRange,
    pub(super) declaration: Option<DeclarationId>,
    pub(super) outside: DraftSide,
    pub(super) inside: DraftSide,
    pub(super) refs: Vec<Ref>,
    pub(super) declarations: Vec<Declaration>,
    /// In the order in which they were made.
    pub(super) defs: Vec<LocalDef>,
    pub(super) name_parts: Vec<(At, SpanId)>,
    pub(super) source: Ranges,
    pub(super) diagnostics: Vec<Diagnostic<TextRange>>,
    pub(super) detached: Vec<(TextSize, Finished)>,
}

#[derive(Default)]
pub(super) struct DraftSide {
    pub(super) defs: Vec<Def>,
    pub(super) edges: Vec<Edge>,
}

impl Draft {
    pub(super) fn begin(&mut self, range: TextRange) {
        (self.start, self.range) = (range.start(), TextRange::up_to(range.len()));
    }

    /// Leaves it empty.
    pub(super) fn finish(&mut self, frame: &mut Frame, code: impl Data) -> Finished {
        let side = |it: &mut DraftSide| Side {
            defs: match it.defs.len() {
                0 | 1 => it.defs.pop().into_iter().collect(),
                _ => moved_out(&mut it.defs).into(),
            },
            edges: thin(&mut it.edges),
        };
        let outputs = frame.take_outputs();
        let body: Arc<Body> = Arc::new(Body {
            outside: side(&mut self.outside),
            inside: side(&mut self.inside),
            schedule: frame.finish(),
            refs: Arena::from_iter(moved_out(&mut self.refs)),
            declarations: Arena::from_iter(moved_out(&mut self.declarations)),
            name_parts: thin(&mut self.name_parts),
            code,
        });
        self.defs.clear();
        let source = self.source.finish(self.range.len());
        let name = body.outside.defs(false).next().map(|(_, def)| ItemKey::of_name(def.key));
        let has_edges = body.edges().next().is_some();
        let detached = moved_out(&mut self.detached);
        let diagnostics = moved_out(&mut self.diagnostics);
        Finished { body, source, diagnostics, outputs, detached, name, has_edges }
    }

    pub(super) fn relative(&self, range: TextRange) -> TextRange {
        range.checked_sub(self.start).unwrap_or_default()
    }

    pub(super) fn side(&mut self, is_inner: bool) -> &mut DraftSide {
        if is_inner { &mut self.inside } else { &mut self.outside }
    }
}

/// A lowered item that does not know where it stands.
pub(super) struct Finished {
    body: Arc<Body>,
    source: ItemSource,
    diagnostics: Vec<Diagnostic<TextRange>>,
    outputs: Outputs,
    detached: Vec<(TextSize, Finished)>,
    /// A hash of the first definition that it shows. Each keystroke places every item of the file,
    /// and with this and `has_edges` that reads no definition.
    name: Option<ItemKey>,
    has_edges: bool,
}

impl Finished {
    /// Reads what placing it will write. Placing counts references, so it waits for memory one
    /// address at a time, while the processor does such reads side by side.
    pub(super) fn touch(&self) {
        let detail = self.body.outside.defs.first().and_then(|it| it.detail.as_ref());
        let holders = Arc::strong_count(&self.body) + detail.map_or(0, Payload::holders);
        std::hint::black_box((holders, self.source.len()));
    }
}

/// What a [`Builder`](super::Builder) makes of a file.
#[derive(Default)]
pub struct Built {
    pub(crate) tree: ItemTree,
    pub(crate) items: Vec<PlacedItem>,
    pub(crate) diagnostics: Vec<Diagnostic<TextRange>>,
}

#[derive(Default)]
pub(super) struct Spine {
    tree: ItemTree,
    placed: Vec<PlacedItem>,
    /// How many items had each name so far, if several did.
    namesakes: FxHashMap<ItemKey, u32>,
    pub(super) diagnostics: Vec<Diagnostic<TextRange>>,
}

impl Spine {
    pub(super) fn reserve(&mut self, items: usize) {
        self.tree.items.reserve(items);
        self.tree.by_key.reserve(items);
        self.placed.reserve(items);
    }

    pub(super) fn place(
        &mut self,
        frame: &mut Frame,
        start: TextSize,
        item: &Finished,
    ) -> Declared {
        let key = self.fresh_key(ItemKey::of((frame.owner(), item.name)));
        let position = frame.now();
        self.push(key, position, frame.owner(), start, item);
        let outputs: Outputs = (item.outputs.iter())
            .map(|&what| match what {
                What::Def(def) => What::Def(Handle { item: key, ..def }),
                What::Edge { edge, .. } => frame.edge_entry(Handle { item: key, ..edge }, position),
            })
            .collect();
        frame.enter_together(outputs);
        let def = item.name.map(|_| Handle { item: key, local: LocalDef(Local::new(false, 0)) });
        Declared { def, whole: Handle { item: key, local: At::Item } }
    }

    fn fresh_key(&mut self, name: ItemKey) -> ItemKey {
        if !self.tree.by_key.contains_key(&name) {
            return name;
        }
        let rank = self.namesakes.entry(name).or_insert(1);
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
        for (local, edge) in item.has_edges.then(|| body.edges()).into_iter().flatten() {
            if let EdgeKind::Import(import) = &edge.kind {
                self.tree.imports.push((Handle { item: key, local }, import.clone()));
            }
        }
        self.diagnostics.extend(item.diagnostics.iter().map(|it| it.map(|range| range + start)));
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
    ) -> Built {
        let tree = ItemTree { version, detail, schedule, ..self.tree };
        Built { tree, items: self.placed, diagnostics: self.diagnostics }
    }
}
