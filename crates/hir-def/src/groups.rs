//! Recursive groups of items, and of the declarations in a body.

use declan_base_db::File;
use declan_syntax::Code;

use crate::{
    Anchor, Body, DeclarationId, DefDatabase, DefId, Diagnostic, Graph, Groups, ItemId, RefId,
    Resolution, item_tree, items, quoted_list, resolution,
};

/// The use that makes one item depend on another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Dependency {
    pub at: Anchor,
    /// What is special about the use, such as `negated`.
    pub note: Option<&'static str>,
}

/// Items in groups, each group after those that it uses.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ItemGroups {
    /// The item that each node stands for.
    pub items: Vec<ItemId>,
    pub groups: Groups<Dependency>,
}

impl ItemGroups {
    /// The groups among the items of `file`, given each use and the definition that it means.
    pub fn within(
        db: &dyn DefDatabase,
        file: File,
        uses: impl IntoIterator<Item = (ItemId, RefId, DefId)>,
    ) -> ItemGroups {
        let tree = item_tree(db, file);
        let edges = uses.into_iter().filter_map(|(from, id, def)| {
            let DefId::Source(to, local) = def else { return None };
            if to.file != file || local.0.is_inner() {
                return None;
            }
            let dependency = Dependency { at: from.anchor(id), note: None };
            Some((tree.index(from.key)? as u32, tree.index(to.key)? as u32, dependency))
        });
        let groups = Graph::new(tree.items.len(), edges).into_groups();
        ItemGroups {
            items: tree.items.iter().map(|it| ItemId { file, key: it.key }).collect(),
            groups,
        }
    }
}

/// The groups that name resolution alone shows among the items of `file`. Node `n` is item `n`.
#[salsa::tracked]
pub fn groups(db: &dyn DefDatabase, file: File) -> ItemGroups {
    let uses = items(db, file).flat_map(|item| {
        let id = item.id;
        resolution(db, item).dependencies().map(move |(used, binding)| (id, used, binding.def))
    });
    ItemGroups::within(db, file, uses)
}

/// The groups among the declarations nested in a body. Node `n` is declaration `n`. A use counts
/// for the enclosing declaration that stands beside the one it names.
pub fn local_groups(item: ItemId, body: &Body, resolution: &Resolution) -> Groups<Dependency> {
    let node = |id: DeclarationId| id.into_raw().into_u32();
    let parent = |id: &DeclarationId| body.declarations[*id].parent;
    let edges = resolution.dependencies().filter_map(|(id, binding)| {
        let DefId::Source(owner, local) = binding.def else { return None };
        let to = (owner == item).then(|| body.def(local).declaration)??;
        let mut around = std::iter::successors(body[id].declaration, parent);
        let from = around.find(|it| parent(it) == parent(&to))?;
        Some((node(from), node(to), Dependency { at: item.anchor(id), note: None }))
    });
    Graph::new(body.declarations.len(), edges).into_groups()
}

impl Diagnostic {
    /// An error that shows a cycle from [`Groups::cycle`] edge by edge. It stands at the first use,
    /// and its message is `summary` followed by the chain.
    pub fn cycle(
        code: &'static Code,
        summary: &str,
        steps: &[(u32, u32, &Dependency)],
        name: impl Fn(u32) -> String,
    ) -> Option<Diagnostic> {
        let describe = |&(from, to, edge): &(u32, u32, &Dependency)| {
            let note = edge.note.map(|note| format!(" ({note})")).unwrap_or_default();
            (edge.at, format!("`{}` uses `{}`{note}", name(from), name(to)))
        };
        let (first, rest) = steps.split_first()?;
        let chain = [first.0].into_iter().chain(steps.iter().map(|step| step.1)).map(&name);
        let (at, label) = describe(first);
        let message = format!("{summary}: {}", quoted_list(chain, " -> "));
        let related = rest.iter().map(describe).collect();
        Some(Diagnostic { related, ..Diagnostic::new(code, at, message).label(label) })
    }
}
