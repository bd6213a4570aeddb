//! Expressions and generators.

use declan_syntax::{
    NodeOrToken, SyntaxKind, TextRange,
    ast::{
        AstNode,
        curv::{Phrase, kind},
    },
};

use super::{
    Builder, add,
    definitions::{Owner, block},
    misplaced,
    patterns::{function, lambda, record},
    phrases::{
        Listing, children, is_module, let_parts, literal, name, operator, operator_range, sides,
        string, strip_parens, uncurry,
    },
    refer, report,
    statements::{do_block, for_loop, mutation, sequence, target},
};
use crate::{
    At, DefKind, EdgeKind, Fix, Import, Name, Path, Placement, Position, Ref, RefMode, Repeat,
    curv::{
        code::{Binary, Expr, ExprId, Literal, Members, Piece, Unary},
        names::unescape,
    },
};

/// Only variables declared after this can be assigned to; with no position, all can.
pub(super) type Floor = Option<Position>;

/// Lowers a phrase from which no variable outside it can be assigned to.
pub(super) fn value(b: &mut Builder<'_>, phrase: Option<Phrase>) -> ExprId {
    flow(b, phrase, Some(b.position()))
}

pub(super) fn flow(b: &mut Builder<'_>, phrase: Option<Phrase>, floor: Floor) -> ExprId {
    let Some(phrase) = phrase.map(strip_parens) else {
        return b.code.exprs.alloc((Expr::Invalid, At::Item));
    };
    let range = phrase.range();
    let expr = match &phrase {
        Phrase::Name(_) => {
            let id = refer(b, Path::plain(name(&phrase).unwrap_or_default()).into(), range);
            return b.code.exprs.alloc((Expr::Name(id), id.into()));
        }
        Phrase::Literal(_) => literal(&phrase).map_or(Expr::Invalid, Expr::Literal),
        Phrase::Template(_) => template(b, &phrase),
        Phrase::Parens(_) => match Listing::of(b, phrase.syntax()) {
            it if it.separator == Some(kind::SEMICOLON) => return sequence(b, it, range, floor),
            it => Expr::Tuple(values(b, it.items)),
        },
        Phrase::Brackets(_) => list(b, &phrase),
        Phrase::Braces(_) => braces(b, &phrase),
        Phrase::Call(_) => {
            let (callee, argument) = sides(&phrase);
            call(b, &phrase, callee, argument)
        }
        Phrase::Select(_) => {
            let (base, selector) = sides(&phrase);
            let base = value(b, base);
            selection(b, base, selector)
        }
        Phrase::Prefix(_) => prefix(b, &phrase),
        Phrase::Binary(_) => binary(b, &phrase, floor),
        Phrase::Infix(_) => {
            let mut parts = children(phrase.syntax());
            let [left, callee, right] = [(); 3].map(|()| value(b, parts.next()));
            Expr::Call { callee, argument: add(b, Expr::List([left, right].into()), range) }
        }
        Phrase::Range(it) => Expr::Range {
            first: value(b, it.first()),
            last: value(b, it.last()),
            step: it.step().map(|step| value(b, Some(step))),
            is_open: operator(&phrase) == kind::DOT_DOT_LT,
        },
        Phrase::Lambda(_) => return function(b, Vec::new(), Some(phrase), None),
        Phrase::Field(_) => field(b, &phrase),
        Phrase::Assignment(_) => {
            let (left, right) = sides(&phrase);
            Expr::Assign { target: target(b, left, floor), value: value(b, right) }
        }
        Phrase::If(it) => Expr::If {
            condition: value(b, it.condition()),
            then: flow(b, it.consequence(), floor),
            otherwise: it.alternative().map(|other| flow(b, Some(other), floor)),
        },
        Phrase::Let(_) | Phrase::Where(_) => {
            let (definitions, body) = let_parts(b, &phrase).unwrap_or_default();
            b.recursive_scope(|b| {
                Expr::Let(block(b, definitions, Owner::Let), flow(b, body, floor))
            })
        }
        Phrase::Do(_) => do_block(b, &phrase, floor),
        Phrase::Parametric(_) => {
            let Listing { items, body, .. } = Listing::of(b, phrase.syntax());
            let fields = |b: &mut Builder<'_>, binder: &mut _| record(b, items, binder);
            Expr::Parametric(lambda(b, range, None, fields, |b| value(b, body)))
        }
        Phrase::For(it) => for_loop(b, it, floor),
        Phrase::While(it) => {
            Expr::While { condition: value(b, it.condition()), body: flow(b, it.body(), floor) }
        }
        _ => stray_definition(b, &phrase),
    };
    add(b, expr, range)
}

fn values(b: &mut Builder<'_>, phrases: Vec<Phrase>) -> Box<[ExprId]> {
    phrases.into_iter().map(|it| value(b, Some(it))).collect()
}

