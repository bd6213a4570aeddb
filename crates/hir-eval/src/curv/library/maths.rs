//! The built-in functions of numbers, booleans and vectors.

use declan_hir_def::curv::code::{Binary, Unary};

use super::{Answer, Machine, Outcome, Value};
use crate::{
    curv::numbers::{checked, nth},
    with_room,
};

fn elementwise(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "abs" => f64::abs,
        "sqrt" => f64::sqrt,
        "log" => f64::ln,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "trunc" => f64::trunc,
        "round" => f64::round_ties_even,
        "frac" => |x| x - x.floor(),
        "sign" => |x| if x == 0.0 { x } else { x.signum() },
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "sec" => |x| 1.0 / x.cos(),
        "csc" => |x| 1.0 / x.sin(),
        "cot" => |x| x.cos() / x.sin(),
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
        _ => return None,
    })
}

fn larger(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

pub(super) fn modulo(a: f64, m: f64) -> f64 {
    a - m * (a / m).floor()
}

fn smooth_min(a: f64, b: f64, k: f64) -> f64 {
    let share = (0.5 + 0.5 * (b - a) / k).clamp(0.0, 1.0);
    if a == f64::INFINITY { b } else { b * (1.0 - share) + a * share - k * share * (1.0 - share) }
}

impl<'db> Machine<'db> {
    pub(super) fn of_numbers(
        &self,
        name: &'static str,
        _: &[Value<'db>],
        x: &Value<'db>,
    ) -> Answer<'db> {
        if let Some(f) = elementwise(name) {
            return self.maths(x, f).map(Some);
        }
        let fold = |zero, f: &dyn Fn(&Value<'db>, &Value<'db>) -> Outcome<'db>| match x.items()? {
            [] => Ok(zero),
            [first, rest @ ..] => {
                self.budget.steps(rest.len() as u64)?;
                rest.iter().try_fold(first.clone(), |sum, it| f(&sum, it))
            }
        };
        let pair = |f| x.tuple().and_then(|[a, b]| self.arithmetic(a, b, f));
        let triple = |f: fn(f64, f64, f64) -> f64| self.spread_three(x.tuple()?.each_ref(), f);
        let times = |a, b| self.binary(Binary::Multiply, a, b);
        // `a b - c d`, or with another operator between the products.
        let cross = |a, b, operator, c, d| self.binary(operator, &times(a, b)?, &times(c, d)?);
        Ok(Some(match name {
            "not" => self.unary(Unary::Not, x)?,
            "bit" => self.spread(x, &|it| Ok(Value::Number(f64::from(it.bool()?))))?,
            "max" => fold(Value::Number(f64::NEG_INFINITY), &|a, b| self.arithmetic(a, b, larger))?,
            "min" => fold(Value::Number(f64::INFINITY), &|a, b| self.arithmetic(a, b, smaller))?,
            "sum" => fold(Value::Number(0.0), &|a, b| self.binary(Binary::Add, a, b))?,
            "and" => fold(Value::Bool(true), &|a, b| self.binary(Binary::And, a, b))?,
            "or" => fold(Value::Bool(false), &|a, b| self.binary(Binary::Or, a, b))?,
            "xor" => fold(Value::Bool(false), &|a, b| {
                self.spread_both(a, b, &|a, b| Ok(Value::Bool(a.bool()? != b.bool()?)))
            })?,
            // `product` is a `reduce`, and this is its step.
            "product" => pair(|a, b| a * b)?,
            "mod" => pair(modulo)?,
            "rem" => pair(|a, m| a - m * (a / m).trunc())?,
            "lerp" => triple(|a, b, t| a * (1.0 - t) + b * t)?,
            "clamp" => triple(|value, low, high| smaller(larger(value, low), high))?,
            "smoothstep" => triple(|low, high, x| {
                let t = ((x - low) / (high - low)).clamp(0.0, 1.0);
                t * t * (3.0 - 2.0 * t)
            })?,
            "smooth_min" => triple(smooth_min)?,
            "smooth_max" => triple(|a, b, k| -smooth_min(-a, -b, k))?,
            "phase" => self.phase(x)?,
            "atan2" => {
                x.tuple().and_then(|[y, x]| self.phase(&self.list([x.clone(), y.clone()])?))?
            }
            "mag" => self.magnitude(x)?,
            "normalize" => self.binary(Binary::Divide, x, &self.magnitude(x)?)?,
            "dot" => x.tuple().and_then(|[a, b]| self.dot(a, b))?,
            "select" => x.tuple().and_then(|[condition, a, b]| self.select(condition, a, b))?,
            "cis" => self.list([self.maths(x, f64::cos)?, self.maths(x, f64::sin)?])?,
            "perp" => {
                x.tuple().and_then(|[x, y]| self.list([self.unary(Unary::Minus, y)?, x.clone()]))?
            }
            "cmul" | "csqr" => {
                let [z, w] = if name == "cmul" { x.tuple()?.each_ref() } else { [x, x] };
                let ([a, b], [c, d]) = (first(z)?, first(w)?);
                self.list([cross(a, c, Binary::Subtract, b, d)?, cross(b, c, Binary::Add, a, d)?])?
            }
            "cross" => {
                let [p, q] = x.tuple()?;
                let (p, q) = (first::<3>(p)?, first::<3>(q)?);
                let axes = [(1, 2), (2, 0), (0, 1)].into_iter();
                self.collect(
                    axes.map(|(i, j)| cross(&p[i], &q[j], Binary::Subtract, &p[j], &q[i])),
                )?
            }
            _ => return Ok(None),
        }))
    }

    fn spread_three(&self, all: [&Value<'db>; 3], f: fn(f64, f64, f64) -> f64) -> Outcome<'db> {
        let Some(count) = common_length(all)? else {
            return checked(f(all[0].number()?, all[1].number()?, all[2].number()?));
        };
        with_room(|| {
            self.collect((0..count).map(|n| self.spread_three(all.map(|it| nth(it, n)), f)))
        })
    }

    fn select(&self, condition: &Value<'db>, a: &Value<'db>, b: &Value<'db>) -> Outcome<'db> {
        let Value::List(_) = condition else {
            return Ok(if condition.bool()? { a } else { b }.clone());
        };
        let each = 0..common_length([condition, a, b])?.unwrap_or_default();
        with_room(|| {
            self.collect(each.map(|n| self.select(nth(condition, n), nth(a, n), nth(b, n))))
        })
    }

    fn phase(&self, vector: &Value<'db>) -> Outcome<'db> {
        match vector.items()? {
            [Value::Number(x), Value::Number(y)] => checked(y.atan2(*x)),
            items => with_room(|| self.collect(items.iter().map(|it| self.phase(it)))),
        }
    }

    fn magnitude(&self, vector: &Value<'db>) -> Outcome<'db> {
        self.budget.steps(vector.items()?.len() as u64)?;
        let mut squares = vector.items()?.iter().map(|it| it.number().map(|x| x * x));
        checked(squares.try_fold(0.0, |sum, it| it.map(|it| sum + it))?.sqrt())
    }

    fn dot(&self, a: &Value<'db>, b: &Value<'db>) -> Outcome<'db> {
        let (rows, columns) = (a.items()?, b.items()?);
        if let [Value::List(_), ..] = rows {
            return with_room(|| self.collect(rows.iter().map(|row| self.dot(row, b))));
        }
        self.budget.steps(common_length([a, b])?.unwrap_or_default() as u64)?;
        rows.iter().zip(columns).try_fold(Value::Number(0.0), |sum, (a, b)| {
            self.binary(Binary::Add, &sum, &self.binary(Binary::Multiply, a, b)?)
        })
    }
}

/// The length that the lists among `values` must share.
fn common_length<'db, const N: usize>(values: [&Value<'db>; N]) -> Outcome<'db, Option<usize>> {
    values.into_iter().try_fold(None, |count, value| match value {
        Value::List(list) if count.is_some_and(|it| it != list.items.len()) => {
            value.refuse("as long as the other list")
        }
        Value::List(list) => Ok(Some(list.items.len())),
        _ => Ok(count),
    })
}

fn first<'a, 'db, const N: usize>(list: &'a Value<'db>) -> Outcome<'db, &'a [Value<'db>; N]> {
    list.items()?.first_chunk().map_or_else(|| list.refuse("long enough"), Ok)
}
