//! Arithmetic, in the namespaces `Natural`, `Integer`, `Rational` and `Number`.

use std::cmp::Ordering;

use declan_hir_def::pinafore::Builtin;

use super::maybe;
use crate::{
    Budget, Failure,
    pinafore::{
        Result,
        machine::Machine,
        number::{
            Number::{self, Double, Small},
            Operation::{self, Add, Divide, Multiply, Subtract},
        },
        value::{Thunk, Value},
    },
};

/// Takes an argument of the namespace's type.
type Operand = fn(&Machine<'_>, &Thunk) -> Result<Number>;

pub(super) fn find(builtin: Builtin) -> Option<Value> {
    let (namespace, name) = (builtin.namespace(), builtin.name());
    let operand: Operand = match namespace {
        "Natural" | "Integer" => |m, it| m.integer(it),
        "Rational" | "Number" => |m, it| m.number(it),
        _ => return None,
    };
    let unary = |run: fn(Number, &Budget<'_>) -> Result<Number>| {
        Value::native(1, move |m, a| run(operand(m, &a[0])?, m.budget).map(Value::Number))
    };
    let binary = |run: fn(&Number, &Number, &Budget<'_>) -> Result<Number>| {
        Value::native(2, move |m, a| {
            run(&operand(m, &a[0])?, &operand(m, &a[1])?, m.budget).map(Value::Number)
        })
    };
    let test = |run: fn(&Number) -> bool| {
        Value::native(1, move |m, a| Ok(Value::Boolean(run(&operand(m, &a[0])?))))
    };
    let check = |run: fn(&Number) -> bool| {
        Value::native(1, move |m, a| Ok(Value::maybe(run(&m.number(&a[0])?).then(|| a[0].clone()))))
    };
    Some(match (namespace, name) {
        ("Natural", "-" | "pred") => Value::native(if name == "-" { 2 } else { 1 }, |m, a| {
            let less = a.get(1).map_or(Ok(Small(1)), |it| m.integer(it))?;
            let rest = m.integer(&a[0])?.combine(Subtract, &less, m.budget)?;
            Ok(Value::maybe(
                (!rest.is_negative()).then(|| m.ready(Value::Number(rest))).transpose()?,
            ))
        }),
        (_, "+") => binary(|a, b, budget| a.combine(Add, b, budget)),
        (_, "-") => binary(|a, b, budget| a.combine(Subtract, b, budget)),
        (_, "*") => binary(|a, b, budget| a.combine(Multiply, b, budget)),
        ("Rational", "/") => binary(divide_safely),
        (_, "/") => binary(|a, b, budget| a.combine(Divide, b, budget)),
        ("Rational", "recip") => unary(|it, budget| divide_safely(&Small(1), &it, budget)),
        (_, "recip") => unary(|it, budget| Small(1).combine(Divide, &it, budget)),
        (_, "succ") => unary(|it, budget| it.combine(Add, &Small(1), budget)),
        (_, "pred") => unary(|it, budget| it.combine(Subtract, &Small(1), budget)),
        (_, "negate") => unary(|it, budget| it.negate(budget)),
        (_, "abs") => unary(absolute),
        (_, "signum") => unary(|it, _| Ok(sign(it))),
        (_, "div") => binary(Number::floor_divide),
        (_, "mod") => binary(Number::modulo),
        (_, "gcd") => binary(Number::gcd),
        (_, "lcm") => binary(|a, b, budget| match a.gcd(b, budget)? {
            Small(0) => Ok(Small(0)),
            gcd => absolute(a.floor_divide(&gcd, budget)?.combine(Multiply, b, budget)?, budget),
        }),
        (_, "even" | "odd") => Value::native(1, move |m, a| {
            let is_even = m.integer(&a[0])?.modulo(&Small(2), m.budget)?.is_zero();
            Ok(Value::Boolean(is_even == (name == "even")))
        }),
        ("Number", "^") => binary(|a, b, _| Ok(Double(a.double().powf(b.double())))),
        (_, "^") => Value::native(2, move |m, a| {
            let (base, exponent) = (operand(m, &a[0])?, m.integer(&a[1])?);
            if exponent.is_negative() && namespace != "Rational" {
                return Err(Failure::new("a negative exponent needs `^.Rational`"));
            }
            base.power(&exponent, m.budget).map(Value::Number)
        }),
        (_, "sum") => {
            Value::native(1, move |m, a| Ok(Value::Number(fold(m, &a[0], Add, operand)?.0)))
        }
        (_, "product") => {
            Value::native(1, move |m, a| Ok(Value::Number(fold(m, &a[0], Multiply, operand)?.0)))
        }
        (_, "mean") => Value::native(1, move |m, a| {
            let (sum, count) = fold(m, &a[0], Add, operand)?;
            sum.combine(Divide, &Small(count), m.budget).map(Value::Number)
        }),
        (_, "range") => {
            Value::native(2, |m, a| count(m, Small(1), m.integer(&a[0])?, Some(m.integer(&a[1])?)))
        }
        (_, "arithList") => Value::native(3, |m, a| {
            let end = maybe(m, &a[2])?.map(|it| m.integer(&it)).transpose()?;
            count(m, m.integer(&a[0])?, m.integer(&a[1])?, end)
        }),
        (_, "floor") => unary(|it, budget| it.floor(budget)),
        (_, "ceiling") => unary(|it, budget| it.negate(budget)?.floor(budget)?.negate(budget)),
        (_, "round") => unary(|it, budget| it.round(budget)),
        (_, "approximate") => binary(|unit, it, budget| {
            unit.combine(Multiply, &it.combine(Divide, unit, budget)?.round(budget)?, budget)
        }),
        (_, "pi") => Value::Number(Double(std::f64::consts::PI)),
        (_, "logBase") => binary(|base, it, _| Ok(Double(it.double().ln() / base.double().ln()))),
        (_, "isNaN") => test(Number::is_nan),
        (_, "isExact") => test(Number::is_exact),
        (_, "isInfinite") => test(|it| matches!(it, Double(it) if it.is_infinite())),
        (_, "isNegativeZero") => {
            test(|it| matches!(it, Double(it) if *it == 0.0 && it.is_sign_negative()))
        }
        (_, "checkSafeRational") => check(|it| it.is_exact() || it.is_nan()),
        (_, "checkExactInteger") => check(Number::is_integer),
        ("Natural", "show") | (_, "showImproper") => {
            Value::native(1, move |m, a| m.new_text(operand(m, &a[0])?.show(m.budget)?))
        }
        (_, "showMixed") => {
            Value::native(1, move |m, a| m.new_text(operand(m, &a[0])?.show_mixed(m.budget)?))
        }
        _ => {
            let run = inexact(name)?;
            Value::native(1, move |m, a| Ok(Value::Number(Double(run(m.number(&a[0])?.double())))))
        }
    })
}

fn inexact(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "inexact" => |it| it,
        "exp" => f64::exp,
        "log" => f64::ln,
        "sqrt" => f64::sqrt,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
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

/// Among rationals, any division by zero gives `NaN`.
fn divide_safely(a: &Number, b: &Number, budget: &Budget<'_>) -> Result<Number> {
    if b.is_zero() { Ok(Double(f64::NAN)) } else { a.combine(Divide, b, budget) }
}

fn absolute(it: Number, budget: &Budget<'_>) -> Result<Number> {
    match it {
        Double(it) => Ok(Double(it.abs())),
        _ if it.is_negative() => it.negate(budget),
        _ => Ok(it),
    }
}

fn sign(it: Number) -> Number {
    match it.compare(&Small(0)) {
        None | Some(Ordering::Equal) => it,
        Some(sign) if it.is_exact() => Small(sign as i64),
        Some(sign) => Double((sign as i8).into()),
    }
}

/// The sum or product of a list, and its length.
fn fold(m: &Machine<'_>, list: &Thunk, how: Operation, operand: Operand) -> Result<(Number, i64)> {
    let (mut result, mut count) = (Small((how == Multiply).into()), 0);
    m.each(list, |item| {
        result = result.combine(how, &operand(m, &item)?, m.budget)?;
        count += 1;
        Ok(())
    })?;
    Ok((result, count))
}

/// The lazy list of `from`, `from + step` and so on, up to `end`.
fn count(m: &Machine<'_>, step: Number, from: Number, end: Option<Number>) -> Result<Value> {
    let past = if step.is_negative() { Ordering::Less } else { Ordering::Greater };
    if end.as_ref().is_some_and(|end| from.compare(end) == Some(past)) {
        return Ok(Value::NIL);
    }
    let next = from.combine(Add, &step, m.budget)?;
    Ok(Value::cons(m.ready(Value::Number(from))?, m.later(move |m| count(m, step, next, end))?))
}
