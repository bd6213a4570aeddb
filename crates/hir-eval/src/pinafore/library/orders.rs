//! Equality and order. An order is a function of two values, also in 0.6, where it is wrapped.

use std::cmp::Ordering;

use declan_hir_def::pinafore::Builtin;

use crate::{
    Failure,
    pinafore::{
        Result,
        machine::Machine,
        value::{Thunk, Value},
    },
};

pub(super) fn find(builtin: Builtin) -> Option<Value> {
    let (namespace, name) = (builtin.namespace(), builtin.name());
    let is_ordered =
        ["Natural", "Integer", "Rational", "Number", "Text", "Ordering"].contains(&namespace);
    if is_ordered && let Some(found) = by_nature(name) {
        return Some(found);
    }
    let verdict = |holds: fn(Ordering) -> bool| {
        Value::native(1, move |m, a| Ok(Value::Boolean(holds(ordering(m.force(&a[0])?)?))))
    };
    Some(match (namespace, name) {
        ("Entity" | "Unit" | "Boolean", "==" | "/=") => Value::native(2, move |m, a| {
            Ok(Value::Boolean(same(m, &a[0], &a[1])? == (name == "==")))
        }),
        ("Ordering", "eq") => verdict(Ordering::is_eq),
        ("Ordering", "ne") => verdict(Ordering::is_ne),
        ("Ordering", "lt") => verdict(Ordering::is_lt),
        ("Ordering", "le") => verdict(Ordering::is_le),
        ("Ordering", "gt") => verdict(Ordering::is_gt),
        ("Ordering", "ge") => verdict(Ordering::is_ge),
        ("Ordering", "empty") => Value::Ordering(Ordering::Equal),
        ("Ordering", "<>") => Value::native(2, |m, a| first_unequal(a, |it| m.force(it))),
        ("Ordering", "concat" | "concat1") => {
            Value::native(1, |m, a| first_unequal(&m.items(&a[0])?, |it| m.force(it)))
        }
        ("Order", "empty" | "indiscrete") => {
            Value::native(2, |_, _| Ok(Value::Ordering(Ordering::Equal)))
        }
        ("Order", "<>") => {
            Value::native(4, |m, a| first_unequal(&a[..2], |it| m.call(it, &a[2..])))
        }
        ("Order", "concat" | "concat1") => {
            Value::native(3, |m, a| first_unequal(&m.items(&a[0])?, |it| m.call(it, &a[1..])))
        }
        ("Order", "reverse") => {
            Value::native(3, |m, a| m.call(&a[0], &[a[2].clone(), a[1].clone()]))
        }
        ("Order", "on" | "map") => Value::native(4, |m, a| {
            m.call(&a[1], &[m.call_later(&a[0], &a[2..3])?, m.call_later(&a[0], &a[3..])?])
        }),
        ("Order", "lesser" | "lesserBy" | "greater" | "greaterBy") => {
            Value::native(3, move |m, a| extreme(m, name, &a[1..], by(m, &a[0])))
        }
        ("Order", "leastBy" | "greatestBy") => {
            Value::native(2, move |m, a| extreme(m, name, &m.items(&a[1])?, by(m, &a[0])))
        }
        ("Order", "sortBy") | ("List" | "List1", "sort") => {
            Value::native(2, |m, a| m.new_list(sort(m.items(&a[1])?, &by(m, &a[0]))?.into_iter()))
        }
        _ => return None,
    })
}

/// The functions of a type that has an order of its own.
fn by_nature(name: &'static str) -> Option<Value> {
    let relation = |holds: fn(Ordering) -> bool| {
        Value::native(2, move |m, a| {
            Ok(Value::Boolean(compare(m, &a[0], &a[1])?.map_or(name == "/=", holds)))
        })
    };
    Some(match name {
        "==" => relation(Ordering::is_eq),
        "/=" => relation(Ordering::is_ne),
        "<" => relation(Ordering::is_lt),
        "<=" => relation(Ordering::is_le),
        ">" => relation(Ordering::is_gt),
        ">=" => relation(Ordering::is_ge),
        "order" | "compare" => {
            Value::native(2, |m, a| natural(m)(&a[0], &a[1]).map(Value::Ordering))
        }
        "min" | "max" | "lesser" | "greater" => {
            Value::native(2, move |m, a| extreme(m, name, a, natural(m)))
        }
        "least" | "greatest" => {
            Value::native(1, move |m, a| extreme(m, name, &m.items(&a[0])?, natural(m)))
        }
        "sort" => {
            Value::native(1, |m, a| m.new_list(sort(m.items(&a[0])?, &natural(m))?.into_iter()))
        }
        _ => return None,
    })
}

