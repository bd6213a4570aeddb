//! The one query that reads a syntax tree. It keeps what the later ones need, and drops the tree.

use std::sync::Arc;

use declan_base_db::{File, parse_once, project};
use declan_syntax::{Severity, SyntaxError, TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::{
    At, Body, DefDatabase, Diagnostic, ItemKey, ItemSource, ItemTree, Name, Source, frontend,
};

/// All that lowering makes of a file. It holds offsets, so every edit changes it.
#[derive(Debug, Default)]
pub struct Lowered {
    pub(crate) tree: Arc<ItemTree>,
    /// Parallel to the items of the item tree.
    pub items: Vec<PlacedItem>,
    pub syntax_errors: Vec<SyntaxError>,
    /// What lowering found wrong between items.
    pub diagnostics: Vec<Diagnostic<TextRange>>,
    pub(crate) skipped_words: FxHashSet<Name>,
}

#[derive(Debug, Clone)]
pub struct PlacedItem {
    pub start: TextSize,
    pub body: Arc<Body>,
    pub source: Arc<ItemSource>,
}

impl PlacedItem {
    /// The range of `at` in the file.
    pub fn range(&self, at: At) -> TextRange {
        self.source.range(at).unwrap_or_default() + self.start
    }
}

impl Lowered {
    pub fn item(&self, key: ItemKey) -> Option<&PlacedItem> {
        self.tree.index(key).map(|index| &self.items[index])
    }

    /// The items with their keys.
    pub fn keyed_items(&self) -> impl Iterator<Item = (ItemKey, &PlacedItem)> {
        self.tree.items.iter().map(|head| head.key).zip(&self.items)
    }

    pub fn has_syntax_errors(&self) -> bool {
        self.syntax_errors.iter().any(|error| error.code.severity == Severity::Error)
    }
}

#[salsa::tracked(no_eq)]
pub fn lowered(db: &dyn DefDatabase, file: File) -> Lowered {
    let Some(language) = file.language(db) else { return Lowered::default() };
    let parse = parse_once(db, file, language);
    let source = Source {
        root: parse.syntax(),
        version: parse.version(),
        settings: &project(db, file).settings,
    };
    let mut lowered = (frontend(language).lower)(&source);
    lowered.syntax_errors = parse.errors().to_vec();
    if lowered.has_syntax_errors() {
        lowered.skipped_words = words_in_errors(&source);
        lowered.skipped_words.extend(first_words(file.text(db), &lowered.syntax_errors));
        lowered.skipped_words.extend((frontend(language).doubtful_names)(&source));
    }
    lowered
}

/// The words of `file` that its parser could make nothing of.
#[salsa::tracked]
pub fn skipped_words(db: &dyn DefDatabase, file: File) -> FxHashSet<Name> {
    lowered(db, file).skipped_words.clone()
}

/// The first word of each line with an error. If the line before was left unfinished, it may be the
/// name of a declaration that was read as more of that line.
fn first_words<'a>(text: &'a str, errors: &'a [SyntaxError]) -> impl Iterator<Item = Name> + 'a {
    const LONGEST_LINE: usize = 500;
    errors.iter().filter(|it| it.is_error()).filter_map(|error| {
        let before = text.get(..error.range.start().into())?;
        let start =
            before.len() - before.bytes().rev().take(LONGEST_LINE).position(|it| it == b'\n')?;
        let mut words =
            before[start..].trim_start().split(|c: char| !c.is_alphanumeric() && c != '_');
        words.next().map(Name::from)
    })
}

fn words_in_errors(source: &Source<'_>) -> FxHashSet<Name> {
    let tokens = source.root.descendants_with_tokens().filter_map(|it| it.into_token());
    let is_error = |kind| kind == declan_syntax::SyntaxKind::ERROR;
    let skipped = tokens.filter(|token| {
        is_error(token.kind()) || token.parent().is_some_and(|node| is_error(node.kind()))
    });
    let mut words = FxHashSet::default();
    for token in skipped.filter(|token| !token.kind().is_trivia()) {
        // An unclosed string or comment is one token that hides many words.
        let parts = token.text().split(|c: char| !c.is_alphanumeric() && c != '_');
        words.extend(parts.chain([token.text()]).map(Name::from));
    }
    words
}
