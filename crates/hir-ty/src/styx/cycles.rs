//! Cycles among aliases, bases or constants, in any number of files.
//!
//! The queries on those say only that a definition lies on a cycle. The way round is found here,
//! among just such definitions, so a program with no cycle pays nothing.

use declan_base_db::File;
use declan_hir_def::{
    Anchor, DefDatabase, DefId, DefKind, Dependency, Diagnostic, FxIndexMap, Graph, ItemId,
    Position, codes, def, item_tree, items,
    styx::code::{Declaration, Expr, Parts},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Core, Typer, typer::type_or_cycle};

/// A place where one definition needs another.
#[derive(Debug, Clone, Copy)]
pub struct Use {
    pub at: Anchor,
    pub def: DefId,
}

/// The items of one file that plainly need each other in a circle.
///
/// Salsa finds any cycle, but at a cost that is quadratic in its length. The queries stop at these
/// before they recurse, and leave it only the few that cross files or pass through an echo.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Rings(FxHashSet<DefId>);

impl Rings {
    /// Searches among the definitions of `kinds`. What `needs` gives must surely be needed.
    pub fn find<'db>(
        db: &'db dyn DefDatabase,
        file: File,
        kinds: &[DefKind],
        needs: impl Fn(&Typer<'db>, &Declaration) -> Vec<DefId>,
    ) -> Rings {
        let defs = item_tree(db, file).items().iter().flat_map(|head| {
            let item = ItemId { file, key: head.key };
            let of_kind = head.defs().filter(|(_, it)| kinds.contains(&it.kind));
            of_kind.map(move |(local, _)| (item.def(local), (item, local)))
        });
        let nodes: FxIndexMap<DefId, _> = defs.collect();
        let edges = (0..).zip(nodes.values()).flat_map(|(from, &(item, local))| {
            let needed =
                Typer::of(db, item).and_then(|it| Some(needs(&it, it.code.declaration(local)?)));
            let inside = needed.into_iter().flatten().filter_map(|it| nodes.get_index_of(&it));
            inside.map(move |to| (from, to as u32, ()))
        });
        let groups = Graph::new(nodes.len(), edges).into_groups();
        let on_rings = groups.iter().filter(|it| it.is_recursive).flat_map(|it| it.nodes);
        Rings(on_rings.filter_map(|&it| Some(*nodes.get_index(it as usize)?.0)).collect())
    }

    pub fn contains(&self, def: DefId) -> bool {
        self.0.contains(&def)
    }
}

/// It may not ask for any type, so it follows only plain names and the table of bases.
#[salsa::tracked]
pub(super) fn type_rings(db: &dyn DefDatabase, file: File) -> Rings {
    let kinds = [DefKind::Alias, DefKind::Class, DefKind::Interface];
    Rings::find(db, file, &kinds, |typer, declaration| match declaration.parts {
        Parts::Alias(mut ty) => loop {
            match typer.code[ty] {
                Expr::Name(name) => {
                    let alias =
                        typer.resolution.binding(name).filter(|it| it.kind == DefKind::Alias);
                    break alias.map(|it| it.def).into_iter().collect();
                }
                Expr::Type(inner)
                | Expr::Pointer(inner)
                | Expr::Array(inner, _)
                | Expr::Instance(inner, _)
                | Expr::Member(inner, _) => ty = inner,
                _ => break Vec::new(),
            }
        },
        _ => typer.resolver(Position::START).bases(typer.id.def(declaration.def)),
    })
}

/// A message for each cycle whose first definition is in one file, by that definition.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Cycles(FxHashMap<DefId, Diagnostic>);

impl Cycles {
    /// Finds the cycles through the definitions of `file` that are of one of `kinds`.
    pub fn find(
        db: &dyn DefDatabase,
        file: File,
        kinds: &[DefKind],
        is_cyclic: impl Fn(DefId) -> bool,
        uses: impl Fn(DefId) -> Vec<Use>,
    ) -> Cycles {
        let defs = items(db, file).flat_map(|item| {
            let of_kind = item.body.defs().filter(|(_, it)| kinds.contains(&it.kind));
            of_kind.map(move |(local, _)| item.id.def(local))
        });
        let mut nodes: FxIndexMap<DefId, ()> =
            defs.filter(|&it| is_cyclic(it)).map(|it| (it, ())).collect();
        let (mut edges, mut from) = (Vec::new(), 0);
        while let Some((&user, ())) = nodes.get_index(from) {
            for Use { at, def } in uses(user).into_iter().filter(|it| is_cyclic(it.def)) {
                let to = nodes.insert_full(def, ()).0;
                edges.push((from as u32, to as u32, Dependency { at, note: None }));
            }
            from += 1;
        }
        let nodes: Vec<DefId> = nodes.into_keys().collect();
        let groups = Graph::new(nodes.len(), edges).into_groups();
        let place = |node: &&u32| match nodes[**node as usize] {
            DefId::Source(item, local) => {
                Some((item.file.path(db), item_tree(db, item.file).index(item.key), local))
            }
            _ => None,
        };
        let name = |node: u32| {
            def(db, nodes[node as usize]).map(|it| it.key.name.to_string()).unwrap_or_default()
        };
        let messages = groups.iter().filter(|it| it.is_recursive).filter_map(|group| {
            let &first = group.nodes.iter().min_by_key(place)?;
            let id = nodes[first as usize];
            let summary =
                match def(db, id).filter(|_| id.item().is_some_and(|it| it.file == file))?.kind {
                    DefKind::Alias => "these aliases form a cycle",
                    DefKind::Class | DefKind::Interface => "these bases form a cycle",
                    _ => "these constants form a cycle",
                };
            let steps = groups.cycle(first, |_| true)?;
            Some((id, Diagnostic::cycle(codes::DEFINITION_CYCLE, summary, &steps, name)?))
        });
        Cycles(messages.collect())
    }

    /// The message for the cycle that `def` is the first of.
    pub fn starting_at(&self, def: DefId) -> Option<Diagnostic> {
        self.0.get(&def).cloned()
    }
}

pub(super) fn is_cyclic(db: &dyn DefDatabase, def: DefId) -> bool {
    type_or_cycle(db, def).core == Core::Cyclic
}

#[salsa::tracked]
pub(super) fn type_cycles(db: &dyn DefDatabase, file: File) -> Cycles {
    let uses = |def| match def {
        DefId::Source(item, local) => {
            Typer::of(db, item).map(|it| it.ingredients(local)).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    let kinds = [DefKind::Alias, DefKind::Class, DefKind::Interface];
    Cycles::find(db, file, &kinds, |it| is_cyclic(db, it), uses)
}
