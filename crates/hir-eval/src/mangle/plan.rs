//! Turns a clause into steps: the order of its literals, what each binds, and which index it uses.

use declan_hir_def::{
    Anchor, At,
    mangle::{
        Builtin, BuiltinKind,
        code::{Atom, Literal, LiteralKind, Term, TermKind, Terms, Window},
    },
};

use super::{
    Result,
    machine::Machine,
    program::Clause,
    value::{Data, Heap, Value},
};
use crate::Failure;

/// How many literals ahead the planner looks for a better one to run next.
const LOOKAHEAD: usize = 64;

pub(super) enum Expr {
    Constant(Value),
    Variable(usize),
    Call(Builtin, Vec<Expr>, Anchor),
}

pub(super) enum Pattern {
    Any,
    Bind(usize),
    /// A variable that an earlier argument of the same literal binds.
    Again(usize),
    /// A value that is known before the literal runs.
    Equal(Expr),
}

pub(super) enum Step {
    /// Goes through the facts of a predicate.
    Scan {
        predicate: usize,
        index: Option<usize>,
        is_delta: bool,
        times: Option<Box<Times>>,
    },
    /// Runs the rules of a deferred predicate.
    Demand(usize),
    Builtin(Builtin, Anchor),
    Unify(Expr),
    /// An atom of a predicate that has no facts.
    Fail,
}

/// What an atom asks of the interval of a fact.
pub(super) struct Times {
    pub(super) when: Vec<Pattern>,
    pub(super) window: Option<(Window, Vec<Pattern>)>,
}

pub(super) struct Premise {
    pub(super) step: Step,
    pub(super) patterns: Vec<Pattern>,
    pub(super) is_negated: bool,
}

pub(super) struct Plan {
    pub(super) predicate: usize,
    pub(super) at: Anchor,
    pub(super) variables: usize,
    /// For a deferred predicate: what the given arguments of a call must match.
    pub(super) inputs: Vec<Pattern>,
    pub(super) premises: Vec<Premise>,
    /// Whether each fact that matches the one atom is a row of the groups, rather than each binding.
    pub(super) counts_facts: bool,
    pub(super) keys: Option<Vec<usize>>,
    pub(super) lets: Vec<(usize, Expr)>,
    pub(super) head: Vec<Expr>,
    /// The ends of the head's interval, where they are not open.
    pub(super) when: Option<[Option<Expr>; 2]>,
}

pub(super) struct Planner<'a, 'm, 'db> {
    machine: &'a mut Machine<'m, 'db>,
    clause: Clause<'db>,
    bound: Vec<bool>,
}

/// A literal that is still to be placed, with its predicate if it is an atom.
type Pending<'db> = (&'db Literal, Option<usize>);

impl<'a, 'm, 'db> Planner<'a, 'm, 'db> {
    pub(super) fn new(machine: &'a mut Machine<'m, 'db>, clause: Clause<'db>) -> Self {
        Planner { machine, clause, bound: vec![false; clause.code.variables as usize] }
    }

