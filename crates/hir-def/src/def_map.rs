//! Namespace maps: which key means what, as of which position.
//!
//! One structure serves a file, a unit of several files, a body and a built-in module. A map keeps
//! each key's definitions in order and copies no other map: an import is an edge to the module's
//! map, and an alias of a namespace is an edge to that namespace.

mod collect;
mod digest;
mod find;
mod imported;
mod spelling;
mod timeline;

use std::{
    collections::BTreeSet,
    fmt,
    ops::Range,
    sync::{Arc, Mutex, OnceLock},
};

use declan_base_db::File;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{
    DefDatabase, DefId, DefKind, Diagnostic, EdgeId, FxIndexMap, Item, ItemId, ItemKey, Key, Name,
    Namespace, Position, Rank, Repeat, Resolver, Visibility, frontend_of, table::Table,
};

pub(crate) use self::{collect::collect_body, find::View, imported::Imported};
use self::{spelling::Spellings, timeline::Timeline};

/// What a key is bound to.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Binding {
    pub def: DefId,
    pub kind: DefKind,
    pub visibility: Visibility,
    pub rank: Rank,
    /// The rules on names need not ask for the definition: it is known to have no detail for them.
    pub is_plain: bool,
    pub route: Route,
}

impl Binding {
    pub fn new(def: DefId, kind: DefKind) -> Binding {
        let (visibility, rank) = (Visibility::Public, Rank::Normal);
        Binding { def, kind, visibility, rank, is_plain: false, route: Route::default() }
    }

    /// The same binding, reached through one more edge.
    pub fn through(self, edge: EdgeId) -> Binding {
        Binding { route: Route(Some(Arc::new((edge, self.route)))), ..self }
    }
}

/// The edges by which a name came to a use.
#[derive(Clone, Default, Eq)]
pub struct Route(Option<Arc<(EdgeId, Route)>>);

impl Route {
    /// The edges, starting with the one nearest the use.
    pub fn edges(&self) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(self.0.as_deref(), |step| step.1.0.as_deref()).map(|step| step.0)
    }
}

// A route can be as long as a file, so nothing may recurse along it.
impl PartialEq for Route {
    fn eq(&self, other: &Route) -> bool {
        self.edges().eq(other.edges())
    }
}

impl Drop for Route {
    #[inline]
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.0.take().and_then(Arc::into_inner) {
            self.0 = rest.0.take();
        }
    }
}

impl fmt::Debug for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.edges()).finish()
    }
}

#[derive(Default)]
pub struct DefMap {
    root: Space,
    spaces: Table<Namespace, Space>,
    /// The keys of `spaces`, in order.
    namespaces: BTreeSet<Namespace>,
    /// The imports that are passed on, by the address of the module's map.
    modules: FxIndexMap<usize, (Arc<DefMap>, Timeline<EdgeId>)>,
    /// The imports that are not. They are followed only on demand, so they may form cycles.
    pub(crate) imports: Timeline<Imported>,
    /// Where names may be bound that are not known.
    opaque: Timeline<()>,
    /// The scopes that hold members, and whose they are.
    pub(crate) owners: Timeline<DefId>,
    /// The start and the end of each owner's scope.
    pub(crate) member_scopes: FxHashMap<DefId, (Position, Position)>,
    /// Where an edge or the scope of an owner begins or ends, in order.
    turns: Vec<Position>,
    pub(crate) prelude: Option<Arc<DefMap>>,
    /// The length of the longest chain of `modules`.
    depth: u32,
    /// It was collected, and that has ended.
    is_complete: bool,
    /// Answers already given to importers and through aliases; see [`View::output`].
    answered: Mutex<FxHashMap<(Key, Position), Option<Binding>>>,
    names_digest: OnceLock<Option<Box<digest::Digest>>>,
    namespaces_digest: OnceLock<Option<Box<digest::Digest>>>,
    spellings: OnceLock<Spellings>,
    /// The clashes among its entries.
    pub diagnostics: Vec<Diagnostic>,
}

