//! `declan inspect imports`: the import graph.

use std::collections::{BTreeSet, HashSet};

use declan_ide::{Analysis, Cancellable, FileId};
use serde::Serialize;

use super::{Context, Row, dot_string};
use crate::report::Place;

#[derive(Serialize)]
pub struct Import {
    path: String,
    location: Place,
    files: Vec<String>,
    resolved: bool,
}

/// `files`, and then all that they import, directly or not.
pub fn reachable(analysis: &Analysis, files: &[FileId]) -> Cancellable<Vec<FileId>> {
    let (mut all, mut next) = (files.to_vec(), 0);
    let mut seen: HashSet<FileId> = files.iter().copied().collect();
    while let Some(&file) = all.get(next) {
        let imported = analysis.imports(file)?.into_iter().flat_map(|import| import.files);
        all.extend(imported.filter(|&it| seen.insert(it)));
        next += 1;
    }
    Ok(all)
}

pub fn of(from: &Context, file: FileId) -> Cancellable<Vec<Import>> {
    let imports = from.analysis.imports(file)?.into_iter().map(|import| {
        let files = import.files.iter().map(|&it| from.places.file_name(it));
        Ok(Import {
            files: files.collect::<Result<_, _>>()?,
            location: from.places.place(import.location)?,
            path: import.path,
            resolved: import.is_resolved,
        })
    });
    imports.collect()
}

impl Import {
    fn target(&self) -> String {
        match (self.resolved, &self.files[..]) {
            (false, _) => "not found".to_owned(),
            (true, []) => "built in".to_owned(),
            (true, files) => files.join(", "),
        }
    }
}

impl Row for Import {
    fn heading(&self) -> Option<&str> {
        Some(&self.location.source.name)
    }

    fn lines(&self) -> Vec<String> {
        vec![format!("{} -> {}", self.path, self.target())]
    }
}

pub fn graph(files: &[String], imports: &[Import]) -> Vec<String> {
    let mut nodes: BTreeSet<String> = files.iter().map(|file| dot_string(file)).collect();
    let mut edges = BTreeSet::new();
    for import in imports {
        let mut targets: Vec<String> = import.files.iter().map(|file| dot_string(file)).collect();
        if targets.is_empty() {
            let target = dot_string(&format!("{} ({})", import.path, import.target()));
            nodes.insert(format!("{target} [style=dashed]"));
            targets.push(target);
        }
        let importer = dot_string(&import.location.source.name);
        edges.extend(targets.iter().map(|target| format!("{importer} -> {target}")));
    }
    nodes.into_iter().chain(edges).collect()
}
