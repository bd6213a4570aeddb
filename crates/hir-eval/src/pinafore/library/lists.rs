//! Lists. Whatever can be lazy is, so endless lists work.

use std::{rc::Rc, slice::from_ref};

use declan_hir_def::pinafore::Builtin;

use super::{maybe, monads::Then};
use crate::pinafore::{
    Result,
    machine::Machine,
    number::Number,
    value::{Style, Thunk, Value},
};

pub(super) fn find(builtin: Builtin) -> Option<Value> {
    let name = builtin.name();
    if !matches!(builtin.namespace(), "List" | "List1") && name != "::" {
        return None;
    }
    let count = |m: &Machine<'_>, it: &Thunk| Ok::<_, crate::Failure>(m.integer(it)?.count());
    Some(match name {
        "empty" => Value::NIL,
        "::" => Value::native(2, |_, a| Ok(Value::cons(a[0].clone(), a[1].clone()))),
        "<>" => Value::native(2, |m, a| append(m, &a[0], a[1].clone())),
        "concat" | "concat1" => {
            Value::native(1, |m, a| flat_map(m, a[0].clone(), Rc::new(|m, it| m.force(&it))))
        }
        "from" => Value::native(3, |m, a| match m.uncons(&a[2])? {
            Some((head, tail)) => m.call(&a[1], &[head, tail]),
            None => m.force(&a[0]),
        }),
        "length" => Value::native(1, |m, a| {
            let mut length = 0;
            m.each(&a[0], |_| {
                length += 1;
                Ok(())
            })?;
            Ok(Value::Number(Number::Small(length)))
        }),
        "index" => Value::native(2, |m, a| {
            let index = m.integer(&a[1])?;
            let found = m.uncons(&skip(m, index.count(), &a[0])?)?;
            Ok(Value::maybe(found.map(|it| it.0).filter(|_| !index.is_negative())))
        }),
        "take" => Value::native(2, move |m, a| take(m, count(m, &a[0])?, &a[1])),
        "drop" => Value::native(2, move |m, a| m.force(&skip(m, count(m, &a[0])?, &a[1])?)),
        "section" => Value::native(3, move |m, a| {
            take(m, count(m, &a[1])?, &skip(m, count(m, &a[0])?, &a[2])?)
        }),
        "takeWhile" => Value::native(2, |m, a| take_while(m, a[0].clone(), &a[1])),
        "dropWhile" => Value::native(2, |m, a| {
            let mut rest = a[1].clone();
            while let Some((head, tail)) = m.uncons(&rest)?
                && holds(m, &a[0], &head)?
            {
                rest = tail;
            }
            m.force(&rest)
        }),
        "filter" | "maybeMap" => Value::native(2, move |m, a| {
            let function = a[0].clone();
            let keep = move |m: &Machine<'_>, item: Thunk| {
                let kept = match name {
                    "filter" => holds(m, &function, &item)?.then_some(item),
                    _ => maybe(m, &m.call_later(&function, &[item])?)?,
                };
                m.new_list(kept.into_iter())
            };
            flat_map(m, a[1].clone(), Rc::new(keep))
        }),
        "zip" => Value::native(2, |m, a| zip(m, &a[0], &a[1])),
        _ => return None,
    })
}

fn holds(m: &Machine<'_>, test: &Thunk, item: &Thunk) -> Result<bool> {
    m.boolean(&m.call_later(test, from_ref(item))?)
}

fn append(m: &Machine<'_>, first: &Thunk, second: Thunk) -> Result<Value> {
    let Some((head, tail)) = m.uncons(first)? else { return m.force(&second) };
    Ok(Value::cons(head, m.later(move |m| append(m, &tail, second))?))
}

/// The lists that `each` makes of the items, joined.
pub(super) fn flat_map(m: &Machine<'_>, mut list: Thunk, each: Then) -> Result<Value> {
    while let Some((item, rest)) = m.uncons(&list)? {
        let part = m.ready(each(m, item)?)?;
        if m.uncons(&part)?.is_some() {
            return append(m, &part, m.later(move |m| flat_map(m, rest, each))?);
        }
        list = rest;
    }
    Ok(Value::NIL)
}

fn take(m: &Machine<'_>, count: usize, list: &Thunk) -> Result<Value> {
    let next = if count == 0 { None } else { m.uncons(list)? };
    let Some((head, tail)) = next else { return Ok(Value::NIL) };
    Ok(Value::cons(head, m.later(move |m| take(m, count - 1, &tail))?))
}

fn skip(m: &Machine<'_>, count: usize, list: &Thunk) -> Result<Thunk> {
    let mut rest = list.clone();
    for _ in 0..count {
        let Some((_, tail)) = m.uncons(&rest)? else { break };
        rest = tail;
    }
    Ok(rest)
}

fn take_while(m: &Machine<'_>, test: Thunk, list: &Thunk) -> Result<Value> {
    match m.uncons(list)? {
        Some((head, tail)) if holds(m, &test, &head)? => {
            Ok(Value::cons(head, m.later(move |m| take_while(m, test, &tail))?))
        }
        _ => Ok(Value::NIL),
    }
}

fn zip(m: &Machine<'_>, left: &Thunk, right: &Thunk) -> Result<Value> {
    let Some((a, left)) = m.uncons(left)? else { return Ok(Value::NIL) };
    let Some((b, right)) = m.uncons(right)? else { return Ok(Value::NIL) };
    let pair = m.ready(Value::Pair(Style::Tuple, a, b))?;
    Ok(Value::cons(pair, m.later(move |m| zip(m, &left, &right))?))
}
