//! Keli's evaluator. It is strict, and every call but a required one was settled by the checker.

#[cfg(feature = "javascript")]
mod javascript;
mod machine;
mod print;
mod value;

use declan_base_db::File;
use declan_hir_def::{DefDatabase, DefId, DefKind, ItemId, def, imports, item_tree};
use declan_hir_ty::keli::is_type;
use rustc_hash::FxHashSet;

use self::machine::Machine;
use crate::{Budget, Evaluator, Failure, Run, with_room};

type Result<T> = std::result::Result<T, Failure>;

pub(crate) static EVALUATOR: Evaluator = Evaluator { run, value_of, ..Evaluator::DEFAULT };

fn run(db: &dyn DefDatabase, run: &mut Run<'_>) -> Result<()> {
    for &file in run.files {
        let machine = Machine::new(db, run.budget, true);
        compute_constants(&machine, file, &mut FxHashSet::default())?;
        for head in item_tree(db, file).items().iter().filter(|it| it.defs().next().is_none()) {
            if let Some(value) = machine.evaluated(ItemId { file, key: head.key })? {
                let line = print::show(&value, run.budget)? + "\n";
                run.budget.keep(line.len())?;
                run.output += &line;
            }
        }
    }
    Ok(())
}

/// Constants are computed before anything prints, those of imports first.
fn compute_constants(machine: &Machine<'_>, file: File, seen: &mut FxHashSet<File>) -> Result<()> {
    let db = machine.db;
    if !seen.insert(file) {
        return Ok(());
    }
    for &import in imports(db, file).values().flat_map(|it| it.located.files()) {
        with_room(|| compute_constants(machine, import, seen))?;
    }
    for head in item_tree(db, file).items() {
        let item = ItemId { file, key: head.key };
        if head.defs().next().is_some_and(|it| it.1.kind != DefKind::Function) && !is_type(db, item)
        {
            machine.constant(item)?;
        }
    }
    Ok(())
}

fn value_of(db: &dyn DefDatabase, id: DefId) -> Option<String> {
    let item = id.item().filter(|&it| !is_type(db, it))?;
    def(db, id).filter(|it| it.kind == DefKind::Constant)?;
    let budget = Budget::for_checking(db);
    print::show(&Machine::new(db, &budget, false).constant(item).ok()?, &budget).ok()
}
