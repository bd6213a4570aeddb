//! Where the things of an item are written. Only what shows a result to a user reads this.

use declan_base_db::File;
use declan_syntax::{TextRange, TextSize};

use crate::{Anchor, At, DefDatabase, Diagnostic, Local, lowered};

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
#[derive(Debug, Default, PartialEq, Eq)]
pub struct ItemSource {
    pub(crate) len: TextSize,
    pub(crate) defs: Vec<(Local, NameRange)>,
    pub(crate) edges: Vec<(Local, TextRange)>,
    pub(crate) refs: Vec<NameRange>,
    pub(crate) declarations: Vec<TextRange>,
    pub(crate) spans: Vec<TextRange>,
    /// The second and later words of names that are written in several.
    pub name_parts: Vec<(At, TextRange)>,
    /// What lowering found wrong.
    pub diagnostics: Vec<Diagnostic<TextRange>>,
}

impl ItemSource {
    pub(crate) fn finish(&mut self) {
        self.defs.sort_unstable_by_key(|(local, _)| *local);
        self.edges.sort_unstable_by_key(|(local, _)| *local);
    }

    pub(crate) fn range(&self, at: At) -> Option<TextRange> {
        let index = |raw: la_arena::RawIdx| raw.into_u32() as usize;
        Some(match at {
            At::Item => TextRange::up_to(self.len),
            At::Def(def) => find(&self.defs, def.0)?.name,
            At::WholeDef(def) => find(&self.defs, def.0)?.whole,
            At::Ref(id) => self.refs.get(index(id.into_raw()))?.whole,
            At::RefName(id) => self.refs.get(index(id.into_raw()))?.name,
            At::Edge(edge) => find(&self.edges, edge.0)?,
            At::Declaration(id) => *self.declarations.get(index(id.into_raw()))?,
            At::Span(span) => *self.spans.get(span.0 as usize)?,
        })
    }
}

fn find<T: Copy>(sorted: &[(Local, T)], local: Local) -> Option<T> {
    sorted.binary_search_by_key(&local, |(it, _)| *it).ok().map(|index| sorted[index].1)
}

/// The text that `anchor` stands for. A query that calls this runs again on every edit of the file.
pub fn locate(db: &dyn DefDatabase, anchor: Anchor) -> FileRange {
    let file = anchor.item.file;
    let item = lowered(db, file).item(anchor.item.key);
    FileRange { file, range: item.map(|item| item.range(anchor.at)).unwrap_or_default() }
}
