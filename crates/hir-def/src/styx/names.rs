//! What Styx adds to the shared search: names that start with a unit's, bases, and two built-ins.

use std::sync::{Arc, OnceLock};

use declan_base_db::File;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    Form, Shape, UnitName,
    code::{Code, Expr},
};
use crate::{
    Binding, Body, BuiltinInfo, DefId, DefKind, DefMap, Diagnostic, EdgeId, ItemId, Key, Lookup,
    Name, Path, RefId, RefMode, Resolution, Resolver, Visibility, codes, imports,
};

pub const THIS: DefId = DefId::Builtin(0);
pub const PRINTF: DefId = DefId::Builtin(1);

const BUILTINS: [(&str, DefKind, Option<&str>); 2] =
    [("this", DefKind::Variable, None), ("printf", DefKind::Function, Some("printf(...)"))];

pub(super) fn prelude() -> Arc<DefMap> {
    static PRELUDE: OnceLock<Arc<DefMap>> = OnceLock::new();
    let bind = |(id, (name, kind, _))| (Key::new(name), Binding::new(DefId::Builtin(id), kind));
    PRELUDE.get_or_init(|| Arc::new(DefMap::of((0..).zip(BUILTINS).map(bind)))).clone()
}

pub(super) fn builtin(id: u32) -> Option<BuiltinInfo> {
    let &(name, kind, signature) = BUILTINS.get(id as usize)?;
    let signature = signature.map(str::to_owned);
    Some(BuiltinInfo { key: Key::new(name), kind, signature, module: None })
}

/// A unit whose name a dotted name starts with.
struct Qualifier {
    /// How many names it takes.
    len: usize,
    file: File,
    import: Option<EdgeId>,
}

impl Qualifier {
    /// The longest name of this unit or an imported one that `names` starts with and goes on after.
    fn of(resolver: &Resolver<'_>, names: &[&str]) -> Option<Qualifier> {
        let (db, file) = (resolver.db, resolver.file);
        let own =
            UnitName::of(db, file).and_then(|it| prefix(it.segments.iter().map(|it| &**it), names));
        let own = own.map(|len| Qualifier { len, file, import: None });
        let imported = resolver.import_edges().filter_map(|(edge, files)| {
            let len = prefix(imports(db, file).get(&edge)?.import.path.split('.'), names)?;
            let is_longer =
                |&it: &File| UnitName::of(db, it).is_some_and(|it| it.segments.len() > len);
            if files.len() == 1 && !is_longer(&files[0]) {
                return Some(Qualifier { len, file: files[0], import: Some(edge) });
            }
            // The files of a folder are sorted by their stems.
            let stem = |it: &File| it.path(db).file_stem();
            let index = files.binary_search_by_key(&Some(names[len].as_ref()), stem).ok()?;
            Some(Qualifier { len: len + 1, file: files[index], import: Some(edge) })
        });
        // Of two imports of one unit the earlier, which comes later here, is the one in use.
        imported.chain(own).filter(|it| it.len < names.len()).max_by_key(|it| it.len)
    }

    fn lookup(&self, resolver: &Resolver<'_>, name: &str) -> Lookup {
        let route = |it: Binding| self.import.into_iter().fold(it, Binding::through);
        match resolver.output_of(self.file, &Key::new(name)) {
            Lookup::Found(binding) => Lookup::Found(route(binding)),
            Lookup::Hidden(binding) => Lookup::Hidden(route(binding)),
            other => other,
        }
    }
}

/// The length of `unit`, if `names` starts with it and goes on.
fn prefix<'a>(mut unit: impl Iterator<Item = &'a str>, names: &[&str]) -> Option<usize> {
    let len = unit.try_fold(0, |len, it| (names.get(len) == Some(&it)).then_some(len + 1))?;
    (len < names.len()).then_some(len)
}

/// Whether a search ended in an enclosing scope, which comes before the names of units.
fn is_local(binding: &Binding) -> bool {
    binding.def.item().is_some() && binding.route.edges().next().is_none()
}

