//! The inputs of the database: files, folder listings and settings; and the `parse` query.
//!
//! Internal to declan, with no promise of stability. It knows nothing of the disk: whatever is not
//! given as text comes through the [`FileSystem`] trait, on first use.

mod change;
mod eviction;
mod file_system;
mod inputs;
mod lines;
mod paths;
mod recent;
mod settings;
mod stacks;
mod trees;

pub use crate::{
    change::Change,
    eviction::{Evictable, Pins, evict},
    file_system::{Contents, FileSystem, FolderEntry, ReadError},
    inputs::{
        File, Inputs, entries, file, file_as, folder, project, source_files, workspace_files,
    },
    lines::{ColumnUnit, LineColumn, LineIndex, line_index},
    paths::{normalize, relative_to},
    recent::with_recent,
    settings::{Level, MangleSettings, PinaforeSettings, Project, Settings, StyxSettings},
    stacks::{Stacks, can_map, with_deep_stack, with_query_room},
    trees::{parse, parse_once},
};

/// The database as this crate sees it.
#[salsa::db]
pub trait SourceDatabase: salsa::Database {
    /// The table of inputs that all snapshots share.
    fn inputs(&self) -> &Inputs;

    /// The evictable results that this snapshot has read.
    fn pins(&self) -> &Pins;
}
