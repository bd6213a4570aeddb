//! What each import leads to, and which imports must not be followed.

use std::{
    collections::VecDeque,
    hash::BuildHasher,
    path::{Path, PathBuf},
    sync::Arc,
};

use declan_base_db::{File, ReadError, file, folder, project, relative_to};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    DefDatabase, DefMap, Diagnostic, EdgeId, Import, ItemId, Payload, codes, frontend_of,
    item_tree, quoted_list, resolver::nearest,
};

/// The longest chain of imports that is followed.
const MAX_IMPORT_DEPTH: u32 = 5_000;

/// Where an import leads.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Located {
    /// To these files, whose outputs it brings.
    Files(Vec<File>),
    /// To a module that is compiled in.
    Builtin(Arc<DefMap>),
    /// To these files, though its names are what
    /// [`Frontend::compute`](crate::Frontend::compute) makes of the payload.
    Computed(Vec<File>, Payload),
    /// Nowhere. These paths were tried.
    Missing(Vec<PathBuf>),
    /// Nowhere, and the front end reports it in its own words.
    Unknown,
}

impl Located {
    /// The first of `paths` at which there is a file.
    pub fn first_of(db: &dyn DefDatabase, paths: Vec<PathBuf>) -> Located {
        let found = paths.iter().map(|path| file(db, path)).find(|file| file.exists(db));
        found.map_or(Located::Missing(paths), |file| Located::Files(vec![file]))
    }

