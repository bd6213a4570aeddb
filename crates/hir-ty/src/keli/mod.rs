//! Keli's type checker.
//!
//! ```text
//! item_tree ─ types(file) ─ dispatch_table(file) ─┬─ infer(item) ─ result_type(item)
//!                        body, resolution(item) ──┘
//! ```

mod annotations;
pub(crate) mod assist;
pub mod codes;
mod declarations;
mod display;
mod imports;
mod infer;
mod results;
mod spelling;
mod table;
mod ty;
mod unify;

use declan_base_db::File;
use declan_hir_def::{DefDatabase, Diagnostic, ItemGroups, ItemId, items};

pub use self::infer::{Callee, Inferred, Sent, Witness};
use crate::{Checker, Targets};

pub(crate) static CHECKER: Checker = Checker {
    codes: codes::ALL,
    infer: |db, item| Some(&infer::infer(db, item).inference),
    check_file,
    serves_unnamed: imports::serves_unnamed,
    dispatch: |db, file| {
        table::dispatch_table(db, file).overloads.show(|it| display::signature(db, it.def))
    },
    groups: |db, file| call_groups(db, file),
};

/// What each message of `item` means.
pub fn inferred<'db>(db: &'db dyn DefDatabase, item: declan_hir_def::Item<'db>) -> &'db Inferred {
    infer::infer(db, item)
}

/// Whether the item declares a type or an interface, and so has no value.
pub fn is_type(db: &dyn DefDatabase, item: ItemId) -> bool {
    declarations::declared_by(db, item).is_some()
}

fn check_file(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let (types, table) = (declarations::types(db, file), table::dispatch_table(db, file));
    [&types.diagnostics[..], &table.diagnostics, results::constant_cycles(db, file)].concat()
}

/// The groups by the overloads that the calls do mean.
#[salsa::tracked]
fn call_groups(db: &dyn DefDatabase, file: File) -> ItemGroups {
    let uses = items(db, file).flat_map(|item| {
        let (targets, refs) = (Targets::new(db, item), item.body.refs.iter());
        refs.filter_map(move |(used, _)| Some((item.id, used, targets.of(used).first()?.def)))
    });
    ItemGroups::within(db, file, uses)
}
