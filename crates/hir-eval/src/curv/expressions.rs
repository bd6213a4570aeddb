//! Phrases that give one value.

use declan_hir_def::{
    DefId, RefId,
    curv::code::{Binary, Expr, ExprId, Literal, Pattern, Piece},
};

use super::{
    calls::Flow,
    machine::{Machine, broken},
    statements::Sink,
    unit::Frame,
    value::{Field, Outcome, Stop, Value, fail},
};

impl<'db> Machine<'db> {
    pub(super) fn value(&self, frame: &mut Frame<'db>, id: ExprId) -> Outcome<'db> {
        let result = match &frame.unit.code[id] {
            Expr::Name(name) => self.name(frame, *name),
            Expr::Literal(literal) => self.literal(literal),
            _ => crate::with_room(|| self.tail(frame, id).and_then(|flow| self.finish(flow))),
        };
        match result {
            Err(Stop::Opaque) => Ok(Value::Opaque),
            other => other.map_err(|it| it.at(frame.unit.place(id))),
        }
    }

    /// Evaluates an expression up to its last call, which it leaves to be made.
    pub(super) fn tail(&self, frame: &mut Frame<'db>, id: ExprId) -> Outcome<'db, Flow<'db>> {
        self.last_step(frame, id).map_err(|it| it.at(frame.unit.place(id)))
    }

    fn last_step(&self, frame: &mut Frame<'db>, id: ExprId) -> Outcome<'db, Flow<'db>> {
        self.budget.step()?;
        let code = frame.unit.code;
        let next = match code[id] {
            Expr::Call { callee, argument } => {
                if let Some(form) = frame.form(callee) {
                    return self.form_value(frame, form, argument).map(Flow::Value);
                }
                let (function, argument) =
                    (self.value(frame, callee)?, self.value(frame, argument)?);
                return Ok(Flow::Call(function, argument, frame.unit.place(id)));
            }
            Expr::If { condition, then, otherwise: Some(otherwise) } => {
                if self.condition(frame, condition)? { then } else { otherwise }
            }
            Expr::Let(ref block, body) => self.block(frame, block).map(|()| body)?,
            Expr::Do(ref head, body) => {
                self.statements(frame, head, &mut Sink::Nothing).map(|()| body)?
            }
            _ => return self.plain(frame, id).map(Flow::Value),
        };
        crate::with_room(|| self.tail(frame, next))
    }

    pub(super) fn condition(&self, frame: &mut Frame<'db>, id: ExprId) -> Outcome<'db, bool> {
        self.value(frame, id)?.bool().map_err(|it| it.at(frame.unit.place(id)))
    }

    fn plain(&self, frame: &mut Frame<'db>, id: ExprId) -> Outcome<'db> {
        let (body, code) = (frame.unit.body, frame.unit.code);
        match code[id] {
            Expr::Invalid => broken(),
            Expr::Name(name) => self.name(frame, name),
            Expr::Literal(ref literal) => self.literal(literal),
            Expr::Template(ref pieces) => self.template(frame, pieces),
            Expr::List(ref items) | Expr::Tuple(ref items) => {
                let mut values = Vec::with_capacity(items.len());
                self.statements(frame, items, &mut Sink::Items(&mut values))?;
                self.list(values)
            }
            Expr::Record(generator, _) => {
                let mut fields = Vec::new();
                self.generate(frame, generator, &mut Sink::Fields(&mut fields))?;
                self.record(fields)
            }
            Expr::Module(ref block) => self.module(frame, block),
            Expr::Field { label, value, .. } => {
                self.list([Value::symbol(&self.label(frame, label)?), self.value(frame, value)?])
            }
            Expr::Member { base, name } => {
                self.member(&self.value(frame, base)?, &body[name].path.key.name)
            }
            Expr::Labelled { base, label } => {
                self.member(&self.value(frame, base)?, &self.label(frame, label)?)
            }
            Expr::Slice { base, indices } => {
                self.slice(&self.value(frame, base)?, self.value(frame, indices)?.items()?)
            }
            Expr::Unary(operator, operand) => self.unary(operator, &self.value(frame, operand)?),
            Expr::Binary(operator @ (Binary::And | Binary::Or), left, right) => {
                let first = self.condition(frame, left)?;
                let is_settled = first == (operator == Binary::Or);
                Ok(Value::Bool(if is_settled { first } else { self.condition(frame, right)? }))
            }
            Expr::Binary(operator, left, right) => {
                self.binary(operator, &self.value(frame, left)?, &self.value(frame, right)?)
            }
            Expr::Range { first, last, step, is_open } => {
                let mut number = |id| self.value(frame, id)?.number();
                self.range(number(first)?, number(last)?, step.map_or(Ok(1.0), number)?, is_open)
            }
            Expr::Lambda(ref lambda) => self.closure(frame, lambda),
            Expr::Parametric(lambda) => self.parametric(frame, lambda),
            Expr::If { .. } => fail("an `if` with no `else` has no value"),
            Expr::Sequence(ref items) if items.is_empty() => fail("there is no expression here"),
            _ => fail("this is a statement or a generator, and a value is needed"),
        }
    }

    pub(super) fn name(&self, frame: &mut Frame<'db>, id: RefId) -> Outcome<'db> {
        let (unit, variable) = (&frame.unit, frame.unit.variable(id));
        if let Some(value) = variable.and_then(|it| frame.get(it)) {
            return Ok(value);
        }
        match unit.resolution.binding(id) {
            Some(binding) => self.bound(&unit.body[id].path.key.name, binding),
            None if self.may_be_included(unit, id) => Ok(Value::Opaque),
            None => broken(),
        }
    }

    pub(super) fn literal(&self, literal: &Literal) -> Outcome<'db> {
        Ok(match literal {
            Literal::Number(it) => Value::Number(*it),
            Literal::Symbol(it) => Value::symbol(it),
            Literal::Character(it) => Value::Char(*it),
            Literal::Text(it) => self.string(it.as_bytes())?,
        })
    }

    /// The name that a symbol or a string stands for.
    pub(super) fn label(
        &self,
        frame: &mut Frame<'db>,
        id: ExprId,
    ) -> Outcome<'db, declan_hir_def::Text> {
        match &frame.unit.code[id] {
            Expr::Literal(Literal::Symbol(name)) => Ok((*name).into()),
            _ => Ok(self.text(&self.value(frame, id)?)?.into()),
        }
    }

    fn template(&self, frame: &mut Frame<'db>, pieces: &[Piece]) -> Outcome<'db> {
        let mut text = Vec::new();
        for piece in pieces {
            match *piece {
                Piece::Text(ref part) => text.extend(part.bytes()),
                Piece::Plain(id) => text.extend(self.shown(&self.value(frame, id)?)?),
                Piece::Written(id) => text.extend(self.written(&self.value(frame, id)?)?),
                Piece::Items(id) => {
                    for item in self.value(frame, id)?.items()? {
                        text.extend(self.shown(item)?);
                        self.room_for_more(text.len())?;
                    }
                }
                Piece::Codes(id) => {
                    for code in self.value(frame, id)?.items()? {
                        text.push(code.character_code()?);
                    }
                }
            }
        }
        self.string(&text)
    }

    fn parametric(&self, frame: &mut Frame<'db>, lambda: ExprId) -> Outcome<'db> {
        let Expr::Lambda(code) = &frame.unit.code[lambda] else { return broken() };
        let Pattern::Record(parameters) = &code.pattern else { return broken() };
        let function = self.value(frame, lambda)?;
        let defaults = parameters.iter().map(|it| match it.default {
            Some(default) => Ok(Field::new(it.label, self.value(frame, default)?, DefId::Unknown)),
            None => fail(format!("the parameter `{}` has no default", it.label)),
        });
        self.instantiate(&function, self.record(defaults.collect::<Outcome<'db, _>>()?)?)
    }

    /// The parametric record that `function` makes of `argument`.
    pub(super) fn instantiate(&self, function: &Value<'db>, argument: Value<'db>) -> Outcome<'db> {
        let mut fields = self.call(function, argument.clone())?.record()?.fields.clone();
        let call = Value::Parametric(self.items(vec![function.clone(), argument.clone()])?);
        let added = [("call", call), ("argument", argument)];
        fields.extend(added.map(|(name, value)| Field::new(name, value, DefId::Unknown)));
        self.record(fields)
    }
}
