//! Marking a name wherever it stands in one file.

use declan_hir::{Definition, Module};
use rustc_hash::FxHashSet;

use crate::{Analysis, Cancellable, FilePosition, FileRange, Reference};

impl Analysis {
    /// The names in the file of `position` that mean the same as the one there, in the order of the
    /// text. A name of several words has an entry for each.
    pub fn highlights(&self, position: FilePosition) -> Cancellable<Vec<Reference>> {
        self.with_semantics(|semantics| {
            let (db, file) = (semantics.db, position.file);
            let definition = *semantics.occurrence_at(position)?.definitions.first()?;
            let clauses: FxHashSet<Definition> = definition.clauses(db, file).into_iter().collect();
            let mut found = Vec::new();
            for it in semantics.occurrences(Module::of(db, file)?) {
                if it.definitions.iter().any(|it| clauses.contains(it)) {
                    let mark =
                        |range| Reference { location: FileRange { file, range }, role: it.role };
                    found.extend(it.words().map(mark));
                }
            }
            found.sort_by_key(|it| (it.location.range.start(), std::cmp::Reverse(it.role)));
            found.dedup_by_key(|it| it.location);
            Some(found)
        })
        .map(Option::unwrap_or_default)
    }
}
