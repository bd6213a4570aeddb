//! Styx's constants: their values, the rules on those, and what `declan eval` prints.

mod check;
mod codes;
mod constants;
mod echo;
mod value;

use std::fmt::Write;

use declan_hir_def::{DefDatabase, DefKind, ItemId, item_tree};

use self::constants::value_of;
use crate::{Evaluator, Failure, Run};

pub(crate) static EVALUATOR: Evaluator = Evaluator {
    codes: codes::ALL,
    run,
    value_of: |db, def| value_of(db, def).show(),
    check_file: check::check_file,
    ..Evaluator::DEFAULT
};

/// Prints the constants and the enum members at the top level of the unit.
fn run(db: &dyn DefDatabase, run: &mut Run<'_>) -> Result<(), Failure> {
    for &file in run.files {
        let tree = item_tree(db, file);
        for head in tree.items() {
            let item = ItemId { file, key: head.key };
            let owner = head.owner.and_then(|it| tree.item(it.item(item).key));
            let prefix = match owner.and_then(|it| Some((it.owner, it.defs().next()?.1))) {
                None => String::new(),
                Some((None, owner)) if owner.kind == DefKind::Enum => {
                    format!("{}.", owner.key.name)
                }
                Some(_) => continue,
            };
            for (local, def) in head.defs() {
                let is_constant = matches!(def.kind, DefKind::Constant | DefKind::EnumMember);
                if let Some(value) =
                    is_constant.then(|| value_of(db, item.def(local)).show()).flatten()
                {
                    run.budget.keep(value.len())?;
                    _ = writeln!(run.output, "{prefix}{} = {value}", def.key.name);
                }
            }
        }
    }
    Ok(())
}
