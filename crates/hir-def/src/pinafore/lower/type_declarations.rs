//! The declarations of types, subtype relations and records.

use declan_syntax::{
    SyntaxToken,
    ast::{AstChildren, AstNode, pinafore as ast},
};
use rustc_hash::FxHashMap;

use super::{
    Builder, CONSTRUCTOR, declarations::Context, expressions::expr, in_function, patterns, refer,
    types,
};
use crate::{
    Def, DefKind, Diagnostic, Handle, Home, LocalDef, Payload, RefMode, Repeat,
    codes::DUPLICATE_DEFINITION,
    pinafore::{
        Shape,
        code::{Binder, Check, ExprId, Origin, RecordCode, Variable},
        names,
    },
};

/// Defines a name that must be new.
fn define(
    b: &mut Builder<'_>,
    name: &SyntaxToken,
    kind: DefKind,
    shape: Shape,
) -> Handle<LocalDef> {
    let def = Def { detail: Some(Payload::new(shape)), ..b.def(name.text(), kind, Repeat::Unique) };
    b.define(def, name.text_range())
}

fn define_type(b: &mut Builder<'_>, name: Option<ast::Name>, ranges: &[bool]) -> Option<LocalDef> {
    Some(define(b, &name?.name_token()?, DefKind::Type, Shape::Type(ranges.to_vec())).local)
}

pub(super) fn open_type(b: &mut Builder<'_>, node: &ast::OpenType) {
    define_type(b, node.name(), &[]);
}

pub(super) fn dynamic_type(b: &mut Builder<'_>, node: &ast::DynamicType) {
    define_type(b, node.name(), &[]);
    node.type_names().for_each(|part| _ = types::named(b, &part, &[]));
}

pub(super) fn subtype(b: &mut Builder<'_>, node: &ast::Subtype) {
    types::signature(b, node.sub());
    types::signature(b, node.sup());
    expr(b, node.conversion());
}

pub(super) fn predicate_type(b: &mut Builder<'_>, node: &ast::PredicateType) {
    let def = define_type(b, node.name(), &[]);
    let origin =
        Origin::Predicate(types::test(b, node.ty(), node.range()), expr(b, node.predicate()));
    let level = b.code.level;
    b.code.variables.extend(def.map(|def| Variable { binder: Binder::Def(def), level, origin }));
}

pub(super) fn synonym(b: &mut Builder<'_>, node: &ast::TypeSynonym) {
    if let Some(name) = node.name().and_then(|it| it.name_token()) {
        define(b, &name, DefKind::Alias, Shape::Type(ranges(node.type_params())));
    }
    b.scope(|b| {
        define_parameters(b, node.type_params());
        types::ty(b, node.ty(), Some(RefMode::Required));
    });
}

/// For each parameter, whether it takes a range: a pair does, and so does one without a sign.
fn ranges(parameters: AstChildren<ast::TypeParam>) -> Vec<bool> {
    parameters.map(|it| it.operator_tokens().count() != 1).collect()
}

fn define_parameters(b: &mut Builder<'_>, parameters: AstChildren<ast::TypeParam>) {
    parameters.flat_map(|it| it.names()).for_each(|name| types::define_variable(b, &name));
}

pub(super) fn datatype(b: &mut Builder<'_>, node: &ast::Datatype) {
    let (outer, ranges) = (b.home(), ranges(node.type_params()));
    define_type(b, node.name(), &ranges);
    types::signature(b, node.supertype());
    b.scope(|b| {
        define_parameters(b, node.type_params());
        variants(b, node.name(), node.variants(), outer, &ranges);
    });
}

/// The variants of the type `name`, which are defined in `outer`.
fn variants(
    b: &mut Builder<'_>,
    name: Option<ast::Name>,
    nodes: AstChildren<ast::Variant>,
    outer: Home,
    ranges: &[bool],
) {
    let name = name.and_then(|it| it.name_token());
    let namespace = b.namespace().child(name.as_ref().map_or("?", |it| it.text()));
    b.in_namespace(namespace, |b| {
        for variant in nodes {
            match variant {
                ast::Variant::Constructor(it) => constructor(b, &it, outer),
                ast::Variant::SubDatatype(it) => {
                    let define = |b: &mut Builder<'_>| _ = define_type(b, it.name(), ranges);
                    b.at_home(outer, |b| b.declaration(it.range(), define));
                    variants(b, it.name(), it.variants(), outer, ranges);
                }
                _ => {}
            }
        }
    });
}

