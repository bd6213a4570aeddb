//! What checking runs: the operands of `include`, and included modules.
//!
//! A file's namespace map waits for its computed includes, and running one may load any file. So
//! before a file's map is touched, [`is_ready`] asks for all that the map waits for. A cycle then
//! closes in the queries here, and gives each query on it the same answer, whichever was asked first.

use std::sync::Arc;

use declan_base_db::{File, with_query_room};
use declan_hir_def::{
    Anchor, Binding, Chunk, Computed, DefDatabase, DefId, DefKind, Diagnostic, EdgeId, EdgeKind,
    Item, ItemHead, ItemId, ItemKey, Key, Located, Position, chunks,
    codes::IMPORT_CYCLE,
    curv::{code::Code, codes::FAILED_INCLUDE, included_module, operand},
    def_map, frontend_of, import_diagnostics, imports, item, item_tree, items, lowered, resolution,
};
use declan_syntax::Severity;
use rustc_hash::FxHashMap;

use super::{
    data::Data,
    machine::{BROKEN, Machine, Purpose},
    value::{Outcome, Stop, Value},
};
use crate::{Budget, Failure};

const CYCLE: &str = "it leads into a cycle of files that need each other";

#[derive(Debug, Default, PartialEq, Eq)]
struct Fields {
    computed: Arc<Computed>,
    fault: Option<Fault>,
}

#[derive(Debug, PartialEq, Eq)]
enum Fault {
    Failed(Failure),
    /// Code that it ran has an error of its own.
    Broken(Failure),
    Cycle,
}

impl Fields {
    fn unknown(fault: Option<Fault>) -> Fields {
        Fields { computed: Arc::new(Computed { is_opaque: true, ..Computed::default() }), fault }
    }
}

pub(super) fn fields(db: &dyn DefDatabase, id: ItemId) -> Arc<Computed> {
    operand_fields(db, id.file, id.key).computed.clone()
}

#[salsa::tracked(cycle_result = |_, _, _, _| Fields::unknown(Some(Fault::Cycle)))]
fn operand_fields(db: &dyn DefDatabase, file: File, key: ItemKey) -> Fields {
    let Some(item) = item(db, ItemId { file, key }) else { return Fields::default() };
    if !are_ready(db, includes_of(item)) {
        return Fields::unknown(Some(Fault::Cycle));
    }
    let budget = Budget::for_checking(db);
    let machine = Machine::new(db, &budget, Purpose::Check);
    let result = bindings(&machine, item.id);
    match result.map_err(Stop::settle) {
        _ if machine.met_cycle.get().is_some() => Fields::unknown(Some(Fault::Cycle)),
        Ok(bindings) => {
            Fields { computed: Arc::new(Computed { bindings, ..Computed::default() }), fault: None }
        }
        Err(Stop::Failed(failure)) => Fields::unknown(Some(Fault::Failed(failure))),
        Err(Stop::Broken(failure)) => Fields::unknown(Some(Fault::Broken(failure))),
        Err(_) => Fields::unknown(None),
    }
}

fn bindings<'db>(machine: &Machine<'db>, id: ItemId) -> Outcome<'db, Vec<(Key, Binding)>> {
    let value = machine.operand(id)?;
    let each = value.record()?.fields.iter().map(|field| {
        let is_function = machine.field(field)?.is_primitive_function();
        let kind = if is_function { DefKind::Function } else { DefKind::Variable };
        Ok((Key::new(field.name.as_str()), Binding::new(field.origin, kind)))
    });
    each.collect()
}

/// Whether no include of `file` leads into a cycle.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _| false)]
pub(super) fn is_ready(db: &dyn DefDatabase, file: File) -> bool {
    are_ready(db, includes(db, file))
}

fn are_ready(db: &dyn DefDatabase, mut includes: impl Iterator<Item = EdgeId>) -> bool {
    includes.all(|edge| match included_module(db, edge) {
        Some(file) => is_ready(db, file),
        None => computed_fault(db, edge) != Some(&Fault::Cycle),
    })
}

/// What went wrong, if the edge is an include whose names are found by running its operand.
fn computed_fault(db: &dyn DefDatabase, edge: EdgeId) -> Option<&Fault> {
    let located = imports(db, edge.item.file).get(&edge).map(|it| &it.located);
    located.is_none_or(|it| matches!(it, Located::Computed(..))).then_some(())?;
    operand_fields(db, edge.item.file, operand(db, edge)?.key).fault.as_ref()
}

/// The first error that keeps `file` from running, or any file that it evidently includes.
#[salsa::tracked(cycle_result = |_, _, _| Some((CYCLE.to_owned(), None)))]
pub(super) fn first_error(db: &dyn DefDatabase, file: File) -> Option<(String, Option<Anchor>)> {
    let lowered = lowered(db, file);
    let syntax = lowered.syntax_errors.iter().filter(|it| it.is_error()).map(|it| &it.message);
    let of_lowering = lowered.diagnostics.iter().map(|it| &it.message);
    if let Some(message) = syntax.chain(of_lowering).next() {
        return Some((message.clone(), None));
    }
    let mut found = import_diagnostics(db, file);
    found.extend_from_slice(&def_map(db, file).diagnostics);
    found.extend(items(db, file).flat_map(|it| resolution(db, it).diagnostics.clone()));
    found.extend((frontend_of(db, file).check_file)(db, file));
    found.extend(check_file(db, file));
    let own = found.into_iter().find(|it| it.severity == Severity::Error);
    own.map(|it| (it.message, Some(it.place))).or_else(|| {
        let mut included = imports(db, file).keys().filter_map(|&it| included_module(db, it));
        included.find_map(|it| is_ready(db, it).then(|| first_error(db, it).clone())?)
    })
}

