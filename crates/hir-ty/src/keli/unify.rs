//! The unknown types of one body, and unification that can be undone.

use super::ty::{ERRORS, MAX_TYPE_SIZE, Ty, VARS};

#[derive(Default)]
pub(super) struct Unifier {
    values: Vec<Option<Ty>>,
    /// The variables that were bound, in order.
    trail: Vec<u32>,
    /// A type grew past the limit, and was cut short with errors.
    pub(super) overflowed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Snapshot(usize, usize);

impl Unifier {
    pub(super) fn fresh(&mut self) -> Ty {
        self.values.push(None);
        Ty::Var(self.values.len() as u32 - 1)
    }

    pub(super) fn several(&mut self, count: usize) -> Vec<Ty> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot(self.values.len(), self.trail.len())
    }

    pub(super) fn roll_back(&mut self, to: Snapshot) {
        self.trail.drain(to.1..).for_each(|it| self.values[it as usize] = None);
        self.values.truncate(to.0);
    }

    /// `ty` with its outermost constructor showing, if that is known.
    pub(super) fn shallow<'a>(&'a self, mut ty: &'a Ty) -> &'a Ty {
        while let Ty::Var(index) = ty
            && let Some(value) = &self.values[*index as usize]
        {
            ty = value;
        }
        ty
    }

    /// `ty` with all that is known filled in.
    pub(super) fn resolve(&mut self, ty: &Ty) -> Ty {
        let resolved = self.fill(ty, &mut { MAX_TYPE_SIZE });
        // A type that grew again from an error is the same mistake.
        self.overflowed |= resolved.is_none() && !ty.holds(ERRORS);
        resolved.unwrap_or(Ty::Error)
    }

    fn fill(&self, ty: &Ty, room: &mut u32) -> Option<Ty> {
        let ty = self.shallow(ty);
        let Some((head, args)) = ty.parts().filter(|_| ty.holds(VARS)) else {
            *room = room.checked_sub(ty.size())?;
            return Some(ty.clone());
        };
        *room = room.checked_sub(1)?;
        let args: Option<Vec<Ty>> = args.iter().map(|it| self.fill(it, room)).collect();
        Some(Ty::app(head.clone(), args?))
    }

    /// A declaration's type with fresh variables for its unknown parts.
    pub(super) fn instantiate(&mut self, ty: &Ty) -> Ty {
        let base = self.values.len() as u32;
        ty.map(VARS, &mut |it| {
            let Ty::Var(index) = it else { return it.clone() };
            self.values.resize(self.values.len().max((base + index + 1) as usize), None);
            Ty::Var(base + index)
        })
    }

    /// `ty` as the type of a declaration: its unknown parts are numbered from 0.
    pub(super) fn generalise(&mut self, ty: &Ty) -> Ty {
        let mut seen = declan_hir_def::FxIndexMap::default();
        self.resolve(ty).map(VARS, &mut |it| Ty::Var(seen.insert_full(it.clone(), ()).0 as u32))
    }

    /// Makes the types equal if that can be done, and otherwise changes nothing.
    pub(super) fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        let before = self.snapshot();
        let fits = self.join(a, b, &mut (4 * MAX_TYPE_SIZE));
        if !fits {
            self.roll_back(before);
        }
        fits
    }

    fn join(&mut self, a: &Ty, b: &Ty, room: &mut u32) -> bool {
        let (a, b) = (self.shallow(a).clone(), self.shallow(b).clone());
        let Some(left) = room.checked_sub(1) else {
            self.overflowed = true;
            return true;
        };
        *room = left;
        match (&a, &b) {
            _ if a == b => true,
            // The newer points at the older, which keeps the ways short.
            (&Ty::Var(x), &Ty::Var(y)) => self.bind(x.max(y), &Ty::Var(x.min(y))),
            (Ty::Var(index), other) | (other, Ty::Var(index)) => self.bind(*index, other),
            (Ty::Error, other) | (other, Ty::Error) => {
                // What it would have told is lost too, and must not be guessed at.
                let parts = other.parts().filter(|_| other.holds(VARS)).map_or(&[][..], |it| it.1);
                parts.iter().all(|it| self.join(it, &Ty::Error, room))
            }
            (Ty::App(a), Ty::App(b)) => {
                a.head == b.head && a.args.iter().zip(&b.args).all(|(a, b)| self.join(a, b, room))
            }
            _ => false,
        }
    }

    fn bind(&mut self, index: u32, ty: &Ty) -> bool {
        let ty = self.resolve(ty);
        if occurs(index, &ty) {
            return false;
        }
        self.values[index as usize] = Some(ty);
        self.trail.push(index);
        true
    }
}

fn occurs(index: u32, ty: &Ty) -> bool {
    match ty {
        Ty::App(app) => ty.holds(VARS) && app.args.iter().any(|it| occurs(index, it)),
        _ => *ty == Ty::Var(index),
    }
}
