//! Finding the source files below a folder.
//!
//! The walk is our own because `ignore`'s cannot take patterns from each `declan.toml` that it
//! passes, and visits a folder once for every link that leads to it.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use declan_base_db::ReadError;
use declan_syntax::Language;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::{
    CONFIG_FILE, Disk,
    source_text::{not_regular, read_error},
};

const IGNORE_FILE: &str = ".gitignore";

/// How much of a file is read to find its `#!` line, in bytes.
const SHEBANG_LENGTH: u64 = 512;

/// What [`Disk::scan`] found.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scan {
    /// The source files, sorted.
    pub files: Vec<PathBuf>,
    /// What may be or hold source but was passed over, sorted, with the reason: folders that cannot
    /// be listed, and broken links, pipes and devices that are named like source files.
    pub skipped: Vec<(PathBuf, ReadError)>,
}

pub(crate) fn scan(disk: &Disk, root: &Path) -> Scan {
    let mut walk = Walk {
        disk,
        scan: Scan::default(),
        seen: HashSet::new(),
        links: BTreeMap::new(),
        real_root: fs::canonicalize(root).unwrap_or_else(|_| root.to_owned()),
    };
    walk.tree(root.to_owned(), walk.real_root.clone(), Filter::above(disk, root));
    // Links come last and in order, so that the path under which a file is found is always the same.
    while let Some((link, filter)) = walk.links.pop_first() {
        walk.link(link, filter);
    }
    walk.scan.files.sort();
    walk.scan.skipped.sort_by(|a, b| a.0.cmp(&b.0));
    walk.scan
}

struct Walk<'a> {
    disk: &'a Disk,
    scan: Scan,
    real_root: PathBuf,
    /// The real paths of the folders and source files met so far.
    seen: HashSet<PathBuf>,
    links: BTreeMap<PathBuf, Filter>,
}

impl Walk<'_> {
    fn tree(&mut self, root: PathBuf, real: PathBuf, filter: Filter) {
        let mut pending = vec![(root, real, filter)];
        while let Some((folder, real, mut filter)) = pending.pop() {
            if !self.seen.insert(real.clone()) {
                continue;
            }
            let entries = self.disk.read_folder(&folder).unwrap_or_else(|error| {
                self.scan.skipped.push((folder.clone(), read_error(error)));
                Vec::new()
            });
            let entries: Vec<_> =
                entries.iter().map(|it| (it.file_name(), it.file_type())).collect();
            let has = |wanted: &str| entries.iter().any(|(name, _)| name == wanted);
            if has(IGNORE_FILE) {
                filter.ignored.extend(gitignore(self.disk, &folder));
            }
            if has(CONFIG_FILE) && !matches(&filter.excluded, &folder.join(CONFIG_FILE), false) {
                filter.excluded.extend(self.disk.config_in(&folder).map(|it| it.exclude.clone()));
            }
            for (name, kind) in entries {
                let (path, Ok(kind)) = (folder.join(&name), kind) else { continue };
                if name.as_encoded_bytes().starts_with(b".") || filter.rejects(&path, kind.is_dir())
                {
                    continue;
                }
                if kind.is_symlink() {
                    self.links.insert(path, filter.clone());
                } else if kind.is_dir() {
                    pending.push((path, real.join(name), filter.clone()));
                } else {
                    self.file(path, real.join(name), kind);
                }
            }
        }
    }

    fn link(&mut self, link: PathBuf, filter: Filter) {
        match fs::canonicalize(&link).and_then(|real| Ok((fs::metadata(&real)?.file_type(), real)))
        {
            Ok((kind, real)) if !kind.is_dir() => self.file(link, real, kind),
            // A link to a folder above would bring in the project's neighbours.
            Ok((_, real)) if self.real_root.starts_with(&real) || filter.rejects(&link, true) => {}
            Ok((_, real)) => self.tree(link, real, filter),
            Err(error) => self.skip(link, read_error(error)),
        }
    }

    fn file(&mut self, path: PathBuf, real: PathBuf, kind: fs::FileType) {
        if !kind.is_file() {
            self.skip(path, not_regular());
        } else if is_source(&path) && self.seen.insert(real) {
            self.scan.files.push(path);
        }
    }

    fn skip(&mut self, path: PathBuf, reason: ReadError) {
        if Language::from_path(&path).is_some() {
            self.scan.skipped.push((path, reason));
        }
    }
}

/// Whether the regular file at `path` is in one of the languages.
fn is_source(path: &Path) -> bool {
    if path.extension().is_some() {
        return Language::from_path(path).is_some();
    }
    let mut start = Vec::with_capacity(SHEBANG_LENGTH as usize);
    _ = fs::File::open(path).and_then(|file| file.take(SHEBANG_LENGTH).read_to_end(&mut start));
    // The line is ASCII, so dropping all else undoes any of the encodings, even of a cut-off text.
    start.retain(|&byte| byte != 0 && byte.is_ascii());
    Language::from_shebang(&String::from_utf8_lossy(&start)).is_some()
}

/// The patterns in force in a folder, outermost first.
#[derive(Clone)]
struct Filter {
    ignored: Vec<Arc<Gitignore>>,
    excluded: Vec<Arc<Gitignore>>,
}

impl Filter {
    /// The patterns that `root` inherits.
    fn above(disk: &Disk, root: &Path) -> Filter {
        let checkout_depth = root.ancestors().position(|folder| folder.join(".git").exists());
        let folders = root.ancestors().skip(1).take(checkout_depth.unwrap_or(usize::MAX));
        let mut ignored: Vec<_> = folders.filter_map(|folder| gitignore(disk, folder)).collect();
        ignored.reverse();
        let config = disk.config(root).filter(|config| config.project.root != root);
        let mut excluded = Vec::from_iter(config.map(|config| config.exclude.clone()));
        // No pattern names this file, so one that matches it matches all that `root` holds.
        let any_file = root.join("\0");
        for patterns in [&mut ignored, &mut excluded] {
            patterns.retain(|it| !it.matched(&any_file, false).is_ignore());
        }
        Filter { ignored, excluded }
    }

    fn rejects(&self, path: &Path, is_folder: bool) -> bool {
        matches(&self.excluded, path, is_folder) || matches(&self.ignored, path, is_folder)
    }
}

/// The innermost file that says anything about `path` decides.
fn matches(files: &[Arc<Gitignore>], path: &Path, is_folder: bool) -> bool {
    let mut verdicts = files.iter().rev().map(|patterns| patterns.matched(path, is_folder));
    verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
}

fn gitignore(disk: &Disk, folder: &Path) -> Option<Arc<Gitignore>> {
    let source = disk.read_text(&folder.join(IGNORE_FILE)).ok()?;
    let mut builder = GitignoreBuilder::new(folder);
    for line in source.text().lines() {
        // Git, too, passes over a line that is no pattern.
        _ = builder.add_line(None, line);
    }
    builder.build().ok().map(Arc::new)
}
