//! One evaluation: the files that it has loaded, their definitions, and the making of values.

use std::{
    cell::{OnceCell, RefCell},
    path::Path,
    rc::Rc,
};

use declan_base_db::File;
use declan_hir_def::{
    Binding, DefDatabase, DefId, EdgeId, ItemId, Name,
    curv::{
        Builtin, FileKind,
        code::{Definition, Role},
        folder_fields, included_module, operand, source_file,
    },
    def_map, groups, item, item_tree,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    data::Data,
    includes::{first_error, is_function, is_ready, module_run},
    unit::{Frame, Unit, Variable},
    value::{Field, List, Outcome, Record, Stop, Value, fail},
};
use crate::{Budget, Failure};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// An evident `include` runs its module.
    Run,
    /// An included module is checked by a query of its own, so only what is used of it is run.
    Check,
    /// That query. It takes the data of the modules below from theirs.
    CheckModule,
}

pub(super) struct Machine<'db> {
    pub(super) db: &'db dyn DefDatabase,
    pub(super) budget: &'db Budget<'db>,
    purpose: Purpose,
    pub(super) log: RefCell<String>,
    /// Whether a file was wanted whose includes lead round in a circle.
    pub(super) met_cycle: OnceCell<()>,
    units: RefCell<FxHashMap<ItemId, Rc<Unit<'db>>>>,
    /// The items that have begun to run.
    started: RefCell<FxHashSet<ItemId>>,
    globals: RefCell<FxHashMap<DefId, Value<'db>>>,
    operands: RefCell<FxHashMap<ItemId, Value<'db>>>,
    /// The value of each file's body, or `None` while the file runs.
    files: RefCell<FxHashMap<File, Option<Value<'db>>>>,
    /// The files that `file` has given.
    loaded: RefCell<FxHashMap<File, Value<'db>>>,
}

/// The failure of code that was run in spite of an error in it.
pub(super) const BROKEN: &str = "this cannot run: it has an error";

pub(super) fn broken<'db, T>() -> Outcome<'db, T> {
    Err(Stop::Broken(Failure::new(BROKEN)))
}

impl<'db> Machine<'db> {
    pub(super) fn new(
        db: &'db dyn DefDatabase,
        budget: &'db Budget<'db>,
        purpose: Purpose,
    ) -> Self {
        let (log, met_cycle, units, started, globals, operands, files, loaded) = Default::default();
        Machine {
            db,
            budget,
            purpose,
            log,
            met_cycle,
            units,
            started,
            globals,
            operands,
            files,
            loaded,
        }
    }

    fn frame(&self, id: ItemId) -> Outcome<'db, Frame<'db>> {
        if let Some(unit) = self.units.borrow().get(&id) {
            return Ok(Frame::new(unit.clone(), None));
        }
        let Some(unit) = item(self.db, id).and_then(|it| Unit::new(self.db, it)) else {
            return broken();
        };
        let unit = Rc::new(unit);
        self.units.borrow_mut().insert(id, unit.clone());
        Ok(Frame::new(unit, None))
    }

