//! The Salsa inputs, made on first use. A missing file and a folder's listing are inputs like any
//! other, so creating a file mends the import that wanted it.

use std::{
    collections::BTreeMap,
    fmt,
    ops::Bound,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard},
};

use declan_syntax::Language;
use rustc_hash::FxHashMap;
use salsa::Durability;

use crate::{
    Contents, FileSystem, FolderEntry, Project, ReadError, SourceDatabase, eviction::Slots,
    normalize, recent::Recent,
};

/// The largest text that is analysed, in bytes.
const MAX_FILE_SIZE: usize = 64 << 20;

/// A path, and what is there.
#[salsa::input]
pub struct File {
    #[returns(deref)]
    pub path: PathBuf,
    pub contents: Result<Contents, ReadError>,
    /// Why there is no text. Unlike `contents`, it stays as it is during an edit.
    #[returns(as_ref)]
    pub error: Option<ReadError>,
    #[returns(copy)]
    pub language: Option<Language>,
}

impl File {
    /// The text, which is empty if the file cannot be read.
    pub fn text(self, db: &dyn SourceDatabase) -> &str {
        self.contents(db).as_ref().map_or("", |contents| &contents.text)
    }

    pub fn exists(self, db: &dyn SourceDatabase) -> bool {
        self.error(db).is_none()
    }

    /// The folder that holds the file.
    pub fn parent(self, db: &dyn SourceDatabase) -> &Path {
        let path = self.path(db);
        path.parent().unwrap_or(path)
    }

    /// The path as a message gives it: from the root of the file's project.
    pub fn display(self, db: &dyn SourceDatabase) -> String {
        crate::relative_to(self.path(db), &project(db, self).root).display().to_string()
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "File({})", salsa::plumbing::AsId::as_id(self).index())
    }
}

#[salsa::input]
pub(crate) struct Folder {
    pub(crate) entries: Option<Vec<FolderEntry>>,
}

#[salsa::input]
pub(crate) struct SourceTree {
    pub(crate) paths: Vec<PathBuf>,
}

#[salsa::input]
pub(crate) struct Workspace {
    pub(crate) projects: Vec<Project>,
    pub(crate) entries: Option<Vec<PathBuf>>,
}

/// The inputs made so far, and what they are made from.
#[derive(Default)]
pub struct Inputs {
    file_system: Option<Box<dyn FileSystem>>,
    workspace: OnceLock<Workspace>,
    pub(crate) files: Shared<FxHashMap<PathBuf, File>>,
    /// What [`file_as`] made, each under its path and then the name of its language.
    pub(crate) readings: Shared<FxHashMap<PathBuf, File>>,
    pub(crate) folders: Shared<FxHashMap<PathBuf, Folder>>,
    pub(crate) trees: Shared<FxHashMap<PathBuf, SourceTree>>,
    /// Texts that were given, which hide the file system's.
    pub(crate) texts: Shared<BTreeMap<PathBuf, Arc<str>>>,
    pub(crate) languages: Shared<FxHashMap<PathBuf, Language>>,
    pub(crate) recent: Shared<Recent>,
    pub(crate) slots: Shared<Slots>,
}

impl Inputs {
    pub fn new(file_system: Option<Box<dyn FileSystem>>) -> Inputs {
        Inputs { file_system, ..Inputs::default() }
    }

    pub(crate) fn workspace(&self, db: &dyn SourceDatabase) -> Workspace {
        let new = || Workspace::builder(Vec::new(), None).durability(Durability::HIGH).new(db);
        *self.workspace.get_or_init(new)
    }

    pub(crate) fn read(&self, path: &Path) -> Result<Contents, ReadError> {
        let given = self.texts.read().get(path).cloned();
        let contents = match (given, &self.file_system) {
            (Some(text), _) => Contents::new(text),
            _ if !self.given_below(path).is_empty() => return Err(ReadError::IsFolder),
            (None, Some(file_system)) => file_system.read(path)?,
            (None, None) => return Err(ReadError::NotFound),
        };
        if contents.text.len() > MAX_FILE_SIZE {
            let reason = format!("it is over the file size limit of {} MiB", MAX_FILE_SIZE >> 20);
            return Err(ReadError::Unreadable(reason));
        }
        Ok(contents)
    }

    pub(crate) fn language(&self, path: &Path, text: Option<&str>) -> Option<Language> {
        let chosen = self.languages.read().get(path).copied();
        chosen.or_else(|| Language::from_path(path)).or_else(|| Language::from_shebang(text?))
    }

    pub(crate) fn list(&self, folder: &Path) -> Option<Vec<FolderEntry>> {
        let mut entries = self.file_system.as_ref().and_then(|it| it.list(folder));
        for path in self.given_below(folder) {
            let mut rest = path.strip_prefix(folder).ok()?.iter();
            let entry = FolderEntry::new(rest.next()?, rest.next().is_some());
            entries.get_or_insert_default().push(entry);
        }
        entries.map(sorted)
    }

    pub(crate) fn walk(&self, root: &Path) -> Vec<PathBuf> {
        let mut paths = self.given_below(root);
        paths.retain(|path| {
            let text = self.texts.read().get(path).cloned();
            self.language(path, text.as_deref()).is_some()
        });
        paths.extend(self.file_system.iter().flat_map(|it| it.source_files(root)));
        sorted(paths)
    }

