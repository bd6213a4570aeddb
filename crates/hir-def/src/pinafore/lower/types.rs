//! Types. They leave only their uses of names, and the arguments to count.

use declan_syntax::{
    SyntaxToken, TextRange,
    ast::{
        AstNode,
        pinafore::{self as ast, Type},
    },
};

use super::{Builder, TYPE, TYPE_VARIABLE, refer};
use crate::{
    Def, DefKind, Key, Path, Ref, RefId, RefMode, Repeat, Search,
    pinafore::{
        code::{Check, TypeTest},
        names,
    },
};

/// A type whose variables need no binder.
pub(super) fn signature(b: &mut Builder<'_>, node: Option<Type>) {
    ty(b, node, None);
}

/// A type that values are tested for when the program runs.
pub(super) fn test(b: &mut Builder<'_>, mut node: Option<Type>, whole: TextRange) -> TypeTest {
    while let Some(Type::ParenType(it)) = &node {
        node = it.ty();
    }
    let span = b.span(node.as_ref().map_or(whole, AstNode::range));
    TypeTest { head: ty(b, node, None), span }
}

/// `variables` says how type variables are looked up, if at all. Gives the use of the type's name.
pub(super) fn ty(
    b: &mut Builder<'_>,
    node: Option<Type>,
    variables: Option<RefMode>,
) -> Option<RefId> {
    let mut all = |parts: &mut dyn Iterator<Item = Type>| {
        parts.for_each(|part| _ = ty(b, Some(part), variables));
    };
    match node? {
        Type::TypeName(it) => return named(b, &it, &[]),
        Type::ApplyType(it) => {
            let arguments: Vec<Type> = it.arguments().collect();
            let head = named(b, &it.type_name()?, &arguments);
            arguments.into_iter().for_each(|it| _ = ty(b, Some(it), variables));
            return head;
        }
        Type::InfixType(it) => {
            all(&mut it.operands());
            it.operator_tokens().for_each(|token| _ = refer(b, Some(token), &TYPE));
        }
        Type::JoinType(it) => all(&mut it.types()),
        Type::RangeType(it) => all(&mut it.types()),
        Type::ParenType(it) => all(&mut it.ty().into_iter()),
        Type::SignedType(it) => all(&mut it.ty().into_iter()),
        Type::RecType(it) if variables.is_none() => all(&mut it.ty().into_iter()),
        Type::RecType(it) => b.scope(|b| {
            it.name().iter().for_each(|name| define_variable(b, name));
            ty(b, it.ty(), variables);
        }),
        Type::TypeVar(it) => {
            let (token, mode) = (it.name_token()?, variables?);
            let path = Path { key: variable_key(&token), search: Search::Absolute };
            b.refer(Ref { mode, expects: Some(&TYPE_VARIABLE), ..path.into() }, token.text_range());
        }
        _ => {}
    }
    None
}

pub(super) fn named(
    b: &mut Builder<'_>,
    node: &ast::TypeName,
    arguments: &[Type],
) -> Option<RefId> {
    let token = node.name_token().filter(|it| !matches!(it.text(), "Any" | "None"));
    let id = refer(b, token, &TYPE)?;
    let range_of = |it: &Type| {
        matches!(it, Type::RangeType(_) | Type::SignedType(_)).then(|| b.span(it.range()))
    };
    let ranges = arguments.iter().map(range_of).collect();
    b.code.checks.push(Check::Type(id, ranges));
    Some(id)
}

pub(super) fn define_variable(b: &mut Builder<'_>, name: &ast::Name) {
    let Some(token) = name.name_token() else { return };
    let def = Def::new(variable_key(&token), DefKind::TypeParameter, Repeat::Clash);
    b.define(def, token.text_range());
}

fn variable_key(token: &SyntaxToken) -> Key {
    Key { tag: names::TYPE_VARIABLE, ..Key::new(token.text()) }
}