/// An empty table of names that need not grow again.
#[derive(Default)]
pub(crate) struct Room(Table<(Name, u32), Timeline<Set>>);

/// The keys of one namespace.
#[derive(Default)]
struct Space {
    names: Table<(Name, u32), Timeline<Set>>,
    aliases: FxIndexMap<AliasSource, Timeline<(EdgeId, Position)>>,
}

/// The definitions that one scope binds under one key at one moment.
struct Set {
    bindings: SmallVec<[Binding; 1]>,
    /// What the first of them says of repeats; `None` if an edge brought it.
    repeat: Option<Repeat>,
}

/// Aliases of equal source bring the same or more each time, so only the latest is followed.
#[derive(PartialEq, Eq, Hash)]
struct AliasSource {
    namespace: Namespace,
    except: Vec<(Name, u32)>,
    /// Where it read the source, if it outlives that scope: a later one then sees something else.
    escaped_at: Option<Position>,
}

impl DefMap {
    /// A map of fixed bindings, such as a built-in module. Of two with one key, the first wins.
    pub fn of(bindings: impl IntoIterator<Item = (Key, Binding)>) -> DefMap {
        let mut map = DefMap::default();
        for (key, binding) in bindings {
            let timeline = map.timeline_mut(key);
            if timeline.last().is_none() {
                let set = Set { bindings: [binding].into(), repeat: None };
                timeline.push(timeline::Span::ALWAYS, set);
            }
        }
        map
    }

    /// What an importer gets for `key`: the first of its overload set.
    pub fn output(&self, key: &Key) -> Option<Binding> {
        View::new(self).output(key, &mut find::Walk::default())
    }

    /// All that an importer gets, sorted by key.
    pub fn outputs(&self) -> Vec<(Key, Binding)> {
        let keys = View::new(self).keys_below(Namespace::ROOT, false).into_iter();
        keys.filter_map(|key| self.output(&key).map(|binding| (key, binding))).collect()
    }

    /// The overload set that the map's own outermost scope ends with for `key`.
    pub fn overloads(&self, key: &Key) -> &[Binding] {
        let latest = self.timeline(key).and_then(|it| it.live_at(Position::END).next());
        latest.map_or(&[], |(_, set)| &set.bindings)
    }

    /// Whether an importer may get names that are not known.
    pub fn has_unknown_outputs(&self) -> bool {
        self.is_opaque_at(Position::END)
    }

    pub(crate) fn is_opaque_at(&self, at: Position) -> bool {
        self.opaque.live_at(at).next().is_some()
    }

    /// Whether it has only definitions: no edge, and no members.
    pub(crate) fn is_steady(&self) -> bool {
        self.turns.is_empty()
    }

    /// The positions at which the same edges and owners are in scope as at `at`.
    pub(crate) fn steady_around(&self, at: Position) -> Range<Position> {
        let (before, after) = self.turns.split_at(self.turns.partition_point(|&it| it <= at));
        *before.last().unwrap_or(&Position::START)..*after.first().unwrap_or(&Position::NEVER)
    }

    /// Whether an entry of its own has `key`, at any position.
    pub(crate) fn ever_binds(&self, key: &Key) -> bool {
        self.timeline(key).is_some()
    }

    /// Gives up the room of its names, for the map of the next body.
    pub(crate) fn vacate(&mut self) -> Room {
        self.root.names.clear();
        Room(std::mem::take(&mut self.root.names))
    }

    /// The definitions of `key` in the innermost scope that has one at `at`, looking no further out
    /// than `floor`.
    pub(crate) fn set_at(&self, key: &Key, at: Position, floor: Position) -> Vec<&Binding> {
        let live = self.timeline(key).into_iter().flat_map(|timeline| timeline.live_at(at));
        let mut live = live.take_while(|(span, _)| span.from >= floor);
        let Some((latest, set)) = live.next() else { return Vec::new() };
        let joins = |set: &Set| set.repeat == Some(Repeat::Overload);
        let earlier =
            live.take_while(|(span, it)| span.scope == latest.scope && joins(set) && joins(it));
        let sets: Vec<&Set> = [set].into_iter().chain(earlier.map(|(_, set)| set)).collect();
        sets.into_iter().rev().flat_map(|set| &set.bindings).collect()
    }

