//! Hints for the definitions and edges that nothing uses.

use declan_base_db::File;
use declan_hir_def::{
    At, Binding, DefDatabase, DefId, Diagnostic, Edge, EdgeId, EdgeKind, Fix, Item, Key, Placement,
    RefMode, frontend_of, resolution,
};
use declan_hir_ty::Targets;
use rustc_hash::FxHashSet;

use crate::codes::{UNUSED_DEFINITION, UNUSED_IMPORT};

pub(super) fn hints<'db>(
    db: &'db dyn DefDatabase,
    file: File,
    items: &[(Item<'db>, Targets<'db>)],
) -> Vec<Diagnostic> {
    let (mut defs, mut edges) = (Vec::new(), Vec::new());
    for (item, _) in items {
        let (id, body) = (item.id(db), item.body(db));
        let hinted =
            body.defs().filter(|(_, it)| it.hint_if_unused && !it.key.name.starts_with('_'));
        defs.extend(hinted.map(|(local, def)| (id, local, def)));
        let hinted = body.edges().filter(|(_, it)| it.hint_if_unused);
        edges.extend(hinted.map(|(local, edge)| (EdgeId { item: id, local }, edge)));
    }
    // A use whose meaning is not known, after a fault in another file, may mean any of them.
    let is_unknown =
        |targets: &[Binding]| targets.first().is_none_or(|it| it.def == DefId::Unknown);
    let has_unknown_use = |(item, targets): &(Item<'db>, Targets<'db>)| {
        let mut uses = item.body(db).refs.iter();
        uses.any(|(id, it)| it.mode == RefMode::Required && is_unknown(targets.of(id)))
    };
    if defs.is_empty() && edges.is_empty() || items.iter().any(has_unknown_use) {
        return Vec::new();
    }
    let (mut used_defs, mut used_edges) = (FxHashSet::default(), FxHashSet::default());
    let mut walked = FxHashSet::default();
    for (item, targets) in items {
        let implied = resolution(db, *item).implied().iter().map(|(_, _, binding)| binding);
        for binding in item.body(db).refs.iter().flat_map(|(id, _)| targets.of(id)).chain(implied) {
            // Routes can be long, and those to one definition share their ends.
            let is_new = |it: &EdgeId| it.item.file == file && walked.insert((*it, binding.def));
            used_edges.extend(binding.route.edges().take_while(is_new));
            if binding.def.item().is_some_and(|it| it.file == file) {
                used_defs.insert(binding.def);
            }
        }
    }
    defs.retain(|(item, local, _)| !used_defs.contains(&item.def(*local)));
    edges.retain(|(id, _)| !used_edges.contains(id));
    let of_defs = defs.into_iter().map(|(item, local, def)| {
        let name = &def.key.name;
        let hint = Diagnostic::new(
            UNUSED_DEFINITION,
            item.anchor(local),
            format!("`{name}` is never used"),
        );
        let whole = item.anchor(At::WholeDef(local));
        let fix = Fix::new(format!("Remove `{name}`"), Placement::Remove, whole, "");
        if def.removable { hint.fix(fix) } else { hint }
    });
    let of_edges = edges.into_iter().map(|(id, edge)| {
        let message = format!("nothing that {} brings is used", describe(db, file, edge));
        let hint = Diagnostic::new(UNUSED_IMPORT, id.anchor(), message);
        let whole = edge.whole.map_or(id.anchor(), |span| id.item.anchor(span));
        let fix = Fix::new("Remove it", Placement::Remove, whole, "");
        if edge.removable { hint.fix(fix) } else { hint }
    });
    of_defs.chain(of_edges).collect()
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
