//! Operators, and the way in which they spread over nested lists.

use declan_hir_def::curv::code::{Binary, Unary};

use super::{
    machine::Machine,
    value::{Outcome, Stop, Value, fail},
};
use crate::with_room;

/// The value of a number that may be NaN.
pub(super) fn checked<'db>(number: f64) -> Outcome<'db> {
    if number.is_nan() { fail("the result is not a number") } else { Ok(Value::Number(number)) }
}

impl<'db> Value<'db> {
    pub(super) fn character_code(&self) -> Outcome<'db, u8> {
        Ok(self.whole(1.0, 127.0, "a character code from 1 to 127")? as u8)
    }
}

type Leaf<'a, 'db> = &'a dyn Fn(&Value<'db>) -> Outcome<'db>;
type Leaves<'a, 'db> = &'a dyn Fn(&Value<'db>, &Value<'db>) -> Outcome<'db>;

impl<'db> Machine<'db> {
    /// Applies `f` to all that is not a list.
    pub(super) fn spread(&self, value: &Value<'db>, f: Leaf<'_, 'db>) -> Outcome<'db> {
        match value {
            Value::List(list) => {
                with_room(|| self.collect(list.items.iter().map(|it| self.spread(it, f))))
            }
            Value::Opaque => Ok(Value::Opaque),
            _ => f(value),
        }
    }

    /// Pairs a list with a list of its length, or with anything else again and again.
    pub(super) fn spread_both(
        &self,
        a: &Value<'db>,
        b: &Value<'db>,
        f: Leaves<'_, 'db>,
    ) -> Outcome<'db> {
        let count = match (a, b) {
            (Value::Opaque, _) | (_, Value::Opaque) => return Ok(Value::Opaque),
            (Value::List(x), Value::List(y)) if x.items.len() != y.items.len() => {
                return b.refuse("as long as the other list");
            }
            (Value::List(list), _) | (_, Value::List(list)) => list.items.len(),
            _ => return f(a, b),
        };
        with_room(|| self.collect((0..count).map(|n| self.spread_both(nth(a, n), nth(b, n), f))))
    }

    pub(super) fn maths(&self, value: &Value<'db>, f: fn(f64) -> f64) -> Outcome<'db> {
        self.spread(value, &|it| match f(it.number()?) {
            result if result.is_nan() => it.refuse("in the domain of the function"),
            result => Ok(Value::Number(result)),
        })
    }

    pub(super) fn arithmetic(
        &self,
        a: &Value<'db>,
        b: &Value<'db>,
        f: fn(f64, f64) -> f64,
    ) -> Outcome<'db> {
        self.spread_both(a, b, &|a, b| checked(f(a.number()?, b.number()?)))
    }

    pub(super) fn unary(&self, operator: Unary, value: &Value<'db>) -> Outcome<'db> {
        match operator {
            Unary::Minus => self.maths(value, |it| -it),
            Unary::Plus => self.maths(value, |it| it),
            Unary::Not => self.spread(value, &|it| Ok(Value::Bool(!it.bool()?))),
        }
    }

    pub(super) fn binary(&self, operator: Binary, a: &Value<'db>, b: &Value<'db>) -> Outcome<'db> {
        let compare = |f: fn(&f64, &f64) -> bool| {
            self.spread_both(a, b, &|a, b| Ok(Value::Bool(f(&a.number()?, &b.number()?))))
        };
        match operator {
            Binary::Add => self.arithmetic(a, b, |a, b| a + b),
            Binary::Subtract => self.arithmetic(a, b, |a, b| a - b),
            Binary::Multiply => self.arithmetic(a, b, |a, b| a * b),
            Binary::Divide => self.arithmetic(a, b, |a, b| a / b),
            Binary::Power => self.arithmetic(a, b, f64::powf),
            Binary::Less => compare(f64::lt),
            Binary::AtMost => compare(f64::le),
            Binary::Greater => compare(f64::gt),
            Binary::AtLeast => compare(f64::ge),
            Binary::And => self.spread_both(a, b, &|a, b| Ok(Value::Bool(a.bool()? & b.bool()?))),
            Binary::Or => self.spread_both(a, b, &|a, b| Ok(Value::Bool(a.bool()? | b.bool()?))),
            Binary::Equal => self.equal(a, b).map(Value::Bool),
            Binary::Unequal => self.equal(a, b).map(|it| Value::Bool(!it)),
            Binary::Join => self.concat(&[a.clone(), b.clone()]),
            Binary::Check => self.require(b, a).or_else(Stop::unless_opaque).map(|()| a.clone()),
            Binary::Index => self.slice(a, std::slice::from_ref(b)),
        }
    }

    pub(super) fn concat(&self, lists: &[Value<'db>]) -> Outcome<'db> {
        let lists = lists.iter().map(Value::items).collect::<Outcome<'db, Vec<_>>>()?;
        self.room_for(lists.iter().map(|it| it.len()).sum())?;
        self.list(lists.concat())
    }

    pub(super) fn range(&self, first: f64, last: f64, step: f64, is_open: bool) -> Outcome<'db> {
        let steps = ((last - first) / step).round();
        if step == 0.0 || step.is_infinite() || steps.is_nan() || steps == f64::INFINITY {
            return fail("this range has no end");
        }
        let count =
            if steps < 0.0 { 0 } else { (steps as usize).saturating_add(usize::from(!is_open)) };
        self.numbers((0..count).map(|n| first + step * n as f64))
    }

    pub(super) fn equal(&self, a: &Value<'db>, b: &Value<'db>) -> Outcome<'db, bool> {
        self.budget.step()?;
        Ok(match (a, b) {
            (Value::Opaque, _) | (_, Value::Opaque) => return Err(Stop::Opaque),
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Char(a), Value::Char(b)) => a == b,
            (Value::Symbol(a), Value::Symbol(b)) => a == b,
            (Value::Type(a), Value::Type(b)) => a == b,
            (Value::List(a), Value::List(b))
            | (Value::Path(a), Value::Path(b))
            | (Value::Slice(a), Value::Slice(b)) => {
                let pairs = a.items.iter().zip(&b.items);
                a.items.len() == b.items.len() && all(pairs.map(|(a, b)| self.equal(a, b)))?
            }
            (Value::Record(a), Value::Record(b)) => {
                let pairs = a.fields.iter().zip(&b.fields);
                let equal = pairs.map(|(a, b)| {
                    Ok(a.name == b.name && self.equal(&self.field(a)?, &self.field(b)?)?)
                });
                a.fields.len() == b.fields.len() && all(equal)?
            }
            _ => a.is_primitive_function() && b.is_primitive_function(),
        })
    }
}

/// Whether no answer is `false`. The answers may recurse along a value.
pub(super) fn all<'db>(
    mut answers: impl Iterator<Item = Outcome<'db, bool>>,
) -> Outcome<'db, bool> {
    with_room(|| answers.find(|it| !matches!(it, Ok(true))).unwrap_or(Ok(true)))
}

/// Item `n` of a list that is long enough; anything else stands for each of its own items.
pub(super) fn nth<'a, 'db>(value: &'a Value<'db>, n: usize) -> &'a Value<'db> {
    if let Value::List(list) = value { &list.items[n] } else { value }
}
