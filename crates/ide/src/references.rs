//! Finding the uses of a definition.

use declan_hir::Module;

use crate::{Analysis, Cancellable, FilePosition, FileRange, Role};

/// A name that means a given definition.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// The name, with no qualifier.
    pub location: FileRange,
    /// Whether it is used, assigned to or defined there.
    pub role: Role,
}

impl Analysis {
    /// Every name in the project that means the same as the one at `position`, definitions
    /// included, sorted by path and place.
    pub fn references(&self, position: FilePosition) -> Cancellable<Vec<Reference>> {
        self.with_semantics(|semantics| {
            let module = Module::of(semantics.db, position.file)?;
            let definition = *semantics.occurrence_at(position)?.definitions.first()?;
            let found = semantics.occurrences_of(definition, module).into_iter();
            let mut found: Vec<_> =
                found.map(|it| Reference { location: it.location, role: it.role }).collect();
            found.dedup_by_key(|it| it.location);
            Some(found)
        })
        .map(Option::unwrap_or_default)
    }
}
