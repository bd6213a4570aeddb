//! Runs the steps of a plan: finds each way to satisfy the premises of a rule.

use std::ops::Range;

use smallvec::SmallVec;

use super::{
    Result, functions,
    machine::Machine,
    plan::{Expr, Pattern, Premise, Step, Times},
    predicates,
    relation::{END, hash},
    value::{Data, Value},
};
use crate::{Failure, with_room};

pub(super) type Row = SmallVec<[Value; 6]>;

/// Takes each solution, and says whether to go on.
pub(super) type Sink<'a, 'm, 'db> =
    &'a mut dyn FnMut(&mut Machine<'m, 'db>, &mut [Value]) -> Result<bool>;

/// Matches `row`. `known` holds the values of the patterns that are [`Pattern::Equal`].
#[inline]
pub(super) fn matches(
    patterns: &[Pattern],
    known: &[Value],
    row: &[Value],
    variables: &mut [Value],
) -> bool {
    let mut known = known.iter();
    patterns.iter().zip(row).all(|(pattern, value)| match pattern {
        Pattern::Any => true,
        Pattern::Bind(it) => {
            variables[*it] = *value;
            true
        }
        Pattern::Again(it) => variables[*it] == *value,
        Pattern::Equal(_) => known.next() == Some(value),
    })
}

impl<'m, 'db> Machine<'m, 'db> {
    #[inline]
    pub(super) fn eval(&mut self, expr: &Expr, variables: &[Value]) -> Result<Value> {
        match expr {
            Expr::Constant(it) => Ok(*it),
            Expr::Variable(it) => Ok(variables[*it]),
            Expr::Call(function, arguments, at) => {
                let arguments = with_room(|| self.eval_all(arguments, variables))?;
                functions::call(&mut self.heap, *function, &arguments).map_err(|it| it.at(*at))
            }
        }
    }

