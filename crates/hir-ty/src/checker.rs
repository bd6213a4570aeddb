//! What a language's type checker tells the layers above.

use declan_base_db::File;
use declan_hir_def::{DefDatabase, Diagnostic, EdgeId, Item, ItemGroups};
use declan_syntax::Code;

use crate::{Inference, ShownSet};

/// A language's type checker. Write one as `Checker { infer, .., ..Checker::DEFAULT }`.
pub struct Checker {
    /// The codes that the language declares in this crate.
    pub codes: &'static [&'static Code],
    /// What types add to the resolution of an item: a part of the result of the language's own query.
    pub infer: for<'db> fn(&'db dyn DefDatabase, Item<'db>) -> Option<&'db Inference>,
    /// Checks the rules that span items. Diagnostics that stand in other files are left to those.
    pub check_file: fn(&dyn DefDatabase, File) -> Vec<Diagnostic>,
    /// Whether an import may be needed although no name that is written comes through it.
    pub serves_unnamed: fn(&dyn DefDatabase, EdgeId) -> bool,
    /// The file's overloads, from [`OverloadTable::show`](crate::OverloadTable::show).
    pub dispatch: fn(&dyn DefDatabase, File) -> Vec<ShownSet>,
    /// The recursive groups that the file takes part in.
    pub groups: fn(&dyn DefDatabase, File) -> &ItemGroups,
}

impl Checker {
    pub const DEFAULT: Checker = Checker {
        codes: &[],
        infer: |_, _| None,
        check_file: |_, _| Vec::new(),
        serves_unnamed: |_, _| false,
        dispatch: |_, _| Vec::new(),
        groups: |db, file| declan_hir_def::groups(db, file),
    };
}
