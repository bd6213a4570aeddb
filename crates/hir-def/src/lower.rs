//! The one query that reads a syntax tree. It keeps what the later ones need, and drops the tree.

use std::{cell::RefCell, mem, sync::Arc};

use declan_base_db::{Evictable, File, parse_once, project, with_recent};
use declan_syntax::{
    GreenNodeData, Language, NodeOrToken, Parse, SyntaxError, SyntaxKind, TextRange, TextSize,
};
use rustc_hash::FxHashSet;

use crate::{
    At, Body, Built, DefDatabase, Diagnostic, ItemTree, Source, Text, builder::Reuse, frontend,
    source_map::ItemSource,
};

/// All that lowering makes of a file. It holds offsets, so every edit changes it.
pub struct Lowered {
    pub(crate) tree: Arc<ItemTree>,
    items: Evictable<Vec<PlacedItem>>,
    pub syntax_errors: Vec<SyntaxError>,
    /// What lowering found wrong.
    pub diagnostics: Vec<Diagnostic<TextRange>>,
    skipped_words: FxHashSet<Text>,
    /// Its text was given, so more edits are likely. No answer may depend on this.
    pub(crate) is_edited: bool,
}

#[derive(Debug, Clone)]
pub struct PlacedItem {
    pub start: TextSize,
    pub body: Arc<Body>,
    pub(crate) source: ItemSource,
}

impl PlacedItem {
    /// The range of `at` in the file.
    pub fn range(&self, at: At) -> TextRange {
        self.source.range(at).unwrap_or_default() + self.start
    }
}

impl Lowered {
    pub fn has_syntax_errors(&self) -> bool {
        self.syntax_errors.iter().any(SyntaxError::is_error)
    }
}

#[salsa::tracked(no_eq)]
pub fn lowered(db: &dyn DefDatabase, file: File) -> Lowered {
    let parsed = file.language(db).map(|it| (it, parse_once(db, file, it)));
    let (Built { tree, items, diagnostics }, is_edited) =
        parsed.as_ref().map(|(language, it)| build(db, file, *language, it)).unwrap_or_default();
    let mut lowered = Lowered {
        tree: Arc::new(tree),
        items: Evictable::new(db, file, items),
        syntax_errors: parsed.iter().flat_map(|it| it.1.errors()).cloned().collect(),
        diagnostics,
        skipped_words: FxHashSet::default(),
        is_edited,
    };
    if let Some((language, parse)) = parsed.filter(|_| lowered.has_syntax_errors()) {
        let source = source(db, file, &parse);
        let doubtful = (frontend(language).doubtful_names)(&source);
        lowered.skipped_words = words_in_errors(&source);
        lowered.skipped_words.extend(first_words(file.text(db), &lowered.syntax_errors));
        lowered.skipped_words.extend(doubtful.into_iter().map(Text::from));
    }
    lowered
}

/// The items of `file` with their places, parallel to those of its item tree. A query that calls
/// this runs again on every edit of the file.
pub fn placed_items(db: &dyn DefDatabase, file: File) -> &[PlacedItem] {
    let again = |language| build(db, file, language, &parse_once(db, file, language)).0.items;
    lowered(db, file).items.get(db, || file.language(db).map(again).unwrap_or_default()).as_slice()
}

fn source<'db>(db: &'db dyn DefDatabase, file: File, parse: &Parse) -> Source<'db> {
    let settings = &project(db, file).settings;
    Source { root: parse.syntax(), version: parse.version(), settings, reuse: None }
}

/// What the front end makes of the tree, and whether the file is being edited.
fn build(db: &dyn DefDatabase, file: File, language: Language, parse: &Parse) -> (Built, bool) {
    let (source, lower) = (source(db, file, parse), frontend(language).lower);
    with_recent(db, file, |kept: Option<&mut Reuse>| {
        let Some(kept) = kept else { return (lower(&source), false) };
        kept.begin(&source);
        let reuse = RefCell::new(mem::take(kept));
        let built = lower(&Source { reuse: Some(&reuse), ..source });
        *kept = reuse.into_inner();
        kept.end();
        (built, true)
    })
}

/// The words of `file` that its parser could make nothing of.
#[salsa::tracked]
pub fn skipped_words(db: &dyn DefDatabase, file: File) -> FxHashSet<Text> {
    lowered(db, file).skipped_words.clone()
}

/// The first word of each line with an error. If the line before was left unfinished, it may be the
/// name of a declaration that was read as more of that line.
fn first_words<'a>(text: &'a str, errors: &'a [SyntaxError]) -> impl Iterator<Item = Text> + 'a {
    const LONGEST_LINE: usize = 500;
    errors.iter().filter(|it| it.is_error()).filter_map(|error| {
        let before = text.get(..error.range.start().into())?;
        let start =
            before.len() - before.bytes().rev().take(LONGEST_LINE).position(|it| it == b'\n')?;
        let mut words =
            before[start..].trim_start().split(|c: char| !c.is_alphanumeric() && c != '_');
        words.next().map(Text::from)
    })
}

fn words_in_errors(source: &Source<'_>) -> FxHashSet<Text> {
    let mut words = FxHashSet::default();
    source.for_each_token(|parent, kind, text| {
        if kind == SyntaxKind::ERROR || parent == SyntaxKind::ERROR && !kind.is_trivia() {
            // An unclosed string or comment is one token that hides many words.
            let parts = text.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.extend(parts.chain([text]).map(Text::from));
        }
    });
    words
}

impl Source<'_> {
    /// Gives `f` the parent's kind, the kind and the text of every token, in no set order. It reads
    /// the green tree, which is many times faster to walk than [`root`](Self::root).
    pub(crate) fn for_each_token(&self, mut f: impl FnMut(SyntaxKind, SyntaxKind, &str)) {
        let root = self.root.green();
        let mut nodes: Vec<&GreenNodeData> = vec![&root];
        while let Some(node) = nodes.pop() {
            let parent = SyntaxKind::from_raw(node.kind().0);
            for child in node.children() {
                match child {
                    NodeOrToken::Node(inner) => nodes.push(inner),
                    NodeOrToken::Token(it) => {
                        f(parent, SyntaxKind::from_raw(it.kind().0), it.text())
                    }
                }
            }
        }
    }
}
