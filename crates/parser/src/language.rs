//! The languages that declan knows.

use std::{fmt, path::Path};

/// A source language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Language {
    /// Pinafore, in `.pinafore` files and in scripts whose `#!` line names it.
    Pinafore,
    /// Mangle, in `.mg` files.
    Mangle,
    /// Curv, in `.curv` files.
    Curv,
    /// Keli, in `.keli` files.
    Keli,
    /// Styx, in `.sx` files.
    Styx,
}

impl Language {
    /// Every language.
    pub const ALL: &[Language] =
        &[Language::Pinafore, Language::Mangle, Language::Curv, Language::Keli, Language::Styx];

    /// The name in lower case, as `--language` and `declan.toml` spell it.
    pub fn name(self) -> &'static str {
        match self {
            Language::Pinafore => "pinafore",
            Language::Mangle => "mangle",
            Language::Curv => "curv",
            Language::Keli => "keli",
            Language::Styx => "styx",
        }
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Language::Mangle => "mg",
            Language::Styx => "sx",
            _ => self.name(),
        }
    }

    /// The language of that [`name`](Self::name), in any letter case.
    pub fn from_name(name: &str) -> Option<Language> {
        Self::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name))
    }

    /// The language that the path's extension stands for, in any letter case.
    pub fn from_path(path: &Path) -> Option<Language> {
        let extension = path.extension()?;
        Self::ALL.iter().copied().find(|it| extension.eq_ignore_ascii_case(it.extension()))
    }

    /// The language that the `#!` line at the start of `text` names.
    pub fn from_shebang(text: &str) -> Option<Language> {
        let line = text.trim_start_matches('\u{feff}').strip_prefix("#!")?.lines().next()?;
        line.contains("pinafore").then_some(Language::Pinafore)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, rest) = self.name().split_at(1);
        write!(f, "{}{rest}", first.to_ascii_uppercase())
    }
}