fn list(b: &mut Builder<'_>, phrase: &Phrase) -> Expr {
    let listing = Listing::of(b, phrase.syntax());
    if listing.separator == Some(kind::SEMICOLON) {
        return Expr::List([sequence(b, listing, phrase.range(), Some(b.position()))].into());
    }
    Expr::List(values(b, listing.items))
}

fn braces(b: &mut Builder<'_>, phrase: &Phrase) -> Expr {
    let listing = Listing::of(b, phrase.syntax());
    if is_module(phrase) {
        return Expr::Module(b.recursive_scope(|b| block(b, listing.items, Owner::Module)));
    }
    let fields = match &listing.items[..] {
        [only] if listing.separator.is_none() => value(b, Some(only.clone())),
        _ => sequence(b, listing, phrase.range(), Some(b.position())),
    };
    let items = match &b.code[fields] {
        Expr::Sequence(items) => items,
        _ => std::slice::from_ref(&fields),
    };
    let label = |&item: &ExprId| {
        let Expr::Field { label, def, .. } = b.code[item] else { return None };
        let Expr::Literal(Literal::Symbol(name)) = &b.code[label] else { return None };
        Some((*name, def?))
    };
    let mut labels: Members = items.iter().filter_map(label).collect();
    labels.sort();
    Expr::Record(fields, labels)
}

fn field(b: &mut Builder<'_>, phrase: &Phrase) -> Expr {
    let (Some(left), right) = sides(phrase) else { return Expr::Invalid };
    let (head, parameters) = uncurry(left);
    let value = function(b, parameters, right, None);
    if let Some(name) = name(&head) {
        // The scope keeps the label out of the item tree.
        let def = b.def(name, DefKind::Field, Repeat::Shadow);
        let def = b.scope(|b| b.declare(def, head.range())).local;
        b.code.values.insert(def, value);
        let label = add(b, Expr::Literal(Literal::Symbol(name)), head.range());
        return Expr::Field { label, value, def: Some(def) };
    }
    if matches!(operator(&head), kind::STRING | kind::STRING_HEAD) {
        return Expr::Field { label: self::value(b, Some(head)), value, def: None };
    }
    let fault = misplaced(head.range(), "the label of a field must be a name");
    report(b, fault.help("if a new field starts here, a `,` is missing before it"));
    Expr::Invalid
}

/// The path and the place of the string, if the phrase is `file "path"`.
pub(super) fn file_path(phrase: &Phrase) -> Option<(Name, TextRange)> {
    let (Phrase::Call(_), (Some(callee), Some(argument))) = (phrase, sides(phrase)) else {
        return None;
    };
    let argument =
        Some(strip_parens(argument)).filter(|_| name(&callee).is_some_and(|it| it == "file"))?;
    Some((string(&argument)?, argument.range()))
}

fn call(
    b: &mut Builder<'_>,
    whole: &Phrase,
    callee: Option<Phrase>,
    argument: Option<Phrase>,
) -> Expr {
    let name = callee.as_ref().and_then(name);
    let callee = value(b, callee);
    match (name.as_deref(), &argument) {
        (Some("assert_error"), Some(pair @ (Phrase::Brackets(_) | Phrase::Parens(_))))
            if children(pair.syntax()).count() == 2 =>
        {
            let (message, failing) = sides(pair);
            let items = [value(b, message), guarded(b, failing)];
            return Expr::Call { callee, argument: add(b, Expr::List(items.into()), pair.range()) };
        }
        (Some("file"), _) if !b.code.is_guarded => {
            if let Some((path, range)) = file_path(whole) {
                let import = Import { brings_names: false, is_needed: false, ..Import::new(path) };
                b.edge(EdgeKind::Import(import), range);
            }
        }
        _ => {}
    }
    Expr::Call { callee, argument: value(b, argument) }
}

/// Lowers what `assert_error` expects to fail. Its faults are not reported, and make it fail.
fn guarded(b: &mut Builder<'_>, phrase: Option<Phrase>) -> ExprId {
    let was_guarded = std::mem::replace(&mut b.code.is_guarded, true);
    let swallowed = b.code.swallowed;
    let (start, id) = b.scope(|b| (b.position(), value(b, phrase)));
    b.code.is_guarded = was_guarded;
    if !was_guarded {
        let end = b.position();
        b.code.guarded.push(start..end);
    }
    let has_fault = std::mem::replace(&mut b.code.swallowed, swallowed) != swallowed;
    if has_fault { value(b, None) } else { id }
}