    /// Atom number `delta`, if any, sees only new facts. `given` marks the arguments that a caller supplies.
    pub(super) fn plan(
        mut self,
        predicate: usize,
        delta: Option<usize>,
        given: &[bool],
    ) -> Result<Plan> {
        let Clause { code, item, .. } = self.clause;
        let at = item.anchor(At::Item);
        let head = code
            .head
            .filter(|_| !code.is_broken)
            .ok_or_else(|| Failure::new("this clause is malformed").at(at))?;
        let inputs = code[head.arguments].iter().zip(given).filter(|it| *it.1).map(|it| it.0);
        // A call in the head is compared with what was given once it is known.
        let inputs = inputs.map(|it| match it.kind {
            TermKind::Call(..) => Ok(Pattern::Any),
            _ => self.patterns(std::slice::from_ref(it)).map(|mut it| it.remove(0)),
        });
        let inputs = inputs.collect::<Result<_>>()?;
        let premises = self.body(delta)?;
        let keys = code.transform.as_ref().and_then(|it| it.keys);
        let keys = keys.map(|it| code[it].iter().filter_map(Term::variable).collect());
        let mut lets = Vec::new();
        for (variable, call) in code.lets() {
            let call = self.expr(call)?;
            variable.variable().into_iter().for_each(|it| self.bound[it] = true);
            lets.extend(variable.variable().map(|it| (it, call)));
        }
        let points = &code[head.when];
        let mut end = |it: Option<&Term>| {
            it.filter(|it| !it.is_wildcard()).map(|it| self.expr(it)).transpose()
        };
        let when = [end(points.first())?, end(points.last())?];
        Ok(Plan {
            predicate,
            at,
            variables: self.bound.len(),
            inputs,
            premises,
            counts_facts: code.body.len() == 1,
            keys,
            lets,
            head: code[head.arguments].iter().map(|it| self.expr(it)).collect::<Result<_>>()?,
            when: self.machine.program.predicates[predicate].is_temporal.then_some(when),
        })
    }

    /// The head of the clause as patterns for the arguments and the times of a query.
    pub(super) fn query(mut self, predicate: usize) -> Result<(Vec<Pattern>, Vec<Pattern>)> {
        let code = self.clause.code;
        let head = code.head.ok_or_else(|| Failure::new("the query is no atom"))?;
        let is_temporal = self.machine.program.predicates[predicate].is_temporal;
        Ok((
            self.patterns(&code[head.arguments])?,
            self.patterns(if is_temporal { &code[head.when] } else { &[] })?,
        ))
    }

