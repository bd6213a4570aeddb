//! Where the value of each name is kept.
//!
//! Each call has a frame, and so has each item. A declared variable gets its thunk in the frame
//! around it when it is first used, so declarations themselves never run.

use std::{
    cell::{Cell, OnceCell, RefCell},
    rc::Rc,
    sync::Arc,
};

use declan_hir_def::{
    Anchor, At, Binding, Body, DefId, DefKind, ItemId, Name, RefId, Resolver, item, item_tree,
    pinafore::{
        Builtin, Record, Shape,
        code::{Binder, Code, Origin, Variable},
        record, shape,
    },
    resolution,
};
use declan_syntax::ast::pinafore::Version;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    Result, library,
    machine::{Machine, broken},
    value::{Data, State, Thunk, Value},
};
use crate::{Failure, Held, with_room};

/// The frame of each item that has been needed.
#[derive(Default)]
pub(super) struct Roots {
    frames: RefCell<FxHashMap<ItemId, Rc<Frame>>>,
    implicit_count: Cell<u32>,
}

/// An item, with what has been found out about it.
struct Loaded {
    id: ItemId,
    version: Version,
    body: Arc<Body>,
    /// The index of each variable in the code.
    variables: FxHashMap<Binder, u32>,
    /// Parallel to the body's uses.
    targets: Box<[OnceCell<Target>]>,
}

/// What a use means.
pub(super) enum Target {
    Variable(ItemId, Binder),
    /// The member of that name of what a record pattern matched.
    Member(ItemId, Binder, Name),
    Builtin(Builtin, Option<Thunk>),
    Constructor(DefId, Thunk),
    Record(DefId, DefKind, Record),
    /// A type, or a name that is in error.
    Other(DefId),
}

/// A variable, and the identity of the implicits that its value was computed with.
type SlotKey = (u32, u32);

struct Frame {
    item: Rc<Loaded>,
    level: u32,
    parent: Option<Rc<Frame>>,
    /// Sorted.
    slots: RefCell<SmallVec<[(SlotKey, Thunk); 2]>>,
    _held: Held,
}

struct Implicits {
    id: u32,
    bindings: Vec<(Name, Thunk)>,
}

/// Where code runs.
#[derive(Clone)]
pub(super) struct Env {
    frame: Rc<Frame>,
    implicits: Option<Rc<Implicits>>,
}

impl Drop for Frame {
    fn drop(&mut self) {
        // A `do` block has a frame for each line.
        if self.level.is_multiple_of(64) {
            with_room(|| drop(self.parent.take()));
        }
    }
}

impl Env {
    pub(super) fn code(&self) -> &Code {
        self.frame.item.body.code().expect("`Machine::root` loads only Pinafore's items")
    }

    pub(super) fn item(&self) -> ItemId {
        self.frame.item.id
    }

    pub(super) fn version(&self) -> Version {
        self.frame.item.version
    }

    pub(super) fn anchor(&self, at: impl Into<At>) -> Anchor {
        self.item().anchor(at)
    }

    pub(super) fn name(&self, id: RefId) -> &Name {
        &self.frame.item.body[id].path.key.name
    }

    pub(super) fn is_implicit(&self, id: RefId) -> bool {
        self.frame.item.body[id].is_implicit
    }

    pub(super) fn implicit(&self, name: &str) -> Option<&Thunk> {
        self.implicits.as_ref()?.bindings.iter().find(|it| it.0 == name).map(|it| &it.1)
    }

    pub(super) fn variable(&self, binder: Binder) -> Option<(u32, &Variable)> {
        let &index = self.frame.item.variables.get(&binder)?;
        Some((index, &self.code().variables[index as usize]))
    }

    /// Gives a parameter of this frame its value.
    pub(super) fn bind(&self, binder: Binder, value: Thunk) {
        if let Some((index, _)) = self.variable(binder) {
            self.store((index, 0), value);
        }
    }

    fn store(&self, key: SlotKey, value: Thunk) {
        let mut slots = self.frame.slots.borrow_mut();
        let index = slots.partition_point(|it| it.0 < key);
        slots.insert(index, (key, value));
    }

    fn stored(&self, key: SlotKey) -> Option<Thunk> {
        let slots = self.frame.slots.borrow();
        slots.binary_search_by_key(&key, |it| it.0).ok().map(|index| slots[index].1.clone())
    }
}

