//! Names, namespaces, the keys under which things are bound, and the paths that seek them.

use std::{fmt, sync::Arc};

use smol_str::{SmolStr, SmolStrBuilder, format_smolstr};

pub type Name = SmolStr;

/// Ends each segment of a namespace. No language allows it in a name.
const END: char = '\u{1f}';

/// A list of names from general to specific. It is only a part of keys: nothing declares it.
/// Every use of a name holds two, mostly the root, so it is one word long.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Namespace(Option<Arc<SmolStr>>);

impl Namespace {
    pub const ROOT: Namespace = Namespace(None);

    fn of(text: SmolStr) -> Namespace {
        Namespace((!text.is_empty()).then(|| Arc::new(text)))
    }

    fn text(&self) -> &str {
        self.0.as_ref().map_or("", |it| it.as_str())
    }

    /// The namespace of these segments, the most general first.
    pub fn new<'a>(segments: impl IntoIterator<Item = &'a str>) -> Namespace {
        let mut text = SmolStrBuilder::new();
        for segment in segments {
            text.push_str(segment);
            text.push(END);
        }
        Namespace::of(text.finish())
    }

    pub fn is_root(&self) -> bool {
        self.0.is_none()
    }

    /// The segments, the most general first.
    pub fn segments(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.text().split_terminator(END)
    }

    pub fn child(&self, segment: &str) -> Namespace {
        Namespace::of(format_smolstr!("{}{segment}{END}", self.text()))
    }

    /// `inner`, taken as lying below this namespace.
    pub fn join(&self, inner: &Namespace) -> Namespace {
        match (self.is_root(), inner.is_root()) {
            (true, _) => inner.clone(),
            (_, true) => self.clone(),
            _ => Namespace::of(format_smolstr!("{}{}", self.text(), inner.text())),
        }
    }

    pub fn parent(&self) -> Option<Namespace> {
        let rest = self.text().strip_suffix(END)?;
        Some(Namespace::of(rest[..rest.rfind(END).map_or(0, |end| end + 1)].into()))
    }

    /// This namespace, then each one around it, ending with the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Namespace> + use<> {
        std::iter::successors(Some(self.clone()), Namespace::parent)
    }

    /// Whether `other` is this namespace or lies below it.
    pub fn contains(&self, other: &Namespace) -> bool {
        other.text().starts_with(self.text())
    }

    /// The way from `outer` down to this namespace.
    pub fn below(&self, outer: &Namespace) -> Option<Namespace> {
        self.text().strip_prefix(outer.text()).map(|rest| Namespace::of(rest.into()))
    }
}

impl fmt::Debug for Namespace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.segments()).finish()
    }
}

/// What a definition is bound under.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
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
    pub fn moved(&self, namespace: Namespace) -> Key {
        Key { namespace, name: self.name.clone(), tag: self.tag }
    }
}

/// A name as a use writes it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Path {
    /// The name, with its qualifier as the namespace.
    pub key: Key,
    pub search: Search,
}

/// Where the qualifier of a [`Path`] starts.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Search {
    /// At the root.
    Absolute,
    /// At this namespace, then at each of its ancestors: the first key that is bound wins.
    From(Namespace),
    /// At the one namespace that this path leads to.
    Within(Box<NamespacePath>),
}

impl Path {
    /// A name with no qualifier, for a language with no namespaces.
    pub fn plain(name: impl Into<Name>) -> Path {
        Path { key: Key::new(name), search: Search::Absolute }
    }
}

/// A namespace as a use writes it. It means the nearest one that holds any name.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct NamespacePath {
    pub written: Namespace,
    /// Where the search starts; the root, for an absolute path.
    pub from: Namespace,
}
