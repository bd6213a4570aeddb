//! Tries a rename, and compares what every name means before and after.
//!
//! No rule of any language is repeated here, so what is refused is just what would go wrong.

use std::collections::BTreeMap;

use declan_hir::{Database, Definition, Module, Role, Semantics, assist};
use rustc_hash::{FxHashMap, FxHashSet};

use super::RenameError;
use crate::{Diagnostic, FileId, FileRange, Severity, TextEdit, TextRange, TextSize, hover::place};

/// A definition, in terms that hold in both databases.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Target {
    /// Where its name starts before the rename.
    Source(FileId, TextSize),
    BuiltIn(String),
}

/// What the names that start at each offset mean, and whether one of them is a definition.
type Meanings = BTreeMap<TextSize, (FxHashSet<Target>, bool)>;

/// Leads from the places of either database to those before the rename.
struct Origins<'a> {
    db: &'a Database,
    /// For each edited file, the new range of each edit and its old one, in order.
    moves: FxHashMap<FileId, Vec<(TextRange, TextRange)>>,
}

pub(super) fn same_meaning(
    db: &Database,
    modules: &[Module],
    edits: &[TextEdit],
    name: &str,
) -> Result<(), RenameError> {
    let origins = Origins::new(db, edits);

    db.with_edits(edits, |scratch| {
        let twin = |it: &Module| {
            Some((*it, Module::of(scratch, FileId::find(scratch, it.file().path(db)).ok()?)?))
        };
        let pairs: Vec<(Module, Module)> = modules.iter().filter_map(twin).collect();
        let clash = pairs.iter().find_map(|&(old, new)| origins.new_error(old, scratch, new));
        let capture =
            || pairs.iter().find_map(|&(old, new)| origins.new_meaning(old, scratch, new, name));
        clash.or_else(capture).map_or(Ok(()), Err)
    })
}

/// Refuses if `word` may mean `definition` at a place that the analysis cannot resolve.
pub(super) fn no_hidden_use(
    db: &Database,
    affected: &[Module],
    definition: Definition,
    word: &str,
) -> Result<(), RenameError> {
    let could_name_it = |it: &&Module| !definition.is_local() || Some(**it) == definition.module();
    let mut users = affected.iter().filter(could_name_it);
    if let Some(broken) = users.find(|it| assist::is_skipped(db, **it, word)) {
        let file = broken.file().path(db).file_name().unwrap_or_default().display();
        let message = format!("a syntax error in {file} may hide uses of `{word}`: mend it first");
        return Err(RenameError::new(message));
    }
    // A value also travels against the imports, as an argument.
    let (mut queue, mut seen) = (affected.to_vec(), FxHashSet::from_iter(affected.iter().copied()));
    while let Some(module) = queue.pop() {
        if let Some(location) = assist::doubtful_use(db, module, definition) {
            let message = format!(
                "only a run could tell whether the code at {} uses this `{word}`",
                place(db, location)
            );
            return Err(RenameError { message, location: Some(location) });
        }
        let imported = module.imports(db).into_iter().flat_map(|it| it.files);
        queue.extend(imported.filter_map(|it| Module::of(db, it)).filter(|it| seen.insert(*it)));
    }
    Ok(())
}

/// The modules that are edited, that share a scope with one, or whose imports lead to one.
pub(super) fn affected(db: &Database, modules: &[Module], edits: &[TextEdit]) -> Vec<Module> {
    let mut importers: FxHashMap<FileId, Vec<FileId>> = FxHashMap::default();
    for module in modules {
        for file in module.imports(db).into_iter().flat_map(|it| it.files) {
            importers.entry(file).or_default().push(module.file());
        }
    }
    let mut reached: FxHashSet<FileId> = edits.iter().map(|it| it.location.file).collect();
    let mut queue: Vec<FileId> = reached.iter().copied().collect();
    while let Some(file) = queue.pop() {
        queue.extend(importers.get(&file).into_iter().flatten().filter(|it| reached.insert(**it)));
    }
    let is_affected = |it: &&Module| reached.contains(&it.file()) || it.shares_scope_with(db, **it);
    modules.iter().filter(is_affected).copied().collect()
}

