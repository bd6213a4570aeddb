//! Each language's help for editors, in terms of files and ranges. It is for `declan-ide` alone,
//! with no promise of stability.

use declan_hir_def::{
    Anchor, At, DefId, EdgeKind, Edit, Item, Placement, RefMode, Resolver, frontend, imports, item,
    items, placed_items, resolution, skipped_words,
};
use declan_hir_ty::{
    Targets,
    assist::{self as hooks, Site},
    assist_for,
};
use declan_syntax::{Language, SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::{
    Database, DefKind, Definition, FilePosition, FileRange, Module, Semantics, Snippet, TextEdit,
};

pub fn is_name_char(language: Language) -> fn(char) -> bool {
    assist_for(language).is_name_char
}

pub fn placeholders(language: Language) -> &'static [&'static str] {
    assist_for(language).placeholders
}

pub fn section_name(language: Language, node: &SyntaxNode) -> Option<SyntaxToken> {
    (assist_for(language).section)(node)
}

/// Something that could stand in place of a use.
pub struct Candidate {
    pub label: String,
    pub kind: Option<DefKind>,
    pub definition: Option<Definition>,
    pub detail: Option<String>,
    pub snippet: Option<Snippet>,
}

/// What could stand in place of the name or namespace that is written at `range`.
pub fn candidates(db: &Database, module: Module, range: TextRange) -> Vec<Candidate> {
    let both = items(db, module.file).zip(placed_items(db, module.file));
    let near = both.filter(|(_, it)| it.range(At::Item).intersect(range).is_some());
    let found = near.flat_map(|(item, placed)| {
        let is_here = |at: At| placed.range(at).intersect(range).is_some_and(|it| !it.is_empty());
        candidates_in(db, module, item, is_here, FileRange { file: module.file(), range }.text(db))
    });
    let convert = |it: hooks::Candidate| Candidate {
        label: it.label,
        kind: it.kind,
        definition: Definition::new(module.language, it.def),
        detail: it.detail,
        snippet: it.snippet,
    };
    found.map(convert).collect()
}

fn candidates_in(
    db: &Database,
    module: Module,
    item: Item<'_>,
    is_here: impl Fn(At) -> bool,
    written: &str,
) -> Vec<hooks::Candidate> {
    let (body, mut found) = (item.body, Vec::new());
    for (id, used) in
        body.refs.iter().filter(|(id, it)| !it.is_implicit && is_here(At::RefName(*id)))
    {
        let resolver = Resolver::for_item(db, item).at(used.position);
        found.extend((assist_for(module.language).complete)(&Site { item, id, used, resolver }));
    }
    for (local, edge) in body.edges().filter(|(it, _)| is_here(At::Edge(*it))) {
        if matches!(&edge.kind, EdgeKind::Alias { source, .. } if source.written.segments().any(|it| it == written))
        {
            found.extend(hooks::namespaces(&match local.0.is_inner() {
                true => Resolver::for_item(db, item).at(edge.position),
                false => Resolver::beside(db, item.id),
            }));
        }
    }
    // The head of a clause may add to something that exists.
    let heads = body.defs().filter(|(it, _)| !it.0.is_inner() && is_here(At::Def(*it)));
    for (_, head) in heads.filter(|_| frontend(module.language).overloads_are_clauses) {
        let mut known = Resolver::beside(db, item.id).visible(head.key.namespace, false);
        known.retain(|(key, it)| key.namespace == head.key.namespace && it.kind == head.kind);
        found.extend(known.into_iter().map(hooks::Candidate::of_member));
    }
    found
}

/// The path of the import that is written around `range`.
pub fn import_path(db: &Database, module: Module, range: TextRange) -> Option<&str> {
    let mut all = imports(db, module.file).values();
    let holds = |it: TextRange| it.contains(range.start());
    all.find(|it| holds(FileRange::of(db, it.edge.anchor()).range)).map(|it| &*it.import.path)
}

pub fn importable(db: &Database, module: Module) -> Vec<String> {
    (assist_for(module.language).importable)(db, module.file)
}

/// The edit that makes `module` import `target`.
pub fn add_import(db: &Database, module: Module, target: Module) -> Option<TextEdit> {
    let (range, text) = (assist_for(module.language).add_import)(db, module.file, target.file)?;
    let place = FileRange { file: module.file(), range };
    Some(crate::diagnostics::edit(db, Edit { place, placement: Placement::Replace, text }))
}

