//! The types of constants and of functions with no result annotation, by recursive group.
//!
//! Which overload a call means is known only once its arguments have types. So the groups are found
//! by name, which may join too much, and within a group each result is inferred when it is needed.

use std::cell::RefCell;

use declan_base_db::{File, with_query_room};
use declan_hir_def::{
    DefDatabase, DefKind, Diagnostic, FxIndexMap, Graph, ItemGroups, ItemHead, ItemId, ItemKey,
    codes::DEFINITION_CYCLE,
    item, item_tree,
    keli::header::{Header, Shape},
    resolution,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    declarations::declared_by,
    infer::{infer_alone, infer_quietly},
    table::required_names,
    ty::Ty,
};

/// How often the members of a group are inferred again while their results still change.
const MOST_ROUNDS: usize = 4;

/// How many results of a chain lie between two landings.
const FLIGHT: u32 = 256;

fn is_inferred(head: &ItemHead) -> bool {
    head.defs().next().is_some_and(|(_, def)| match Header::of(def).map(|it| &it.shape) {
        Some(Shape::Function { result, .. }) => result.is_none(),
        Some(Shape::Union(_) | Shape::Broken) => false,
        _ => true,
    })
}

/// The groups of inferred items that may be recursive. Most files have none, so most edits leave
/// this equal.
#[derive(Debug, Default, PartialEq, Eq)]
struct Plan {
    /// The first member of each member's group.
    leaders: FxHashMap<ItemKey, ItemKey>,
    members: FxHashMap<ItemKey, Vec<ItemKey>>,
    /// Items far up a chain of results that need each other, the lowest first.
    landings: Vec<ItemKey>,
}

#[salsa::tracked]
fn plan(db: &dyn DefDatabase, file: File) -> Plan {
    let heads = item_tree(db, file).items().iter().filter(|it| is_inferred(it));
    let inferred: Vec<_> =
        heads.filter_map(|head| Some((head, item(db, ItemId { file, key: head.key })?))).collect();
    // After the items comes a node for all implementations of interfaces, which any body may need
    // without naming them, and then one for each name, which keeps overloads from squaring the edges.
    let implementations = inferred.len() as u32;
    let (mut names, mut edges) = (FxHashMap::default(), Vec::new());
    for (node, (head, _)) in (0..).zip(&inferred) {
        let next = implementations + 1 + names.len() as u32;
        let name = head.defs().next().map(|it| &it.1.key.name);
        edges.extend(name.map(|name| (*names.entry(name).or_insert(next), node, ())));
    }
    let required = required_names(db, file).iter().filter_map(|it| names.get(it));
    let required: Vec<_> = required.map(|&it| (implementations, it, ())).collect();
    for (node, (_, item)) in (0..).zip(&inferred) {
        let used = item.body.refs.values().filter_map(|it| names.get(&it.path.key.name));
        edges.extend(used.chain(required.first().map(|it| &it.0)).map(|&it| (node, it, ())));
    }
    edges.extend(required);
    let groups = Graph::new(inferred.len() + 1 + names.len(), edges).into_groups();
    let mut plan = Plan::default();
    for group in groups.iter().filter(|it| it.is_recursive) {
        let members = group.nodes.iter().filter_map(|&it| inferred.get(it as usize));
        let members: Vec<ItemKey> = members.map(|(head, _)| head.key).collect();
        plan.leaders.extend(members.iter().map(|&it| (it, members[0])));
        plan.members.insert(members[0], members);
    }
    let mut heights = vec![0; groups.graph.node_count()];
    for &node in groups.iter().flat_map(|it| it.nodes) {
        let head = inferred.get(node as usize).map(|it| it.0);
        let below = groups.graph.edges(node).iter().map(|it| heights[it.0 as usize]).max();
        let height = below.unwrap_or(0) + u32::from(head.is_some());
        heights[node as usize] = height;
        plan.landings.extend(head.filter(|_| height % FLIGHT == 0).map(|it| it.key));
    }
    plan
}

/// Infers the long chains of `file` from the bottom up. From the top, each link would take stack.
#[salsa::tracked]
pub(super) fn climb_chains(db: &dyn DefDatabase, file: File) {
    plan(db, file).landings.iter().for_each(|&key| _ = item_result(db, file, key));
}

