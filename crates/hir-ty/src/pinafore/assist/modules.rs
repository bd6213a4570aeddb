//! The names by which a file can import modules.

use std::path::{Path, PathBuf};

use declan_base_db::{File, normalize, project, source_files};
use declan_hir_def::{
    DefDatabase, item_tree,
    pinafore::{FileKind, builtin_modules},
};
use declan_syntax::{Language, ast::pinafore::Version};

use crate::assist::{Replacement, line_at_top};

fn version(db: &dyn DefDatabase, file: File) -> Option<Version> {
    item_tree(db, file).version.and_then(Version::from_name)
}

fn search_path(db: &dyn DefDatabase, file: File) -> Vec<PathBuf> {
    let project = project(db, file);
    match &project.settings.pinafore.search_path {
        Some(folders) => folders.iter().map(|it| normalize(&project.root.join(it))).collect(),
        None => vec![project.root.clone()],
    }
}

fn module_name(folder: &Path, module: &Path) -> Option<String> {
    let below = module.strip_prefix(folder).ok()?.with_extension("");
    let is_module = Language::from_path(module) == Some(Language::Pinafore);
    is_module.then(|| below.to_string_lossy().replace('\\', "/"))
}

pub(super) fn importable(db: &dyn DefDatabase, file: File) -> Vec<String> {
    let mut found: Vec<String> =
        version(db, file).into_iter().flat_map(builtin_modules).map(str::to_owned).collect();
    for folder in search_path(db, file) {
        let others = source_files(db, &folder).iter().filter(|it| *it != file.path(db));
        found.extend(others.filter_map(|it| module_name(&folder, it)));
    }
    found
}

pub(super) fn add_import(db: &dyn DefDatabase, file: File, target: File) -> Option<Replacement> {
    let name = search_path(db, file).iter().find_map(|it| module_name(it, target.path(db)))?;
    let is_module = item_tree(db, file).detail() == Some(&FileKind::Module);
    let tail = match (version(db, file)?.has_braces(), is_module) {
        (true, true) => ";",
        (true, false) => "",
        (false, true) => " end;",
        (false, false) => " in",
    };
    line_at_top(db, file, &format!("import {name:?}{tail}"))
}
