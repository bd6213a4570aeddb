//! Keli's types.

use std::{
    hash::{BuildHasher, Hash, Hasher},
    sync::Arc,
};

use declan_hir_def::{DefId, Name};
use rustc_hash::FxBuildHasher;

use crate::{Probe, Probes, probe};

/// How many parts a type may have. It bounds every walk over a type, which can double at each step
/// of a program.
pub(super) const MAX_TYPE_SIZE: u32 = 10_000;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Ty {
    /// The type of something whose fault is already reported. It fits everything.
    Error,
    Int,
    Float,
    String,
    /// What `ffi.javascript` gives without `as`. It can be printed, and fits only a variable.
    Uncast,
    /// A declared type variable, by its number in its declaration.
    Param(u32),
    /// A type that is not known yet. In the type of a declaration it is fresh at each use.
    Var(u32),
    App(Arc<App>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Array,
    Function,
    Union(DefId),
    /// The keys, sorted.
    Object(Arc<[Name]>),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct App {
    hash: u64,
    size: u32,
    holds: u8,
    pub(super) head: Head,
    pub(super) args: Box<[Ty]>,
}

impl Hash for App {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

/// What a type can hold, as bits for [`Ty::holds`].
pub(super) const ERRORS: u8 = 1;
pub(super) const PARAMS: u8 = 2;
pub(super) const VARS: u8 = 4;

impl Ty {
    pub(super) fn app(head: Head, args: impl IntoIterator<Item = Ty>) -> Ty {
        let args: Box<[Ty]> = args.into_iter().collect();
        let size = args.iter().fold(1u32, |sum, it| sum.saturating_add(it.size()));
        let holds = args.iter().fold(0, |all, it| all | it.bits());
        Ty::App(Arc::new(App {
            hash: FxBuildHasher.hash_one((&head, &args)),
            size,
            holds,
            head,
            args,
        }))
    }

    pub(super) fn object(fields: impl IntoIterator<Item = (Name, Ty)>) -> Ty {
        let mut fields: Vec<_> = fields.into_iter().collect();
        fields.sort_by_key(|a| a.0);
        fields.dedup_by(|a, b| a.0 == b.0);
        let (keys, types): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        Ty::app(Head::Object(keys.into()), types)
    }

    pub(super) fn size(&self) -> u32 {
        if let Ty::App(app) = self { app.size } else { 1 }
    }

    fn bits(&self) -> u8 {
        match self {
            Ty::Error => ERRORS,
            Ty::Param(_) => PARAMS,
            Ty::Var(_) => VARS,
            Ty::App(app) => app.holds,
            _ => 0,
        }
    }

    pub(super) fn holds(&self, any_of: u8) -> bool {
        self.bits() & any_of != 0
    }

    pub(super) fn parts(&self) -> Option<(&Head, &[Ty])> {
        if let Ty::App(app) = self { Some((&app.head, &app.args)) } else { None }
    }

    /// The arguments, if it has this head.
    pub(super) fn arguments(&self, head: &Head) -> Option<&[Ty]> {
        self.parts().filter(|it| it.0 == head).map(|it| it.1)
    }

    /// The keys and types of the properties, if it is an object.
    pub(super) fn fields(&self) -> Option<(&[Name], &[Ty])> {
        let (Head::Object(keys), types) = self.parts()? else { return None };
        Some((keys, types))
    }

    pub(super) fn field(&self, key: &Name) -> Option<&Ty> {
        let (keys, types) = self.fields()?;
        Some(&types[keys.binary_search(key).ok()?])
    }

    /// Replaces each leaf of the sorts in `which`.
    pub(super) fn map(&self, which: u8, replace: &mut impl FnMut(&Ty) -> Ty) -> Ty {
        match self {
            _ if !self.holds(which) => self.clone(),
            Ty::App(app) => {
                Ty::app(app.head.clone(), app.args.iter().map(|it| it.map(which, replace)))
            }
            _ => replace(self),
        }
    }

    /// Puts `arguments` in place of the declared variables.
    pub(super) fn substitute(&self, arguments: &[Ty]) -> Ty {
        self.map(PARAMS, &mut |it| match it {
            Ty::Param(index) => arguments.get(*index as usize).cloned().unwrap_or(Ty::Error),
            _ => it.clone(),
        })
    }
}

/// Four spots for each type: its outermost constructor, the constructors down its first and its last
/// arguments, and the whole of it. `are_rigid` is for the arguments of a call, whose declared
/// variables fit only a variable.
pub(super) fn probes(types: &[Ty], are_rigid: bool) -> Probes {
    let open = if are_rigid { ERRORS | VARS } else { ERRORS | VARS | PARAMS };
    let spine = |start: &Ty, next: fn(&[Ty]) -> Option<&Ty>| -> Probe {
        let (mut ty, mut above) = (start, None);
        while let Some((head, args)) = ty.parts() {
            above = probe((above, head));
            let Some(inner) = next(args) else { return above };
            ty = inner;
        }
        probe((above, ty)).filter(|_| !ty.holds(open))
    };
    let whole = |ty: &Ty| probe(ty).filter(|_| !ty.holds(open));
    let spots =
        |it| [spine(it, |_| None), spine(it, <[Ty]>::first), spine(it, <[Ty]>::last), whole(it)];
    types.iter().flat_map(spots).collect()
}

/// What a type variable may stand for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Constraint {
    Any,
    /// Its fault is already reported: whatever is done with such a variable passes.
    Error,
    Interface(DefId),
    /// Any object with at least these properties.
    Row(Ty),
}

impl Constraint {
    pub(super) fn substitute(&self, arguments: &[Ty]) -> Constraint {
        match self {
            Constraint::Row(row) => Constraint::Row(row.substitute(arguments)),
            _ => self.clone(),
        }
    }
}
