//! Snapshots, and what they tell of a file as text. Each feature adds its methods in its own file.

use std::{
    fmt,
    panic::AssertUnwindSafe,
    path::{Path, PathBuf},
    sync::Arc,
};

use declan_hir::{Database, Module, Semantics};

use crate::{FileId, Language, LineIndex, Parse, ReadError};

/// The state of an [`AnalysisHost`](crate::AnalysisHost) at one moment. It is cheap to clone, and
/// may be sent to another thread.
#[derive(Debug, Clone)]
pub struct Analysis {
    db: Database,
}

/// The host wants to apply a change, or a [`Canceller`] was used. Drop the [`Analysis`], and ask a new one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cancelled;

/// An answer, unless a change came first.
pub type Cancellable<T> = Result<T, Cancelled>;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the analysis was cancelled")
    }
}

impl std::error::Error for Cancelled {}

/// Cancels the work of one [`Analysis`] from another thread.
#[derive(Debug, Clone)]
pub struct Canceller(salsa::CancellationToken);

impl Canceller {
    /// Makes the call that is under way, or else the next one, give [`Cancelled`]. A call that is
    /// between two queries may miss it and give its answer.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl Analysis {
    pub(crate) fn new(db: Database) -> Analysis {
        Analysis { db }
    }

    /// A handle that cancels this snapshot alone, and not its clones. It holds up no change.
    pub fn canceller(&self) -> Canceller {
        Canceller(salsa::Database::cancellation_token(&self.db))
    }

    /// Runs `f` on the semantic model, with a stack that is deep enough for any query.
    pub fn with_semantics<T>(&self, f: impl FnOnce(Semantics<'_>) -> T) -> Cancellable<T> {
        self.shallow(|db| declan_base_db::with_deep_stack(|| f(Semantics::new(db))))
    }

    /// Runs `f` on the module of `file`. A file in no language gives the default.
    pub(crate) fn with_module<T: Default>(
        &self,
        file: FileId,
        f: impl FnOnce(Module, &Database) -> T,
    ) -> Cancellable<T> {
        self.with_semantics(|it| Module::of(it.db, file).map_or_else(T::default, |m| f(m, it.db)))
    }

    /// Runs `f`, which does not recurse, on the caller's stack.
    pub(crate) fn shallow<T>(&self, f: impl FnOnce(&Database) -> T) -> Cancellable<T> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| f(&self.db))).map_err(|_| Cancelled)
    }

    /// The file at `path`, or why it cannot be read.
    pub fn file(&self, path: &Path) -> Cancellable<Result<FileId, ReadError>> {
        self.shallow(|db| FileId::find(db, path))
    }

    /// The absolute path of `file`.
    pub fn path(&self, file: FileId) -> Cancellable<PathBuf> {
        self.shallow(|db| file.path(db).to_owned())
    }

    /// The text of `file`.
    pub fn text(&self, file: FileId) -> Cancellable<Arc<str>> {
        self.shallow(|db| file.text(db))
    }

    /// The language that `file` is read in.
    pub fn language(&self, file: FileId) -> Cancellable<Option<Language>> {
        self.shallow(|db| file.language(db))
    }

    /// Converts the offsets of `file` to lines and columns, and back.
    pub fn line_index(&self, file: FileId) -> Cancellable<LineIndex> {
        self.shallow(|db| file.line_index(db).clone())
    }

    /// The syntax tree of `file`, if it has a language.
    pub fn parse(&self, file: FileId) -> Cancellable<Option<Parse>> {
        self.with_semantics(|it| file.parse(it.db))
    }
}
