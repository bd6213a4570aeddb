//! Where the things of an item are written. Only what shows a result to a user reads this.

use declan_base_db::File;
use declan_syntax::{TextRange, TextSize};

use crate::{Anchor, At, DefDatabase, Diagnostic, Local, lowered, trim::moved_out};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: File,
    pub range: TextRange,
}

/// A name, and the larger text that it is the heart of: a declaration, or a qualified use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NameRange {
    pub name: TextRange,
    pub whole: TextRange,
}

impl From<TextRange> for NameRange {
    fn from(range: TextRange) -> NameRange {
        NameRange { name: range, whole: range }
    }
}

/// The ranges of one item, counted from its start.
#[derive(Debug, PartialEq, Eq)]
pub struct ItemSource {
    len: TextSize,
    /// The lists of a [`Ranges`], one after the other. A definition and a use have two entries
    /// each: the name, then the whole.
    ranges: Box<[TextRange]>,
    /// Where each list ends.
    ends: [u32; LISTS],
    /// The second and later words of names that are written in several.
    pub name_parts: Box<[(At, TextRange)]>,
    /// What lowering found wrong.
    pub diagnostics: Box<[Diagnostic<TextRange>]>,
}

/// What a range is the place of. Definitions and edges have a list for each side of the item.
#[derive(Clone, Copy)]
pub(crate) enum List {
    OuterDefs,
    InnerDefs,
    OuterEdges,
    InnerEdges,
    Refs,
    Declarations,
    Spans,
}

const LISTS: usize = List::Spans as usize + 1;

impl List {
    pub(crate) fn of_def(def: Local) -> List {
        if def.is_inner() { List::InnerDefs } else { List::OuterDefs }
    }

    pub(crate) fn of_edge(edge: Local) -> List {
        if edge.is_inner() { List::InnerEdges } else { List::OuterEdges }
    }
}

/// An [`ItemSource`] in the making.
#[derive(Default)]
pub(crate) struct Ranges {
    lists: [Vec<TextRange>; LISTS],
    pub(crate) name_parts: Vec<(At, TextRange)>,
    pub(crate) diagnostics: Vec<Diagnostic<TextRange>>,
}

impl Ranges {
    pub(crate) fn list(&mut self, list: List) -> &mut Vec<TextRange> {
        &mut self.lists[list as usize]
    }

    /// Leaves it empty, for the next item.
    pub(crate) fn finish(&mut self, len: TextSize) -> ItemSource {
        let mut ranges = Vec::with_capacity(self.lists.iter().map(Vec::len).sum());
        let ends = self.lists.each_mut().map(|list| {
            ranges.append(list);
            ranges.len() as u32
        });
        ItemSource {
            len,
            ranges: ranges.into(),
            ends,
            name_parts: moved_out(&mut self.name_parts).into(),
            diagnostics: moved_out(&mut self.diagnostics).into(),
        }
    }
}

impl ItemSource {
    pub(crate) fn range(&self, at: At) -> Option<TextRange> {
        let index = |raw: la_arena::RawIdx| raw.into_u32() as usize;
        let (list, index) = match at {
            At::Item => return Some(TextRange::up_to(self.len)),
            At::Def(def) => (List::of_def(def.0), 2 * def.0.index()),
            At::WholeDef(def) => (List::of_def(def.0), 2 * def.0.index() + 1),
            At::RefName(id) => (List::Refs, 2 * index(id.into_raw())),
            At::Ref(id) => (List::Refs, 2 * index(id.into_raw()) + 1),
            At::Edge(edge) => (List::of_edge(edge.0), edge.0.index()),
            At::Declaration(id) => (List::Declarations, index(id.into_raw())),
            At::Span(span) => (List::Spans, span.0 as usize),
        };
        let start = (list as usize).checked_sub(1).map_or(0, |it| self.ends[it]);
        self.ranges[start as usize..self.ends[list as usize] as usize].get(index).copied()
    }
}

/// The text that `anchor` stands for. A query that calls this runs again on every edit of the file.
pub fn locate(db: &dyn DefDatabase, anchor: Anchor) -> FileRange {
    let file = anchor.item.file;
    let item = lowered(db, file).item(anchor.item.key);
    FileRange { file, range: item.map(|item| item.range(anchor.at)).unwrap_or_default() }
}
