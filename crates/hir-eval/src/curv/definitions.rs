//! Definitions, patterns and the making of closures.

use std::rc::Rc;

use declan_hir_def::{
    EdgeId, Lookup, RefId, Resolver,
    curv::code::{Block, Definition, Expr, FieldPattern, Lambda, Pattern},
    item,
};

use super::{
    machine::{Machine, broken},
    statements::Sink,
    unit::{Frame, Unit, Variable},
    value::{Captured, Closure, Field, Outcome, Stop, Value},
};
use crate::with_room;

impl<'db> Machine<'db> {
    /// Runs the definitions of a recursive scope, each after those that it uses.
    pub(super) fn block(&self, frame: &mut Frame<'db>, block: &'db Block) -> Outcome<'db, ()> {
        let unit = frame.unit.clone();
        let each = block.definitions.iter();
        let mut ordered: Vec<_> =
            each.map(|(id, it)| (unit.groups().group_of(id.into_raw().into_u32()), it)).collect();
        ordered.sort_by_key(|(group, _)| *group);
        for group in ordered.chunk_by(|a, b| a.0 == b.0) {
            let function = |(_, it): &(usize, &'db Definition)| match it {
                Definition::Function(def, id) => match &unit.code[*id] {
                    Expr::Lambda(lambda) => Some((Variable::of(*def), &**lambda)),
                    _ => None,
                },
                _ => None,
            };
            match (group.iter().map(function).collect(), group) {
                (Some(functions), _) => self.functions(frame, functions)?,
                (None, [(_, only)]) => self.define(frame, only)?,
                (None, _) => return broken(),
            }
        }
        Ok(())
    }

    /// Defines functions that may call each other.
    fn functions(
        &self,
        frame: &mut Frame<'db>,
        mut functions: Vec<(Variable, &'db Lambda)>,
    ) -> Outcome<'db, ()> {
        functions.sort_by_key(|(variable, _)| *variable);
        let mut values: Vec<_> = functions.iter().flat_map(|(_, it)| copies(frame, it)).collect();
        values.sort_by_key(|(variable, _)| *variable);
        values.dedup_by_key(|(variable, _)| *variable);
        // In a loop, the frame still holds the functions of the turn before.
        values.retain(|(it, _)| functions.binary_search_by_key(it, |(own, _)| *own).is_err());
        let captured = self.capture(values, functions)?;
        for &(variable, lambda) in &captured.functions {
            let (unit, captured) = (frame.unit.clone(), Some(captured.clone()));
            frame.set(variable, Value::Closure(Rc::new(Closure { unit, lambda, captured })));
        }
        Ok(())
    }

    pub(super) fn closure(&self, frame: &Frame<'db>, lambda: &'db Lambda) -> Outcome<'db> {
        let values = copies(frame, lambda);
        let captured =
            if values.is_empty() { None } else { Some(self.capture(values, Vec::new())?) };
        Ok(Value::Closure(Rc::new(Closure { unit: frame.unit.clone(), lambda, captured })))
    }

    fn capture(
        &self,
        values: Vec<(Variable, Value<'db>)>,
        functions: Vec<(Variable, &'db Lambda)>,
    ) -> Outcome<'db, Rc<Captured<'db>>> {
        let _held = self.budget.hold(2 * size_of::<Captured<'_>>() + size_of_val(&values[..]))?;
        Ok(Rc::new(Captured { values, functions, _held }))
    }

    pub(super) fn define(
        &self,
        frame: &mut Frame<'db>,
        definition: &Definition,
    ) -> Outcome<'db, ()> {
        match *definition {
            Definition::Data(ref pattern, id) => {
                let value = self.value(frame, id)?;
                match self.bind(frame, pattern, &value) {
                    Err(Stop::Opaque) => {
                        pattern.each_name(&mut |it| frame.set(Variable::of(it), Value::Opaque));
                        Ok(())
                    }
                    other => other.map_err(|it| it.at(frame.unit.place(id))),
                }
            }
            Definition::Function(def, id) => {
                let function = self.value(frame, id)?;
                frame.set(Variable::of(def), function);
                Ok(())
            }
            Definition::Include(local) => {
                let edge = EdgeId { item: frame.unit.id, local };
                frame.reset(edge);
                self.include(edge).map_err(|it| it.at(edge.anchor()))
            }
            Definition::Test(id) => {
                self.generate(frame, id, &mut Sink::Nothing).or_else(Stop::unless_opaque)
            }
        }
    }

    pub(super) fn module(&self, frame: &mut Frame<'db>, block: &'db Block) -> Outcome<'db> {
        self.block(frame, block)?;
        let (item, mut fields) = (frame.unit.id, Vec::new());
        for (_, definition) in &block.definitions {
            if let &Definition::Include(local) = definition {
                fields.extend_from_slice(&self.included(EdgeId { item, local })?.record()?.fields);
            }
        }
        for (name, def) in &block.members {
            let value = frame.get(Variable::of(*def)).map_or_else(broken, Ok)?;
            fields.push(Field::new(*name, value, item.def(*def)));
        }
        self.record(fields)
    }

    /// Whether a name that does not resolve may come from an `include` of an opaque value.
    pub(super) fn may_be_included(&self, unit: &Unit<'db>, id: RefId) -> bool {
        let (used, item) = (&unit.body[id], item(self.db, unit.id));
        let resolver = item.map(|it| Resolver::for_item(self.db, it).at(used.position));
        resolver.is_some_and(|it| it.lookup(&used.path) == Lookup::Unknown)
    }

    /// Matches a pattern. A mismatch is a refusal.
    pub(super) fn bind(
        &self,
        frame: &mut Frame<'db>,
        pattern: &Pattern,
        value: &Value<'db>,
    ) -> Outcome<'db, ()> {
        match pattern {
            Pattern::Invalid => return broken(),
            Pattern::Skip => {}
            Pattern::Bind(def) => frame.set(Variable::of(*def), value.clone()),
            Pattern::Literal(literal) => {
                if !self.equal(&self.literal(literal)?, value)? {
                    return value.refuse("the constant that the pattern wants");
                }
            }
            Pattern::Checked(inner, predicate) => {
                // An opaque predicate, such as a slider, lets all pass.
                let predicate = self.value(frame, *predicate)?;
                self.require(&predicate, value).or_else(Stop::unless_opaque)?;
                with_room(|| self.bind(frame, inner, value))?;
            }
            Pattern::List(patterns) => {
                let items = value.items()?;
                if items.len() != patterns.len() {
                    return value.refuse("of the length that the pattern wants");
                }
                for (pattern, item) in patterns.iter().zip(items) {
                    with_room(|| self.bind(frame, pattern, item))?;
                }
            }
            Pattern::Record(patterns) => with_room(|| self.bind_fields(frame, patterns, value))?,
        }
        Ok(())
    }

    fn bind_fields(
        &self,
        frame: &mut Frame<'db>,
        patterns: &[FieldPattern],
        value: &Value<'db>,
    ) -> Outcome<'db, ()> {
        let record = value.record()?;
        if patterns.iter().filter(|it| record.get(&it.label).is_some()).count()
            < record.fields.len()
        {
            return value.refuse("free of fields that the pattern lacks");
        }
        for FieldPattern { label, pattern, default } in patterns {
            let field = match (record.get(label), default) {
                (Some(field), _) => self.field(field)?,
                (None, Some(default)) => self.value(frame, *default)?,
                (None, None) => {
                    return value.refuse("a record with every field that the pattern wants");
                }
            };
            self.bind(frame, pattern, &field)?;
        }
        Ok(())
    }

    /// Refuses `value` unless it has the type, or passes the predicate.
    pub(super) fn require(&self, predicate: &Value<'db>, value: &Value<'db>) -> Outcome<'db, ()> {
        let passes = match self.as_type(predicate) {
            Ok(wanted) => self.has_type(value, &wanted)?,
            Err(_) => self.call(predicate, value.clone())?.bool().map_err(Stop::settle)?,
        };
        if passes { Ok(()) } else { value.refuse("accepted by the predicate") }
    }
}

/// The values in `frame` that a lambda uses, sorted by variable.
fn copies<'db>(frame: &Frame<'db>, lambda: &Lambda) -> Vec<(Variable, Value<'db>)> {
    frame.unit.mentioned(lambda).iter().filter_map(|&it| Some((it, frame.get(it)?))).collect()
}