    pub(super) fn eval_all<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        variables: &[Value],
    ) -> Result<Row> {
        let mut row = Row::new();
        for expr in exprs {
            row.push(self.eval(expr, variables)?);
        }
        Ok(row)
    }

    pub(super) fn known(&mut self, patterns: &[Pattern], variables: &[Value]) -> Result<Row> {
        self.eval_all(
            patterns
                .iter()
                .filter_map(|it| if let Pattern::Equal(it) = it { Some(it) } else { None }),
            variables,
        )
    }

    /// Gives `sink` each solution of `premises`, and says whether it wants more.
    pub(super) fn join(
        &mut self,
        premises: &[Premise],
        variables: &mut [Value],
        sink: Sink<'_, 'm, 'db>,
    ) -> Result<bool> {
        let Some((first, rest)) = premises.split_first() else { return sink(self, variables) };
        with_room(|| match first.is_negated {
            true if self.solve_one(first, variables, &mut |_, _| Ok(false))? => {
                self.join(rest, variables, sink)
            }
            true => Ok(true),
            false if rest.is_empty() => self.solve_one(first, variables, sink),
            false => self
                .solve_one(first, variables, &mut |it, variables| it.join(rest, variables, sink)),
        })
    }

    fn solve_one(
        &mut self,
        premise: &Premise,
        variables: &mut [Value],
        sink: Sink<'_, 'm, 'db>,
    ) -> Result<bool> {
        let patterns = &premise.patterns[..];
        self.heap.budget.step()?;
        let known = self.known(patterns, variables)?;
        let rows: SmallVec<[Row; 1]> = match &premise.step {
            &Step::Scan { predicate, index, is_delta, ref times } => {
                let seen = &self.seen[predicate];
                let range = if is_delta { seen.clone() } else { 0..seen.end };
                let mut rows = Cursor::new(self, predicate, index, &known, range);
                while let Some(number) = rows.next(self) {
                    self.heap.budget.step()?;
                    let relation = &self.relations[predicate];
                    let row = relation.row(number);
                    if !rows.range.contains(&number)
                        || !relation.is_live(number)
                        || !matches(patterns, &known, row, variables)
                    {
                        continue;
                    }
                    if let (Some(times), &[.., start, end]) = (times, row)
                        && !self.is_timely(times, [start, end], variables)?
                    {
                        continue;
                    }
                    if !sink(self, variables)? {
                        return Ok(false);
                    }
                }
                return Ok(true);
            }
            Step::Demand(predicate) => self.demand(*predicate, patterns, &known)?.into(),
            Step::Builtin(builtin, at) => {
                let inputs =
                    patterns.iter().enumerate().filter(|it| matches!(it.1, Pattern::Equal(_)));
                let inputs: Row = inputs
                    .zip(&known)
                    .filter(|it| !builtin.is_output(it.0.0))
                    .map(|it| *it.1)
                    .collect();
                predicates::solve(&mut self.heap, *builtin, &inputs).map_err(|it| it.at(*at))?
            }
            Step::Unify(expr) => [Row::from_slice(&[self.eval(expr, variables)?])].into(),
            Step::Fail => SmallVec::new(),
        };
        for row in rows {
            if matches(patterns, &known, &row, variables) && !sink(self, variables)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The time that a point stands for. A duration counts from now, back or ahead by `direction`.
    pub(super) fn moment(&self, point: Value, direction: i64) -> Result<i64> {
        match self.heap.get(point) {
            Data::Time(it) | Data::Number(it) => Ok(it),
            Data::Duration(it) => Ok(self.heap.now.saturating_add(it.saturating_mul(direction))),
            _ => Err(Failure::new(format!("{} is not a time", self.heap.quote(point)))),
        }
    }

    /// Whether a fact with these ends is what an atom asks for. Binds the variables in `@[...]`.
    pub(super) fn is_timely(
        &mut self,
        times: &Times,
        ends: [Value; 2],
        variables: &mut [Value],
    ) -> Result<bool> {
        let (start, end) = (self.moment(ends[0], 0)?, self.moment(ends[1], 0)?);
        if let Some((window, points)) = &times.window {
            let direction = if window.is_future { 1 } else { -1 };
            let mut span = [self.heap.now, if window.is_future { i64::MAX } else { i64::MIN }];
            for (point, moment) in points.iter().zip(&mut span) {
                if let Pattern::Equal(point) = point {
                    let point = self.eval(point, variables)?;
                    *moment = self.moment(point, direction)?;
                }
            }
            let (from, to) = (span[0].min(span[1]), span[0].max(span[1]));
            if if window.is_throughout {
                start > from || end < to
            } else {
                start > to || end < from
            } {
                return Ok(false);
            }
        }
        for (point, own) in times.when.iter().zip(ends) {
            match point {
                Pattern::Bind(it) => variables[*it] = own,
                Pattern::Equal(point) => {
                    let point = self.eval(point, variables)?;
                    if !(start..=end).contains(&self.moment(point, -1)?) {
                        return Ok(false);
                    }
                }
                Pattern::Any | Pattern::Again(_) => {}
            }
        }
        Ok(true)
    }
}

/// Goes through row numbers without holding the relation, which grows meanwhile.
struct Cursor {
    predicate: usize,
    index: Option<usize>,
    next: u32,
    range: Range<u32>,
}

impl Cursor {
    #[inline]
    fn new(
        machine: &Machine<'_, '_>,
        predicate: usize,
        index: Option<usize>,
        key: &[Value],
        range: Range<u32>,
    ) -> Cursor {
        let next = index.map_or(range.start, |it| {
            machine.relations[predicate].latest(it, hash(key.iter().copied()))
        });
        Cursor { predicate, index, next, range }
    }

    /// An index may also give rows past the range.
    #[inline]
    fn next(&mut self, machine: &Machine<'_, '_>) -> Option<u32> {
        let current = self.next;
        self.next = match self.index {
            None if current < self.range.end => current + 1,
            Some(index) if current != END && current >= self.range.start => {
                machine.relations[self.predicate].earlier(index, current)
            }
            _ => return None,
        };
        Some(current)
    }
}
