//! What each use in a body resolves to.

use crate::{
    Binding, Chunk, DefDatabase, DefId, Diagnostic, Item, Lookup, Name, PerItem, RefId, RefMode,
    Resolver,
    def_map::{Room, collect_body},
    resolver::KnownBuiltins,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Resolution {
    bindings: Box<[Option<Binding>]>,
    /// What uses take from the scope besides what they name, in the order of the uses.
    implied: Vec<(RefId, Name, Binding)>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Resolution {
    /// What the use resolves to; nothing if it is deferred or its search failed. A use of something
    /// hidden, or of the wrong kind, still resolves to it.
    pub fn binding(&self, id: RefId) -> Option<&Binding> {
        self.bindings.get(id.into_raw().into_u32() as usize)?.as_ref()
    }

    pub fn def(&self, id: RefId) -> Option<DefId> {
        self.binding(id).map(|binding| binding.def)
    }

    /// The uses that resolve.
    pub fn iter(&self) -> impl Iterator<Item = (RefId, &Binding)> {
        let all = (0u32..).zip(&self.bindings);
        all.filter_map(|(index, it)| Some((RefId::from_raw(index.into()), it.as_ref()?)))
    }

    /// Records that a use also takes `name` from the scope, though that is not written.
    pub fn imply(&mut self, id: RefId, name: Name, binding: Binding) {
        let index = self.implied.partition_point(|it| it.0 <= id);
        self.implied.insert(index, (id, name, binding));
    }

    /// All that was recorded by [`imply`](Self::imply), in the order of the uses.
    pub fn implied(&self) -> &[(RefId, Name, Binding)] {
        &self.implied
    }

    /// All that the body depends on: what its uses name, and what they imply.
    pub fn dependencies(&self) -> impl Iterator<Item = (RefId, &Binding)> {
        self.iter().chain(self.implied.iter().map(|(id, _, binding)| (*id, binding)))
    }

    /// Overrules the search, for a rule of one language.
    pub fn set(&mut self, id: RefId, binding: Option<Binding>) {
        self.bindings[id.into_raw().into_u32() as usize] = binding;
    }
}

pub fn resolution<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> &'db Resolution {
    item.pick(db, resolutions, resolve_chunk)
}

#[salsa::tracked]
fn resolutions<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> PerItem<Resolution> {
    PerItem::new(db, chunk, resolve_chunk)
}

fn resolve_chunk<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> Box<[Resolution]> {
    let (mut outside, mut shared) = (None, Shared::default());
    let resolve =
        |it| resolve(*outside.get_or_insert_with(|| Resolver::outside(db, it)), it, &mut shared);
    chunk.items(db).map(resolve).collect()
}

/// What the resolution of one item hands on to that of the next.
#[derive(Default)]
struct Shared {
    room: Room,
    builtins: KnownBuiltins,
}

fn resolve<'db>(outside: Resolver<'db>, item: Item<'db>, shared: &mut Shared) -> Resolution {
    let Item { id, body, .. } = item;
    let mut map = collect_body(outside, item, std::mem::take(&mut shared.room));
    let mut diagnostics = std::mem::take(&mut map.diagnostics);
    let resolver = outside.entering(item, &map);
    let bindings = body.refs.iter().map(|(ref_id, it)| {
        if it.mode == RefMode::Deferred {
            return None;
        }
        let resolver = resolver.at(it.position);
        let outcome = shared.builtins.lookup(&resolver, &it.path);
        if it.mode == RefMode::Required {
            diagnostics.extend(resolver.complain(id, ref_id, it, &outcome));
        }
        match outcome {
            Lookup::Found(binding) | Lookup::Hidden(binding) => Some(binding),
            _ => None,
        }
    });
    let mut resolution =
        Resolution { bindings: bindings.collect(), implied: Vec::new(), diagnostics };
    (resolver.frontend.check_item)(&resolver, id, body, &mut resolution);
    shared.room = map.vacate();
    resolution
}
