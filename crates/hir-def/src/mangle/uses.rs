//! Which predicates each file defines and uses, and the clusters of files that this makes.
//!
//! Strata and inferred types span files. They are computed for one cluster at a time, from
//! summaries of whole files, so a keystroke neither repeats nor revalidates the whole program.

use declan_base_db::File;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    code::{Code, LiteralKind},
    header, names, safety,
};
use crate::{
    Binding, Body, Chunk, DefDatabase, Graph, ItemTree, Rank, RefId, Unit, chunks, item_tree,
    lowered, placed_items, unit_map,
};

/// A predicate, as the item of its `Decl` or else of its first clause.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub file: File,
    /// The place of that item in its item tree.
    pub index: u32,
    pub is_declared: bool,
    pub is_temporal: bool,
}

/// An atom in the body of a rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Link {
    /// `None` if it is undefined, or the host supplies it.
    pub target: Option<Predicate>,
    pub used: RefId,
    pub(super) barrier: Option<Barrier>,
}

/// Why the target of an atom may not depend on the rule's head.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Barrier {
    Negated,
    Aggregated,
    Future,
}

impl Barrier {
    pub(super) fn note(self) -> &'static str {
        match self {
            Barrier::Negated => NEGATED,
            Barrier::Aggregated => AGGREGATED,
            Barrier::Future => FUTURE,
        }
    }
}

pub(super) const NEGATED: &str = "negated";
pub(super) const AGGREGATED: &str = "aggregated";
pub(super) const FUTURE: &str = "in the future";

/// The predicates of one file's items.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Links {
    /// What each item defines, and where its atoms end in `atoms`.
    items: Vec<(Option<Predicate>, u32)>,
    atoms: Vec<Link>,
}

impl Links {
    /// For each item, its predicate and the atoms of its body.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Option<Predicate>, &[Link])> {
        (0..self.items.len()).map(|index| self.get(index))
    }

    pub fn get(&self, index: usize) -> (Option<Predicate>, &[Link]) {
        let start = index.checked_sub(1).map_or(0, |it| self.items[it].1);
        (self.items[index].0, &self.atoms[start as usize..self.items[index].1 as usize])
    }
}

/// It looks names up itself rather than ask for each item's resolution, which would make as many
/// dependencies to revalidate. And a file can be in several programs, but is resolved in only one.
#[salsa::tracked]
pub fn links<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>, file: File) -> Links {
    if !lowered(db, file).is_edited {
        return links_of(db, unit, file, placed_items(db, file).iter().map(|it| &*it.body));
    }
    let mut links = Links::default();
    for part in chunks(db, file).map(|it| chunk_links(db, unit, it)) {
        let before = links.atoms.len() as u32;
        links.items.extend(part.items.iter().map(|&(head, end)| (head, before + end)));
        links.atoms.extend_from_slice(&part.atoms);
    }
    links
}

/// A second copy, kept only for a file that is being edited.
#[salsa::tracked]
fn chunk_links<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>, chunk: Chunk<'db>) -> Links {
    links_of(db, unit, chunk.file(db), chunk.items(db).map(|it| &**it.body))
}

fn links_of<'db>(
    db: &'db dyn DefDatabase,
    unit: Unit<'db>,
    file: File,
    bodies: impl Iterator<Item = &'db Body>,
) -> Links {
    let (map, home) = (unit_map(db, unit), &header(db, file).package);
    let mut trees = FxHashMap::<File, (&ItemTree, usize)>::default();
    let mut predicate = |binding: Option<&Binding>| {
        let item = binding?.def.item()?;
        let (tree, last) = trees.entry(item.file).or_insert_with(|| (item_tree(db, item.file), 0));
        let index = tree.index_near(item.key, last)?;
        let is_temporal =
            !binding?.is_plain && safety::is_temporal(tree.items()[index].defs().next()?.1);
        Some(Predicate {
            file: item.file,
            index: index as u32,
            is_declared: binding?.rank == Rank::Primary,
            is_temporal,
        })
    };
    let mut links = Links::default();
    for body in bodies {
        let code = body.code::<Code>();
        for literal in code.iter().flat_map(|it| &it.body) {
            let LiteralKind::Atom(atom) = literal.kind else { continue };
            let barrier = (literal.is_negated.then_some(Barrier::Negated))
                .or(code.is_some_and(Code::is_aggregation).then_some(Barrier::Aggregated))
                .or(atom.window.is_some_and(|it| it.is_future).then_some(Barrier::Future));
            let target = predicate(names::find(map, *home, &body[atom.predicate].path.key));
            links.atoms.push(Link { target, used: atom.predicate, barrier });
        }
        let head = code.and_then(|it| it.head).map(|it| map.overloads(&body.def(it.def).key));
        links.items.push((predicate(head.and_then(<[_]>::first)), links.atoms.len() as u32));
    }
    links
}

/// The files that `file` needs, each with whether it needs `file` too because it holds the chief
/// item of a predicate that `file` adds to. Facts of a declared predicate tell nothing new.
#[salsa::tracked(returns(deref))]
fn neighbours<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>, file: File) -> Vec<(File, bool)> {
    let mut found = FxHashSet::default();
    for (head, atoms) in links(db, unit, file).iter() {
        let shared =
            head.filter(|it| !it.is_declared || !atoms.is_empty()).map(|it| (it.file, true));
        let used = atoms.iter().filter_map(|it| Some((it.target?.file, false)));
        found.extend(used.chain(shared).filter(|it| it.0 != file));
    }
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_by_key(|(file, is_mutual)| (file.path(db), *is_mutual));
    found
}

/// Files of a program that all depend on each other. No cycle of predicates leaves its cluster.
#[salsa::interned(debug)]
pub struct Cluster<'db> {
    #[returns(copy)]
    pub unit: Unit<'db>,
    #[returns(deref)]
    pub files: Vec<File>,
}

#[salsa::tracked]
fn clusters<'db>(
    db: &'db dyn DefDatabase,
    unit: Unit<'db>,
) -> (FxHashMap<File, usize>, Vec<Vec<File>>) {
    let files = unit.files(db);
    let numbers: FxHashMap<File, u32> = files.iter().copied().zip(0..).collect();
    let mut edges = Vec::new();
    for (from, &file) in (0..).zip(files) {
        for (other, is_mutual) in neighbours(db, unit, file) {
            edges.push((from, numbers[other], ()));
            edges.extend(is_mutual.then_some((numbers[other], from, ())));
        }
    }
    let groups = Graph::new(files.len(), edges).into_groups();
    let members = groups.iter().map(|it| it.nodes.iter().map(|&it| files[it as usize]).collect());
    (numbers.into_iter().map(|(file, it)| (file, groups.group_of(it))).collect(), members.collect())
}

#[salsa::tracked(returns(copy))]
pub fn cluster_of<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>, file: File) -> Cluster<'db> {
    let (numbers, members) = clusters(db, unit);
    Cluster::new(db, unit, numbers.get(&file).map_or_else(|| vec![file], |&it| members[it].clone()))
}
