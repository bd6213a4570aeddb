//! Mangle's front end.
//!
//! The files of a program form one [`Unit`](crate::Unit). A package is a namespace, an arity is the
//! tag of a key, and a predicate is the overload set of its `Decl` and its clauses.

mod builtins;
pub mod code;
pub mod codes;
pub mod declaration;
mod generated_builtins;
mod lower;
mod names;
mod programs;
mod safety;
mod stratification;
mod uses;

pub use declan_syntax::ast::mangle::codes::UPSTREAM_DIFFERS;

pub use self::{
    builtins::{Builtin, BuiltinKind},
    lower::lower_query,
    names::{declaration_of, is_predicate, package_name, spell, spell_with_arity},
    programs::{Header, header, is_used, packages_around, program},
    stratification::{Numbering, strata},
    uses::{Cluster, Link, Links, Predicate, cluster_of, links},
};
use crate::Frontend;

pub(crate) static FRONTEND: Frontend = Frontend {
    allows_import_cycles: true,
    overloads_are_clauses: true,
    codes: codes::ALL,
    lower: lower::lower,
    prelude: |_| Some(builtins::prelude()),
    builtin: |id| Builtin::from_id(id).map(Builtin::info),
    spell,
    locate: programs::locate,
    unit: Some(program),
    check_item: names::check_item,
    summarize: |db, file| {
        let unit = program(db, file);
        // Meanwhile the next thread builds the program's map.
        if unit.files(db).first() == Some(&file) {
            names::check_arities(db, file);
        }
        links(db, unit, file);
    },
    check_file: |db, file| {
        let mut found = names::check_arities(db, file);
        found.extend(stratification::check(db, file));
        found
    },
    ..Frontend::DEFAULT
};
