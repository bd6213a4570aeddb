//! Pinafore's evaluator: call by need, for the pure core of all three versions.
//!
//! It runs without types. So it applies no conversion of a `subtype` declaration, and a program
//! that inference would refuse fails only when a value of the wrong sort is used.

mod library;
mod machine;
mod number;
mod patterns;
mod print;
mod records;
mod scope;
mod value;

use declan_hir_def::{DefDatabase, DefId, ItemId, item_tree, pinafore::FileKind};

use self::machine::Machine;
use crate::{Budget, Evaluator, Failure, Run};

type Result<T> = std::result::Result<T, Failure>;

pub(crate) static EVALUATOR: Evaluator = Evaluator { run, value_of, ..Evaluator::DEFAULT };

fn run(db: &dyn DefDatabase, run: &mut Run<'_>) -> Result<()> {
    for &file in run.files {
        let tree = item_tree(db, file);
        let body = tree.items().last().filter(|_| tree.detail() != Some(&FileKind::Module));
        let Some(body) = body else {
            let failure =
                Failure::new(format!("`{}` is a module, and has no value", file.display(db)));
            return Err(
                failure.with_help("a program is one expression, as in `let a = 1 in a + 1`")
            );
        };
        let machine = Machine::new(db, run.budget);
        let item = ItemId { file, key: body.key };
        let printed = machine.program(item).and_then(|value| print::literally(&machine, value));
        run.log += &machine.log.take();
        let printed = printed.map_err(|it| it.at(item.anchor(declan_hir_def::At::Item)))?;
        run.output += printed.as_deref().unwrap_or(print::OPAQUE);
        run.output.push('\n');
    }
    Ok(())
}

fn value_of(db: &dyn DefDatabase, def: DefId) -> Option<String> {
    let budget = Budget::for_checking(db);
    let machine = Machine::new(db, &budget);
    let value = machine.force(&machine.constant(def)?).ok()?;
    print::literally(&machine, value).ok()?
}
