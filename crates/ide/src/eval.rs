//! Running a program.

use declan_hir::Module;

use crate::{Analysis, Cancellable, EvalError, EvalOptions, Evaluation, FileId, Severity};

impl Analysis {
    /// Checks `files` and, if they have no error, runs them in turn up to the first failure. Files
    /// that form one program run as one. A program cannot reach the disk or the network.
    pub fn eval(
        &self,
        files: &[FileId],
        options: &EvalOptions,
    ) -> Cancellable<Result<Evaluation, EvalError>> {
        let mut errors = self.check(files, |_, _| {})?.diagnostics;
        errors.retain(|it| it.severity == Severity::Error);
        if !errors.is_empty() {
            return Ok(Err(EvalError::Errors(errors)));
        }
        self.with_semantics(|it| {
            let module = |&file: &FileId| {
                let path = file.path(it.db).display();
                let unknown = || EvalError::Request(format!("`{path}` is in no known language"));
                Module::of(it.db, file).ok_or_else(unknown)
            };
            Evaluation::of(
                it.db,
                &files.iter().map(module).collect::<Result<Vec<_>, _>>()?,
                options,
            )
        })
    }
}