pub(super) fn selection(b: &mut Builder<'_>, base: ExprId, selector: Option<Phrase>) -> Expr {
    let Some(selector) = selector else { return Expr::Invalid };
    match operator(&selector) {
        kind::IDENTIFIER => {
            b.code.selects = true;
            let path = Path::plain(name(&selector).unwrap_or_default());
            let member = Ref { mode: RefMode::Deferred, ..path.into() };
            Expr::Member { base, name: refer(b, member, selector.range()) }
        }
        kind::L_BRACKET => Expr::Slice { base, indices: value(b, Some(selector)) },
        kind::STRING | kind::STRING_HEAD => {
            Expr::Labelled { base, label: value(b, Some(selector)) }
        }
        _ => {
            report(b, misplaced(selector.range(), "a name or `[index]` is needed after `.`"));
            Expr::Invalid
        }
    }
}

fn prefix(b: &mut Builder<'_>, phrase: &Phrase) -> Expr {
    let operator = operator(phrase);
    if operator == kind::VAR_KW {
        report(b, misplaced(phrase.range(), "`var` needs `:=` and a value"));
        return Expr::Invalid;
    }
    let operand = value(b, sides(phrase).0);
    match operator {
        kind::MINUS => Expr::Unary(Unary::Minus, operand),
        kind::PLUS => Expr::Unary(Unary::Plus, operand),
        kind::BANG => Expr::Unary(Unary::Not, operand),
        _ => Expr::Spread(operand),
    }
}

fn binary(b: &mut Builder<'_>, phrase: &Phrase, floor: Floor) -> Expr {
    let (left, right) = sides(phrase);
    let operator = match operator(phrase) {
        kind::GT_GT => return call(b, phrase, right, left),
        kind::LT_LT => return call(b, phrase, left, right),
        kind::BANG => return mutation(b, phrase.clone(), floor),
        kind::COLON_COLON => Binary::Check,
        kind::PIPE_PIPE => Binary::Or,
        kind::AMP_AMP => Binary::And,
        kind::EQ_EQ => Binary::Equal,
        kind::BANG_EQ => Binary::Unequal,
        kind::LT => Binary::Less,
        kind::LT_EQ => Binary::AtMost,
        kind::GT => Binary::Greater,
        kind::GT_EQ => Binary::AtLeast,
        kind::PLUS => Binary::Add,
        kind::MINUS => Binary::Subtract,
        kind::PLUS_PLUS => Binary::Join,
        kind::STAR => Binary::Multiply,
        kind::SLASH => Binary::Divide,
        kind::CARET => Binary::Power,
        _ => Binary::Index,
    };
    Expr::Binary(operator, value(b, left), value(b, right))
}

fn template(b: &mut Builder<'_>, phrase: &Phrase) -> Expr {
    let pieces = phrase.syntax().children_with_tokens().filter_map(|element| {
        let node = match element {
            NodeOrToken::Node(node) => node,
            NodeOrToken::Token(token) if token.kind() == kind::DOLLAR => return None,
            NodeOrToken::Token(token) => {
                let quote = usize::from(token.kind() == kind::STRING_HEAD);
                return Some(Piece::Text(unescape(&token.text()[quote..])));
            }
        };
        Some(match Phrase::cast(node)? {
            it @ Phrase::Parens(_) => Piece::Written(value(b, Some(it))),
            it @ Phrase::Brackets(_) => Piece::Codes(value(b, Some(it))),
            it @ Phrase::Braces(_) => {
                let items = list(b, &it);
                Piece::Items(add(b, items, it.range()))
            }
            it => Piece::Plain(value(b, Some(it))),
        })
    });
    Expr::Template(pieces.collect())
}

fn stray_definition(b: &mut Builder<'_>, phrase: &Phrase) -> Expr {
    let range = operator_range(phrase);
    let parent = phrase.syntax().parent().map_or(SyntaxKind::ERROR, |it| it.kind());
    let fault = match phrase {
        Phrase::Local(_) => misplaced(range, "`local` must be followed by `;` and a statement"),
        Phrase::Definition(_) => {
            let message = "this is a definition, and a value is needed here";
            let fault = misplaced(phrase.range(), message);
            match parent {
                kind::DEFINITION => {
                    // The definition before it is unfinished, so its names may be used.
                    b.edge(EdgeKind::Opaque, range);
                    fault.help("the definition before it may be unfinished, or lack its `;`")
                }
                kind::IF | kind::FOR | kind::WHILE => fault
                    .help("`:=` changes a variable")
                    .fix(Fix::new("Write `:=`", Placement::Replace, range, ":=")),
                kind::BRACES => fault
                    .help("a record has fields, such as `a: 1`, and a module only definitions")
                    .fix(Fix::new("Write `:`", Placement::Replace, range, ":")),
                _ => fault.help("`==` tests for equality").fix(Fix::new(
                    "Write `==`",
                    Placement::Replace,
                    range,
                    "==",
                )),
            }
        }
        _ => misplaced(range, "this starts a definition, and a value is needed here"),
    };
    report(b, fault);
    Expr::Invalid
}
