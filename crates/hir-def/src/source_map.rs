//! Where the things of an item are written. Only what shows a result to a user reads this.

use std::sync::Arc;

use declan_base_db::File;
use declan_syntax::{TextRange, TextSize};

use crate::{Anchor, At, DefDatabase, Local, item_tree, placed_items};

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
///
/// It is one list of numbers: the item's length, where each list of a [`Ranges`] ends, and then the
/// start and the end of each range. A definition and a use have two ranges: the name, then the whole.
#[derive(Debug, Clone)]
pub(crate) enum ItemSource {
    /// For almost every item.
    Short(Arc<[u16]>),
    Long(Arc<[u32]>),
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
    numbers: Vec<u32>,
}

impl Ranges {
    pub(crate) fn list(&mut self, list: List) -> &mut Vec<TextRange> {
        &mut self.lists[list as usize]
    }

    /// Leaves it empty, for the next item.
    pub(crate) fn finish(&mut self, len: TextSize) -> ItemSource {
        let (numbers, mut count) = (&mut self.numbers, 0);
        numbers.clear();
        numbers.push(len.into());
        numbers.extend(self.lists.iter().map(|list| {
            count += list.len() as u32;
            count
        }));
        for list in &mut self.lists {
            numbers.extend(list.iter().flat_map(|it| [it.start(), it.end()].map(u32::from)));
            list.clear();
        }
        match u16::try_from(numbers.iter().fold(0, |bits, it| bits | it)) {
            Ok(_) => ItemSource::Short(numbers.iter().map(|&it| it as u16).collect()),
            Err(_) => ItemSource::Long(numbers[..].into()),
        }
    }
}

impl ItemSource {
    fn number(&self, index: usize) -> u32 {
        match self {
            ItemSource::Short(numbers) => numbers[index].into(),
            ItemSource::Long(numbers) => numbers[index],
        }
    }

    /// The length of the item.
    pub(crate) fn len(&self) -> TextSize {
        self.number(0).into()
    }

    pub(crate) fn range(&self, at: At) -> Option<TextRange> {
        let index = |raw: la_arena::RawIdx| raw.into_u32() as usize;
        let (list, index) = match at {
            At::Item => return Some(TextRange::up_to(self.len())),
            At::Def(def) => (List::of_def(def.0), 2 * def.0.index()),
            At::WholeDef(def) => (List::of_def(def.0), 2 * def.0.index() + 1),
            At::RefName(id) => (List::Refs, 2 * index(id.into_raw())),
            At::Ref(id) => (List::Refs, 2 * index(id.into_raw()) + 1),
            At::Edge(edge) => (List::of_edge(edge.0), edge.0.index()),
            At::Declaration(id) => (List::Declarations, index(id.into_raw())),
            At::Span(span) => (List::Spans, span.0 as usize),
        };
        let list = list as usize;
        let index = index + if list == 0 { 0 } else { self.number(list) as usize };
        let offset = |side: usize| self.number(1 + LISTS + 2 * index + side).into();
        (index < self.number(1 + list) as usize).then(|| TextRange::new(offset(0), offset(1)))
    }
}

/// The text that `anchor` stands for. A query that calls this runs again on every edit of the file.
pub fn locate(db: &dyn DefDatabase, anchor: Anchor) -> FileRange {
    let file = anchor.item.file;
    let index = item_tree(db, file).index(anchor.item.key);
    let range = index.map(|it| placed_items(db, file)[it].range(anchor.at));
    FileRange { file, range: range.unwrap_or_default() }
}
