//! The owner of the database.

use declan_hir::Database;

use crate::{Analysis, Change, FileSystem};

/// Holds the files and all that has been worked out from them.
#[derive(Debug)]
pub struct AnalysisHost {
    db: Database,
}

impl AnalysisHost {
    /// A host that knows only the texts that it is given.
    pub fn new() -> AnalysisHost {
        AnalysisHost { db: Database::new(None) }
    }

    /// A host that takes any other file from `file_system` when it is first needed.
    pub fn with_file_system(file_system: impl FileSystem) -> AnalysisHost {
        AnalysisHost { db: Database::new(Some(Box::new(file_system))) }
    }

    /// A host whose database notes each query that runs.
    #[doc(hidden)]
    pub fn logging() -> AnalysisHost {
        AnalysisHost { db: Database::logging() }
    }

    /// Cancels the work of every [`Analysis`], waits until all are dropped, and applies the change.
    /// A thread that calls this while it holds one waits for ever.
    pub fn apply_change(&mut self, change: Change) {
        change.apply(&mut self.db);
    }

    /// A snapshot of the present state.
    pub fn analysis(&self) -> Analysis {
        Analysis::new(self.db.clone())
    }
}

impl Default for AnalysisHost {
    fn default() -> AnalysisHost {
        AnalysisHost::new()
    }
}
