//! Finding one exact key in a map, through its aliases and the imports that it passes on.

use std::{
    collections::BTreeSet,
    hash::BuildHasher,
    ptr,
    sync::{Arc, PoisonError},
};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Binding, DefMap, Space, timeline::Span};
use crate::{Key, Namespace, NamespacePath, Position};

/// Every this many imports down a chain, a map remembers its answers. A name that no module has,
/// as every built-in is, then costs a short walk and not the whole chain.
const MEMO_STRIDE: u32 = 16;

/// A map, and for a body's map the file's around it.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) map: &'a DefMap,
    pub(crate) outer: Option<(&'a DefMap, Position)>,
}

/// The places where one search already found nothing. Diamonds of edges would otherwise make it
/// exponential. Most searches are short, so the first steps are not recorded.
#[derive(Default)]
pub(crate) struct Walk {
    steps: u32,
    missed: FxHashSet<(*const DefMap, Namespace, Position)>,
}

impl Walk {
    fn step(
        &mut self,
        (map, key, at): (&DefMap, &Key, Position),
        search: impl FnOnce(&mut Walk) -> Option<Binding>,
    ) -> Option<Binding> {
        self.steps = self.steps.saturating_add(1);
        if self.steps < 64 {
            return search(self);
        }
        let place = (ptr::from_ref(map), key.namespace, at);
        if self.missed.contains(&place) {
            return None;
        }
        let found = search(self);
        if found.is_none() {
            self.missed.insert(place);
        }
        found
    }
}

impl DefMap {
    /// Whether it is one of those that remember. A map under construction is none: it may still grow.
    fn is_landing(&self) -> bool {
        self.is_complete && self.depth % MEMO_STRIDE == MEMO_STRIDE - 1
    }
}

