//! One mistake gives one message: what may only follow from a syntax error is not reported.

use std::{cell::OnceCell, cmp::Reverse};

use declan_base_db::File;
use declan_hir_def::{At, frontend_of, imports, lowered, placed_items, skipped_words, unit};
use declan_syntax::{Severity, TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::Placed;
use crate::Database;

/// What syntax errors have made unreliable in one file.
pub(super) struct Damage<'db> {
    db: &'db Database,
    file: File,
    /// Sorted by start, the outer first. Empty if the file has no syntax error.
    declarations: Vec<Declaration>,
    has_errors: bool,
    skipped: OnceCell<FxHashSet<&'db str>>,
}

struct Declaration {
    range: TextRange,
    parent: Option<usize>,
    is_broken: bool,
}

impl<'db> Damage<'db> {
    pub(super) fn of(db: &'db Database, file: File) -> Damage<'db> {
        let lowered = lowered(db, file);
        let has_errors = lowered.has_syntax_errors();
        let items = if has_errors { placed_items(db, file) } else { &[] };
        let ranges = items.iter().flat_map(|item| {
            let nested = item.body.declarations.iter().map(|(id, _)| At::Declaration(id));
            nested.chain([At::Item]).map(|at| item.range(at))
        });
        let mut ranges: Vec<TextRange> = ranges.collect();
        ranges.sort_by_key(|it| (it.start(), Reverse(it.end())));
        ranges.dedup();
        let mut damage =
            Damage { db, file, declarations: Vec::new(), has_errors, skipped: OnceCell::new() };
        for range in ranges {
            let parent = damage.innermost(range.start(), |outer| outer.contains_range(range));
            damage.declarations.push(Declaration { range, parent, is_broken: false });
        }
        for error in lowered.syntax_errors.iter().filter(|it| it.is_error()) {
            let offset = error.range.start();
            // An error just past a declaration is what cut that declaration short.
            let text = file.text(db).get(..offset.into()).unwrap_or_default();
            for offset in [offset, TextSize::of(text.trim_end())] {
                if let Some(index) = damage.innermost(offset, |it| it.contains_inclusive(offset)) {
                    damage.declarations[index].is_broken = true;
                }
            }
        }
        damage
    }

    fn innermost(&self, start: TextSize, holds: impl Fn(TextRange) -> bool) -> Option<usize> {
        let last = self.declarations.partition_point(|it| it.range.start() <= start).checked_sub(1);
        let mut outwards = std::iter::successors(last, |&index| self.declarations[index].parent);
        outwards.find(|&index| holds(self.declarations[index].range))
    }

    pub(super) fn may_explain(&self, diagnostic: &Placed) -> bool {
        let range = diagnostic.place.range;
        let around = self.innermost(range.start(), |it| it.contains_range(range));
        let is_skipped = |name| self.skipped.get_or_init(|| self.skipped_words()).contains(name);
        (self.has_errors && diagnostic.severity == Severity::Hint)
            || around.is_some_and(|index| self.declarations[index].is_broken)
            || diagnostic.missing_name.map(|it| it.as_str()).is_some_and(is_skipped)
    }

    /// The words that a parser skipped in any file that this one takes names from.
    fn skipped_words(&self) -> FxHashSet<&'db str> {
        let db = self.db;
        let mut queue =
            unit(db, self.file).map_or_else(|| vec![self.file], |it| it.files(db).to_vec());
        let mut seen: FxHashSet<File> = queue.iter().copied().collect();
        let passes_on = frontend_of(db, self.file).imports.passes_on();
        while let Some(file) = queue.pop() {
            if passes_on || file == self.file {
                let imported = imports(db, file).values().flat_map(|it| it.located.files());
                queue.extend(imported.filter(|it| seen.insert(**it)));
            }
        }
        seen.into_iter().flat_map(|file| skipped_words(db, file)).map(|it| it.as_str()).collect()
    }
}
