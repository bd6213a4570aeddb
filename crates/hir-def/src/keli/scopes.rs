//! Keli's own rules on names: where imports lead, and what a local may not repeat.

use declan_base_db::{File, normalize};
use declan_syntax::codes::REFUSED_BY_COMPILER;

use super::{Builtin, codes::INTERNAL_NAME};
use crate::{
    Anchor, Body, Clues, DefDatabase, DefId, DefKind, Diagnostic, Fix, Import, ItemId, Located,
    Name, Placement, RefId, Resolution, Resolver, codes, item_tree,
};

pub(super) fn locate(db: &dyn DefDatabase, file: File, import: &Import) -> Located {
    Located::first_of(db, vec![normalize(&file.parent(db).join(import.path.as_str()))])
}

pub(super) fn check_item(resolver: &Resolver<'_>, id: ItemId, body: &Body, out: &mut Resolution) {
    let (db, mut found) = (resolver.db, Vec::new());
    let map = resolver.file_map();
    for (local, def) in body.inside.defs(true) {
        let Some(other) = map.overloads(&def.key).first() else { continue };
        let index = |item: ItemId| item_tree(db, id.file).index(item.key);
        if other.def.item().is_some_and(|it| index(it) < index(id)) {
            let message = format!("`{}` is already defined", def.key.name);
            found.push(
                Diagnostic::new(codes::DUPLICATE_DEFINITION, id.anchor(local), message)
                    .related(other.def.anchor(), "first defined here")
                    .help("a local name may not repeat one that is declared earlier in the file"),
            );
        }
    }
    for (used, binding) in out.iter() {
        let (at, name) = (id.anchor(used), &body[used].path.key.name);
        if Builtin::of(binding.def).is_some_and(Builtin::is_weak) {
            let message = format!("`{name}` is in Keli's specification, but not in its compiler");
            found.push(Diagnostic::new(REFUSED_BY_COMPILER, at, message));
        }
        found.extend(internal_use(at, name, binding.def));
    }
    out.diagnostics.extend(found);
}

/// The warning for a use, at `at`, of another file's name that starts with an underscore.
pub fn internal_use(at: Anchor, name: &str, def: DefId) -> Option<Diagnostic> {
    def.item().filter(|it| name.starts_with('_') && it.file != at.item.file)?;
    let message = format!("`{name}` is internal to another file, as its `_` says");
    Some(Diagnostic::new(INTERNAL_NAME, at, message).related(def.anchor(), "defined here"))
}

/// A tag is never in scope by itself.
pub(super) fn explain(
    resolver: &Resolver<'_>,
    item: ItemId,
    used: RefId,
    _: &Clues,
    diagnostic: &mut Diagnostic,
) {
    let Some(name) = resolver.body().map(|body| &body[used].path.key.name) else { return };
    let mut files = [item.file].into_iter().chain(resolver.imports().map(|(_, _, file)| file));
    let Some(union) = files.find_map(|file| unions_by_tag(resolver.db, file).get(name)) else {
        return;
    };
    let (title, prefix) = (format!("Change to `{union}.{name}`"), format!("{union}."));
    diagnostic.help = Some(format!("a tag needs the name of its union: `{union}.{name}`"));
    diagnostic.fixes = vec![Fix::new(title, Placement::Before, item.anchor(used), prefix)];
}

#[salsa::tracked]
fn unions_by_tag(db: &dyn DefDatabase, file: File) -> rustc_hash::FxHashMap<Name, Name> {
    let tags = item_tree(db, file).items().iter().flat_map(|head| {
        let tags = head.defs().filter(|(_, def)| def.kind == DefKind::Constructor);
        tags.filter_map(|(_, tag)| Some((tag.key.name, head.defs().next()?.1.key.name)))
    });
    tags.collect()
}
