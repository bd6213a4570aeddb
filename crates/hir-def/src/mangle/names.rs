//! Predicates by package, name and arity: what a use means, and what is wrong with it.

use declan_base_db::{File, project};
use rustc_hash::FxHashMap;

use super::{
    builtins::arguments,
    code::{Code, LiteralKind},
    codes::MISSING_USE,
    declaration::Declaration,
    header, is_used, packages_around, program, safety,
};
use crate::{
    At, Binding, Body, Def, DefDatabase, DefId, DefKind, DefMap, Diagnostic, Fix, ItemId, Key,
    Kinds, Local, LocalDef, Lookup, Namespace, Placement, Rank, RefId, Resolution, Resolver, Unit,
    Visibility, codes, item_tree, table::Table,
};

/// The tag of a package's name. Every other tag is an arity.
pub(super) const PACKAGE_TAG: u32 = u32::MAX;
/// The tag of a head whose arguments cannot be counted. It excuses uses of any arity.
pub(super) const UNKNOWN_ARITY: u32 = u32::MAX - 1;

pub(super) static PREDICATE: Kinds = Kinds { noun: "predicate", kinds: &[DefKind::Predicate] };
pub(super) static FUNCTION: Kinds = Kinds { noun: "function", kinds: &[DefKind::Function] };
pub(super) static TYPE: Kinds = Kinds { noun: "type", kinds: &[DefKind::Type] };

/// A package is one segment, dots and all, since it owes nothing to those whose names begin its own.
pub(super) fn package(name: &str) -> Namespace {
    Namespace::new([name])
}

pub fn package_name(package: Namespace) -> &'static str {
    package.last().map_or("", |it| it.as_str())
}

/// The key of the predicate that `home` calls `name`: its full name, cut at the last dot.
pub(super) fn key_in(home: Namespace, name: &str, tag: u32) -> Key {
    let (namespace, name) = match name.bytes().rposition(|it| it == b'.') {
        None => (home, name),
        Some(dot) => (package_in(home, &name[..dot]), &name[dot + 1..]),
    };
    Key { namespace, name: name.into(), tag }
}

/// The package that `home` calls `inner`.
fn package_in(home: Namespace, inner: &str) -> Namespace {
    match home.is_root() {
        true => package(inner),
        false => package(&[package_name(home), ".", inner].concat()),
    }
}

pub fn spell(key: &Key) -> String {
    key.namespace.segments().chain([&*key.name]).collect::<Vec<_>>().join(".")
}

pub fn spell_with_arity(key: &Key) -> String {
    format!("{}/{}", spell(key), key.tag)
}

/// Whether a key of the program's own map is that of a well-formed predicate.
pub fn is_predicate(key: &Key) -> bool {
    key.tag < UNKNOWN_ARITY
}

pub fn declaration_of(def: &Def) -> Option<&Declaration> {
    def.detail.as_ref()?.get()
}

/// What an atom in the package `home` means: the package's own predicate, else that of the full name.
pub(super) fn find<'a>(map: &'a DefMap, home: Namespace, written: &Key) -> Option<&'a Binding> {
    let own = || match written.namespace.is_root() {
        true => written.moved(home),
        false => written.moved(package_in(home, package_name(written.namespace))),
    };
    let own = (!home.is_root()).then(own).and_then(|key| map.overloads(&key).first());
    own.or_else(|| map.overloads(written).first())
}

pub(super) fn check_item(
    resolver: &Resolver<'_>,
    item: ItemId,
    body: &Body,
    resolution: &mut Resolution,
) {
    let Some(code) = body.code::<Code>() else { return };
    for term in &code.terms {
        if let (Some(index), At::Ref(id)) = (term.variable(), term.at) {
            let local = LocalDef(Local::new(true, index));
            resolution.set(id, Some(Binding::new(item.def(local), body.def(local).kind)));
        }
    }
    for literal in &code.body {
        if let LiteralKind::Atom(atom) = literal.kind {
            check_use(resolver, item, body, atom.predicate, resolution);
        }
    }
    for (id, used) in
        body.refs.iter().filter(|(_, it)| it.expects.is_some_and(|it| std::ptr::eq(it, &FUNCTION)))
    {
        if used.mode == crate::RefMode::Optional && resolution.binding(id).is_none() {
            let fault = resolver.complain(item, id, used, &Lookup::Missing);
            resolution.diagnostics.extend(fault.map(Diagnostic::as_warning));
        }
    }
    if !code.is_declaration && !code.is_broken {
        let faults = safety::check(resolver, item, body, code, resolution);
        resolution.diagnostics.extend(faults);
    }
}

