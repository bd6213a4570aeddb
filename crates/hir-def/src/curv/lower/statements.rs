//! Sequential scopes, loops and assignments.

use declan_syntax::{
    TextRange,
    ast::{
        AstNode,
        curv::{self as ast, Phrase, kind},
    },
};

use super::{
    Builder, add,
    definitions::{Owner, definition},
    expressions::{Floor, flow, selection, value},
    misplaced,
    patterns::{Binder, pattern},
    phrases::{Listing, flatten, name, operator, operator_range, sides, strip_parens},
    refer, report,
};
use crate::{
    DefKind, Fix, Path, Placement, Ref,
    curv::code::{Definition, Expr, ExprId},
};

pub(super) fn sequence(
    b: &mut Builder<'_>,
    listing: Listing,
    range: TextRange,
    floor: Floor,
) -> ExprId {
    let statements = b.scope(|b| statements(b, listing.items, floor));
    add(b, Expr::Sequence(statements), range)
}

pub(super) fn do_block(b: &mut Builder<'_>, phrase: &Phrase, floor: Floor) -> Expr {
    let mut head = Listing::of(b, phrase.syntax());
    let body = head.body.take();
    if let ([only], None) = (&head.items[..], head.separator)
        && let Phrase::Parens(inner) = strip_parens(only.clone())
    {
        head = Listing::of(b, inner.syntax());
    }
    if head.has_commas() {
        let message = "the statements of `do` are separated by `;`, not by `,`";
        report(b, misplaced(head.items.first().unwrap_or(phrase).range(), message));
    }
    b.scope(|b| Expr::Do(statements(b, head.items, floor), flow(b, body, floor)))
}

fn statements(b: &mut Builder<'_>, phrases: Vec<Phrase>, floor: Floor) -> Box<[ExprId]> {
    phrases.into_iter().map(|it| statement(b, strip_parens(it), floor)).collect()
}

fn statement(b: &mut Builder<'_>, phrase: Phrase, floor: Floor) -> ExprId {
    let range = phrase.range();
    let mut definitions = Vec::new();
    let mut local = |b: &mut Builder<'_>, phrases: Vec<Phrase>, owner| {
        b.declaration(range, |b| {
            let each = flatten(b, phrases).into_iter();
            definitions.extend(each.map(|it| definition(b, it, owner, &mut Vec::new())));
        });
    };
    match (&phrase, sides(&phrase)) {
        (Phrase::Local(_), (inner, _)) => local(b, Vec::from_iter(inner), Owner::Local),
        (Phrase::Definition(_) | Phrase::Include(_) | Phrase::Test(_), _) => {
            let fix = Fix::new("Insert `local`", Placement::Before, range, "local ");
            let fault = misplaced(range, "this is a definition, and a statement is needed here");
            let help =
                "`local a = b` defines a variable, `a := b` changes one, and `a: b` is a field";
            report(b, fault.help(help).fix(fix));
            local(b, vec![phrase], Owner::Stray);
        }
        (Phrase::Assignment(_), (Some(left), right)) if operator(&left) == kind::VAR_KW => {
            let mut binder = Binder::new(DefKind::Variable);
            let pattern = pattern(b, sides(&left).0, &mut binder);
            definitions.push(Definition::Data(pattern, flow(b, right, floor)));
            _ = binder.bind(b);
        }
        _ => return flow(b, Some(phrase), floor),
    }
    add(b, Expr::Local(definitions.into()), range)
}

pub(super) fn for_loop(b: &mut Builder<'_>, node: &ast::For, floor: Floor) -> Expr {
    let list = value(b, node.list());
    b.scope(|b| {
        let mut binder = Binder::new(DefKind::Variable);
        let pattern = Box::new(pattern(b, node.pattern(), &mut binder));
        _ = binder.bind(b);
        let until = node.condition().map(|it| flow(b, Some(it), floor));
        Expr::For { pattern, list, until, body: flow(b, node.body(), floor) }
    })
}

pub(super) fn mutation(b: &mut Builder<'_>, mut phrase: Phrase, floor: Floor) -> Expr {
    let mut functions = Vec::new();
    while let Phrase::Binary(_) = phrase
        && operator(&phrase) == kind::BANG
        && let (Some(left), function) = sides(&phrase)
    {
        functions.push(function);
        phrase = left;
    }
    let target = target(b, Some(phrase), floor);
    Expr::Mutate { target, functions: functions.into_iter().rev().map(|it| value(b, it)).collect() }
}

pub(super) fn target(b: &mut Builder<'_>, phrase: Option<Phrase>, floor: Floor) -> ExprId {
    let Some(phrase) = phrase.map(strip_parens) else { return value(b, None) };
    let (left, right) = sides(&phrase);
    let expr = match &phrase {
        Phrase::Name(_) => {
            let path = Path::plain(name(&phrase).unwrap_or_default());
            let id = refer(b, Ref { is_write: true, ..path.into() }, phrase.range());
            b.code.writes.push((id, floor));
            Expr::Name(id)
        }
        Phrase::Brackets(_) => {
            let items = Listing::of(b, phrase.syntax()).items;
            Expr::List(items.into_iter().map(|it| target(b, Some(it), floor)).collect())
        }
        Phrase::Select(_) if right.as_ref().is_none_or(|it| operator(it) != kind::STRING) => {
            let base = target(b, left, floor);
            selection(b, base, right)
        }
        Phrase::Binary(_) if operator(&phrase) == kind::AT => {
            Expr::Binary(crate::curv::code::Binary::Index, target(b, left, floor), value(b, right))
        }
        Phrase::Prefix(_) if operator(&phrase) == kind::VAR_KW => {
            let message = "`var` must be followed by `;` and the statements that use it";
            report(b, misplaced(operator_range(&phrase), message));
            Expr::Invalid
        }
        _ => {
            let help = "a target is a variable, `a.name`, `a.[i]` or `[a, b]`";
            report(b, misplaced(phrase.range(), "this cannot be assigned to").help(help));
            Expr::Invalid
        }
    };
    add(b, expr, phrase.range())
}
