//! The mends on offer at a place.

use declan_hir::{Database, Module, Semantics, assist};

use crate::{
    Analysis, Cancellable, Diagnostic, FileId, FilePosition, FileRange, Fix, Severity, TextEdit,
    TextSize,
};

/// An import is tried for so many files at most, and for so many of the errors at a place.
const MOST_TRIED: usize = 4;

/// A fix, with the diagnostic that it mends.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuickFix {
    /// What is wrong.
    pub diagnostic: Diagnostic,
    /// One of its fixes.
    pub fix: Fix,
}

impl Analysis {
    /// The fixes of the diagnostics that touch `location`: those of errors first, and of each
    /// diagnostic the likeliest first. To those that [`diagnostics`](Self::diagnostics) gives,
    /// it adds the import of each file of the project that would define a missing name.
    pub fn quick_fixes(&self, location: FileRange) -> Cancellable<Vec<QuickFix>> {
        let mut near = self.diagnostics(location.file)?;
        near.retain(|it| it.location.range.intersect(location.range).is_some());
        near.sort_by_key(|it| it.severity);
        self.with_semantics(|semantics| {
            for it in near.iter_mut().filter(|it| it.severity == Severity::Error).take(MOST_TRIED) {
                let imports = missing_imports(semantics, it).unwrap_or_default();
                it.fixes.extend(imports);
            }
        })?;
        let fixes = near.iter().flat_map(|it| {
            it.fixes.iter().map(|fix| QuickFix { diagnostic: it.clone(), fix: fix.clone() })
        });
        Ok(fixes.collect())
    }
}

/// This searches the whole project, which a check must not depend on.
fn missing_imports(semantics: Semantics<'_>, error: &Diagnostic) -> Option<Vec<Fix>> {
    let (db, FileRange { file, range }) = (semantics.db, error.location);
    let module = Module::of(db, file)?;
    let mut names = semantics.occurrences_in(module, range).into_iter();
    let missing =
        names.find(|it| it.definitions.is_empty() && range.contains_range(it.location.range))?;
    let word = missing.location.text(db);
    let defines_it = |other: &Module| {
        *other != module
            && other.file().text(db).contains(word)
            && other.definitions(db).iter().any(|it| it.name(db).split(' ').next() == Some(word))
    };
    let is_offered = |edit: &TextEdit| {
        let mut known = error.fixes.iter().flat_map(|it| &it.edits);
        known.any(|it| it.replacement.trim() == edit.replacement.trim())
    };
    let others = module.neighbours(db).into_iter().filter(defines_it).take(MOST_TRIED);
    let edits = others.filter_map(|it| assist::add_import(db, module, it));
    let good = edits.filter(|it| !is_offered(it) && resolves_after(db, it, missing.location));
    let fix = |edit: TextEdit| Fix::new(format!("Add `{}`", edit.replacement.trim()), vec![edit]);
    Some(good.map(fix).collect())
}

/// Whether `name` means something after `edit`, and the edit itself draws no error.
fn resolves_after(db: &Database, edit: &TextEdit, name: FileRange) -> bool {
    let (start, added) = (edit.location.range.start(), TextSize::of(&edit.replacement));
    let shift = if start <= name.range.start() { added } else { 0.into() };
    let outcome = db.with_edits(std::slice::from_ref(edit), |scratch| {
        let file = FileId::find(scratch, name.file.path(db)).ok()?;
        let position = FilePosition { file, offset: name.range.start() + shift };
        Semantics::new(scratch).occurrence_at(position)?.definitions.first()?;
        let mut errors = Module::of(scratch, file)?.diagnostics(scratch).into_iter();
        let is_its_own = |it: Diagnostic| {
            it.severity == Severity::Error
                && (start..start + added).contains(&it.location.range.start())
        };
        Some(!errors.any(is_its_own))
    });
    outcome.unwrap_or(false)
}