fn constructor(b: &mut Builder<'_>, node: &ast::Constructor, outer: Home) {
    let Some(name) = node.name().and_then(|it| it.name_token()) else { return };
    let Some(list) = node.member_list() else {
        let arity = node.fields().map(|it| types::ty(b, Some(it), Some(RefMode::Required))).count();
        let define = |b: &mut Builder<'_>| {
            define(b, &name, DefKind::Constructor, Shape::Constructor(arity));
        };
        b.at_home(outer, |b| b.declaration(node.range(), define));
        return;
    };
    let mut members = Vec::new();
    let define = |b: &mut Builder<'_>| {
        define(b, &name, DefKind::Constructor, record_shape(b, &list));
        members = declare_members(b, &list);
    };
    let Some(def) = b.at_home(outer, |b| b.declaration(node.range(), define)).def else { return };
    for inherited in list.inheriteds() {
        let id = refer(b, inherited.name_token(), &CONSTRUCTOR);
        b.code.checks.extend(id.map(Check::Inherited));
    }
    let defaults = member_code(b, &members, Some(RefMode::Optional));
    b.code.records.push(RecordCode { def: def.local, level: b.code.level, defaults, body: None });
}

pub(super) fn record_function(b: &mut Builder<'_>, node: &ast::RecordFunction, context: Context) {
    let (Some(name), Some(list)) = (node.name().and_then(|it| it.name_token()), node.member_list())
    else {
        return;
    };
    let def = Def {
        detail: Some(Payload::new(record_shape(b, &list))),
        hint_if_unused: context.is_local,
        ..b.def(name.text(), DefKind::Function, Repeat::Unique)
    };
    let def = b.define(def, name.text_range()).local;
    let members = declare_members(b, &list);
    for inherited in list.inheriteds() {
        let message = "a record function cannot inherit the members of a constructor";
        b.report(Diagnostic::new(crate::codes::WRONG_KIND, inherited.range(), message));
    }
    types::signature(b, node.ty());
    let (defaults, body) = in_function(b, |b| {
        for &(member, _) in &members {
            b.bind(member);
            patterns::bind(b, Binder::Def(member.local));
        }
        (member_code(b, &members, None), Some(expr(b, node.value())))
    });
    b.code.records.push(RecordCode { def, level: b.code.level, defaults, body });
}

fn named_members(list: &ast::MemberList) -> impl Iterator<Item = (SyntaxToken, ast::Member)> {
    list.members().filter_map(|it| Some((it.name()?.name_token()?, it)))
}

fn record_shape(b: &Builder<'_>, list: &ast::MemberList) -> Shape {
    let members =
        named_members(list).map(|(name, it)| (name.text().into(), it.eq_token().is_some()));
    let inherited = list.inheriteds().filter_map(|it| it.name_token());
    let inherited = inherited.filter_map(|it| names::path(it.text(), b.namespace())).collect();
    Shape::Record { members: members.collect(), inherited }
}

/// Declares the members, which must come right after their record.
fn declare_members(
    b: &mut Builder<'_>,
    list: &ast::MemberList,
) -> Vec<(Handle<LocalDef>, ast::Member)> {
    let (mut members, mut seen) = (Vec::new(), FxHashMap::default());
    for (name, member) in named_members(list) {
        let range = name.text_range();
        let def = b.def(name.text(), DefKind::Field, Repeat::Shadow);
        if let Some(first) = seen.insert(def.key.name, range) {
            let message = format!("the member `{}` is already declared", name.text());
            let diagnostic = Diagnostic::new(DUPLICATE_DEFINITION, range, message);
            b.report(diagnostic.label("declared again here").related(first, "first declared here"));
        }
        let declared = b.declaration(member.range(), |b| _ = b.declare(def, range));
        members.extend(declared.def.map(|def| (def, member)));
    }
    members
}

/// Lowers the types of members, and gives their defaults.
fn member_code(
    b: &mut Builder<'_>,
    members: &[(Handle<LocalDef>, ast::Member)],
    variables: Option<RefMode>,
) -> Box<[(LocalDef, ExprId)]> {
    let default = |(def, member): &(Handle<LocalDef>, ast::Member)| {
        types::ty(b, member.ty(), variables);
        member.eq_token().map(|_| (def.local, expr(b, member.default())))
    };
    members.iter().filter_map(default).collect()
}