    pub fn files(&self) -> &[File] {
        match self {
            Located::Files(files) | Located::Computed(files, _) => files,
            _ => &[],
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct ResolvedImport {
    pub edge: EdgeId,
    pub import: Import,
    pub located: Located,
}

/// The imports of `file`, also those in bodies, by their edge.
#[salsa::tracked]
pub fn imports(db: &dyn DefDatabase, file: File) -> crate::FxIndexMap<EdgeId, ResolvedImport> {
    let locate = frontend_of(db, file).locate;
    let requests = item_tree(db, file).imports.iter();
    requests
        .map(|(handle, import)| {
            let edge = EdgeId { item: ItemId { file, key: handle.item }, local: handle.local };
            let located = locate(db, file, import);
            (edge, ResolvedImport { edge, import: import.clone(), located })
        })
        .collect()
}

fn needed(db: &dyn DefDatabase, file: File) -> impl Iterator<Item = (EdgeId, File)> {
    let needed = imports(db, file).values().filter(|it| it.import.is_needed);
    needed.flat_map(|it| it.located.files().iter().map(|&target| (it.edge, target)))
}

/// The length of the longest chain of imports from `file`; `None` if one runs into a cycle. Every
/// file that reaches a cycle gets `None`, so it does not matter which was asked for first.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _| None)]
fn import_depth(db: &dyn DefDatabase, file: File) -> Option<u32> {
    needed(db, file).try_fold(0, |most, (_, target)| Some(most.max(import_depth(db, target)? + 1)))
}

/// Why an import is not followed.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// It leads to this file, which needs the importer in turn.
    Cycle(File),
    TooDeep,
}

/// The imports of `file` that are not followed. What is left of the import graph has no cycle and
/// no chain past the limit, so queries may recurse along it.
#[salsa::tracked]
pub(crate) fn cuts(db: &dyn DefDatabase, file: File) -> FxHashMap<EdgeId, Cut> {
    if frontend_of(db, file).allows_import_cycles {
        return FxHashMap::default();
    }
    let cut = |(edge, target)| match import_depth(db, target) {
        Some(depth) => ((depth + 1) % (MAX_IMPORT_DEPTH + 1) == 0).then_some((edge, Cut::TooDeep)),
        None => tangle(db, file).contains_key(&target).then_some((edge, Cut::Cycle(target))),
    };
    needed(db, file).filter_map(cut).collect()
}

/// Files that all need each other, each with those of them that import it.
type Tangle = Arc<FxHashMap<File, Vec<File>>>;

/// The tangle that `file` is in, which may be the file alone.
///
/// The member of the lowest rank finds it for all. Ranks are hashes, so that any other member meets
/// a lower one within a few steps, and a long ring is not walked once for each of its files.
#[salsa::tracked(returns(clone))]
fn tangle(db: &dyn DefDatabase, file: File) -> Tangle {
    let rank = |it: File| FxBuildHasher.hash_one(it.path(db));
    let mut importers = FxHashMap::from_iter([(file, Vec::new())]);
    let mut queue = VecDeque::from([file]);
    while let Some(from) = queue.pop_front() {
        for (_, target) in needed(db, from) {
            if rank(target) >= rank(file) {
                let first_met = || {
                    queue.push_back(target);
                    Vec::new()
                };
                importers.entry(target).or_insert_with(first_met).push(from);
            } else if let Some(theirs) =
                Some(tangle(db, target)).filter(|it| it.contains_key(&file))
            {
                return theirs;
            }
        }
    }
    let (mut members, mut back) = (FxHashMap::default(), vec![file]);
    while let Some(member) = back.pop() {
        if let Some(importers) = importers.remove(&member) {
            back.extend(&importers);
            members.insert(member, importers);
        }
    }
    Arc::new(members)
}

/// The fewest imports that lead from `from` back to `to`, through no file whose path sorts before
/// that of `to`. A cycle is one mistake, so only its first file reports it.
fn way_back(db: &dyn DefDatabase, from: File, to: File) -> Option<Vec<EdgeId>> {
    let tangle = tangle(db, to);
    let may_pass = |it: &File| tangle.contains_key(it) && it.path(db) >= to.path(db);
    if !may_pass(&from) || !tangle[&to].iter().any(may_pass) {
        return None;
    }
    let mut came_by = FxHashMap::from_iter([(from, None::<EdgeId>)]);
    let mut queue = VecDeque::from([from]);
    while !came_by.contains_key(&to) {
        for (edge, target) in needed(db, queue.pop_front()?).filter(|(_, it)| may_pass(it)) {
            came_by.entry(target).or_insert_with(|| {
                queue.push_back(target);
                Some(edge)
            });
        }
    }
    let back = std::iter::successors(came_by[&to], |edge| came_by[&edge.item.file]);
    let mut way: Vec<EdgeId> = back.collect();
    way.reverse();
    Some(way)
}

/// The imports of `file` that lead nowhere, in a circle, or too deep.
pub fn import_diagnostics(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let cuts = cuts(db, file);
    let fault = |import: &ResolvedImport| match (&import.located, cuts.get(&import.edge)) {
        (Located::Missing(tried), _) => Some(missing(db, import, tried)),
        (_, Some(&Cut::Cycle(target))) => {
            Some(cycle(db, import.edge, &way_back(db, target, file)?))
        }
        (_, Some(Cut::TooDeep)) => Some(Diagnostic::new(
            codes::IMPORT_TOO_DEEP,
            import.edge.anchor(),
            format!("this chain of imports is past the import depth limit of {MAX_IMPORT_DEPTH}"),
        )),
        _ => None,
    };
    imports(db, file).values().filter_map(fault).collect()
}

fn missing(db: &dyn DefDatabase, import: &ResolvedImport, tried: &[PathBuf]) -> Diagnostic {
    let (anchor, written) = (import.edge.anchor(), &import.import.path);
    let root = &project(db, import.edge.item.file).root;
    let show = |path: &Path| relative_to(path, root).display().to_string();
    let tried: Vec<File> = tried.iter().map(|path| file(db, path)).collect();
    let blocked = tried.iter().find_map(|file| {
        file.error(db).filter(|error| **error != ReadError::NotFound).map(|error| (file, error))
    });
    let mut diagnostic = Diagnostic::new(codes::UNRESOLVED_IMPORT, anchor, "");
    if let Some((file, error)) = blocked {
        diagnostic.message = format!("`{}` cannot be read: {error}", show(file.path(db)));
    } else {
        diagnostic.message = format!("`{written}` cannot be found");
        let paths = quoted_list(tried.iter().map(|file| show(file.path(db))), ", then ");
        diagnostic.label = (!tried.is_empty()).then(|| format!("searched {paths}"));
        let near = tried.iter().find_map(|&file| near_file(db, file));
        diagnostic.help = near.map(|path| format!("did you mean `{}`?", show(&path)));
    }
    if import.import.is_needed { diagnostic } else { diagnostic.as_warning() }
}

/// A file beside the missing one whose name is nearly the same.
fn near_file(db: &dyn DefDatabase, missing: File) -> Option<PathBuf> {
    let (wanted, parent) = (missing.path(db), missing.parent(db));
    let paths = folder(db, parent)?.iter().map(|entry| Path::new(&entry.name));
    let stem = |path: &Path| path.file_stem()?.to_str().map(str::to_owned);
    let alike =
        paths.filter(|path| wanted.extension().is_none_or(|it| path.extension() == Some(it)));
    let stems: Vec<_> = alike.filter_map(|path| Some((stem(path)?, path))).collect();
    let near = nearest(&stem(wanted)?, stems.iter().map(|(stem, path)| (stem.as_str(), *path)));
    near.first().map(|name| parent.join(name))
}

fn cycle(db: &dyn DefDatabase, edge: EdgeId, way: &[EdgeId]) -> Diagnostic {
    let file = edge.item.file;
    let files = [file].into_iter().chain(way.iter().map(|step| step.item.file)).chain([file]);
    let names: Vec<String> = files.map(|file| file.display(db)).collect();
    let message = format!("these imports form a cycle: {}", quoted_list(&names, " -> "));
    let mut diagnostic = Diagnostic::new(codes::IMPORT_CYCLE, edge.anchor(), message)
        .label(format!("`{}` needs `{}`", names[0], names[1]));
    for (step, pair) in way.iter().zip(names[1..].windows(2)) {
        diagnostic =
            diagnostic.related(step.anchor(), format!("`{}` needs `{}`", pair[0], pair[1]));
    }
    diagnostic
}
