//! What `file` and `include` lead to.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use declan_base_db::{File, file_as, folder};
use declan_syntax::Language;

use super::builtins;
use crate::{
    Computed, DefDatabase, EdgeId, EdgeKind, Import, ItemId, Located, Name, Payload, Resolver,
    edge, imports, item_tree,
};

/// The [`detail`](crate::ItemTree::detail) of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    /// It ends in a module, whose members are its outputs.
    Module,
    /// It ends in another expression, which is an item.
    Expression,
    /// It is bare definitions, and has no value.
    Definitions,
}

/// What the edge of an `include` holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Inclusion {
    /// The number of the detached item.
    pub(super) operand: u32,
    /// Whether the path of the import is `lib.NAME` rather than that of a file.
    pub(super) is_library: bool,
}

/// The file at `path`. Whatever its extension, it is read as Curv.
pub fn source_file(db: &dyn DefDatabase, path: &Path) -> File {
    file_as(db, path, Language::Curv)
}

/// The fields of the record that a folder stands for, if there is a folder at `path`.
pub fn folder_fields(db: &dyn DefDatabase, path: &Path) -> Option<Vec<(Name, PathBuf)>> {
    let fields = folder(db, path)?.iter().filter_map(|entry| {
        let name = entry.name.to_str().filter(|it| !it.starts_with('.'))?;
        let is_source = Language::from_path(name.as_ref()) == Some(Language::Curv);
        let field = match name.rsplit_once('.') {
            Some((stem, _)) => is_source.then_some(stem),
            None => entry.is_folder.then_some(name),
        };
        Some((field?.into(), path.join(name)))
    });
    Some(fields.collect())
}

pub(super) fn locate(db: &dyn DefDatabase, file: File, import: &Import) -> Located {
    let inclusion = import.detail.as_ref().and_then(Payload::get::<Inclusion>);
    if inclusion.is_some_and(|it| it.is_library) {
        let library = import.path.strip_prefix("lib.").filter(|it| !it.is_empty());
        return library
            .and_then(builtins::module)
            .map_or(Located::Missing(Vec::new()), Located::Builtin);
    }
    let path = file.parent(db).join(import.path.as_str());
    let target = source_file(db, &path);
    let files = if target.exists(db) {
        vec![target]
    } else if let Some(fields) = folder_fields(db, &path) {
        fields.iter().map(|(_, path)| source_file(db, path)).filter(|it| it.exists(db)).collect()
    } else {
        return Located::Missing(vec![path]);
    };
    let is_module = || item_tree(db, target).detail() == Some(&FileKind::Module);
    match &import.detail {
        Some(detail) if !is_module() => Located::Computed(files, detail.clone()),
        _ => Located::Files(files),
    }
}

pub(super) fn compute(resolver: &Resolver<'_>, edge: EdgeId, payload: &Payload) -> Arc<Computed> {
    let Some(inclusion) = payload.get::<Inclusion>() else { return Arc::default() };
    resolver.db.evaluate_fields(edge.item.detached(inclusion.operand))
}

/// The operand of the `include` that made an edge.
pub fn operand(db: &dyn DefDatabase, id: EdgeId) -> Option<ItemId> {
    let payload = match &edge(db, id)?.kind {
        EdgeKind::Import(import) => import.detail.as_ref()?,
        EdgeKind::Computed(payload) => payload,
        _ => return None,
    };
    Some(id.item.detached(payload.get::<Inclusion>()?.operand))
}

/// The file whose names an `include` takes without running anything.
pub fn included_module(db: &dyn DefDatabase, id: EdgeId) -> Option<File> {
    let import = imports(db, id.item.file).get(&id).filter(|it| it.import.brings_names)?;
    let Located::Files(files) = &import.located else { return None };
    files.first().copied()
}
