//! `declan check --watch`: one live database, checked again whenever the disk changes.
//!
//! An event only wakes the loop, which then reads every file again. So a lost or merged event, a
//! renamed folder and a changed link need no care, and the database redoes only what did change.

use std::{
    collections::BTreeSet,
    fs,
    io::{self, IsTerminal},
    ops::Bound,
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use declan_project::Dependencies;
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::check;
use crate::{
    args::Check,
    outcome::{Outcome, Status},
    terminal,
    workspace::{Workspace, is_stdin},
};

/// Editors save in several steps, so a check waits for this much quiet, but no longer than `POLL`.
const QUIET: Duration = Duration::from_millis(30);
/// How often the disk is read where the system cannot report changes.
const POLL: Duration = Duration::from_secs(1);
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
        let has_new_folders = watcher.follow(&workspace.dependencies());
        was_saved = !has_new_folders && watcher.wait();
        workspace.reload();
    }
}

/// Follows the folders that the analysis looked into. It holds real paths, as events do.
struct Watcher {
    /// `None` if changes must be polled for.
    backend: Option<RecommendedWatcher>,
    events: Receiver<notify::Result<Event>>,
    watched: BTreeSet<PathBuf>,
    files: BTreeSet<PathBuf>,
    listed: BTreeSet<PathBuf>,
}

impl Watcher {
    fn new() -> Watcher {
        let (sender, events) = mpsc::channel();
        let backend = notify::recommended_watcher(move |event: notify::Result<Event>| {
            // Our own reading makes events too.
            if !event.as_ref().is_ok_and(|event| event.kind.is_access()) {
                _ = sender.send(event);
            }
        });
        let (watched, files, listed) = Default::default();
        Watcher { backend: backend.ok(), events, watched, files, listed }
    }

    /// Returns whether a folder is watched now that was not before.
    fn follow(&mut self, dependencies: &Dependencies) -> bool {
        self.files = dependencies.files.iter().flat_map(|path| real_paths(path)).collect();
        self.listed = dependencies.folders.iter().flat_map(|path| real_paths(path)).collect();
        let holders = self.files.iter().filter_map(|path| path.parent());
        let wanted: BTreeSet<_> = holders.chain(self.listed.iter().map(|it| &**it)).collect();
        let existing = wanted.into_iter().filter_map(|it| it.ancestors().find(|it| it.is_dir()));
        let mut has_new_folders = false;
        for folder in existing {
            let Some(backend) = &mut self.backend else { break };
            if !self.watched.insert(folder.to_owned()) {
                continue;
            }
            has_new_folders = true;
            let is_lost = backend.watch(folder, RecursiveMode::NonRecursive).is_err();
            if is_lost && fs::read_dir(folder).is_ok() {
                self.backend = None;
            }
        }
        has_new_folders
    }

    /// Waits until something may have changed. Returns whether it is a file that was read.
    fn wait(&mut self) -> bool {
        let (mut first_change, mut was_saved) = (None::<Instant>, false);
        while first_change.is_none_or(|at| at.elapsed() < POLL) {
            let event = match first_change {
                _ if self.backend.is_none() => {
                    std::thread::sleep(POLL);
                    None
                }
                Some(_) => self.events.recv_timeout(QUIET).ok(),
                None => self.events.recv().inspect_err(|_| self.backend = None).ok(),
            };
            let Some(event) = event else { break };
            let matters = match event {
                Ok(event) if !event.need_rescan() => {
                    was_saved |= event.paths.iter().any(|path| self.files.contains(path));
                    event.paths.iter().for_each(|path| self.forget_folders_in(path));
                    event.paths.iter().any(|path| self.matters(path))
                }
                _ => true,
            };
            if matters {
                first_change.get_or_insert_with(Instant::now);
            }
        }
        was_saved
    }

    /// A folder that is made again under the same name needs a new watch.
    fn forget_folders_in(&mut self, path: &Path) {
        let gone: Vec<_> = at_or_below(&self.watched, path).cloned().collect();
        gone.iter().for_each(|folder| _ = self.watched.remove(folder));
    }

    fn matters(&self, path: &Path) -> bool {
        let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
        at_or_below(&self.files, path).chain(at_or_below(&self.listed, path)).next().is_some()
            || !is_hidden && path.parent().is_some_and(|folder| self.listed.contains(folder))
    }
}

fn at_or_below<'a>(all: &'a BTreeSet<PathBuf>, top: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
    let after = all.range::<Path, _>((Bound::Included(top), Bound::Unbounded));
    after.take_while(move |path| path.starts_with(top))
}

/// Where the entry `path` really is, and, if it is a link, where that leads.
fn real_paths(path: &Path) -> impl Iterator<Item = PathBuf> {
    let entry = path.ancestors().skip(1).find_map(|folder| {
        Some(fs::canonicalize(folder).ok()?.join(path.strip_prefix(folder).ok()?))
    });
    let target = path.is_symlink().then(|| fs::canonicalize(path).ok()).flatten();
    entry.into_iter().chain(target)
}