impl<'a> View<'a> {
    pub(crate) fn new(map: &'a DefMap) -> View<'a> {
        View { map, outer: None }
    }

    /// What `key` means at `at`, the enclosing map and the built-ins included.
    pub(crate) fn find(self, key: &Key, at: Position) -> Option<Binding> {
        self.find_walking(key, at, &mut Walk::default())
    }

    fn find_walking(self, key: &Key, at: Position, walk: &mut Walk) -> Option<Binding> {
        let here = self.search(key, at, walk).map(|(_, binding)| binding);
        here.or_else(|| match self.outer {
            Some((outer, at)) => View::new(outer).find_walking(key, at, walk),
            None => self.map.prelude.as_ref()?.output(key),
        })
    }

    /// What this map's own entries make of `key` at `at`, and when the winning entry began.
    #[inline]
    pub(crate) fn find_here(self, key: &Key, at: Position) -> Option<(Position, Binding)> {
        self.search(key, at, &mut Walk::default()).map(|(span, binding)| (span.from, binding))
    }

    #[inline]
    fn search(self, key: &Key, at: Position, walk: &mut Walk) -> Option<(Span, Binding)> {
        let space = self.map.space(key.namespace);
        let own = space.and_then(|it| it.names.get((key.name, key.tag))?.live_at(at).next());
        let own = own.map(|(span, set)| (span, set.bindings[0].clone()));
        if self.map.modules.is_empty() && space.is_none_or(|it| it.aliases.is_empty()) {
            return own;
        }
        self.search_edges(key, at, walk, own)
    }

    /// What an edge brings under `key`, if that is later than `best`.
    fn search_edges(
        self,
        key: &Key,
        at: Position,
        walk: &mut Walk,
        mut best: Option<(Span, Binding)>,
    ) -> Option<(Span, Binding)> {
        let (space, name) = (self.map.space(key.namespace), (key.name, key.tag));
        let beats = |span: Span, best: &Option<(Span, Binding)>| {
            best.as_ref().is_none_or(|(best, _)| span.order > best.order)
        };
        for (source, timeline) in space.into_iter().flat_map(|space| space.aliases.iter().rev()) {
            let Some((span, &(edge, reads_at))) = timeline.live_at(at).next() else { continue };
            if beats(span, &best) && !source.except.contains(&name) {
                let key = key.moved(source.namespace);
                let follow = |walk: &mut Walk| self.follow(&key, reads_at, walk);
                if let Some(found) = walk.step((self.map, &key, reads_at), follow) {
                    best = Some((span, found.through(edge)));
                }
            }
        }
        for (module, timeline) in self.map.modules.values().rev() {
            let Some((span, &edge)) = timeline.live_at(at).next() else { continue };
            let follow = |walk: &mut Walk| View::new(module).output(key, walk);
            if beats(span, &best)
                && let Some(found) = walk.step((module, key, Position::END), follow)
            {
                best = Some((span, found.through(edge)));
            }
        }
        best
    }

    /// Follows an alias. What a scope held at an earlier position cannot change, so far down a chain
    /// of aliases some answers are remembered.
    fn follow(self, key: &Key, at: Position, walk: &mut Walk) -> Option<Binding> {
        if walk.steps < MEMO_STRIDE
            || !FxBuildHasher.hash_one(at).is_multiple_of(MEMO_STRIDE.into())
        {
            return self.find_walking(key, at, walk);
        }
        self.remembered(key, at, || self.find_walking(key, at, walk))
    }

    fn remembered(
        self,
        key: &Key,
        at: Position,
        search: impl FnOnce() -> Option<Binding>,
    ) -> Option<Binding> {
        let answered = || self.map.answered.lock().unwrap_or_else(PoisonError::into_inner);
        let question = (*key, at);
        if let Some(answer) = answered().get(&question) {
            return answer.clone();
        }
        let answer = search();
        answered().insert(question, answer.clone());
        answer
    }

    /// What an importer gets for `key`. A map holds the maps that it imports and never changes, so
    /// a remembered answer cannot go stale.
    pub(super) fn output(self, key: &Key, walk: &mut Walk) -> Option<Binding> {
        let search = |walk: &mut Walk| self.search(key, Position::END, walk).map(|it| it.1);
        if !self.map.is_landing() {
            return search(walk);
        }
        self.remembered(key, Position::END, || {
            if let Some(beyond) = self.map.shortcut(&key.name) {
                beyond.iter().find_map(|map| {
                    walk.step((map, key, Position::END), |walk| View::new(map).output(key, walk))
                })?;
            }
            search(walk)
        })
    }

    pub(crate) fn is_opaque_at(self, at: Position) -> bool {
        self.map.is_opaque_at(at) || self.outer.is_some_and(|(map, at)| map.is_opaque_at(at))
    }

    /// Every map that a search could look into, the nearest first.
    pub(crate) fn maps(self, with_prelude: bool) -> impl Iterator<Item = &'a DefMap> {
        self.maps_with(Namespace::ROOT, with_prelude)
    }