    fn given_below(&self, folder: &Path) -> Vec<PathBuf> {
        let texts = self.texts.read();
        let after = texts.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
        after.map(|(path, _)| path).take_while(|path| path.starts_with(folder)).cloned().collect()
    }
}

fn sorted<T: Ord>(mut list: Vec<T>) -> Vec<T> {
    list.sort();
    list.dedup();
    list
}

/// The file at `path`, whether or not anything is there.
pub fn file(db: &dyn SourceDatabase, path: &Path) -> File {
    let inputs = db.inputs();
    let (path, load) = (normalize(path), |path: &Path| inputs.read(path));
    inputs.files.get_or_make(&path, load, |contents| {
        let language = inputs.language(&path, contents.as_ref().ok().map(|it| &*it.text));
        let error = contents.as_ref().err().cloned();
        // A keystroke skips all that depends only on files at rest in the file system. Salsa runs
        // everything on a file again when its durability drops, so a given text starts low.
        let is_given = inputs.texts.read().contains_key(&path);
        File::builder(path.clone(), contents, error, language)
            .durability(Durability::HIGH)
            .contents_durability(if is_given { Durability::LOW } else { Durability::HIGH })
            .new(db)
    })
}

/// The file at `path`, read as `language` whatever its name says. If it is in another language, or
/// in none, this is a second file that keeps the same contents.
pub fn file_as(db: &dyn SourceDatabase, path: &Path, language: Language) -> File {
    let own = file(db, path);
    if own.language(db) == Some(language) || !own.exists(db) {
        return own;
    }
    let (path, contents) = (own.path(db), own.contents(db));
    let make = |contents| File::new(db, path.to_owned(), contents, None, Some(language));
    db.inputs().readings.get_or_make(&path.join(language.name()), |_| contents.clone(), make)
}

/// What the folder at `path` holds, sorted by name; `None` if there is no such folder.
pub fn folder<'db>(db: &'db dyn SourceDatabase, path: &Path) -> Option<&'db [FolderEntry]> {
    let inputs = db.inputs();
    let make = |entries| Folder::builder(entries).durability(Durability::HIGH).new(db);
    let folder = inputs.folders.get_or_make(&normalize(path), |path| inputs.list(path), make);
    folder.entries(db).as_deref()
}

/// The paths of the source files below `root`, sorted. The first call walks the whole tree.
pub fn source_files<'db>(db: &'db dyn SourceDatabase, root: &Path) -> &'db [PathBuf] {
    let inputs = db.inputs();
    let make = |paths| SourceTree::builder(paths).durability(Durability::HIGH).new(db);
    inputs.trees.get_or_make(&normalize(root), |root| inputs.walk(root), make).paths(db)
}

/// The paths of the source files of every project, and of every text that was given, sorted.
pub fn workspace_files(db: &dyn SourceDatabase) -> Vec<PathBuf> {
    let projects = db.inputs().workspace(db).projects(db).iter();
    let mut paths: Vec<PathBuf> = db.inputs().texts.read().keys().cloned().collect();
    paths.extend(projects.flat_map(|it| source_files(db, &it.root)).cloned());
    sorted(paths)
}

/// The files that a command was given, sorted; `None` where the whole workspace is meant.
pub fn entries(db: &dyn SourceDatabase) -> Option<&[PathBuf]> {
    db.inputs().workspace(db).entries(db).as_deref()
}

/// The project that governs `file`: the nearest configured one above it, else the nearest working
/// folder above it, else any working folder.
#[salsa::tracked]
pub fn project(db: &dyn SourceDatabase, file: File) -> Project {
    let path = file.path(db);
    let projects = db.inputs().workspace(db).projects(db);
    let above = projects.iter().filter(|project| path.starts_with(&project.root));
    above
        .max_by_key(|project| (project.is_configured, project.root.as_os_str().len()))
        .or_else(|| projects.iter().find(|project| !project.is_configured))
        .cloned()
        .unwrap_or_else(|| Project::unconfigured(file.parent(db)))
}

/// A lock that outlives a panic: cancellation unwinds, and leaves these tables whole.
#[derive(Default)]
pub(crate) struct Shared<T>(RwLock<T>);

impl<T> Shared<T> {
    pub(crate) fn read(&self) -> RwLockReadGuard<'_, T> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn write(&self) -> RwLockWriteGuard<'_, T> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<V: Copy> Shared<FxHashMap<PathBuf, V>> {
    /// `load` runs outside the lock, so that threads read files side by side.
    fn get_or_make<L>(
        &self,
        path: &Path,
        load: impl FnOnce(&Path) -> L,
        make: impl FnOnce(L) -> V,
    ) -> V {
        if let Some(&known) = self.read().get(path) {
            return known;
        }
        let loaded = load(path);
        *self.write().entry(path.to_owned()).or_insert_with(|| make(loaded))
    }

    pub(crate) fn select(&self, wanted: impl Fn(&Path) -> bool) -> Vec<(PathBuf, V)> {
        let all = self.read();
        all.iter().filter(|(path, _)| wanted(path)).map(|(path, &it)| (path.clone(), it)).collect()
    }
}
