//! The items of a file's last lowering, kept while it is edited so that only new ones are lowered.

use std::{mem, ptr};

use declan_base_db::Settings;
use declan_syntax::{GreenNode, SyntaxNode, TextSize};

use super::spine::Finished;
use crate::Source;

/// How many items are fetched from memory at a time.
const BATCH: usize = 32;

#[derive(Default)]
pub(crate) struct Reuse {
    /// What any item may have looked at.
    setting: (Option<&'static str>, Settings),
    /// Sorted by start. An item that is reused moves to `items`.
    old_items: Vec<(TextSize, Option<Kept>)>,
    items: Vec<(TextSize, Option<Kept>)>,
    old_len: TextSize,
    len: TextSize,
    /// Where in `old_items` the next item probably is.
    cursor: usize,
}

pub(super) struct Kept {
    pub(super) node: GreenNode,
    /// A hash of all else that it was made from: the function, its context and the namespace.
    pub(super) recipe: u64,
    pub(super) finished: Finished,
}

impl Reuse {
    pub(crate) fn begin(&mut self, source: &Source<'_>) {
        if (self.setting.0, &self.setting.1) != (source.version, source.settings) {
            self.setting = (source.version, source.settings.clone());
            self.items.clear();
        }
        mem::swap(&mut self.old_items, &mut self.items);
        self.old_items.sort_by_key(|it| it.0);
        self.old_len = mem::replace(&mut self.len, source.root.text_range().len());
    }

    /// How many items the file had.
    pub(super) fn count(&self) -> usize {
        self.old_items.len()
    }

    pub(crate) fn end(&mut self) {
        self.old_items.clear();
    }

    /// The item that was made of an equal node by the same recipe. One before the edit starts where
    /// it did, and one after it is as far from the end as it was.
    pub(super) fn take(&mut self, node: &SyntaxNode, recipe: u64) -> Option<Kept> {
        if self.cursor.is_multiple_of(BATCH) {
            let next = self.old_items.iter().skip(self.cursor).take(BATCH);
            next.filter_map(|it| it.1.as_ref()).for_each(|it| it.finished.touch());
        }
        let (start, green) = (node.text_range().start(), node.green());
        let is_same = |it: &mut Kept| it.recipe == recipe && ptr::eq(&*it.node, &*green);
        if let Some(kept) = self.old_items.get_mut(self.cursor).and_then(|it| it.1.take_if(is_same))
        {
            self.cursor += 1;
            return Some(kept);
        }
        let starts = [Some(start), (start + self.old_len).checked_sub(self.len)];
        starts.into_iter().flatten().find_map(|start| {
            let first = self.old_items.partition_point(|it| it.0 < start);
            let there = self.old_items[first..].iter_mut().take_while(|it| it.0 == start);
            let is_equal = |it: &mut Kept| it.recipe == recipe && *it.node == *green;
            let (kept, next) = there
                .zip(first + 1..)
                .find_map(|(it, next)| Some((it.1.take_if(is_equal)?, next)))?;
            self.cursor = next;
            Some(Kept { node: node.green().into_owned(), ..kept })
        })
    }

    pub(super) fn keep(&mut self, start: TextSize, kept: Kept) {
        self.items.push((start, Some(kept)));
    }
}
