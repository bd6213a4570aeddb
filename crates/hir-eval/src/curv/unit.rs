//! An item made ready to run, and the variables of one call.

use std::{
    cell::{OnceCell, RefCell},
    ops::Range,
    rc::Rc,
};

use declan_hir_def::{
    Anchor, Binding, Body, DefDatabase, DefId, Dependency, EdgeId, Groups, Item, ItemId, LocalDef,
    RefId, Resolution,
    curv::code::{Code, ExprId, Lambda},
    local_groups, resolution,
};
use rustc_hash::FxHashMap;

use super::value::{Captured, Closure, Value};

/// A name that an item binds or uses. The inner definitions come first, under their own numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variable(u32);

pub(super) struct Unit<'db> {
    pub(super) id: ItemId,
    pub(super) body: &'db Body,
    pub(super) code: &'db Code,
    pub(super) resolution: &'db Resolution,
    /// The variable of each use that resolves.
    variables: Vec<Option<Variable>>,
    /// The variables that are assigned to and that an `include` binds.
    changed_includes: Vec<(EdgeId, Variable)>,
    groups: OnceCell<Groups<Dependency>>,
    /// The variables within each range of uses that a lambda has asked for.
    mentioned: RefCell<FxHashMap<Range<u32>, Rc<[Variable]>>>,
}

const OUTSIDE: u32 = 1 << 30;
const BORROWED: u32 = 1 << 31;

impl Variable {
    pub(super) fn of(def: LocalDef) -> Variable {
        Variable(def.0.index() as u32 | if def.0.is_inner() { 0 } else { OUTSIDE })
    }
}

impl<'db> Unit<'db> {
    pub(super) fn new(db: &'db dyn DefDatabase, item: Item<'db>) -> Option<Unit<'db>> {
        let (id, body, resolution) = (item.id, &**item.body, resolution(db, item));
        let mut borrowed = FxHashMap::default();
        let variables = body.refs.iter().map(|(used, it)| {
            let Binding { def, route, .. } = resolution.binding(used)?;
            Some(match (*def, route.edges().next()) {
                (DefId::Source(item, local), None) if item == id && local.0.is_inner() => {
                    Variable::of(local)
                }
                (def, edge) => {
                    let next = Variable(borrowed.len() as u32 | BORROWED);
                    *borrowed.entry((def, edge, &it.path.key.name)).or_insert(next)
                }
            })
        });
        let (variables, code): (Vec<_>, _) = (variables.collect(), body.code()?);
        let writes = body.refs.iter().zip(&variables).filter(|((_, it), _)| it.is_write);
        let changed_includes = writes
            .filter_map(|((used, _), it)| resolution.binding(used)?.route.edges().next().zip(*it))
            .collect();
        let (groups, mentioned) = Default::default();
        Some(Unit { id, body, code, resolution, variables, changed_includes, groups, mentioned })
    }

    pub(super) fn variable(&self, id: RefId) -> Option<Variable> {
        self.variables[id.into_raw().into_u32() as usize]
    }

    pub(super) fn place(&self, id: ExprId) -> Anchor {
        self.id.anchor(self.code.exprs[id].1)
    }

    pub(super) fn groups(&self) -> &Groups<Dependency> {
        self.groups.get_or_init(|| local_groups(self.id, self.body, self.resolution))
    }

    /// The variables that a lambda uses, sorted. Its own are among them.
    pub(super) fn mentioned(&self, lambda: &Lambda) -> Rc<[Variable]> {
        let (start, end) = (lambda.refs.start, lambda.refs.end);
        let find = || {
            let uses = self.variables[start as usize..end as usize].iter();
            let mut all: Vec<Variable> = uses.flatten().copied().collect();
            all.sort_unstable();
            all.dedup();
            all.into()
        };
        self.mentioned.borrow_mut().entry(start..end).or_insert_with(find).clone()
    }
}

/// The variables of one call, or of one item. Each has its own number, so scopes need no stack.
pub(super) struct Frame<'db> {
    pub(super) unit: Rc<Unit<'db>>,
    /// Sorted by variable.
    locals: Vec<(Variable, Value<'db>)>,
    captured: Option<Rc<Captured<'db>>>,
}

impl<'db> Frame<'db> {
    pub(super) fn new(unit: Rc<Unit<'db>>, captured: Option<Rc<Captured<'db>>>) -> Frame<'db> {
        Frame { unit, locals: Vec::new(), captured }
    }

    pub(super) fn get(&self, variable: Variable) -> Option<Value<'db>> {
        if let Ok(index) = search(&self.locals, variable) {
            return Some(self.locals[index].1.clone());
        }
        let captured = self.captured.as_ref()?;
        if let Ok(index) = search(&captured.functions, variable) {
            let (unit, lambda) = (self.unit.clone(), captured.functions[index].1);
            return Some(Value::Closure(Rc::new(Closure {
                unit,
                lambda,
                captured: self.captured.clone(),
            })));
        }
        search(&captured.values, variable).ok().map(|index| captured.values[index].1.clone())
    }

    /// Undoes assignments to what an `include` binds, for the next turn of a loop.
    pub(super) fn reset(&mut self, include: EdgeId) {
        for (_, variable) in self.unit.changed_includes.iter().filter(|(it, _)| *it == include) {
            if let Ok(index) = search(&self.locals, *variable) {
                self.locals.remove(index);
            }
        }
    }

    pub(super) fn set(&mut self, variable: Variable, value: Value<'db>) {
        match search(&self.locals, variable) {
            Ok(index) => self.locals[index].1 = value,
            Err(index) => self.locals.insert(index, (variable, value)),
        }
    }
}

fn search<T>(sorted: &[(Variable, T)], variable: Variable) -> Result<usize, usize> {
    sorted.binary_search_by_key(&variable, |(it, _)| *it)
}