pub(super) fn is_function(head: &ItemHead) -> bool {
    head.defs().next().is_some_and(|(_, def)| def.kind == DefKind::Function)
}

/// What comes of running the data and the tests of a module.
#[derive(Default, PartialEq)]
pub(super) struct ModuleRun {
    /// Why it fails, unless that follows from an error that it reports itself.
    failure: Option<Failure>,
    /// The values of its definitions, if it does not.
    pub(super) data: FxHashMap<DefId, Data>,
}

impl ModuleRun {
    fn failed(failure: Option<Failure>) -> ModuleRun {
        ModuleRun { failure, ..ModuleRun::default() }
    }
}

#[salsa::tracked(cycle_result = |_, _, _| ModuleRun::failed(Some(Failure::new(CYCLE))))]
pub(super) fn module_run(db: &dyn DefDatabase, file: File) -> ModuleRun {
    with_query_room(|| {
        let budget = Budget::for_checking(db);
        let machine = Machine::new(db, &budget, Purpose::CheckModule);
        let Err(stop) = machine.run_file(file) else {
            return ModuleRun { failure: None, data: machine.data_of(file) };
        };
        let is_own = is_ready(db, file) && first_error(db, file).is_none();
        ModuleRun::failed(is_own.then(|| stop.into_failure()))
    })
}

/// The includes in a chunk, also those in bodies. Typing in a body leaves them equal.
#[salsa::tracked(returns(deref))]
fn includes_in<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> Vec<EdgeId> {
    chunk.items(db).flat_map(includes_of).collect()
}

fn includes_of(item: Item<'_>) -> impl Iterator<Item = EdgeId> {
    let includes = item.body.edges().filter(|(_, edge)| match &edge.kind {
        EdgeKind::Import(import) => import.brings_names,
        EdgeKind::Computed(_) => true,
        _ => false,
    });
    includes.map(move |(local, _)| EdgeId { item: item.id, local })
}

fn includes(db: &dyn DefDatabase, file: File) -> impl Iterator<Item = EdgeId> {
    chunks(db, file).flat_map(move |it| includes_in(db, it)).copied()
}

pub(super) fn check_file(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let is_guarded = |edge: &EdgeId| {
        let code = || operand(db, *edge).and_then(|it| item(db, it)?.body.code::<Code>());
        !imports(db, file).contains_key(edge) && code().is_some_and(|it| it.is_guarded)
    };
    let checked = includes(db, file).filter(|it| !is_guarded(it));
    checked.filter_map(|edge| check_include(db, edge)).collect()
}

fn check_include(db: &dyn DefDatabase, edge: EdgeId) -> Option<Diagnostic> {
    if let Some(module) = included_module(db, edge) {
        // Functions and includes cannot fail, so a module of those is never run.
        let can_fail = |it: &ItemHead| {
            let is_include = it.defs().next().is_none()
                && it.edges().any(|(local, _)| {
                    operand(db, EdgeId { item: ItemId { file: module, key: it.key }, local })
                        .is_some()
                });
            !is_function(it) && !is_include && it.position != Position::START
        };
        if !item_tree(db, module).items().iter().any(can_fail) || !is_ready(db, module) {
            return None;
        }
        return module_run(db, module).failure.as_ref().map(|it| failed(edge, it));
    }
    // The files that an import leads to are checked too, and so is a cycle through them.
    let imported = imports(db, edge.item.file).get(&edge).map_or(&[][..], |it| it.located.files());
    match computed_fault(db, edge)? {
        Fault::Cycle if !imported.is_empty() => None,
        Fault::Cycle => {
            let message = "this `include` leads into a cycle of files that need each other";
            Some(Diagnostic::new(IMPORT_CYCLE, edge.anchor(), message))
        }
        Fault::Broken(failure) => {
            let is_own = failure.message == BROKEN;
            let is_reported = is_own || imported.iter().any(|&it| first_error(db, it).is_some());
            (!is_reported).then(|| failed(edge, failure))
        }
        Fault::Failed(failure) => Some(failed(edge, failure)),
    }
}

fn failed(edge: EdgeId, failure: &Failure) -> Diagnostic {
    let fault = |message| Diagnostic::new(FAILED_INCLUDE, edge.anchor(), message);
    match failure.exhausted {
        Some(limit) => {
            fault(format!("this `include` is not checked: it reached {limit}")).as_warning()
        }
        None => fault(format!("this `include` fails: {}", failure.message))
            .related(failure.place.filter(|it| it.item.file != edge.item.file), "it fails here"),
    }
}

/// The value of a definition on the spine of a file.
pub(super) fn value_of(db: &dyn DefDatabase, def: DefId) -> Option<String> {
    let budget = Budget::for_checking(db);
    let machine = Machine::new(db, &budget, Purpose::Check);
    let value = machine.global(def).ok()?;
    let is_shown = !value.is_primitive_function() && !matches!(value, Value::Opaque);
    is_shown.then(|| super::print::brief(&value))
}
