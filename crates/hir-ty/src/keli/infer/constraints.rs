//! Whether a type meets a constraint, and by which functions.

use declan_hir_def::{At, DefId, Diagnostic, Name, keli::header::call};
use rustc_hash::FxHashMap;

use super::{
    Callee, Context, Witness,
    dispatch::{Choice, callee},
};
use crate::keli::{
    codes::UNMET_CONSTRAINT,
    display::name_of,
    table::{Function, dispatch_table},
    ty::{Constraint, ERRORS, PARAMS, Ty, VARS},
};

/// How deep implementations may need further implementations.
const MOST_OPEN: usize = 64;
/// How many may be sought for one body. It stops those that need ever larger types.
const MOST_SEARCHES: u32 = 100_000;

/// Why a type does not meet a constraint.
#[derive(Clone)]
pub(super) struct Unmet {
    pub(super) message: String,
    /// The required function, or the one that was found and is wrong.
    pub(super) function: Option<(DefId, &'static str)>,
}

#[derive(Default)]
pub(super) struct Implementations {
    known: FxHashMap<(Ty, DefId), Result<Witness, Unmet>>,
    open: Vec<(Ty, DefId)>,
    searches: u32,
}

impl Unmet {
    fn new(message: String) -> Unmet {
        Unmet { message, function: None }
    }

    pub(super) fn at(self, at: declan_hir_def::Anchor) -> Diagnostic {
        let (place, note) = self.function.map_or((None, ""), |(def, note)| (def.anchor(), note));
        Diagnostic::new(UNMET_CONSTRAINT, at, self.message).related(place, note)
    }
}

impl Context<'_> {
    /// As [`meet`](Self::meet), with a report at `at` if it does not.
    pub(super) fn require(&mut self, at: At, ty: &Ty, constraint: &Constraint) -> Witness {
        self.meet(ty, constraint).unwrap_or_else(|unmet| {
            self.report(unmet.at(self.id.anchor(at)));
            Witness::None
        })
    }

    pub(super) fn meet(&mut self, ty: &Ty, constraint: &Constraint) -> Result<Witness, Unmet> {
        let ty = self.unifier.resolve(ty);
        match (constraint, &ty) {
            _ if ty.holds(ERRORS) || matches!(self.shape_of(&ty), Ty::Error | Ty::Var(_)) => {
                Ok(Witness::None)
            }
            (Constraint::Any | Constraint::Error, _) => Ok(Witness::None),
            (Constraint::Row(row), _) => self.has_row(&ty, row).map(|()| Witness::None),
            (_, &Ty::Param(index)) if self.rigid.get(index as usize) == Some(constraint) => {
                Ok(Witness::Variable(index))
            }
            (Constraint::Interface(interface), Ty::Param(_)) => {
                let (name, interface) = (self.show(&ty), name_of(self.db, *interface));
                Err(Unmet::new(format!(
                    "`{name}` may not be `{interface}`: declare it as `{{{name} {interface}}}`"
                )))
            }
            (Constraint::Interface(interface), _) => self.implements(ty, *interface),
        }
    }

    fn has_row(&mut self, ty: &Ty, row: &Ty) -> Result<(), Unmet> {
        let (shape, (keys, types)) = (self.shape_of(ty), row.fields().unwrap_or_default());
        for (key, wanted) in keys.iter().zip(types) {
            if !shape.field(key).is_some_and(|it| self.unifier.unify(it, wanted)) {
                let (ty, wanted) = (self.show(ty), self.show(wanted));
                return Err(Unmet::new(format!("`{ty}` lacks the property `{key}({wanted})`")));
            }
        }
        Ok(())
    }

    fn implements(&mut self, ty: Ty, interface: DefId) -> Result<Witness, Unmet> {
        let (key, state) = ((ty.clone(), interface), &mut self.implementations);
        if let Some(known) = state.known.get(&key) {
            return known.clone();
        }
        state.searches += 1;
        if state.open.contains(&key)
            || state.open.len() >= MOST_OPEN
            || state.searches > MOST_SEARCHES
        {
            let (ty, name) = (self.show(&ty), name_of(self.db, interface));
            return Err(Unmet::new(format!("the search for how `{ty}` is `{name}` does not end")));
        }
        state.open.push(key.clone());
        let table = interface.item().map(|it| dispatch_table(self.db, it.file));
        let required = table.and_then(|it| it.required.get(&interface)).into_iter().flatten();
        let found: Result<_, _> = required
            .map(|(name, it)| self.trial(|cx| cx.stand_in(&ty, interface, name, it)))
            .collect();
        let found = found.map(Witness::Functions);
        self.implementations.open.pop();
        // A failure further in may only be owed to a search that is still open.
        if !ty.holds(VARS | PARAMS) && (found.is_ok() || self.implementations.open.is_empty()) {
            self.implementations.known.insert(key, found.clone());
        }
        found
    }

    /// The function that stands in for `required` at `ty`.
    fn stand_in(
        &mut self,
        ty: &Ty,
        interface: DefId,
        name: &Name,
        required: &Function,
    ) -> Result<Callee, Unmet> {
        self.with_rigid(&required.constraints, |cx, rigid| {
            let pairs = required.constraints.iter().zip(rigid);
            let variables: Vec<Ty> = pairs
                .map(|(it, own)| {
                    if *it == Constraint::Interface(interface) { ty } else { own }.clone()
                })
                .collect();
            let params: Vec<Ty> =
                required.params.iter().map(|it| it.substitute(&variables)).collect();
            let result = required.result.as_ref().map_or(Ty::Error, |it| it.substitute(&variables));
            cx.implementation(name, &params, Some(&result)).or_else(|fault| {
                if cx.tables().0.is_opaque {
                    return Ok(Callee::Required { variable: u32::MAX, index: 0 });
                }
                let head = call(name, params.iter().map(|it| cx.show(it)));
                let (ty, result) = (cx.show(ty), cx.show(&result));
                let message = format!(
                    "`{ty}` is not `{}`: it lacks `{head} | {result}`",
                    name_of(cx.db, interface)
                );
                Err(Unmet { message, function: fault.or(Some((required.def, "required here"))) })
            })
        })
    }

    /// The ordinary function that takes `arguments` and gives `result`; else the nearest miss.
    pub(super) fn implementation(
        &mut self,
        name: &Name,
        arguments: &[Ty],
        result: Option<&Ty>,
    ) -> Result<Callee, Option<(DefId, &'static str)>> {
        let function = match self.choose(name, arguments) {
            Choice::One((_, function), _) if !function.is_required => function,
            Choice::Ambiguous(rivals) => {
                return Err(Some((rivals[0].1.def, "this fits, but so does one in another file")));
            }
            _ => return Err(None),
        };
        let variables = self.fit(function, arguments, false).map_err(|_| None)?;
        if let Some(wanted) = result {
            let found = self.result_of(function, &variables);
            if !self.unifier.unify(&found, wanted) {
                return Err(Some((function.def, "this has another result type")));
            }
        }
        self.witnesses(function, &variables).ok().and_then(|it| callee(function, it)).ok_or(None)
    }
}
