//! Curv's front end.
//!
//! A file's items are the definitions of its outer `let`s and `where`s, and then either its body or
//! the members of the module that it ends in. The operand of each `include` is a detached item.

mod builtins;
mod check;
pub mod code;
pub mod codes;
mod generated_builtins;
mod includes;
mod lower;
mod names;

pub use self::{
    builtins::{Builtin, LIBRARIES},
    includes::{FileKind, folder_fields, included_module, operand, source_file},
    names::{is_identifier, quote, spell, unquote},
};
use crate::{Frontend, ImportPolicy};

pub(crate) static FRONTEND: Frontend = Frontend {
    imports: ImportPolicy::Clash,
    codes: codes::ALL,
    lower: lower::lower,
    doubtful_names: lower::doubtful_names,
    prelude: |_| builtins::module(""),
    builtin: |id| Builtin::from_id(id).map(Builtin::info),
    spell: |key| spell(&key.name),
    locate: includes::locate,
    compute: includes::compute,
    explain: check::explain,
    check_item: check::check_item,
    check_file: check::check_file,
    ..Frontend::DEFAULT
};
