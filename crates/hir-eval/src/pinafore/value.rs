//! Values, and the thunks that stand for them until they are needed.

use std::{
    cell::Cell,
    cmp::Ordering,
    rc::{Rc, Weak},
};

use declan_hir_def::{
    DefId, FxIndexMap, Name,
    pinafore::code::{ExprId, TypeTest},
};
use smallvec::SmallVec;

use super::{Result, machine::Machine, number::Number, scope::Env};
use crate::{Failure, Held, with_room};

pub(super) type Thunks = SmallVec<[Thunk; 2]>;

#[derive(Clone)]
pub(super) enum Value {
    Boolean(bool),
    Ordering(Ordering),
    Number(Number),
    Text(Rc<Text>),
    /// `()` or `[]`. In 0.6 a list is nested pairs, so the style matters only to printing.
    Unit(Style),
    /// `(a, b)` or `a :: b`.
    Pair(Style, Thunk, Thunk),
    /// `Nothing`, or a built-in constructor of one argument.
    Tagged(Tag, Option<Thunk>),
    Data(Rc<Data>),
    Function(Rc<Function>),
    /// An anchor, or the entity that one names.
    Entity(declan_hir_def::Text),
    Type(Rc<(TypeTest, Env)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Tuple,
    List,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Nothing,
    Just,
    Left,
    Right,
    Success,
    Failure,
    Showable,
    /// An action that touches nothing, with its result.
    Action,
}

pub(super) struct Text {
    pub(super) text: String,
    _held: Held,
}

/// A value of a declared datatype.
pub(super) struct Data {
    /// Its constructor, and then those that it inherits from.
    pub(super) lineage: Rc<[DefId]>,
    pub(super) fields: Thunks,
    pub(super) members: FxIndexMap<Name, Thunk>,
}

/// A function with the arguments that it has so far.
pub(super) struct Function {
    pub(super) callee: Callee,
    pub(super) arity: usize,
    pub(super) arguments: Thunks,
}

pub(super) type Native = Rc<dyn Fn(&Machine<'_>, &[Thunk]) -> Result<Value>>;

#[derive(Clone)]
pub(super) enum Callee {
    Closure(ExprId, Env),
    Native(Native),
    /// Applies the argument at this index, of two, to the other. That is a tail call.
    Apply(usize),
}

impl Value {
    pub(super) const NIL: Value = Value::Unit(Style::List);
    pub(super) const NOTHING: Value = Value::Tagged(Tag::Nothing, None);

    pub(super) fn empty_text() -> Value {
        Value::Text(Rc::new(Text { text: String::new(), _held: Held::default() }))
    }

    pub(super) fn cons(head: Thunk, tail: Thunk) -> Value {
        Value::Pair(Style::List, head, tail)
    }

    pub(super) fn tagged(tag: Tag, contents: Thunk) -> Value {
        Value::Tagged(tag, Some(contents))
    }

    pub(super) fn maybe(contents: Option<Thunk>) -> Value {
        contents.map_or(Value::NOTHING, |it| Value::tagged(Tag::Just, it))
    }

    pub(super) fn function(callee: Callee, arity: usize) -> Value {
        Value::Function(Rc::new(Function { callee, arity, arguments: Thunks::new() }))
    }

    pub(super) fn native(
        arity: usize,
        run: impl Fn(&Machine<'_>, &[Thunk]) -> Result<Value> + 'static,
    ) -> Value {
        Value::function(Callee::Native(Rc::new(run)), arity)
    }

    /// The failure of using this where `wanted` is needed.
    pub(super) fn is_not(&self, wanted: &str) -> Failure {
        let found = match self {
            Value::Boolean(_) => "a Boolean",
            Value::Ordering(_) => "an ordering",
            Value::Number(Number::Double(_)) => "an inexact number",
            Value::Number(it) if it.is_integer() => "an integer",
            Value::Number(_) => "a fraction",
            Value::Text(_) => "text",
            Value::Unit(Style::Tuple) => "`()`",
            Value::Pair(Style::Tuple, ..) => "a pair",
            Value::Unit(_) | Value::Pair(..) => "a list",
            Value::Tagged(Tag::Nothing | Tag::Just, _) => "a `Maybe`",
            Value::Tagged(Tag::Left | Tag::Right, _) => "a sum",
            Value::Tagged(Tag::Success | Tag::Failure, _) => "a `Result`",
            Value::Tagged(Tag::Showable, _) => "a `Showable`",
            Value::Tagged(Tag::Action, _) => "an action",
            Value::Data(_) => "a value of a datatype",
            Value::Function(_) => "a function",
            Value::Entity(_) => "an entity",
            Value::Type(_) => "a type",
        };
        let failure = Failure::new(format!("expected {wanted}, found {found}"));
        match (self, wanted) {
            (Value::Data(_), _) => failure
                .with_help("declan infers no types, so it applies no conversion of a `subtype`"),
            (Value::Text(_), "a list") => failure.with_help(
                "the bare `<>` and `length` are for lists: write `<>.Text`, `length.Text`",
            ),
            (Value::Number(_), "an integer") => failure.with_help(
                "the bare `+`, `-` and `*` are for integers: write `+.Rational` or `+.Number`",
            ),
            _ => failure,
        }
    }
}

pub(super) type Suspended = Box<dyn FnOnce(&Machine<'_>) -> Result<Value>>;

#[derive(Default)]
pub(super) enum State {
    Done(Value),
    Code(ExprId, Env),
    Native(Suspended),
    /// It is being evaluated.
    #[default]
    Busy,
}

/// A value that is computed at most once.
#[derive(Clone)]
pub(super) struct Thunk(Rc<Slot>);

struct Slot {
    state: Cell<State>,
    _held: Held,
}

/// About what a thunk costs, with the value that it will hold.
const THUNK_BYTES: usize = 112;

impl Drop for Slot {
    fn drop(&mut self) {
        match self.state.take() {
            State::Busy | State::Done(Value::Number(_) | Value::Boolean(_)) => {}
            // A list is as deep as it is long.
            state => with_room(|| drop(state)),
        }
    }
}

impl Thunk {
    /// Its value, if that has been computed.
    pub(super) fn peek(&self) -> Option<Value> {
        let state = self.0.state.take();
        let value = if let State::Done(value) = &state { Some(value.clone()) } else { None };
        self.set(state);
        value
    }

    pub(super) fn set(&self, state: State) {
        self.0.state.set(state);
    }
}

/// The thunks that may lie on a cycle of references, which must be cut when the run ends.
#[derive(Default)]
pub(super) struct Knots(Vec<Weak<Slot>>);

impl Knots {
    pub(super) fn add(&mut self, thunk: &Thunk) {
        if self.0.len() == self.0.capacity() {
            self.0.retain(|it| it.strong_count() > 0);
            self.0.reserve(self.0.len());
        }
        self.0.push(Rc::downgrade(&thunk.0));
    }
}

impl Drop for Knots {
    fn drop(&mut self) {
        self.0.iter().filter_map(Weak::upgrade).for_each(|slot| drop(slot.state.take()));
    }
}

impl Machine<'_> {
    pub(super) fn thunk(&self, state: State) -> Result<Thunk> {
        Ok(Thunk(Rc::new(Slot { state: Cell::new(state), _held: self.budget.hold(THUNK_BYTES)? })))
    }

    pub(super) fn ready(&self, value: Value) -> Result<Thunk> {
        self.thunk(State::Done(value))
    }

    pub(super) fn later(
        &self,
        compute: impl FnOnce(&Machine<'_>) -> Result<Value> + 'static,
    ) -> Result<Thunk> {
        self.thunk(State::Native(Box::new(compute)))
    }

    pub(super) fn force(&self, thunk: &Thunk) -> Result<Value> {
        let value = match thunk.0.state.take() {
            State::Done(value) => value,
            State::Code(expr, env) => self.eval(expr, env)?,
            State::Native(compute) => self.budget.nested(|| compute(self))?,
            State::Busy => return Err(Failure::new("this value depends on itself")),
        };
        thunk.set(State::Done(value.clone()));
        Ok(value)
    }

    pub(super) fn new_text(&self, text: String) -> Result<Value> {
        Ok(Value::Text(Rc::new(Text { _held: self.budget.hold(text.len())?, text })))
    }

    pub(super) fn new_list(&self, items: impl DoubleEndedIterator<Item = Thunk>) -> Result<Value> {
        items.rev().try_fold(Value::NIL, |tail, head| Ok(Value::cons(head, self.ready(tail)?)))
    }

    pub(super) fn boolean(&self, thunk: &Thunk) -> Result<bool> {
        match self.force(thunk)? {
            Value::Boolean(it) => Ok(it),
            other => Err(other.is_not("a Boolean")),
        }
    }

    pub(super) fn number(&self, thunk: &Thunk) -> Result<Number> {
        match self.force(thunk)? {
            Value::Number(it) => Ok(it),
            other => Err(other.is_not("a number")),
        }
    }

    pub(super) fn integer(&self, thunk: &Thunk) -> Result<Number> {
        match self.force(thunk)? {
            Value::Number(it) if it.is_integer() => Ok(it),
            other => Err(other.is_not("an integer")),
        }
    }

    pub(super) fn text(&self, thunk: &Thunk) -> Result<Rc<Text>> {
        match self.force(thunk)? {
            Value::Text(it) => self.budget.steps(it.text.len() as u64 / 16).map(|()| Ok(it))?,
            other => Err(other.is_not("text")),
        }
    }

    /// The head and the tail of a list, unless it is empty.
    pub(super) fn uncons(&self, list: &Thunk) -> Result<Option<(Thunk, Thunk)>> {
        self.budget.step()?;
        match self.force(list)? {
            Value::Unit(_) => Ok(None),
            Value::Pair(_, head, tail) => Ok(Some((head, tail))),
            other => Err(other.is_not("a list")),
        }
    }

    /// Calls `visit` with each item of a list.
    pub(super) fn each(
        &self,
        list: &Thunk,
        mut visit: impl FnMut(Thunk) -> Result<()>,
    ) -> Result<()> {
        let mut rest = list.clone();
        while let Some((head, tail)) = self.uncons(&rest)? {
            visit(head)?;
            rest = tail;
        }
        Ok(())
    }

    pub(super) fn items(&self, list: &Thunk) -> Result<Vec<Thunk>> {
        let mut items = Vec::new();
        self.each(list, |item| {
            // A list that leads back to itself is endless, and takes no memory of its own.
            if items.len() == items.capacity() {
                self.budget.allows(2 * size_of_val(items.as_slice()))?;
            }
            items.push(item);
            Ok(())
        })?;
        Ok(items)
    }
}
