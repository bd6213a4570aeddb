//! Values, and the ways in which working them out can stop.

use std::{cell::OnceCell, mem, path::PathBuf, rc::Rc};

use declan_hir_def::{
    Anchor, DefId, Text,
    curv::{Builtin, code::Lambda},
};

use super::{
    print::brief,
    types::Type,
    unit::{Unit, Variable},
};
use crate::{Exhausted, Failure, Held, with_room};

#[derive(Clone)]
pub(super) enum Value<'db> {
    Number(f64),
    Bool(bool),
    Char(u8),
    /// Any symbol but `#true` and `#false`.
    Symbol(Rc<str>),
    List(Rc<List<'db>>),
    Record(Rc<Record<'db>>),
    Closure(Rc<Closure<'db>>),
    /// A built-in function, and the curried arguments that it has so far.
    Builtin(Builtin, Option<Rc<List<'db>>>),
    /// The `call` of a parametric record: a list of its function and its latest argument.
    Parametric(Rc<List<'db>>),
    Type(Rc<Type>),
    /// Indices that apply one after another.
    Path(Rc<List<'db>>),
    /// Indices of which each applies to every result of the one before.
    Slice(Rc<List<'db>>),
    /// A shape, or anything worked out from one or from `time`.
    Opaque,
}

pub(super) struct List<'db> {
    pub(super) items: Vec<Value<'db>>,
    pub(super) _held: Held,
}

pub(super) struct Record<'db> {
    /// Sorted by name.
    pub(super) fields: Vec<Field<'db>>,
    pub(super) _held: Held,
}

#[derive(Clone)]
pub(super) struct Field<'db> {
    pub(super) name: Text,
    /// Empty until a field of a folder is loaded from its `path`.
    pub(super) value: OnceCell<Value<'db>>,
    pub(super) path: Option<Rc<PathBuf>>,
    /// The definition or label that made it.
    pub(super) origin: DefId,
}

pub(super) struct Closure<'db> {
    pub(super) unit: Rc<Unit<'db>>,
    pub(super) lambda: &'db Lambda,
    pub(super) captured: Option<Rc<Captured<'db>>>,
}

/// What some functions copied when they were made. Those that call each other share one, and find
/// each other through it, so no value refers to itself.
pub(super) struct Captured<'db> {
    /// Sorted by variable, as `functions` is.
    pub(super) values: Vec<(Variable, Value<'db>)>,
    pub(super) functions: Vec<(Variable, &'db Lambda)>,
    pub(super) _held: Held,
}

impl Drop for List<'_> {
    fn drop(&mut self) {
        with_room(|| drop(mem::take(&mut self.items)));
    }
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        with_room(|| drop(mem::take(&mut self.fields)));
    }
}

impl Drop for Captured<'_> {
    fn drop(&mut self) {
        with_room(|| drop(mem::take(&mut self.values)));
    }
}

impl<'db> Field<'db> {
    pub(super) fn new(name: impl Into<Text>, value: Value<'db>, origin: DefId) -> Field<'db> {
        Field { name: name.into(), value: value.into(), path: None, origin }
    }
}

impl<'db> Record<'db> {
    pub(super) fn index(&self, name: &str) -> Option<usize> {
        self.fields.binary_search_by(|it| it.name.as_str().cmp(name)).ok()
    }

    pub(super) fn get(&self, name: &str) -> Option<&Field<'db>> {
        self.index(name).map(|index| &self.fields[index])
    }
}

impl<'db> Value<'db> {
    pub(super) fn symbol(name: &str) -> Value<'db> {
        match name {
            "true" | "false" => Value::Bool(name == "true"),
            _ => Value::Symbol(name.into()),
        }
    }

    /// Stops because the value is not what is `wanted`.
    pub(super) fn refuse<T>(&self, wanted: &'static str) -> Outcome<'db, T> {
        Err(match self {
            Value::Opaque => Stop::Opaque,
            _ => Stop::Refused(Box::new((self.clone(), wanted))),
        })
    }

    pub(super) fn number(&self) -> Outcome<'db, f64> {
        if let Value::Number(it) = self { Ok(*it) } else { self.refuse("a number") }
    }

    /// The value as a whole number from `least` to `most`.
    pub(super) fn whole(&self, least: f64, most: f64, wanted: &'static str) -> Outcome<'db, usize> {
        match self {
            Value::Number(it) if it.fract() == 0.0 && (least..=most).contains(it) => {
                Ok(*it as usize)
            }
            _ => self.refuse(wanted),
        }
    }

    pub(super) fn bool(&self) -> Outcome<'db, bool> {
        if let Value::Bool(it) = self { Ok(*it) } else { self.refuse("a boolean") }
    }

    pub(super) fn name(&self) -> Outcome<'db, &str> {
        match self {
            Value::Symbol(name) => Ok(name),
            Value::Bool(it) => Ok(if *it { "true" } else { "false" }),
            _ => self.refuse("a symbol"),
        }
    }

    pub(super) fn items(&self) -> Outcome<'db, &[Value<'db>]> {
        if let Value::List(it) = self { Ok(&it.items) } else { self.refuse("a list") }
    }

    pub(super) fn tuple<const N: usize>(&self) -> Outcome<'db, &[Value<'db>; N]> {
        let wanted = ["a list of 2", "a list of 3", "a list of 4"][N - 2];
        self.items()?.try_into().or_else(|_| self.refuse(wanted))
    }

    pub(super) fn record(&self) -> Outcome<'db, &Rc<Record<'db>>> {
        if let Value::Record(it) = self { Ok(it) } else { self.refuse("a record") }
    }

    pub(super) fn is_primitive_function(&self) -> bool {
        matches!(self, Value::Closure(_) | Value::Builtin(..) | Value::Parametric(_))
    }
}

pub(super) type Outcome<'db, T = Value<'db>> = Result<T, Stop<'db>>;

pub(super) enum Stop<'db> {
    Failed(Failure),
    /// The code has a fault that checking reports.
    Broken(Failure),
    /// A value is not what was wanted. If a function says so of its argument, `match` goes on.
    Refused(Box<(Value<'db>, &'static str)>),
    /// The way on depends on an opaque value, so the nearest expression is opaque too.
    Opaque,
}

pub(super) fn fail<'db, T>(message: impl Into<String>) -> Outcome<'db, T> {
    Err(Stop::Failed(Failure::new(message)))
}

impl<'db> Stop<'db> {
    /// Makes a refusal a failure, which `match` does not catch.
    pub(super) fn settle(self) -> Stop<'db> {
        let Stop::Refused(refusal) = self else { return self };
        Stop::Failed(Failure::new(format!("`{}` is not {}", brief(&refusal.0), refusal.1)))
    }

    pub(super) fn map(self, change: impl FnOnce(Failure) -> Failure) -> Stop<'db> {
        match self.settle() {
            Stop::Failed(failure) => Stop::Failed(change(failure)),
            Stop::Broken(failure) => Stop::Broken(change(failure)),
            other => other,
        }
    }

    pub(super) fn at(self, place: Anchor) -> Stop<'db> {
        self.map(|it| it.at(place))
    }

    pub(super) fn into_failure(self) -> Failure {
        match self.settle() {
            Stop::Failed(failure) | Stop::Broken(failure) => failure,
            _ => {
                Failure::new("the value is a shape, or depends on one, and declan does not render")
                    .with_help("view it with Curv's own `curv` program")
            }
        }
    }
}

impl From<Exhausted> for Stop<'_> {
    #[cold]
    fn from(exhausted: Exhausted) -> Self {
        Stop::Failed(exhausted.into())
    }
}
