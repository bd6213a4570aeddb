//! What `do` blocks and applicative braces call, made from each namespace's `pure` and `>>=`.
//!
//! Actions are among them, so that a chain of actions runs as far as its first true effect, which
//! is then refused by name.

use std::{rc::Rc, slice::from_ref};

use declan_hir_def::pinafore::Builtin;

use super::lists::flat_map;
use crate::pinafore::{
    Result,
    machine::Machine,
    value::{Style, Tag, Thunk, Value},
};

/// What is done with a result.
pub(super) type Then = Rc<dyn Fn(&Machine<'_>, Thunk) -> Result<Value>>;

#[derive(Clone, Copy)]
enum Monad {
    /// The tag of a result, the tag of a failure if there is one, and the word for the type.
    Tagged(Tag, Option<Tag>, &'static str),
    List,
    Function,
}

pub(super) fn find(builtin: Builtin) -> Option<Value> {
    let monad = match builtin.namespace() {
        "Maybe" => Monad::Tagged(Tag::Just, Some(Tag::Nothing), "a `Maybe`"),
        "Sum" => Monad::Tagged(Tag::Right, Some(Tag::Left), "a sum"),
        "Result" => Monad::Tagged(Tag::Success, Some(Tag::Failure), "a `Result`"),
        "Action" => Monad::Tagged(Tag::Action, None, "an action"),
        "List" | "List1" => Monad::List,
        "Function" => Monad::Function,
        _ => return None,
    };
    Some(match builtin.name() {
        "pure" => Value::native(1, move |m, a| monad.pure(m, a[0].clone())),
        ">>=" => Value::native(2, move |m, a| {
            let next = a[1].clone();
            monad.bind(m, &a[0], Rc::new(move |m, it| m.call(&next, &[it])))
        }),
        ">>" => Value::native(2, move |m, a| {
            let next = a[1].clone();
            monad.bind(m, &a[0], Rc::new(move |m, _| m.force(&next)))
        }),
        "map" => Value::native(2, move |m, a| {
            let function = a[0].clone();
            let then = move |m: &Machine<'_>, it| monad.pure(m, m.call_later(&function, &[it])?);
            monad.bind(m, &a[1], Rc::new(then))
        }),
        "ap" | "apply" => Value::native(2, move |m, a| {
            monad.both(m, &a[0], &a[1], |m, function, it| m.call_later(function, from_ref(it)))
        }),
        "liftA2" => Value::native(3, move |m, a| {
            let function = a[0].clone();
            monad.both(m, &a[1], &a[2], move |m, a, b| {
                m.call_later(&function, &[a.clone(), b.clone()])
            })
        }),
        "**" => Value::native(2, move |m, a| {
            monad.both(m, &a[0], &a[1], |m, a, b| {
                m.ready(Value::Pair(Style::Tuple, a.clone(), b.clone()))
            })
        }),
        name @ ("for" | "for_") => {
            Value::native(2, move |m, a| monad.for_each(m, &a[0], a[1].clone(), name == "for"))
        }
        _ => return None,
    })
}

impl Monad {
    fn pure(self, m: &Machine<'_>, result: Thunk) -> Result<Value> {
        match self {
            Monad::Tagged(tag, ..) => Ok(Value::tagged(tag, result)),
            Monad::List => m.new_list([result].into_iter()),
            Monad::Function => Ok(Value::native(1, move |m, _| m.force(&result))),
        }
    }

    fn bind(self, m: &Machine<'_>, first: &Thunk, then: Then) -> Result<Value> {
        match self {
            Monad::Tagged(success, failure, noun) => match m.force(first)? {
                Value::Tagged(tag, Some(result)) if tag == success => then(m, result),
                failed @ Value::Tagged(tag, _) if Some(tag) == failure => Ok(failed),
                other => Err(other.is_not(noun)),
            },
            Monad::List => flat_map(m, first.clone(), then),
            Monad::Function => {
                let first = first.clone();
                Ok(Value::native(1, move |m, a| {
                    m.call(&m.ready(then(m, m.call_later(&first, a)?)?)?, a)
                }))
            }
        }
    }

    /// Runs `first`, then `second`, and gives what `join` makes of their results.
    fn both(
        self,
        m: &Machine<'_>,
        first: &Thunk,
        second: &Thunk,
        join: impl Fn(&Machine<'_>, &Thunk, &Thunk) -> Result<Thunk> + Clone + 'static,
    ) -> Result<Value> {
        let second = second.clone();
        let then = move |m: &Machine<'_>, a: Thunk| {
            let join = join.clone();
            self.bind(m, &second, Rc::new(move |m, b| self.pure(m, join(m, &a, &b)?)))
        };
        self.bind(m, first, Rc::new(then))
    }

    fn for_each(self, m: &Machine<'_>, list: &Thunk, each: Thunk, keeps: bool) -> Result<Value> {
        let Some((item, rest)) = m.uncons(list)? else {
            return self
                .pure(m, m.ready(if keeps { Value::NIL } else { Value::Unit(Style::Tuple) })?);
        };
        let first = m.call_later(&each, &[item])?;
        let others = m.later(move |m| self.for_each(m, &rest, each, keeps))?;
        self.both(m, &first, &others, move |m, a, b| match keeps {
            true => m.ready(Value::cons(a.clone(), b.clone())),
            false => Ok(b.clone()),
        })
    }
}
