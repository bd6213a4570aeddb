//! The rules that need resolved names: recursion, assignment, and forms such as `file`.

use declan_base_db::File;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Builtin,
    code::{Binary, Code, Expr, ExprId, Role},
    codes::{MISPLACED_PHRASE, NOT_ASSIGNABLE},
};
use crate::{
    At, Binding, Body, Clues, Def, DefDatabase, DefId, DefKind, Dependency, Diagnostic, Groups,
    ItemId, Position, RefId, Resolution, Resolver, codes::DEFINITION_CYCLE, groups, item_tree,
    local_groups,
};

pub(super) fn check_file(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let items = item_tree(db, file).items();
    if items.iter().flat_map(|it| it.defs()).all(|(_, def)| def.kind == DefKind::Function) {
        return Vec::new();
    }
    cycles(&groups(db, file).groups, |node| Some(items[node as usize].defs().next()?.1))
}

pub(super) fn check_item(
    resolver: &Resolver<'_>,
    item: ItemId,
    body: &Body,
    resolution: &mut Resolution,
) {
    let Some(code) = body.code::<Code>() else { return };
    if !body.declarations.is_empty() {
        let mut first = FxHashMap::default();
        for (id, def) in body.defs().filter_map(|(_, def)| Some((def.declaration?, def))) {
            first.entry(id.into_raw().into_u32()).or_insert(def);
        }
        let groups = local_groups(item, body, resolution);
        resolution.diagnostics.extend(cycles(&groups, |node| first.get(&node).copied()));
    }
    let misused = misused_forms(item, code, resolution);
    resolution.diagnostics.extend(misused);
    for &(id, floor) in &code.writes {
        let Some(binding) = resolution.binding(id) else { continue };
        let Some(fault) = refused_write(resolver, item, body, (id, floor), binding) else {
            continue;
        };
        resolution.diagnostics.push(fault);
        // The run must fail here, or `assert_error` would not pass.
        if is_guarded(code, body, id.into()) {
            resolution.set(id, None);
        }
    }
    resolution.diagnostics.retain(|it| !is_guarded(code, body, it.place.at));
}

fn is_guarded(code: &Code, body: &Body, at: At) -> bool {
    let position = match at {
        At::Ref(id) => body[id].position,
        At::Def(def) => body.def(def).position,
        At::Edge(edge) => body.edge(edge).position,
        _ => Position::START,
    };
    let last = code.guarded.partition_point(|it| it.start <= position).checked_sub(1);
    code.is_guarded || last.is_some_and(|it| code.guarded[it].contains(&position))
}

/// One error for each recursive group that holds data. `def` gives what a node first defines.
fn cycles<'a>(
    groups: &Groups<Dependency>,
    def: impl Fn(u32) -> Option<&'a Def>,
) -> Vec<Diagnostic> {
    let name = |node| def(node).map(|it| it.key.name.to_string()).unwrap_or_default();
    let faults = groups.iter().filter(|it| it.is_recursive).filter_map(|group| {
        let is_data = |it: &&u32| def(**it).is_some_and(|def| def.kind != DefKind::Function);
        let &data = group.nodes.iter().find(is_data)?;
        let summary = format!("`{}` is data, and depends on itself", name(data));
        let steps = groups.cycle(data, |_| true)?;
        let help = format!("only a function can be recursive, written as `{} x = ...`", name(data));
        Some(Diagnostic::cycle(DEFINITION_CYCLE, &summary, &steps, name)?.help(help))
    });
    faults.collect()
}

