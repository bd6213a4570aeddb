//! Expressions and types.

use declan_syntax::{
    SyntaxKind, SyntaxNode,
    ast::{
        AstNode,
        styx::{self as ast, kind::*},
    },
};

use super::{Builder, declarations::Signature, echo, name_of, token_kinds};
use crate::{
    Path, Ref, RefId, RefMode,
    styx::{
        Basic,
        code::{ESCAPES, Expr, ExprId, Placed},
    },
};

/// What is done with the name that an expression ends in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Write,
    /// A dot follows, so it may be the start of a unit's name.
    Qualifier,
}

pub(super) fn placed(b: &mut Builder, node: &SyntaxNode) -> Placed {
    Placed { expr: expr(b, node), span: b.span(node.text_range()) }
}

pub(super) fn expr(b: &mut Builder, node: &SyntaxNode) -> ExprId {
    expr_as(b, node, Use::Read)
}

fn operands(node: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    node.children().filter(|it| ast::Expr::can_cast(it.kind()))
}

fn operand(b: &mut Builder, node: Option<SyntaxNode>, how: Use) -> ExprId {
    match node {
        Some(node) => expr_as(b, &node, how),
        None => b.code.push(Expr::Missing),
    }
}

fn expr_as(b: &mut Builder, node: &SyntaxNode, how: Use) -> ExprId {
    let mut rest = operands(node);
    let lowered = match node.kind() {
        NAME_REF => Expr::Name(name(b, node, how)),
        LITERAL => literal(b, node),
        PAREN_EXPR => return operand(b, rest.next(), how),
        ECHO => echo::lower(b, node),
        INSTANCE_EXPR => {
            let inner = operand(b, rest.next(), if how == Use::Write { how } else { Use::Read });
            let arguments = node.children().find(|it| it.kind() == TEMPLATE_ARGS);
            Expr::Instance(inner, arguments.map(|it| template_args(b, &it)).unwrap_or_default())
        }
        MEMBER_EXPR => {
            let (receiver, member) = (rest.next(), rest.next().filter(|it| it.kind() == NAME_REF));
            let receiver = operand(b, receiver, Use::Qualifier);
            member.map_or(Expr::Missing, |it| Expr::Member(receiver, self::member(b, &it, how)))
        }
        CALL_EXPR => {
            let callee = operand(b, rest.next(), Use::Read);
            Expr::Call(callee, rest.fold(0, |count, it| (expr(b, &it), count + 1).1))
        }
        INDEX_EXPR => {
            let (base, index) = (operand(b, rest.next(), Use::Read), rest.next());
            let is_slice = index.as_ref().is_some_and(|it| it.kind() == RANGE_EXPR);
            operand(b, index, Use::Read);
            if is_slice { Expr::Slice(base) } else { Expr::Index(base) }
        }
        CAST_EXPR => {
            let value = operand(b, rest.next(), Use::Read);
            Expr::Cast(value, ty_or_missing(b, node.children().find_map(ast::Type::cast)))
        }
        PREFIX_EXPR | POSTFIX_EXPR => match token_kinds(node).first() {
            Some(&(PLUS_PLUS | MINUS_MINUS)) | None => write(b, rest.next()),
            Some(&operator) => Expr::Prefix(operator, operand(b, rest.next(), Use::Read)),
        },
        BINARY_EXPR => return binary(b, node),
        ASSIGN_EXPR => {
            for _ in token_kinds(node) {
                let target = write(b, rest.next());
                b.code.push(target);
            }
            return operand(b, rest.next(), Use::Read);
        }
        _ => {
            rest.for_each(|it| _ = expr(b, &it));
            Expr::Opaque
        }
    };
    b.code.push(lowered)
}

fn write(b: &mut Builder, target: Option<SyntaxNode>) -> Expr {
    let is_in_constructor = b.code.state.is_in_constructor;
    Expr::Write { target: operand(b, target, Use::Write), is_in_constructor }
}

fn binary(b: &mut Builder, node: &SyntaxNode) -> ExprId {
    let mut rest = operands(node);
    let mut left = operand(b, rest.next(), Use::Read);
    for operator in token_kinds(node) {
        let right = rest.next();
        let can_fail = matches!(operator, SLASH | PERCENT | LT_LT | GT_GT | STAR);
        let span = right.as_ref().filter(|_| can_fail).map(|it| b.span(it.text_range()));
        b.code.has_constants |= can_fail && operator != STAR;
        let right = operand(b, right, Use::Read);
        left = b.code.push(Expr::Binary(operator, left, right, span));
    }
    left
}

fn name(b: &mut Builder, node: &SyntaxNode, how: Use) -> RefId {
    let is_required = how != Use::Qualifier && !b.code.state.is_in_attribute;
    refer(b, node, if is_required { RefMode::Required } else { RefMode::Optional }, how)
}

