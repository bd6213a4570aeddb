//! An incremental analyzer for five languages, as a library.
//!
//! An [`AnalysisHost`] takes [`Change`]s and hands out [`Analysis`] snapshots, which answer in plain
//! data. This crate knows nothing of the disk, of LSP or JSON, or of any one language.
//!
//! ```
//! use declan_ide::{AnalysisHost, Change, Language};
//!
//! let path = format!("/app/main.{}", Language::ALL[0].extension());
//! let mut change = Change::new();
//! change.set_text(&path, "let width = 3 in widht");
//! let mut host = AnalysisHost::new();
//! host.apply_change(change);
//!
//! let analysis = host.analysis();
//! let file = analysis.file(path.as_ref())??;
//! assert_eq!(analysis.diagnostics(file)?[0].code.name, "unresolved-name");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod analysis;
mod check;
mod definition;
mod eval;
mod host;
mod inspect;
mod references;

pub use declan_base_db::{
    Change, ColumnUnit, Contents, FileSystem, FolderEntry, Level, LineColumn, LineIndex, Project,
    ReadError, Settings,
};
pub use declan_hir::{
    self as hir, DefKind, Diagnostic, DispatchSet, EvalError, EvalOptions, Evaluation, FileId,
    FilePosition, FileRange, Fix, Group, GroupGraph, GroupNode, GroupUse, ImportEntry, ItemEntry,
    NameEntry, Overload, Related, Role, RunFailure, Symbol, TextEdit, codes,
};
pub use declan_syntax::{
    self as syntax, Code, Language, Parse, Severity, Stage, TextRange, TextSize,
};

pub use crate::{
    analysis::{Analysis, Cancellable, Cancelled, Canceller},
    check::Report,
    host::AnalysisHost,
    references::Reference,
};
