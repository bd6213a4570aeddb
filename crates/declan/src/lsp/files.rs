//! The database, and what it is told of the editor's folders and of the disk.

use std::{
    collections::BTreeSet,
    env, io,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

use crossbeam_channel::Sender;
use declan_ide::{
    Analysis, AnalysisHost, Change, Contents, FileSystem, FolderEntry, Project, ReadError,
};
use declan_project::{CONFIG_FILE, Config, Disk};

use super::{Event, uri};
use crate::watcher::{Changes, Waker, Watcher};

/// To refresh a path takes a pass over all that are known, so more than these are refreshed as one.
const MAX_SINGLE_REFRESHES: usize = 64;

pub struct Files {
    host: AnalysisHost,
    disk: Arc<SharedDisk>,
    watcher: Waker,
    /// The editor's workspace folders.
    folders: Vec<PathBuf>,
    projects: Vec<Project>,
    /// Counts the changes.
    pub revision: u64,
    /// The revision from which the present settings hold.
    pub settings_revision: u64,
}

struct SharedDisk {
    disk: Disk,
    /// Whether there may be a new `declan.toml`, or something new to watch. It spares a keystroke
    /// from looking through all that was found.
    was_read: AtomicBool,
    /// The folders of open files that are in no workspace folder.
    lone_folders: Mutex<BTreeSet<PathBuf>>,
}

impl Files {
    pub fn new(folders: Vec<PathBuf>, events: Sender<Event>) -> io::Result<Files> {
        let disk = Disk::new(Some(&declan_ide::codes()));
        let watcher = watch(disk.clone(), events)?;
        let disk =
            Arc::new(SharedDisk { disk, was_read: true.into(), lone_folders: Mutex::default() });
        let host = AnalysisHost::with_file_system(Reader(disk.clone()));
        let projects = Vec::new();
        Ok(Files { host, disk, watcher, folders, projects, revision: 0, settings_revision: 0 })
    }

    pub fn analysis(&self) -> Analysis {
        self.host.analysis()
    }

    pub fn configs(&self) -> Vec<Arc<Config>> {
        self.disk.disk.configs()
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn file_system(&self) -> Reader {
        Reader(self.disk.clone())
    }

    /// Cancels every snapshot, and waits until they are dropped.
    pub fn apply(&mut self, fill: impl FnOnce(&mut Change) -> &mut Change) {
        let mut change = Change::new();
        fill(&mut change);
        self.revision += 1;
        self.host.apply_change(change);
    }

    /// `open` are the paths of the open documents.
    pub fn set_folders<'a>(&mut self, folders: Vec<PathBuf>, open: impl Iterator<Item = &'a Path>) {
        self.folders = folders;
        let former = std::mem::take(&mut *self.disk.lone_folders());
        open.for_each(|path| self.adopt(path));
        self.disk.was_read.store(true, Ordering::Relaxed);
        if former.iter().any(|folder| is_crowded(folder)) {
            self.refresh(Changes::Unknown);
        }
    }

    /// Sees to it that the open document at `path` has a project, although it is never read.
    pub fn adopt(&mut self, path: &Path) {
        self.give_project(path);
        self.disk.was_read.store(true, Ordering::Relaxed);
    }

    /// Makes the folder of a lone file a project.
    pub fn give_project(&mut self, path: &Path) {
        let Some(folder) = path.parent().filter(|_| uri::is_on_disk(path)) else { return };
        let is_configured = self.disk.disk.config(folder).is_some();
        let mut lone = self.disk.lone_folders();
        let mut roots = self.folders.iter().chain(lone.iter().filter(|it| !is_crowded(it)));
        if is_configured || roots.any(|root| folder.starts_with(root)) {
            return;
        }
        if !is_crowded(folder) {
            lone.retain(|it| !it.starts_with(folder));
        }
        self.disk.was_read.fetch_or(lone.insert(folder.to_owned()), Ordering::Relaxed);
    }

    /// Reads again what changed on the disk. Open documents must be adopted anew.
    pub fn refresh(&mut self, changes: Changes) {
        let is_setting =
            |path: &PathBuf| path.ends_with(CONFIG_FILE) || path.ends_with(".gitignore");
        let configs = self.configs();
        // A folder that came or went may hold a `declan.toml`.
        let is_folder = |path: &PathBuf| {
            path.is_dir() || configs.iter().any(|config| config.path.starts_with(path))
        };
        let paths = match changes {
            Changes::Paths(paths)
                if paths.len() <= MAX_SINGLE_REFRESHES
                    && !paths.iter().any(|path| is_setting(path) || is_folder(path)) =>
            {
                paths
            }
            _ => {
                self.disk.disk.forget_configs();
                let roots = self.projects.iter().map(|project| project.root.ancestors().last());
                roots.flatten().chain([Path::new("/")]).map(Path::to_owned).collect()
            }
        };
        self.disk.was_read.store(true, Ordering::Relaxed);
        self.apply(|change| paths.iter().fold(change, Change::refresh));
    }

    /// Takes in the settings that were found since the last call, and watches what was read. Returns
    /// whether anything was.
    pub fn catch_up(&mut self) -> bool {
        if !self.disk.was_read.swap(false, Ordering::Relaxed) {
            return false;
        }
        let lone = self.disk.lone_folders().clone();
        let mut projects = Vec::new();
        for folder in self.folders.iter().chain(&lone) {
            self.disk.disk.config(folder);
            projects.push(Project::unconfigured(folder));
        }
        projects.extend(self.configs().iter().map(|config| config.project.clone()));
        if projects != self.projects {
            self.projects = projects.clone();
            self.apply(|change| change.set_projects(projects));
            self.settings_revision = self.revision;
        }
        self.watcher.wake();
        true
    }
}

/// Not every editor reports changes on the disk, and none those outside its folders.
fn watch(disk: Disk, events: Sender<Event>) -> io::Result<Waker> {
    let mut watcher = Watcher::new();
    let waker = watcher.waker();
    thread::Builder::new().name("watcher".into()).spawn(move || {
        loop {
            // What changed in a folder before it was watched sent no event.
            let has_new_folders = watcher.follow(&disk.dependencies());
            let changes = if has_new_folders { Changes::Unknown } else { watcher.wait() };
            if !changes.is_empty() && events.send(Event::Disk(changes)).is_err() {
                return;
            }
        }
    })?;
    Ok(waker)
}

/// Whether `folder` holds all sorts of unrelated things, so that a lone file in it is not the top of
/// a project.
fn is_crowded(folder: &Path) -> bool {
    let mut crowded = env::home_dir().into_iter().chain([env::temp_dir()]);
    crowded.any(|it| it.starts_with(folder))
}

impl SharedDisk {
    fn lone_folders(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.lone_folders.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The disk as the database sees it.
pub struct Reader(Arc<SharedDisk>);

impl Reader {
    /// The `declan.toml` at `path`.
    pub fn config_at(&self, path: &Path) -> Option<Arc<Config>> {
        self.0.disk.config(path.parent()?).filter(|config| config.path == path)
    }

    fn noting<T>(&self, read: impl FnOnce(&Disk) -> T) -> T {
        let found = read(&self.0.disk);
        self.0.was_read.store(true, Ordering::Relaxed);
        found
    }
}

impl FileSystem for Reader {
    fn read(&self, path: &Path) -> Result<Contents, ReadError> {
        if !uri::is_on_disk(path) {
            return Err(ReadError::NotFound);
        }
        self.noting(|disk| disk.read(path))
    }

    fn list(&self, folder: &Path) -> Option<Vec<FolderEntry>> {
        uri::is_on_disk(folder).then(|| self.noting(|disk| disk.list(folder)))?
    }

    fn source_files(&self, root: &Path) -> Vec<PathBuf> {
        if !uri::is_on_disk(root) || is_crowded(root) && self.0.lone_folders().contains(root) {
            return Vec::new();
        }
        self.noting(|disk| disk.source_files(root))
    }
}
