//! The `declan` command line and language server.
//!
//! It knows nothing of any one language: every answer comes from `declan-ide`, and every file from
//! `declan-project`.

mod allocator;
mod args;
mod commands;
mod lsp;
mod outcome;
mod progress;
mod report;
mod terminal;
mod watcher;
mod workspace;

use std::process::ExitCode;

use crate::{
    args::{Args, Command},
    outcome::{Outcome, Status},
};

fn main() -> ExitCode {
    allocator::fit_under_cap();
    let args = <Args as clap::Parser>::parse();
    terminal::set_color(args.color);
    // A panic has printed its message. Its status must not read as a verdict on the program.
    let outcome = std::panic::catch_unwind(|| run(args.command));
    let outcome = outcome.unwrap_or_else(|_| Err("this is a bug in declan".into()));
    let status = outcome.unwrap_or_else(|failure| {
        terminal::error(&failure.to_string());
        Status::Trouble
    });
    ExitCode::from(status as u8)
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Check(args) if args.watch => commands::watch::run(&args),
        Command::Check(args) => commands::check::run(&args),
        Command::Eval(args) => commands::eval::run(&args),
        Command::Definition(args) => commands::navigate::definition(&args),
        Command::References(args) => commands::navigate::references(&args),
        Command::Inspect(args) => commands::inspect::run(&args),
        Command::Parse(args) => commands::parse::run(&args),
        Command::Explain { code } => commands::explain::run(code.as_deref()),
        Command::Lsp { stdio: _ } => lsp::run(),
        Command::Completions { shell } => commands::completions::run(shell),
    }
}
