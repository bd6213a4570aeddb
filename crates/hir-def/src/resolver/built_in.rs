//! Remembers, while neighbouring items are resolved, which names turned out to be built in. To learn
//! that takes a search of every import, and most bodies use the same few.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Lookup, Resolver};
use crate::{Binding, DefId, Key, Path, Position};

#[derive(Default)]
pub(crate) struct KnownBuiltins {
    /// Where in the file's map `bindings` hold.
    stretch: Range<Position>,
    bindings: FxHashMap<Key, Binding>,
}

impl KnownBuiltins {
    /// What [`Resolver::lookup`] gives. All calls must come from one query, which then depends on
    /// what the first search read, and from bodies in one map.
    #[inline]
    pub(crate) fn lookup(&mut self, resolver: &Resolver<'_>, path: &Path) -> Lookup {
        let (body, key) = (resolver.view.map, &path.key);
        let is_simple = path.has_one_key() && body.is_steady();
        let Some((file, at)) = resolver.view.outer.filter(|_| is_simple) else {
            return resolver.lookup(path);
        };
        if !self.stretch.contains(&at) {
            self.stretch = file.steady_around(at);
            self.bindings.clear();
        }
        if let Some(known) = self.bindings.get(key).filter(|_| !body.ever_binds(key)) {
            return Lookup::Found(known.clone());
        }
        let outcome = resolver.lookup(path);
        if let Lookup::Found(found @ Binding { def: DefId::Builtin(_), .. }) = &outcome
            && !file.ever_binds(key)
        {
            self.bindings.insert(*key, found.clone());
        }
        outcome
    }
}
