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
mod call_hierarchy;
mod check;
mod completion;
mod definition;
mod eval;
mod folding;
mod fuzzy;
mod highlights;
mod host;
mod hover;
mod inlay_hints;
mod inspect;
mod links;
mod markdown;
mod quick_fixes;
mod references;
mod rename;
mod selection;
mod semantic_tokens;
mod signature_help;
mod symbols;
mod threads;
mod tokens;

pub use declan_base_db::{
    Change, ColumnUnit, Contents, FileSystem, FolderEntry, Level, LineColumn, LineIndex, Project,
    ReadError, Settings,
};
pub use declan_hir::{
    self as hir, DefKind, Diagnostic, DispatchSet, EvalError, EvalOptions, Evaluation, FileId,
    FilePosition, FileRange, Fix, Group, GroupGraph, GroupNode, GroupUse, ImportEntry, ItemEntry,
    NameEntry, Overload, Parameter, Related, Role, RunFailure, Signature, Snippet, SnippetPart,
    Symbol, TextEdit, codes,
};
pub use declan_syntax::{
    self as syntax, Code, Language, Parse, Severity, Stage, TextRange, TextSize,
};

pub use crate::{
    analysis::{Analysis, Cancellable, Cancelled, Canceller},
    call_hierarchy::Calls,
    check::Report,
    completion::{Completion, Completions},
    folding::{Fold, FoldKind},
    host::AnalysisHost,
    hover::Hover,
    inlay_hints::{InlayHint, InlayKind},
    links::Link,
    markdown::markdown_text,
    quick_fixes::QuickFix,
    references::Reference,
    rename::{RenameError, RenameTarget},
    semantic_tokens::{SemanticToken, TokenKind},
    signature_help::{CallSignature, SignatureHelp},
    symbols::OutlineEntry,
};
#[doc(hidden)]
pub use declan_base_db::Stacks;
