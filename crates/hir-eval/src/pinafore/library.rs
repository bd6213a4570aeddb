//! The pure part of the standard module. Each file below has the functions of a few namespaces.

mod lists;
mod monads;
mod numbers;
mod orders;
mod results;
mod text;

use std::{cmp::Ordering, slice::from_ref};

use declan_hir_def::pinafore::{Builtin, spell_relative};

use super::{
    Result,
    machine::Machine,
    print,
    value::{Callee, State, Style, Tag, Thunk, Thunks, Value},
};
use crate::Failure;

/// The namespaces of the standard module that deal with the outside world.
const WORLDLY: &[&str] = &[
    "Action",
    "Env",
    "File",
    "FiniteSetModel",
    "Lifecycle",
    "ListModel",
    "Model",
    "ModelOrder",
    "Property",
    "SetModel",
    "Sink",
    "Source",
    "StoppableTask",
    "Store",
    "Task",
    "TextModel",
    "UndoHandler",
    "WholeModel",
];

/// The value of a built-in, unless it is refused.
pub(super) fn value(builtin: Builtin) -> Option<Value> {
    let finders =
        [basic, numbers::find, orders::find, lists::find, text::find, monads::find, results::find];
    finders.iter().filter(|_| builtin.module() == "pinafore").find_map(|find| find(builtin))
}

pub(super) fn refusal(builtin: Builtin) -> Failure {
    let (name, key) = (builtin.name(), builtin.key());
    if name == "undefined" {
        return Failure::new("the value of `undefined` is needed");
    }
    let is_worldly = key.namespace.segments().next().is_some_and(|it| WORLDLY.contains(&it))
        || !builtin.module().starts_with("pinafore") && builtin.module() != "media"
        || builtin.module() == "pinafore-gnome"
        || ["new", "getNow"].iter().any(|it| name.starts_with(it));
    let reason = match is_worldly {
        true => "needs the outside world",
        false => "is not among the built-ins that declan evaluates",
    };
    Failure::new(format!("`{}` {reason}", spell_relative(&key)))
        .with_help("`declan eval` runs only the pure core; Pinafore's interpreter runs the rest")
}

fn tag(builtin: Builtin) -> Option<Tag> {
    Some(match (builtin.namespace(), builtin.name()) {
        ("Maybe", "Nothing") => Tag::Nothing,
        ("Maybe", "Just") => Tag::Just,
        ("+:", "Left") => Tag::Left,
        ("+:", "Right") => Tag::Right,
        ("Result", "Success") => Tag::Success,
        ("Result", "Failure") => Tag::Failure,
        ("Showable", "Mk") => Tag::Showable,
        _ => return None,
    })
}

/// The fields of a value, if that built-in constructor made it. `own` is the constructor's value.
pub(super) fn fields(
    m: &Machine<'_>,
    builtin: Builtin,
    own: Option<Value>,
    thunk: &Thunk,
) -> Result<Option<Thunks>> {
    let matches = match (builtin.namespace(), own, m.force(thunk)?) {
        (_, None, _) => return Err(refusal(builtin)),
        // An order is just its function.
        ("Order", ..) => return Ok(Some(from_ref(thunk).into())),
        ("Showable", ..) => {
            return Ok(Some([m.ready(show(m, thunk, builtin)?)?].as_slice().into()));
        }
        (_, _, Value::Tagged(found, contents)) if tag(builtin) == Some(found) => {
            return Ok(Some(contents.into_iter().collect()));
        }
        (_, Some(Value::Boolean(a)), Value::Boolean(b)) => a == b,
        (_, Some(Value::Ordering(a)), Value::Ordering(b)) => a == b,
        _ => false,
    };
    Ok(matches.then(Thunks::new))
}

fn show(m: &Machine<'_>, thunk: &Thunk, builtin: Builtin) -> Result<Value> {
    if builtin.version.has_braces() {
        return m.new_text(print::informally(m, thunk)?);
    }
    let value = m.force(thunk)?;
    let text = print::literally(m, value.clone())?;
    m.new_text(text.ok_or_else(|| value.is_not("something to show"))?)
}

