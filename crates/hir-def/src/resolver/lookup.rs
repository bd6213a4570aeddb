//! The outcome of a search, and how two outcomes combine.

use crate::Binding;

/// The outcome of a search.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Lookup {
    Found(Binding),
    /// Several definitions have an equal claim.
    Ambiguous(Vec<Binding>),
    /// It exists, and may not be used from here.
    Hidden(Binding),
    /// Not found, though something that could not be read may bind it.
    Unknown,
    Missing,
}

impl Lookup {
    pub fn found(self) -> Option<Binding> {
        match self {
            Lookup::Found(binding) => Some(binding),
            _ => None,
        }
    }

    pub(super) fn is_settled(&self) -> bool {
        matches!(self, Lookup::Found(_) | Lookup::Ambiguous(_))
    }

    /// This outcome if it settles the search; else the better of it and the next.
    #[inline]
    pub(super) fn or_else(self, next: impl FnOnce() -> Lookup) -> Lookup {
        match self {
            Lookup::Found(_) | Lookup::Ambiguous(_) => self,
            Lookup::Missing => next(),
            Lookup::Hidden(_) | Lookup::Unknown => match next() {
                Lookup::Missing | Lookup::Hidden(_) => self,
                better => better,
            },
        }
    }

    /// The claims of both. What is hidden or not known makes none.
    #[inline]
    pub(super) fn and_rival(self, other: Lookup) -> Lookup {
        match (self.is_settled(), other.is_settled()) {
            (false, false) => Lookup::Missing,
            (true, false) => self,
            (false, true) => other,
            (true, true) => Lookup::Ambiguous([self, other].map(Lookup::into_claims).concat()),
        }
    }

    pub(super) fn into_claims(self) -> Vec<Binding> {
        match self {
            Lookup::Found(binding) => vec![binding],
            Lookup::Ambiguous(claims) => claims,
            _ => Vec::new(),
        }
    }
}