    /// What `file path` gives.
    pub(super) fn load(&self, path: &Path) -> Outcome<'db> {
        let (db, file) = (self.db, source_file(self.db, path));
        if let Some(value) = self.loaded.borrow().get(&file) {
            return Ok(value.clone());
        }
        if let Some(error) = file.error(db) {
            let Some(fields) = folder_fields(db, path) else {
                return fail(format!("`{}` cannot be read: {error}", file.display(db)));
            };
            let fields = fields.into_iter().map(|(name, path)| {
                let (value, path) = (OnceCell::new(), Some(Rc::new(path)));
                Field { name: name.into(), value, path, origin: DefId::Unknown }
            });
            return self.record(fields.collect());
        }
        if !is_ready(db, file) {
            self.met_cycle.get_or_init(|| ());
            return fail(format!("the includes of `{}` form a cycle", file.display(db)));
        }
        if let Some(error) = first_error(db, file) {
            let mut failure =
                Failure::new(format!("`{}` has an error: {}", file.display(db), error.0));
            failure.place = error.1;
            return Err(Stop::Broken(failure));
        }
        let value = self.value_of_file(file)?;
        self.loaded.borrow_mut().insert(file, value.clone());
        Ok(value)
    }

    pub(super) fn value_of_file(&self, file: File) -> Outcome<'db> {
        let body = self.run_file(file)?;
        match item_tree(self.db, file).detail() {
            Some(FileKind::Expression) => Ok(body),
            Some(FileKind::Module) => {
                let outputs = def_map(self.db, file).outputs();
                if def_map(self.db, file).has_unknown_outputs() {
                    return Ok(Value::Opaque);
                }
                let fields = outputs.into_iter().map(|(key, binding)| {
                    Ok(Field::new(key.name, self.bound(&key.name, &binding)?, binding.def))
                });
                self.record(fields.collect::<Outcome<'db, _>>()?)
            }
            _ => {
                let message =
                    format!("`{}` holds definitions, and has no value", file.display(self.db));
                Err(Stop::Failed(
                    Failure::new(message).with_help("braces around them make a module"),
                ))
            }
        }
    }

    /// Runs all items of `file` once, and gives the value of its body.
    pub(super) fn run_file(&self, file: File) -> Outcome<'db> {
        match self.files.borrow().get(&file) {
            Some(Some(value)) => return Ok(value.clone()),
            Some(None) => return fail(format!("`{}` needs its own value", file.display(self.db))),
            None => {}
        }
        self.files.borrow_mut().insert(file, None);
        let result = self.budget.nested(|| self.run_items(file));
        match &result {
            Ok(value) => _ = self.files.borrow_mut().insert(file, Some(value.clone())),
            // `assert_error` may catch the failure, and the file may be asked for again.
            Err(_) => {
                self.files.borrow_mut().remove(&file);
                self.started.borrow_mut().retain(|it| it.file != file);
            }
        }
        result
    }

    fn run_items(&self, file: File) -> Outcome<'db> {
        let (heads, groups) = (item_tree(self.db, file).items(), groups(self.db, file));
        let mut value = Value::Opaque;
        for &node in groups.groups.iter().flat_map(|it| it.nodes) {
            // A function cannot fail, and is made when it is first used.
            if !is_function(&heads[node as usize]) {
                value = self.run_item(groups.items[node as usize])?.unwrap_or(value);
            }
        }
        Ok(value)
    }

    /// Runs an item unless it has begun to. Gives its value if it is the body of its file.
    fn run_item(&self, id: ItemId) -> Outcome<'db, Option<Value<'db>>> {
        if !self.started.borrow_mut().insert(id) {
            return Ok(None);
        }
        let mut frame = self.frame(id)?;
        let (body, code) = (frame.unit.body, frame.unit.code);
        let definition = match &code.role {
            Role::Body(body) => return self.value(&mut frame, *body).map(Some),
            Role::Definition(definition) => definition,
            Role::Operand(_) | Role::Nothing => return Ok(None),
        };
        self.define(&mut frame, definition)?;
        if let Definition::Data(..) | Definition::Function(..) = definition {
            let outputs = body.defs().map(|(it, _)| it).take_while(|it| !it.0.is_inner());
            let values = outputs.filter_map(|it| Some((id.def(it), frame.get(Variable::of(it))?)));
            self.globals.borrow_mut().extend(values);
        }
        Ok(None)
    }

    /// The value of a name that no frame holds.
    pub(super) fn bound(&self, name: &Name, binding: &Binding) -> Outcome<'db> {
        let computed = binding.route.edges().find(|&it| included_module(self.db, it).is_none());
        if let Some(edge) = computed {
            return self.member(&self.included(edge)?, name);
        }
        self.global(binding.def)
    }

    pub(super) fn global(&self, def: DefId) -> Outcome<'db> {
        let known = || self.globals.borrow().get(&def).cloned();
        if let Some(value) = known() {
            return Ok(value);
        }
        if let Some(builtin) = Builtin::of(def) {
            let value = self.builtin(builtin)?;
            self.globals.borrow_mut().insert(def, value.clone());
            return Ok(value);
        }
        if let DefId::Source(item, local) = def
            && !local.0.is_inner()
        {
            if let Some(data) = self.data_from_below(item, def) {
                let value = data.to_value(self)?;
                self.globals.borrow_mut().insert(def, value.clone());
                return Ok(value);
            }
            self.budget.nested(|| self.run_item(item))?;
        }
        known().map_or_else(broken, Ok)
    }

    fn data_from_below(&self, item: ItemId, def: DefId) -> Option<&'db Data> {
        // Until a file is loaded, all other code comes through includes, and those form no cycle.
        let files = self.files.borrow();
        let is_below = files.len() == 1 && !files.contains_key(&item.file);
        let is_data =
            || item_tree(self.db, item.file).item(item.key).is_some_and(|it| !is_function(it));
        (self.purpose == Purpose::CheckModule && is_below && is_data()).then_some(())?;
        module_run(self.db, item.file).data.get(&def)
    }

    /// What has been worked out of the definitions of `file`, as far as it can be kept.
    pub(super) fn data_of(&self, file: File) -> FxHashMap<DefId, Data> {
        let globals = self.globals.borrow();
        let own = globals.iter().filter(|(def, _)| def.item().is_some_and(|it| it.file == file));
        own.filter_map(|(def, value)| Some((*def, Data::of(value)?))).collect()
    }

    /// Does what an `include` does when its turn comes.
    pub(super) fn include(&self, edge: EdgeId) -> Outcome<'db, ()> {
        match included_module(self.db, edge) {
            _ if self.purpose != Purpose::Run => Ok(()),
            Some(file) => self.run_file(file).map(drop),
            None => self.included(edge)?.record().map(drop).or_else(Stop::unless_opaque),
        }
    }

    /// The record that an `include` takes its names from.
    pub(super) fn included(&self, edge: EdgeId) -> Outcome<'db> {
        self.operand(operand(self.db, edge).map_or_else(broken, Ok)?)
    }

    pub(super) fn operand(&self, id: ItemId) -> Outcome<'db> {
        if let Some(value) = self.operands.borrow().get(&id) {
            return Ok(value.clone());
        }
        let mut frame = self.frame(id)?;
        let Role::Operand(expr) = frame.unit.code.role else { return broken() };
        let value = self.value(&mut frame, expr)?;
        self.operands.borrow_mut().insert(id, value.clone());
        Ok(value)
    }

    pub(super) fn field(&self, field: &Field<'db>) -> Outcome<'db> {
        match (field.value.get(), &field.path) {
            (Some(value), _) => Ok(value.clone()),
            (None, path) => self.load(path.as_deref().map_or_else(broken, Ok)?),
        }
    }

    pub(super) fn member(&self, record: &Value<'db>, name: &str) -> Outcome<'db> {
        match record.record()?.get(name) {
            Some(field) => self.field(field),
            None => fail(format!("`{}` has no field `{name}`", super::print::brief(record))),
        }
    }

    pub(super) fn items(&self, items: Vec<Value<'db>>) -> Outcome<'db, Rc<List<'db>>> {
        let _held = self.budget.hold(size_of::<List<'_>>() + size_of_val(&items[..]))?;
        Ok(Rc::new(List { items, _held }))
    }

    pub(super) fn list(&self, items: impl Into<Vec<Value<'db>>>) -> Outcome<'db> {
        self.items(items.into()).map(Value::List)
    }

    pub(super) fn collect(&self, items: impl Iterator<Item = Outcome<'db>>) -> Outcome<'db> {
        self.room_for(items.size_hint().0)?;
        self.list(items.collect::<Outcome<'db, Vec<_>>>()?)
    }

    /// Checks that a list of `count` items would fit.
    pub(super) fn room_for(&self, count: usize) -> Outcome<'db, ()> {
        Ok(self.budget.allows(count.saturating_mul(size_of::<Value<'_>>()))?)
    }

    pub(super) fn numbers(&self, numbers: impl IntoIterator<Item = f64>) -> Outcome<'db> {
        self.collect(numbers.into_iter().map(super::numbers::checked))
    }

    pub(super) fn string(&self, text: &[u8]) -> Outcome<'db> {
        self.collect(text.iter().map(|&it| Ok(Value::Char(it))))
    }

    /// A record of `fields`. Of two with one name, the later wins.
    pub(super) fn record(&self, mut fields: Vec<Field<'db>>) -> Outcome<'db> {
        fields.reverse();
        fields.sort_by(|a, b| a.name.cmp(&b.name));
        fields.dedup_by(|a, b| a.name == b.name);
        let _held = self.budget.hold(size_of::<Record<'_>>() + size_of_val(&fields[..]))?;
        Ok(Value::Record(Rc::new(Record { fields, _held })))
    }
}

impl<'db> Stop<'db> {
    /// For what is run only for its failures, which an opaque value never causes.
    pub(super) fn unless_opaque(self) -> Outcome<'db, ()> {
        if let Stop::Opaque = self { Ok(()) } else { Err(self) }
    }
}
