//! From a file to its syntax tree.

use declan_syntax::{Language, Parse};

use crate::{File, SourceDatabase, project};

/// The tree of `file`, for features that look at syntax. Only a few trees are kept: they are large,
/// and quick to make again. Nothing is gained by comparing them, since every edit changes the tree.
#[salsa::tracked(lru = 32, no_eq, returns(clone))]
pub fn parse(db: &dyn SourceDatabase, file: File, language: Language) -> Parse {
    parse_once(db, file, language)
}

/// The tree of `file`, for a caller that stores what it needs and drops the tree.
pub fn parse_once(db: &dyn SourceDatabase, file: File, language: Language) -> Parse {
    declan_syntax::parse(language, file.text(db), project(db, file).settings.version(language))
}
