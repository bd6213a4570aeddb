//! The results of the chief queries, as plain data.

use std::collections::BTreeMap;

use declan_hir_def::{
    At, DefId, EdgeId, ItemId, Located, Namespace, Resolver, frontend, imports, item_tree,
};
use declan_hir_ty::checker;

use crate::{Database, Definition, FileId, FileRange, Module, Symbol};

/// A declaration on the outer spine of a file: the unit of incremental work.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ItemEntry {
    /// Its whole text.
    pub location: FileRange,
    /// What it defines for others to use.
    pub definitions: Vec<Symbol>,
    /// Its imports, and whatever else in it brings names from another place.
    pub edges: Vec<FileRange>,
    /// The definition whose member it is.
    pub owner: Option<Symbol>,
}

/// One line of a namespace map.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameEntry {
    /// The full name under which it is bound.
    pub name: String,
    /// What that name means.
    pub definition: Symbol,
    /// The imports and the like through which it came, the nearest first.
    pub route: Vec<FileRange>,
}

/// An import, and where it leads.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportEntry {
    /// The module as it is written.
    pub path: String,
    /// Where it is written.
    pub location: FileRange,
    /// The files that it leads to.
    pub files: Vec<FileId>,
    /// Whether it leads anywhere: to `files`, or to a module that is built in.
    pub is_resolved: bool,
}

/// Which definitions use which, and the recursive groups that this makes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupGraph {
    /// The definitions.
    pub nodes: Vec<GroupNode>,
    /// The groups, each after those that it uses.
    pub groups: Vec<Group>,
}

/// A definition in a [`GroupGraph`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupNode {
    /// The first definition of its declaration.
    pub symbol: Symbol,
    /// Each use of a node in its text.
    pub uses: Vec<GroupUse>,
}

/// An edge of a [`GroupGraph`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupUse {
    /// The index of the node that is used.
    pub node: usize,
    /// Where it is used.
    pub location: FileRange,
    /// What is special about the use, such as `negated`.
    pub note: Option<&'static str>,
}

/// Definitions that all reach each other.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The indices of its nodes.
    pub nodes: Vec<usize>,
    /// Whether it holds a cycle.
    pub is_recursive: bool,
}

/// The functions of one name and number of parameters.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DispatchSet {
    /// The name.
    pub name: String,
    /// The number of parameters.
    pub arity: usize,
    /// The functions, the most specific first.
    pub overloads: Vec<Overload>,
}

/// A function in a [`DispatchSet`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overload {
    /// The function.
    pub symbol: Symbol,
    /// Its signature, as its language writes it.
    pub signature: String,
}

impl Module {
    /// Its item tree, in the order of the text.
    pub fn items(self, db: &Database) -> Vec<ItemEntry> {
        let entry = |head: &declan_hir_def::ItemHead| {
            let item = ItemId { file: self.file, key: head.key };
            let defs = head.defs().filter_map(|(local, _)| self.symbol(db, item.def(local)));
            ItemEntry {
                location: FileRange::of(db, item.anchor(At::Item)),
                definitions: defs.collect(),
                edges: head.edges().map(|(it, _)| FileRange::of(db, item.anchor(it))).collect(),
                owner: head.owner.and_then(|owner| self.symbol(db, owner.id(item))),
            }
        };
        let mut entries: Vec<_> = item_tree(db, self.file).items().iter().map(entry).collect();
        entries.sort_by_key(|it| it.location.range.start());
        entries
    }

    /// Its namespace map, sorted: the names that it ends with, and those that its last item sees,
    /// since a file that is one expression ends with none. Built-in names are left out.
    pub fn names(self, db: &Database) -> Vec<NameEntry> {
        let at_end = Resolver::for_file(db, self.file);
        let outermost = item_tree(db, self.file).items().iter().filter(|it| it.owner.is_none());
        let last = outermost.map(|it| it.position).max().map(|position| at_end.at(position));
        let visible = last.into_iter().chain([at_end]).map(|it| it.visible(Namespace::ROOT, false));
        let bindings: BTreeMap<_, _> = visible.flatten().collect();
        let place = |edge: EdgeId| FileRange::of(db, edge.anchor());
        let entries = bindings.into_iter().filter_map(|(key, binding)| {
            Some(NameEntry {
                name: (at_end.frontend.spell)(&key),
                definition: self.symbol(db, binding.def)?,
                route: binding.route.edges().map(place).collect(),
            })
        });
        entries.collect()
    }

    /// Its imports, in the order of the text.
    pub fn imports(self, db: &Database) -> Vec<ImportEntry> {
        let entries = imports(db, self.file).values().map(|it| ImportEntry {
            path: it.import.path.to_string(),
            location: FileRange::of(db, it.edge.anchor()),
            files: it.located.files().iter().map(|&file| FileId(file)).collect(),
            is_resolved: !matches!(it.located, Located::Missing(_) | Located::Unknown),
        });
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|it| it.location.range.start());
        entries
    }

    /// The recursive groups that it takes part in. Items that define nothing are left out.
    pub fn groups(self, db: &Database) -> GroupGraph {
        let found = (checker(self.language).groups)(db, self.file);
        let mut graph = GroupGraph::default();
        let mut number = |&item: &ItemId| {
            let (local, _) = item_tree(db, item.file).item(item.key)?.defs().next()?;
            let symbol = self.symbol(db, item.def(local))?;
            graph.nodes.push(GroupNode { symbol, uses: Vec::new() });
            Some(graph.nodes.len() - 1)
        };
        let numbers: Vec<Option<usize>> = found.items.iter().map(&mut number).collect();
        for (old, new) in (0..).zip(&numbers).filter_map(|(old, new)| Some((old, (*new)?))) {
            let uses = found.groups.graph.edges(old).iter().filter_map(|(to, it)| {
                let location = FileRange::of(db, it.at);
                Some(GroupUse { node: numbers[*to as usize]?, location, note: it.note })
            });
            graph.nodes[new].uses = uses.collect();
        }
        let groups = found.groups.iter().map(|group| Group {
            nodes: group.nodes.iter().filter_map(|&old| numbers[old as usize]).collect(),
            is_recursive: group.is_recursive,
        });
        GroupGraph { groups: groups.filter(|it| !it.nodes.is_empty()).collect(), ..graph }
    }

    /// Its dispatch table, sorted by name. It is empty in a language with no overloads.
    pub fn dispatch(self, db: &Database) -> Vec<DispatchSet> {
        let overload =
            |(def, signature)| Some(Overload { symbol: self.symbol(db, def)?, signature });
        let sets = (checker(self.language).dispatch)(db, self.file).into_iter();
        sets.map(|set| DispatchSet {
            name: (frontend(self.language).spell)(&set.key),
            arity: set.arity,
            overloads: set.overloads.into_iter().filter_map(overload).collect(),
        })
        .collect()
    }

    fn symbol(self, db: &Database, id: DefId) -> Option<Symbol> {
        Some(Definition::new(self.language, id)?.symbol(db))
    }
}
