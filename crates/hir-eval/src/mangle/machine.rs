//! The fixed point: strata in order, and within each, rounds that join only the new facts.

use std::{ops::Range, rc::Rc};

use declan_hir_def::{
    FxIndexMap,
    mangle::{BuiltinKind, spell_with_arity},
};
use rustc_hash::FxHashMap;

use super::{
    Result, functions,
    join::{Row, matches},
    plan::{Expr, Pattern, Plan, Planner},
    program::Program,
    relation::{Relation, hash},
    value::{Data, Heap, Value},
};
use crate::{Budget, Failure};

pub(super) struct Machine<'m, 'db> {
    pub(super) program: &'m Program<'db>,
    pub(super) heap: Heap<'m>,
    /// The facts of each predicate. Those of a temporal one end with the two ends of an interval.
    pub(super) relations: Vec<Relation>,
    /// For each predicate, the rows that were new in the last round. Joins see none past them.
    pub(super) seen: Vec<Range<u32>>,
    /// The plans of each deferred predicate, by the arguments that are given.
    deferred: FxHashMap<(usize, Vec<bool>), Rc<[Plan]>>,
    mergers: Vec<Option<usize>>,
}

impl<'m, 'db> Machine<'m, 'db> {
    pub(super) fn new(program: &'m Program<'db>, budget: &'m Budget<'m>) -> Self {
        let predicates = &program.predicates;
        Machine {
            program,
            heap: Heap::new(budget),
            relations: predicates
                .iter()
                .map(|it| Relation::new(it.arity() + if it.is_temporal { 2 } else { 0 }))
                .collect(),
            seen: vec![0..0; predicates.len()],
            deferred: FxHashMap::default(),
            mergers: (0..predicates.len()).map(|it| program.merger(it)).collect(),
        }
    }

    /// Derives all facts, or only those that `goal` depends on.
    pub(super) fn solve(&mut self, goal: Option<usize>) -> Result<()> {
        let strata = self.program.strata;
        let mut is_needed = vec![goal.is_none(); self.relations.len()];
        let mut queue: Vec<usize> = goal.into_iter().collect();
        while let Some(predicate) = queue.pop() {
            if !std::mem::replace(&mut is_needed[predicate], true) {
                queue.extend(strata.graph.edges(predicate as u32).iter().map(|it| it.0 as usize));
            }
        }
        for stratum in strata.iter().filter(|it| is_needed[it.nodes[0] as usize]) {
            self.stratum(stratum.nodes).map_err(|it| self.blame(it, stratum.nodes))?;
        }
        Ok(())
    }

    /// Names the predicate that used up the budget.
    fn blame(&self, mut failure: Failure, stratum: &[u32]) -> Failure {
        let largest =
            stratum.iter().map(|&it| it as usize).max_by_key(|&it| self.relations[it].len());
        if let Some(predicate) = largest.filter(|_| failure.exhausted.is_some()) {
            let name = spell_with_arity(self.program.predicates[predicate].key);
            failure.message += &format!(", while `{name}` was still being derived");
        }
        failure
    }

    fn stratum(&mut self, members: &[u32]) -> Result<()> {
        let program = self.program;
        let group = program.strata.group_of(members[0]);
        let members = || {
            members
                .iter()
                .map(|&it| it as usize)
                .filter(|&it| !program.predicates[it].is_deferred())
        };
        // The plans to run when a predicate has new facts, and those whose new facts cannot be told.
        let (mut on_new, mut always) = (FxHashMap::<usize, Vec<Plan>>::default(), Vec::new());
        for predicate in members() {
            for &clause in &program.predicates[predicate].clauses {
                let plan = Planner::new(self, clause).plan(predicate, None, &[])?;
                self.derive(&plan)?;
                let targets = clause
                    .atoms
                    .iter()
                    .enumerate()
                    .filter_map(|(index, it)| Some((index, program.target(it)?)));
                let inner: Vec<_> =
                    targets.filter(|it| program.strata.group_of(it.1 as u32) == group).collect();
                if inner.iter().any(|it| program.predicates[it.1].is_deferred()) {
                    always.push(plan);
                    continue;
                }
                for (atom, target) in inner {
                    on_new.entry(target).or_default().push(Planner::new(self, clause).plan(
                        predicate,
                        Some(atom),
                        &[],
                    )?);
                }
            }
        }
        let mut grown: Vec<usize> = members().collect();
        while !grown.is_empty() {
            grown.retain(|&it| self.relations[it].len() > self.seen[it].end);
            grown
                .iter()
                .for_each(|&it| self.seen[it] = self.seen[it].end..self.relations[it].len());
            let triggered = grown.iter().filter_map(|it| on_new.get(it)).flatten();
            let mut heads = Vec::new();
            for plan in triggered.chain(always.iter().filter(|_| !grown.is_empty())) {
                self.derive(plan)?;
                heads.push(plan.predicate);
            }
            heads.sort_unstable();
            heads.dedup();
            grown = heads;
        }
        Ok(())
    }