/// Constructors, and the functions on Booleans, functions, pairs and sums.
fn basic(builtin: Builtin) -> Option<Value> {
    if let Some(tag) = tag(builtin) {
        let wrap = Value::native(1, move |_, a| Ok(Value::tagged(tag, a[0].clone())));
        return Some(if tag == Tag::Nothing { Value::NOTHING } else { wrap });
    }
    let pair = |a: &Thunk, b: &Thunk| Ok(Value::Pair(Style::Tuple, a.clone(), b.clone()));
    Some(match (builtin.namespace(), builtin.name()) {
        ("Boolean", name @ ("True" | "False")) => Value::Boolean(name == "True"),
        ("Ordering", "LT") => Value::Ordering(Ordering::Less),
        ("Ordering", "EQ") => Value::Ordering(Ordering::Equal),
        ("Ordering", "GT") => Value::Ordering(Ordering::Greater),
        ("Boolean", "&&") => {
            Value::native(2, |m, a| Ok(Value::Boolean(m.boolean(&a[0])? && m.boolean(&a[1])?)))
        }
        ("Boolean", "||") => {
            Value::native(2, |m, a| Ok(Value::Boolean(m.boolean(&a[0])? || m.boolean(&a[1])?)))
        }
        ("Boolean", "not") => Value::native(1, |m, a| Ok(Value::Boolean(!m.boolean(&a[0])?))),
        ("Showable", "show") => Value::native(1, move |m, a| show(m, &a[0], builtin)),
        ("Unit", "empty") => Value::Unit(Style::Tuple),
        ("Unit", "<>") => Value::native(2, |_, _| Ok(Value::Unit(Style::Tuple))),
        ("Unit", "concat" | "concat1") => Value::native(1, |_, _| Ok(Value::Unit(Style::Tuple))),
        ("Function", "id") | ("Order", "Mk" | "compareBy") => {
            Value::native(1, |m, a| m.force(&a[0]))
        }
        ("Function", "$") => Value::function(Callee::Apply(0), 2),
        ("Function", ">-") => Value::function(Callee::Apply(1), 2),
        ("Function", ".") => {
            Value::native(3, |m, a| m.call(&a[0], &[m.call_later(&a[1], &a[2..])?]))
        }
        ("Function", "seq") => Value::native(2, |m, a| m.force(&a[0]).and_then(|_| m.force(&a[1]))),
        ("Function", "fix") => Value::native(1, fix),
        ("Function", "error") => {
            Value::native(1, |m, a| Err(Failure::new(m.text(&a[0])?.text.as_str())))
        }
        ("Function", "check") => Value::native(2, |m, a| {
            Ok(Value::maybe(has_type(m, &a[0], &a[1])?.then(|| a[1].clone())))
        }),
        ("Function", "coerce") => Value::native(2, |m, a| match has_type(m, &a[0], &a[1])? {
            true => m.force(&a[1]),
            false => Err(Failure::new("`coerce` is given a value that is not of its type")),
        }),
        ("OpenEntity", "point") => Value::native(2, |m, a| m.force(&a[1])),
        ("Product", name @ ("fst" | "snd")) => {
            Value::native(1, move |m, a| match m.force(&a[0])? {
                Value::Pair(_, first, second) => {
                    m.force(if name == "fst" { &first } else { &second })
                }
                other => Err(other.is_not("a pair")),
            })
        }
        ("Product", "to") => Value::native(2, move |_, a| pair(&a[0], &a[1])),
        ("Product", "both") => Value::native(1, move |_, a| pair(&a[0], &a[0])),
        ("Sum", "from") => Value::native(3, |m, a| {
            let (tag, contents) = sum(m, &a[2])?;
            m.call(&a[usize::from(tag == Tag::Right)], &[contents])
        }),
        ("Sum", "either") => Value::native(1, |m, a| m.force(&sum(m, &a[0])?.1)),
        ("Maybe", "from") => {
            Value::native(2, |m, a| m.force(maybe(m, &a[1])?.as_ref().unwrap_or(&a[0])))
        }
        ("Maybe", "toList") => Value::native(1, |m, a| m.new_list(maybe(m, &a[0])?.into_iter())),
        _ => return None,
    })
}

fn fix(m: &Machine<'_>, a: &[Thunk]) -> Result<Value> {
    let result = m.knot(State::Busy)?;
    let (function, argument) = (a[0].clone(), result.clone());
    result.set(State::Native(Box::new(move |m| m.call(&function, &[argument]))));
    m.force(&result)
}

fn has_type(m: &Machine<'_>, ty: &Thunk, value: &Thunk) -> Result<bool> {
    match m.force(ty)? {
        Value::Type(ty) => m.has_type(value, &ty.0, &ty.1),
        other => Err(other.is_not("a type")),
    }
}

fn sum(m: &Machine<'_>, thunk: &Thunk) -> Result<(Tag, Thunk)> {
    match m.force(thunk)? {
        Value::Tagged(tag @ (Tag::Left | Tag::Right), Some(contents)) => Ok((tag, contents)),
        other => Err(other.is_not("a sum")),
    }
}

fn maybe(m: &Machine<'_>, thunk: &Thunk) -> Result<Option<Thunk>> {
    match m.force(thunk)? {
        Value::Tagged(Tag::Nothing | Tag::Just, contents) => Ok(contents),
        other => Err(other.is_not("a `Maybe`")),
    }
}
