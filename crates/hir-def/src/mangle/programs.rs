//! Which files form a program. Mangle has no imports: its host hands over a list of files.

use std::path::{Path, PathBuf};

use declan_base_db::{File, entries, file, project, source_files};
use declan_syntax::Language;
use globset::{GlobBuilder, GlobSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names;
use crate::{DefDatabase, FxIndexMap, Import, Located, Namespace, Unit, item_tree};

/// The `Package` and `Use` lines of a file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Header {
    pub package: Namespace,
    pub uses: Vec<Namespace>,
}

#[salsa::tracked]
pub fn header(db: &dyn DefDatabase, file: File) -> Header {
    item_tree(db, file).detail().cloned().unwrap_or_default()
}

/// A project, as far as it decides which files go together.
#[salsa::interned]
struct Layout<'db> {
    #[returns(deref)]
    root: PathBuf,
    #[returns(deref)]
    programs: Vec<Vec<String>>,
    #[returns(deref)]
    standalone: Vec<String>,
}

fn layout(db: &dyn DefDatabase, file: File) -> Layout<'_> {
    let project = project(db, file);
    let settings = &project.settings.mangle;
    Layout::new(db, project.root.clone(), settings.programs.clone(), settings.standalone.clone())
}

#[salsa::tracked(no_eq)]
fn patterns<'db>(db: &'db dyn DefDatabase, layout: Layout<'db>) -> (Vec<GlobSet>, GlobSet) {
    let compile = |patterns: &[String]| {
        let glob = |it: &String| {
            GlobBuilder::new(it.trim_start_matches("./")).literal_separator(true).build().ok()
        };
        GlobSet::new(patterns.iter().filter_map(glob)).unwrap_or_default()
    };
    (layout.programs(db).iter().map(|it| compile(it)).collect(), compile(layout.standalone(db)))
}

impl Layout<'_> {
    /// The configured programs that list the file.
    fn listing(self, db: &dyn DefDatabase, path: &Path) -> Vec<usize> {
        let programs = patterns(db, self).0.iter().enumerate();
        programs.filter(|(_, it)| self.matches(db, it, path)).map(|(index, _)| index).collect()
    }

    fn is_standalone(self, db: &dyn DefDatabase, path: &Path) -> bool {
        self.matches(db, &patterns(db, self).1, path)
    }

    fn is_covered(self, db: &dyn DefDatabase, path: &Path) -> bool {
        self.is_standalone(db, path) || !self.listing(db, path).is_empty()
    }

    fn matches(self, db: &dyn DefDatabase, set: &GlobSet, path: &Path) -> bool {
        !set.is_empty() && set.is_match(declan_base_db::relative_to(path, self.root(db)))
    }

    /// The Mangle files of this project among `paths`.
    fn files<'a>(
        self,
        db: &dyn DefDatabase,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Vec<File> {
        let files = paths.into_iter().map(|it| file(db, it));
        let is_own = |it: File| project(db, it).root == self.root(db);
        files
            .filter(|&it| it.language(db) == Some(Language::Mangle) && it.exists(db) && is_own(it))
            .collect()
    }

    fn paths(self, db: &dyn DefDatabase) -> impl Iterator<Item = &PathBuf> {
        source_files(db, self.root(db))
            .iter()
            .filter(|it| Language::from_path(it) == Some(Language::Mangle))
    }
}

/// The program that `file` is checked as a part of.
#[salsa::tracked(returns(copy))]
pub fn program<'db>(db: &'db dyn DefDatabase, file: File) -> Unit<'db> {
    let (layout, path) = (layout(db, file), file.path(db));
    let alone = || complete(db, layout, vec![file]);
    if layout.is_standalone(db, path) {
        return alone();
    }
    let holds = |it: &Unit<'db>| it.files(db).binary_search_by_key(&path, |it| it.path(db)).is_ok();
    // A file of several programs goes with one that the command is about.
    let mut listing = layout.listing(db, path);
    listing.sort_by_key(|it| !asked_for(db, layout).contains(it));
    if let Some(&index) = listing.first() {
        return Some(listed(db, layout, index)).filter(holds).unwrap_or_else(alone);
    }
    let configured = || (0..layout.programs(db).len()).map(|it| listed(db, layout, it)).find(holds);
    Some(unlisted(db, layout)).filter(holds).or_else(configured).unwrap_or_else(alone)
}

/// The configured programs that alone list some file that the command was given.
#[salsa::tracked]
fn asked_for<'db>(db: &'db dyn DefDatabase, layout: Layout<'db>) -> FxHashSet<usize> {
    let listings = entries(db).into_iter().flatten().map(|it| layout.listing(db, it));
    listings.filter(|it| it.len() == 1).flatten().collect()
}

