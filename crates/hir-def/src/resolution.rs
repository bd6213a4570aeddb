//! What each use in a body resolves to.

use crate::{
    Binding, DefDatabase, DefId, Diagnostic, Item, Lookup, RefId, RefMode, Resolver,
    def_map::collect_body,
};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Resolution {
    bindings: Box<[Option<Binding>]>,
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

    /// Overrules the search, for a rule of one language.
    pub fn set(&mut self, id: RefId, binding: Option<Binding>) {
        self.bindings[id.into_raw().into_u32() as usize] = binding;
    }
}

#[salsa::tracked]
pub fn resolution<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> Resolution {
    let (id, body) = (item.id(db), item.body(db));
    let mut map = collect_body(db, item);
    let mut diagnostics = std::mem::take(&mut map.diagnostics);
    let resolver = Resolver::in_body(db, item, &map);
    let bindings = body.refs.iter().map(|(ref_id, it)| {
        if it.mode == RefMode::Deferred {
            return None;
        }
        let resolver = resolver.at(it.position);
        let outcome = resolver.lookup(&it.path);
        if it.mode == RefMode::Required {
            diagnostics.extend(resolver.complain(id, ref_id, it, &outcome));
        }
        match outcome {
            Lookup::Found(binding) | Lookup::Hidden(binding) => Some(binding),
            _ => None,
        }
    });
    let mut resolution = Resolution { bindings: bindings.collect(), diagnostics };
    (resolver.frontend.check_item)(&resolver, id, body, &mut resolution);
    resolution
}
