//! The door through which files arrive.

use std::{
    ffi::OsString,
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
};

/// Where files come from when no text was given for them. Paths are absolute and hold no `.` or
/// `..`.
///
/// An answer is remembered until a [`Change`](crate::Change) refreshes its path.
pub trait FileSystem: Send + Sync + 'static {
    /// The decoded text of a file.
    fn read(&self, path: &Path) -> Result<Contents, ReadError>;

    /// What a folder holds, in any order; `None` if there is no such folder.
    fn list(&self, folder: &Path) -> Option<Vec<FolderEntry>>;

    /// The source files at any depth below `root` that belong to the project, in any order.
    fn source_files(&self, root: &Path) -> Vec<PathBuf>;
}

/// The text of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contents {
    /// The decoded text.
    pub text: Arc<str>,
    /// The legacy encoding that had to be guessed, if the bytes were not Unicode.
    pub guessed_encoding: Option<&'static str>,
}

impl Contents {
    /// Text whose encoding was not in doubt.
    pub fn new(text: impl Into<Arc<str>>) -> Contents {
        Contents { text: text.into(), guessed_encoding: None }
    }
}

/// Why a file has no text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    /// Nothing is at the path.
    NotFound,
    /// A folder is at the path.
    IsFolder,
    /// Something is there and cannot be read, for this reason.
    Unreadable(String),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ReadError::NotFound => "there is no such file",
            ReadError::IsFolder => "it is a folder",
            ReadError::Unreadable(reason) => reason,
        })
    }
}

impl std::error::Error for ReadError {}

/// One thing in a folder.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct FolderEntry {
    /// The last component of its path.
    pub name: OsString,
    /// Whether it is a folder itself.
    pub is_folder: bool,
}

impl FolderEntry {
    /// An entry of that name.
    pub fn new(name: impl Into<OsString>, is_folder: bool) -> FolderEntry {
        FolderEntry { name: name.into(), is_folder }
    }
}