#[salsa::tracked(returns(copy))]
fn listed<'db>(db: &'db dyn DefDatabase, layout: Layout<'db>, index: usize) -> Unit<'db> {
    let given = entries(db).into_iter().flatten();
    let paths = layout.paths(db).chain(given).filter(|it| layout.listing(db, it).contains(&index));
    complete(db, layout, layout.files(db, paths))
}

/// The program of the files that the settings do not cover.
#[salsa::tracked(returns(copy))]
fn unlisted<'db>(db: &'db dyn DefDatabase, layout: Layout<'db>) -> Unit<'db> {
    let mut paths: Vec<&PathBuf> =
        entries(db).map_or_else(|| layout.paths(db).collect(), |it| it.iter().collect());
    paths.retain(|it| !layout.is_covered(db, it));
    complete(db, layout, layout.files(db, paths))
}

/// `files` with those of the packages that they belong to or use, and so on.
fn complete<'db>(db: &'db dyn DefDatabase, layout: Layout<'db>, mut files: Vec<File>) -> Unit<'db> {
    let given: FxHashSet<&Namespace> = files.iter().map(|&it| &header(db, it).package).collect();
    let mut known: FxHashSet<File> = files.iter().copied().collect();
    let (mut seen, mut next) = (FxHashSet::default(), 0);
    while let Some(&file) = files.get(next) {
        next += 1;
        let Header { package, uses } = header(db, file);
        for package in uses.iter().chain([package]).filter(|it| !it.is_root() && seen.insert(*it)) {
            // Two configured programs may each have their own package of one name.
            let is_free =
                |it: &File| !given.contains(package) || !layout.is_covered(db, it.path(db));
            let members = packages(db, layout).get(package).into_iter().flatten().copied();
            files.extend(members.filter(|it| is_free(it) && known.insert(*it)));
        }
    }
    files.sort_by_key(|it| it.path(db));
    files.dedup();
    Unit::new(db, files)
}

/// The files of each named package in the project.
#[salsa::tracked]
fn packages<'db>(db: &'db dyn DefDatabase, layout: Layout<'db>) -> FxHashMap<Namespace, Vec<File>> {
    let mut packages = FxHashMap::<_, Vec<File>>::default();
    for file in layout.files(db, layout.paths(db).filter(|it| !layout.is_standalone(db, it))) {
        if let Some(package) = package_line(db, file) {
            packages.entry(*package).or_default().push(file);
        }
    }
    packages
}

/// The package that `file` opens with. It is read off the text, since most of the files that are
/// asked are no part of the program and need not be parsed.
#[salsa::tracked]
fn package_line(db: &dyn DefDatabase, file: File) -> Option<Namespace> {
    let lines = file.text(db).trim_start_matches('\u{feff}').lines();
    let mut words = lines.filter_map(|it| it.split('#').next()).flat_map(str::split_whitespace);
    words.next().filter(|it| *it == "Package")?;
    let name = words.next()?.split(['!', '[']).next()?;
    Some(names::package(name.trim_end_matches('.')))
}

/// The packages that `file` could use, sorted.
pub fn packages_around(db: &dyn DefDatabase, file: File) -> Vec<String> {
    let others =
        packages(db, layout(db, file)).keys().filter(|it| **it != header(db, file).package);
    let mut all: Vec<_> = others.map(|it| names::package_name(*it).to_owned()).collect();
    all.sort();
    all
}

#[derive(Debug, Default, PartialEq, Eq)]
struct Package {
    files: Vec<File>,
    uses: FxHashSet<Namespace>,
}

#[salsa::tracked]
fn packages_of<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>) -> FxIndexMap<Namespace, Package> {
    let mut packages = FxIndexMap::<_, Package>::default();
    for &file in unit.files(db) {
        let Header { package, uses } = header(db, file);
        let package = packages.entry(*package).or_default();
        package.files.push(file);
        package.uses.extend(uses.iter().cloned());
    }
    packages
}

/// Whether `package` is that of `file`, or is used by any file of that one.
pub fn is_used(db: &dyn DefDatabase, file: File, package: Namespace) -> bool {
    let own = header(db, file).package;
    own == package
        || packages_of(db, program(db, file)).get(&own).is_some_and(|it| it.uses.contains(&package))
}

pub(super) fn locate(db: &dyn DefDatabase, file: File, import: &Import) -> Located {
    match packages_of(db, program(db, file)).get(&names::package(&import.path)) {
        Some(package) => Located::Files(package.files.clone()),
        None => Located::Missing(Vec::new()),
    }
}
