//! Reading and replacing the parts of a value that an index picks.

use std::{mem, rc::Rc};

use super::{
    machine::Machine,
    print::brief,
    value::{Field, Outcome, Value, fail},
};
use crate::with_room;

impl<'db> Machine<'db> {
    /// `tree.[i, j]`: each index applies to every result of the one before.
    pub(super) fn slice(&self, tree: &Value<'db>, indices: &[Value<'db>]) -> Outcome<'db> {
        match indices {
            [] => Ok(tree.clone()),
            [first, rest @ ..] => with_room(|| self.pick(tree, first, rest)),
        }
    }

    fn pick(&self, tree: &Value<'db>, index: &Value<'db>, rest: &[Value<'db>]) -> Outcome<'db> {
        self.budget.step()?;
        match index {
            Value::Number(_) => self.slice(&tree.items()?[position(tree, index)?], rest),
            Value::Symbol(_) | Value::Bool(_) => {
                self.slice(&self.member(tree, index.name()?)?, rest)
            }
            Value::List(each) => {
                with_room(|| self.collect(each.items.iter().map(|it| self.pick(tree, it, rest))))
            }
            Value::Slice(inner) => self.slice(tree, &[&inner.items, rest].concat()),
            Value::Path(steps) => match steps.items.split_last() {
                Some((last, first)) => with_room(|| {
                    let part = first
                        .iter()
                        .try_fold(tree.clone(), |tree, it| self.pick(&tree, it, &[]))?;
                    self.pick(&part, last, rest)
                }),
                None => self.slice(tree, rest),
            },
            _ => index.refuse("an index"),
        }
    }

    /// `tree` with `new` at the end of `path`, whose indices apply one after another.
    pub(super) fn amend_path(
        &self,
        tree: Value<'db>,
        path: &[Value<'db>],
        new: Value<'db>,
    ) -> Outcome<'db> {
        match path {
            [] => Ok(new),
            [only] => self.amend(tree, only, &[], new),
            [first, rest @ ..] => with_room(|| {
                let part = self.amend_path(self.pick(&tree, first, &[])?, rest, new)?;
                self.amend(tree, first, &[], part)
            }),
        }
    }

    fn amend_slice(
        &self,
        tree: Value<'db>,
        indices: &[Value<'db>],
        new: Value<'db>,
    ) -> Outcome<'db> {
        match indices {
            [] => Ok(new),
            [first, rest @ ..] => with_room(|| self.amend(tree, first, rest, new)),
        }
    }

    fn amend(
        &self,
        mut tree: Value<'db>,
        index: &Value<'db>,
        rest: &[Value<'db>],
        new: Value<'db>,
    ) -> Outcome<'db> {
        self.budget.step()?;
        match index {
            Value::Number(_) => {
                let position = position(&tree, index)?;
                if let Value::List(list) = &mut tree
                    && let Some(list) = Rc::get_mut(list)
                {
                    let old = mem::replace(&mut list.items[position], Value::Opaque);
                    list.items[position] = self.amend_slice(old, rest, new)?;
                    return Ok(tree);
                }
                self.amend(self.list(tree.items()?)?, index, rest, new)
            }
            Value::Symbol(_) | Value::Bool(_) => {
                let name = index.name()?;
                let new = self.amend_slice(self.member(&tree, name)?, rest, new)?;
                let mut fields = tree.record()?.fields.clone();
                fields.push(Field::new(name, new, declan_hir_def::DefId::Unknown));
                self.record(fields)
            }
            Value::List(each) if new.items()?.len() == each.items.len() => with_room(|| {
                let mut pairs = each.items.iter().zip(new.items()?);
                pairs
                    .try_fold(tree, |tree, (index, new)| self.amend(tree, index, rest, new.clone()))
            }),
            Value::List(_) => new.refuse("as long as the list of indices"),
            Value::Slice(inner) => self.amend_slice(tree, &[&inner.items, rest].concat(), new),
            Value::Path(steps) => {
                let mut path = steps.items.clone();
                let last = path.pop().into_iter().chain(rest.iter().cloned());
                path.push(Value::Slice(self.items(last.collect())?));
                self.amend_path(tree, &path, new)
            }
            _ => index.refuse("an index"),
        }
    }
}

fn position<'db>(list: &Value<'db>, index: &Value<'db>) -> Outcome<'db, usize> {
    let count = list.items()?.len();
    index.whole(0.0, count as f64 - 1.0, "an index").or_else(|_| {
        fail(format!(
            "`{}` is no index of `{}`, which has {count} items",
            brief(index),
            brief(list)
        ))
    })
}
