//! Files, and places in them.

use std::{path::Path, sync::Arc};

use declan_base_db::{File, LineIndex, ReadError};
use declan_hir_def::Anchor;
use declan_syntax::{Language, Parse, TextRange, TextSize};

use crate::Database;

/// A path in one database. It stays the same through edits, deletion and creation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FileId(pub(crate) File);

impl FileId {
    /// The file at `path`, if there is one that can be read.
    pub fn find(db: &Database, path: &Path) -> Result<FileId, ReadError> {
        let file = declan_base_db::file(db, path);
        file.error(db).map_or(Ok(FileId(file)), |error| Err(error.clone()))
    }

    /// The source files of every project, and all that were given as text, sorted by path.
    pub fn all(db: &Database) -> Vec<FileId> {
        let paths = declan_base_db::workspace_files(db).into_iter();
        let files = paths.filter_map(|path| FileId::find(db, &path).ok());
        files.filter(|it| it.language(db).is_some()).collect()
    }

    /// Its absolute path.
    pub fn path(self, db: &Database) -> &Path {
        self.0.path(db)
    }

    /// Its text, which is empty if it cannot be read any more.
    pub fn text(self, db: &Database) -> Arc<str> {
        self.0.contents(db).as_ref().map_or_else(|_| Arc::default(), |it| it.text.clone())
    }

    /// The language that it is read in.
    pub fn language(self, db: &Database) -> Option<Language> {
        self.0.language(db)
    }

    /// Its lines.
    pub fn line_index(self, db: &Database) -> &LineIndex {
        declan_base_db::line_index(db, self.0)
    }

    /// Its syntax tree, if it has a language.
    pub fn parse(self, db: &Database) -> Option<Parse> {
        Some(declan_base_db::parse(db, self.0, self.language(db)?))
    }
}

/// A point in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FilePosition {
    /// The file.
    pub file: FileId,
    /// Bytes of UTF-8 from the start of its text.
    pub offset: TextSize,
}

/// A stretch of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FileRange {
    /// The file.
    pub file: FileId,
    /// Bytes of UTF-8 from the start of its text.
    pub range: TextRange,
}

impl FileRange {
    pub(crate) fn of(db: &Database, anchor: Anchor) -> FileRange {
        let found = declan_hir_def::locate(db, anchor);
        FileRange { file: FileId(found.file), range: found.range }
    }

    /// The text there.
    pub fn text(self, db: &Database) -> &str {
        self.file.0.text(db).get(std::ops::Range::from(self.range)).unwrap_or_default()
    }
}
