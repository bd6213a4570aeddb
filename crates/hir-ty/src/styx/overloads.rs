//! Overloads, which only their numbers of parameters tell apart.

use declan_base_db::File;
use declan_hir_def::{
    Binding, Def, DefDatabase, DefId, DefKind, ItemId, ItemTree, Key, Namespace, RefId, Resolver,
    item_tree, locate,
    styx::{
        Shape,
        code::{Code, Parts},
    },
};
use smallvec::SmallVec;

use super::Typer;
use crate::{Overload, OverloadTable, Probes, ShownSet};

/// Stands in the table for a number of parameters that a syntax error leaves in doubt.
const ANY_ARITY: usize = usize::MAX;
/// How many overloads of one number of parameters a call is said to mean.
const MOST_FITTING: usize = 8;

/// The functions of `file` that are items. A member's key has its owners for a namespace.
#[salsa::tracked]
fn function_table(db: &dyn DefDatabase, file: File) -> OverloadTable<()> {
    let tree = item_tree(db, file);
    let functions = tree.items().iter().filter_map(|head| {
        let (local, def) = head.defs().next().filter(|it| it.1.kind == DefKind::Function)?;
        let item = ItemId { file, key: head.key };
        let overload = Overload { def: item.def(local), signature: (), probes: Probes::new() };
        Some((full_key(tree, item, &def.key), arity(def), overload))
    });
    OverloadTable::new(functions, |()| ())
}

fn arity(def: &Def) -> usize {
    Shape::of(def).and_then(Shape::arity).map_or(ANY_ARITY, |it| it as usize)
}

fn full_key(tree: &ItemTree, item: ItemId, key: &Key) -> Key {
    let heads =
        std::iter::successors(tree.item(item.key), |it| tree.item(it.owner?.item(item).key));
    let owners: Vec<&str> =
        heads.skip(1).filter_map(|it| Some(&*it.defs().next()?.1.key.name)).collect();
    key.moved(Namespace::new(owners.into_iter().rev()))
}

impl Typer<'_> {
    /// The overloads of `function`, which the use `name` found, that take `count` arguments.
    pub(super) fn fitting(
        &self,
        name: RefId,
        function: &Binding,
        count: u32,
    ) -> SmallVec<[Binding; 1]> {
        let (db, used, count) = (self.db, &self.body[name], count as usize);
        let DefId::Source(item, local) = function.def else { return [function.clone()].into() };
        if local.0.is_inner() {
            let fits = |it: &Binding| {
                declan_hir_def::def(db, it.def)
                    .is_some_and(|it| [count, ANY_ARITY].contains(&arity(it)))
            };
            return self
                .overloads(name, function)
                .into_iter()
                .filter(fits)
                .take(MOST_FITTING)
                .collect();
        }
        let (table, key) = (
            function_table(db, item.file),
            full_key(item_tree(db, item.file), item, &used.path.key),
        );
        let sets = [count, ANY_ARITY].into_iter().filter_map(|it| table.get(&key, it));
        let bindings = sets.flat_map(|it| it.all()).filter_map(|it| {
            let def = declan_hir_def::def(db, it.def)?;
            let (visibility, is_plain) = (def.visibility, def.is_plain());
            Some(Binding { def: it.def, visibility, is_plain, ..function.clone() })
        });
        bindings.filter(|it| self.resolver(used.position).can_use(it)).take(MOST_FITTING).collect()
    }

    pub(super) fn overloads(&self, name: RefId, function: &Binding) -> SmallVec<[Binding; 1]> {
        let used = &self.body[name];
        let resolver = match function.def {
            DefId::Source(_, local) if local.0.is_inner() => {
                Resolver::for_item(self.db, self.item).at(used.position)
            }
            _ => self.resolver(used.position),
        };
        resolver.overloads(&used.path.key, function)
    }
}

pub(super) fn show(db: &dyn DefDatabase, file: File) -> Vec<ShownSet> {
    let mut sets = function_table(db, file).show(|it| signature(db, it.def).unwrap_or_default());
    sets.retain(|it| it.arity != ANY_ARITY);
    sets
}

/// The text of a function from its name to its result, on one line.
fn signature(db: &dyn DefDatabase, def: DefId) -> Option<String> {
    let Parts::Function { signature, .. } = Code::find(db, def)?.1.parts else { return None };
    let place = locate(db, def.item()?.anchor(signature));
    Some(place.file.text(db)[place.range].split_whitespace().collect::<Vec<_>>().join(" "))
}