fn member(b: &mut Builder, node: &SyntaxNode, how: Use) -> RefId {
    refer(b, node, RefMode::Deferred, how)
}

fn refer(b: &mut Builder, node: &SyntaxNode, mode: RefMode, how: Use) -> RefId {
    let it = Ref { mode, is_write: how == Use::Write, ..Path::plain(name_of(node)).into() };
    b.refer(it, node.text_range())
}

fn literal(b: &Builder, node: &SyntaxNode) -> Expr {
    let green = node.green();
    let Some(token) = green.children().find_map(|it| it.into_token()) else { return Expr::Missing };
    match SyntaxKind::from_raw(token.kind().0) {
        INTEGER => integer(token.text()),
        STRING => string(token.text()),
        TRUE_KW => Expr::Bool(true),
        FALSE_KW => Expr::Bool(false),
        SUPER_KW => Expr::Super(b.position()),
        _ => Expr::Opaque,
    }
}

fn integer(text: &str) -> Expr {
    if let Ok(value) = text.parse() {
        return Expr::Integer(value);
    }
    let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let (digits, radix) =
        (hex.unwrap_or(text).replace('_', ""), if hex.is_some() { 16 } else { 10 });
    match u64::from_str_radix(&digits, radix) {
        Ok(value) => Expr::Integer(value),
        Err(_) if digits.is_empty() => Expr::Integer(0),
        Err(_) if digits.chars().all(|it| it.is_digit(radix)) => {
            Expr::BigInteger(digits.into(), radix)
        }
        Err(_) => Expr::Missing,
    }
}

fn string(text: &str) -> Expr {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    // A string means the same whichever line ends its file was saved with.
    let Some(inside) = inside('"').or(inside('`')).map(|it| it.replace("\r\n", "\n")) else {
        return Expr::Missing;
    };
    if text.starts_with('`') || !inside.contains('\\') {
        return Expr::String(inside.into());
    }
    let mut chars = inside.chars();
    let unescaped = std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next().map(|letter| {
            let escape = ESCAPES.iter().find(|it| it.0 == letter);
            escape.map_or(letter, |it| it.1)
        }),
        plain => Some(plain),
    });
    Expr::String(unescaped.collect())
}

pub(super) fn ty_or_missing(b: &mut Builder, node: Option<ast::Type>) -> ExprId {
    match node {
        Some(node) => ty(b, node.syntax()),
        None => b.code.push(Expr::Missing),
    }
}

pub(super) fn ty(b: &mut Builder, node: &SyntaxNode) -> ExprId {
    let inner = |b: &mut Builder| ty_or_missing(b, node.children().find_map(ast::Type::cast));
    let lowered = match node.kind() {
        BASIC_TYPE => keyword_type(b, token_kinds(node).first().copied().unwrap_or(AUTO_KW)),
        PATH_TYPE => Expr::Type(path(b, node)),
        PAREN_TYPE => return inner(b),
        POINTER_TYPE => Expr::Pointer(inner(b)),
        ARRAY_TYPE => Expr::Array(inner(b), operands(node).next().map(|it| expr(b, &it))),
        FUNCTION_TYPE => {
            let (params, result) = b.scope(|b| Signature::of(node).lower(b));
            Expr::Signature(params.into_boxed_slice(), result)
        }
        _ => Expr::Missing,
    };
    b.code.push(lowered)
}

pub(super) fn keyword_type(b: &mut Builder, keyword: SyntaxKind) -> Expr {
    match keyword {
        SUPER_KW => Expr::Type(b.code.push(Expr::Super(b.position()))),
        _ => Basic::of(keyword).map_or(Expr::Auto, Expr::Basic),
    }
}

/// The dotted name in a path type, whatever it names.
pub(super) fn path(b: &mut Builder, node: &SyntaxNode) -> ExprId {
    let mut so_far = None;
    for part in node.children() {
        let lowered = match (part.kind(), so_far) {
            (NAME_REF, None) => {
                let goes_on = token_kinds(node).contains(&DOT);
                Expr::Name(name(b, &part, if goes_on { Use::Qualifier } else { Use::Read }))
            }
            (NAME_REF, Some(owner)) => Expr::Member(owner, member(b, &part, Use::Read)),
            (TEMPLATE_ARGS, Some(inner)) => Expr::Instance(inner, template_args(b, &part)),
            _ => continue,
        };
        so_far = Some(b.code.push(lowered));
    }
    so_far.unwrap_or_else(|| b.code.push(Expr::Missing))
}

fn template_args(b: &mut Builder, node: &SyntaxNode) -> Box<[ExprId]> {
    node.children().map(|it| ty(b, &it)).collect()
}
