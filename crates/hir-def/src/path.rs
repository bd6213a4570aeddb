//! The keys under which things are bound, and the paths that seek them.

use crate::{Name, Namespace};

/// What a definition is bound under.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key {
    pub namespace: Namespace,
    pub name: Name,
    /// Keeps apart things of one name that never meet, such as arities, or labels and values.
    pub tag: u32,
}

impl Key {
    /// `name` in the root namespace.
    pub fn new(name: impl Into<Name>) -> Key {
        Key { namespace: Namespace::ROOT, name: name.into(), tag: 0 }
    }

    /// The same name and tag in another namespace.
    pub fn moved(self, namespace: Namespace) -> Key {
        Key { namespace, ..self }
    }
}

/// A name as a use writes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Path {
    /// The name, with its qualifier as the namespace.
    pub key: Key,
    pub search: Search,
}

/// Where the qualifier of a [`Path`] starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Search {
    /// At the root.
    Absolute,
    /// At this namespace, then at each of its ancestors: the first key that is bound wins.
    From(Namespace),
    /// At the one namespace that this path leads to.
    Within(NamespacePath),
}

impl Path {
    /// A name with no qualifier, for a language with no namespaces.
    pub fn plain(name: impl Into<Name>) -> Path {
        Path { key: Key::new(name), search: Search::Absolute }
    }

    /// Whether its own key is the only one that it tries.
    pub(crate) fn has_one_key(&self) -> bool {
        matches!(self.search, Search::Absolute | Search::From(Namespace::ROOT))
    }
}

/// A namespace as a use writes it. It means the nearest one that holds any name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct NamespacePath {
    pub written: Namespace,
    /// Where the search starts; the root, for an absolute path.
    pub from: Namespace,
}
