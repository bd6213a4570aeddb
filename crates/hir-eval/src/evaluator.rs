//! What a language's evaluator offers the layers above.

use std::sync::Arc;

use declan_base_db::File;
use declan_hir_def::{Computed, DefDatabase, DefId, Diagnostic, ItemId};
use declan_syntax::Code;

use crate::{Budget, Failure};

/// A language's evaluator. Write one as `Evaluator { run, .., ..Evaluator::DEFAULT }`.
pub struct Evaluator {
    /// The codes that the language declares in this crate.
    pub codes: &'static [&'static Code],
    /// Whether [`Run::query`] means anything.
    pub takes_query: bool,
    /// Runs a program in which checking found no error. `[rules]` can turn an error off, so it
    /// must fail cleanly on any program.
    pub run: fn(&dyn DefDatabase, &mut Run<'_>) -> Result<(), Failure>,
    /// The value of a definition, if it is a constant that [`Budget::for_checking`] pays for.
    pub value_of: fn(&dyn DefDatabase, DefId) -> Option<String>,
    /// Checks the rules that need values.
    pub check_file: fn(&dyn DefDatabase, File) -> Vec<Diagnostic>,
    /// Answers [`DefDatabase::evaluate_fields`].
    pub fields: fn(&dyn DefDatabase, ItemId) -> Arc<Computed>,
}

impl Evaluator {
    pub const DEFAULT: Evaluator = Evaluator {
        codes: &[],
        takes_query: false,
        run: |_, _| Err(Failure::new("this file is in no language that declan can run")),
        value_of: |_, _| None,
        check_file: |_, _| Vec::new(),
        fields: |_, _| Arc::new(Computed { is_opaque: true, ..Computed::default() }),
    };
}

/// One run of a program.
pub struct Run<'a> {
    /// The files that were given: one, or several of one [`Unit`](declan_hir_def::Unit).
    pub files: &'a [File],
    /// Asks for only a part of the output, in the language's own notation.
    pub query: Option<&'a str>,
    pub budget: &'a Budget<'a>,
    /// What the program prints. It is shown even if the run then fails.
    pub output: String,
    /// What it prints for debugging.
    pub log: String,
}
