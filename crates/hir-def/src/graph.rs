//! The one group finder: strongly connected components, and the cycles that show them.
//!
//! It is written here because it must not recurse, and must order the groups by the source.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

/// Nodes are numbered from 0. Each edge goes from a user to what it uses, and carries an `E`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph<E> {
    /// Where each node's edges start in `edges`, and one more number for the end.
    starts: Vec<u32>,
    edges: Vec<(u32, E)>,
}

/// Nodes that all reach each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Group<'a> {
    /// In ascending order.
    pub nodes: &'a [u32],
    /// Whether it holds a cycle: it has several nodes, or its one node uses itself.
    pub is_recursive: bool,
}

/// A graph with its groups.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Groups<E> {
    pub graph: Graph<E>,
    /// The nodes, group after group.
    order: Vec<u32>,
    /// Where each group starts in `order`, and one more number for the end.
    starts: Vec<u32>,
    group_of: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

impl<E> Graph<E> {
    /// A graph of `count` nodes with edges `(from, to, label)`.
    pub fn new(count: usize, edges: impl IntoIterator<Item = (u32, u32, E)>) -> Graph<E> {
        let mut edges: Vec<_> = edges.into_iter().collect();
        edges.sort_by_key(|&(from, ..)| from);
        let mut starts = vec![0; count + 1];
        edges.iter().for_each(|&(from, ..)| starts[from as usize + 1] += 1);
        (0..count).for_each(|node| starts[node + 1] += starts[node]);
        Graph { starts, edges: edges.into_iter().map(|(_, to, label)| (to, label)).collect() }
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// What `node` uses.
    pub fn edges(&self, node: u32) -> &[(u32, E)] {
        &self.edges[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// Finds the groups, by Tarjan's algorithm.
    pub fn into_groups(self) -> Groups<E> {
        let count = self.node_count();
        let (mut order, mut starts) = (Vec::with_capacity(count), vec![0]);
        let mut group_of = vec![UNSEEN; count];
        // For each node on `open`, the lowest place on `open` that it is known to reach.
        let mut low = vec![UNSEEN; count];
        let mut open: Vec<u32> = Vec::new();
        // The nodes being visited, each with its place on `open` and its next edge.
        let mut path: Vec<(u32, u32, usize)> = Vec::new();
        for root in 0..count as u32 {
            let mut entering = (low[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node as usize] = open.len() as u32;
                    path.push((node, open.len() as u32, 0));
                    open.push(node);
                }
                let Some((node, place, next)) = path.last_mut() else { break };
                match self.edges(*node).get(*next).map(|&(to, _)| to as usize) {
                    // The edge is looked at again once its target has been visited.
                    Some(to) if low[to] == UNSEEN => entering = Some(to as u32),
                    Some(to) => {
                        if group_of[to] == UNSEEN {
                            low[*node as usize] = low[*node as usize].min(low[to]);
                        }
                        *next += 1;
                    }
                    None => {
                        if low[*node as usize] == *place {
                            let members = &mut open[*place as usize..];
                            members.sort_unstable();
                            members
                                .iter()
                                .for_each(|&it| group_of[it as usize] = starts.len() as u32 - 1);
                            order.extend(open.drain(*place as usize..));
                            starts.push(order.len() as u32);
                        }
                        path.pop();
                    }
                }
            }
        }
        Groups { graph: self, order, starts, group_of }
    }
}

impl<E> Groups<E> {
    /// The groups in the order of their nodes, except that each comes after all that it uses.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Group<'_>> {
        (0..self.starts.len() - 1).map(|index| self.group(index))
    }

    pub fn group(&self, index: usize) -> Group<'_> {
        let nodes = &self.order[self.starts[index] as usize..self.starts[index + 1] as usize];
        let uses_itself = || self.graph.edges(nodes[0]).iter().any(|&(to, _)| to == nodes[0]);
        Group { nodes, is_recursive: nodes.len() > 1 || uses_itself() }
    }

    /// The index of the group that holds `node`.
    pub fn group_of(&self, node: u32) -> usize {
        self.group_of[node as usize] as usize
    }

    /// A shortest cycle from `node` back to it whose first edge passes `first`, as steps
    /// `(from, to, label)`.
    pub fn cycle(&self, node: u32, first: impl Fn(&E) -> bool) -> Option<Vec<(u32, u32, &E)>> {
        let mut came_by: FxHashMap<u32, (u32, u32, &E)> = FxHashMap::default();
        let mut queue = VecDeque::from([node]);
        while !came_by.contains_key(&node) {
            let from = queue.pop_front()?;
            for (to, label) in self.graph.edges(from) {
                if self.group_of(*to) == self.group_of(node) && (from != node || first(label)) {
                    came_by.entry(*to).or_insert_with(|| {
                        queue.push_back(*to);
                        (from, *to, label)
                    });
                }
            }
        }
        let earlier = |&(from, ..): &(u32, u32, &E)| (from != node).then(|| came_by[&from]);
        let mut steps: Vec<_> = std::iter::successors(Some(came_by[&node]), earlier).collect();
        steps.reverse();
        Some(steps)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn groups(count: usize, edges: &[(u32, u32)]) -> Groups<()> {
        Graph::new(count, edges.iter().map(|&(from, to)| (from, to, ()))).into_groups()
    }

    #[test]
    fn groups_come_after_what_they_use() {
        let groups = groups(6, &[(0, 3), (3, 2), (2, 3), (2, 4), (4, 4), (5, 0)]);
        let found: Vec<_> = groups.iter().map(|it| (it.nodes.to_vec(), it.is_recursive)).collect();
        let expected = [
            (vec![4], true),
            (vec![2, 3], true),
            (vec![0], false),
            (vec![1], false),
            (vec![5], false),
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn a_cycle_is_the_shortest() {
        let groups = groups(4, &[(0, 1), (1, 2), (2, 3), (3, 0), (1, 3)]);
        assert_eq!(groups.cycle(0, |_| true), Some(vec![(0, 1, &()), (1, 3, &()), (3, 0, &())]));
        assert_eq!(groups.cycle(0, |_| false), None);
    }

    #[test]
    fn a_long_ring_is_one_group() {
        let ring: Vec<_> = (0..200_000).map(|node| (node, (node + 1) % 200_000)).collect();
        assert_eq!(groups(200_000, &ring).iter().len(), 1);
    }
}