/// Settles the first name of each dotted name, which the shared search looked up only optionally.
pub(super) fn resolve_chains(
    resolver: &Resolver<'_>,
    item: ItemId,
    body: &Body,
    resolution: &mut Resolution,
) {
    let Some(code) = Code::of(body) else { return };
    for (id, expr) in code.exprs() {
        let &Expr::Name(first) = expr else { continue };
        let found = resolution.binding(first);
        let is_open = |it: &Binding| is_local(it) && it.visibility == Visibility::Public;
        if body[first].mode != RefMode::Optional || found.is_some_and(is_open) {
            continue;
        }
        let resolver = resolver.at(body[first].position);
        let members = code.after(id).zip(id.index()..).map_while(|(expr, before)| match *expr {
            Expr::Member(owner, name) if owner.index() == before => Some(name),
            _ => None,
        });
        let chain: SmallVec<[RefId; 4]> = [first].into_iter().chain(members).collect();
        let names: SmallVec<[&str; 4]> = chain.iter().map(|&it| &*body[it].path.key.name).collect();
        let fault = match start(&resolver, &names) {
            (0, outcome) => resolver.complain(item, first, &body[first], &outcome),
            (len, outcome) => {
                let name = chain[len];
                resolution.set(first, None);
                if let Lookup::Found(binding) | Lookup::Hidden(binding) = &outcome {
                    resolution.set(name, Some(binding.clone()));
                }
                match outcome {
                    Lookup::Missing => Some(not_in_unit(&resolver, item, name, &names[..=len])),
                    _ => resolver.complain(item, name, &body[name], &outcome),
                }
            }
        };
        resolution.diagnostics.extend(fault.filter(|_| !code.is_metadata(id)));
    }
}

/// The index of the first of `names` that is no part of a unit's name, and what it means.
fn start(resolver: &Resolver<'_>, names: &[&str]) -> (usize, Lookup) {
    let plain = resolver.lookup(&Path::plain(names[0]));
    if matches!(&plain, Lookup::Found(binding) if is_local(binding)) {
        return (0, plain);
    }
    match Qualifier::of(resolver, names) {
        Some(unit) => match unit.lookup(resolver, names[unit.len]) {
            // An import that failed may have been of a unit with a longer name.
            Lookup::Missing if resolver.is_opaque() && names.len() > unit.len + 1 => {
                (0, Lookup::Unknown)
            }
            outcome => (unit.len, outcome),
        },
        None => (0, plain),
    }
}

fn not_in_unit(resolver: &Resolver<'_>, item: ItemId, id: RefId, names: &[&str]) -> Diagnostic {
    let (name, unit) = (names[names.len() - 1], names[..names.len() - 1].join("."));
    let message = format!("the unit `{unit}` declares no `{name}`");
    let error = Diagnostic::new(codes::UNRESOLVED_NAME, item.anchor(id), message);
    let near = Qualifier::of(resolver, names).and_then(|it| resolver.near_output(it.file, name));
    Diagnostic { missing_name: Some(name.into()), ..error }.did_you_mean(near)
}

/// The classes and interfaces that `def` lists. Any other base counts as unknown.
pub(super) fn bases(resolver: &Resolver<'_>, def: DefId) -> Vec<DefId> {
    let inherits =
        |def| resolver.def(def).filter(|it| matches!(it.kind, DefKind::Class | DefKind::Interface));
    let Some(Form::Refers(chains)) = inherits(def).and_then(Shape::of).map(|it| &it.form) else {
        return Vec::new();
    };
    let mut aliases = FxHashMap::default();
    let found = chains.iter().map(|chain| named_type(resolver, chain, &mut aliases));
    found.map(|it| it.filter(|&it| inherits(it).is_some()).unwrap_or(DefId::Unknown)).collect()
}

/// What a dotted name means, aliases removed. `aliases` holds those met so far, which ends cycles.
fn named_type(
    resolver: &Resolver<'_>,
    chain: &[Name],
    aliases: &mut FxHashMap<DefId, Option<DefId>>,
) -> Option<DefId> {
    let names: SmallVec<[&str; 4]> = chain.iter().map(|it| &**it).collect();
    names.first()?;
    let (index, first) = start(resolver, &names);
    let mut unalias = |outcome: Lookup| {
        let Binding { def, kind, .. } = outcome.found()?;
        if kind != DefKind::Alias {
            return Some(def);
        }
        if let Some(&known) = aliases.get(&def) {
            return known;
        }
        aliases.insert(def, None);
        let Form::Refers(target) = &Shape::of(resolver.def(def)?)?.form else { return None };
        let found = named_type(&resolver.around(def)?, target.first()?, aliases);
        aliases.insert(def, found);
        found
    };
    let first = unalias(first)?;
    names[index + 1..]
        .iter()
        .try_fold(first, |owner, &it| unalias(resolver.member(owner, &Key::new(it))))
}
