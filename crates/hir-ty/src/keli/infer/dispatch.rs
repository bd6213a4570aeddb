//! Chooses among the functions of one name.

use declan_hir_def::{DefId, Key, Name};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Callee, Context, Witness, constraints::Unmet};
use crate::keli::{
    table::{FEW_OVERLOADS, Function},
    ty::{Constraint, Ty, probes},
};

/// A function, and the number of its file in the caller's view.
pub(super) type Candidate<'a> = (usize, &'a Function);
pub(super) type Candidates<'a> = SmallVec<[Candidate<'a>; 2]>;

pub(super) enum Choice<'a> {
    None,
    /// With the functions that it only ties with.
    One(Candidate<'a>, Candidates<'a>),
    Ambiguous(Candidates<'a>),
}

/// Why a function does not fit a call.
pub(super) enum Misfit {
    /// The argument of this number is not of this type.
    Argument(usize, String),
    Constraint(Unmet),
    /// It is required, and the call is on no constrained variable.
    Required,
}

pub(super) fn callee(function: &Function, witnesses: Box<[Witness]>) -> Option<Callee> {
    Some(Callee::Function(function.def.item()?, witnesses))
}

impl<'a> Context<'a> {
    /// The functions in view that the index cannot rule out for these arguments.
    fn candidates(&self, name: &Name, arguments: &[Ty]) -> Candidates<'a> {
        let (key, mut found) = (Key::new(*name), Candidates::new());
        for (file, table) in self.tables().1.iter().copied().enumerate() {
            let Some(set) = table.overloads.get(&key, arguments.len()) else { continue };
            let is_indexed = set.all().len() > FEW_OVERLOADS;
            let probes = if is_indexed { probes(arguments, true) } else { Default::default() };
            let fresh = set
                .candidates(&probes)
                .into_iter()
                .filter(|it| !table.duplicates.contains(&it.def));
            found.extend(fresh.map(|it| (file, &*it.signature)));
        }
        found
    }

    pub(super) fn choose(&mut self, name: &Name, arguments: &[Ty]) -> Choice<'a> {
        let mut fitting = self.candidates(name, arguments);
        fitting.retain(|it| self.trial(|cx| cx.fit(it.1, arguments, false).is_ok()));
        // Only a generic function accepts more than its own types, and so can be beaten.
        if fitting.len() > 1 && fitting.iter().any(|it| !it.1.constraints.is_empty()) {
            let mut unbeaten: FxHashSet<DefId> = fitting.iter().map(|it| it.1.def).collect();
            for (_, special) in &fitting {
                for (_, general) in self.candidates(name, &special.params) {
                    if unbeaten.contains(&general.def) && self.beats(special, general) {
                        unbeaten.remove(&general.def);
                    }
                }
            }
            fitting.retain(|it| unbeaten.contains(&it.1.def));
        }
        match fitting[..] {
            [] => Choice::None,
            [only] => Choice::One(only, Candidates::new()),
            _ => break_tie(fitting),
        }
    }

    /// Runs `f`, and forgets what it found out about unknown types.
    pub(super) fn trial<T>(&mut self, f: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.unifier.snapshot();
        let result = f(self);
        self.unifier.roll_back(before);
        result
    }

    /// Unifies the parameters with the arguments, and gives the type arguments. Only with `explain`
    /// is a misfit put in words.
    pub(super) fn fit(
        &mut self,
        function: &Function,
        arguments: &[Ty],
        explain: bool,
    ) -> Result<Vec<Ty>, Misfit> {
        let variables = self.accept(function, arguments, explain)?;
        let is_on_variable = function
            .interfaces()
            .any(|(index, _)| matches!(self.unifier.shallow(&variables[index]), Ty::Param(_)));
        // One that no interface requires is reported where it is declared.
        if !is_on_variable && function.interfaces().next().is_some() {
            return Err(Misfit::Required);
        }
        self.witnesses(function, &variables).map_err(Misfit::Constraint)?;
        Ok(variables)
    }

    fn accept(
        &mut self,
        function: &Function,
        arguments: &[Ty],
        explain: bool,
    ) -> Result<Vec<Ty>, Misfit> {
        let variables = self.unifier.several(function.constraints.len());
        for (index, (param, argument)) in function.params.iter().zip(arguments).enumerate() {
            let param = param.substitute(&variables);
            if !self.unifier.unify(&param, argument) {
                return Err(Misfit::Argument(
                    index,
                    if explain { self.show(&param) } else { String::new() },
                ));
            }
        }
        Ok(variables)
    }

    pub(super) fn witnesses(
        &mut self,
        function: &Function,
        variables: &[Ty],
    ) -> Result<Box<[Witness]>, Unmet> {
        if function.constraints.iter().all(|it| *it == Constraint::Any) {
            return Ok(Box::default());
        }
        function
            .constraints
            .iter()
            .zip(variables)
            .map(|(it, ty)| self.meet(ty, &it.substitute(variables)))
            .collect()
    }

    /// Whether a value of type `receiver` can be the first argument of `function`.
    pub(in crate::keli) fn takes(&mut self, function: &Function, receiver: &Ty) -> bool {
        self.trial(|cx| cx.fit(function, std::slice::from_ref(receiver), false).is_ok())
    }

    fn beats(&mut self, one: &Function, other: &Function) -> bool {
        one.def != other.def && self.covers(other, one) && !self.covers(one, other)
    }

    /// Whether `general` accepts the parameter types of `special`, whose variables are rigid.
    fn covers(&mut self, general: &Function, special: &Function) -> bool {
        self.with_rigid(&special.constraints, |cx, rigid| {
            let params: Vec<Ty> = special.params.iter().map(|it| it.substitute(rigid)).collect();
            cx.trial(|cx| {
                cx.accept(general, &params, false)
                    .is_ok_and(|it| cx.witnesses(general, &it).is_ok())
            })
        })
    }

    /// Runs `f` with further rigid variables that have these constraints.
    pub(super) fn with_rigid<T>(
        &mut self,
        constraints: &[Constraint],
        f: impl FnOnce(&mut Self, &[Ty]) -> T,
    ) -> T {
        let outer = self.rigid.len();
        let rigid: Vec<Ty> =
            (outer..outer + constraints.len()).map(|it| Ty::Param(it as u32)).collect();
        self.rigid.extend(constraints.iter().map(|it| it.substitute(&rigid)));
        let result = f(self, &rigid);
        self.rigid.truncate(outer);
        result
    }
}

/// The choice that Keli's compiler makes among functions of which none beats another.
fn break_tie(mut tied: Candidates<'_>) -> Choice<'_> {
    tied.sort_by_key(|(file, it)| (*file, it.constraints.len(), std::cmp::Reverse(it.order)));
    let mut left = tied.clone();
    left.dedup_by_key(|it| it.0);
    if left.len() > 1 {
        left.retain(|(_, it)| !matches!(it.params.first(), Some(Ty::Param(_))));
    }
    let [chosen] = left[..] else { return Choice::Ambiguous(tied) };
    tied.retain(|it| it.1.def != chosen.1.def);
    Choice::One(chosen, tied)
}
