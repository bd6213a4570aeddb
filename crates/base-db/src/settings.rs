//! What `declan.toml` says, as plain data.

use std::{collections::BTreeMap, path::PathBuf};

use declan_syntax::Language;

/// A folder and the settings that govern the files below it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Project {
    /// The folder from which imports and the paths in `settings` start.
    pub root: PathBuf,
    /// The settings.
    pub settings: Settings,
    /// Whether a `declan.toml` marks `root`. If not, `root` is just the working folder, and a
    /// language that can tell the root from a file's text does so.
    pub is_configured: bool,
}

impl Project {
    /// A project whose root is known.
    pub fn new(root: impl Into<PathBuf>, settings: Settings) -> Project {
        Project { root: root.into(), settings, is_configured: true }
    }

    /// A working folder that has no settings.
    pub fn unconfigured(root: impl Into<PathBuf>) -> Project {
        Project { root: root.into(), settings: Settings::default(), is_configured: false }
    }
}

/// The settings of a project.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The level of each diagnostic code that does not keep its own.
    pub rules: BTreeMap<String, Level>,
    /// The table `[pinafore]`.
    pub pinafore: PinaforeSettings,
    /// The table `[mangle]`.
    pub mangle: MangleSettings,
    /// The table `[styx]`.
    pub styx: StyxSettings,
}

impl Settings {
    /// The version of `language` that the settings ask for.
    pub fn version(&self, language: Language) -> Option<&str> {
        self.pinafore.version.as_deref().filter(|_| language == Language::Pinafore)
    }
}

/// What becomes of the diagnostics of one code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// They are not reported.
    Off,
    /// They are warnings.
    Warn,
    /// They are errors.
    Error,
}

/// Settings for Pinafore.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PinaforeSettings {
    /// `0.4`, `0.5` or `0.6`; if absent, told from each file's text.
    pub version: Option<String>,
    /// The folders in which modules are sought, relative to the root; if absent, the root.
    pub search_path: Option<Vec<PathBuf>>,
}

/// Settings for Mangle. Patterns are globs, relative to the root.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MangleSettings {
    /// The patterns of each program.
    pub programs: Vec<Vec<String>>,
    /// The patterns of files that are each a program.
    pub standalone: Vec<String>,
    /// The predicates that the host supplies, as `name/arity`.
    pub external: Vec<String>,
}

/// Settings for Styx.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StyxSettings {
    /// The names that `version(...)` takes as set.
    pub versions: Vec<String>,
}