impl<'a> Origins<'a> {
    fn new(db: &'a Database, edits: &[TextEdit]) -> Origins<'a> {
        let mut moves: FxHashMap<FileId, Vec<(TextRange, TextRange)>> = FxHashMap::default();
        for TextEdit { location: FileRange { file, range }, replacement, .. } in edits {
            let moves = moves.entry(*file).or_default();
            let start = moves
                .last()
                .map_or(range.start(), |(new, old)| new.end() + (range.start() - old.end()));
            moves.push((TextRange::at(start, TextSize::of(replacement)), *range));
        }
        Origins { db, moves }
    }

    /// Where a place of `db` starts before the rename. All of an edit's text has one origin.
    fn of(&self, db: &Database, location: FileRange) -> Option<(FileId, TextSize)> {
        let offset = location.range.start();
        if std::ptr::eq(db, self.db) {
            return Some((location.file, offset));
        }
        let file = FileId::find(self.db, location.file.path(db)).ok()?;
        let moves = self.moves.get(&file).map_or(&[][..], Vec::as_slice);
        let origin = match moves[..moves.partition_point(|(new, _)| new.start() <= offset)].last() {
            Some((new, old)) if offset < new.end() => old.start(),
            Some((new, old)) => old.end() + (offset - new.end()),
            None => offset,
        };
        Some((file, origin))
    }

    fn new_error(&self, old: Module, scratch: &Database, new: Module) -> Option<RenameError> {
        let errors = |db, module: Module| {
            module.diagnostics(db).into_iter().filter(|it| it.severity == Severity::Error)
        };
        let identity = |db, it: &Diagnostic| (it.code.name, self.of(db, it.location));
        let mut fresh = errors(scratch, new).peekable();
        fresh.peek()?;
        let known: FxHashSet<_> = errors(self.db, old).map(|it| identity(self.db, &it)).collect();
        let error = fresh.find(|it| !known.contains(&identity(scratch, it)))?;
        let location = point(self.of(scratch, error.location)?);
        let message = format!(
            "the new name would cause an error at {}: {}",
            place(self.db, location),
            error.message
        );
        Some(RenameError { message, location: Some(location) })
    }

    fn new_meaning(
        &self,
        old: Module,
        scratch: &Database,
        new: Module,
        name: &str,
    ) -> Option<RenameError> {
        let (before, after) = (self.meanings(self.db, old), self.meanings(scratch, new));
        // A use that meant nothing may come to mean something, and that is no capture.
        let (offset, (was, is_definition)) = before
            .iter()
            .find(|(offset, (was, _))| after.get(offset).is_none_or(|(now, _)| now != was))?;
        let (db, location) = (self.db, point((old.file(), *offset)));
        let rival = after.get(offset).and_then(|(now, _)| now.difference(was).next());
        let rival = rival.map(|it| match it {
            Target::Source(file, offset) => {
                format!("the `{name}` of {}", place(db, point((*file, *offset))))
            }
            Target::BuiltIn(name) => format!("the built-in `{name}`"),
        });
        let here = place(db, location);
        let message = match (rival, is_definition) {
            (Some(rival), true) => {
                format!("the definition at {here} would become one with {rival}")
            }
            (Some(rival), false) => format!("the use at {here} would be captured by {rival}"),
            (None, _) => format!("the use at {here} would lose its meaning"),
        };
        Some(RenameError { message, location: Some(location) })
    }

    fn meanings(&self, db: &Database, module: Module) -> Meanings {
        let written = Semantics::new(db).occurrences(module).into_iter().flat_map(|it| {
            it.definitions
                .into_iter()
                .map(move |definition| (it.location.range, definition, it.role))
        });
        let unwritten = assist::unwritten_uses(db, module).into_iter();
        let (mut meanings, mut targets) = (Meanings::new(), FxHashMap::default());
        for (range, definition, role) in
            written.chain(unwritten.map(|(range, it)| (range, it, Role::Use)))
        {
            let Some((_, offset)) = self.of(db, FileRange { file: module.file(), range }) else {
                continue;
            };
            let (meant, is_definition) = meanings.entry(offset).or_default();
            meant.insert(
                targets.entry(definition).or_insert_with(|| self.target(db, definition)).clone(),
            );
            *is_definition |= role == Role::Definition;
        }
        meanings
    }

    fn target(&self, db: &Database, definition: Definition) -> Target {
        let symbol = definition.symbol(db);
        match symbol.location.and_then(|it| self.of(db, it)) {
            Some((file, offset)) => Target::Source(file, offset),
            None => Target::BuiltIn(symbol.name),
        }
    }
}

fn point((file, offset): (FileId, TextSize)) -> FileRange {
    FileRange { file, range: TextRange::empty(offset) }
}
