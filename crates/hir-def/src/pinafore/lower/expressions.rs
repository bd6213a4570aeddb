//! Expressions.

use declan_syntax::{
    NodeOrToken,
    ast::{
        AstNode,
        pinafore::{self as ast, Associativity, Fixity, kind},
    },
};

use super::{
    Builder, VALUE,
    declarations::{Context, declarator},
    in_function, literal, notation, patterns, refer, types, use_of,
};
use crate::{
    Path, Ref, RefMode,
    pinafore::code::{Case, Expr, ExprId},
};

pub(super) fn expr(b: &mut Builder<'_>, node: Option<ast::Expr>) -> ExprId {
    use ast::Expr as Node;
    let Some(node) = node else { return b.code.exprs.alloc(Expr::Missing) };
    let lowered = match node {
        Node::NameRef(it) => refer(b, it.name_token(), &VALUE).map(Expr::Name),
        Node::Literal(it) => it
            .value_token()
            .map(|it| literal(&it).map_or_else(|| Expr::Anchor(it.text().into()), Expr::Literal)),
        Node::Implicit(it) => {
            it.name_token().map(|it| Expr::Implicit(it.text().into(), b.span(it.text_range())))
        }
        Node::ParenExpr(it) => match exprs(b, it.exprs()) {
            parts if parts.len() == 1 => return parts[0],
            parts => Some(Expr::Tuple(parts)),
        },
        Node::ListExpr(it) => Some(Expr::List(exprs(b, it.exprs()))),
        Node::ApplyExpr(it) => return application(b, &it),
        Node::InfixExpr(it) => return infix(b, &it),
        Node::TypedExpr(it) => {
            let inner = expr(b, it.expr());
            it.types().for_each(|ty| types::signature(b, Some(ty)));
            return inner;
        }
        Node::FnExpr(it) => Some(function(b, &it)),
        Node::IfExpr(it) => Some(conditional(b, &it)),
        Node::DoExpr(it) => return notation::do_block(b, &it),
        Node::ApExpr(it) => return notation::applicative(b, &it),
        Node::UnquoteExpr(it) => Some(notation::unquote(b, &it)),
        Node::DeclaratorExpr(it) => return qualified(b, &it),
        Node::ImplyExpr(it) => Some(imply(b, &it)),
        Node::RecordExpr(it) => record(b, &it),
        Node::SpecialForm(it) => special_form(b, &it),
        Node::TypeQuote(it) => Some(Expr::Type(types::test(b, it.ty(), it.range()))),
        Node::SpliceExpr(it) => Some(Expr::Splice(expr(b, it.expr()), b.span(it.range()))),
        Node::QuoteExpr(it) => Some(quote(b, &it)),
        _ => None,
    };
    b.code.exprs.alloc(lowered.unwrap_or(Expr::Missing))
}

fn exprs(b: &mut Builder<'_>, nodes: impl Iterator<Item = ast::Expr>) -> Box<[ExprId]> {
    nodes.map(|it| expr(b, Some(it))).collect()
}

pub(super) fn apply(b: &mut Builder<'_>, function: ExprId, arguments: &[ExprId]) -> ExprId {
    arguments.iter().fold(function, |so_far, &it| b.code.exprs.alloc(Expr::Apply(so_far, it)))
}

fn application(b: &mut Builder<'_>, node: &ast::ApplyExpr) -> ExprId {
    let mut parts = node.parts();
    let function = expr(b, parts.next());
    parts.fold(function, |so_far, part| {
        let argument = expr(b, Some(part));
        apply(b, so_far, &[argument])
    })
}

