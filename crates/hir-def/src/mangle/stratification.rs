//! The order in which predicates are computed, and the cycles that leave none.

use declan_base_db::File;
use rustc_hash::FxHashMap;

use super::{
    Cluster, Links, Predicate, cluster_of,
    codes::UNSTRATIFIABLE,
    links, program, spell,
    uses::{AGGREGATED, Barrier, FUTURE, NEGATED},
};
use crate::{
    DefDatabase, Dependency, Diagnostic, Graph, Groups, ItemGroups, ItemId, Unit, item_tree,
};

/// The predicates whose chief items lie in some files, numbered in the order of the source.
pub struct Numbering<'db> {
    pub files: Vec<(File, &'db Links)>,
    pub predicates: Vec<Predicate>,
    /// For each item of a file that is the chief of a predicate, its number.
    numbers: FxHashMap<File, Vec<u32>>,
}

impl<'db> Numbering<'db> {
    pub fn new(db: &'db dyn DefDatabase, unit: Unit<'db>, files: &[File]) -> Numbering<'db> {
        let files: Vec<_> = files.iter().map(|&file| (file, links(db, unit, file))).collect();
        let (mut predicates, mut numbers) = (Vec::new(), FxHashMap::default());
        for &(file, links) in &files {
            let number = |(index, (head, _)): (u32, (Option<Predicate>, _))| {
                let number = predicates.len() as u32;
                predicates.extend(head.filter(|it| (it.file, it.index) == (file, index)));
                number
            };
            numbers.insert(file, (0..).zip(links.iter()).map(number).collect());
        }
        Numbering { files, predicates, numbers }
    }

    pub fn number(&self, predicate: Predicate) -> Option<u32> {
        Some(self.numbers.get(&predicate.file)?[predicate.index as usize])
    }

    /// The groups that the rules of the files make.
    pub fn groups(&self, db: &dyn DefDatabase) -> Groups<Dependency> {
        let mut edges = Vec::new();
        for &(file, links) in &self.files {
            for (item, (head, atoms)) in item_tree(db, file).items().iter().zip(links.iter()) {
                let Some(from) = head.and_then(|it| self.number(it)) else { continue };
                edges.extend(atoms.iter().filter_map(|it| {
                    let at = ItemId { file, key: item.key }.anchor(it.used);
                    Some((
                        from,
                        self.number(it.target?)?,
                        Dependency { at, note: it.barrier.map(Barrier::note) },
                    ))
                }));
            }
        }
        Graph::new(self.predicates.len(), edges).into_groups()
    }
}

/// The predicates of a program in groups, each after those that it uses.
#[salsa::tracked]
pub fn strata<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>) -> ItemGroups {
    let numbering = Numbering::new(db, unit, unit.files(db));
    let item = |it: &Predicate| ItemId {
        file: it.file,
        key: item_tree(db, it.file).items()[it.index as usize].key,
    };
    ItemGroups {
        items: numbering.predicates.iter().map(item).collect(),
        groups: numbering.groups(db),
    }
}

pub(super) fn check(db: &dyn DefDatabase, file: File) -> impl Iterator<Item = Diagnostic> {
    let all = cycles(db, cluster_of(db, program(db, file), file)).iter();
    all.filter(move |it| it.place.item.file == file).cloned()
}

/// One message for each group that cannot be computed.
#[salsa::tracked(returns(deref))]
fn cycles<'db>(db: &'db dyn DefDatabase, cluster: Cluster<'db>) -> Vec<Diagnostic> {
    let numbering = Numbering::new(db, cluster.unit(db), cluster.files(db));
    let mut atoms = numbering.files.iter().flat_map(|(_, links)| links.iter()).flat_map(|it| it.1);
    if !atoms.any(|it| it.barrier.is_some())
        && !numbering.predicates.iter().any(|it| it.is_temporal)
    {
        return Vec::new();
    }
    let groups = numbering.groups(db);
    let name = |node: u32| {
        let Predicate { file, index, .. } = numbering.predicates[node as usize];
        let def = item_tree(db, file).items()[index as usize].defs().next();
        def.map(|(_, it)| spell(&it.key)).unwrap_or_default()
    };
    let is_temporal = |node: u32| numbering.predicates[node as usize].is_temporal;
    let fault = |nodes: &[u32]| {
        let edges = nodes
            .iter()
            .flat_map(|&from| groups.graph.edges(from).iter().map(move |(to, it)| (from, *to, it)));
        let inner = edges.filter(|&(from, to, _)| groups.group_of(from) == groups.group_of(to));
        let summary = |(from, to, edge): (u32, u32, &Dependency)| match edge.note {
            Some(NEGATED) => Some("a predicate depends on its own negation"),
            Some(AGGREGATED) => Some("a predicate depends on an aggregation of itself"),
            Some(FUTURE) if is_temporal(from) => {
                Some("a temporal predicate depends on its own future")
            }
            _ if is_temporal(from) && from != to => {
                Some("a temporal predicate shares a cycle with another predicate")
            }
            _ => None,
        };
        let faults = inner.filter_map(|it| Some((it, summary(it)?)));
        let ((from, _, edge), summary) =
            faults.min_by_key(|((.., edge), _)| edge.note.is_none())?;
        Diagnostic::cycle(UNSTRATIFIABLE, summary, &groups.cycle(from, |it| it == edge)?, name)
    };
    groups.iter().filter(|it| it.is_recursive).filter_map(|it| fault(it.nodes)).collect()
}
