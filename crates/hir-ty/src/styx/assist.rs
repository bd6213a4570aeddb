//! What editor features need of Styx.

use declan_base_db::{File, parse, source_files};
use declan_hir_def::{
    At, DefDatabase, DefId, DefKind, Item, Key, Namespace, Resolver, def, def_map,
    styx::{
        UnitName,
        code::{Code, Expr, Parts},
        root_of,
    },
};
use declan_syntax::{
    Language, TextRange,
    ast::{
        AstNode,
        styx::{self as ast, is_reserved},
    },
};

use super::{Typer, type_of};
use crate::assist::{
    Assist, Candidate, Replacement, Signature, Site, node_at, one_line, unresolved_member,
    visible_names,
};

pub(crate) static ASSIST: Assist = Assist {
    signature,
    type_hints,
    complete,
    importable,
    add_import,
    new_name: |_, _, name| Ok(vec![spelled(name)]),
    doubtful_use: |db, file, id| {
        let has_owner = Resolver::for_file(db, file).around(id)?.owners().next().is_some();
        let is_outer = matches!(id, DefId::Source(_, local) if !local.0.is_inner());
        unresolved_member(db, file, &def(db, id).filter(|_| has_owner && is_outer)?.key.name)
    },
    ..Assist::DEFAULT
};

fn spelled(name: &str) -> String {
    format!("{}{name}", if is_reserved(name) { "$" } else { "" })
}

fn signature(db: &dyn DefDatabase, id: DefId) -> Option<Signature> {
    let name = spelled(&def(db, id)?.key.name);
    let mut around = node_at(db, id.anchor()?)?.ancestors();
    match Code::find(db, id)?.1.parts {
        Parts::Function { .. } => Some(function(&around.find_map(ast::Function::cast)?, &name)),
        Parts::Member { .. } => {
            Some(Signature::new(format!("{}.{name}", type_of(db, id).show(db)?)))
        }
        Parts::Variable { is_const, .. } => {
            let written =
                one_line(around.find_map(|it| it.children().find_map(ast::Type::cast))?.syntax());
            let inferred = (written == "auto").then(|| type_of(db, id).show(db)).flatten();
            let is_parameter = def(db, id)?.kind == DefKind::Parameter;
            let storage = if is_const {
                "const "
            } else if is_parameter {
                ""
            } else {
                "var "
            };
            Some(Signature::new(format!("{storage}{} {name}", inferred.unwrap_or(written))))
        }
        _ => None,
    }
}

fn function(node: &ast::Function, name: &str) -> Signature {
    let template = node.template_params().map(|it| one_line(it.syntax())).unwrap_or_default();
    let mut signature = Signature::new(format!("function {name}{template}("));
    for group in node.param_list().into_iter().flat_map(|it| it.groups()) {
        let storage = group.const_token().or(group.var_token()).map(|it| format!("{it} "));
        let (storage, ty) =
            (storage.unwrap_or_default(), group.ty().map(|it| one_line(it.syntax())));
        for name in group.names() {
            signature.push(if signature.parameters.is_empty() { "" } else { "; " });
            let ty = ty.as_deref().unwrap_or_default();
            signature.push_parameter(&format!("{storage}{ty} {}", name.syntax()), None);
        }
    }
    let result = node.result().map(|it| format!(": {}", one_line(it.syntax())));
    signature.push(")").push(&result.unwrap_or_default());
    signature
}

fn type_hints(db: &dyn DefDatabase, item: Item<'_>) -> Vec<(At, String)> {
    let Some(code) = Code::of(item.body) else { return Vec::new() };
    let hints = code.declarations().iter().filter_map(|it| match it.parts {
        Parts::Variable { ty, .. } if code[ty] == Expr::Auto => {
            Some((At::Def(it.def), format!(": {}", type_of(db, item.id.def(it.def)).show(db)?)))
        }
        _ => None,
    });
    hints.collect()
}

fn complete(site: &Site<'_>) -> Vec<Candidate> {
    let found = after_dot(site).unwrap_or_else(|| visible_names(site));
    found.into_iter().map(|it| Candidate { label: spelled(&it.label), ..it }).collect()
}

fn after_dot(site: &Site<'_>) -> Option<Vec<Candidate>> {
    let (resolver, db) = (site.resolver, site.resolver.db);
    let typer = Typer::new(db, site.item)?;
    let receiver = typer.code.exprs().find_map(|(_, expr)| match *expr {
        Expr::Member(receiver, name) if name == site.id => Some(receiver),
        _ => None,
    })?;
    if let Some((owner, _)) = typer.ty(receiver).owner() {
        return Some(resolver.members(owner).into_iter().map(Candidate::of_member).collect());
    }
    let chain = std::iter::successors(Some(receiver), |&it| match typer.code[it] {
        Expr::Member(before, _) => Some(before),
        _ => None,
    });
    let names = chain.map(|it| Some(typer.body[typer.code.last_name(it)?].path.key.name));
    let mut written: Vec<_> = names.collect::<Option<_>>()?;
    written.reverse();
    let mut found = Vec::new();
    for file in resolver.imports().map(|(.., file)| file).chain([resolver.file]) {
        match UnitName::of(db, file).and_then(|it| it.segments.strip_prefix(&written[..])) {
            Some([]) => {
                let visible =
                    |(key, _): (Key, _)| resolver.output_of(file, &key).found().map(|it| (key, it));
                let outputs = def_map(db, file).outputs().into_iter();
                let plain =
                    outputs.filter(|(key, _)| key.tag == 0 && key.namespace == Namespace::ROOT);
                found.extend(plain.filter_map(visible).map(Candidate::of_member));
            }
            Some([next, ..]) => found.push(Candidate::new(*next, DefKind::Module, DefId::Unknown)),
            None => {}
        }
    }
    found.dedup();
    Some(found)
}

/// The other units below the root, and their folders.
fn importable(db: &dyn DefDatabase, file: File) -> Vec<String> {
    let root = root_of(db, file);
    let is_other = |it: &&std::path::PathBuf| {
        *it != file.path(db) && Language::from_path(it) == Some(Language::Styx)
    };
    let paths = source_files(db, root).iter().filter(is_other);
    let mut names = Vec::new();
    for path in paths.filter_map(|it| Some(it.strip_prefix(root).ok()?.with_extension(""))) {
        let dotted = |it: &std::path::Path| {
            it.iter().map(|it| spelled(&it.to_string_lossy())).collect::<Vec<_>>().join(".")
        };
        names.extend(path.ancestors().take(2).map(dotted).filter(|it| !it.is_empty()));
    }
    names.sort();
    names.dedup();
    names
}

/// After the imports at the top, or after the unit's name.
fn add_import(db: &dyn DefDatabase, file: File, target: File) -> Option<Replacement> {
    let segments: Vec<_> =
        UnitName::of(db, target)?.segments.iter().map(|it| spelled(it)).collect();
    let root = parse(db, file, Language::Styx).syntax();
    let is_heading = |kind| ast::UnitDecl::can_cast(kind) || ast::Import::can_cast(kind);
    let last = root.children().take_while(|it| is_heading(it.kind())).last()?;
    Some((TextRange::empty(last.text_range().end()), format!("\nimport {};", segments.join("."))))
}
