//! A source file as a part of a program.

use declan_base_db::{File, project, source_files};
use declan_hir_def::{ItemHead, ItemId, frontend, imports, item_tree, items, lowered, unit};
use declan_syntax::Language;

use crate::{Database, Definition, FileId};

/// A file in one of the languages.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Module {
    pub(crate) file: File,
    pub(crate) language: Language,
}

impl Module {
    /// The module that `file` is, if it has a language.
    pub fn of(db: &Database, file: FileId) -> Option<Module> {
        Some(Module { file: file.0, language: file.language(db)? })
    }

    /// Its file.
    pub fn file(self) -> FileId {
        FileId(self.file)
    }

    /// Its language.
    pub fn language(self) -> Language {
        self.language
    }

    /// Does the work that needs no other file, so that threads can share it out.
    #[doc(hidden)]
    pub fn prepare(self, db: &Database) {
        lowered(db, self.file);
    }

    /// Whether its language joins files into units. Nothing can be said of such a file until all
    /// that it may be joined with are prepared.
    #[doc(hidden)]
    pub fn may_be_joined(self) -> bool {
        frontend(self.language).unit.is_some()
    }

    /// Frees the bodies of its items and what is known of them, if a [frugal](Database::frugal)
    /// snapshot worked that out. No answer changes.
    #[doc(hidden)]
    pub fn evict(self, db: &Database) {
        declan_base_db::evict(db, self.file);
    }

    /// Does its share of the work on its unit, once all of that is prepared.
    #[doc(hidden)]
    pub fn summarize(self, db: &Database) {
        (frontend(self.language).summarize)(db, self.file);
    }

    /// What its outer declarations define, members included.
    pub fn definitions(self, db: &Database) -> Vec<Definition> {
        let of_item = |head: &ItemHead| {
            let item = ItemId { file: self.file, key: head.key };
            let ids = head.defs().map(|(local, _)| item.def(local));
            ids.map(|id| Definition { language: self.language, id }).collect::<Vec<_>>()
        };
        item_tree(db, self.file).items().iter().flat_map(of_item).collect()
    }

    /// What is defined inside its outer declarations: parameters and local names.
    pub fn local_definitions(self, db: &Database) -> Vec<Definition> {
        let ids = items(db, self.file).flat_map(|item| {
            let inner = item.body.defs().filter(|(local, _)| local.0.is_inner());
            inner.map(move |(local, _)| item.id.def(local))
        });
        ids.map(|id| Definition { language: self.language, id }).collect()
    }

    /// Files of its unit that lead to the whole unit. Only the first file lists them all, or
    /// following these would take quadratic time.
    fn companions(self, db: &Database) -> &[File] {
        let Some(own) = unit(db, self.file) else { return &[] };
        match own.files(db) {
            all @ &[first, ..] if first != self.file && unit(db, first) == Some(own) => &all[..1],
            all => all,
        }
    }

    /// The modules that it needs at compile time: those that it imports, and enough of those that
    /// share its scope to reach the rest.
    pub fn dependencies(self, db: &Database) -> Vec<Module> {
        let needed = imports(db, self.file).values().filter(|it| it.import.is_needed);
        let files = needed.flat_map(|it| it.located.files()).chain(self.companions(db));
        files.filter_map(|&file| Module::of(db, FileId(file))).collect()
    }

    /// Whether it is one program with `other` although neither imports the other.
    pub fn shares_scope_with(self, db: &Database, other: Module) -> bool {
        unit(db, self.file).is_some_and(|it| unit(db, other.file) == Some(it))
    }

    /// The modules of its language in its project, itself included, sorted by path.
    pub fn neighbours(self, db: &Database) -> Vec<Module> {
        let paths = source_files(db, &project(db, self.file).root).iter();
        let may_match = |path| Language::from_path(path).is_none_or(|it| it == self.language);
        let files = paths.filter(|it| may_match(it)).map(|it| declan_base_db::file(db, it));
        let joined = unit(db, self.file).into_iter().flat_map(|it| it.files(db)).copied();
        let modules = files.chain(joined).filter_map(|file| Module::of(db, FileId(file)));
        let mut modules: Vec<Module> =
            modules.filter(|it| it.language == self.language).chain([self]).collect();
        modules.sort_by_key(|it| it.file.path(db));
        modules.dedup();
        modules
    }
}
