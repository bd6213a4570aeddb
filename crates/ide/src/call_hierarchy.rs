//! Who uses a definition, and whom it uses: the edges from which recursive groups are found.

use std::cmp::Reverse;

use declan_hir::{Database, Definition, Module, Occurrence, Semantics};
use rustc_hash::FxHashMap;

use crate::{
    Analysis, Cancellable, DefKind, FileId, FilePosition, FileRange, Role, Symbol, TextRange,
    definition::of_file,
};

/// The calls between two definitions.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Calls {
    /// The definition at the other end. What no definition holds is put down to its file.
    pub symbol: Symbol,
    /// The names in the text of the caller.
    pub sites: Vec<FileRange>,
}

impl Analysis {
    /// What the name at `position` means, if that can call or be called: a function, a predicate,
    /// or a value that is not local.
    pub fn callables(&self, position: FilePosition) -> Cancellable<Vec<Symbol>> {
        self.with_semantics(|it| {
            callables(it, position).iter().map(|found| found.symbol(it.db)).collect()
        })
    }

    /// The callers of the first of the [`callables`](Self::callables) at `position`, sorted by path
    /// and place. The clauses of one caller are joined file by file.
    pub fn incoming_calls(&self, position: FilePosition) -> Cancellable<Vec<Calls>> {
        self.with_semantics(|it| incoming(it, position).unwrap_or_default())
    }

    /// What the first of the [`callables`](Self::callables) at `position` calls, in the order of
    /// its text. Built-ins are left out.
    pub fn outgoing_calls(&self, position: FilePosition) -> Cancellable<Vec<Calls>> {
        self.with_semantics(|it| outgoing(it, position).unwrap_or_default())
    }
}

fn is_callable(db: &Database, it: Definition) -> bool {
    match it.kind(db) {
        _ if it.module().is_none() => false,
        DefKind::Function | DefKind::Predicate => true,
        DefKind::Variable | DefKind::Constant => !it.is_local(),
        _ => false,
    }
}

fn callables(semantics: Semantics<'_>, position: FilePosition) -> Vec<Definition> {
    let all = semantics.occurrence_at(position).into_iter().flat_map(|it| it.definitions);
    all.filter(|&it| is_callable(semantics.db, it)).collect()
}

fn incoming(semantics: Semantics<'_>, position: FilePosition) -> Option<Vec<Calls>> {
    let db = semantics.db;
    let callee = *callables(semantics, position).first()?;
    let mut uses = semantics.occurrences_of(callee, Module::of(db, position.file)?);
    uses.retain(|it| it.role != Role::Definition);
    let mut found = Tally::default();
    for uses in uses.chunk_by(|a, b| a.location.file == b.location.file) {
        let file = uses[0].location.file;
        for (caller, site) in callers(db, Module::of(db, file)?, uses) {
            let symbol = || caller.map_or_else(|| of_file(semantics, file), |it| it.symbol(db));
            found.add((file, caller.map(|it| it.chief(db, file))), symbol, site);
        }
    }
    Some(found.calls)
}

/// The innermost callable around each of `uses`, which are in the order of the text.
fn callers(
    db: &Database,
    module: Module,
    uses: &[Occurrence],
) -> Vec<(Option<Definition>, FileRange)> {
    let all = module.definitions(db).into_iter().chain(module.local_definitions(db));
    let placed = all
        .filter(|&it| is_callable(db, it))
        .filter_map(|it| Some((it.symbol(db).declaration?.range, it)));
    let mut placed: Vec<(TextRange, Definition)> = placed.collect();
    placed.sort_by_key(|(range, _)| (range.start(), Reverse(range.end())));
    placed.dedup_by_key(|(range, _)| *range);
    let (mut ahead, mut open) = (placed.into_iter().peekable(), Vec::new());
    let around = |it: &Occurrence| {
        let start = it.location.range.start();
        open.extend(std::iter::from_fn(|| ahead.next_if(|(range, _)| range.start() <= start)));
        while open.pop_if(|(range, _)| range.end() <= start).is_some() {}
        (open.last().map(|(_, caller)| *caller), it.location)
    };
    uses.iter().map(around).collect()
}

fn outgoing(semantics: Semantics<'_>, position: FilePosition) -> Option<Vec<Calls>> {
    let db = semantics.db;
    let clauses = callables(semantics, position).first()?.clauses(db, position.file);
    let mut texts: Vec<FileRange> =
        clauses.iter().filter_map(|it| it.symbol(db).declaration).collect();
    texts.sort_by_key(|it| (it.file.path(db), it.range.start()));
    let mut found = Tally::default();
    for texts in texts.chunk_by(|a, b| a.file == b.file) {
        let (file, span) = (texts[0].file, texts[0].range.cover(texts[texts.len() - 1].range));
        for it in semantics.occurrences_in(Module::of(db, file)?, span) {
            let before = &texts
                [..texts.partition_point(|text| text.range.start() <= it.location.range.start())];
            let is_inside =
                before.last().is_some_and(|text| text.range.contains_range(it.location.range));
            let callee = it.definitions.first().filter(|&&callee| is_callable(db, callee));
            if let Some(callee) = callee.filter(|_| is_inside && it.role != Role::Definition) {
                found.add((position.file, Some(*callee)), || callee.symbol(db), it.location);
            }
        }
    }
    Some(found.calls)
}

/// Joins the calls that have the same definition at their other end.
#[derive(Default)]
struct Tally {
    calls: Vec<Calls>,
    places: FxHashMap<(FileId, Option<Definition>), usize>,
}

impl Tally {
    fn add(
        &mut self,
        key: (FileId, Option<Definition>),
        symbol: impl FnOnce() -> Symbol,
        site: FileRange,
    ) {
        let place = *self.places.entry(key).or_insert_with(|| {
            self.calls.push(Calls { symbol: symbol(), sites: Vec::new() });
            self.calls.len() - 1
        });
        self.calls[place].sites.push(site);
    }
}
