//! What a name can mean.

use declan_base_db::File;
use declan_hir_def::{At, DefId, DefKind, Key, def, def_map, frontend};
use declan_syntax::Language;

use crate::{Database, FileId, FileRange, Module};

/// Something that is defined in the source, or built in.
///
/// It holds no offset, so it means the same after an edit unless that edit touched it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Definition {
    pub(crate) language: Language,
    pub(crate) id: DefId,
}

/// A definition as plain data.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// Its full name, as its language writes it.
    pub name: String,
    /// What sort of thing it is.
    pub kind: DefKind,
    /// Where its name is written; nowhere, if it is built in.
    pub location: Option<FileRange>,
    /// Its whole declaration.
    pub declaration: Option<FileRange>,
}

impl Symbol {
    /// A symbol whose declaration is just its name.
    #[doc(hidden)]
    pub fn new(name: impl Into<String>, kind: DefKind, location: FileRange) -> Symbol {
        Symbol { name: name.into(), kind, location: Some(location), declaration: Some(location) }
    }
}

impl Definition {
    pub(crate) fn new(language: Language, id: DefId) -> Option<Definition> {
        (id != DefId::Unknown).then_some(Definition { language, id })
    }

    /// Its language.
    pub fn language(self) -> Language {
        self.language
    }

    /// The module that defines it, unless it is built in.
    pub fn module(self) -> Option<Module> {
        Some(Module { file: self.id.item()?.file, language: self.language })
    }

    /// Whether it is defined inside an outer declaration, as parameters and local names are.
    pub fn is_local(self) -> bool {
        matches!(self.id, DefId::Source(_, local) if local.0.is_inner())
    }

    pub(crate) fn key_and_kind(self, db: &Database) -> (Key, DefKind) {
        let found = match self.id {
            DefId::Builtin(row) => {
                (frontend(self.language).builtin)(row).map(|it| (it.key, it.kind))
            }
            id => def(db, id).map(|it| (it.key, it.kind)),
        };
        found.unwrap_or_else(|| (Key::new(""), DefKind::Unknown))
    }

    /// Its name, with no qualifier.
    pub fn name(self, db: &Database) -> String {
        self.key_and_kind(db).0.name.into()
    }

    /// What sort of thing it is.
    pub fn kind(self, db: &Database) -> DefKind {
        self.key_and_kind(db).1
    }

    /// Its full name, kind and place.
    pub fn symbol(self, db: &Database) -> Symbol {
        let (key, kind) = self.key_and_kind(db);
        let whole = match self.id {
            DefId::Source(item, local) => Some(item.anchor(At::WholeDef(local))),
            _ => None,
        };
        Symbol {
            name: (frontend(self.language).spell)(&key),
            kind,
            location: self.id.anchor().map(|it| FileRange::of(db, it)),
            declaration: whole.map(|it| FileRange::of(db, it)),
        }
    }

    /// All the places that define it, the chief one first. There are several where a language lets
    /// one thing be written in clauses, and which they are depends on the program: that of `seen_from`.
    pub fn clauses(self, db: &Database, seen_from: FileId) -> Vec<Definition> {
        let set = clause_set(db, self, seen_from.0).iter();
        let clauses: Vec<_> = set.map(|it| Definition { id: it.def, ..self }).collect();
        if clauses.is_empty() { vec![self] } else { clauses }
    }

    /// The first of its [`clauses`](Self::clauses), which stands for them all.
    pub fn chief(self, db: &Database, seen_from: FileId) -> Definition {
        clause_set(db, self, seen_from.0)
            .first()
            .map_or(self, |it| Definition { id: it.def, ..self })
    }
}

fn clause_set(db: &Database, it: Definition, seen_from: File) -> &[declan_hir_def::Binding] {
    match def(db, it.id).filter(|_| !it.is_local() && frontend(it.language).overloads_are_clauses) {
        Some(def) => def_map(db, seen_from).overloads(&def.key),
        None => &[],
    }
}