/// The inferred types of the items that touch `range`, each with the offset to show it at.
pub fn type_hints(db: &Database, module: Module, range: TextRange) -> Vec<(TextSize, String)> {
    let both = items(db, module.file).zip(placed_items(db, module.file));
    let near = both.filter(|(_, it)| it.range(At::Item).intersect(range).is_some());
    near.flat_map(|(item, placed)| {
        let hints = (assist_for(module.language).type_hints)(db, item).into_iter();
        hints.map(|(at, text)| (placed.range(at).end(), text))
    })
    .collect()
}

/// A call that is being written.
pub struct Call {
    /// What it could call.
    pub candidates: Vec<Definition>,
    /// What it calls as it stands.
    pub chosen: Option<Definition>,
    pub argument: usize,
}

/// The call whose arguments hold `offset`. `last` is the token before that, trivia aside.
pub fn call_at(
    db: &Database,
    module: Module,
    last: &SyntaxToken,
    offset: TextSize,
) -> Option<Call> {
    let call = (assist_for(module.language).call_at)(db, module.file, last, offset)?;
    let callee = FilePosition { file: module.file(), offset: call.callee };
    let callee = Semantics::new(db).occurrence_at(callee);
    // The head of a function is no call, but that of a clause is as good as one.
    let is_head = callee.as_ref().is_some_and(|it| matches!(it.anchor.at, At::Def(_)));
    if is_head && !frontend(module.language).overloads_are_clauses {
        return None;
    }
    let chosen = callee.as_ref().and_then(|it| it.definitions.first().copied());
    let definition = |id| Definition::new(module.language, id);
    let mut candidates: Vec<_> = call.candidates.into_iter().filter_map(definition).collect();
    if candidates.is_empty() {
        candidates.extend(chosen.iter().flat_map(|it| it.overloads(db, module.file())));
        let namesakes = callee.and_then(|it| namesakes(db, it.anchor)).into_iter().flatten();
        candidates.extend(namesakes.filter_map(definition).filter(|it| Some(*it) != chosen));
    }
    Some(Call { candidates, chosen, argument: call.argument })
}

/// What a use would mean with another number of arguments.
fn namesakes(db: &Database, anchor: Anchor) -> Option<Vec<DefId>> {
    let (At::Ref(id), item) = (anchor.at, item(db, anchor.item)?) else { return None };
    let used = Some(&item.body[id]).filter(|it| it.mode != RefMode::Deferred)?;
    let clues = Resolver::for_item(db, item).at(used.position).clues(used);
    let mut found = clues.elsewhere;
    found.retain(|(key, _)| {
        key.tag != used.path.key.tag
            && clues.searched.iter().any(|it| it.namespace == key.namespace)
    });
    found.sort_by_key(|(key, _)| key.tag);
    Some(found.into_iter().map(|(_, binding)| binding.def).collect())
}

/// The words with which to write `name` for `definition`, or why it cannot have that name.
pub fn new_name(db: &Database, definition: Definition, name: &str) -> Result<Vec<String>, String> {
    (assist_for(definition.language).new_name)(db, definition.id, name)
}

/// What must change in `module`, besides its names, when `definition` is given `words`.
pub fn rename_also(
    db: &Database,
    module: Module,
    definition: Definition,
    words: &[String],
) -> Vec<TextEdit> {
    let edits = (assist_for(module.language).rename_also)(db, module.file, definition.id, words);
    let edit = |(range, text)| TextEdit::new(FileRange { file: module.file(), range }, text);
    edits.into_iter().map(edit).collect()
}

/// A place in `module` that may mean `definition`, though only a run could tell.
pub fn doubtful_use(db: &Database, module: Module, definition: Definition) -> Option<FileRange> {
    let range = (assist_for(module.language).doubtful_use)(db, module.file, definition.id)?;
    Some(FileRange { file: module.file(), range })
}

/// Whether `word` stands in text that the parser could make nothing of.
pub fn is_skipped(db: &Database, module: Module, word: &str) -> bool {
    skipped_words(db, module.file).contains(word)
}

/// What the text takes from the scope without naming it, and where.
pub fn unwritten_uses(db: &Database, module: Module) -> Vec<(TextRange, Definition)> {
    let mut found = Vec::new();
    for (item, placed) in items(db, module.file).zip(placed_items(db, module.file)) {
        let targets = Targets::new(db, item);
        let implicit = placed.body.refs.iter().filter(|(_, it)| it.is_implicit);
        let implicit = implicit.flat_map(|(id, _)| targets.of(id).iter().map(move |it| (id, it)));
        let implied = resolution(db, item).implied().iter().map(|(id, _, it)| (*id, it));
        found.extend(implicit.chain(implied).filter_map(|(id, binding)| {
            Some((placed.range(At::Ref(id)), Definition::new(module.language, binding.def)?))
        }));
    }
    found
}
