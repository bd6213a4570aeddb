//! The real file system, with the configuration that was found on it.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use declan_base_db::{Contents, FileSystem, FolderEntry, ReadError};
use declan_syntax::Code;

use crate::{CONFIG_FILE, Config, Scan, SourceText, scan};

/// The disk. Clones share what they have found. Paths are absolute and hold no `.` or `..`.
#[derive(Debug, Clone)]
pub struct Disk {
    codes: Option<Arc<[&'static str]>>,
    found: Arc<Mutex<Found>>,
}

#[derive(Debug, Default)]
struct Found {
    /// Each folder that was asked about, and the `declan.toml` in that very folder.
    configs: BTreeMap<PathBuf, Option<Arc<Config>>>,
    dependencies: Dependencies,
}

/// All that a [`Disk`] has looked at, which is what a watcher must follow.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dependencies {
    /// The files that were read, or sought in vain.
    pub files: BTreeSet<PathBuf>,
    /// The folders that were listed, or sought in vain.
    pub folders: BTreeSet<PathBuf>,
}

impl Disk {
    /// A disk on which `[rules]` may name `codes` and [this crate's](crate::codes). With `None`, it
    /// may name anything.
    pub fn new(codes: Option<&[&'static Code]>) -> Disk {
        let names =
            |codes: &[&Code]| codes.iter().chain(crate::codes()).map(|it| it.name).collect();
        Disk { codes: codes.map(names), found: Arc::default() }
    }

    /// The nearest `declan.toml` in or above `folder`.
    pub fn config(&self, folder: &Path) -> Option<Arc<Config>> {
        folder.ancestors().find_map(|folder| self.config_in(folder))
    }

    /// Every `declan.toml` met so far, sorted by folder: those that [`config`](Self::config) gave,
    /// those in, above and below a folder that was scanned, and those that govern a file that was
    /// read. An import can reach into another project, so the list may grow during analysis.
    pub fn configs(&self) -> Vec<Arc<Config>> {
        self.found().configs.values().flatten().cloned().collect()
    }

    /// Drops the configuration that was read, so that it is read again when it is next needed.
    pub fn forget_configs(&self) {
        self.found().configs.clear();
    }

    /// Finds the source files at any depth below `folder`.
    ///
    /// Left out are names that start with a dot, and whatever `exclude` or a `.gitignore` matches.
    /// Patterns from above that leave out all of `folder` do not count, since it was asked for.
    /// Symbolic links are followed, but each file is found once, by its real path if possible.
    pub fn scan(&self, folder: &Path) -> Scan {
        scan::scan(self, folder)
    }

    /// All that was looked at so far.
    pub fn dependencies(&self) -> Dependencies {
        self.found().dependencies.clone()
    }

    pub(crate) fn config_in(&self, folder: &Path) -> Option<Arc<Config>> {
        let mut found = self.found();
        if let Some(known) = found.configs.get(folder) {
            return known.clone();
        }
        let config = Config::load(folder, self.codes.as_deref()).map(Arc::new);
        found.configs.insert(folder.to_owned(), config.clone());
        found.dependencies.files.insert(folder.join(CONFIG_FILE));
        config
    }

    pub(crate) fn read_text(&self, path: &Path) -> Result<SourceText, ReadError> {
        self.found().dependencies.files.insert(path.to_owned());
        SourceText::read(path)
    }

    pub(crate) fn read_folder(&self, folder: &Path) -> std::io::Result<Vec<fs::DirEntry>> {
        self.found().dependencies.folders.insert(folder.to_owned());
        Ok(fs::read_dir(folder)?.flatten().collect())
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> Result<Contents, ReadError> {
        let source = self.read_text(path)?;
        self.config(path.parent().unwrap_or(path));
        Ok(source.contents())
    }

    fn list(&self, folder: &Path) -> Option<Vec<FolderEntry>> {
        let entry = |entry: fs::DirEntry| {
            let kind = entry.file_type().ok()?;
            let is_folder = if kind.is_symlink() { entry.path().is_dir() } else { kind.is_dir() };
            Some(FolderEntry::new(entry.file_name(), is_folder))
        };
        Some(self.read_folder(folder).ok()?.into_iter().filter_map(entry).collect())
    }

    fn source_files(&self, root: &Path) -> Vec<PathBuf> {
        self.scan(root).files
    }
}