    fn derive(&mut self, plan: &Plan) -> Result<()> {
        let mut variables = vec![Value::NIL; plan.variables];
        self.run(plan, &mut variables, &mut |it, row| it.add(plan.predicate, row))
            .map_err(|it| it.at(plan.at))
    }

    /// Gives `take` each fact that a rule derives.
    fn run(
        &mut self,
        plan: &Plan,
        variables: &mut [Value],
        take: &mut dyn FnMut(&mut Self, &[Value]) -> Result<()>,
    ) -> Result<()> {
        let Some(keys) = &plan.keys else {
            let mut conclude = |it: &mut Self, variables: &mut [Value]| {
                for (variable, call) in &plan.lets {
                    variables[*variable] = it.eval(call, variables)?;
                }
                let fact = it.fact(plan, variables)?;
                take(it, &fact).map(|()| true)
            };
            return self.join(&plan.premises, variables, &mut conclude).map(drop);
        };
        let (mut bindings, mut groups) =
            (Relation::new(plan.variables), FxIndexMap::<Row, Vec<u32>>::default());
        let mut held = Vec::new();
        self.join(&plan.premises, variables, &mut |it, variables| {
            // A negation leaves values behind in variables that it alone names.
            plan.premises.iter().filter(|it| it.is_negated).flat_map(|it| &it.patterns).for_each(
                |it| {
                    if let Pattern::Bind(variable) = it {
                        variables[*variable] = Value::NIL;
                    }
                },
            );
            if bindings.insert(variables) || plan.counts_facts {
                held.push(it.heap.budget.hold(bindings.bytes_per_row() + 32)?);
                let row = bindings
                    .chain(0, hash(variables.iter().copied()))
                    .find(|&it| bindings.row(it) == variables);
                groups
                    .entry(keys.iter().map(|&it| variables[it]).collect())
                    .or_default()
                    .extend(row);
            }
            Ok(true)
        })?;
        for rows in groups.values() {
            variables.copy_from_slice(bindings.row(rows[0]));
            for (variable, call) in &plan.lets {
                variables[*variable] = self.reduce(call, &bindings, rows, variables)?;
            }
            let fact = self.fact(plan, variables)?;
            take(self, &fact)?;
        }
        Ok(())
    }

    /// The value of a `let` for the group of these rows.
    fn reduce(
        &mut self,
        call: &Expr,
        bindings: &Relation,
        rows: &[u32],
        variables: &[Value],
    ) -> Result<Value> {
        let (reducer, arguments, at) = match call {
            Expr::Call(it, arguments, at) if it.kind() == BuiltinKind::Reducer => {
                (*it, arguments, at)
            }
            _ => return self.eval(call, variables),
        };
        let mut values = Vec::new();
        for &row in rows {
            let row = if arguments.is_empty() {
                Row::from_slice(bindings.row(row))
            } else {
                self.eval_all(arguments, bindings.row(row))?
            };
            values.push(if reducer.name() == "fn:count" || row.is_empty() {
                Value::NIL
            } else {
                self.heap.new_tuple(&row)?
            });
        }
        functions::reduce(&mut self.heap, reducer, values).map_err(|it| it.at(*at))
    }