    fn body(&mut self, delta: Option<usize>) -> Result<Vec<Premise>> {
        let (code, program) = (self.clause.code, self.machine.program);
        let mut atoms = self.clause.atoms.iter();
        let mut target = |it: &Literal| atom_of(it).and_then(|_| program.target(atoms.next()?));
        let mut pending: std::collections::VecDeque<Pending<'db>> =
            code.body.iter().map(|it| (it, target(it))).collect();
        let delta =
            delta.and_then(|it| code.body.iter().filter(|it| atom_of(it).is_some()).nth(it));
        let is_delta = |literal: &Literal| delta.is_some_and(|it| std::ptr::eq(it, literal));
        // What a variable in `@[...]` means depends on whether it is bound, so timed rules keep their order.
        let is_free = !code.body.iter().filter_map(atom_of).any(|it| it.is_timed());
        let mut premises = Vec::new();
        while !pending.is_empty() {
            let ready =
                || pending.iter().enumerate().take(LOOKAHEAD).filter(|(_, it)| self.is_ready(it));
            let first = ready().next();
            let is_scan = |it: &Pending<'_>| is_free && self.is_plain_scan(it);
            let is_joined = |it: &Pending<'_>| {
                code[it.0.arguments].iter().any(|it| it.variable().is_some_and(|it| self.bound[it]))
            };
            // Taking an atom early changes no result. The new facts are few, and a join beats a product.
            let new = ready().find(|(_, it)| premises.is_empty() && is_scan(it) && is_delta(it.0));
            let joined = || ready().find(|(_, it)| is_scan(it) && is_joined(it));
            let is_product = first.is_some_and(|(_, it)| is_scan(it) && !is_joined(it));
            let best = new.or_else(|| is_product.then(joined).flatten()).or(first).map(|it| it.0);
            // If none is ready, a variable that stands only under `!` counts as `_`.
            let is_negated_atom =
                |it: &Pending<'_>| it.0.is_negated && it.0.kind != LiteralKind::Equal;
            let best = best
                .or_else(|| pending.iter().position(|it| self.is_ready(it)))
                .or_else(|| pending.iter().position(is_negated_atom));
            let looked_at = if first.is_some() { 1 } else { pending.len() as u64 };
            let Some((literal, target)) = pending.remove(best.unwrap_or(0)) else { break };
            self.machine.heap.budget.steps(looked_at)?;
            premises.push(self.premise(literal, target, is_delta(literal))?);
        }
        Ok(premises)
    }

    fn is_plain_scan(&self, (literal, target): &Pending<'_>) -> bool {
        let predicate = target.map(|it| &self.machine.program.predicates[it]);
        let has_call = self.clause.code[literal.arguments]
            .iter()
            .any(|it| matches!(it.kind, TermKind::Call(..)));
        !literal.is_negated
            && !has_call
            && predicate.is_some_and(|it| {
                !it.is_deferred() && it.declaration.is_none_or(|it| it.reflects.is_none())
            })
    }

    fn is_known(&self, term: &Term) -> bool {
        let mut is_known = true;
        self.clause.code.each_variable(std::slice::from_ref(term), &mut |it| {
            is_known &= it.variable().is_some_and(|it| self.bound[it]);
        });
        is_known
    }

    fn is_ready(&self, (literal, target): &Pending<'_>) -> bool {
        let terms = &self.clause.code[literal.arguments];
        let predicate =
            target.map(|it| &self.machine.program.predicates[it]).filter(|it| it.is_deferred());
        let is_input = |index| match literal.kind {
            LiteralKind::Builtin(it) => !it.is_output(index),
            _ => predicate.and_then(|it| it.declaration).is_some_and(|it| it.is_input(index)),
        };
        let is_open = |index, term: &Term| {
            term.is_wildcard()
                || (term.variable().is_some() && !literal.is_negated && !is_input(index))
        };
        terms.iter().enumerate().all(|(index, it)| self.is_known(it) || is_open(index, it))
            && (literal.kind != LiteralKind::Equal
                || terms.iter().any(|it| self.is_known(it) || it.is_wildcard()))
    }

    fn premise(
        &mut self,
        literal: &'db Literal,
        target: Option<usize>,
        is_delta: bool,
    ) -> Result<Premise> {
        let (terms, is_negated) = (&self.clause.code[literal.arguments], literal.is_negated);
        let (at, before) =
            (self.clause.item.anchor(literal.span), is_negated.then(|| self.bound.clone()));
        let (step, patterns) = match (literal.kind, target) {
            (LiteralKind::Equal, _) if terms.iter().any(Term::is_wildcard) => {
                (Step::Unify(Expr::Constant(Value::NIL)), vec![Pattern::Any])
            }
            (LiteralKind::Equal, _) => {
                let known = usize::from(!self.is_known(&terms[0]));
                (Step::Unify(self.expr(&terms[known])?), self.patterns(&terms[1 - known..][..1])?)
            }
            (LiteralKind::Builtin(builtin), _) => {
                let mut inputs = terms.iter().enumerate().filter(|it| !builtin.is_output(it.0));
                inputs.try_for_each(|(_, it)| self.expr(it).map(drop))?;
                (Step::Builtin(builtin, at), self.patterns(terms)?)
            }
            (LiteralKind::Atom(atom), Some(predicate)) => {
                self.atom(atom, terms, predicate, is_delta, at)?
            }
            (LiteralKind::Atom(atom), None) => {
                self.patterns(&self.clause.code[atom.when])?;
                (Step::Fail, self.patterns(terms)?)
            }
        };
        self.bound = before.unwrap_or_else(|| std::mem::take(&mut self.bound));
        Ok(Premise { step, patterns, is_negated })
    }

    fn atom(
        &mut self,
        atom: Atom,
        terms: &[Term],
        number: usize,
        is_delta: bool,
        at: Anchor,
    ) -> Result<(Step, Vec<Pattern>)> {
        let predicate = &self.machine.program.predicates[number];
        let mut patterns = self.patterns(terms)?;
        let prefix = predicate.declaration.and_then(|it| it.reflects.as_deref());
        if let (Some(prefix), [Pattern::Equal(_)], Some(test)) =
            (prefix, &patterns[..], Builtin::named(":match_prefix"))
        {
            patterns.push(Pattern::Equal(Expr::Constant(
                self.machine.heap.put(Data::Name(prefix.into()))?,
            )));
            return Ok((Step::Builtin(test, at), patterns));
        }
        if predicate.is_deferred() {
            return Ok((Step::Demand(number), patterns));
        }
        let known: Vec<usize> =
            (0..patterns.len()).filter(|&it| matches!(patterns[it], Pattern::Equal(_))).collect();
        let index = (!known.is_empty()).then(|| self.machine.relations[number].index_on(known));
        let mut points = |terms: Terms| self.patterns(&self.clause.code[terms]);
        let window =
            atom.window.map(|it| points(it.points).map(|points| (it, points))).transpose()?;
        let times = Times { when: points(atom.when)?, window };
        Ok((
            Step::Scan {
                predicate: number,
                index,
                is_delta,
                times: predicate.is_temporal.then(|| Box::new(times)),
            },
            patterns,
        ))
    }

    fn patterns(&mut self, terms: &[Term]) -> Result<Vec<Pattern>> {
        let patterns = terms.iter().map(|term| match term.variable() {
            Some(it) if !self.bound[it] => Ok(Pattern::Bind(it)),
            _ if term.is_wildcard() => Ok(Pattern::Any),
            _ => self.expr(term).map(Pattern::Equal),
        });
        let mut patterns = patterns.collect::<Result<Vec<_>>>()?;
        for pattern in &mut patterns {
            if let Pattern::Bind(it) = *pattern
                && std::mem::replace(&mut self.bound[it], true)
            {
                *pattern = Pattern::Again(it);
            }
        }
        Ok(patterns)
    }

    fn expr(&mut self, term: &Term) -> Result<Expr> {
        let Clause { item, body, code, .. } = self.clause;
        let fail = |message: String| Err(Failure::new(message).at(item.anchor(term.at)));
        match (&term.kind, term.at) {
            (&TermKind::Variable(it), _) if self.bound[it as usize] => {
                Ok(Expr::Variable(it as usize))
            }
            (TermKind::Variable(_), At::Def(def)) => {
                unbound(fail(format!("`{}` has no value here", body.def(def).key.name)))
            }
            (TermKind::Variable(_), At::Ref(id)) => {
                unbound(fail(format!("`{}` has no value here", body[id].path.key.name)))
            }
            (&TermKind::Call(Some(function), arguments), _)
                if function.kind() != BuiltinKind::Type =>
            {
                let arguments =
                    code[arguments].iter().map(|it| self.expr(it)).collect::<Result<_>>()?;
                Ok(Expr::Call(function, arguments, item.anchor(term.at)))
            }
            (kind, _) => match constant(kind, &self.machine.heap) {
                Some(data) => self.machine.heap.put(data).map(Expr::Constant),
                None => fail("this has no value".to_owned()),
            },
        }
    }
}

fn unbound(failure: Result<Expr>) -> Result<Expr> {
    failure.map_err(|it| {
        it.with_help("only a `deferred()` predicate gets the inputs of its `mode` from its callers")
    })
}

fn atom_of(literal: &Literal) -> Option<Atom> {
    if let LiteralKind::Atom(atom) = literal.kind { Some(atom) } else { None }
}

fn constant(term: &TermKind, heap: &Heap<'_>) -> Option<Data> {
    Some(match term {
        TermKind::Name(it) => Data::Name(it.as_str().into()),
        TermKind::Number(it) => Data::Number(*it),
        TermKind::Float(it) => Data::Float(*it),
        TermKind::String(it) => Data::String((**it).into()),
        TermKind::Bytes(it) => Data::Bytes((**it).into()),
        TermKind::Time(it) => Data::Time(*it),
        TermKind::Duration(it) => Data::Duration(*it),
        TermKind::Now => Data::Time(heap.now),
        _ => return None,
    })
}
