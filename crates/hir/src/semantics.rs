//! From places in the text to what they mean.

use declan_hir_def::{
    Anchor, At, DefId, DefKind, Item, PlacedItem, imports, item, items, placed_items,
};
use declan_hir_ty::Targets;
use declan_syntax::{TextRange, TextSize};

use crate::{Database, Definition, FileId, FilePosition, FileRange, Module};

/// Answers questions about places in the text.
#[derive(Debug, Clone, Copy)]
pub struct Semantics<'db> {
    /// The database that it asks.
    pub db: &'db Database,
}

/// A name in the text, and what it means.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name with no qualifier; its first word, if it is written in several.
    pub location: FileRange,
    /// The further words of a name that is written in several.
    pub more_words: Vec<TextRange>,
    /// What is done with it there.
    pub role: Role,
    /// What it means, the best first. Empty if that is not known.
    pub definitions: Vec<Definition>,
    pub(crate) anchor: Anchor,
}

/// What an [`Occurrence`] does with its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// Uses it.
    Use,
    /// Assigns to it.
    Assignment,
    /// Defines it.
    Definition,
}

impl Occurrence {
    /// The words of the name.
    pub fn words(&self) -> impl Iterator<Item = TextRange> {
        [self.location.range].into_iter().chain(self.more_words.iter().copied())
    }
}

impl<'db> Semantics<'db> {
    /// Asks `db`.
    pub fn new(db: &'db Database) -> Semantics<'db> {
        Semantics { db }
    }

    /// Every name in `module`, in the order of the text.
    pub fn occurrences(self, module: Module) -> Vec<Occurrence> {
        self.occurrences_in(module, TextRange::up_to(u32::MAX.into()))
    }

    /// The names in `module` that have a word in `range`, in the order of the text.
    pub fn occurrences_in(self, module: Module, range: TextRange) -> Vec<Occurrence> {
        let mut all = self.occurrences_where(module, |it| it.intersect(range).is_some());
        all.retain(|it| it.words().any(|word| word.intersect(range).is_some()));
        all.sort_by_key(|it| (it.location.range.start(), it.role));
        all
    }

    /// The name at `position`, or just before it. Where one word both uses a name and defines
    /// another, it is the use.
    pub fn occurrence_at(self, position: FilePosition) -> Option<Occurrence> {
        let (module, offset) = (Module::of(self.db, position.file)?, position.offset);
        let near = self.occurrences_where(module, |it| it.contains_inclusive(offset));
        let fits = near.into_iter().filter_map(|it| {
            let in_word = it.words().filter_map(|word| fit(word, offset)).min();
            let in_qualifier = || match it.anchor.at {
                At::Ref(_) => fit(FileRange::of(self.db, it.anchor).range, offset),
                _ => None,
            };
            let (is_past, length) = in_word.or_else(in_qualifier)?;
            Some(((is_past, in_word.is_none(), length, it.definitions.is_empty(), it.role), it))
        });
        fits.min_by_key(|(fit, _)| *fit).map(|(_, it)| it)
    }

    /// The name of `occurrence` with its qualifier.
    pub fn qualified(self, occurrence: &Occurrence) -> FileRange {
        FileRange::of(self.db, occurrence.anchor)
    }

    /// The imports and the like through which the name came to `occurrence`, the nearest first.
    pub fn route(self, occurrence: &Occurrence) -> Vec<FileRange> {
        let Anchor { item: id, at: At::Ref(used) } = occurrence.anchor else { return Vec::new() };
        let binding = item(self.db, id).and_then(|it| Targets::new(self.db, it).of(used).first());
        let edges = binding.into_iter().flat_map(|it| it.route.edges());
        edges.map(|it| FileRange::of(self.db, it.anchor())).collect()
    }

    /// The files that the import at `position` leads to.
    pub fn import_at(self, position: FilePosition) -> Vec<FileId> {
        let fits = imports(self.db, position.file.0).values().filter_map(|import| {
            Some((
                fit(FileRange::of(self.db, import.edge.anchor()).range, position.offset)?,
                import,
            ))
        });
        let best = fits.min_by_key(|(fit, _)| *fit);
        best.into_iter().flat_map(|(_, it)| it.located.files()).map(|&it| FileId(it)).collect()
    }

    /// Every name in the project of `seen_from` that means `definition`, sorted by path and place.
    pub fn occurrences_of(self, definition: Definition, seen_from: Module) -> Vec<Occurrence> {
        let db = self.db;
        let symbol = definition.symbol(db);
        let mut modules = match definition.module() {
            Some(home) if symbol.kind == DefKind::Label => vec![home],
            Some(home) if symbol.kind == DefKind::Parameter && definition.is_local() => vec![home],
            home => seen_from.neighbours(db).into_iter().chain(home).collect(),
        };
        modules.sort_by_key(|it| it.file.path(db));
        modules.dedup();
        // Most files never spell the name, and need not be analysed.
        let written = symbol.location.map_or("", |it| it.text(db));
        let word = written.rsplit(|c: char| !c.is_alphanumeric()).find(|it| !it.is_empty());
        modules.retain(|it| word.is_none_or(|word| it.file.text(db).contains(word)));
        let clauses: rustc_hash::FxHashSet<Definition> =
            definition.clauses(db, seen_from.file()).into_iter().collect();
        let all = modules.into_iter().flat_map(|module| self.occurrences(module));
        all.filter(|it| it.definitions.iter().any(|it| clauses.contains(it))).collect()
    }

    fn occurrences_where(
        self,
        module: Module,
        wanted: impl Fn(TextRange) -> bool,
    ) -> Vec<Occurrence> {
        let both = items(self.db, module.file).zip(placed_items(self.db, module.file));
        let mut found = Vec::new();
        for (item, placed) in both.filter(|(_, placed)| wanted(placed.range(At::Item))) {
            self.collect(module, item, placed, &mut found);
        }
        found
    }

    fn collect(
        self,
        module: Module,
        item: Item<'_>,
        placed: &PlacedItem,
        out: &mut Vec<Occurrence>,
    ) {
        let (id, targets) = (item.id, Targets::new(self.db, item));
        let mut parts: rustc_hash::FxHashMap<At, Vec<TextRange>> = Default::default();
        for &(of, word) in &item.body.name_parts {
            parts.entry(of).or_default().push(placed.range(word.into()));
        }
        let definition = |id: DefId| Definition::new(module.language, id);
        let mut add = |at: At, name: At, role, definitions| {
            let location = FileRange { file: module.file(), range: placed.range(name) };
            let more_words = parts.remove(&at).unwrap_or_default();
            if !location.range.is_empty() {
                out.push(Occurrence {
                    location,
                    more_words,
                    role,
                    definitions,
                    anchor: id.anchor(at),
                });
            }
        };
        for (local, _) in placed.body.defs() {
            let chief = definition(id.def(local)).map(|it| it.chief(self.db, module.file()));
            add(At::Def(local), At::Def(local), Role::Definition, chief.into_iter().collect());
        }
        for (used, it) in placed.body.refs.iter().filter(|(_, it)| !it.is_implicit) {
            let role = if it.is_write { Role::Assignment } else { Role::Use };
            let definitions = targets.of(used).iter().filter_map(|it| definition(it.def)).collect();
            add(At::Ref(used), At::RefName(used), role, definitions);
        }
    }
}

/// How well `range` fits a cursor at `offset`; the least is the best.
fn fit(range: TextRange, offset: TextSize) -> Option<(bool, TextSize)> {
    range.contains_inclusive(offset).then(|| (range.end() == offset, range.len()))
}
