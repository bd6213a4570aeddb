//! Building a map from the entries of item trees or of a body, in the order they take effect.

use std::sync::Arc;

use declan_base_db::File;
use rustc_hash::FxHashMap;

use super::{AliasSource, Binding, DefMap, Imported, Room, Set, View, def_map, timeline::Span};
use crate::{
    Anchor, Def, DefDatabase, DefId, DefKind, Diagnostic, Edge, EdgeId, EdgeKind, Filter, Frontend,
    FxIndexMap, ImportPolicy, Item, ItemId, ItemKey, Key, Located, Lookup, Namespace, Path,
    Payload, Position, Rank, Repeat, Resolver, codes,
    entries::{Schedule, Side, What},
    frontend_of, imports,
    imports::cuts,
    item_tree,
};

/// An alias of at most this many names is entered name by name, which costs a bounded amount. A
/// lookup must try every alias that stays an edge, so these must be few.
const FEW_NAMES: usize = 32;
/// An alias that is repeated more often than this stays an edge, since its repeats cost nothing.
const FEW_REPEATS: u32 = 4;
/// A namespace with this many aliases that are edges takes large ones name by name too, as long as
/// the map has made fewer such copies than definitions.
const FEW_EDGES: usize = 8;

pub(super) fn collect_files(db: &dyn DefDatabase, files: &[File]) -> DefMap {
    let Some(&first) = files.first() else { return DefMap::default() };
    let mut collector = Collector::new(db, first, frontend_of(db, first));
    collector.map.prelude = (collector.frontend.prelude)(item_tree(db, first).version);
    let trees: Vec<_> = files.iter().map(|&file| (file, item_tree(db, file))).collect();
    let mut sizes = FxIndexMap::<Namespace, usize>::default();
    for (_, def) in trees.iter().flat_map(|it| &it.1.items).filter_map(|it| it.defs().next()) {
        *sizes.entry(def.key.namespace).or_default() += 1;
    }
    sizes.into_iter().for_each(|(it, size)| collector.map.space_mut(it).names.reserve(size));
    for (file, tree) in trees {
        let holder = ItemId { file, key: ItemKey::THIS };
        let mut last = 0;
        let side = |key, _| Some(&tree.items[tree.index_near(key, &mut last)?].outside);
        collector.run(holder, &tree.schedule, side);
    }
    collector.finish()
}

/// `outside` stands in the file, from [`Resolver::outside`] for this item or another of its chunk.
pub(crate) fn collect_body<'db>(outside: Resolver<'db>, item: Item<'db>, room: Room) -> DefMap {
    let body = &**item.body;
    let mut collector = Collector::new(outside.db, item.id.file, outside.frontend);
    collector.around = Some((outside, item));
    collector.map.root.names = room.0;
    let side = |_, is_inner| Some(if is_inner { &body.inside } else { &body.outside });
    collector.run(item.id, &body.schedule, side);
    collector.finish()
}

struct Collector<'db> {
    db: &'db dyn DefDatabase,
    file: File,
    frontend: &'static Frontend,
    /// The item whose body is being collected, and a resolver in its file.
    around: Option<(Resolver<'db>, Item<'db>)>,
    map: DefMap,
    order: u32,
    alias_counts: FxHashMap<(Namespace, Namespace), u32>,
    /// How many names large aliases may still copy.
    spare_copies: usize,
    /// The item of the latest clash, and the namespace that has the clashing name.
    last_clash: Option<(Option<ItemId>, Namespace)>,
    /// Where imports clash like definitions: the modules that each scope takes in.
    included: FxIndexMap<Position, Vec<(EdgeId, Arc<DefMap>)>>,
    /// There too: the definitions, with their scopes.
    defined: Vec<(Position, &'db Def, DefId)>,
}

impl<'db> Collector<'db> {
    fn new(db: &'db dyn DefDatabase, file: File, frontend: &'static Frontend) -> Self {
        Collector {
            db,
            file,
            frontend,
            around: None,
            map: DefMap::default(),
            order: 0,
            alias_counts: FxHashMap::default(),
            spare_copies: 0,
            last_clash: None,
            included: Default::default(),
            defined: Vec::new(),
        }
    }

