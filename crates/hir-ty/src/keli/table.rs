//! The dispatch table of a file. It reads only item trees, so no edit of a body touches it.

use std::{fmt::Write, sync::Arc};

use declan_base_db::File;
use declan_hir_def::{
    At, DefDatabase, DefId, DefKind, Diagnostic, ItemId, ItemKey, Name, Resolver,
    codes::DUPLICATE_DEFINITION,
    item_tree,
    keli::{
        Builtin,
        codes::INVALID_FORM,
        header::{Annotation, Header, Shape},
    },
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use thin_vec::ThinVec;

use super::{
    annotations::{Obligation, Reader, lookup},
    declarations::declared,
    display::{self, header_of, name_of},
    ty::{Constraint, ERRORS, PARAMS, Ty, probes},
};
use crate::{Overload, OverloadTable, Probes};

/// Trying this many functions of one name costs less than indexing them.
pub(super) const FEW_OVERLOADS: usize = 4;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Function {
    pub(super) def: DefId,
    /// Its place among the items of its file.
    pub(super) order: u32,
    pub(super) constraints: Box<[Constraint]>,
    pub(super) params: SmallVec<[Ty; 2]>,
    /// Absent if it is inferred.
    pub(super) result: Option<Ty>,
    /// Its body is `required`.
    pub(super) is_required: bool,
    pub(super) obligations: ThinVec<Obligation>,
}

impl Function {
    pub(super) fn has_errors(&self) -> bool {
        self.params.iter().any(|it| it.holds(ERRORS))
            || self.constraints.contains(&Constraint::Error)
    }

    /// The interfaces that require it, each with the number of its variable.
    pub(super) fn interfaces(&self) -> impl Iterator<Item = (usize, DefId)> {
        let file = self.def.item().map(|it| it.file).filter(|_| self.is_required);
        self.constraints.iter().enumerate().filter_map(move |(index, it)| match it {
            Constraint::Interface(def) if def.item().map(|it| it.file) == file => {
                Some((index, *def))
            }
            _ => None,
        })
    }

    /// An order in which the more specific come first, as far as one order can show that.
    fn generality(&self) -> impl Ord + use<> {
        let count = |holds: fn(&Ty) -> bool| self.params.iter().filter(|it| holds(it)).count();
        let known: u32 = self.params.iter().map(Ty::size).sum();
        let free = self.constraints.iter().filter(|it| **it == Constraint::Any).count();
        let open = count(|it| it.holds(PARAMS));
        let depth = std::cmp::Reverse(if open > 0 { known } else { 0 });
        (open, count(|it| matches!(it, Ty::Param(_))), depth, self.constraints.len(), free)
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Table {
    pub(super) overloads: OverloadTable<Arc<Function>>,
    pub(super) functions: FxHashMap<ItemKey, Arc<Function>>,
    /// The functions that each of the file's interfaces requires.
    pub(super) required: FxHashMap<DefId, Vec<(Name, Arc<Function>)>>,
    /// The first identifiers of the functions whose signatures are cut short.
    pub(super) broken: FxHashSet<Name>,
    /// The functions that repeat an earlier one.
    pub(super) duplicates: FxHashSet<DefId>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

pub(super) fn first_word(name: &str) -> &str {
    name.split_once(' ').map_or(name, |it| it.0)
}

#[salsa::tracked]
pub(super) fn dispatch_table(db: &dyn DefDatabase, file: File) -> Table {
    let resolver = Resolver::for_file(db, file);
    let heads = item_tree(db, file).items();
    let (mut entries, mut diagnostics) = (Vec::with_capacity(heads.len()), Vec::new());
    let (mut functions, mut broken) = (FxHashMap::default(), FxHashSet::default());
    let mut counts: FxHashMap<Name, u32> = FxHashMap::default();
    functions.reserve(heads.len());
    counts.reserve(heads.len());
    let mut required: FxHashMap<DefId, Vec<_>> = FxHashMap::default();
    let declared = &mut |def| declared(db, def).cloned();
    let Some(first) = heads.first() else { return Table::default() };
    let mut reader = Reader::new(resolver, ItemId { file, key: first.key }, declared);
    for (order, head) in (0..).zip(heads) {
        let Some((local, def)) = head.defs().next().filter(|it| it.1.kind == DefKind::Function)
        else {
            continue;
        };
        let item = ItemId { file, key: head.key };
        reader.item = item;
        let Some(function) =
            Header::of(def).and_then(|it| read(&mut reader, item.def(local), order, it))
        else {
            broken.insert(first_word(&def.key.name).into());
            continue;
        };
        diagnostics.append(&mut reader.diagnostics);
        let function = Arc::new(function);
        for (_, interface) in function.interfaces() {
            let list = required.entry(interface).or_default();
            if list.last().is_none_or(|(_, it): &(Name, Arc<Function>)| it.def != function.def) {
                list.push((def.key.name, function.clone()));
            }
        }
        functions.insert(head.key, function.clone());
        let (arity, probes) = (function.params.len(), Probes::new());
        *counts.entry(def.key.name).or_default() += 1;
        entries.push((def.key, arity, Overload { def: function.def, probes, signature: function }));
    }
    for (_, _, it) in entries.iter_mut().filter(|it| counts[&it.0.name] as usize > FEW_OVERLOADS) {
        it.probes = probes(&it.signature.params, false);
    }
    let overloads = OverloadTable::new(entries, |it| it.generality());
    let mut duplicates = FxHashSet::default();
    for (key, _, set) in overloads.sets().filter(|it| it.2.all().len() > 1) {
        let pairs = set.duplicates(|it| identity(db, it)).filter(|it| !it.0.signature.has_errors());
        for (one, other) in pairs {
            let (first, again) = if one.signature.order < other.signature.order {
                (one, other)
            } else {
                (other, one)
            };
            let message = format!("`{}` is already defined for these parameter types", key.name);
            duplicates.insert(again.def);
            diagnostics.extend(again.def.anchor().map(|at| {
                Diagnostic::new(DUPLICATE_DEFINITION, at, message)
                    .related(first.def.anchor(), format!("first defined as `{}`", display::signature(db, first.def)))
                    .help("overloads must differ in a parameter's type; names and results do not count")
            }));
        }
    }
    Table { overloads, functions, required, broken, duplicates, diagnostics }
}

fn read(reader: &mut Reader<'_, '_>, def: DefId, order: u32, header: &Header) -> Option<Function> {
    let Shape::Function { params, result, required } = &header.shape else { return None };
    let is_built_in = |_: &At| {
        lookup(&reader.resolver, &"required".into()).is_some_and(|it| Builtin::of(it.def).is_some())
    };
    let required = required.filter(is_built_in);
    let mut function = Function {
        def,
        order,
        constraints: reader.constraints(header),
        params: params.iter().map(|(_, it)| reader.ty(it)).collect(),
        result: result.as_ref().map(|it| reader.ty(it)),
        is_required: required.is_some(),
        obligations: reader.obligations.drain(..).collect(),
    };
    if let Some(at) = required {
        reader.diagnostics.extend(check_required(reader, reader.item.anchor(at), &function));
        function.result.get_or_insert(Ty::Error);
    }
    Some(function)
}

fn check_required(
    reader: &Reader<'_, '_>,
    at: declan_hir_def::Anchor,
    function: &Function,
) -> Option<Diagnostic> {
    let fault = |message: &str| Diagnostic::new(INVALID_FORM, at, message);
    if function.interfaces().next().is_some() || function.constraints.contains(&Constraint::Error) {
        let fault =
            fault("a required function needs a result type").help("write `| Type = required`");
        return function.result.is_none().then_some(fault);
    }
    let foreign = function
        .constraints
        .iter()
        .find_map(|it| if let Constraint::Interface(def) = it { Some(*def) } else { None });
    Some(match foreign {
        Some(def) => fault(&format!(
            "only the file that declares `{}` can require functions of it",
            name_of(reader.resolver.db, def)
        ))
        .related(def.anchor(), "declared here"),
        None => fault("a required function needs a type variable that an interface constrains")
            .help("declare `I = interface`, and write `{A I}` before the function"),
    })
}

/// The parameters' annotations and their constraints, up to the names of the variables.
fn identity(db: &dyn DefDatabase, function: &Function) -> String {
    let Some(header @ Header { shape: Shape::Function { params, .. }, .. }) =
        header_of(db, function.def)
    else {
        return String::new();
    };
    let (mut text, mut seen) = (String::new(), Vec::new());
    params.iter().for_each(|(_, it)| spell(it, &mut seen, &mut text));
    let mut next = 0;
    while let Some(&index) = seen.get(next) {
        match &function.constraints[index as usize] {
            Constraint::Row(_) => {
                spell(&header.variables[index as usize].constraint, &mut seen, &mut text)
            }
            other => _ = write!(text, "{other:?},"),
        }
        next += 1;
    }
    text
}

fn spell(annotation: &Annotation, seen: &mut Vec<u32>, text: &mut String) {
    match annotation {
        Annotation::Missing | Annotation::Invalid(_) => {}
        Annotation::Variable(_, index) => {
            let number = seen.iter().position(|it| it == index).unwrap_or(seen.len());
            seen.extend((number == seen.len()).then_some(index));
            _ = write!(text, "{number}");
        }
        Annotation::Name(_, name) => text.push_str(name),
        Annotation::Applied(it) => {
            _ = write!(text, "{}(", it.name);
            it.arguments.iter().for_each(|it| spell(it, seen, text));
        }
        Annotation::Object(fields) => fields.iter().for_each(|(key, it)| {
            _ = write!(text, ".{key}(");
            spell(it, seen, text);
        }),
    }
    text.push(',');
}

/// The files whose functions a file sees.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct View {
    /// The file itself, then each import once.
    pub(super) files: Vec<(File, Option<declan_hir_def::EdgeId>)>,
    /// An import failed, and might have brought any function.
    pub(super) is_opaque: bool,
}

#[salsa::tracked]
pub(super) fn view(db: &dyn DefDatabase, file: File) -> View {
    let resolver = Resolver::for_file(db, file);
    let mut imports: Vec<_> =
        resolver.imports().map(|(_, edge, file)| (file, Some(edge))).collect();
    imports.push((file, None));
    imports.reverse();
    let mut seen = FxHashSet::default();
    imports.retain(|it| seen.insert(it.0));
    View { files: imports, is_opaque: resolver.is_opaque() }
}

/// The names of the functions that the interfaces of `file`, and of all below it, require.
#[salsa::tracked]
pub(super) fn required_names(db: &dyn DefDatabase, file: File) -> FxHashSet<Name> {
    let own = dispatch_table(db, file).required.values().flatten().map(|it| &it.0);
    let below = view(db, file).files[1..].iter().flat_map(|it| required_names(db, it.0));
    own.chain(below).cloned().collect()
}
