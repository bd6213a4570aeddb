//! Units and their files: the root that names start from, and what an import leads to.

use std::path::{Path, PathBuf};

use declan_base_db::{File, file, folder, project};
use declan_syntax::{Language, ast::styx::is_reserved};

use super::codes::WRONG_UNIT_NAME;
use crate::{
    Anchor, At, DefDatabase, Diagnostic, Fix, Handle, Import, ItemId, ItemKey, Located, Name,
    Placement, imports, item_tree,
};

/// The [`detail`](crate::ItemTree::detail) of a file whose `unit` line is whole.
#[derive(Debug, PartialEq, Eq)]
pub struct UnitName {
    pub segments: Vec<Name>,
    pub(super) written: Handle<At>,
}

impl UnitName {
    pub fn of(db: &dyn DefDatabase, file: File) -> Option<&UnitName> {
        item_tree(db, file).detail()
    }

    fn anchor(&self, file: File) -> Anchor {
        self.written.item(ItemId { file, key: ItemKey::THIS }).anchor(self.written.local)
    }

    /// What is left of `path` once the name is taken off its end, if it ends so.
    fn root_in<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        let (last, folders) = self.segments.split_last()?;
        let own =
            path.parent().filter(|_| path.file_stem().is_some_and(|it| it == last.as_str()))?;
        let climb = |at: &'p Path, name: &Name| at.parent().filter(|_| at.ends_with(name.as_str()));
        folders.iter().rev().try_fold(own, climb)
    }
}

/// The folder that the names of units start from, as `file` sees it.
#[derive(Debug, PartialEq, Eq)]
struct Root {
    path: PathBuf,
    /// Whether the file's own name is its path from there. If not, an unconfigured root is a guess.
    fits: bool,
}

#[salsa::tracked]
fn root(db: &dyn DefDatabase, file: File) -> Root {
    let (project, name) = (project(db, file), UnitName::of(db, file));
    let told = name.and_then(|it| it.root_in(file.path(db)));
    if project.is_configured {
        return Root { path: project.root.clone(), fits: told == Some(&project.root) };
    }
    // A name with a slip in it still shows how deep the file lies.
    let depth = name.map_or(0, |it| it.segments.len() - 1);
    let guess = file.parent(db).ancestors().nth(depth).filter(|it| it.starts_with(&project.root));
    Root { path: told.or(guess).unwrap_or(file.parent(db)).to_owned(), fits: told.is_some() }
}

/// The folder that the names of the units which `file` imports start from.
pub fn root_of(db: &dyn DefDatabase, file: File) -> &Path {
    &root(db, file).path
}

pub(super) fn locate(db: &dyn DefDatabase, file: File, import: &Import) -> Located {
    let (root, project) = (root(db, file), project(db, file));
    let relative: PathBuf = import.path.split('.').collect();
    // One wrong `unit` line must not make every import fail as well.
    let may_be_root =
        |it: &&Path| !root.fits && !project.is_configured && it.starts_with(&project.root);
    let mut roots =
        [&*root.path].into_iter().chain(file.parent(db).ancestors().take_while(may_be_root));
    let found = roots.find_map(|root| units_at(db, &root.join(&relative)));
    let path = root.path.join(&relative);
    found.map_or_else(
        || Located::Missing(vec![path.with_extension("sx"), path.join("")]),
        Located::Files,
    )
}

/// The file at `path` with the extension added, or else the files in the folder there.
fn units_at(db: &dyn DefDatabase, path: &Path) -> Option<Vec<File>> {
    let exact = file(db, &path.with_extension("sx"));
    if exact.exists(db) {
        return Some(vec![exact]);
    }
    // The extension may be in another letter case.
    let beside = units_in(db, file(db, path.parent()?)).as_deref().unwrap_or_default();
    match beside.binary_search_by_key(&path.file_name(), |it| it.path(db).file_stem()) {
        Ok(index) => Some(vec![beside[index]]).filter(|it| it[0].exists(db)),
        Err(_) => units_in(db, file(db, path)).clone(),
    }
}

/// The units in the folder at the path of `place`, sorted by their stems.
#[salsa::tracked]
fn units_in(db: &dyn DefDatabase, place: File) -> Option<Vec<File>> {
    let entries = folder(db, place.path(db))?.iter().filter(|it| !it.is_folder);
    let paths = entries.map(|it| place.path(db).join(&it.name));
    let mut paths: Vec<_> =
        paths.filter(|it| Language::from_path(it) == Some(Language::Styx)).collect();
    paths.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
    Some(paths.iter().map(|it| file(db, it)).collect())
}

/// Checks the name of the unit in `file`, and of each that it imports under another name.
pub(super) fn check_names(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let own = root(db, file);
    // Text from standard input, or under `--language`, has no path to follow.
    let has_path = Language::from_path(file.path(db)) == Some(Language::Styx);
    if !own.fits {
        let name = UnitName::of(db, file).filter(|_| has_path);
        return name.map(|it| misnamed(db, file, it, &own.path)).into_iter().collect();
    }
    if project(db, file).is_configured {
        return Vec::new();
    }
    // Such a file is right on its own, under another root, so only its importer can tell.
    let is_foreign = |&&it: &&File| root(db, it).fits && root(db, it).path != own.path;
    let faults = imports(db, file).values().filter_map(|import| {
        let &target = import.located.files().iter().find(is_foreign)?;
        let mut error = misnamed(db, target, UnitName::of(db, target)?, &own.path);
        let there = std::mem::replace(&mut error.place, import.edge.anchor());
        Some(error.related(there, "named here"))
    });
    faults.collect()
}

fn misnamed(db: &dyn DefDatabase, file: File, name: &UnitName, root: &Path) -> Diagnostic {
    let path = file.path(db).strip_prefix(root).unwrap_or(file.path(db));
    let (at, written) =
        (name.anchor(file), name.segments.iter().map(Name::as_str).collect::<Vec<_>>().join("."));
    let message =
        format!("`{}` declares the unit `{written}`, which is not its path", path.display());
    let error = Diagnostic::new(WRONG_UNIT_NAME, at, message);
    let stem = path.with_extension("");
    let segments: Option<Vec<String>> = stem.iter().map(|it| as_name(it.to_str()?)).collect();
    let Some(right) = segments.map(|it| it.join(".")) else {
        return error.help("move the file to a path that is made of names");
    };
    let fix = Fix::new(format!("Change to `{right}`"), Placement::Replace, at, &right);
    error.help(format!("write `unit {right};`, or move the file")).fix(fix)
}

/// `word` as it is written in a program, if it can be.
fn as_name(word: &str) -> Option<String> {
    let is_name = word.starts_with(|it: char| !it.is_ascii_digit())
        && word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    is_name.then(|| format!("{}{word}", if is_reserved(word) { "$" } else { "" }))
}
