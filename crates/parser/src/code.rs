//! Diagnostic codes. They live in the lowest crate so that every layer declares them alike.

/// How bad a diagnostic is. The worst sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The program is wrong.
    Error,
    /// The program is doubtful, or declan cannot know.
    Warning,
    /// The program is right, and could be tidier.
    Hint,
}

impl Severity {
    /// `error`, `warning` or `hint`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Hint => "hint",
        }
    }
}

/// Which kind of rule a diagnostic is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// Tokens and grammar.
    Syntax,
    /// Scopes, imports, duplicates, visibility and cycles.
    Name,
    /// Types, arity, bounds, dispatch and rule safety.
    Type,
}

impl Stage {
    /// `syntax`, `name` or `type`.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Syntax => "syntax",
            Stage::Name => "name",
            Stage::Type => "type",
        }
    }
}

/// One kind of diagnostic.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Code {
    /// The stable kebab-case word, such as `unresolved-name`.
    pub name: &'static str,
    /// The severity, unless settings change it.
    pub severity: Severity,
    /// The kind of rule.
    pub stage: Stage,
    doc: &'static str,
}

impl Code {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        severity: Severity,
        stage: Stage,
        doc: &'static str,
    ) -> Code {
        Code { name, severity, stage, doc }
    }

    /// Markdown that describes the fault, with an example and its mend.
    pub fn explanation(&self) -> String {
        self.doc.lines().flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"]).collect()
    }
}

/// Declares the codes of a `codes.rs` file, and `ALL`, the list of them.
///
/// A code's doc comment is what `declan explain` prints and what `docs/diagnostics.md` is generated
/// from. It holds a description and two fenced blocks tagged with a language: a program that draws
/// the code, then the mended program. A test checks both.
#[doc(hidden)]
#[macro_export]
macro_rules! codes {
    ($($(#[doc = $doc:literal])+ $id:ident = $name:literal, $severity:ident, $stage:ident;)*) => {
        $(
            $(#[doc = $doc])+
            pub static $id: &$crate::Code = &$crate::Code::new(
                $name,
                $crate::Severity::$severity,
                $crate::Stage::$stage,
                concat!($($doc, "\n"),+),
            );
        )*
        /// Every code of this file.
        pub static ALL: &[&$crate::Code] = &[$($id),*];
    };
}
