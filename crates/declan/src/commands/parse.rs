//! `declan parse`.

use std::io::{self, IsTerminal};

use declan_ide::syntax::SyntaxError;

use crate::{
    args::Parse,
    outcome::{Outcome, Status},
    report::{self, Finding},
    terminal,
    workspace::Workspace,
};

pub fn run(args: &Parse) -> Outcome {
    let (workspace, file) = Workspace::of_file(&args.path, args.input)?;
    let analysis = workspace.analysis();
    let parse = analysis.parse(file)?.ok_or("the file is in no language")?;
    if !args.text {
        terminal::print_verbatim(&parse.debug_tree())?;
    } else if io::stdout().is_terminal() {
        terminal::print_verbatim(&parse.syntax().to_string())?;
    } else {
        let stored = workspace.stored(&analysis.path(file)?)?;
        let bytes = stored.encode(&parse.syntax().to_string())?;
        terminal::print(|out| out.write_all(&bytes))?;
    }
    let (places, mut findings) = (workspace.places(), Vec::new());
    for error in parse.errors() {
        let place = places.place(declan_ide::FileRange { file, range: error.range })?;
        let finding = Finding::new(error.code, place, &error.message);
        findings.push(Finding { help: error.help.clone(), ..finding });
    }
    report::complain(&findings);
    Ok(Status::failure_if(parse.errors().iter().any(SyntaxError::is_error)))
}
