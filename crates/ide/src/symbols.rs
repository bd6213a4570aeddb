//! The outline of a file, and the search for a definition by its name.

use std::cmp::Reverse;

use declan_hir::{Database, Definition, Module, assist};

use crate::{Analysis, Cancellable, DefKind, FileId, Symbol, TextRange, fuzzy::match_name};

/// An outline is no deeper than this, so that its readers may recurse.
const DEEPEST: usize = 32;

/// A declaration in the outline of a file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineEntry {
    /// Its name, with no qualifier.
    pub name: String,
    /// What sort of thing it is. A namespace is a [`DefKind::Module`].
    pub kind: DefKind,
    /// Where its name is written.
    pub name_range: TextRange,
    /// Its whole text, which holds its name and its children.
    pub range: TextRange,
    /// The declarations inside it, in the order of the text.
    pub children: Vec<OutlineEntry>,
}

impl Analysis {
    /// The source files of every project, and all that were given as text, sorted by path.
    pub fn files(&self) -> Cancellable<Vec<FileId>> {
        self.shallow(FileId::all)
    }

    /// The declarations of `file` as a tree, in the order of the text. Parameters and local
    /// variables are left out.
    pub fn document_symbols(&self, file: FileId) -> Cancellable<Vec<OutlineEntry>> {
        self.with_module(file, outline)
    }

    /// The outer definitions in all [`files`](Self::files) whose names hold the letters of `query`
    /// in order: the best `limit` of them, the best first.
    pub fn workspace_symbols(&self, query: &str, limit: usize) -> Cancellable<Vec<Symbol>> {
        let modules: Vec<Module> = self.shallow(|db| {
            FileId::all(db).into_iter().filter_map(|it| Module::of(db, it)).collect()
        })?;
        let found = self.in_parallel(&modules, |module, db| {
            let rank = |it: Definition| {
                let name =
                    Some(it.name(db)).filter(|name| !name.is_empty() && is_listed(db, it))?;
                let by_full_name = || match_name(query, &it.symbol(db).name);
                let fit =
                    if query.contains('.') { by_full_name() } else { match_name(query, &name) };
                Some(((fit?, name.len()), it))
            };
            let mut found: Vec<_> = module.definitions(db).into_iter().filter_map(rank).collect();
            // Of several clauses the chief one stands for all.
            found.retain(|(_, it)| it.chief(db, module.file()) == *it);
            found
        })?;
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        found.sort_by_key(|(rank, _)| *rank);
        self.shallow(|db| found.iter().take(limit).map(|(_, it)| it.symbol(db)).collect())
    }
}

fn is_listed(db: &Database, it: Definition) -> bool {
    match it.kind(db) {
        DefKind::Parameter | DefKind::TypeParameter | DefKind::Label => false,
        DefKind::Variable | DefKind::Constant | DefKind::Field => !it.is_local(),
        _ => true,
    }
}

fn outline(module: Module, db: &Database) -> Vec<OutlineEntry> {
    let all = module.definitions(db).into_iter().chain(module.local_definitions(db));
    let mut entries: Vec<OutlineEntry> = all
        .filter(|&it| is_listed(db, it))
        .filter_map(|it| {
            let symbol = it.symbol(db);
            let name_range = symbol.location.filter(|it| !it.range.is_empty())?.range;
            let range = symbol.declaration?.range.cover(name_range);
            let name = Some(it.name(db)).filter(|it| !it.trim().is_empty())?;
            Some(OutlineEntry { name, kind: symbol.kind, name_range, range, children: Vec::new() })
        })
        .collect();
    let nodes = module.file().parse(db).into_iter().flat_map(|it| it.syntax().descendants());
    entries.extend(nodes.filter_map(|node| {
        let token = assist::section_name(module.language(), &node)?;
        let (name, name_range, range) =
            (token.text().to_owned(), token.text_range(), node.text_range());
        Some(OutlineEntry { name, kind: DefKind::Module, name_range, range, children: Vec::new() })
    }));
    entries.sort_by_key(|it| (it.range.start(), Reverse(it.range.end()), it.name_range.start()));
    nest(entries)
}

/// Puts each entry into the one whose text holds it.
fn nest(entries: Vec<OutlineEntry>) -> Vec<OutlineEntry> {
    let mut top: Vec<OutlineEntry> = Vec::new();
    for entry in entries {
        let holds = |outer: &OutlineEntry| {
            // The names that one pattern binds share their text, and are siblings.
            outer.range.contains_range(entry.range)
                && (outer.range != entry.range || outer.kind != entry.kind)
        };
        let mut siblings = &mut top;
        for _ in 1..DEEPEST {
            let Some(last) = siblings.len().checked_sub(1).filter(|&it| holds(&siblings[it]))
            else {
                break;
            };
            siblings = &mut siblings[last].children;
        }
        siblings.push(entry);
    }
    top
}
