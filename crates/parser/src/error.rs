//! What a lexer or a grammar reports.

use text_size::TextRange;

use crate::{Code, Severity};

/// A fault, or a doubt, in the tokens or the grammar.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The kind of fault. Its severity may be a warning.
    pub code: &'static Code,
    /// Where it is. Empty if something is missing there.
    pub range: TextRange,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
    /// An edit that mends it.
    pub fix: Option<SyntaxFix>,
}

/// An edit that mends a [`SyntaxError`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SyntaxFix {
    /// What the edit does, as a command.
    pub title: String,
    /// The text to replace.
    pub range: TextRange,
    /// The text to put there.
    pub replacement: String,
    /// Whether it is surely what the author meant, and so can be applied unseen.
    pub certain: bool,
}

impl SyntaxError {
    /// Whether the program is wrong, rather than doubtful.
    pub fn is_error(&self) -> bool {
        self.code.severity == Severity::Error
    }

    #[doc(hidden)]
    pub fn new(code: &'static Code, range: TextRange, message: impl Into<String>) -> SyntaxError {
        SyntaxError { code, range, message: message.into(), help: None, fix: None }
    }

    #[doc(hidden)]
    pub fn with_help(mut self, help: impl Into<String>) -> SyntaxError {
        self.help = Some(help.into());
        self
    }

    /// Adds a fix that is a good guess.
    #[doc(hidden)]
    pub fn with_fix(
        mut self,
        title: impl Into<String>,
        range: TextRange,
        replacement: impl Into<String>,
    ) -> SyntaxError {
        let (title, replacement) = (title.into(), replacement.into());
        self.fix = Some(SyntaxFix { title, range, replacement, certain: false });
        self
    }

    /// Marks the fix as certain.
    #[doc(hidden)]
    pub fn certain(mut self) -> SyntaxError {
        if let Some(fix) = &mut self.fix {
            fix.certain = true;
        }
        self
    }
}