fn infix(b: &mut Builder<'_>, node: &ast::InfixExpr) -> ExprId {
    // Operands and operators by turns.
    let mut parts = smallvec::SmallVec::<[ExprId; 3]>::new();
    let mut groups_right = false;
    for child in node.syntax().children_with_tokens() {
        match child {
            NodeOrToken::Node(it) => parts.extend(ast::Expr::cast(it).map(|it| expr(b, Some(it)))),
            NodeOrToken::Token(it) if it.kind() == kind::OPERATOR => {
                if parts.len().is_multiple_of(2) {
                    parts.push(expr(b, None));
                }
                groups_right = Fixity::of_value(it.text()).associativity == Associativity::Right;
                let operator = refer(b, Some(it), &VALUE).map_or(Expr::Missing, Expr::Name);
                parts.push(b.code.exprs.alloc(operator));
            }
            NodeOrToken::Token(_) => {}
        }
    }
    if parts.len().is_multiple_of(2) {
        parts.push(expr(b, None));
    }
    if groups_right {
        let steps = parts.chunks_exact(2).rev();
        steps.fold(parts[parts.len() - 1], |right, step| apply(b, step[1], &[step[0], right]))
    } else {
        parts[1..].chunks_exact(2).fold(parts[0], |left, step| apply(b, step[0], &[left, step[1]]))
    }
}

fn conditional(b: &mut Builder<'_>, node: &ast::IfExpr) -> Expr {
    Expr::If(expr(b, node.condition()), expr(b, node.then_branch()), expr(b, node.else_branch()))
}

fn function(b: &mut Builder<'_>, node: &ast::FnExpr) -> Expr {
    let span = b.span(node.keyword_token().map_or(node.range(), |it| it.text_range()));
    let case = |case: ast::Case| {
        in_function(b, |b| Case {
            patterns: case.pats().map(|it| patterns::parameter(b, Some(it))).collect(),
            body: expr(b, case.body()),
        })
    };
    Expr::Function(node.cases().map(case).collect(), span)
}

fn qualified(b: &mut Builder<'_>, node: &ast::DeclaratorExpr) -> ExprId {
    b.scope(|b| {
        node.declarators().for_each(|it| declarator(b, &it, Context::new(true)));
        expr(b, node.body())
    })
}

fn imply(b: &mut Builder<'_>, node: &ast::ImplyExpr) -> Expr {
    let binding = |it: ast::ImplicitBinding| {
        types::signature(b, it.ty());
        Some((it.name_token()?.text().into(), expr(b, it.value())))
    };
    Expr::Imply(node.bindings().filter_map(binding).collect(), expr(b, node.body()))
}

fn record(b: &mut Builder<'_>, node: &ast::RecordExpr) -> Option<Expr> {
    let head = refer(b, node.name_ref().and_then(|it| it.name_token()), &VALUE);
    let field = |it: ast::RecordField| {
        let name = it.name_token()?;
        let member = Ref { mode: RefMode::Deferred, ..Path::plain(name.text()).into() };
        Some((b.refer(member, name.text_range()), expr(b, it.value())))
    };
    let fields = node.fields().filter_map(field).collect();
    Some(Expr::Record(head?, fields))
}

fn special_form(b: &mut Builder<'_>, node: &ast::SpecialForm) -> Option<Expr> {
    let head = refer(b, node.name_ref().and_then(|it| it.name_token()), &VALUE);
    let annotations = exprs(b, node.annotations());
    Some(Expr::Special(head?, annotations))
}

/// The names in a quote mean what they do where it is spliced. That is usually what they mean here,
/// so they count as uses, but nothing is asked of them.
fn quote(b: &mut Builder<'_>, node: &ast::QuoteExpr) -> Expr {
    let is_use = |it: &_| [kind::NAME_REF, kind::TYPE_NAME, kind::INFIX_EXPR].contains(it);
    let tokens = node.syntax().descendants_with_tokens().filter_map(NodeOrToken::into_token);
    for token in tokens.filter(|it| !it.kind().is_trivia()) {
        if token.parent().is_some_and(|it| is_use(&it.kind()))
            && let Some((it, range)) = use_of(b, &token)
        {
            b.refer(Ref { mode: RefMode::Optional, ..it }, range);
        }
    }
    Expr::Quote(b.span(node.range()))
}