fn refused_write(
    resolver: &Resolver<'_>,
    item: ItemId,
    body: &Body,
    (id, floor): (RefId, Option<Position>),
    binding: &Binding,
) -> Option<Diagnostic> {
    let declared_at = match (binding.route.edges().next(), binding.def) {
        (Some(edge), _) => edge.local.0.is_inner().then(|| body.edge(edge.local).position),
        (None, DefId::Source(_, def)) => def.0.is_inner().then(|| body.def(def).position),
        (None, _) => None,
    };
    let is_builtin = binding.def.item().is_none() && binding.route.edges().next().is_none();
    let is_in_reach = match (declared_at, floor) {
        (Some(at), Some(floor)) => floor < at && at <= body[id].position,
        (_, floor) => floor.is_none() && !is_builtin,
    };
    // An include that failed may have brought the name.
    if is_in_reach || (is_builtin && resolver.at(body[id].position).is_opaque()) {
        return None;
    }
    let name = &body[id].path.key.name;
    let reason = match binding.kind {
        _ if is_builtin => "it is built in",
        DefKind::Parameter => "it is a parameter",
        _ => "it belongs outside this function or expression",
    };
    let message = format!("`{name}` cannot be assigned to: {reason}");
    let fault = Diagnostic::new(NOT_ASSIGNABLE, item.anchor(id), message)
        .related(binding.def.anchor(), "defined here")
        .help(format!("`local {name} = {name};` makes a copy that can change"));
    Some(fault)
}

fn misused_forms(item: ItemId, code: &Code, resolution: &Resolution) -> Vec<Diagnostic> {
    let form = |id: RefId| {
        let binding = resolution.binding(id).filter(|it| it.kind == DefKind::Macro)?;
        Builtin::of(binding.def).map(Builtin::name).filter(|it| *it != "error")
    };
    if !resolution.iter().any(|(_, it)| it.kind == DefKind::Macro) {
        return Vec::new();
    }
    let (mut faults, mut applied) = (Vec::new(), FxHashSet::default());
    let mut report = |id, message| {
        faults.push(Diagnostic::new(MISPLACED_PHRASE, item.anchor(id), message));
    };
    applied.extend(code.writes.iter().map(|(id, _)| *id));
    for (expr, _) in code.exprs.values() {
        let Expr::Call { callee, argument } = expr else { continue };
        let Expr::Name(id) = code[*callee] else { continue };
        let Some(name) = form(id) else { continue };
        applied.insert(id);
        if let Some(needed) = unmet_need(code, name, *argument) {
            report(id, format!("`{name}` must be applied to {needed}"));
        }
    }
    for (id, _) in resolution.iter().filter(|(id, _)| !applied.contains(id)) {
        if let Some(name) = form(id) {
            report(id, format!("`{name}` is not a value: it must be applied to an argument"));
        }
    }
    faults
}

fn unmet_need(code: &Code, form: &str, argument: ExprId) -> Option<&'static str> {
    match (form, &code[argument]) {
        (_, Expr::Invalid) => None,
        ("assert_error", Expr::List(items) | Expr::Tuple(items)) if items.len() == 2 => None,
        ("assert_error", _) => Some("a message and an expression, as in `[\"message\", f x]`"),
        ("defined", Expr::Member { .. } | Expr::Labelled { .. } | Expr::Slice { .. }) => None,
        ("defined", Expr::Binary(Binary::Index, ..)) => None,
        ("defined", _) => Some("a selection of a field, as in `defined (r.name)`"),
        _ => None,
    }
}

pub(super) fn explain(
    resolver: &Resolver<'_>,
    _: ItemId,
    id: RefId,
    clues: &Clues,
    diagnostic: &mut Diagnostic,
) {
    let Some(body) = resolver.body().filter(|_| diagnostic.help.is_none()) else { return };
    let name = &body[id].path.key.name;
    let is_label = |(_, it): (_, &Def)| it.kind == DefKind::Field && it.key.name == *name;
    diagnostic.help = if body.code::<Code>().is_some_and(|it| matches!(it.role, Role::Operand(_))) {
        Some("the operand of `include` sees only the built-in names".to_owned())
    } else if clues.later.is_some() {
        Some("a `local` is visible only from the next statement on; `let` is recursive".to_owned())
    } else if let Some(builtin) =
        Builtin::namesakes(name).find(|it| super::LIBRARIES.contains(&it.library()))
    {
        Some(format!("`include lib.{};` brings it", builtin.library()))
    } else if body.defs().take(MOST_LABELS).any(is_label) {
        Some(format!("the field `{name}: ...` is not in scope; in a module, `{name} = ...` is"))
    } else {
        None
    };
}

/// How many definitions of a body are searched for a field of a missing name.
const MOST_LABELS: usize = 200;
