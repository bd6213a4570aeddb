//! `declan eval`.

use declan_ide::{Cancellable, EvalError, EvalOptions, RunFailure};

use crate::{
    args::Eval,
    outcome::{Outcome, Status},
    progress,
    report::{self, Places},
    terminal::{self, counted},
    workspace::Workspace,
};

pub fn run(args: &Eval) -> Outcome {
    let (mut workspace, files) = Workspace::of(&args.paths, args.input)?;
    if files.is_empty() {
        return Err("there is nothing to run".into());
    }
    let mut options = EvalOptions::default();
    (options.budget, options.query) = (args.budget, args.query.clone());
    let result =
        progress::show("Running", |_| workspace.ask(|analysis| analysis.eval(&files, &options)))?;
    let places = workspace.places();
    let evaluation = match result {
        Ok(evaluation) => evaluation,
        Err(EvalError::Errors(errors)) => {
            let findings = places.findings(errors)?;
            report::complain(&findings);
            let errors = counted(findings.len(), "error");
            terminal::say(&format!("The program was not run: it has {errors}.\n"));
            return Ok(Status::Failure);
        }
        Err(error) => return Err(error.into()),
    };
    terminal::say(&terminal::printable_lines(&evaluation.log));
    terminal::print_verbatim(&evaluation.output)?;
    if let Some(failure) = &evaluation.failure {
        terminal::say(&describe(failure, &places)?);
    }
    Ok(Status::failure_if(evaluation.failure.is_some()))
}

fn describe(failure: &RunFailure, places: &Places) -> Cancellable<String> {
    let place = failure.location.map(|it| places.place(it)).transpose()?;
    let mut calls = Vec::new();
    for call in &failure.calls {
        calls.push(format!("{}: {}", places.place(call.location)?, call.message));
    }
    // Recursion would fill the screen with one line.
    let mut notes: Vec<String> = (calls.chunk_by(|a, b| a == b))
        .map(|run| match run.len() {
            1 => run[0].clone(),
            times => format!("{} ({times} times)", run[0]),
        })
        .collect();
    if failure.more_calls > 0 {
        notes.push(format!("and {} further out", counted(failure.more_calls, "call")));
    }
    Ok(report::run_failure(&failure.message, place.as_ref(), &notes, failure.help.as_deref()))
}
