//! A program's predicates with their clauses, gathered from its files.

use declan_base_db::File;
use declan_hir_def::{
    Body, DefDatabase, Dependency, Groups, ItemId, Key, item_tree, items,
    mangle::{self, Link, Numbering, code::Code, declaration::Declaration, declaration_of},
};

pub(super) struct Program<'db> {
    pub(super) predicates: Vec<Predicate<'db>>,
    pub(super) strata: &'db Groups<Dependency>,
    numbering: Numbering<'db>,
}

pub(super) struct Predicate<'db> {
    pub(super) key: &'db Key,
    pub(super) declaration: Option<&'db Declaration>,
    pub(super) is_temporal: bool,
    pub(super) clauses: Vec<Clause<'db>>,
}

#[derive(Clone, Copy)]
pub(super) struct Clause<'db> {
    pub(super) item: ItemId,
    pub(super) body: &'db Body,
    pub(super) code: &'db Code,
    pub(super) atoms: &'db [Link],
}

impl Predicate<'_> {
    pub(super) fn arity(&self) -> usize {
        if mangle::is_predicate(self.key) { self.key.tag as usize } else { 0 }
    }

    /// Its rules run for each call, and it has no facts of its own.
    pub(super) fn is_deferred(&self) -> bool {
        self.declaration.is_some_and(|it| it.is_deferred) && !self.is_temporal
    }
}

impl<'db> Program<'db> {
    pub(super) fn new(db: &'db dyn DefDatabase, file: File) -> Program<'db> {
        let unit = mangle::program(db, file);
        let numbering = Numbering::new(db, unit, unit.files(db));
        let predicates = numbering.predicates.iter().filter_map(|it| {
            let (_, def) = item_tree(db, it.file).items()[it.index as usize].defs().next()?;
            Some(Predicate {
                key: &def.key,
                declaration: declaration_of(def),
                is_temporal: it.is_temporal,
                clauses: Vec::new(),
            })
        });
        let mut predicates: Vec<_> = predicates.collect();
        for &(file, links) in &numbering.files {
            for (item, (head, atoms)) in items(db, file).zip(links.iter()) {
                let code = item.body.code::<Code>().filter(|it| !it.is_declaration);
                if let Some((code, number)) = code.zip(head.and_then(|it| numbering.number(it))) {
                    let clause = Clause { item: item.id, body: item.body, code, atoms };
                    predicates[number as usize].clauses.push(clause);
                }
            }
        }
        Program { predicates, strata: &mangle::strata(db, unit).groups, numbering }
    }

    /// The predicate that an atom means. One that the host would supply has no facts here.
    pub(super) fn target(&self, link: &Link) -> Option<usize> {
        Some(self.numbering.number(link.target?)? as usize)
    }

    /// The predicate of three arguments that merges the facts of `predicate`.
    pub(super) fn merger(&self, predicate: usize) -> Option<usize> {
        let own = &self.predicates[predicate];
        let (_, name) = own.declaration?.merge.as_ref()?;
        let is_named = |key: &Key| {
            (key.name == *name && key.namespace == own.key.namespace)
                || *name == *mangle::spell(key)
        };
        self.predicates.iter().position(|it| it.key.tag == 3 && is_named(it.key))
    }
}
