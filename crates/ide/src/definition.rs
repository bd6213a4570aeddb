//! Going to a definition.

use declan_hir::Semantics;

use crate::{Analysis, Cancellable, DefKind, FileId, FilePosition, FileRange, Symbol, TextRange};

impl Analysis {
    /// The definitions of the name at `position`, the best first. A built-in one has no location,
    /// and an import leads to the start of its files.
    pub fn definition(&self, position: FilePosition) -> Cancellable<Vec<Symbol>> {
        self.with_semantics(|semantics| {
            let db = semantics.db;
            let definitions = semantics.occurrence_at(position).map(|it| it.definitions);
            match definitions.filter(|it| !it.is_empty()) {
                Some(definitions) => {
                    let clauses =
                        definitions.into_iter().flat_map(|it| it.clauses(db, position.file));
                    let mut seen = rustc_hash::FxHashSet::default();
                    clauses.filter(|it| seen.insert(*it)).map(|it| it.symbol(db)).collect()
                }
                None => semantics
                    .import_at(position)
                    .into_iter()
                    .map(|it| of_file(semantics, it))
                    .collect(),
            }
        })
    }
}

pub(crate) fn of_file(semantics: Semantics<'_>, file: FileId) -> Symbol {
    let name = file.path(semantics.db).file_stem().unwrap_or_default().to_string_lossy();
    Symbol::new(name, DefKind::Module, FileRange { file, range: TextRange::default() })
}
