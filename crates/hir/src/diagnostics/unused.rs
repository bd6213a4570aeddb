//! Hints for the definitions and edges that nothing uses.

use declan_base_db::File;
use declan_hir_def::{
    At, Binding, DefDatabase, DefId, Diagnostic, Edge, EdgeId, EdgeKind, Fix, Item, ItemId, Key,
    Placement, RefMode, def, edge, frontend_of,
};
use declan_hir_ty::{Targets, checker_of};
use rustc_hash::FxHashSet;

use crate::codes::{UNUSED_DEFINITION, UNUSED_IMPORT};

/// Routes can be long, and those to one definition share their ends. Past this many edges, each is
/// walked only once.
const SHORT_ROUTE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Thing {
    Def(DefId),
    Edge(EdgeId),
}

/// What some items of a file leave unused, and what they use of its other items.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Usage {
    unused: Box<[Thing]>,
    used: Box<[Thing]>,
    /// A use whose meaning is not known, after a fault in another file, may mean anything.
    has_unknown_use: bool,
}

impl Usage {
    pub(super) fn of(items: &[(Item<'_>, Targets<'_>)]) -> Usage {
        let (mut hinted, mut used, mut walked) = (Vec::new(), Vec::new(), FxHashSet::default());
        for &(Item { id, body, .. }, targets) in items {
            let defs =
                body.defs().filter(|(_, it)| it.hint_if_unused && !it.key.name.starts_with('_'));
            hinted.extend(defs.map(|(local, _)| Thing::Def(id.def(local))));
            let edges = body.edges().filter(|(_, it)| it.hint_if_unused);
            hinted.extend(edges.map(|(local, _)| Thing::Edge(EdgeId { item: id, local })));
            let mut note = |binding: &Binding| {
                let is_new = |&(step, it): &(usize, EdgeId)| {
                    it.item.file == id.file
                        && (step < SHORT_ROUTE || walked.insert((it, binding.def)))
                };
                let route = binding.route.edges().enumerate().take_while(is_new);
                route.for_each(|(_, it)| used.push(Thing::Edge(it)));
                let may_be_hinted = match binding.def {
                    DefId::Source(owner, local) if owner == id => body.def(local).hint_if_unused,
                    other => other.item().is_some_and(|it| it.file == id.file),
                };
                if may_be_hinted {
                    used.push(Thing::Def(binding.def));
                }
            };
            for (use_id, it) in body.refs.iter() {
                let bindings = targets.of(use_id);
                let is_unknown = bindings.first().is_none_or(|it| it.def == DefId::Unknown);
                if is_unknown && it.mode == RefMode::Required {
                    return Usage { has_unknown_use: true, ..Usage::default() };
                }
                bindings.iter().for_each(&mut note);
            }
            targets.resolution.implied().iter().for_each(|(_, _, binding)| note(binding));
        }
        let ids: FxHashSet<ItemId> = items.iter().map(|(item, _)| item.id).collect();
        let is_elsewhere = |thing: &Thing| match thing {
            Thing::Def(it) => it.item().is_some_and(|it| !ids.contains(&it)),
            Thing::Edge(it) => !ids.contains(&it.item),
        };
        let mut unused: FxHashSet<Thing> = hinted.into_iter().collect();
        used.retain(|it| {
            unused.remove(it);
            is_elsewhere(it)
        });
        used.dedup();
        Usage { unused: unused.into_iter().collect(), used: used.into(), has_unknown_use: false }
    }
}

/// `parts` cover all items of `file`.
pub(super) fn hints<'a>(
    db: &dyn DefDatabase,
    file: File,
    parts: impl Iterator<Item = &'a Usage> + Clone,
) -> Vec<Diagnostic> {
    let mut unused: FxHashSet<&Thing> = parts.clone().flat_map(|it| &it.unused).collect();
    if unused.is_empty() || parts.clone().any(|it| it.has_unknown_use) {
        return Vec::new();
    }
    parts.flat_map(|it| &it.used).for_each(|it| _ = unused.remove(it));
    let hint = |thing: &Thing| match *thing {
        Thing::Def(id) => of_def(db, id),
        Thing::Edge(id) => of_edge(db, file, id),
    };
    unused.into_iter().filter_map(hint).collect()
}

fn of_def(db: &dyn DefDatabase, id: DefId) -> Option<Diagnostic> {
    let (DefId::Source(item, local), def) = (id, def(db, id)?) else { return None };
    let name = &def.key.name;
    let hint =
        Diagnostic::new(UNUSED_DEFINITION, item.anchor(local), format!("`{name}` is never used"));
    let whole = item.anchor(At::WholeDef(local));
    let fix = Fix::new(format!("Remove `{name}`"), Placement::Remove, whole, "");
    Some(if def.removable { hint.fix(fix) } else { hint })
}

fn of_edge(db: &dyn DefDatabase, file: File, id: EdgeId) -> Option<Diagnostic> {
    let edge = edge(db, id).filter(|_| !(checker_of(db, file).serves_unnamed)(db, id))?;
    let message = format!("nothing that {} brings is used", describe(db, file, edge));
    let hint = Diagnostic::new(UNUSED_IMPORT, id.anchor(), message);
    let whole = edge.whole.map_or(id.anchor(), |span| id.item.anchor(span));
    let fix = Fix::new("Remove it", Placement::Remove, whole, "");
    Some(if edge.removable { hint.fix(fix) } else { hint })
}

fn describe(db: &dyn DefDatabase, file: File, edge: &Edge) -> String {
    let name = match &edge.kind {
        EdgeKind::Import(import) => Some(import.path.to_string()),
        EdgeKind::Alias { source, .. } => source.written.segments().next_back().map(|last| {
            let key = Key::new(last).moved(source.written.parent().unwrap_or_default());
            (frontend_of(db, file).spell)(&key)
        }),
        _ => None,
    };
    name.map_or_else(|| "this".to_owned(), |name| format!("`{name}`"))
}
