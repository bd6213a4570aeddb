//! `declan completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{
    args::Args,
    outcome::{Outcome, Status},
    terminal,
};

pub fn run(shell: Shell) -> Outcome {
    // The generator panics if it cannot write, as on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "declan", &mut script);
    terminal::print(|out| out.write_all(&script))?;
    Ok(Status::Success)
}
