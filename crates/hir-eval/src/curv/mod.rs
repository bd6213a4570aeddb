//! Curv's evaluator, which walks the code of items.

mod calls;
mod data;
mod definitions;
mod expressions;
mod includes;
mod indexing;
mod library;
mod machine;
mod numbers;
mod print;
mod statements;
mod types;
mod unit;
mod value;

use declan_hir_def::DefDatabase;

use self::{
    machine::{Machine, Purpose},
    value::Stop,
};
use crate::{Evaluator, Failure, Run};

pub(crate) static EVALUATOR: Evaluator = Evaluator {
    run,
    value_of: includes::value_of,
    check_file: includes::check_file,
    fields: includes::fields,
    ..Evaluator::DEFAULT
};

fn run(db: &dyn DefDatabase, run: &mut Run<'_>) -> Result<(), Failure> {
    let machine = Machine::new(db, run.budget, Purpose::Run);
    let printed = run.files.iter().try_for_each(|&file| {
        let text = machine.written(&machine.value_of_file(file)?)?;
        run.output += &String::from_utf8_lossy(&text);
        run.output.push('\n');
        Ok(())
    });
    run.log += &machine.log.borrow();
    printed.map_err(Stop::into_failure)
}
