//! Mangle's evaluator: bottom-up and semi-naive, stratum by stratum.

mod functions;
mod join;
mod machine;
mod output;
mod plan;
mod predicates;
mod program;
mod relation;
mod time;
mod value;

use declan_hir_def::DefDatabase;

use self::{machine::Machine, output::Query, program::Program};
use crate::{Evaluator, Failure, Run};

type Result<T> = std::result::Result<T, Failure>;

pub(crate) static EVALUATOR: Evaluator = Evaluator { takes_query: true, run, ..Evaluator::DEFAULT };

fn run(db: &dyn DefDatabase, run: &mut Run<'_>) -> Result<()> {
    let Some(&file) = run.files.first() else { return Ok(()) };
    let program = Program::new(db, file);
    let query =
        run.query.map(|it| Query::new(&program, it).map_err(Failure::into_refusal)).transpose()?;
    let mut machine = Machine::new(&program, run.budget);
    machine.solve(query.as_ref().map(|it| it.predicate))?;
    match query {
        Some(query) => query.answer(&mut machine, &mut run.output),
        None => output::print_all(&machine, &mut run.output),
    }
}
