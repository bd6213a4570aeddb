//! `declan inspect groups`: the recursive groups, each after those that it uses.

use std::collections::{BTreeSet, HashMap};

use declan_ide::{Cancellable, FileId, GroupGraph, hir::Module};
use serde::Serialize;

use super::{Context, Row, Symbol, dot_string};

#[derive(Serialize)]
pub struct Group {
    number: usize,
    recursive: bool,
    members: Vec<Member>,
}

#[derive(Serialize)]
struct Member {
    id: usize,
    #[serde(flatten)]
    symbol: Symbol,
    uses: BTreeSet<Use>,
}

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    id: usize,
    name: String,
    note: Option<&'static str>,
}

/// The graphs of `files` as one. Where they overlap, a definition is listed once.
pub fn of(from: &Context, files: &[FileId]) -> Cancellable<Vec<Group>> {
    let (mut groups, mut ids) = (Vec::new(), HashMap::new());
    for file in one_of_each_program(from, files)? {
        let GroupGraph { nodes, groups: found, .. } = from.analysis.groups(file)?;
        let known = ids.len();
        let mut id_of = vec![0; nodes.len()];
        for &node in found.iter().flat_map(|group| &group.nodes) {
            let (symbol, next) = (&nodes[node].symbol, ids.len());
            id_of[node] = *ids.entry((symbol.location, symbol.name.clone())).or_insert(next);
        }
        for group in found {
            let members = group.nodes.iter().filter(|&&node| id_of[node] >= known).map(|&node| {
                let uses = nodes[node].uses.iter().map(|it| {
                    let name = nodes[it.node].symbol.name.clone();
                    Use { id: id_of[it.node], name, note: it.note }
                });
                let symbol = from.symbol(&nodes[node].symbol)?;
                Ok(Member { id: id_of[node], symbol, uses: uses.collect() })
            });
            let members = members.collect::<Cancellable<Vec<_>>>()?;
            if !members.is_empty() {
                let number = groups.len() + 1;
                groups.push(Group { number, recursive: group.is_recursive, members });
            }
        }
    }
    Ok(groups)
}

/// Files that share a scope have one graph, which need not be built for each of them.
fn one_of_each_program(from: &Context, files: &[FileId]) -> Cancellable<Vec<FileId>> {
    from.analysis.with_semantics(|it| {
        let mut modules: Vec<_> =
            files.iter().filter_map(|&file| Module::of(it.db, file)).collect();
        modules.dedup_by(|next, kept| next.shares_scope_with(it.db, *kept));
        modules.into_iter().map(Module::file).collect()
    })
}

impl Row for Group {
    fn lines(&self) -> Vec<String> {
        let Group { number, recursive, members } = self;
        let mut lines =
            vec![format!("group {number}{}", if *recursive { ", recursive" } else { "" })];
        for Member { symbol, uses, .. } in members {
            let spell = |Use { name, note, .. }: &Use| match note {
                Some(note) => format!("{name} ({note})"),
                None => name.clone(),
            };
            let uses = uses.iter().map(spell).collect::<Vec<_>>().join(", ");
            let uses = if uses.is_empty() { uses } else { format!(", uses {uses}") };
            lines.push(format!("  {symbol}, {}{uses}", symbol.whereabouts()));
        }
        lines
    }
}

pub fn graph(groups: &[Group]) -> Vec<String> {
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for Group { number, recursive, members } in groups {
        let node = |it: &Member| format!("n{} [label={}]", it.id, dot_string(&it.symbol.name));
        if *recursive {
            nodes.push(format!("subgraph cluster_{number} {{"));
            nodes.extend(members.iter().map(|member| format!("  {}", node(member))));
            nodes.push("}".to_owned());
        } else {
            nodes.extend(members.iter().map(node));
        }
        for member in members {
            edges.extend(member.uses.iter().map(|it| {
                let note =
                    it.note.map(|note| format!(" [label={} style=dashed]", dot_string(note)));
                format!("n{} -> n{}{}", member.id, it.id, note.unwrap_or_default())
            }));
        }
    }
    [nodes, edges].concat()
}
