//! Finding the parts of a tree that need not be parsed again.

use std::{hash::BuildHasher, ops::Range};

use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};
use rustc_hash::FxBuildHasher;

use crate::{SyntaxKind, TextRange, TextSize};

/// How many entries of a list, on each side of an edit, may change with it: a half-typed one takes
/// in the next, or is missed there.
const MARGIN: usize = 2;

/// How many entries beyond those must stay as they were.
const GUARD: usize = 2;

type Element<'a> = NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>;

/// Neighbouring children of one node that fill whole lines.
pub(super) struct Cut<'a> {
    pub(super) range: TextRange,
    /// The lengths of its guards.
    pub(super) before: TextSize,
    pub(super) after: TextSize,
    /// The children at which the first guard, the cut, the second guard and the rest begin.
    pub(super) children: [usize; 4],
    pub(super) lineage: Lineage,
    parent: &'a GreenNodeData,
}

impl<'a> Cut<'a> {
    pub(super) fn elements(&self, range: Range<usize>) -> impl Iterator<Item = Element<'a>> {
        self.parent.children().skip(range.start).take(range.len())
    }
}

/// A hash of the constructs around a place: their kinds, and the tokens that open each, since
/// `let rec` may not hold all that `let` may.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Lineage(u64);

impl Lineage {
    pub(super) const ROOT: Lineage = Lineage(0);

    pub(super) fn enter(self, node: &GreenNodeData) -> Lineage {
        let opening = node.children().map_while(|it| it.into_token());
        let kinds = opening.map(|it| it.kind()).filter(|it| !kind(*it).is_trivia());
        let mix = |lineage, kind| Lineage(FxBuildHasher.hash_one((lineage, kind)));
        kinds.fold(mix(self, node.kind()), mix)
    }
}

fn kind(raw: rowan::SyntaxKind) -> SyntaxKind {
    SyntaxKind::from_raw(raw.0)
}

/// The cuts that keep clear of `kept`, in the order of the text.
pub(super) fn find(root: &GreenNodeData, kept: impl Iterator<Item = TextRange>) -> Vec<Cut<'_>> {
    let mut kept: Vec<TextRange> = kept.collect();
    kept.sort_unstable_by_key(|it| it.start());
    kept.dedup_by(|next, last| {
        let overlaps = next.start() <= last.end();
        if overlaps {
            *last = last.cover(*next);
        }
        overlaps
    });
    let (mut cuts, mut queue) = (Vec::new(), vec![(root, TextSize::new(0), Lineage::ROOT)]);
    while let Some((node, start, outer)) = queue.pop() {
        let (lineage, first_own) = (outer.enter(node), cuts.len());
        cut_node(node, start, lineage, &kept, &mut cuts);
        // What is left may hold long lists of its own.
        let (mut index, mut offset) = (0, start);
        let own = cuts[first_own..].iter().map(|it| (it.children, it.range.end()));
        for ([_, until, resume, _], end) in own.chain([([node.children().len(); 4], start)]) {
            for child in node.children().skip(index).take(until - index) {
                queue.extend(child.into_node().map(|it| (it, offset, lineage)));
                offset += child.text_len();
            }
            (index, offset) = (resume, end);
        }
    }
    cuts.sort_unstable_by_key(|it| it.range.start());
    cuts
}

fn cut_node<'a>(
    parent: &'a GreenNodeData,
    start: TextSize,
    lineage: Lineage,
    kept: &[TextRange],
    cuts: &mut Vec<Cut<'a>>,
) {
    if parent.children().len() < 4 * GUARD {
        return;
    }
    let bounds = entry_bounds(parent, start);
    let count = bounds.len() - 1;
    let mut cut_between = |first: usize, last: usize| {
        if last <= first + 2 * GUARD {
            return;
        }
        let places = [first, first + GUARD, last - GUARD, last].map(|it| bounds[it]);
        let [first, start, end, last] = places.map(|it| it.1);
        let (range, children) = (TextRange::new(start, end), places.map(|it| it.0));
        cuts.push(Cut {
            range,
            before: start - first,
            after: last - end,
            children,
            lineage,
            parent,
        });
    };
    let within = kept[kept.partition_point(|it| it.end() < start)..].iter();
    let mut free = MARGIN;
    for range in within.take_while(|it| it.start() <= start + parent.text_len()) {
        let touched = bounds.partition_point(|it| it.1 < range.start()).saturating_sub(1);
        cut_between(free, touched.saturating_sub(MARGIN));
        free = free.max(bounds.partition_point(|it| it.1 <= range.end()) + MARGIN);
    }
    cut_between(free, count.saturating_sub(MARGIN));
}

/// The index and offset of each line end that a child node follows, and then of the node's end.
fn entry_bounds(node: &GreenNodeData, mut offset: TextSize) -> Vec<(usize, TextSize)> {
    let (mut bounds, mut line_end) = (Vec::new(), None);
    for (index, child) in node.children().enumerate() {
        match child {
            NodeOrToken::Node(_) => bounds.extend(line_end.take()),
            NodeOrToken::Token(token) => {
                let is_blank = kind(token.kind()) == SyntaxKind::WHITESPACE;
                let ends_line =
                    is_blank && matches!(token.text().as_bytes(), [b'\n', ..] | [b'\r', b'\n', ..]);
                line_end = ends_line.then_some((index, offset));
            }
        }
        offset += child.text_len();
    }
    bounds.push((node.children().len(), offset));
    bounds
}
