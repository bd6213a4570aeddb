//! Running programs.

use std::fmt;

use declan_hir_eval::{Budget, Failure, Run, evaluator};

use crate::{Database, Diagnostic, FileRange, Module, Related};

/// How to run a program.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct EvalOptions {
    /// Multiplies the limits on steps, depth, memory and time. It is 1 by default.
    pub budget: f64,
    /// Asks for only the facts that match, in a language whose result is a set of facts.
    pub query: Option<String>,
}

impl Default for EvalOptions {
    fn default() -> EvalOptions {
        EvalOptions { budget: 1.0, query: None }
    }
}

/// What a run gave.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// What the program printed, up to its end or its failure.
    pub output: String,
    /// What it printed for debugging.
    pub log: String,
    /// Why it stopped early, if it did.
    pub failure: Option<RunFailure>,
}

/// A failure at run time.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunFailure {
    /// What went wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Where it went wrong.
    pub location: Option<FileRange>,
    /// The calls under way, the innermost first.
    pub calls: Vec<Related>,
    /// How many calls further out are left off.
    pub more_calls: usize,
}

/// Why a program was not run.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvalError {
    /// Checking found these errors.
    Errors(Vec<Diagnostic>),
    /// The files and the options do not go together, for this reason.
    Request(String),
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            EvalError::Errors(_) => "the program has errors",
            EvalError::Request(reason) => reason,
        })
    }
}

impl std::error::Error for EvalError {}

impl Evaluation {
    /// Runs the programs of `modules` one after another, up to the first failure, without checking
    /// them. Modules that share a scope run as one.
    #[doc(hidden)]
    pub fn of(db: &Database, modules: &[Module], options: &EvalOptions) -> Result<Self, EvalError> {
        if options.budget.is_nan() || options.budget <= 0.0 {
            return Err(EvalError::Request("the budget must be above 0".to_owned()));
        }
        let refuses = |it: &&Module| options.query.is_some() && !evaluator(it.language).takes_query;
        if let Some(module) = modules.iter().find(refuses) {
            return Err(EvalError::Request(format!(
                "a {} program takes no query",
                module.language
            )));
        }
        let (mut result, mut rest) = (Evaluation::default(), modules.to_vec());
        while let Some(&first) = rest.first().filter(|_| result.failure.is_none()) {
            let program = rest.extract_if(.., |it| *it == first || it.shares_scope_with(db, first));
            let mut files: Vec<_> = program.map(|it| it.file).collect();
            files.dedup();
            let budget = Budget::for_running(db, options.budget);
            let Evaluation { output, log, .. } = result;
            let mut run = Run {
                files: &files,
                query: options.query.as_deref(),
                budget: &budget,
                output,
                log,
            };
            let failure = (evaluator(first.language).run)(db, &mut run).err();
            if let Some(refusal) = failure.as_ref().filter(|it| it.is_refusal) {
                let help = refusal.help.as_ref().map(|it| format!("; {it}")).unwrap_or_default();
                return Err(EvalError::Request(format!("{}{help}", refusal.message)));
            }
            let failure = failure.map(|it| place(db, &it));
            result = Evaluation { output: run.output, log: run.log, failure };
        }
        Ok(result)
    }
}

fn place(db: &Database, failure: &Failure) -> RunFailure {
    let call = |(at, callee): &(_, String)| Related {
        location: FileRange::of(db, *at),
        message: match callee.as_str() {
            "" => "in this call".to_owned(),
            _ => format!("in this call of `{callee}`"),
        },
    };
    RunFailure {
        message: failure.message.clone(),
        help: failure.help.clone(),
        location: failure.place.map(|it| FileRange::of(db, it)),
        calls: failure.calls.iter().map(call).collect(),
        more_calls: failure.more_calls,
    }
}
