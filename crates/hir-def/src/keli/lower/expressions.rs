//! Lowers Keli's expressions.

use declan_syntax::{
    TextRange,
    ast::keli::{kind::*, number_value, string_value},
};

use super::{
    B, define_local, forms,
    parts::{Sent, Typed, chain, is_expr, unwrap},
};
use crate::{
    At, DefKind, LocalDef, Name, Path, Ref, RefId, RefMode,
    element::Element,
    keli::code::{Expr, ExprId, ExprKind, Message},
};

pub(super) fn expr(b: &mut B<'_>, node: Option<Element<'_>>) -> ExprId {
    let Some(node) = node.map(unwrap) else {
        return b.code.exprs.alloc(Expr { at: At::Item, kind: ExprKind::Missing });
    };
    let range = node.range();
    let kind = match (node.kind(), node.children().next().filter(|it| it.is_token())) {
        (NAME_REF, Some(name)) => {
            let id = b.refer(Path::plain(name.text()), range);
            return b.code.exprs.alloc(Expr { at: At::Ref(id), kind: ExprKind::Name(id) });
        }
        (LITERAL, Some(token)) => match token.kind() {
            INT => ExprKind::Int(number_value(token.text())),
            FLOAT => ExprKind::Float(number_value(token.text())),
            _ => ExprKind::String(string_value(token.text()).into()),
        },
        (ARRAY, _) => {
            ExprKind::Array(node.nodes().filter(is_expr).map(|it| expr(b, Some(it))).collect())
        }
        (LAMBDA, name) => {
            let (param, body) = binding(b, name, Typed::of(node).annotation);
            param.map_or(ExprKind::Missing, |_| ExprKind::Lambda(param, body))
        }
        (CHAIN, _) => return sends(b, node),
        _ => ExprKind::Missing,
    };
    alloc(b, range, kind)
}

pub(super) fn alloc(b: &mut B<'_>, range: TextRange, kind: ExprKind) -> ExprId {
    let at = At::Span(b.span(range));
    b.code.exprs.alloc(Expr { at, kind })
}

/// Lowers `body` with `name` in scope.
pub(super) fn binding(
    b: &mut B<'_>,
    name: Option<Element<'_>>,
    body: Option<Element<'_>>,
) -> (Option<LocalDef>, ExprId) {
    let Some(name) = name else { return (None, expr(b, body)) };
    b.scope(|b| {
        let local = define_local(b, name, DefKind::Parameter);
        let body = expr(b, body);
        b.code.scope.pop();
        (Some(local), body)
    })
}

fn sends(b: &mut B<'_>, node: Element<'_>) -> ExprId {
    let ((receiver, messages), range) = (chain(node), node.range());
    let (start, taken) = match &receiver {
        Some(it) => forms::opening(b, *it, &messages).unwrap_or_else(|| (expr(b, Some(*it)), 0)),
        None => (alloc(b, range, ExprKind::Subject), 0),
    };
    if taken >= messages.len() {
        return start;
    }
    let rest = messages[taken..].iter().map(|it| message(b, it)).collect();
    let whole = alloc(b, range, ExprKind::Chain(start, rest));
    if receiver.is_some() { whole } else { alloc(b, range, ExprKind::Lambda(None, whole)) }
}

fn message(b: &mut B<'_>, sent: &Sent<'_>) -> Message {
    if let Some(matcher) = forms::matcher(b, sent) {
        return Message::Match(Box::new(matcher));
    }
    let first = sent.words.first().map_or(TextRange::empty(sent.range.end()), |it| it.range());
    let id = deferred(b, sent.name(), first);
    sent.words.iter().skip(1).for_each(|it| b.name_part(id, it.range()));
    Message::Send(id, sent.arguments.iter().map(|it| expr(b, *it)).collect())
}

/// Records a use whose meaning depends on types.
pub(super) fn deferred(b: &mut B<'_>, name: Name, range: TextRange) -> RefId {
    b.refer(Ref { mode: RefMode::Deferred, ..Path::plain(name).into() }, range)
}
