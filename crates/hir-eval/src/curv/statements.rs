//! Statements and generators, and the forms that must be applied on the spot.

use declan_hir_def::{
    DefId, DefKind,
    curv::{
        Builtin,
        code::{Binary, Expr, ExprId},
    },
};

use super::{
    machine::{Machine, broken},
    print::brief,
    unit::Frame,
    value::{Field, Outcome, Stop, Value, fail},
};

/// Where generated values go.
pub(super) enum Sink<'a, 'db> {
    Nothing,
    Items(&'a mut Vec<Value<'db>>),
    Fields(&'a mut Vec<Field<'db>>),
}

impl Frame<'_> {
    /// The name of the form that the expression names, if it does.
    pub(super) fn form(&self, callee: ExprId) -> Option<&'static str> {
        let Expr::Name(id) = self.unit.code[callee] else { return None };
        let binding = self.unit.resolution.binding(id).filter(|it| it.kind == DefKind::Macro)?;
        Builtin::of(binding.def).map(Builtin::name)
    }
}

impl<'db> Machine<'db> {
    pub(super) fn statements(
        &self,
        frame: &mut Frame<'db>,
        ids: &[ExprId],
        sink: &mut Sink<'_, 'db>,
    ) -> Outcome<'db, ()> {
        ids.iter().try_for_each(|&id| self.generate(frame, id, sink))
    }

    pub(super) fn generate(
        &self,
        frame: &mut Frame<'db>,
        id: ExprId,
        sink: &mut Sink<'_, 'db>,
    ) -> Outcome<'db, ()> {
        crate::with_room(|| self.execute(frame, id, sink)).map_err(|it| it.at(frame.unit.place(id)))
    }

    fn execute(
        &self,
        frame: &mut Frame<'db>,
        id: ExprId,
        sink: &mut Sink<'_, 'db>,
    ) -> Outcome<'db, ()> {
        self.budget.step()?;
        let code = frame.unit.code;
        let mut then = |frame: &mut Frame<'db>, id| self.generate(frame, id, sink);
        match code[id] {
            Expr::Sequence(ref items) | Expr::Tuple(ref items) => {
                items.iter().try_for_each(|&it| then(frame, it))
            }
            Expr::If { condition, then: yes, otherwise } => {
                let chosen = if self.condition(frame, condition)? { Some(yes) } else { otherwise };
                chosen.map_or(Ok(()), |it| then(frame, it))
            }
            Expr::Let(ref block, body) => self.block(frame, block).and_then(|()| then(frame, body)),
            Expr::Do(ref head, body) => {
                self.statements(frame, head, &mut Sink::Nothing).and_then(|()| then(frame, body))
            }
            Expr::While { condition, body } => {
                while self.condition(frame, condition)? {
                    then(frame, body)?;
                }
                Ok(())
            }
            Expr::For { ref pattern, list, until, body } => {
                for item in self.value(frame, list)?.items()? {
                    self.bind(frame, pattern, item)?;
                    if until.map_or(Ok(false), |it| self.condition(frame, it))? {
                        break;
                    }
                    then(frame, body)?;
                }
                Ok(())
            }
            Expr::Local(ref definitions) => {
                definitions.iter().try_for_each(|it| self.define(frame, it))
            }
            Expr::Assign { target, value } => {
                let value = self.value(frame, value)?;
                self.assign(frame, target, value)
            }
            Expr::Mutate { target, ref functions } => {
                let mut value = self.value(frame, target)?;
                for &function in functions {
                    value = self.call(&self.value(frame, function)?, value)?;
                }
                self.assign(frame, target, value)
            }
            Expr::Spread(operand) => match &self.value(frame, operand)? {
                Value::Record(record) => {
                    record.fields.iter().try_for_each(|it| self.emit_field(it.clone(), sink))
                }
                Value::List(list) => {
                    list.items.iter().try_for_each(|it| self.emit(it.clone(), sink))
                }
                other => other.refuse("a list or a record"),
            },
            Expr::Field { label, value, def } => {
                let origin = def.map_or(DefId::Unknown, |it| frame.unit.id.def(it));
                self.emit_field(
                    Field::new(self.label(frame, label)?, self.value(frame, value)?, origin),
                    sink,
                )
            }
            Expr::Call { callee, argument } => match frame.form(callee) {
                None | Some("file" | "defined" | "error") => {
                    self.emit(self.value(frame, id)?, sink)
                }
                Some(form) => {
                    self.form_statement(frame, form, argument).or_else(Stop::unless_opaque)
                }
            },
            _ => self.emit(self.value(frame, id)?, sink),
        }
    }

    fn emit(&self, value: Value<'db>, sink: &mut Sink<'_, 'db>) -> Outcome<'db, ()> {
        match sink {
            Sink::Items(items) => {
                items.push(value);
                self.room_for_more(items.len())
            }
            Sink::Fields(_) => {
                let [name, value] = value.tuple().or_else(|_| value.refuse("a field"))?;
                self.emit_field(Field::new(name.name()?, value.clone(), DefId::Unknown), sink)
            }
            Sink::Nothing => value.refuse("allowed here: a statement must give no value"),
        }
    }

    fn emit_field(&self, field: Field<'db>, sink: &mut Sink<'_, 'db>) -> Outcome<'db, ()> {
        let Sink::Fields(fields) = sink else {
            return self.emit(self.list([Value::symbol(&field.name), self.field(&field)?])?, sink);
        };
        fields.push(field);
        self.room_for_more(fields.len() * size_of::<Field<'_>>() / size_of::<Value<'_>>())
    }

    /// Pays for one more item of a list that is growing, and now has `count`.
    pub(super) fn room_for_more(&self, count: usize) -> Outcome<'db, ()> {
        if count.saturating_mul(size_of::<Value<'_>>()) > self.budget.memory_left() {
            return self.room_for(count);
        }
        Ok(self.budget.step()?)
    }

    fn assign(
        &self,
        frame: &mut Frame<'db>,
        mut target: ExprId,
        mut value: Value<'db>,
    ) -> Outcome<'db, ()> {
        let (body, code, mut path) = (frame.unit.body, frame.unit.code, Vec::new());
        loop {
            let (base, index) = match code[target] {
                Expr::Member { base, name } => (base, Value::symbol(&body[name].path.key.name)),
                Expr::Binary(Binary::Index, base, index) => (base, self.value(frame, index)?),
                Expr::Slice { base, indices } => {
                    let Value::List(indices) = self.value(frame, indices)? else {
                        return Err(Stop::Opaque);
                    };
                    (base, Value::Slice(indices))
                }
                _ => break,
            };
            path.push(index);
            target = base;
        }
        if !path.is_empty() {
            path.reverse();
            let old = self.value(frame, target)?;
            // With no other owner, the list is changed in place.
            self.store(frame, target, None)?;
            value = self.amend_path(old, &path, value)?;
        }
        self.store(frame, target, Some(value))
    }

    /// Sets a variable or a list of targets; with no value, only lets go of a variable's old one.
    fn store(
        &self,
        frame: &mut Frame<'db>,
        target: ExprId,
        value: Option<Value<'db>>,
    ) -> Outcome<'db, ()> {
        match (&frame.unit.code[target], value) {
            (Expr::Name(id), value) => {
                let variable = frame.unit.variable(*id).map_or_else(broken, Ok)?;
                frame.set(variable, value.unwrap_or(Value::Opaque));
                Ok(())
            }
            (Expr::List(_), None) => Ok(()),
            (Expr::List(targets), Some(value)) if value.items()?.len() == targets.len() => {
                let mut pairs = targets.iter().zip(value.items()?);
                pairs.try_for_each(|(&target, item)| {
                    crate::with_room(|| self.assign(frame, target, item.clone()))
                })
            }
            (Expr::List(_), Some(value)) => value.refuse("as long as the list of targets"),
            _ => broken(),
        }
    }

    pub(super) fn form_value(
        &self,
        frame: &mut Frame<'db>,
        form: &str,
        argument: ExprId,
    ) -> Outcome<'db> {
        match form {
            "file" => {
                let path = self.text(&self.value(frame, argument)?)?;
                self.load(&frame.unit.id.file.parent(self.db).join(path))
            }
            "defined" => self.defined(frame, argument),
            "error" => fail(self.message(&self.value(frame, argument)?)?),
            _ => fail(format!("`{form}` makes a statement, and a value is needed")),
        }
    }

    fn defined(&self, frame: &mut Frame<'db>, selection: ExprId) -> Outcome<'db> {
        let (base, name) = match frame.unit.code[selection] {
            Expr::Member { base, name } => (base, frame.unit.body[name].path.key.name.into()),
            Expr::Labelled { base, label } => (base, self.label(frame, label)?),
            Expr::Binary(Binary::Index, base, index) => {
                (base, self.value(frame, index)?.name()?.into())
            }
            Expr::Slice { base, indices } => match self.value(frame, indices)?.items()? {
                [index] => (base, index.name()?.into()),
                _ => return fail("`defined` takes one symbol"),
            },
            _ => return broken(),
        };
        Ok(match self.value(frame, base)? {
            Value::Opaque => Value::Opaque,
            value => Value::Bool(value.record().is_ok_and(|it| it.get(&name).is_some())),
        })
    }

    fn form_statement(
        &self,
        frame: &mut Frame<'db>,
        form: &str,
        argument: ExprId,
    ) -> Outcome<'db, ()> {
        match form {
            "assert" if !self.condition(frame, argument)? => return fail("the assertion failed"),
            "assert_error" => return self.assert_error(frame, argument),
            "exec" => _ = self.value(frame, argument)?,
            "print" | "warning" => {
                let text = self.message(&self.value(frame, argument)?)?;
                self.budget.keep(text.len() + 1)?;
                let prefix = if form == "warning" { "warning: " } else { "" };
                self.log.borrow_mut().extend([prefix, &text, "\n"]);
            }
            _ => {}
        }
        Ok(())
    }

    /// The wording of failures is our own, so any failure passes.
    fn assert_error(&self, frame: &mut Frame<'db>, pair: ExprId) -> Outcome<'db, ()> {
        let (Expr::List(items) | Expr::Tuple(items)) = &frame.unit.code[pair] else {
            return broken();
        };
        match self.value(frame, *items.last().map_or_else(broken, Ok)?) {
            Ok(Value::Opaque) => Ok(()),
            Ok(value) => {
                fail(format!("a failure was expected, but the value is `{}`", brief(&value)))
            }
            Err(Stop::Failed(failure)) if failure.exhausted.is_some() => Err(Stop::Failed(failure)),
            Err(_) => Ok(()),
        }
    }
}