    /// As [`maps`](Self::maps), without most of those that have nothing at or below `namespace`.
    fn maps_with(
        self,
        namespace: Namespace,
        with_prelude: bool,
    ) -> impl Iterator<Item = &'a DefMap> {
        let outer = self.outer.map(|(map, _)| map);
        let prelude = outer.unwrap_or(self.map).prelude.as_deref().filter(|_| with_prelude);
        let mut queue: Vec<&DefMap> =
            [Some(self.map), outer, prelude].into_iter().flatten().collect();
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        std::iter::from_fn(move || {
            let map = *queue.get(next)?;
            next += 1;
            let mut add = |module: &'a Arc<DefMap>| {
                if seen.insert(Arc::as_ptr(module)) {
                    queue.push(module);
                }
            };
            let may_skip = map.is_landing() && !namespace.is_root();
            match may_skip.then(|| map.shortcut_to(namespace)).flatten() {
                Some(beyond) => beyond.iter().for_each(add),
                None => map.modules.values().for_each(|(module, _)| add(module)),
            }
            Some(map)
        })
    }

    /// The namespaces at or below `outer` that may hold a name.
    pub(crate) fn namespaces_below(self, outer: Namespace) -> BTreeSet<Namespace> {
        let spaces = self.maps_with(outer, true).flat_map(move |map| map.spaces_below(outer));
        spaces.map(|(namespace, _)| namespace).collect()
    }

    /// Some namespaces below `outer`, for a suggestion: all of them, unless there are very many.
    pub(crate) fn some_namespaces_below(self, outer: Namespace) -> BTreeSet<Namespace> {
        let spaces =
            self.maps(true).take(16).flat_map(move |map| map.spaces_below(outer).take(128));
        spaces.map(|(namespace, _)| namespace).collect()
    }

    /// The spaces whose names may show in `namespace`.
    fn spaces(
        self,
        namespace: Namespace,
        mut with_prelude: bool,
    ) -> impl Iterator<Item = &'a Space> + use<'a> {
        let mut sources = vec![namespace];
        let mut seen = FxHashSet::from_iter([namespace]);
        let next_source = move || {
            let source = sources.pop()?;
            let spaces: Vec<&Space> =
                self.maps_with(source, with_prelude).filter_map(|map| map.space(source)).collect();
            let aliased =
                spaces.iter().flat_map(|it| it.aliases.keys()).map(|alias| alias.namespace);
            sources.extend(aliased.filter(|&it| seen.insert(it)));
            // An alias can bring built-in names even where they are not wanted for themselves.
            with_prelude = true;
            Some(spaces)
        };
        std::iter::from_fn(next_source).flatten()
    }

    /// About how many [`keys_in`](Self::keys_in) would give, unless that is more than `most`.
    pub(super) fn count_in(self, namespace: Namespace, most: usize) -> Option<usize> {
        self.spaces(namespace, true).try_fold(0, |count, space| {
            Some(count + space.names.keys().len() + space.aliases.len()).filter(|&it| it <= most)
        })
    }

    /// The keys that may be bound in `namespace`, perhaps with repeats. A search tells which are.
    pub(super) fn keys_in(
        self,
        namespace: Namespace,
        with_prelude: bool,
    ) -> impl Iterator<Item = Key> + use<'a> {
        let names = self.spaces(namespace, with_prelude).flat_map(|it| it.names.keys());
        names.map(move |(name, tag)| Key { namespace, name: *name, tag: *tag })
    }

    /// The keys that may be bound at or below `outer`.
    pub(crate) fn keys_below(self, outer: Namespace, with_prelude: bool) -> BTreeSet<Key> {
        let namespaces = self.namespaces_below(outer).into_iter();
        namespaces.flat_map(|namespace| self.keys_in(namespace, with_prelude)).collect()
    }

    /// Whether any key at or below `namespace` is bound at `at`.
    pub(crate) fn holds_any(self, namespace: Namespace, at: Position) -> bool {
        // An entry of the namespace itself settles it without following an alias.
        let has_own = |(map, at): (&DefMap, Position)| {
            let mut timelines = map.space(namespace).into_iter().flat_map(|it| it.names.values());
            timelines.any(|it| it.live_at(at).next().is_some())
        };
        if [(self.map, at)].into_iter().chain(self.outer).any(has_own) {
            return true;
        }
        let below = self.namespaces_below(namespace).into_iter();
        below.flat_map(|it| self.keys_in(it, true)).any(|key| self.find(&key, at).is_some())
    }

    /// The nearest namespace that `path` can mean and that holds any name; if none does, the
    /// outermost.
    pub(crate) fn namespace(self, path: &NamespacePath, at: Position) -> Namespace {
        let inner = path.from.ancestors().filter(|start| !start.is_root());
        let mut meanings = inner.map(|start| start.join(path.written));
        meanings.find(|it| self.holds_any(*it, at)).unwrap_or(path.written)
    }
}
