//! Parsing a text again after an edit, without reading most of it.
//!
//! The lines of a list that are far from the edit and from every error are *cut* out of the text.
//! The language's ordinary parser reads what is left, and the old nodes are grafted back in. The
//! lines that *guard* each cut on both sides must come out as they were, free of errors, and within
//! the same constructs. Wherever that fails, the whole text is parsed.
//!
//! So a grammar needs no second entry point. It only has to say when it went by something that it
//! counted over the whole file: see `Output::file_wide_if`.

mod cuts;

use std::ops::Range;

use rowan::{GreenNode, GreenNodeData, NodeOrToken};

use self::cuts::{Cut, Lineage};
use crate::{Language, Parse, SyntaxError, TextRange, TextSize, parse::parse_with_signs};

impl Parse {
    /// What [`parse`](crate::parse) gives for `text`, if that can be had from this tree of
    /// `old_text`, which was parsed with the same `language` and `version`.
    #[doc(hidden)]
    pub fn reparse(
        &self,
        language: Language,
        old_text: &str,
        text: &str,
        version: Option<&str>,
    ) -> Option<Parse> {
        if self.is_file_wide {
            return None;
        }
        let edited = difference(old_text, text);
        let cuts = cuts::find(&self.green, self.errors.iter().map(extent).chain([edited]));
        if cuts.iter().map(|it| usize::from(it.range.len())).sum::<usize>() < text.len() / 2 {
            return None;
        }
        let moved = |range: TextRange| match range.start() > edited.start() {
            true => range + TextSize::of(text) - TextSize::of(old_text),
            false => range,
        };
        let old = Shortened::new(old_text, &cuts, |it| it);
        let new = Shortened::new(text, &cuts, moved);
        let (old_parse, old_signs) = self.parse_alike(language, &old.text, version)?;
        let (new_parse, new_signs) = self.parse_alike(language, &new.text, version)?;
        // If the old errors do not come back, the cuts took something that the rest needs.
        if old_signs != new_signs || old.errors(&old_parse)? != *self.errors {
            return None;
        }
        let errors = new.errors(&new_parse)?;
        if declan_parser::is_binary(text, &errors) {
            return None;
        }
        let green = graft(&new_parse.green, 0.into(), Lineage::ROOT, &new.gaps)?;
        Some(Parse { green, errors: errors.into(), ..new_parse })
    }

    /// Parses a part of the file as the version that this whole was read as.
    fn parse_alike(
        &self,
        language: Language,
        text: &str,
        version: Option<&str>,
    ) -> Option<(Parse, u64)> {
        let (mut parse, signs) = parse_with_signs(language, text, version);
        if parse.version != self.version && version.is_none() {
            // The signs of the version were cut out. An error could be a reason to doubt them.
            parse = crate::parse(language, text, self.version);
            if parse.errors.iter().any(SyntaxError::is_error) {
                return None;
            }
        }
        (parse.version == self.version && !parse.is_file_wide).then_some((parse, signs))
    }
}

/// The part of `old` that is not in `new`.
fn difference(old: &str, new: &str) -> TextRange {
    const BLOCK: usize = 256;
    fn equal<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).count()
    }
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let mut start = BLOCK * equal(old.chunks_exact(BLOCK), new.chunks_exact(BLOCK));
    start += equal(old[start..].iter(), new[start..].iter());
    let (old, new) = (&old[start..], &new[start..]);
    let mut tail = BLOCK * equal(old.rchunks_exact(BLOCK), new.rchunks_exact(BLOCK));
    tail += equal(old.iter().rev().skip(tail), new.iter().rev().skip(tail));
    TextRange::at(TextSize::new(start as u32), TextSize::new((old.len() - tail) as u32))
}

fn extent(error: &SyntaxError) -> TextRange {
    error.fix.as_ref().map_or(error.range, |fix| fix.range.cover(error.range))
}

/// A text without its cuts.
struct Shortened<'a> {
    text: String,
    gaps: Vec<Gap<'a>>,
}

/// The place of a cut in a shortened text.
struct Gap<'a> {
    at: TextSize,
    /// The length of this cut and of all before it.
    removed: TextSize,
    cut: &'a Cut<'a>,
}

impl<'a> Shortened<'a> {
    fn new(whole: &str, cuts: &'a [Cut<'a>], place: impl Fn(TextRange) -> TextRange) -> Self {
        let (mut text, mut gaps, mut from) = (String::new(), Vec::new(), TextSize::new(0));
        for cut in cuts {
            let range = place(cut.range);
            text.push_str(&whole[TextRange::new(from, range.start())]);
            from = range.end();
            let at = TextSize::of(&text);
            gaps.push(Gap { at, removed: from - at, cut });
        }
        text.push_str(&whole[from.into()..]);
        Shortened { text, gaps }
    }

    /// The errors of `parse` at their places in the whole text, unless one touches a guard.
    fn errors(&self, parse: &Parse) -> Option<Vec<SyntaxError>> {
        let restore = |error: &SyntaxError| {
            let range = extent(error);
            let index = self.gaps.partition_point(|it| it.at + it.cut.after < range.start());
            if self.gaps.get(index).is_some_and(|it| it.at - it.cut.before <= range.end()) {
                return None;
            }
            let removed = self.gaps[..index].last().map_or(0.into(), |it| it.removed);
            let mut error = error.clone();
            error.range += removed;
            error.fix.iter_mut().for_each(|fix| fix.range += removed);
            Some(error)
        };
        parse.errors.iter().map(restore).collect()
    }
}

/// `node`, which stands at `offset` in the shortened text, with `gaps` filled.
fn graft(
    node: &GreenNodeData,
    mut offset: TextSize,
    outer: Lineage,
    mut gaps: &[Gap<'_>],
) -> Option<GreenNode> {
    let lineage = outer.enter(node);
    let mut children = Vec::new();
    let mut guards: Vec<(&Cut<'_>, Range<usize>, usize)> = Vec::new();
    for child in node.children() {
        if let Some(Gap { cut, .. }) = gaps.first().filter(|it| it.at == offset) {
            if cut.lineage != lineage {
                return None;
            }
            let [first, start, end, last] = cut.children;
            guards.push((cut, first..start, children.len().checked_sub(start - first)?));
            children.extend(cut.elements(start..end).map(|it| it.to_owned()));
            guards.push((cut, end..last, children.len()));
            gaps = &gaps[1..];
        }
        let end = offset + child.text_len();
        let inner = gaps.split_off(..gaps.partition_point(|it| it.at < end))?;
        children.push(match inner {
            [] => child.to_owned(),
            _ => NodeOrToken::Node(graft(child.into_node()?, offset, lineage, inner)?),
        });
        offset = end;
    }
    let holds = |(cut, old, new): (&Cut<'_>, Range<usize>, usize)| {
        let new = children.iter().skip(new).take(old.len());
        cut.elements(old).map(|it| it.to_owned()).eq(new.cloned())
    };
    let is_sound = gaps.is_empty() && guards.into_iter().all(holds);
    is_sound.then(|| GreenNode::new(node.kind(), children))
}