fn check_use(
    resolver: &Resolver<'_>,
    item: ItemId,
    body: &Body,
    id: RefId,
    resolution: &mut Resolution,
) {
    let (db, written) = (resolver.db, &body[id].path.key);
    let is_plain = |it: &Binding| it.visibility == Visibility::Public && it.def.item().is_some();
    if written.namespace.is_root() && resolution.binding(id).is_some_and(is_plain) {
        return;
    }
    let home = &header(db, item.file).package;
    let found = find(resolver.file_map(), *home, written);
    resolution.set(id, found.cloned());
    let Some(found) = found else {
        return resolution.diagnostics.extend(unresolved(resolver, item, body, id));
    };
    let Some(owner) =
        found.def.item().map(|it| &header(db, it.file).package).filter(|it| *it != home)
    else {
        return;
    };
    if found.visibility != Visibility::Public {
        let owner = if owner.is_root() {
            "the unnamed package".to_owned()
        } else {
            format!("the package `{}`", package_name(*owner))
        };
        let message = format!("`{}` is private to {owner}", spell(written));
        let fault = Diagnostic::new(codes::HIDDEN_NAME, item.anchor(id), message);
        resolution.diagnostics.push(fault.related(found.def.anchor(), "declared `private()` here"));
    } else if !written.namespace.is_root() && !is_used(db, item.file, written.namespace) {
        resolution.diagnostics.push(missing_use(db, item, id, written.namespace));
    }
}

fn missing_use(db: &dyn DefDatabase, item: ItemId, id: RefId, package: Namespace) -> Diagnostic {
    let name = package_name(package);
    let fault = Diagnostic::new(
        MISSING_USE,
        item.anchor(id),
        format!("there is no `Use` of the package `{name}`"),
    );
    let Some(first) = item_tree(db, item.file).items().first() else { return fault };
    let (placement, text) = match first.defs().any(|(_, it)| it.key.tag == PACKAGE_TAG) {
        true => (Placement::After, format!("\nUse {name}!")),
        false => (Placement::Before, format!("Use {name}!\n")),
    };
    let place = ItemId { key: first.key, ..item }.anchor(At::Item);
    fault.fix(Fix::new(format!("Add `Use {name}!`"), placement, place, text))
}

fn unresolved(resolver: &Resolver<'_>, item: ItemId, body: &Body, id: RefId) -> Option<Diagnostic> {
    let (db, used) = (resolver.db, &body[id]);
    let (written, home) = (&used.path.key, &header(db, item.file).package);
    let (name, package) = (spell(written), &written.namespace);
    let external = &project(db, item.file).settings.mangle.external;
    let supplied = external.iter().filter_map(|it| it.rsplit_once('/')).filter(|it| it.0 == name);
    let supplied: Vec<usize> = supplied.filter_map(|it| it.1.parse().ok()).collect();
    let broken = Key { tag: UNKNOWN_ARITY, ..*written };
    if supplied.contains(&(written.tag as usize))
        || find(resolver.file_map(), *home, &broken).is_some()
    {
        return None;
    }
    let wrong_arity = |arity: usize| {
        let message = format!("`{name}` takes {}, but is given {}", arguments(arity), written.tag);
        let fault = Diagnostic::new(codes::WRONG_ARITY, item.anchor(id), message);
        Diagnostic { missing_name: Some(written.name), ..fault }
    };
    if let Some(&arity) = supplied.first() {
        return Some(wrong_arity(arity).help("that is its arity in `external`, in declan.toml"));
    }
    let mut namesakes = resolver.clues(used).elsewhere;
    namesakes.retain(|(key, _)| {
        key.namespace == *package || (package.is_root() && key.namespace == *home)
    });
    // Beside a `Decl`, a clause of another arity is itself a mistake.
    if namesakes.iter().any(|(_, it)| it.rank == Rank::Primary) {
        namesakes.retain(|(_, it)| it.rank == Rank::Primary);
    }
    namesakes.sort_by_key(|(key, _)| key.tag.abs_diff(written.tag));
    if let Some((nearest, _)) = namesakes.first() {
        let show = |fault: Diagnostic, (key, it): &(Key, Binding)| {
            let (place, note) = defined_at(it.def, it.rank, key.tag);
            fault.related(place, note)
        };
        return Some(namesakes.iter().fold(wrong_arity(nearest.tag as usize), show));
    }
    let is_unused = !package.is_root() && !is_used(db, item.file, *package);
    if is_unused && packages_around(db, item.file).iter().any(|it| it == package_name(*package)) {
        return Some(missing_use(db, item, id, *package));
    }
    let mut fault = resolver.complain(item, id, used, &Lookup::Missing)?;
    (fault.message, fault.label) =
        (format!("the predicate `{}` is not defined", spell_with_arity(written)), None);
    if fault.help.is_none() {
        fault.help = Some(format!(
            "give it a `Decl` or a clause; if another file has it, check them together, and if the host \
            supplies it, add \"{}\" to `external` under `[mangle]` in declan.toml",
            spell_with_arity(written)
        ));
    }
    Some(fault)
}

