//! Keli's front end. A file is one recursive scope, and each declaration is an item.

mod builtins;
pub mod code;
pub mod codes;
pub mod header;
mod lower;
mod scopes;

pub use self::{builtins::Builtin, scopes::internal_use};
use crate::{Frontend, ImportPolicy};

pub(crate) static FRONTEND: Frontend = Frontend {
    imports: ImportPolicy::Rivals,
    codes: codes::ALL,
    lower: lower::lower,
    prelude: |_| Some(builtins::prelude()),
    builtin: |id| Builtin::ALL.get(id as usize).map(|it| it.info()),
    locate: scopes::locate,
    explain: scopes::explain,
    check_item: scopes::check_item,
    ..Frontend::DEFAULT
};
