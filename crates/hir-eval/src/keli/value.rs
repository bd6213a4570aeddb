//! Keli's values.

use std::rc::Rc;

use declan_hir_def::{ItemId, LocalDef, Name, keli::code::ExprId};
use smallvec::SmallVec;

use super::Result;
use crate::{Budget, Held, with_room};

#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    Boxed(Rc<Boxed>),
}

pub(super) struct Boxed {
    data: Data,
    _held: Held,
}

pub(super) enum Data {
    String(String),
    Array(Vec<Value>),
    /// In the order written.
    Object(Vec<(Name, Value)>),
    Tag {
        union: Name,
        tag: Name,
        payload: Option<Value>,
    },
    Lambda {
        param: Option<LocalDef>,
        body: ExprId,
        scope: Scope,
    },
    /// A JavaScript value that Keli has no form for: its number in the engine, and how it prints.
    #[cfg(feature = "javascript")]
    Foreign(usize, String),
}

/// What the names of a body stand for at one moment.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) item: ItemId,
    /// The parameter of a short lambda has no name.
    pub(super) locals: SmallVec<[(Option<LocalDef>, Value); 3]>,
    pub(super) witnesses: Witnesses,
}

/// For each type variable of a function, the functions by which its type meets an interface.
pub(super) type Witnesses = Option<Rc<[Option<Rc<[Target]>>]>>;

/// A function that is ready to be called.
#[derive(Clone)]
pub(super) struct Target(pub(super) ItemId, pub(super) Witnesses);

impl Scope {
    pub(super) fn get(&self, local: Option<LocalDef>) -> Option<&Value> {
        self.locals.iter().rev().find(|it| it.0 == local).map(|it| &it.1)
    }
}

impl Value {
    pub(super) fn new(data: Data, budget: &Budget<'_>) -> Result<Value> {
        let inside = match &data {
            Data::String(text) => text.len(),
            Data::Array(elements) => size_of_val(&elements[..]),
            Data::Object(fields) => size_of_val(&fields[..]),
            _ => 0,
        };
        Ok(Value::Boxed(Rc::new(Boxed { data, _held: budget.hold(size_of::<Boxed>() + inside)? })))
    }

    pub(super) fn data(&self) -> Option<&Data> {
        if let Value::Boxed(boxed) = self { Some(&boxed.data) } else { None }
    }
}

// A list can be longer than the stack is deep.
impl Drop for Boxed {
    fn drop(&mut self) {
        if !matches!(self.data, Data::String(_)) {
            let data = std::mem::replace(&mut self.data, Data::Array(Vec::new()));
            with_room(|| drop(data));
        }
    }
}
