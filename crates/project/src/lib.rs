//! The disk, for declan: `declan.toml`, and finding, decoding and saving source files.
//!
//! It knows nothing of analysis. [`Disk`] is the file system to give to an analysis host, and the
//! [`Config`]s that it finds hold the projects to register there.
//!
//! ```no_run
//! use std::path::Path;
//!
//! // With `declan_ide::codes()` here, misspelt keys of `[rules]` get a warning.
//! let disk = declan_project::Disk::new(None);
//! let scan = disk.scan(Path::new("/srv/app"));
//! let projects: Vec<_> = disk.configs().iter().map(|config| config.project.clone()).collect();
//! println!("{} files in {} projects", scan.files.len(), projects.len());
//! ```

#![warn(missing_docs)]

mod codes;
mod config;
mod disk;
mod encoding;
mod scan;
mod source_text;

#[doc(hidden)]
pub use declan_base_db::{normalize, relative_to};

#[doc(hidden)]
pub use crate::config::nearest;
pub use crate::{
    config::{CONFIG_FILE, Config, Problem},
    disk::{Dependencies, Disk},
    scan::Scan,
    source_text::SourceText,
};

/// Every code that a [`Problem`] can have.
pub fn codes() -> &'static [&'static declan_syntax::Code] {
    codes::ALL
}
