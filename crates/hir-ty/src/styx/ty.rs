//! A static type: what it is at heart, and the pointers and arrays around that.

use declan_hir_def::{DefDatabase, DefId, DefKind, def, styx::Basic};

/// It keeps no template arguments and no lengths, which play no part in finding a member.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ty {
    pub core: Core,
    /// Below a leading 1, a bit for each modifier, the outermost lowest: 1 for a pointer.
    layers: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Core {
    /// A template parameter, what is not inferred, or what a reported fault leaves.
    Unknown,
    /// The type of a definition on a cycle. Its users see `Unknown`.
    Cyclic,
    Basic(Basic),
    Function,
    /// An aggregate, a template or an enum.
    Named(DefId, DefKind),
}

impl Ty {
    pub const UNKNOWN: Ty = Ty::new(Core::Unknown);

    pub const fn new(core: Core) -> Ty {
        Ty { core, layers: 1 }
    }

    /// The core, if nothing is around it.
    pub fn bare(self) -> Option<Core> {
        (self.layers == 1).then_some(self.core)
    }

    pub(super) fn pointer(self) -> Ty {
        self.wrapped(1)
    }

    pub(super) fn array(self) -> Ty {
        self.wrapped(0)
    }

    fn wrapped(self, bit: u64) -> Ty {
        self.layers.checked_mul(2).map_or(Ty::UNKNOWN, |it| Ty { layers: it | bit, ..self })
    }

    /// What an array holds, or a pointer points at.
    pub(super) fn element(self) -> Ty {
        if self.layers > 1 { Ty { layers: self.layers >> 1, ..self } } else { Ty::UNKNOWN }
    }

    pub(super) fn pointee(self) -> Ty {
        if self.layers & 1 == 1 { self.element() } else { Ty::UNKNOWN }
    }

    /// The definition that a dot looks into, through at most one pointer.
    pub(super) fn owner(self) -> Option<(DefId, DefKind)> {
        match self.core {
            Core::Named(def, kind) if matches!(self.layers, 0b1 | 0b11) => Some((def, kind)),
            _ => None,
        }
    }

    /// The type as Styx writes it, if that is known.
    pub fn show(self, db: &dyn DefDatabase) -> Option<String> {
        let mut text = match self.core {
            Core::Unknown | Core::Cyclic | Core::Function => return None,
            Core::Basic(basic) => basic.to_string(),
            Core::Named(id, _) => def(db, id)?.key.name.to_string(),
        };
        let inner_first = (0..self.layers.ilog2()).rev();
        text.extend(inner_first.map(|bit| if self.layers >> bit & 1 == 1 { "*" } else { "[]" }));
        Some(text)
    }
}
