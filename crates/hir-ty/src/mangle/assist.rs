//! What editor features need of Mangle.

use declan_hir_def::{
    At, Body, DefDatabase, DefId, DefKind, Item, Key, Namespace, Rank, Visibility, body, def,
    def_map, item_tree,
    mangle::{
        self, Builtin, BuiltinKind, code::Code, declaration::Type, declaration_of, is_predicate,
        package_name, spell,
    },
};
use declan_syntax::ast::mangle::{kind, literals};

use super::program::{Program, variable_types};
use crate::assist::{Assist, Candidate, NewName, Signature, Site, Snippet, comment_docs, node_at};

pub(crate) static ASSIST: Assist = Assist {
    signature,
    docs: |db, id| {
        descriptor(db, chief(db, id), "doc", None)
            .or_else(|| parameter_docs(db, id))
            .or_else(|| comment_docs(db, id))
    },
    type_hints,
    is_name_char: |it| it.is_ascii_alphanumeric() || matches!(it, '_' | '.' | ':'),
    placeholders: &["zqz()", "fn:zqz()"],
    complete,
    importable: mangle::packages_around,
    new_name,
    ..Assist::DEFAULT
};

fn new_name(db: &dyn DefDatabase, id: DefId, name: &str) -> NewName {
    let is_predicate = def(db, id).is_some_and(|it| it.kind == DefKind::Predicate);
    let rule = match is_predicate {
        true if !name.starts_with(char::is_lowercase) => "a predicate starts with a small letter",
        true if name.contains('.') => "a dot would put it in another package",
        false if !name.starts_with(char::is_uppercase) => "a variable starts with a capital",
        _ => return Ok(vec![name.to_owned()]),
    };
    Err(format!("`{name}` will not do: {rule}"))
}

/// The `Decl` of a predicate, or else its first clause.
fn chief(db: &dyn DefDatabase, id: DefId) -> DefId {
    let predicate = def(db, id).filter(|it| it.kind == DefKind::Predicate).zip(id.item());
    predicate
        .and_then(|(def, item)| def_map(db, item.file).overloads(&def.key).first())
        .map_or(id, |it| it.def)
}

/// The strings of a `Decl`'s `doc`, or of its `arg` for one variable.
fn descriptor(
    db: &dyn DefDatabase,
    id: DefId,
    name: &str,
    variable: Option<&str>,
) -> Option<String> {
    def(db, id).filter(|it| it.rank == Rank::Primary || variable.is_some())?;
    let decl = node_at(db, id.item()?.anchor(At::Item))?;
    let strings =
        decl.descendants().filter(|it| it.kind() == kind::ATOM).skip(1).find_map(|atom| {
            let tokens: Vec<_> =
                atom.children_with_tokens().filter_map(|it| it.into_token()).collect();
            let has = |kind, text| tokens.iter().any(|it| it.kind() == kind && it.text() == text);
            (has(kind::NAME, name) && variable.is_none_or(|it| has(kind::VARIABLE, it)))
                .then_some(tokens)
        })?;
    let mut text = Vec::new();
    for string in strings.iter().filter(|it| it.kind() == kind::STRING) {
        literals::unescape(string.text().get(1..string.text().len() - 1)?, false, |it| {
            text.extend(it)
        });
        text.push(b'\n');
    }
    let text = String::from_utf8_lossy(&text).lines().map(str::trim).collect::<Vec<_>>().join("\n");
    Some(text.trim().to_owned()).filter(|it| !it.is_empty())
}

fn parameter_docs(db: &dyn DefDatabase, id: DefId) -> Option<String> {
    let parameter = def(db, id).filter(|it| it.kind == DefKind::Parameter)?;
    descriptor(db, id, "arg", Some(&parameter.key.name))
}

/// The names of a predicate's arguments, from the head of its chief item.
fn argument_names(body: &Body) -> Vec<String> {
    let Some((code, head)) = body.code::<Code>().and_then(|it| Some((it, it.head?))) else {
        return Vec::new();
    };
    let names = code[head.arguments].iter().enumerate().map(|(index, it)| match it.at {
        At::Def(def) => body.def(def).key.name.to_string(),
        At::Ref(id) => body[id].path.key.name.to_string(),
        _ => format!("Arg{}", index + 1),
    });
    names.collect()
}

fn annotated(name: &str, ty: Option<&Type>) -> String {
    ty.filter(|it| is_informative(it)).map_or_else(|| name.to_owned(), |ty| format!("{name}: {ty}"))
}

fn is_informative(ty: &Type) -> bool {
    match ty {
        Type::Union(members) => members.iter().all(is_informative),
        _ => !matches!(ty, Type::Unknown | Type::Bot),
    }
}

fn call(name: &str, parameters: impl Iterator<Item = (String, Option<String>)>) -> Signature {
    let mut signature = Signature::new(format!("{name}("));
    for (index, (text, docs)) in parameters.enumerate() {
        signature.push(if index > 0 { ", " } else { "" }).push_parameter(&text, docs);
    }
    signature.push(")");
    signature
}