fn ordering(value: Value) -> Result<Ordering> {
    match value {
        Value::Ordering(it) => Ok(it),
        other => Err(other.is_not("an ordering")),
    }
}

/// `None` if one of them is `NaN`.
fn compare(m: &Machine<'_>, a: &Thunk, b: &Thunk) -> Result<Option<Ordering>> {
    Ok(match m.force(a)? {
        Value::Number(a) => a.compare(&m.number(b)?),
        Value::Text(a) => Some(a.text.cmp(&m.text(b)?.text)),
        Value::Ordering(a) => Some(a.cmp(&ordering(m.force(b)?)?)),
        other => return Err(other.is_not("a number or text")),
    })
}

trait Order: Fn(&Thunk, &Thunk) -> Result<Ordering> {}
impl<F: Fn(&Thunk, &Thunk) -> Result<Ordering>> Order for F {}

fn natural(m: &Machine<'_>) -> impl Order {
    |a: &Thunk, b: &Thunk| Ok(compare(m, a, b)?.unwrap_or(Ordering::Greater))
}

fn by(m: &Machine<'_>, order: &Thunk) -> impl Order {
    |a: &Thunk, b: &Thunk| ordering(m.call(order, &[a.clone(), b.clone()])?)
}

fn first_unequal(parts: &[Thunk], ask: impl Fn(&Thunk) -> Result<Value>) -> Result<Value> {
    let mut answers = parts.iter().map(|it| ordering(ask(it)?));
    let decisive = answers.find(|it| !matches!(it, Ok(Ordering::Equal)));
    decisive.unwrap_or(Ok(Ordering::Equal)).map(Value::Ordering)
}

/// The least or the greatest of `items`, as the function's `name` says.
fn extreme(m: &Machine<'_>, name: &str, items: &[Thunk], order: impl Order) -> Result<Value> {
    let wants_greatest = name == "max" || name.starts_with("great");
    let (first, rest) = items.split_first().ok_or_else(|| Failure::new("the list is empty"))?;
    let mut best = first;
    for item in rest {
        if order(best, item)?.is_gt() != wants_greatest {
            best = item;
        }
    }
    m.force(best)
}

/// A stable merge sort. The library's cannot stop at a failure, and may panic on a faulty order.
fn sort(mut items: Vec<Thunk>, order: &impl Order) -> Result<Vec<Thunk>> {
    if items.len() < 2 {
        return Ok(items);
    }
    let mut merged = Vec::with_capacity(items.len());
    let mut right = sort(items.split_off(items.len() / 2), order)?.into_iter().peekable();
    for left in sort(items, order)? {
        while let Some(next) = right.peek()
            && order(&left, next)?.is_gt()
        {
            merged.extend(right.next());
        }
        merged.push(left);
    }
    merged.extend(right);
    Ok(merged)
}

/// Whether two values are the same entity. An exact number is never the same as an inexact one.
fn same(m: &Machine<'_>, a: &Thunk, b: &Thunk) -> Result<bool> {
    let mut pending = smallvec::SmallVec::<[_; 2]>::from_elem((a.clone(), b.clone()), 1);
    while let Some((a, b)) = pending.pop() {
        m.budget.step()?;
        m.budget.allows_depth(pending.len())?;
        let is_same = match (m.force(&a)?, m.force(&b)?) {
            (function @ Value::Function(_), _) | (_, function @ Value::Function(_)) => {
                return Err(function.is_not("an entity"));
            }
            (Value::Number(a), Value::Number(b)) if a.is_exact() && b.is_exact() => {
                a.compare(&b) == Some(Ordering::Equal)
            }
            (Value::Number(a), Value::Number(b)) if !a.is_exact() && !b.is_exact() => {
                a.double().to_bits() == b.double().to_bits() || a.is_nan() && b.is_nan()
            }
            (Value::Text(a), Value::Text(_)) => a.text == m.text(&b)?.text,
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::Ordering(a), Value::Ordering(b)) => a == b,
            (Value::Entity(a), Value::Entity(b)) => a == b,
            (Value::Unit(_), Value::Unit(_)) => true,
            (Value::Pair(_, a, rest_a), Value::Pair(_, b, rest_b)) => {
                pending.extend([(rest_a, rest_b), (a, b)]);
                true
            }
            (Value::Tagged(a, in_a), Value::Tagged(b, in_b)) => {
                pending.extend(in_a.zip(in_b));
                a == b
            }
            (Value::Data(a), Value::Data(b)) if a.members.is_empty() => {
                pending.extend(a.fields.iter().cloned().zip(b.fields.iter().cloned()).rev());
                a.lineage == b.lineage
            }
            (record @ Value::Data(_), Value::Data(_)) => return Err(record.is_not("an entity")),
            _ => false,
        };
        if !is_same {
            return Ok(false);
        }
    }
    Ok(true)
}
