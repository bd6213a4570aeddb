//! What a run prints: all facts, or those that match a query, one a line and sorted.

use std::{ops::Range, sync::Arc};

use declan_hir_def::{
    Body,
    mangle::{code::Code, lower_query, spell, spell_with_arity},
    nearest,
};

use super::{
    Result,
    join::{Row, matches},
    machine::Machine,
    plan::{Planner, Times},
    program::{Clause, Program},
    time::time_text,
    value::Value,
};
use crate::Failure;

#[derive(Default)]
struct Lines {
    text: String,
    lines: Vec<Range<usize>>,
}

impl Lines {
    fn add<'r>(
        &mut self,
        machine: &Machine<'_, '_>,
        predicate: usize,
        facts: impl Iterator<Item = &'r [Value]>,
    ) -> Result<()> {
        let predicate = &machine.program.predicates[predicate];
        let (name, out) = (spell(predicate.key), &mut self.text);
        for fact in facts {
            let (start, (arguments, ends)) = (out.len(), fact.split_at(predicate.arity()));
            out.push_str(&name);
            out.push('(');
            for (index, &argument) in arguments.iter().enumerate() {
                out.push_str(if index > 0 { "," } else { "" });
                machine.heap.write(argument, out)?;
            }
            out.push(')');
            if let &[from, to] = ends {
                out.push_str(&interval_text(machine.moment(from, 0)?, machine.moment(to, 0)?));
            }
            out.push_str(".\n");
            self.lines.push(start..out.len());
        }
        Ok(())
    }

    fn print(self, out: &mut String) {
        let mut lines: Vec<&str> = self.lines.into_iter().map(|it| &self.text[it]).collect();
        lines.sort_unstable();
        lines.dedup();
        out.reserve(self.text.len());
        out.extend(lines);
    }
}

fn interval_text(start: i64, end: i64) -> String {
    let point = |it| if matches!(it, i64::MIN | i64::MAX) { "_".to_owned() } else { time_text(it) };
    match (start, end) {
        (i64::MIN, i64::MAX) => String::new(),
        _ if start == end => format!("@[{}]", point(start)),
        _ => format!("@[{}, {}]", point(start), point(end)),
    }
}

pub(super) fn print_all(machine: &Machine<'_, '_>, out: &mut String) -> Result<()> {
    let mut lines = Lines::default();
    for (predicate, relation) in machine.relations.iter().enumerate() {
        lines.add(machine, predicate, relation.rows())?;
    }
    lines.print(out);
    Ok(())
}

pub(super) struct Query {
    pub(super) predicate: usize,
    body: Arc<Body>,
}

impl Query {
    pub(super) fn new(program: &Program<'_>, text: &str) -> Result<Query> {
        let unreadable = |reason| {
            Failure::new(format!("the query cannot be read: {reason}"))
                .with_help("a query is one atom, such as `road(X, /bonn)`")
        };
        let body = lower_query(text).map_err(unreadable)?;
        let (_, asked) =
            body.defs().next().ok_or_else(|| unreadable("it names no predicate".to_owned()))?;
        let keys = || program.predicates.iter().map(|it| it.key);
        if let Some(predicate) = keys().position(|it| *it == asked.key) {
            return Ok(Query { predicate, body });
        }
        let failure = Failure::new(format!(
            "the program has no predicate `{}`",
            spell_with_arity(&asked.key)
        ));
        let near =
            || nearest(&asked.key.name, keys().map(|it| (it.name.as_str(), it))).first().copied();
        Err(match keys().find(|it| it.name == asked.key.name).or_else(near) {
            Some(near) => failure.with_help(format!("did you mean `{}`?", spell_with_arity(near))),
            None => failure,
        })
    }

    pub(super) fn answer<'db>(
        &'db self,
        machine: &mut Machine<'_, 'db>,
        out: &mut String,
    ) -> Result<()> {
        let predicate = &machine.program.predicates[self.predicate];
        let (Some(code), Some(first)) = (self.body.code::<Code>(), predicate.clauses.first())
        else {
            return Ok(());
        };
        // The query stands in no file, so its failures have no place.
        let placeless = |mut failure: Failure| {
            failure.place = None;
            failure
        };
        let planner =
            Planner::new(machine, Clause { item: first.item, body: &self.body, code, atoms: &[] });
        let (patterns, when) = planner.query(self.predicate).map_err(placeless)?;
        let (times, mut variables) =
            (Times { when, window: None }, vec![Value::NIL; code.variables as usize]);
        let known = machine.known(&patterns, &variables).map_err(placeless)?;
        let mut facts = match predicate.is_deferred() {
            true => machine.demand(self.predicate, &patterns, &known)?,
            false => machine.relations[self.predicate].rows().map(Row::from_slice).collect(),
        };
        facts.retain(|fact| {
            matches(&patterns, &known, fact, &mut variables)
                && <[Value; 2]>::try_from(&fact[predicate.arity()..])
                    .ok()
                    .is_none_or(|ends| machine.is_timely(&times, ends, &mut variables) == Ok(true))
        });
        let mut lines = Lines::default();
        lines.add(machine, self.predicate, facts.iter().map(|it| &it[..]))?;
        lines.print(out);
        Ok(())
    }
}