/// The type of a constant, or the inferred result of a function.
pub(super) fn result_type(db: &dyn DefDatabase, id: ItemId) -> &Ty {
    item_result(db, id.file, id.key)
}

#[salsa::tracked]
fn item_result(db: &dyn DefDatabase, file: File, key: ItemKey) -> Ty {
    let id = ItemId { file, key };
    with_query_room(|| match group_of(db, id) {
        Some(group) => group.types.get(&key).cloned().unwrap_or(Ty::Error),
        None => item(db, id).map_or(Ty::Error, |it| infer_alone(db, it).ty),
    })
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Results {
    /// In the order in which they were finished.
    pub(super) types: FxIndexMap<ItemKey, Ty>,
    /// Those that were needed for their own results.
    pub(super) recursive: FxHashSet<ItemKey>,
}

pub(super) fn group_of(db: &dyn DefDatabase, id: ItemId) -> Option<&Results> {
    let key = *plan(db, id.file).leaders.get(&id.key)?;
    Some(group_results(db, id.file, key))
}

#[salsa::tracked]
fn group_results(db: &dyn DefDatabase, file: File, leader: ItemKey) -> Results {
    let members = plan(db, file).members.get(&leader).map_or(&[][..], Vec::as_slice);
    let group = Group {
        file,
        members: members.iter().copied().collect(),
        open: RefCell::default(),
        results: RefCell::default(),
    };
    members.iter().for_each(|&key| _ = group.result(db, ItemId { file, key }));
    let rounds = if group.results.borrow().recursive.is_empty() { 0 } else { MOST_ROUNDS };
    for _ in 0..rounds {
        let before = group.results.borrow().types.clone();
        before.keys().for_each(|&key| _ = group.infer(db, ItemId { file, key }));
        if group.results.borrow().types == before {
            break;
        }
    }
    group.results.into_inner()
}

/// A group whose results are being inferred.
pub(super) struct Group {
    file: File,
    members: FxHashSet<ItemKey>,
    open: RefCell<FxHashSet<ItemKey>>,
    results: RefCell<Results>,
}

impl Group {
    /// The result of `id` as far as it is known, if it is a member.
    pub(super) fn result(&self, db: &dyn DefDatabase, id: ItemId) -> Option<Ty> {
        if id.file != self.file || !self.members.contains(&id.key) {
            return None;
        }
        if let Some(known) = self.results.borrow().types.get(&id.key) {
            return Some(known.clone());
        }
        if self.open.borrow_mut().insert(id.key) {
            return Some(self.infer(db, id));
        }
        self.results.borrow_mut().recursive.insert(id.key);
        Some(Ty::Var(0))
    }

    fn infer(&self, db: &dyn DefDatabase, id: ItemId) -> Ty {
        let ty =
            item(db, id).map_or(Ty::Error, |it| with_query_room(|| infer_quietly(db, it, self)));
        self.results.borrow_mut().types.insert(id.key, ty.clone());
        ty
    }
}

/// The constants that are defined through themselves by other constants.
#[salsa::tracked]
pub(super) fn constant_cycles(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let heads = item_tree(db, file).items();
    let first = |node: u32| heads[node as usize].defs().next().map(|it| it.1);
    let named =
        heads.iter().filter(|it| it.defs().next().is_some_and(|it| it.1.kind != DefKind::Function));
    let constants =
        named.map(|it| ItemId { file, key: it.key }).filter(|&it| declared_by(db, it).is_none());
    let uses = constants.filter_map(|it| item(db, it)).flat_map(|item| {
        resolution(db, item).iter().map(move |(used, binding)| (item.id, used, binding.def))
    });
    let groups = ItemGroups::within(db, file, uses).groups;
    let name = |node| first(node).map(|it| it.key.name.to_string()).unwrap_or_default();
    let cycles = groups
        .iter()
        .filter(|it| it.is_recursive)
        .filter_map(|it| groups.cycle(it.nodes[0], |_| true));
    let summary = "this constant is defined through itself";
    cycles.filter_map(|steps| Diagnostic::cycle(DEFINITION_CYCLE, summary, &steps, name)).collect()
}
