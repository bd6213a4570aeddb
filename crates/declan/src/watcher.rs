//! Following the files and folders that the analysis looked at, for `check --watch` and the server.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    ops::Bound,
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver, Sender},
    time::{Duration, Instant},
};

use declan_project::Dependencies;
use notify::{
    Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _, event::ModifyKind,
};

/// Editors save in several steps, so a check waits for this much quiet, but no longer than `POLL`.
const QUIET: Duration = Duration::from_millis(30);
/// How often the disk is read where the system cannot report changes.
const POLL: Duration = Duration::from_secs(1);
const MAX_PASSED_OVER: usize = 1000;

/// What may have changed.
pub enum Changes {
    /// These files and folders, spelt as the analysis knows them.
    Paths(BTreeSet<PathBuf>),
    Unknown,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        matches!(self, Changes::Paths(paths) if paths.is_empty())
    }

    pub fn includes_any(&self, others: &BTreeSet<PathBuf>) -> bool {
        matches!(self, Changes::Paths(paths) if !paths.is_disjoint(others))
    }
}

enum Signal {
    Event(notify::Result<Event>),
    Wake,
}

/// Ends a [`Watcher::wait`] from another thread.
pub struct Waker(Sender<Signal>);

impl Waker {
    pub fn wake(&self) {
        _ = self.0.send(Signal::Wake);
    }
}

/// Events hold real paths. This gives, for each, the paths by which the analysis reached it.
type Spellings = BTreeMap<PathBuf, Vec<PathBuf>>;

pub struct Watcher {
    /// `None` if changes must be polled for.
    backend: Option<RecommendedWatcher>,
    sender: Sender<Signal>,
    signals: Receiver<Signal>,
    watched: BTreeSet<PathBuf>,
    files: Spellings,
    listed: Spellings,
    /// Where events seemed not to matter. The analysis may have just looked there, and be about to
    /// wake us, so they get a second look after that.
    passed_over: BTreeSet<PathBuf>,
    was_woken: bool,
}

impl Watcher {
    pub fn new() -> Watcher {
        let (sender, signals) = mpsc::channel();
        let events = sender.clone();
        let backend = notify::recommended_watcher(move |event: notify::Result<Event>| {
            // Our own reading makes events too.
            if !event.as_ref().is_ok_and(|event| event.kind.is_access()) {
                _ = events.send(Signal::Event(event));
            }
        });
        let (watched, files, listed, passed_over, was_woken) = Default::default();
        let backend = backend.ok();
        Watcher { backend, sender, signals, watched, files, listed, passed_over, was_woken }
    }

    pub fn waker(&self) -> Waker {
        Waker(self.sender.clone())
    }

    /// Returns whether a folder is watched now that was not before.
    pub fn follow(&mut self, dependencies: &Dependencies) -> bool {
        self.files = spellings(&dependencies.files);
        self.listed = spellings(&dependencies.folders);
        let holders = self.files.keys().filter_map(|path| path.parent());
        let wanted: BTreeSet<_> = holders.chain(self.listed.keys().map(|it| &**it)).collect();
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

    /// Waits until something may have changed, or until it is woken.
    pub fn wait(&mut self) -> Changes {
        if self.backend.is_none() {
            std::thread::sleep(POLL);
            self.signals.try_iter().for_each(drop);
            return Changes::Unknown;
        }
        let (mut paths, mut is_unknown) = (BTreeSet::new(), false);
        if std::mem::take(&mut self.was_woken) {
            let passed_over = std::mem::take(&mut self.passed_over);
            paths.extend(passed_over.iter().flat_map(|path| self.known_in(path)).cloned());
        }
        let mut first_change = (!paths.is_empty()).then(Instant::now);
        while first_change.is_none_or(|at| at.elapsed() < POLL) {
            let signal = match first_change {
                Some(_) => self.signals.recv_timeout(QUIET).ok(),
                None => self.signals.recv().ok(),
            };
            match signal {
                Some(Signal::Event(Ok(event))) if !event.need_rescan() => {
                    event.paths.iter().for_each(|path| self.note(path, event.kind, &mut paths));
                }
                Some(Signal::Event(_)) => is_unknown = true,
                Some(Signal::Wake) => self.was_woken = true,
                None => break,
            }
            if self.was_woken || is_unknown || !paths.is_empty() {
                first_change.get_or_insert_with(Instant::now);
            }
        }
        if is_unknown { Changes::Unknown } else { Changes::Paths(paths) }
    }

    fn known_in<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
        at_or_below(&self.files, path).chain(at_or_below(&self.listed, path))
    }

    /// Adds to `changed` what an event at `path` bears on.
    fn note(&mut self, path: &Path, kind: EventKind, changed: &mut BTreeSet<PathBuf>) {
        // A folder that is made again under the same name needs a new watch.
        let after = self.watched.range::<Path, _>(from(path));
        let gone: Vec<_> = after.take_while(|it| it.starts_with(path)).cloned().collect();
        gone.iter().for_each(|folder| _ = self.watched.remove(folder));

        changed.extend(self.known_in(path).cloned());
        if self.known_in(path).next().is_none() && self.passed_over.len() < MAX_PASSED_OVER {
            self.passed_over.insert(path.to_owned());
        }

        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return };
        // Only a `#!` line can turn a file that was passed over into source.
        let is_same_listing =
            matches!(kind, EventKind::Modify(ModifyKind::Data(_))) && path.extension().is_some();
        let is_hidden = name.as_encoded_bytes().starts_with(b".") && name != ".gitignore";
        if !is_same_listing && !is_hidden {
            changed.extend(self.listed.get(folder).into_iter().flatten().map(|it| it.join(name)));
        }
    }
}

fn at_or_below<'a>(all: &'a Spellings, top: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
    let below = all.range::<Path, _>(from(top)).take_while(move |(path, _)| path.starts_with(top));
    below.flat_map(|(_, spellings)| spellings)
}

fn from(start: &Path) -> (Bound<&Path>, Bound<&Path>) {
    (Bound::Included(start), Bound::Unbounded)
}

fn spellings(paths: &BTreeSet<PathBuf>) -> Spellings {
    let mut spellings = Spellings::new();
    for path in paths {
        real_paths(path).for_each(|real| spellings.entry(real).or_default().push(path.clone()));
    }
    spellings
}

/// Where the entry `path` really is, and, if it is a link, where that leads.
fn real_paths(path: &Path) -> impl Iterator<Item = PathBuf> {
    let entry = path.ancestors().skip(1).find_map(|folder| {
        Some(fs::canonicalize(folder).ok()?.join(path.strip_prefix(folder).ok()?))
    });
    let target = path.is_symlink().then(|| fs::canonicalize(path).ok()).flatten();
    entry.into_iter().chain(target)
}