/// Where a predicate gets its arity: its whole `Decl`, or the name in its first clause.
fn defined_at(def: DefId, rank: Rank, arity: u32) -> (Option<crate::Anchor>, String) {
    let arguments = arguments(arity as usize);
    match rank {
        Rank::Primary => {
            (def.item().map(|it| it.anchor(At::Item)), format!("declared with {arguments} here"))
        }
        _ => (def.anchor(), format!("defined with {arguments} here")),
    }
}

pub(super) fn check_arities(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    clashes(db, program(db, file)).get(&file).cloned().unwrap_or_default()
}

/// The second `Decl`s of the program, and the heads whose name has another arity.
#[salsa::tracked]
fn clashes<'db>(db: &'db dyn DefDatabase, unit: Unit<'db>) -> FxHashMap<File, Vec<Diagnostic>> {
    let trees: Vec<_> = unit.files(db).iter().map(|&file| (file, item_tree(db, file))).collect();
    let heads = |rank: Rank| {
        let items =
            trees.iter().flat_map(|&(file, tree)| tree.items().iter().map(move |it| (file, it)));
        let defs = items.filter_map(|(file, it)| {
            it.defs().next().map(|(local, def)| (ItemId { file, key: it.key }.def(local), def))
        });
        defs.filter(move |(_, it)| it.rank == rank && is_predicate(&it.key))
    };
    let mut firsts = Table::<_, Option<(DefId, &Def)>>::default();
    firsts.reserve(trees.iter().map(|(_, it)| it.items().len()).sum());
    let mut found = FxHashMap::<File, Vec<Diagnostic>>::default();
    for (id, def) in heads(Rank::Primary).chain(heads(Rank::Normal)) {
        let (first_id, first) =
            *firsts.entry((def.key.name, def.key.namespace)).get_or_insert((id, def));
        if first_id == id || (def.rank == Rank::Normal && first.key.tag == def.key.tag) {
            continue;
        }
        let chief = crate::unit_map(db, unit).overloads(&def.key).first();
        let (Some(chief), Some(at)) = (chief, id.anchor()) else {
            continue;
        };
        let fault = if def.rank == Rank::Primary && chief.def != id {
            let message = format!("`{}` is already declared", spell_with_arity(&def.key));
            Diagnostic::new(codes::DUPLICATE_DEFINITION, at, message)
                .label("declared again here")
                .related(chief.def.anchor(), "first declared here")
                .fix(Fix::new(
                    "Remove this `Decl`",
                    Placement::Remove,
                    at.item.anchor(At::Item),
                    "",
                ))
        } else if chief.rank != Rank::Primary {
            let (takes, (place, note)) = (
                arguments(first.key.tag as usize),
                defined_at(first_id, first.rank, first.key.tag),
            );
            let message =
                format!("`{}` takes {takes}, but is given {}", spell(&def.key), def.key.tag);
            let help = "one name has several arities only if each has a `Decl`";
            Diagnostic::new(codes::WRONG_ARITY, at, message).related(place, note).help(help)
        } else {
            continue;
        };
        found.entry(at.item.file).or_default().push(fault);
    }
    found
}