    #[inline]
    fn fact(&mut self, plan: &Plan, variables: &[Value]) -> Result<Row> {
        let mut fact = self.eval_all(&plan.head, variables)?;
        let Some(when) = &plan.when else { return Ok(fact) };
        let mut ends = [i64::MIN, i64::MAX];
        for (point, end) in when.iter().zip(&mut ends) {
            if let Some(point) = point {
                let point = self.eval(point, variables)?;
                *end = self.moment(point, -1)?;
            }
        }
        if ends[0] > ends[1] {
            return Err(Failure::new("this interval ends before it starts"));
        }
        fact.extend([self.heap.put(Data::Time(ends[0]))?, self.heap.put(Data::Time(ends[1]))?]);
        Ok(fact)
    }

    #[inline]
    fn add(&mut self, predicate: usize, fact: &[Value]) -> Result<()> {
        match self.mergers[predicate] {
            Some(merger) => self.merge(predicate, merger, fact),
            None => self.insert(predicate, fact),
        }
    }

    #[inline]
    fn insert(&mut self, predicate: usize, fact: &[Value]) -> Result<()> {
        let relation = &mut self.relations[predicate];
        if relation.insert(fact) {
            self.heap.budget.keep(relation.bytes_per_row())?;
        }
        Ok(())
    }

    /// Adds a fact of a predicate with `fundep` and `merge`. Where the merger has a result for it and
    /// a known fact of the same key, one fact with that result stands for both.
    fn merge(&mut self, predicate: usize, merger: usize, fact: &[Value]) -> Result<()> {
        let declaration = self.program.predicates[predicate].declaration;
        let parts = declaration.and_then(|it| Some((it.key.as_ref()?, it.merge.as_ref()?.0)));
        let Some((key, column)) = parts.filter(|_| !self.relations[predicate].contains(fact))
        else {
            return self.insert(predicate, fact);
        };
        let relation = &mut self.relations[predicate];
        let index = relation.index_on(key.clone());
        let is_rival = |&row: &u32| {
            relation.is_live(row) && key.iter().all(|&it| relation.row(row)[it] == fact[it])
        };
        let rivals: Vec<u32> =
            relation.chain(index, hash(key.iter().map(|&it| fact[it]))).filter(is_rival).collect();
        let mut fact = Row::from_slice(fact);
        for rival in rivals {
            let old = self.relations[predicate].row(rival)[column];
            let results = self.call(merger, vec![true, true, false], &[old, fact[column]])?;
            let Some(merged) = results.first().map(|it| it[2]) else { continue };
            if merged == old {
                return Ok(());
            }
            fact[column] = merged;
            self.relations[predicate].retired.insert(rival);
        }
        self.insert(predicate, &fact)
    }

    /// The facts that a deferred predicate has for the known arguments among `patterns`.
    pub(super) fn demand(
        &mut self,
        predicate: usize,
        patterns: &[Pattern],
        known: &[Value],
    ) -> Result<Vec<Row>> {
        self.call(
            predicate,
            patterns.iter().map(|it| matches!(it, Pattern::Equal(_))).collect(),
            known,
        )
    }

    fn call(
        &mut self,
        predicate: usize,
        given: Vec<bool>,
        arguments: &[Value],
    ) -> Result<Vec<Row>> {
        let key = (predicate, given);
        let plans = match self.deferred.get(&key) {
            Some(plans) => plans.clone(),
            None => {
                let clauses = self.program.predicates[predicate].clauses.iter();
                let plans: Rc<[Plan]> = clauses
                    .map(|&it| Planner::new(self, it).plan(predicate, None, &key.1))
                    .collect::<Result<_>>()?;
                self.deferred.insert(key, plans.clone());
                plans
            }
        };
        let (budget, mut found) = (self.heap.budget, FxIndexMap::<Row, _>::default());
        for plan in plans.iter() {
            let mut variables = vec![Value::NIL; plan.variables];
            let mut is_match = true;
            for (pattern, argument) in plan.inputs.chunks(1).zip(arguments.chunks(1)) {
                is_match = is_match
                    && matches(
                        pattern,
                        &self.known(pattern, &variables)?,
                        argument,
                        &mut variables,
                    );
            }
            let mut take = |_: &mut Self, row: &[Value]| {
                found.insert(Row::from_slice(row), budget.hold(2 * size_of::<Row>())?);
                Ok(())
            };
            if is_match {
                budget
                    .nested(|| self.run(plan, &mut variables, &mut take))
                    .map_err(|it| it.at(plan.at))?;
            }
        }
        Ok(found.into_keys().collect())
    }
}