impl Machine<'_> {
    pub(super) fn root(&self, id: ItemId) -> Result<Env> {
        if let Some(frame) = self.roots.frames.borrow().get(&id) {
            return Ok(Env { frame: frame.clone(), implicits: None });
        }
        let body = declan_hir_def::body(self.db, id).ok_or_else(broken)?.clone();
        let code: &Code = body.code().ok_or_else(broken)?;
        let variables = code.variables.iter().map(|it| it.binder).zip(0..).collect();
        let version = item_tree(self.db, id.file).version.and_then(Version::from_name);
        let targets = body.refs.iter().map(|_| OnceCell::new()).collect();
        let item = Loaded { id, version: version.ok_or_else(broken)?, body, variables, targets };
        let frame = self.frame(Rc::new(item), None)?;
        self.roots.frames.borrow_mut().insert(id, frame.clone());
        Ok(Env { frame, implicits: None })
    }

    fn frame(&self, item: Rc<Loaded>, parent: Option<Rc<Frame>>) -> Result<Rc<Frame>> {
        let level = parent.as_ref().map_or(0, |it| it.level + 1);
        let _held = self.budget.hold(2 * size_of::<Frame>())?;
        Ok(Rc::new(Frame { item, level, parent, slots: RefCell::default(), _held }))
    }

    /// A new frame, for a function that is written in `outer`.
    pub(super) fn enter(&self, outer: &Env) -> Result<Env> {
        let frame = self.frame(outer.frame.item.clone(), Some(outer.frame.clone()))?;
        Ok(Env { frame, implicits: outer.implicits.clone() })
    }

    pub(super) fn imply(&self, env: Env, new: impl IntoIterator<Item = (Name, Thunk)>) -> Env {
        let mut bindings: Vec<_> = new.into_iter().collect();
        let outer = env.implicits.iter().flat_map(|it| &it.bindings);
        let kept: Vec<_> = outer.filter(|it| bindings.iter().all(|new| new.0 != it.0)).collect();
        bindings.extend(kept.into_iter().cloned());
        let id = self.roots.implicit_count.get() + 1;
        self.roots.implicit_count.set(id);
        Env { implicits: Some(Rc::new(Implicits { id, bindings })), ..env }
    }

    /// The frame of `item` if `env` is not in it, with the implicits of `env`.
    pub(super) fn within(&self, item: ItemId, env: &Env) -> Result<Env> {
        if item == env.item() {
            return Ok(env.clone());
        }
        Ok(Env { implicits: env.implicits.clone(), ..self.root(item)? })
    }

    /// The frame of that level around `env`.
    pub(super) fn out_to(&self, level: u32, env: &Env) -> Result<Env> {
        self.budget.steps(env.frame.level.saturating_sub(level).into())?;
        let mut around = std::iter::successors(Some(&env.frame), |it| it.parent.as_ref());
        let frame = around.find(|it| it.level == level).ok_or_else(unavailable)?;
        Ok(Env { frame: frame.clone(), implicits: env.implicits.clone() })
    }

    pub(super) fn target<'e>(&self, id: RefId, env: &'e Env) -> Result<&'e Target> {
        let cell = &env.frame.item.targets[id.into_raw().into_u32() as usize];
        if let Some(known) = cell.get() {
            return Ok(known);
        }
        let item = item(self.db, env.item()).ok_or_else(broken)?;
        let target = match resolution(self.db, item).binding(id) {
            Some(binding) => self.target_of(binding, env.name(id), env)?,
            None => Target::Other(DefId::Unknown),
        };
        Ok(cell.get_or_init(|| target))
    }

    pub(super) fn target_of(&self, binding: &Binding, name: &Name, env: &Env) -> Result<Target> {
        let Binding { def, kind, .. } = *binding;
        if let Some(edge) = binding.route.edges().last().filter(|_| kind == DefKind::Field) {
            let binder = Binder::Members(edge.local);
            if self.root(edge.item)?.variable(binder).is_some() {
                return Ok(Target::Member(edge.item, binder, *name));
            }
        }
        if let Some(builtin) = Builtin::of(def) {
            let value = library::value(builtin).map(|it| self.ready(it)).transpose()?;
            return Ok(Target::Builtin(builtin, value));
        }
        let DefId::Source(owner, local) = def else { return Ok(Target::Other(def)) };
        let resolver = Resolver::for_item(self.db, item(self.db, env.item()).ok_or_else(broken)?);
        Ok(match shape(&resolver, def) {
            None => Target::Variable(owner, Binder::Def(local)),
            Some(Shape::Type(_)) => Target::Other(def),
            Some(Shape::Constructor(arity)) => {
                let lineage: Rc<[DefId]> = [def].into();
                let make = move |fields: &[Thunk]| {
                    let (lineage, members) = (lineage.clone(), Default::default());
                    Value::Data(Rc::new(Data { lineage, fields: fields.into(), members }))
                };
                let value = if arity == 0 {
                    make(&[])
                } else {
                    Value::native(arity, move |_, it| Ok(make(it)))
                };
                Target::Constructor(def, self.ready(value)?)
            }
            Some(Shape::Record { .. }) => {
                Target::Record(def, kind, record(&resolver, def).unwrap_or_default())
            }
        })
    }

    pub(super) fn named(&self, id: RefId, env: &Env) -> Result<Thunk> {
        match self.target(id, env)? {
            Target::Record(..) => self.record(id, None, env),
            target => self.reach(target, env),
        }
    }

    /// The value of anything but a record.
    pub(super) fn reach(&self, target: &Target, env: &Env) -> Result<Thunk> {
        match target {
            Target::Variable(item, binder) => self.variable(*binder, &self.within(*item, env)?),
            Target::Member(item, binder, name) => {
                let (record, name) = (self.variable(*binder, &self.within(*item, env)?)?, *name);
                self.later(move |m| match m.force(&record)? {
                    Value::Data(data) => m.force(data.members.get(&name).ok_or_else(broken)?),
                    other => Err(other.is_not("a record")),
                })
            }
            Target::Builtin(builtin, value) => {
                value.clone().ok_or_else(|| library::refusal(*builtin))
            }
            Target::Constructor(_, value) => Ok(value.clone()),
            Target::Record(..) => Err(Failure::new("a record function cannot stand for a member")),
            Target::Other(_) => Err(Failure::new("declan does not know what this name means")
                .with_help("it runs no splice that declares names")),
        }
    }

    /// The value of the use, if it is that of a parameter.
    pub(super) fn parameter(&self, id: RefId, env: &Env) -> Result<Option<Thunk>> {
        let &Target::Variable(item, binder) = self.target(id, env)? else { return Ok(None) };
        let is_parameter = item == env.item()
            && env.variable(binder).is_some_and(|(_, it)| it.origin == Origin::Parameter);
        is_parameter.then(|| self.variable(binder, env)).transpose()
    }

    /// A variable of the item that `env` is in.
    pub(super) fn variable(&self, binder: Binder, env: &Env) -> Result<Thunk> {
        let (index, variable) = env.variable(binder).ok_or_else(broken)?;
        let home = self.out_to(variable.level, env)?;
        match variable.origin {
            Origin::Parameter => home.stored((index, 0)).ok_or_else(unavailable),
            Origin::Value(expr) | Origin::Predicate(_, expr) => {
                self.shared(index, &home, || Ok(State::Code(expr, home.clone())))
            }
            Origin::Pattern(pattern, expr) => self.shared(index, &home, || {
                // The variables of a pattern share its value, which is kept past all of them.
                let key = u32::MAX - expr.into_raw().into_u32();
                let whole = self.shared(key, &home, || Ok(State::Code(expr, home.clone())))?;
                let home = home.clone();
                Ok(State::Native(Box::new(move |m| m.part(pattern, &whole, binder, &home))))
            }),
        }
    }

    /// The thunk in a slot of `home`. A declaration takes the implicits of the place that uses it,
    /// so it has a thunk for each set of them.
    fn shared(
        &self,
        slot: u32,
        home: &Env,
        state: impl FnOnce() -> Result<State>,
    ) -> Result<Thunk> {
        let key = (slot, home.implicits.as_ref().map_or(0, |it| it.id));
        if let Some(known) = home.stored(key) {
            return Ok(known);
        }
        self.budget.steps(home.frame.slots.borrow().len() as u64 / 64)?;
        let thunk = self.knot(state()?)?;
        home.store(key, thunk.clone());
        Ok(thunk)
    }

    /// A thunk that may come to refer to itself.
    pub(super) fn knot(&self, state: State) -> Result<Thunk> {
        let thunk = self.thunk(state)?;
        self.knots.borrow_mut().add(&thunk);
        Ok(thunk)
    }

    /// The value of a variable that no function lies around.
    pub(super) fn constant(&self, def: DefId) -> Option<Thunk> {
        let DefId::Source(item, local) = def else { return None };
        self.variable(Binder::Def(local), &self.root(item).ok()?).ok()
    }
}

fn unavailable() -> Failure {
    Failure::new("this name is bound inside the braces, and `%` runs outside them")
}
