//! An import that is not passed on, which may be of a whole folder.

use std::sync::Arc;

use declan_base_db::File;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{DefDatabase, EdgeId, Key, Unit, item_tree};

/// A lookup asks each file of an import this small.
const FEW_FILES: usize = 8;

type Index = FxHashMap<Key, SmallVec<[File; 1]>>;

pub(crate) struct Imported {
    pub(crate) edge: EdgeId,
    pub(crate) files: Vec<File>,
    index: Option<Arc<Index>>,
}

impl Imported {
    pub(super) fn new(db: &dyn DefDatabase, edge: EdgeId, files: &[File]) -> Imported {
        let index =
            (files.len() > FEW_FILES).then(|| files_by_key(db, Unit::new(db, files)).clone());
        Imported { edge, files: files.to_vec(), index }
    }

    /// The files that may have `key`.
    pub(crate) fn files_with(&self, key: &Key) -> &[File] {
        self.index.as_ref().map_or(&self.files, |index| index.get(key).map_or(&[], |it| it))
    }
}

/// It reads only item trees, so the files may import each other.
#[salsa::tracked]
fn files_by_key<'db>(db: &'db dyn DefDatabase, files: Unit<'db>) -> Arc<Index> {
    let mut index = Index::default();
    for &file in files.files(db) {
        for (_, def) in item_tree(db, file).items().iter().flat_map(|it| it.defs()) {
            let holders = index.entry(def.key).or_default();
            if holders.last() != Some(&file) {
                holders.push(file);
            }
        }
    }
    Arc::new(index)
}
