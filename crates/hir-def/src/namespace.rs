//! Namespaces, which are interned as the nodes of one tree.

use std::{cmp::Ordering, fmt, hash::BuildHasher, iter::successors, num::NonZeroU32};

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::{Name, interner::Interner};

/// A list of names from general to specific. It is only a part of keys: nothing declares it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Namespace(Option<NonZeroU32>);

struct Node {
    parent: Namespace,
    last: Name,
    depth: u32,
    /// A hash of the text of all its segments.
    digest: u64,
}

static NODES: Interner<Node> = Interner::new();

impl Namespace {
    pub const ROOT: Namespace = Namespace(None);

    /// The namespace of these segments, the most general first.
    pub fn new<'a>(segments: impl IntoIterator<Item = &'a str>) -> Namespace {
        segments.into_iter().fold(Namespace::ROOT, Namespace::child)
    }

    fn node(self) -> Option<&'static Node> {
        self.0.map(|it| NODES.get(it))
    }

    fn depth(self) -> u32 {
        self.node().map_or(0, |it| it.depth)
    }

    /// A hash that is the same in every run.
    pub(crate) fn digest(self) -> u64 {
        self.node().map_or(0, |it| it.digest)
    }

    #[inline]
    pub fn is_root(self) -> bool {
        self.0.is_none()
    }

    /// The segments past the first `depth`, the most general first.
    fn names_from(self, depth: u32) -> impl DoubleEndedIterator<Item = Name> {
        let nodes = successors(self.node(), |it| it.parent.node());
        let names: SmallVec<[Name; 4]> =
            nodes.take_while(|it| it.depth > depth).map(|it| it.last).collect();
        names.into_iter().rev()
    }

    /// The segments, the most general first.
    pub fn segments<'a>(self) -> impl DoubleEndedIterator<Item = &'a str> {
        self.names_from(0).map(|it| it.as_str())
    }

    pub fn child(self, segment: impl Into<Name>) -> Namespace {
        let last = segment.into();
        let make = || {
            let digest = FxBuildHasher.hash_one((self.digest(), last.as_str()));
            Node { parent: self, last, depth: self.depth() + 1, digest }
        };
        let is_it = |it: &Node| (it.parent, it.last) == (self, last);
        Namespace(Some(NODES.intern(FxBuildHasher.hash_one((self, last)), is_it, make)))
    }

    /// `inner`, taken as lying below this namespace.
    #[inline]
    pub fn join(self, inner: Namespace) -> Namespace {
        match (self.is_root(), inner.is_root()) {
            (true, _) => inner,
            (_, true) => self,
            _ => inner.names_from(0).fold(self, Namespace::child),
        }
    }

    #[inline]
    pub fn parent(self) -> Option<Namespace> {
        self.node().map(|it| it.parent)
    }

    /// The most specific segment.
    pub fn last(self) -> Option<Name> {
        self.node().map(|it| it.last)
    }

    /// This namespace, then each one around it, ending with the root.
    pub fn ancestors(self) -> impl Iterator<Item = Namespace> {
        successors(Some(self), |it| it.parent())
    }

    /// The namespace of its first `depth` segments.
    fn cut_to(self, depth: u32) -> Namespace {
        self.ancestors().find(|it| it.depth() <= depth).unwrap_or_default()
    }

    /// Whether `other` is this namespace or lies below it.
    pub fn contains(self, other: Namespace) -> bool {
        self.is_root() || other.cut_to(self.depth()) == self
    }

    /// The way from `outer` down to this namespace.
    pub fn below(self, outer: Namespace) -> Option<Namespace> {
        let way = || self.names_from(outer.depth()).fold(Namespace::ROOT, Namespace::child);
        outer.contains(self).then(way)
    }
}

/// Segment by segment, so all that lies below a namespace comes right after it.
impl Ord for Namespace {
    fn cmp(&self, other: &Namespace) -> Ordering {
        let depth = self.depth().min(other.depth());
        let pairs = self.cut_to(depth).ancestors().zip(other.cut_to(depth).ancestors());
        match pairs.take_while(|(a, b)| a != b).last() {
            Some((a, b)) => a.last().cmp(&b.last()),
            None => self.depth().cmp(&other.depth()),
        }
    }
}

impl PartialOrd for Namespace {
    fn partial_cmp(&self, other: &Namespace) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Namespace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.segments()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn namespaces_behave_as_lists_of_names() {
        let lists: [&[&str]; 7] =
            [&["b", "a"], &[], &["ab"], &["a", "b", "c"], &["a"], &["a", "b"], &["a", "c"]];
        let of = |list: &[&str]| Namespace::new(list.iter().copied());
        for (a, b) in lists.iter().flat_map(|a| lists.iter().map(move |b| (*a, *b))) {
            assert_eq!(of(a).cmp(&of(b)), a.cmp(b));
            assert_eq!(of(a).below(of(b)), a.strip_prefix(b).map(of));
            assert_eq!(of(a).join(of(b)).segments().collect::<Vec<_>>(), [a, b].concat());
        }
    }
}
