//! One face for all languages: [`Module`], [`Definition`], [`Semantics`] and [`Diagnostic`].
//!
//! It knows nothing of editors and names no language. The crates below speak of items and anchors;
//! here they become files and ranges. Programs reach this crate through `declan-ide`, which owns
//! the [`Database`] and sees to cancellation and to the stack.

#![warn(missing_docs)]

#[doc(hidden)]
pub mod assist;
mod codes;
mod database;
mod definition;
mod description;
mod diagnostics;
mod evaluation;
mod files;
mod inspection;
mod module;
mod scratch;
mod semantics;

pub use declan_hir_def::DefKind;
pub use declan_hir_ty::assist::{Parameter, Signature, Snippet, SnippetPart};

pub use crate::{
    database::Database,
    definition::{Definition, Symbol},
    diagnostics::{Diagnostic, Fix, Related, TextEdit, codes},
    evaluation::{EvalError, EvalOptions, Evaluation, RunFailure},
    files::{FileId, FilePosition, FileRange},
    inspection::{
        DispatchSet, Group, GroupGraph, GroupNode, GroupUse, ImportEntry, ItemEntry, NameEntry,
        Overload,
    },
    module::Module,
    semantics::{Occurrence, Role, Semantics},
};
