//! The one resolver: what a path means at a place, under a language's policy.

mod built_in;
mod clues;
mod imported;
mod inheritance;
mod lookup;
mod members;

use declan_base_db::File;
use smallvec::SmallVec;

use crate::{
    Binding, Body, Def, DefDatabase, DefId, DefMap, Frontend, ImportPolicy, Item, ItemId, Key,
    Namespace, NamespacePath, Path, Position, Rank, Search, Visibility, def_map,
    def_map::{View, body_map, map_around},
    frontend_of, item_tree,
};

pub(crate) use self::built_in::KnownBuiltins;
pub use self::{
    clues::{Clues, nearest},
    lookup::Lookup,
};

/// A place in a file or in a body, from which names are looked up.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub db: &'a dyn DefDatabase,
    pub file: File,
    pub frontend: &'static Frontend,
    item: Option<(ItemId, &'a Body)>,
    view: View<'a>,
    position: Position,
    /// The definitions whose bases are being sought, which must not be asked again.
    seeking: Option<&'a members::Seeking>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(
        db: &'a dyn DefDatabase,
        file: File,
        item: Option<(ItemId, &'a Body)>,
        view: View<'a>,
    ) -> Resolver<'a> {
        let (frontend, position) = (frontend_of(db, file), Position::START);
        Resolver { db, file, frontend, item, view, position, seeking: None }
    }

    /// Stands at the end of `file`, where only its outermost scope is open.
    pub fn for_file(db: &'a dyn DefDatabase, file: File) -> Resolver<'a> {
        Resolver::new(db, file, None, View::new(def_map(db, file))).at(Position::END)
    }

    /// Stands where `item` does, outside its body. It depends on no body.
    pub fn beside(db: &'a dyn DefDatabase, item: ItemId) -> Resolver<'a> {
        Resolver::for_file(db, item.file).at(position_of(db, item))
    }

    /// Stands at the start of the body of `item`.
    pub fn for_item(db: &'a dyn DefDatabase, item: Item<'a>) -> Resolver<'a> {
        Resolver::outside(db, item).entering(item, body_map(db, item.id.file, item.id.key))
    }

    /// Stands in the map that the body of `item` lies in, as do the others of its chunk.
    pub(crate) fn outside(db: &'a dyn DefDatabase, item: Item<'a>) -> Resolver<'a> {
        Resolver::new(db, item.id.file, None, View::new(map_around(db, item)))
    }

    /// Moves from outside to the start of the body of `item`, whose map is `map`.
    pub(crate) fn entering(self, item: Item<'a>, map: &'a DefMap) -> Resolver<'a> {
        let view = View { map, outer: Some((self.view.map, item.position)) };
        Resolver { item: Some((item.id, item.body)), view, position: Position::START, ..self }
    }

    /// Moves to another position of the same body, or of the file if it stands in none.
    pub fn at(self, position: Position) -> Resolver<'a> {
        Resolver { position, ..self }
    }

    /// Moves to where `def` is declared.
    pub fn around(self, def: DefId) -> Option<Resolver<'a>> {
        let DefId::Source(item, local) = def else { return None };
        let moved = if !local.0.is_inner() {
            // The map of this file may be under construction, and must not be asked for.
            let map =
                if item.file == self.file { self.file_map() } else { def_map(self.db, item.file) };
            Resolver::new(self.db, item.file, None, View::new(map)).at(position_of(self.db, item))
        } else if self.item() == Some(item) {
            self.at(self.def(def)?.position)
        } else {
            Resolver::for_item(self.db, crate::item(self.db, item)?).at(self.def(def)?.position)
        };
        Some(Resolver { seeking: self.seeking, ..moved })
    }

    /// The item in whose body it stands.
    pub fn item(&self) -> Option<ItemId> {
        self.item.map(|(item, _)| item)
    }

    /// The body in which it stands.
    pub fn body(&self) -> Option<&'a Body> {
        self.item.map(|(_, body)| body)
    }

    pub fn def(&self, id: DefId) -> Option<&'a Def> {
        match (id, self.item) {
            (DefId::Source(item, local), Some((own, body))) if item == own => Some(body.def(local)),
            _ => crate::def(self.db, id),
        }
    }

    pub(crate) fn file_map(&self) -> &'a DefMap {
        self.view.outer.map_or(self.view.map, |(map, _)| map)
    }

    /// The body's map and the file's, each with the position in it.
    fn layers(&self) -> impl Iterator<Item = (View<'a>, Position)> + use<'a> {
        let outer = self.view.outer.map(|(map, at)| (View::new(map), at));
        [(self.view, self.position)].into_iter().chain(outer)
    }

    pub fn lookup(&self, path: &Path) -> Lookup {
        if !path.has_one_key() {
            return self.lookup_key(path).1;
        }
        self.settle(self.lookup_for(path, &path.key))
    }

    /// Looks `path` up, and gives the key that settled it.
    pub fn lookup_key(&self, path: &Path) -> (Option<Key>, Lookup) {
        let mut outcome = Lookup::Missing;
        for key in self.keys(path) {
            outcome = outcome.or_else(|| self.lookup_for(path, &key));
            if outcome.is_settled() {
                return (Some(key), outcome);
            }
        }
        (None, self.settle(outcome))
    }

    /// What `key`, which `path` tries, is bound to.
    #[inline]
    fn lookup_for(&self, path: &Path, key: &Key) -> Lookup {
        match self.lookup_exact(key) {
            Lookup::Found(binding) if is_walled_off(&binding, key, path) => Lookup::Hidden(binding),
            other => other,
        }
    }

    /// The outcome of a search that has nothing more to try.
    #[inline]
    fn settle(&self, outcome: Lookup) -> Lookup {
        if matches!(outcome, Lookup::Missing) && self.is_opaque() {
            Lookup::Unknown
        } else {
            outcome
        }
    }

    /// The keys that `path` tries, in order.
    pub fn keys<'p>(&self, path: &'p Path) -> impl Iterator<Item = Key> + use<'p> {
        let (first, climbs) = match &path.search {
            Search::Absolute => (Namespace::ROOT, false),
            Search::From(namespace) => (*namespace, true),
            Search::Within(namespace) => (self.namespace(namespace), false),
        };
        let starts = first.ancestors().take(if climbs { usize::MAX } else { 1 });
        starts.map(|start| path.key.moved(start.join(path.key.namespace)))
    }

    /// What exactly `key` is bound to.
    pub fn lookup_exact(&self, key: &Key) -> Lookup {
        let builtin = || self.file_map().prelude.as_ref()?.output(key);
        let local = self.lookup_local(key);
        if self.frontend.imports != ImportPolicy::Rivals {
            let builtin = || builtin().map_or(Lookup::Missing, Lookup::Found);
            return local.or_else(|| self.lookup_imported(key)).or_else(builtin);
        }
        let claims = local.and_rival(self.lookup_imported(key));
        match builtin() {
            Some(it) if it.rank != Rank::Weak || claims == Lookup::Missing => {
                claims.and_rival(Lookup::Found(it))
            }
            _ => claims,
        }
    }

    /// Searches the enclosing scopes, what they inherit, and the imports that are passed on.
    #[inline]
    pub fn lookup_local(&self, key: &Key) -> Lookup {
        let inner = self.lookup_layer(self.view, self.position, key);
        match self.view.outer {
            Some((map, at)) => inner.or_else(|| self.lookup_layer(View::new(map), at, key)),
            None => inner,
        }
    }

    fn lookup_layer(&self, view: View<'a>, at: Position, key: &Key) -> Lookup {
        let (floor, own) = match view.find_here(key, at) {
            Some((from, binding)) => (from, Lookup::Found(binding)),
            None => (Position::START, Lookup::Missing),
        };
        if view.map.owners.is_empty() {
            return own;
        }
        self.lookup_inherited(view.map, at, floor, key).or_else(|| own)
    }

    /// The overload set of `found`, which a search for `key` gave: those of its members that may be
    /// used from here, in order.
    pub fn overloads(&self, key: &Key, found: &Binding) -> SmallVec<[Binding; 1]> {
        let (Some(home), Some(item)) = (self.around(found.def), found.def.item()) else {
            return [found.clone()].into();
        };
        // In a sequential scope, the set is what has been declared by the time of the use.
        let lexical = self.layers().map(|(view, at)| view.map.set_at(key, at, Position::START));
        let at_home =
            std::iter::once_with(|| home.view.map.set_at(key, home.position, Position::START));
        let has_it = |set: &Vec<&Binding>| set.iter().any(|it| it.def == found.def);
        let set = lexical.filter(|_| item.file == self.file).chain(at_home).find(has_it);
        let owner = home.owners().next();
        let visible =
            set.unwrap_or_else(|| vec![found]).into_iter().filter(|it| self.can_see(it, owner));
        visible.map(|it| Binding { route: found.route.clone(), ..it.clone() }).collect()
    }

    /// Whether something in scope may bind names that are not known.
    pub fn is_opaque(&self) -> bool {
        self.view.is_opaque_at(self.position)
    }

    /// The nearest namespace that `path` can mean and that holds any name; if none does, the
    /// outermost.
    pub fn namespace(&self, path: &NamespacePath) -> Namespace {
        self.view.namespace(path, self.position)
    }

    /// Whether any name is bound at or below `namespace`.
    pub fn holds_any(&self, namespace: Namespace) -> bool {
        self.view.holds_any(namespace, self.position)
    }

    /// The namespaces directly below `outer` that may hold a name; only some, if there are many.
    pub fn namespaces_in(&self, outer: Namespace) -> Vec<Namespace> {
        let below = self.view.some_namespaces_below(outer).into_iter();
        let mut children: Vec<Namespace> =
            below.filter_map(|it| Some(outer.child(it.below(outer)?.segments().next()?))).collect();
        children.dedup();
        children
    }

    /// All that is visible at or below `namespace`, sorted by key.
    pub fn visible(&self, namespace: Namespace, with_builtins: bool) -> Vec<(Key, Binding)> {
        let mut keys = self.view.keys_below(namespace, with_builtins);
        for map in self.distant_maps() {
            keys.extend(View::new(map).keys_below(namespace, false));
        }
        let bind = |key: Key| match self.lookup_exact(&key) {
            Lookup::Found(binding) => Some((key, binding)),
            Lookup::Ambiguous(mut claims) => Some((key, claims.remove(0))),
            _ => None,
        };
        let is_builtin =
            |it: &Binding| it.def.item().is_none() && it.route.edges().next().is_none();
        keys.into_iter()
            .filter_map(bind)
            .filter(|(_, it)| with_builtins || !is_builtin(it))
            .collect()
    }

    /// The maps that a search may reach without an edge of the view: those of imports that are not
    /// passed on, and those of bases.
    fn distant_maps(&self) -> impl Iterator<Item = &'a DefMap> {
        let imported = self.imports().map(|(_, _, file)| &**def_map(self.db, file));
        let bases = self.owners().flat_map(|owner| self.ancestors(owner));
        imported.chain(bases.filter_map(|base| self.member_scope(base)).map(|(map, ..)| map))
    }
}

fn position_of(db: &dyn DefDatabase, item: ItemId) -> Position {
    item_tree(db, item.file).item(item.key).map_or(Position::START, |head| head.position)
}

/// Whether `binding` is private to its namespace, and `path` comes from another.
fn is_walled_off(binding: &Binding, key: &Key, path: &Path) -> bool {
    binding.visibility == Visibility::Namespace
        && !matches!(&path.search, Search::From(from) if *from == key.namespace)
}
