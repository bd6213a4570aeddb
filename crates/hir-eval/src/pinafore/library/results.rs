//! `Result`, and its conversions to and from sums and `Maybe`.

use declan_hir_def::pinafore::Builtin;

use super::{maybe, sum};
use crate::pinafore::{
    Result,
    machine::Machine,
    value::{Tag, Thunk, Value},
};

pub(super) fn find(builtin: Builtin) -> Option<Value> {
    if builtin.namespace() != "Result" {
        return None;
    }
    Some(match builtin.name() {
        "fail" | "throw" => Value::native(1, |_, a| Ok(Value::tagged(Tag::Failure, a[0].clone()))),
        "mapFailure" => Value::native(2, |m, a| match result(m, &a[1])? {
            (true, _) => m.force(&a[1]),
            (false, why) => Ok(Value::tagged(Tag::Failure, m.call_later(&a[0], &[why])?)),
        }),
        "catch" => Value::native(2, |m, a| match result(m, &a[0])? {
            (true, _) => m.force(&a[0]),
            (false, why) => m.call(&a[1], &[why]),
        }),
        "try" => Value::native(1, |_, a| Ok(Value::tagged(Tag::Success, a[0].clone()))),
        "fromSum" => Value::native(1, |m, a| {
            let (tag, contents) = sum(m, &a[0])?;
            Ok(Value::tagged(if tag == Tag::Right { Tag::Success } else { Tag::Failure }, contents))
        }),
        "toSum" => Value::native(1, |m, a| {
            let (succeeded, contents) = result(m, &a[0])?;
            Ok(Value::tagged(if succeeded { Tag::Right } else { Tag::Left }, contents))
        }),
        "fromMaybe" => Value::native(2, |m, a| match maybe(m, &a[1])? {
            Some(contents) => Ok(Value::tagged(Tag::Success, contents)),
            None => Ok(Value::tagged(Tag::Failure, a[0].clone())),
        }),
        "toMaybe" => Value::native(1, |m, a| {
            let (succeeded, contents) = result(m, &a[0])?;
            Ok(Value::maybe(succeeded.then_some(contents)))
        }),
        _ => return None,
    })
}

/// Whether it is a success, and what it holds.
fn result(m: &Machine<'_>, thunk: &Thunk) -> Result<(bool, Thunk)> {
    match m.force(thunk)? {
        Value::Tagged(tag @ (Tag::Success | Tag::Failure), Some(contents)) => {
            Ok((tag == Tag::Success, contents))
        }
        other => Err(other.is_not("a `Result`")),
    }
}