    /// A definition of `key` that is not visible at `at`, and whether it only comes too late.
    pub(crate) fn out_of_scope(&self, key: &Key, at: Position) -> Option<(DefId, bool)> {
        let (span, set) = self.timeline(key)?.nearest(at)?;
        Some((set.bindings[0].def, span.from > at && span.scope <= at))
    }

    #[inline]
    fn space(&self, namespace: Namespace) -> Option<&Space> {
        if namespace.is_root() { Some(&self.root) } else { self.spaces.get(namespace) }
    }

    fn space_mut(&mut self, namespace: Namespace) -> &mut Space {
        if namespace.is_root() {
            return &mut self.root;
        }
        if self.spaces.get(namespace).is_none() {
            self.namespaces.insert(namespace);
        }
        self.spaces.entry(namespace)
    }

    /// The namespaces at or below `outer` that the map itself has entries for.
    fn spaces_below(&self, outer: Namespace) -> impl Iterator<Item = (Namespace, &Space)> {
        let named =
            self.namespaces.range(outer..).copied().take_while(move |&it| outer.contains(it));
        let all = outer.is_root().then_some(outer).into_iter().chain(named);
        all.filter_map(|it| Some((it, self.space(it)?)))
    }

    fn timeline(&self, key: &Key) -> Option<&Timeline<Set>> {
        self.space(key.namespace)?.names.get((key.name, key.tag))
    }

    fn timeline_mut(&mut self, key: Key) -> &mut Timeline<Set> {
        self.space_mut(key.namespace).names.entry((key.name, key.tag))
    }
}

/// A map equals only itself. The item tree is the barrier: a map is rebuilt only when a
/// declaration did change, and comparing would cost as much as building.
impl PartialEq for DefMap {
    fn eq(&self, other: &DefMap) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for DefMap {}

impl fmt::Debug for DefMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DefMap").finish_non_exhaustive()
    }
}

/// Files that share one outermost scope, which each of them lowers as one recursive block.
#[salsa::interned(debug)]
pub struct Unit<'db> {
    #[returns(deref)]
    pub files: Vec<File>,
}

/// The unit that `file` is a part of, if it does not stand alone.
pub fn unit(db: &dyn DefDatabase, file: File) -> Option<Unit<'_>> {
    frontend_of(db, file).unit.map(|unit| unit(db, file))
}

/// The namespace map of the items of `file`, and of the other files of its unit.
#[salsa::tracked]
pub fn def_map(db: &dyn DefDatabase, file: File) -> Arc<DefMap> {
    match unit(db, file) {
        Some(unit) => unit_map(db, unit).clone(),
        None => Arc::new(collect::collect_files(db, &[file])),
    }
}

/// The map that the body of `item` lies in. A detached item sees only built-in names, and must not
/// ask for its file's map, which may be waiting for its value.
pub(crate) fn map_around<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> &'db DefMap {
    let file = item.id.file;
    if item.position == Position::START { prelude_map(db, file) } else { def_map(db, file) }
}

#[salsa::tracked]
fn prelude_map(db: &dyn DefDatabase, file: File) -> DefMap {
    let version = crate::item_tree(db, file).version;
    DefMap { prelude: (frontend_of(db, file).prelude)(version), ..DefMap::default() }
}

#[salsa::tracked]
pub(crate) fn unit_map<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>) -> Arc<DefMap> {
    Arc::new(collect::collect_files(db, unit.files(db)))
}

/// The namespace map of a body. Resolution builds its own and drops it; this one is kept, for the
/// few bodies in which a later layer looks names up.
#[salsa::tracked]
pub(crate) fn body_map(db: &dyn DefDatabase, file: File, key: ItemKey) -> DefMap {
    let item = crate::item(db, ItemId { file, key });
    item.map(|it| collect_body(Resolver::outside(db, it), it, Room::default())).unwrap_or_default()
}
