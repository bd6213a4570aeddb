//! The one query that reads a syntax tree. It keeps what the later ones need, and drops the tree.

use std::{cell::RefCell, mem, sync::Arc};

use declan_base_db::{File, parse_once, project, with_recent};
use declan_syntax::{
    GreenNodeData, NodeOrToken, Severity, SyntaxError, SyntaxKind, TextRange, TextSize,
};
use rustc_hash::FxHashSet;

use crate::{
    At, Body, DefDatabase, Diagnostic, ItemKey, ItemSource, ItemTree, Name, Source, builder::Reuse,
    frontend,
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
    /// Its text was given, so more edits are likely. No answer may depend on this.
    pub(crate) is_edited: bool,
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
        reuse: None,
    };
    let lower = frontend(language).lower;
    let mut lowered = with_recent(db, file, |kept: Option<&mut Reuse>| {
        let Some(kept) = kept else { return lower(&source) };
        kept.begin(&source);
        let reuse = RefCell::new(mem::take(kept));
        let lowered = lower(&Source { root: parse.syntax(), reuse: Some(&reuse), ..source });
        *kept = reuse.into_inner();
        kept.end();
        Lowered { is_edited: true, ..lowered }
    });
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
    let mut words = FxHashSet::default();
    source.for_each_token(|parent, kind, text| {
        if kind == SyntaxKind::ERROR || parent == SyntaxKind::ERROR && !kind.is_trivia() {
            // An unclosed string or comment is one token that hides many words.
            let parts = text.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.extend(parts.chain([text]).map(Name::from));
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
