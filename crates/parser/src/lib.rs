//! Lexers and hand-written grammars: text in, a flat stream of events out.
//!
//! Internal to declan, with no promise of stability. It knows nothing of trees or Salsa.
//!
//! A language is a folder that holds `LANGUAGE.ungram` (from which `cargo xtask codegen` makes its
//! kinds and typed AST), a lexer built on [`Lexer`], a grammar built on [`Parser`], and a `FRONT`.
//!
//! In a grammar file, a comment `// test NAME [VERSION]` or `// test_err NAME [VERSION]` makes the
//! comment lines after it a snapshot test. Run `cargo xtask codegen`, then
//! `UPDATE_EXPECT=1 cargo test -p declan-syntax --test grammar`.

mod code;
pub mod codes;
mod error;
mod kind;
mod language;
mod lexer;
mod output;
mod parser;
mod stray;

pub mod curv;
pub mod keli;
pub mod mangle;
pub mod pinafore;
pub mod styx;

pub use crate::{
    code::{Code, Severity, Stage},
    error::{SyntaxError, SyntaxFix},
    kind::{SyntaxKind, TokenClass, TokenSet},
    language::Language,
    lexer::Lexer,
    output::{Output, Step},
    parser::{CompletedMarker, MAX_DEPTH, Marker, Parser},
};

/// What a language's folder gives the shared machinery.
struct Front {
    kinds: &'static [kind::KindInfo],
    codes: &'static [&'static Code],
    /// Oldest first; empty if the language has only one.
    versions: &'static [&'static str],
    /// The version is one of `versions`, or `None` to tell it from the text.
    parse: for<'t> fn(&'t str, Option<&'static str>) -> Output<'t>,
}

impl Language {
    fn front(self) -> &'static Front {
        match self {
            Language::Pinafore => &pinafore::FRONT,
            Language::Mangle => &mangle::FRONT,
            Language::Curv => &curv::FRONT,
            Language::Keli => &keli::FRONT,
            Language::Styx => &styx::FRONT,
        }
    }

    /// The versions that declan tells apart, oldest first. Empty if there is only one.
    pub fn versions(self) -> &'static [&'static str] {
        self.front().versions
    }

    /// Every kind of token and node of the language, those that all languages share aside.
    pub fn kinds(self) -> impl Iterator<Item = SyntaxKind> {
        (0..self.front().kinds.len()).map(move |index| SyntaxKind::new(self, index as u16))
    }

    /// The keywords of all versions of the language.
    pub fn keywords(self) -> impl Iterator<Item = &'static str> {
        self.kinds().filter(|it| it.class() == Some(TokenClass::Keyword)).filter_map(|it| it.text())
    }
}

/// Parses any text. A version that the language does not have counts as none.
pub fn parse<'t>(language: Language, text: &'t str, version: Option<&str>) -> Output<'t> {
    let version = language.versions().iter().copied().find(|it| Some(*it) == version);
    (language.front().parse)(text, version)
}

/// Whether a text with these errors is reported as not being source text at all.
pub fn is_binary(text: &str, errors: &[SyntaxError]) -> bool {
    stray::binary_file(text, errors).is_some()
}

/// Every code that a lexer or a grammar can report.
pub fn all_codes() -> impl Iterator<Item = &'static Code> {
    codes::ALL.iter().chain(Language::ALL.iter().flat_map(|it| it.front().codes)).copied()
}
