//! The stretches of a file that can be folded away.

use std::cmp::Reverse;

use declan_hir::{Database, Module};
use declan_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TokenClass};

use crate::{
    Analysis, Cancellable, ColumnUnit, FileId, LineIndex, TextRange, TextSize,
    tokens::{code_before, token_left_of, tokens_from},
};

/// Text of several lines, of which the first stays in view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// The text. A last line that only closes it is left out.
    pub range: TextRange,
    /// What it holds.
    pub kind: FoldKind,
}

/// What a [`Fold`] holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FoldKind {
    /// Imports on lines that follow each other.
    Imports,
    /// A declaration, or what stands between brackets or keywords.
    Block,
    /// A comment, or comments on lines that follow each other.
    Comment,
}

impl Analysis {
    /// The folds of `file`, in order. No two start on one line.
    pub fn folding_ranges(&self, file: FileId) -> Cancellable<Vec<Fold>> {
        self.with_module(file, |module, db| folds(db, module).unwrap_or_default())
    }
}

fn folds(db: &Database, module: Module) -> Option<Vec<Fold>> {
    let (root, lines) = (module.file().parse(db)?.syntax(), module.file().line_index(db));
    let definitions = module.definitions(db).into_iter().chain(module.local_definitions(db));
    let declarations = definitions.filter_map(|it| Some(it.symbol(db).declaration?.range));
    let blocks = declarations
        .chain(root.descendants().skip(1).filter_map(between_keywords))
        .chain(between_brackets(&root));
    let blocks = blocks.filter(|it| line(lines, it.start()) < line(lines, it.end()));
    let comments =
        tokens_from(&root, 0.into()).filter(|it| it.kind().is_comment() && starts_line(lines, it));
    let imports = module.imports(db).into_iter().map(|it| it.location.range);
    let of_kind = |kind| move |range| Fold { range, kind };
    let mut folds: Vec<Fold> = (runs(lines, imports).into_iter().map(of_kind(FoldKind::Imports)))
        .chain(blocks.map(|it| without_closer(&root, lines, it)).map(of_kind(FoldKind::Block)))
        .chain(
            runs(lines, comments.map(|it| it.text_range()))
                .into_iter()
                .map(of_kind(FoldKind::Comment)),
        )
        .filter(|it| line(lines, it.range.start()) < line(lines, it.range.end()))
        .collect();
    folds.sort_by_cached_key(|it| {
        (line(lines, it.range.start()), Reverse(line(lines, it.range.end())))
    });
    folds.dedup_by_key(|it| line(lines, it.range.start()));
    Some(folds)
}

fn line(lines: &LineIndex, offset: TextSize) -> u32 {
    lines.line_column(offset, ColumnUnit::Utf8).line
}

fn starts_line(lines: &LineIndex, token: &SyntaxToken) -> bool {
    let before = declan_syntax::token_before(token);
    before.is_none_or(|it| {
        let (start, end) = (it.text_range().start(), it.text_range().end());
        it.kind() == SyntaxKind::WHITESPACE
            && (start == 0.into() || line(lines, start) < line(lines, end))
    })
}

/// A node such as `namespace N of ... end`, or the declarations after a `let`.
fn between_keywords(node: SyntaxNode) -> Option<TextRange> {
    let is_keyword = |it: Option<declan_syntax::SyntaxElement>| {
        it.is_some_and(|it| it.kind().class() == Some(TokenClass::Keyword))
    };
    let is_list = || node.children_with_tokens().any(|it| it.kind().text() == Some(";"));
    (is_keyword(node.first_child_or_token())
        && (is_keyword(node.last_child_or_token()) || is_list()))
    .then(|| node.text_range())
}

fn between_brackets(root: &SyntaxNode) -> Vec<TextRange> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for token in tokens_from(root, 0.into()) {
        let text = token.kind().text().unwrap_or_default();
        if text.contains(['(', '[', '{']) {
            open.push(token.text_range());
        } else if matches!(text, ")" | "]" | "}") {
            pairs.extend(open.pop().map(|it| it.cover(token.text_range())));
        }
    }
    pairs
}

/// Joins the ranges that lie on lines next to each other.
fn runs(lines: &LineIndex, ranges: impl Iterator<Item = TextRange>) -> Vec<TextRange> {
    let mut runs: Vec<TextRange> = Vec::new();
    for range in ranges {
        match runs.last_mut() {
            Some(run) if line(lines, range.start()) <= line(lines, run.end()) + 1 => {
                *run = run.cover(range)
            }
            _ => runs.push(range),
        }
    }
    runs
}

/// `range` without its last line, if that holds only a few closing brackets and keywords.
fn without_closer(root: &SyntaxNode, lines: &LineIndex, range: TextRange) -> TextRange {
    let backwards =
        std::iter::successors(token_left_of(root, range.end()), declan_syntax::token_before);
    let closes = |it: &SyntaxToken| {
        matches!(it.kind().class(), Some(TokenClass::Punctuation | TokenClass::Keyword))
    };
    let first = backwards.take(8).take_while(closes).find(|it| starts_line(lines, it));
    let end = first.and_then(|it| code_before(root, it.text_range().start()));
    end.map_or(range, |it| TextRange::new(range.start(), it.text_range().end().max(range.start())))
}
