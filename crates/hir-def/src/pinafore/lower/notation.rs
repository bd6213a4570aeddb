//! `do` blocks and applicative braces, which stand for calls of functions of one namespace.

use declan_syntax::{
    TextRange,
    ast::{AstNode, pinafore as ast},
};

use super::{
    Builder,
    declarations::{Context, declaration},
    expressions::{apply, expr},
    in_function, patterns, source_namespace,
};
use crate::{
    Diagnostic, EdgeKind, Filter, Key, Namespace, NamespacePath, Ref,
    pinafore::{
        code::{Binder, Case, Expr, ExprId, Lifting, Pat},
        codes, names,
    },
};

fn apply_name(b: &Builder<'_>) -> &'static str {
    if names::version(b.version).has_braces() { "apply" } else { "ap" }
}

/// Brings the notation's functions from the written namespace, or else from `usual`.
fn open(
    b: &mut Builder<'_>,
    written: Option<ast::NamespaceRef>,
    usual: &str,
    more: Option<&str>,
    at: TextRange,
) {
    let usual = || NamespacePath { written: Namespace::ROOT.child(usual), from: Namespace::ROOT };
    let source = source_namespace(b, written).unwrap_or_else(usual);
    let names = ["map", "pure", apply_name(b), "liftA2", "**", ">>"].into_iter().chain(more);
    let filter = Filter { except: false, keys: names.map(Key::new).collect(), ..Filter::ALL };
    b.edge(EdgeKind::Alias { source, target: Some(b.namespace()), filter }, at);
}

/// A use of `name` that is not written.
fn implied(b: &mut Builder<'_>, name: &str, at: TextRange) -> ExprId {
    let it = Ref { is_implicit: true, ..b.path(name, Namespace::ROOT).into() };
    let id = b.refer(it, at);
    b.code.exprs.alloc(Expr::Name(id))
}

fn opener(node: &impl AstNode) -> TextRange {
    node.syntax().first_token().map_or(node.range(), |it| it.text_range())
}

pub(super) fn do_block(b: &mut Builder<'_>, node: &ast::DoExpr) -> ExprId {
    let (keyword, level) = (opener(node), b.code.level);
    // Each step is an operator, an action, and the pattern that takes its result.
    let (mut steps, mut last) = (Vec::new(), None);
    b.scope(|b| {
        open(b, node.namespace_ref(), "Action", Some(">>="), keyword);
        for line in node.lines() {
            if let Some(action) = last.take() {
                steps.push((implied(b, ">>", keyword), action, None));
            }
            match line {
                ast::DoLine::Expr(it) => last = Some(expr(b, Some(it))),
                ast::DoLine::Decl(it) => declaration(b, &it, Context::new(true)),
                ast::DoLine::Bind(it) => {
                    let arrow = it.lt_minus_token().map_or(keyword, |it| it.text_range());
                    let (operator, action) = (implied(b, ">>=", arrow), expr(b, it.value()));
                    b.code.level += 1;
                    let pattern = patterns::parameter(b, it.pat());
                    steps.push((operator, action, Some((pattern, b.span(arrow)))));
                }
                _ => {}
            }
        }
    });
    b.code.level = level;
    let last = last.unwrap_or_else(|| expr(b, None));
    steps.into_iter().rev().fold(last, |body, (operator, action, parameter)| {
        let rest = parameter.map_or(body, |(pattern, span)| {
            let case = Case { patterns: [pattern].into(), body };
            b.code.exprs.alloc(Expr::Function([case].into(), span))
        });
        apply(b, operator, &[action, rest])
    })
}

/// `{f %x %y}` is `ap (ap (pure (fn a, b => f a b)) x) y`.
pub(super) fn applicative(b: &mut Builder<'_>, node: &ast::ApExpr) -> ExprId {
    let at = opener(node);
    b.scope(|b| {
        open(b, node.namespace_ref(), "WholeModel", None, at);
        let outer =
            b.code.lifting.replace(Lifting { level: b.code.level, parts: Default::default() });
        let body = in_function(b, |b| expr(b, node.expr()));
        let lifting = std::mem::replace(&mut b.code.lifting, outer);
        let parts = lifting.map(|it| it.parts).unwrap_or_default();
        let case = Case { patterns: parts.iter().map(|part| part.0).collect(), body };
        let function = Expr::Function([case].into(), b.span(at));
        let (pure, function) = (implied(b, "pure", at), b.code.exprs.alloc(function));
        let start = apply(b, pure, &[function]);
        parts.into_iter().fold(start, |so_far, (_, part)| {
            let ap = implied(b, apply_name(b), at);
            apply(b, ap, &[so_far, part])
        })
    })
}

pub(super) fn unquote(b: &mut Builder<'_>, node: &ast::UnquoteExpr) -> Expr {
    let Some(mut lifting) = b.code.lifting.take() else {
        let message = "`%` means nothing outside the braces of applicative notation";
        b.report(Diagnostic::new(codes::STRAY_UNQUOTE, opener(node), message));
        expr(b, node.expr());
        return Expr::Missing;
    };
    let inside = std::mem::replace(&mut b.code.level, lifting.level);
    let part = expr(b, node.expr());
    let pattern = b.code.pats.alloc(Pat::Wildcard);
    b.code.pats[pattern] = Pat::Bind(Binder::Lifted(pattern));
    b.code.level += 1;
    patterns::bind(b, Binder::Lifted(pattern));
    lifting.parts.push((pattern, part));
    (b.code.level, b.code.lifting) = (inside, Some(lifting));
    Expr::Lifted(pattern)
}
