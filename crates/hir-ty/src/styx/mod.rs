//! Styx's static types, as far as member access needs them, and the rules that rest on those.

pub(crate) mod assist;
mod check;
pub mod codes;
mod cycles;
mod overloads;
mod ty;
mod typer;

use declan_base_db::File;
use declan_hir_def::{DefDatabase, ItemGroups, items};

pub use self::{
    cycles::{Cycles, Rings, Use},
    ty::{Core, Ty},
    typer::{Typer, type_of},
};
use crate::{Checker, Targets};

pub(crate) static CHECKER: Checker = Checker {
    codes: codes::ALL,
    infer: check::check_types,
    dispatch: overloads::show,
    groups: |db, file| member_groups(db, file),
    ..Checker::DEFAULT
};

/// The groups among the items of `file`, with the uses of members and overloads.
#[salsa::tracked]
fn member_groups(db: &dyn DefDatabase, file: File) -> ItemGroups {
    let uses = items(db, file).flat_map(|item| {
        let (id, targets) = (item.id, Targets::new(db, item));
        let written = item.body.refs.iter().filter(|(_, it)| !it.is_implicit);
        written.filter_map(move |(used, _)| Some((id, used, targets.of(used).first()?.def)))
    });
    ItemGroups::within(db, file, uses)
}
