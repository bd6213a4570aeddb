//! Mangle's bounds checker.
//!
//! A predicate has rows of types: those of its `Decl`, or else those that its clauses give. A rule
//! is checked by carrying the possible typings of its variables through its body.

pub(crate) mod assist;
mod builtins;
pub mod codes;
mod program;
mod relations;
mod rule;

use declan_hir_def::mangle;

use crate::Checker;

pub(crate) static CHECKER: Checker = Checker {
    codes: codes::ALL,
    check_file: program::check_file,
    groups: |db, file| mangle::strata(db, mangle::program(db, file)),
    ..Checker::DEFAULT
};
