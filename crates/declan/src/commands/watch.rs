//! `declan check --watch`: one live database, checked again whenever the disk changes.
//!
//! An event only wakes the loop, which then reads every file again. So a lost or merged event, a
//! renamed folder and a changed link need no care, and the database redoes only what did change.

use std::io::{self, IsTerminal};

use super::check;
use crate::{
    args::Check,
    outcome::{Outcome, Status},
    terminal,
    watcher::Watcher,
    workspace::{Workspace, is_stdin},
};

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

pub fn run(args: &Check) -> Outcome {
    if args.paths.iter().any(|path| is_stdin(path)) {
        return Err("`--watch` cannot follow standard input".into());
    }
    let mut workspace = Workspace::new()?;
    let mut watcher = Watcher::new();
    let is_for_people = args.format.is_for_people();
    let (mut shown, mut was_saved) = (None, false);
    loop {
        let report = check::report(&mut workspace, args)?;
        let status = report.status(args.deny_warnings);
        // A mistyped path is better told at once than waited for.
        let is_mistyped = status == Status::Trouble && report.files == 0;
        if shown.is_none() && is_mistyped && !report.is_misconfigured {
            return report.print(args.format).map(|_| status);
        }
        let digest = Some(report.digest());
        if was_saved || digest != shown {
            if is_for_people && io::stdout().is_terminal() {
                terminal::print(|out| out.write_all(CLEAR_SCREEN.as_bytes()))?;
            }
            if !report.print(args.format)? {
                return Ok(status);
            }
            if is_for_people {
                terminal::say("Watching for changes. Ctrl-C stops.\n");
            }
            shown = digest;
        }
        // What changed in a folder before it was watched sent no event, so look once more.
        let dependencies = workspace.dependencies();
        let has_new_folders = watcher.follow(&dependencies);
        was_saved = !has_new_folders && watcher.wait().includes_any(&dependencies.files);
        workspace.reload();
    }
}
