//! From a file to its syntax tree.

use std::sync::Arc;

use declan_syntax::{Language, Parse};

use crate::{File, SourceDatabase, project, with_recent};

/// The tree of `file`, for features that look at syntax. Only a few trees are kept: they are large,
/// and quick to make again. Nothing is gained by comparing them, since every edit changes the tree.
#[salsa::tracked(lru = 32, no_eq, returns(clone))]
pub fn parse(db: &dyn SourceDatabase, file: File, language: Language) -> Parse {
    parse_once(db, file, language)
}

/// The last tree of a file that is being edited, and what it was made from.
struct Previous {
    language: Language,
    version: Option<String>,
    text: Arc<str>,
    parse: Parse,
}

/// The tree of `file`, for a caller that stores what it needs and drops the tree.
pub fn parse_once(db: &dyn SourceDatabase, file: File, language: Language) -> Parse {
    let version = project(db, file).settings.version(language);
    let text = file.contents(db).as_ref().map_or_else(|_| Arc::default(), |it| it.text.clone());
    with_recent(db, file, |previous: Option<&mut Option<Previous>>| {
        let Some(previous) = previous else {
            return declan_syntax::parse(language, &text, version);
        };
        let alike =
            previous.take_if(|it| (it.language, it.version.as_deref()) == (language, version));
        let again = alike.and_then(|old| match old.text == text {
            true => Some(old.parse),
            false => old.parse.reparse(language, &old.text, &text, version),
        });
        let parse = again.unwrap_or_else(|| declan_syntax::parse(language, &text, version));
        let version = version.map(str::to_owned);
        *previous = Some(Previous { language, version, text, parse: parse.clone() });
        parse
    })
}
