//! Pinafore's front end, for versions 0.4, 0.5 and 0.6.
//!
//! A program's items are the declarations of its outer declarators, and then its body.

mod builtins;
mod check;
pub mod code;
pub mod codes;
mod explain;
mod generated_builtins;
mod lower;
mod modules;
mod names;
mod shape;
mod versions;

pub use self::{
    builtins::{Builtin, modules as builtin_modules},
    modules::FileKind,
    names::spell_relative,
    shape::{Member, Record, Shape, record, shape},
};
use crate::{Frontend, ImportPolicy};

pub(crate) static FRONTEND: Frontend = Frontend {
    imports: ImportPolicy::Shadow,
    codes: codes::ALL,
    lower: lower::lower,
    doubtful_names: lower::doubtful_names,
    prelude: |version| builtins::module(builtins::STANDARD, names::version(version)),
    builtin: |id| Builtin::from_id(id).map(Builtin::info),
    spell: names::spell,
    locate: modules::locate,
    compute: shape::bind_members,
    explain: explain::explain,
    check_item: check::check_item,
    check_file: modules::check_imports,
    ..Frontend::DEFAULT
};
