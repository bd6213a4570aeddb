//! The rules on values: ranges, arithmetic, echoes, repeats in an enum, and cycles.

use declan_base_db::File;
use declan_hir_def::{
    Chunk, DefDatabase, DefId, DefKind, Diagnostic, Item, ItemId, LocalDef, chunks, item_tree,
    styx::code::{Code, Parts},
};
use declan_hir_ty::styx::{Cycles, Typer};
use rustc_hash::FxHashMap;

use super::{
    codes::DUPLICATE_VALUE,
    constants::{Evaluation, Frame, name_of, value_of, value_or_cycle},
    value::Value,
};

pub(super) fn check_file(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    chunks(db, file).flat_map(|it| constant_checks(db, it)).cloned().collect()
}

#[salsa::tracked(returns(deref))]
fn constant_checks<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> Vec<Diagnostic> {
    let has_constants = |it: &Item<'_>| Code::of(it.body).is_some_and(|it| it.has_constants);
    let checked = chunk.items(db).filter(has_constants);
    checked.flat_map(|item| check_constants(db, item)).collect()
}

fn check_constants<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> Vec<Diagnostic> {
    let Some(mut frame) = Typer::new(db, item).map(Frame::new) else { return Vec::new() };
    let (code, id, mut evaluation) = (frame.typer.code, frame.typer.id, Evaluation::default());
    for (expr, _) in code.exprs() {
        let value =
            if code.is_metadata(expr) { Value::Unknown } else { evaluation.expr(&frame, expr) };
        frame.known.push(value);
    }
    for (index, declaration) in code.declarations().iter().enumerate() {
        let def = id.def(declaration.def);
        match declaration.parts {
            Parts::Enum(_) => {
                let members = members(db, id, declaration.def, index, code);
                evaluation.faults.extend(repeats(db, &members));
            }
            Parts::Variable { initializer: Some(_), .. } | Parts::Member { .. } => {
                let is_unknown = evaluation.declaration(&frame, declaration) == Value::Unknown;
                if is_unknown && is_cyclic(db, def) {
                    evaluation.faults.extend(constant_cycles(db, id.file).starting_at(def));
                }
            }
            _ => {}
        }
    }
    evaluation.faults
}

/// The members of an enum, which is declaration `index` of `code`.
fn members(
    db: &dyn DefDatabase,
    item: ItemId,
    local: LocalDef,
    index: usize,
    code: &Code,
) -> Vec<DefId> {
    let owner = item.def(local);
    if local.0.is_inner() {
        let after = code.declarations()[index + 1..].iter();
        // Function types in an initializer declare parameters between the members.
        let near = after.take_while(|it| !matches!(it.parts, Parts::Enum(_)));
        return near
            .filter(|it| matches!(it.parts, Parts::Member { .. }))
            .map(|it| item.def(it.def))
            .collect();
    }
    let tree = item_tree(db, item.file);
    let after = tree.items().iter().skip(tree.index(item.key).map_or(usize::MAX, |it| it + 1));
    let own = after.take_while(|it| it.owner.is_some_and(|it| it.id(item) == owner));
    own.filter_map(|it| Some(ItemId { key: it.key, ..item }.def(it.defs().next()?.0))).collect()
}

fn repeats(db: &dyn DefDatabase, members: &[DefId]) -> Vec<Diagnostic> {
    let (mut firsts, mut was_repeat) = (FxHashMap::default(), false);
    let repeat = |&member: &DefId| {
        let Value::Integer(number, _) = value_of(db, member) else { return None };
        let first = *firsts.entry(number.clone()).or_insert(member);
        // Members that are counted on from a repeat are the same mistake.
        let follows = std::mem::replace(&mut was_repeat, first != member);
        let is_counted = || matches!(Code::find(db, member), Some((_, it)) if matches!(it.parts, Parts::Member { initializer: None, .. }));
        if first == member || (follows && is_counted()) {
            return None;
        }
        let (name, other) = (name_of(db, member), name_of(db, first));
        let message = format!("`{name}` has the value {number}, which `{other}` has already");
        Some(
            Diagnostic::new(DUPLICATE_VALUE, member.anchor()?, message)
                .related(first.anchor(), format!("this is {number} too")),
        )
    };
    members.iter().filter_map(repeat).collect()
}

fn is_cyclic(db: &dyn DefDatabase, def: DefId) -> bool {
    value_or_cycle(db, def) == Some(&Value::Cyclic)
}

#[salsa::tracked]
fn constant_cycles(db: &dyn DefDatabase, file: File) -> Cycles {
    let uses = |def: DefId| {
        let mut evaluation = Evaluation::default();
        let typer = def.item().and_then(|it| Typer::of(db, it));
        if let Some((typer, (_, declaration))) = typer.zip(Code::find(db, def)) {
            evaluation.declaration(&Frame::new(typer), declaration);
        }
        evaluation.uses
    };
    Cycles::find(db, file, &[DefKind::Constant, DefKind::EnumMember], |it| is_cyclic(db, it), uses)
}
