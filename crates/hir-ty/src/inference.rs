//! The meaning of each use in a body, once types have had their say.

use declan_hir_def::{Binding, DefDatabase, Diagnostic, Item, RefId, Resolution, resolution};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::checker_of;

/// What types add to the resolution of one item.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Inference {
    targets: FxHashMap<RefId, SmallVec<[Binding; 1]>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Inference {
    /// Says what a use means, the best first, in place of what name resolution found.
    pub fn resolve(&mut self, id: RefId, targets: impl IntoIterator<Item = Binding>) {
        self.targets.insert(id, targets.into_iter().collect());
    }

    /// What [`resolve`](Self::resolve) said of the use.
    pub fn targets(&self, id: RefId) -> Option<&[Binding]> {
        self.targets.get(&id).map(|targets| &targets[..])
    }
}

/// The resolution and the inference of one item, read together.
#[derive(Clone, Copy)]
pub struct Targets<'db> {
    pub resolution: &'db Resolution,
    inference: Option<&'db Inference>,
}

impl<'db> Targets<'db> {
    pub fn new(db: &'db dyn DefDatabase, item: Item<'db>) -> Targets<'db> {
        let infer = checker_of(db, item.id.file).infer;
        Targets { resolution: resolution(db, item), inference: infer(db, item) }
    }

    /// What the use means, the best first.
    pub fn of(self, id: RefId) -> &'db [Binding] {
        let by_name = || self.resolution.binding(id).map_or(&[][..], std::slice::from_ref);
        self.inference.and_then(|it| it.targets(id)).unwrap_or_else(by_name)
    }

    pub fn diagnostics(self) -> impl Iterator<Item = &'db Diagnostic> {
        let of_types = self.inference.into_iter().flat_map(|it| &it.diagnostics);
        self.resolution.diagnostics.iter().chain(of_types)
    }
}
