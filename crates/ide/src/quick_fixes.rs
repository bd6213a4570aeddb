//! The mends on offer at a place.

use crate::{Analysis, Cancellable, Diagnostic, FileRange, Fix};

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
    /// diagnostic the likeliest first.
    pub fn quick_fixes(&self, location: FileRange) -> Cancellable<Vec<QuickFix>> {
        let mut near = self.diagnostics(location.file)?;
        near.retain(|it| it.location.range.intersect(location.range).is_some());
        near.sort_by_key(|it| it.severity);
        let fixes = near.iter().flat_map(|it| {
            it.fixes.iter().map(|fix| QuickFix { diagnostic: it.clone(), fix: fix.clone() })
        });
        Ok(fixes.collect())
    }
}