fn signature(db: &dyn DefDatabase, id: DefId) -> Option<Signature> {
    if let DefId::Builtin(row) = id {
        let builtin = Builtin::from_id(row).filter(|it| it.kind() != BuiltinKind::Type)?;
        let parameters = builtin.parameters().chain(builtin.is_variadic().then_some("..."));
        let mut signature = call(builtin.name(), parameters.map(|it| (it.to_owned(), None)));
        signature
            .push(if builtin.result().is_empty() { "" } else { " -> " })
            .push(builtin.result());
        return Some(signature);
    }
    let id = chief(db, id);
    let (DefId::Source(item, local), def) = (id, def(db, id)?) else { return None };
    let (index, unit) = (item_tree(db, item.file).index(item.key)?, mangle::program(db, item.file));
    let column = |column: usize| {
        let (predicate, _) = mangle::links(db, unit, item.file).get(index);
        let rows = Program::new(db, unit).source(predicate).rows();
        Type::union(rows.iter().filter_map(|it| it.get(column).cloned()).filter(is_informative))
    };
    let (names, name) = (argument_names(body(db, item)?), &def.key.name);
    let ty = match def.kind {
        DefKind::Variable => variable_types(db, item.file, index).get(local.0.index()).cloned(),
        DefKind::Parameter => names.iter().position(|it| it == name.as_str()).map(column),
        DefKind::Predicate => {
            let docs = |name: &str| {
                descriptor(db, id, "arg", Some(name)).filter(|_| def.rank == Rank::Primary)
            };
            let parameters = names
                .iter()
                .enumerate()
                .map(|(index, it)| (annotated(it, Some(&column(index))), docs(it)));
            let mut signature = call(&spell(&def.key), parameters);
            signature.push(if declaration_of(def).is_some_and(|it| it.is_temporal) {
                " temporal"
            } else {
                ""
            });
            return Some(signature);
        }
        _ => return None,
    };
    Some(Signature::new(annotated(name, ty.as_ref())))
}

fn type_hints(db: &dyn DefDatabase, item: Item<'_>) -> Vec<(At, String)> {
    let id = item.id;
    let types = item_tree(db, id.file).index(id.key).map(|it| variable_types(db, id.file, it));
    let variables = item.body.defs().filter(|(_, it)| it.kind == DefKind::Variable);
    let known = variables.zip(types.into_iter().flatten()).filter(|(_, ty)| is_informative(ty));
    known.map(|((local, _), ty)| (local.into(), format!(": {ty}"))).collect()
}

fn with_blanks<T: AsRef<str>>(
    candidate: Candidate,
    blanks: impl IntoIterator<Item = T>,
) -> Candidate {
    let mut snippet = Snippet::default();
    snippet.push(&candidate.label).push("(");
    for (index, blank) in blanks.into_iter().enumerate() {
        if index > 0 {
            snippet.push(", ");
        }
        snippet.push_blank(blank.as_ref());
    }
    snippet.push(")");
    candidate.snippet(snippet)
}

fn complete(site: &Site<'_>) -> Vec<Candidate> {
    let (db, Some(expects)) = (site.resolver.db, site.used.expects) else { return Vec::new() };
    let builtins =
        Builtin::all().map(|it| (it, it.binding())).filter(|(_, it)| expects.accepts(it.kind));
    let offer = |(it, binding): (Builtin, declan_hir_def::Binding)| {
        Candidate::new(it.name(), binding.kind, binding.def)
    };
    let mut found: Vec<Candidate> = builtins.map(offer).collect();
    let (item, is_predicate_site) = (site.item.id, expects.accepts(DefKind::Predicate));
    if expects.accepts(DefKind::Function) {
        let variables = site.item.body.defs().filter(|(_, it)| it.kind == DefKind::Variable);
        found.extend(
            variables
                .map(|(local, it)| Candidate::new(it.key.name.as_str(), it.kind, item.def(local))),
        );
    }
    let home = &mangle::header(db, item.file).package;
    let label = |key: &Key| match key.namespace == *home || key.namespace.is_root() {
        true => key.name.to_string(),
        false => format!("{}.{}", package_name(key.namespace), key.name),
    };
    let visible =
        if is_predicate_site { site.resolver.visible(Namespace::ROOT, false) } else { Vec::new() };
    for (key, binding) in visible.into_iter().filter(|(key, _)| is_predicate(key)) {
        let is_open = binding.visibility == Visibility::Public || key.namespace == *home;
        if is_open && (key.namespace.is_root() || mangle::is_used(db, item.file, key.namespace)) {
            let names = binding.def.item().and_then(|it| body(db, it)).map(|it| argument_names(it));
            found.push(with_blanks(
                Candidate::new(label(&key), binding.kind, binding.def),
                names.unwrap_or_default(),
            ));
        }
    }
    found
}
