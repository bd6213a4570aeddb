//! The uses of an import that write none of its names.

use declan_hir_def::{
    DefDatabase, EdgeId, imports, item_tree, items,
    keli::code::{Code, ExprKind},
};

use super::table::required_names;

/// Whether the import may serve for printing, for an interface, or for JavaScript.
pub(super) fn serves_unnamed(db: &dyn DefDatabase, import: EdgeId) -> bool {
    let file = import.item.file;
    let target = imports(db, file).get(&import).and_then(|it| it.located.files().first());
    let Some(&target) = target else { return true };
    let mut defs = item_tree(db, target).items().iter().flat_map(|it| it.defs());
    let required = required_names(db, file);
    if defs.any(|(_, it)| it.key.name == "toString" || required.contains(&it.key.name)) {
        return true;
    }
    let stem = target.path(db).file_stem().unwrap_or_default();
    let bodies = items(db, file).filter_map(|it| it.body.code::<Code>());
    bodies.flat_map(|it| it.exprs.values()).any(|expr| match &expr.kind {
        ExprKind::JavaScript(it) => it.mentions.iter().any(|it| stem == it.name.as_str()),
        _ => false,
    })
}
