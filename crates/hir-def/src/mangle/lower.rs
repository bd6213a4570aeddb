//! Lowers a file: each line of the header, each `Decl` and each clause is an item.

mod clauses;
mod declarations;
mod terms;
mod types;
mod variables;

use std::sync::Arc;

use declan_base_db::Settings;
use declan_syntax::{
    Language,
    ast::{
        AstNode,
        mangle::{self as ast, kind},
    },
};

use self::terms::AtomParts;
use super::{
    Header,
    code::Code,
    names::{self, PACKAGE_TAG, UNKNOWN_ARITY},
};
use crate::{
    Body, Built, Def, DefKind, Diagnostic, EdgeKind, Import, Key, Path, Payload, Ref, RefMode,
    Repeat, Search, Source, codes, element::Element,
};

type Builder<'a> = crate::Builder<'a, Code>;

pub(super) fn lower(source: &Source<'_>) -> Built {
    let items = || source.root.children().filter_map(ast::Item::cast);
    let mut header = Header::default();
    let root = source.root.green();
    for item in Element::new(&root, 0.into()).children() {
        let Some(name) = item.child(kind::NAME).filter(|_| item.kind() != kind::CLAUSE) else {
            continue;
        };
        match item.kind() {
            kind::PACKAGE if header.package.is_root() => {
                header.package = names::package(name.text())
            }
            kind::USE => header.uses.push(names::package(name.text())),
            _ => {}
        }
    }
    let mut b = Builder::new(source);
    b.recursive(|b| {
        b.in_namespace(header.package, |b| items().for_each(|it| _ = b.item(&it, (), item)));
    });
    b.finish(Some(Payload::new(header)))
}

fn item(b: &mut Builder<'_>, item: &ast::Item, (): ()) {
    let green = item.syntax().green();
    let node = Element::new(&green, item.range().start());
    match node.kind() {
        kind::CLAUSE => clauses::lower(b, node),
        kind::DECL => declarations::lower(b, node),
        _ => header_line(b, node),
    }
}

fn header_line(b: &mut Builder<'_>, node: Element<'_>) {
    let Some(name) = node.child(kind::NAME) else { return };
    let key = Key { tag: PACKAGE_TAG, ..Key::new(name.text()) };
    if node.kind() == kind::PACKAGE {
        b.define(Def::new(key, DefKind::Module, Repeat::Overload), name.range());
        return;
    }
    if names::package(name.text()) == b.namespace() {
        let message = format!("the package `{}` uses itself", name.text());
        let fix = crate::Fix::new("Remove this `Use`", crate::Placement::Remove, node.range(), "");
        return b.report(Diagnostic::new(codes::IMPORT_CYCLE, name.range(), message).fix(fix));
    }
    let path = Path { key, search: Search::Absolute };
    b.refer(Ref { mode: RefMode::Optional, ..path.into() }, name.range());
    // The files of the package are a part of the unit, so the edge only says where they are.
    let import = Import { brings_names: false, is_needed: false, ..Import::new(name.text()) };
    b.edge(EdgeKind::Import(import), name.range());
}

/// The definition that the head of a clause or of a `Decl` makes, and where its name is.
fn head_def(b: &Builder<'_>, atom: &AtomParts<'_>) -> Option<(Def, declan_syntax::TextRange)> {
    let name = atom.name?;
    let tag = if atom.is_sound { atom.terms.len() as u32 } else { UNKNOWN_ARITY };
    let key = names::key_in(b.namespace(), name.text(), tag);
    Some((Def::new(key, DefKind::Predicate, Repeat::Overload), name.last_segment()))
}

/// Lowers the atom that a user asks for, as the head of a fact in the unnamed package.
pub fn lower_query(text: &str) -> Result<Arc<Body>, String> {
    let atom = text.trim().trim_start_matches("?-").trim_start_matches('?').trim_end_matches('.');
    let parse = declan_syntax::parse(Language::Mangle, &format!("{atom} ."), None);
    if let Some(error) = parse.errors().iter().find(|it| it.is_error()) {
        return Err(error.message.clone());
    }
    let built = lower(&Source {
        root: parse.syntax(),
        version: None,
        settings: &Settings::default(),
        reuse: None,
    });
    let is_atom = |it: &Code| it.head.is_some() && it.body.is_empty() && !it.is_declaration;
    match &built.items[..] {
        [item] if item.body.code().is_some_and(is_atom) => Ok(item.body.clone()),
        _ => Err("expected one atom".to_owned()),
    }
}
