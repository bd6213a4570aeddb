//! Evaluating expressions and applying functions.

use std::{cell::RefCell, rc::Rc};

use declan_hir_def::{
    Anchor, DefDatabase, ItemId,
    pinafore::code::{Binder, Expr, ExprId, Literal},
};

use super::{
    Result,
    number::Number,
    scope::{Env, Roots, Target},
    value::{Callee, Function, Knots, State, Style, Thunk, Thunks, Value},
};
use crate::{Budget, Failure};

pub(super) struct Machine<'a> {
    pub(super) db: &'a dyn DefDatabase,
    pub(super) budget: &'a Budget<'a>,
    pub(super) log: RefCell<String>,
    pub(super) knots: RefCell<Knots>,
    pub(super) roots: Roots,
}

/// A value, or the code that is left to run for it. Running that in a loop gives tail calls.
pub(super) enum Step {
    Done(Value),
    Tail(ExprId, Env),
}

impl<'a> Machine<'a> {
    pub(super) fn new(db: &'a dyn DefDatabase, budget: &'a Budget<'a>) -> Machine<'a> {
        let (log, knots, roots) = Default::default();
        Machine { db, budget, log, knots, roots }
    }

    /// The value of the program whose body is `item`.
    pub(super) fn program(&self, item: ItemId) -> Result<Value> {
        let env = self.root(item)?;
        let result = env.code().result.ok_or_else(broken)?;
        let arguments = [("?arglist".into(), self.ready(Value::NIL)?)];
        self.eval(result, if env.version().has_braces() { self.imply(env, arguments) } else { env })
    }

    pub(super) fn eval(&self, expr: ExprId, env: Env) -> Result<Value> {
        self.budget.nested(|| {
            // The latest call that has been entered.
            let mut call = None;
            let mut step = Step::Tail(expr, env);
            loop {
                step = match step {
                    Step::Done(value) => return Ok(value),
                    Step::Tail(expr, env) => match (self.step(expr, &env, &mut call), call) {
                        (Ok(next), _) => next,
                        (Err(failure), None) => return Err(failure),
                        (Err(failure), Some(at)) => return Err(failure.in_call(at, String::new)),
                    },
                };
            }
        })
    }

    fn step(&self, expr: ExprId, env: &Env, call: &mut Option<Anchor>) -> Result<Step> {
        self.budget.step()?;
        match &env.code().exprs[expr] {
            Expr::Name(id) => {
                let value = self.named(*id, env).and_then(|it| self.force(&it));
                value.map(Step::Done).map_err(|it| it.at(env.anchor(*id)))
            }
            Expr::Apply(..) => self.application(expr, env, call),
            Expr::If(condition, yes, no) => {
                let branch = if self.boolean(&self.delay(*condition, env)?)? { yes } else { no };
                Ok(Step::Tail(*branch, env.clone()))
            }
            other => self.rare_step(expr, other, env),
        }
    }

    /// Kept apart so that the frames of deep recursion stay small.
    #[inline(never)]
    fn rare_step(&self, id: ExprId, expr: &Expr, env: &Env) -> Result<Step> {
        Ok(Step::Done(match expr {
            Expr::Literal(it) => self.literal(it)?,
            Expr::Lifted(it) => self.force(&self.variable(Binder::Lifted(*it), env)?)?,
            Expr::Implicit(name, span) => {
                let unbound = || Failure::new(format!("no `imply` binds `{name}`"));
                self.force(env.implicit(name).ok_or_else(|| unbound().at(env.anchor(*span)))?)?
            }
            Expr::Tuple(parts) => {
                let mut parts = self.delay_all(parts, env)?;
                let Some(last) = parts.pop() else {
                    return Ok(Step::Done(Value::Unit(Style::Tuple)));
                };
                let pair = |rest, part| self.ready(Value::Pair(Style::Tuple, part, rest));
                self.force(&parts.into_iter().rev().try_fold(last, pair)?)?
            }
            Expr::List(items) => self.new_list(self.delay_all(items, env)?.into_iter())?,
            Expr::Function(cases, _) => match cases.first().map_or(1, |it| it.patterns.len()) {
                0 => return self.choose_case(id, env, &[]),
                arity => Value::function(Callee::Closure(id, env.clone()), arity),
            },
            Expr::Imply(bindings, body) => {
                let bind = |(name, it): &(_, _)| Ok((Clone::clone(name), self.delay(*it, env)?));
                let bindings = bindings.iter().map(bind).collect::<Result<Vec<_>>>()?;
                return Ok(Step::Tail(*body, self.imply(env.clone(), bindings)));
            }
            Expr::Record(id, fields) => {
                let made = self.record(*id, Some(fields), env).and_then(|it| self.force(&it));
                made.map_err(|it| it.at(env.anchor(*id)))?
            }
            Expr::Special(id, annotations) => {
                let annotations = self.delay_all(annotations, env)?;
                let made = self.named(*id, env).and_then(|it| self.call(&it, &annotations));
                made.map_err(|it| it.at(env.anchor(*id)))?
            }
            Expr::Type(test) => Value::Type(Rc::new((*test, env.clone()))),
            Expr::Anchor(text) => Value::Entity(text.clone()),
            // The macros that the library has give their values at once.
            Expr::Splice(inner, _) => return Ok(Step::Tail(*inner, env.clone())),
            Expr::Quote(span) => {
                return Err(Failure::new("declan cannot evaluate a quote").at(env.anchor(*span)));
            }
            Expr::Missing | Expr::Name(_) | Expr::Apply(..) | Expr::If(..) => return Err(broken()),
        }))
    }

    pub(super) fn literal(&self, literal: &Literal) -> Result<Value> {
        match literal {
            Literal::Number(text) => Number::parse(text, self.budget).map(Value::Number),
            Literal::Text(text) => self.new_text(text.to_string()),
        }
    }

    pub(super) fn delay(&self, expr: ExprId, env: &Env) -> Result<Thunk> {
        // Passing a parameter on must not wrap it, or a loop would build a chain of wrappers.
        if let Expr::Name(id) = env.code().exprs[expr]
            && let Some(parameter) = self.parameter(id, env)?
        {
            return Ok(parameter);
        }
        match self.at_hand(expr, env, 2) {
            Some(small) => self.ready(Value::Number(Number::Small(small))),
            None => self.thunk(State::Code(expr, env.clone())),
        }
    }

    /// The value of a sum or product of small integers that are known already. Computing it early
    /// cannot fail, and keeps a loop from piling up thunks in its accumulator.
    fn at_hand(&self, expr: ExprId, env: &Env, depth: u32) -> Option<i64> {
        let exprs = &env.code().exprs;
        match &exprs[expr] {
            Expr::Literal(Literal::Number(text)) => text.parse().ok(),
            Expr::Name(id) => match self.parameter(*id, env).ok()??.peek()? {
                Value::Number(Number::Small(small)) => Some(small),
                _ => None,
            },
            &Expr::Apply(partial, right) if depth > 0 => {
                let Expr::Apply(operator, left) = exprs[partial] else { return None };
                let Expr::Name(id) = exprs[operator] else { return None };
                let Target::Builtin(builtin, _) = self.target(id, env).ok()? else { return None };
                let combine = match (builtin.namespace(), builtin.name()) {
                    ("Integer", "+") => i64::checked_add,
                    ("Integer", "-") => i64::checked_sub,
                    ("Integer", "*") => i64::checked_mul,
                    _ => return None,
                };
                combine(self.at_hand(left, env, depth - 1)?, self.at_hand(right, env, depth - 1)?)
            }
            _ => None,
        }
    }

    fn delay_all(&self, exprs: &[ExprId], env: &Env) -> Result<Thunks> {
        exprs.iter().map(|&it| self.delay(it, env)).collect()
    }

    fn application(&self, mut head: ExprId, env: &Env, call: &mut Option<Anchor>) -> Result<Step> {
        let (exprs, mut arguments) = (&env.code().exprs, Thunks::new());
        while let Expr::Apply(function, argument) = exprs[head] {
            arguments.push(self.delay(argument, env)?);
            head = function;
        }
        let Expr::Name(id) = exprs[head] else {
            return self.apply(self.eval(head, env.clone())?, arguments);
        };
        let function = self.named(id, env).and_then(|it| self.force(&it));
        let step = function.and_then(|it| self.apply(it, arguments));
        let at = env.anchor(id);
        if matches!(step, Ok(Step::Tail(..))) && !env.is_implicit(id) {
            *call = Some(at);
        }
        step.map_err(|it| it.at(at))
    }

    /// `waiting` has the first argument last.
    fn apply(&self, mut value: Value, mut waiting: Thunks) -> Result<Step> {
        loop {
            self.budget.step()?;
            let Value::Function(function) = &value else { return Err(value.is_not("a function")) };
            let Function { callee, arity, arguments } = &**function;
            let now = std::iter::from_fn(|| waiting.pop());
            let arguments: Thunks = arguments.iter().cloned().chain(now).take(*arity).collect();
            if arguments.len() < *arity {
                let partial = Function { callee: callee.clone(), arity: *arity, arguments };
                return Ok(Step::Done(Value::Function(Rc::new(partial))));
            }
            let step = match callee {
                Callee::Closure(expr, env) => self.choose_case(*expr, env, &arguments)?,
                Callee::Native(run) => Step::Done(run(self, &arguments)?),
                &Callee::Apply(index) => {
                    waiting.push(arguments[1 - index].clone());
                    Step::Done(self.force(&arguments[index])?)
                }
            };
            if waiting.is_empty() {
                return Ok(step);
            }
            value = self.finish(step)?;
        }
    }

    fn finish(&self, step: Step) -> Result<Value> {
        match step {
            Step::Done(value) => Ok(value),
            Step::Tail(expr, env) => self.eval(expr, env),
        }
    }

    pub(super) fn call(&self, function: &Thunk, arguments: &[Thunk]) -> Result<Value> {
        let waiting = arguments.iter().rev().cloned().collect();
        self.finish(self.budget.nested(|| self.apply(self.force(function)?, waiting))?)
    }

    pub(super) fn call_later(&self, function: &Thunk, arguments: &[Thunk]) -> Result<Thunk> {
        let (function, arguments) = (function.clone(), Thunks::from(arguments));
        self.later(move |m| m.call(&function, &arguments))
    }
}

/// The failure of running code that has an error, which a rule can let through.
pub(super) fn broken() -> Failure {
    Failure::new("this part of the program has an error, and cannot run")
}
