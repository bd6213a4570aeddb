//! Styx's front end, for the language of July 2018.
//!
//! The items of a unit are its declarations, and the members of its aggregates, templates and enums
//! at any depth. What a function declares belongs to that function's body.

mod basic;
pub mod code;
pub mod codes;
mod explain;
mod lower;
mod names;
mod shape;
mod units;

pub use self::{
    basic::Basic,
    names::{PRINTF, THIS},
    shape::{Form, Shape},
    units::{UnitName, root_of},
};
use crate::{Frontend, ImportPolicy};

pub(crate) static FRONTEND: Frontend = Frontend {
    imports: ImportPolicy::AfterLocals,
    allows_import_cycles: true,
    codes: codes::ALL,
    lower: lower::lower,
    prelude: |_| Some(names::prelude()),
    builtin: names::builtin,
    locate: units::locate,
    bases: Some(names::bases),
    explain: explain::explain,
    doubtful_names: explain::doubtful_names,
    check_item: names::resolve_chains,
    check_file: units::check_names,
    ..Frontend::DEFAULT
};
