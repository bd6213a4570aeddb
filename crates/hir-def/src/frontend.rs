//! What a language tells the shared engine: its policy as data, and a few functions.

use std::sync::Arc;

use declan_base_db::File;
use declan_syntax::Code;

use crate::{
    Binding, Body, Builder, Built, Clues, DefDatabase, DefId, DefKind, DefMap, Diagnostic, EdgeId,
    Import, ItemId, Key, Located, Name, Payload, RefId, Resolution, Resolver, Source, Unit,
};

/// A language. Write one as `Frontend { lower, .., ..Frontend::DEFAULT }`.
pub struct Frontend {
    pub imports: ImportPolicy,
    /// Whether files may import each other in a circle. They may not if imports are passed on.
    pub allows_import_cycles: bool,
    /// Whether an overload set is one thing written in several places, as clauses are, rather than
    /// several things of one name.
    pub overloads_are_clauses: bool,
    /// The codes that the language declares in this crate.
    pub codes: &'static [&'static Code],

    /// Walks the tree with a [`Builder`].
    pub lower: fn(&Source<'_>) -> Built,
    /// For a file with syntax errors: the names whose scopes those may have changed, and which are
    /// therefore not called undefined.
    pub doubtful_names: fn(&Source<'_>) -> Vec<Name>,
    /// The names that a file of this version starts with.
    pub prelude: fn(Option<&'static str>) -> Option<Arc<DefMap>>,
    /// Describes a [`DefId::Builtin`].
    pub builtin: fn(u32) -> Option<BuiltinInfo>,
    /// Writes a key in full, as the language would.
    pub spell: fn(&Key) -> String,
    /// Finds what an import in the file asks for.
    pub locate: fn(&dyn DefDatabase, File, &Import) -> Located,
    /// The files that share the file's outermost scope, if files do not stand alone.
    pub unit: Option<for<'db> fn(&'db dyn DefDatabase, File) -> Unit<'db>>,
    /// The names that a computed edge binds. The resolver stands where the edge does.
    pub compute: fn(&Resolver<'_>, EdgeId, &Payload) -> Arc<Computed>,
    /// The definitions whose members the given one inherits, the nearest first. The resolver
    /// stands where the definition does, and guards against cycles.
    pub bases: Option<fn(&Resolver<'_>, DefId) -> Vec<DefId>>,

    /// Improves the message for a name that was not found.
    pub explain: fn(&Resolver<'_>, ItemId, RefId, &Clues, &mut Diagnostic),
    /// Checks the language's own rules on an item whose names have just been resolved. It runs
    /// within the `resolution` query, and must not ask for the resolution of any item.
    pub check_item: fn(&Resolver<'_>, ItemId, &Body, &mut Resolution),
    /// Checks the rules that span items.
    pub check_file: fn(&dyn DefDatabase, File) -> Vec<Diagnostic>,
    /// Asks for what a query on a whole unit will need of the file, so that threads can share out
    /// that work beforehand.
    pub summarize: fn(&dyn DefDatabase, File),
}

impl Frontend {
    pub const DEFAULT: Frontend = Frontend {
        imports: ImportPolicy::AfterLocals,
        allows_import_cycles: false,
        overloads_are_clauses: false,
        codes: &[],
        lower: |source| Builder::<()>::new(source).finish(None),
        doubtful_names: |_| Vec::new(),
        prelude: |_| None,
        builtin: |_| None,
        spell: |key| key.namespace.segments().chain([&*key.name]).collect::<Vec<_>>().join("."),
        locate: |_, _, _| Located::Missing(Vec::new()),
        unit: None,
        compute: |_, _, _| Arc::default(),
        bases: None,
        explain: |_, _, _, _, _| {},
        check_item: |_, _, _, _| {},
        check_file: |_, _| Vec::new(),
        summarize: |_, _| {},
    };
}

/// How imported names stand to the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ImportPolicy {
    /// They are definitions like any other, and are passed on. The later hides the earlier.
    Shadow,
    /// They are definitions like any other, and are passed on. Two in one scope are an error.
    Clash,
    /// They are not passed on, and are tried after all local names. Two in one scope are an error
    /// where the name is used.
    AfterLocals,
    /// They are not passed on, and hide nothing. A name that any two of the file, each import and
    /// the built-ins have is an error where it is used.
    Rivals,
}

impl ImportPolicy {
    pub fn passes_on(self) -> bool {
        matches!(self, ImportPolicy::Shadow | ImportPolicy::Clash)
    }
}

/// A built-in name, for a user to read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BuiltinInfo {
    pub key: Key,
    pub kind: DefKind,
    /// Its type or the shape of its arguments, if known.
    pub signature: Option<String>,
    /// The built-in module that holds it, if the language has several.
    pub module: Option<&'static str>,
}

/// What a computed edge binds.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Computed {
    pub bindings: Vec<(Key, Binding)>,
    /// It may bind more than could be found out.
    pub is_opaque: bool,
    pub diagnostics: Vec<Diagnostic>,
}