    fn view(&self) -> View<'_> {
        View {
            map: &self.map,
            outer: self.around.map(|(outside, item)| (outside.file_map(), item.position)),
        }
    }

    fn resolver(&self, at: Position) -> Resolver<'_> {
        let item = self.around.map(|(_, item)| (item.id, &**item.body));
        Resolver::new(self.db, self.file, item, self.view()).at(at)
    }

    fn run(
        &mut self,
        holder: ItemId,
        schedule: &Schedule,
        mut side: impl FnMut(ItemKey, bool) -> Option<&'db Side>,
    ) {
        self.file = holder.file;
        for scope in &schedule.scopes {
            let Some(owner) = scope.owner.map(|owner| owner.id(holder)) else { continue };
            let span = Span { from: scope.start, until: scope.end, scope: scope.start, order: 0 };
            self.map.owners.push(span, owner);
            self.map.turns.extend([span.from, span.until]);
            self.map.member_scopes.insert(owner, (scope.start, scope.end));
        }
        for entry in &schedule.entries {
            let scope = &schedule.scopes[entry.scope as usize];
            self.order += 1;
            let span =
                Span { from: entry.from, until: scope.end, scope: scope.start, order: self.order };
            match entry.what {
                What::Def(def) => {
                    let Some(side) = side(def.item, def.local.0.is_inner()) else { continue };
                    self.define(span, def.id(holder), &side.defs[def.local.0.index()]);
                }
                What::Edge { edge, reads_at, escapes } => {
                    let Some(side) = side(edge.item, edge.local.0.is_inner()) else { continue };
                    let id = EdgeId { item: edge.item(holder), local: edge.local };
                    self.map.turns.extend([span.from, span.until]);
                    let opening = Opening { id, span, reads_at, escapes };
                    self.open(opening, &side.edges[edge.local.0.index()]);
                }
            }
        }
    }

    fn define(&mut self, span: Span, id: DefId, def: &'db Def) {
        let (visibility, rank, is_plain) = (def.visibility, def.rank, def.is_plain());
        let binding = Binding { visibility, rank, is_plain, ..Binding::new(id, def.kind) };
        self.spare_copies += 1;
        // When a declaration is repeated, what it puts in the namespace of its name repeats too.
        let follows = |(item, below): &(_, Namespace)| {
            *item == id.item() && below.contains(def.key.namespace)
        };
        if !self.last_clash.as_ref().is_some_and(follows)
            && let Some(earlier) = self.clashing(span, def)
        {
            let (anchor, key) = (id.anchor(), &def.key);
            self.last_clash = Some((id.item(), key.namespace.child(key.name)));
            self.report_clash(anchor, key, &earlier, "defined again here");
        }
        if self.frontend.imports == ImportPolicy::Clash {
            self.defined.push((span.scope, def, id));
        }
        let timeline = self.map.timeline_mut(def.key);
        match timeline.last_mut() {
            Some((last, set))
                if set.repeat.is_some() && (last.from, last.scope) == (span.from, span.scope) =>
            {
                set.bindings.push(binding);
                if def.rank == Rank::Primary && set.bindings[0].rank != Rank::Primary {
                    set.bindings.rotate_right(1);
                }
            }
            _ => timeline.push(span, Set { bindings: [binding].into(), repeat: Some(def.repeat) }),
        }
    }

    /// The earlier binding that `def` may not repeat.
    fn clashing(&self, span: Span, def: &Def) -> Option<Binding> {
        if def.repeat == Repeat::Unique {
            return self.view().find(&def.key, span.from).filter(|it| it.def != DefId::Unknown);
        }
        let mut live = self.map.timeline(&def.key)?.live_at(span.from);
        let (earlier, set) = live.find(|(earlier, _)| earlier.scope <= span.scope)?;
        let clashes = match (set.repeat?, def.repeat) {
            (Repeat::Overload, Repeat::Overload) => false,
            (_, Repeat::Shadow) => earlier.from == span.from,
            _ => true,
        };
        (clashes && earlier.scope == span.scope).then(|| set.bindings[0].clone())
    }

    fn report_clash(&mut self, at: Option<Anchor>, key: &Key, earlier: &Binding, label: &str) {
        let Some(at) = at else { return };
        let name = (self.frontend.spell)(key);
        let message = match earlier.def {
            DefId::Builtin(_) => format!("`{name}` is already defined: it is built in"),
            _ => format!("`{name}` is already defined"),
        };
        let brought_by = earlier.route.edges().next().map(EdgeId::anchor);
        let diagnostic = Diagnostic::new(codes::DUPLICATE_DEFINITION, at, message)
            .label(label)
            .related(earlier.def.anchor(), "first defined here")
            .related(brought_by, "and brought into scope here");
        self.map.diagnostics.push(diagnostic);
    }

    fn open(&mut self, opening: Opening, edge: &Edge) {
        match &edge.kind {
            EdgeKind::Alias { source, target, filter } => {
                let source = self.view().namespace(source, opening.reads_at);
                self.alias(opening, source, target.unwrap_or(source), filter);
                if opening.escapes && self.view().is_opaque_at(opening.reads_at) {
                    self.map.opaque.push(opening.span, ());
                }
            }
            EdgeKind::Expose(path) => self.expose(opening, path),
            EdgeKind::Import(import) if import.brings_names => self.import(opening),
            EdgeKind::Import(_) => {}
            EdgeKind::Computed(payload) => self.compute(opening, payload),
            EdgeKind::Opaque => self.map.opaque.push(opening.span, ()),
        }
    }

    fn bring(&mut self, opening: Opening, key: Key, binding: Binding) {
        let set = Set { bindings: [binding.through(opening.id)].into(), repeat: None };
        self.map.timeline_mut(key).push(opening.span, set);
    }

    fn expose(&mut self, opening: Opening, path: &Path) {
        let resolver = self.resolver(opening.reads_at);
        let (key, binding) = match resolver.lookup_key(path) {
            (Some(key), Lookup::Found(binding)) => (key, binding),
            // The use in the list is reported. Later uses must not be.
            _ => {
                let nearest = resolver.keys(path).next().unwrap_or(path.key);
                (nearest, Binding::new(DefId::Unknown, DefKind::Unknown))
            }
        };
        self.bring(opening, key, binding);
    }

    fn alias(&mut self, opening: Opening, source: Namespace, target: Namespace, filter: &Filter) {
        if !filter.except {
            for key in &filter.keys {
                let from = key.moved(source.join(key.namespace));
                self.copy(opening, &from, target.join(key.namespace));
            }
            for inner in &filter.namespaces {
                self.alias(opening, source.join(*inner), target.join(*inner), &Filter::ALL);
            }
            return;
        }
        for namespace in self.view().namespaces_below(source) {
            let inner = namespace.below(source).unwrap_or_default();
            if filter.namespaces.iter().any(|left_out| left_out.contains(inner)) {
                continue;
            }
            let left_out = filter.keys.iter().filter(|key| key.namespace == inner);
            let except = left_out.map(|key| (key.name, key.tag)).collect();
            // An alias of a namespace to itself reads those before it, so the latest still suffices.
            let escaped_at = (opening.escapes && source != target).then_some(opening.reads_at);
            let source = AliasSource { namespace, except, escaped_at };
            self.alias_one(opening, source, target.join(inner));
        }
    }

    /// Shows the names of exactly one namespace in another.
    fn alias_one(&mut self, opening: Opening, source: AliasSource, target: Namespace) {
        let count = self.alias_counts.entry((source.namespace, target)).or_default();
        *count += u32::from(source.escaped_at.is_none());
        let count = *count;
        let is_crowded = self.map.space(target).is_some_and(|it| it.aliases.len() >= FEW_EDGES);
        let most = FEW_NAMES + if is_crowded && count <= 1 { self.spare_copies } else { 0 };
        let size = (count <= FEW_REPEATS).then(|| self.view().count_in(source.namespace, most));
        let Some(size) = size.flatten() else {
            let timeline = self.map.space_mut(target).aliases.entry(source).or_default();
            return timeline.push(opening.span, (opening.id, opening.reads_at));
        };
        self.spare_copies -= size.saturating_sub(FEW_NAMES);
        let keys: Vec<Key> = self.view().keys_in(source.namespace, true).collect();
        for key in keys.iter().filter(|key| !source.except.contains(&(key.name, key.tag))) {
            self.copy(opening, key, target);
        }
    }

    fn copy(&mut self, opening: Opening, from: &Key, target: Namespace) {
        if let Some(binding) = self.view().find(from, opening.reads_at) {
            self.bring(opening, from.moved(target), binding);
        }
    }

    fn import(&mut self, opening: Opening) {
        let (db, id) = (self.db, opening.id);
        let is_cut = cuts(db, id.item.file).contains_key(&id);
        let import = imports(db, id.item.file).get(&id).filter(|_| !is_cut);
        match import.map(|import| &import.located) {
            Some(Located::Files(files)) if self.frontend.imports.passes_on() => {
                files.iter().for_each(|&file| self.take_in(opening, def_map(db, file).clone()));
            }
            Some(Located::Files(files)) => {
                self.map.imports.push(opening.span, Imported::new(db, id, files))
            }
            Some(Located::Builtin(map)) => self.take_in(opening, map.clone()),
            Some(Located::Computed(_, payload)) => self.compute(opening, payload),
            Some(Located::Missing(_) | Located::Unknown) | None => {
                self.map.opaque.push(opening.span, ());
            }
        }
    }

    fn take_in(&mut self, opening: Opening, module: Arc<DefMap>) {
        if module.has_unknown_outputs() {
            self.map.opaque.push(opening.span, ());
        }
        if self.frontend.imports == ImportPolicy::Clash {
            let included = self.included.entry(opening.span.scope).or_default();
            included.push((opening.id, module.clone()));
        }
        self.map.depth = self.map.depth.max(module.depth + 1);
        let known = self.map.modules.entry(Arc::as_ptr(&module).addr());
        known.or_insert((module, Default::default())).1.push(opening.span, opening.id);
    }

    fn compute(&mut self, opening: Opening, payload: &Payload) {
        let computed =
            (self.frontend.compute)(&self.resolver(opening.reads_at), opening.id, payload);
        self.map.diagnostics.extend_from_slice(&computed.diagnostics);
        if computed.is_opaque {
            self.map.opaque.push(opening.span, ());
        }
        let bindings = computed.bindings.iter().cloned();
        if self.frontend.imports == ImportPolicy::Clash {
            self.take_in(opening, Arc::new(DefMap::of(bindings)));
        } else {
            bindings.for_each(|(key, binding)| self.bring(opening, key, binding));
        }
    }

    fn finish(mut self) -> DefMap {
        let included = std::mem::take(&mut self.included);
        for (scope, def, id) in std::mem::take(&mut self.defined) {
            let mut modules = included.get(&scope).into_iter().flatten();
            let brought = modules.find_map(|(edge, it)| Some(it.output(&def.key)?.through(*edge)));
            if let Some(brought) = brought {
                self.report_clash(id.anchor(), &def.key, &brought, "defined again here");
            }
        }
        included.values().filter(|it| it.len() > 1).for_each(|it| self.check_overlap(it));
        self.map.turns.sort_unstable();
        self.map.is_complete = true;
        self.map
    }

    /// Reports each module that brings a name which an earlier one of the same scope brought.
    fn check_overlap(&mut self, modules: &[(EdgeId, Arc<DefMap>)]) {
        let mut brought: FxHashMap<Key, Binding> = FxHashMap::default();
        for (edge, module) in modules {
            let mut repeats = Vec::new();
            for (key, binding) in module.outputs() {
                match brought.get(&key) {
                    Some(earlier) => repeats.push((key, earlier.clone())),
                    None => _ = brought.insert(key, binding.through(*edge)),
                }
            }
            let Some((key, earlier)) = repeats.first() else { continue };
            let label = match repeats.len() - 1 {
                0 => "this brings it again".to_owned(),
                more => format!("this brings it again, and {more} more"),
            };
            self.report_clash(Some(edge.anchor()), key, earlier, &label);
        }
    }
}

/// An edge as it takes effect.
#[derive(Clone, Copy)]
struct Opening {
    id: EdgeId,
    span: Span,
    reads_at: Position,
    escapes: bool,
}
