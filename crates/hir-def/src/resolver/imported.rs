//! Searching the imports that are not passed on.

use declan_base_db::File;

use super::{Lookup, Resolver};
use crate::{DefMap, EdgeId, Key, Position, def_map, def_map::Imported};

impl<'a> Resolver<'a> {
    /// The imports that are not passed on and that serve this place, the innermost first, each with
    /// a number that is equal for those of one scope.
    pub fn imports(&self) -> impl Iterator<Item = (u64, EdgeId, File)> + use<'a> {
        self.imported()
            .flat_map(|(scope, it)| it.files.iter().map(move |&file| (scope, it.edge, file)))
    }

    /// As [`imports`](Self::imports), with all the files of each import together.
    pub fn import_edges(&self) -> impl Iterator<Item = (EdgeId, &'a [File])> + use<'a> {
        self.imported().map(|(_, it)| (it.edge, &it.files[..]))
    }

    fn imported(&self) -> impl Iterator<Item = (u64, &'a Imported)> + use<'a> {
        (0u64..).zip(self.layers()).flat_map(|(layer, (view, at))| {
            let live = view.map.imports.live_at(at);
            live.map(move |(span, it)| (layer << 32 | u64::from(span.scope.0), it))
        })
    }

    /// Searches the imports of the innermost scope in which any has `key`.
    pub(super) fn lookup_imported(&self, key: &Key) -> Lookup {
        let inner = self.lookup_imports(self.view.map, self.position, key);
        match self.view.outer {
            Some((map, at)) if !inner.is_settled() => match self.lookup_imports(map, at, key) {
                Lookup::Missing => inner,
                outer => outer,
            },
            _ => inner,
        }
    }

    #[inline]
    fn lookup_imports(&self, map: &DefMap, at: Position, key: &Key) -> Lookup {
        let (mut outcome, mut claiming_scope) = (Lookup::Missing, None);
        if map.imports.is_empty() {
            return outcome;
        }
        for (span, import) in map.imports.live_at(at) {
            if claiming_scope.is_some_and(|it| it != span.scope) {
                break;
            }
            for &file in import.files_with(key).iter().rev().filter(|it| **it != self.file) {
                match self.output_of(file, key) {
                    Lookup::Found(binding) => {
                        // Imports come latest first, and of a file imported twice the first counts.
                        let mut others = outcome.into_claims();
                        others.retain(|it| it.def != binding.def);
                        let first = binding.through(import.edge);
                        outcome = match others.is_empty() {
                            true => Lookup::Found(first),
                            false => Lookup::Ambiguous([vec![first], others].concat()),
                        };
                        claiming_scope = Some(span.scope);
                    }
                    Lookup::Hidden(binding) if claiming_scope.is_none() => {
                        outcome = Lookup::Hidden(binding.through(import.edge));
                    }
                    _ => {}
                }
            }
        }
        outcome
    }

    /// What the outermost scope of `file` has for `key`, as seen from here.
    pub fn output_of(&self, file: File, key: &Key) -> Lookup {
        let map = if file == self.file { self.file_map() } else { def_map(self.db, file) };
        self.first_visible(map.overloads(key), None)
    }
}
