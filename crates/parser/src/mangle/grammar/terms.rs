//! Terms: constants, variables, calls and the bracket forms.

use text_size::{TextRange, TextSize};

use super::{at_item_start, error};
use crate::{Parser, SyntaxKind, TokenSet, mangle::kind::*};

const LEAVES: TokenSet =
    TokenSet::new(&[VARIABLE, CONSTANT, INT, FLOAT, STRING, BYTES, SyntaxKind::ERROR]);
const STARTS: TokenSet =
    LEAVES.with(&[NAME, L_BRACKET, ALWAYS_PAST, L_BRACE, TYPE_NAME, TIME, DURATION]);
/// A list that is not closed ends before any of these.
const ENDS: TokenSet =
    TokenSet::new(&[DOT, IF, LONG_ARROW, PIPE_GT, BOUND_KW, DESCR_KW, SyntaxKind::EOF]);
const CLOSERS: TokenSet = TokenSet::new(&[R_PAREN, R_BRACKET, R_BRACE]);

pub(super) fn at_term(p: &Parser<'_>) -> bool {
    p.at_any(STARTS) && !at_item_start(p)
}

// test_err lists_left_open
// road(1 2, 3].
// road(1, , [2).
// road(1, 2 :- town(1).

/// Elements between commas, and then `close`. `element` says whether it took anything.
pub(super) fn separated(
    p: &mut Parser<'_>,
    close: SyntaxKind,
    mut element: impl FnMut(&mut Parser<'_>) -> bool,
) {
    while !p.at(close) {
        let is_there = element(p);
        if p.eat(COMMA) {
            continue;
        }
        if p.at(close) || p.at_any(ENDS) || p.at_any(CLOSERS) || at_item_start(p) {
            break;
        }
        if is_there && at_term(p) {
            p.expect(COMMA);
            continue;
        }
        p.expected(&format!("`,` or {}", close.description()));
        skip_element(p, close);
        if !p.eat(COMMA) {
            break;
        }
    }
    p.expect(close);
}

fn skip_element(p: &mut Parser<'_>, close: SyntaxKind) {
    let mut depth = 0;
    p.skip_while(|p| {
        let is_over = depth == 0 && (p.at(COMMA) || p.at(close) || p.at_any(CLOSERS));
        depth += i32::from(matches!(p.current(), L_PAREN | L_BRACKET | L_BRACE));
        depth -= i32::from(p.at_any(CLOSERS));
        !is_over && !p.at_any(ENDS) && !at_item_start(p)
    });
}

// test terms
// all(X, _, /a/b-c.d, -1, .5, 'it\'s', b"\xff", fn:plus(1, 2), [], [1,], ["k": 1], {/a:1}).

// test_err arithmetic
// next(Y) :- size(X), Y = X + 1, Y = X-1, Y = X % 2.
pub(super) fn term(p: &mut Parser<'_>) -> bool {
    let start = p.position();
    if !operand(p) {
        return false;
    }
    if matches!(p.current(), FOREIGN_OPERATOR | INT) {
        arithmetic(p, start);
    }
    true
}

/// Reports operators after the operand at `start`.
fn arithmetic(p: &mut Parser<'_>, start: usize) {
    let function = |p: &Parser<'_>| match p.text() {
        "+" => Some("fn:plus"),
        "-" => Some("fn:minus"),
        "*" => Some("fn:mult"),
        "/" => Some("fn:div"),
        "%" => Some("fn:mod"),
        text if p.at(INT) && text.starts_with('-') && p.previous() != INT => Some("fn:minus"),
        _ => None,
    };
    let Some(name) = function(p) else { return };
    let (left, operator) =
        (p.source(p.range_since(start)), TextRange::at(p.range().start(), 1.into()));
    let (m, mut count) = (p.start(), 0);
    while !p.at_end() && function(p).is_some() {
        count += 1;
        if !p.eat(INT) {
            p.bump();
            count += usize::from(!(at_term(p) && operand(p)));
        }
    }
    m.complete(p, SyntaxKind::ERROR);
    let mut fault =
        error(operator, "Mangle has no arithmetic operators").with_help(format!("call `{name}`"));
    if count == 1 {
        let right = p.source(TextRange::new(operator.end(), p.previous_end())).trim();
        fault = fault.with_fix(
            format!("Call `{name}`"),
            p.range_since(start),
            format!("{name}({left}, {right})"),
        );
    }
    p.report(fault);
}

fn operand(p: &mut Parser<'_>) -> bool {
    match p.current() {
        kind if LEAVES.contains(kind) => p.bump(),
        NAME if !at_item_start(p) => call(p),
        L_BRACKET | ALWAYS_PAST => list_or_map(p),
        L_BRACE => structure(p),
        TYPE_NAME => type_call(p),
        TIME | DURATION => {
            let parser = if p.at(TIME) { "fn:time:parse_rfc3339" } else { "fn:duration:parse" };
            let message = format!(
                "{} stands only in `@[...]` or after a temporal operator",
                p.current().description()
            );
            p.fail(
                error(p.range(), message).with_help(format!("as a value, make it with `{parser}`")),
            );
            p.bump_node(SyntaxKind::ERROR);
        }
        _ => {
            let mut fault = p.expectation("a term");
            if at_item_start(p) {
                fault = error(
                    p.range_since(p.position() - 1),
                    "this clause is not finished: a term must follow",
                );
            }
            p.fail(fault);
            return false;
        }
    }
    true
}

// test_err bare_words_and_nested_atoms
// parent(tom, plus(1, 2)).
fn call(p: &mut Parser<'_>) {
    let (name, range) = (p.text(), p.range());
    let is_function = name.trim_start_matches(':').starts_with("fn:");
    if p.nth(1) != L_PAREN && !is_function {
        let error = error(range, format!("`{name}` is not a term"));
        let help =
            "a name constant starts with `/`, a variable with a capital, and a string with a quote";
        p.fail(error.with_help(help).with_fix(
            format!("Write `/{name}`"),
            range,
            format!("/{name}"),
        ));
        p.bump_node(SyntaxKind::ERROR);
        return;
    }
    if !is_function {
        let error =
            error(range, format!("`{name}` is not a function, and an atom cannot be a term"));
        let error = error.with_help("the name of a function starts with `fn:`");
        p.fail(error.with_fix(format!("Write `fn:{name}`"), range, format!("fn:{name}")));
    } else if name.starts_with(':') {
        let error = error(range, "this colon is read as a part of the name after it");
        let gap = TextRange::empty(range.start() + TextSize::of(':'));
        p.report(error.with_fix("Put a space after the colon", gap, " ").certain());
    }
    let m = p.start();
    p.bump();
    if p.expect(L_PAREN) {
        separated(p, R_PAREN, term);
    }
    m.complete(p, CALL);
}

/// Takes the colon between a key and its value, unless the value's name has swallowed it.
fn colon(p: &mut Parser<'_>) -> bool {
    if p.at(IF) {
        let error = error(p.range(), "`:-` is read as the arrow of a rule");
        p.report(error.with_fix("Put a space after the colon", p.range(), ": -").certain());
        p.bump_as(COLON);
        return true;
    }
    p.eat(COLON) || (p.at(NAME) && p.text().starts_with(":fn:"))
}

fn entry_value(p: &mut Parser<'_>) {
    if colon(p) || p.expect(COLON) || at_term(p) {
        term(p);
    }
}

// test_err lists_of_other_languages
// first([H | T], [-1]).

// test_err colons_that_join_a_token
// pairs({/a:fn:plus(1, 2), /b:-1}, [K: V]).
fn list_or_map(p: &mut Parser<'_>) {
    let (m, start) = (p.start(), p.position());
    if p.at(ALWAYS_PAST) {
        let error = error(p.range(), "`[-` is read as a temporal operator");
        p.report(error.with_fix("Put a space after `[`", p.range(), "[ -").certain());
    }
    p.bump_as(L_BRACKET);
    let mut is_map = None;
    separated(p, R_BRACKET, |p| {
        if !term(p) {
            return false;
        }
        let is_first = is_map.is_none();
        if *is_map.get_or_insert_with(|| {
            p.at(COLON) || p.text().starts_with(":fn:") || (p.at(IF) && p.nth(1) == INT)
        }) {
            entry_value(p);
        } else if p.text() == "|" {
            tail(p, start, is_first);
        }
        true
    });
    m.complete(p, if is_map == Some(true) { MAP } else { LIST });
}

/// Reports `| T` in the list that opens at `start`.
fn tail(p: &mut Parser<'_>, start: usize, has_one_head: bool) {
    let (head, bar, m) = (p.source(p.range_since(start + 1)), p.range(), p.start());
    p.bump();
    let after = p.position();
    let is_simple = at_term(p) && term(p) && has_one_head && p.at(R_BRACKET);
    m.complete(p, SyntaxKind::ERROR);
    let parts = if is_simple {
        format!("{head}, {}", p.source(p.range_since(after)))
    } else {
        "H, T".into()
    };
    let help = format!(
        "take a list apart with `:match_cons(List, {parts})`, and build one with `fn:list:cons({parts})`"
    );
    let mut fault = error(bar, "Mangle has no `[H | T]` pattern").with_help(help);
    if is_simple {
        let whole = p.range_since(start).cover(p.range());
        fault =
            fault.with_fix("Build it with `fn:list:cons`", whole, format!("fn:list:cons({parts})"));
    }
    p.report(fault);
}

fn structure(p: &mut Parser<'_>) {
    let m = p.start();
    p.bump();
    separated(p, R_BRACE, |p| {
        let is_there = term(p);
        if is_there {
            entry_value(p);
        }
        is_there
    });
    m.complete(p, STRUCT);
}

// test type_call
// Decl page(P) bound [.Struct</title : /string, opt /tags : .List</name>,>].
fn type_call(p: &mut Parser<'_>) {
    let m = p.start();
    p.bump();
    if p.expect(LT) {
        separated(p, GT, member);
    }
    m.complete(p, TYPE_CALL);
}

fn member(p: &mut Parser<'_>) -> bool {
    if !p.at(OPT_KW) {
        return term(p) && (!colon(p) || term(p));
    }
    let m = p.start();
    p.bump();
    if term(p) {
        entry_value(p);
    }
    m.complete(p, OPTIONAL_FIELD);
    true
}

pub(super) fn follows_a_taken_dot(p: &Parser<'_>) -> bool {
    p.previous() == CONSTANT && p.source(p.range_since(p.position() - 1)).ends_with('.')
}

/// Reports that the dot which was to end the clause is a part of the name before it, if that is so.
pub(super) fn took_the_dot(p: &mut Parser<'_>) -> bool {
    if !follows_a_taken_dot(p) {
        return false;
    }
    let range = p.range_since(p.position() - 1);
    let message = format!(
        "the dot is read as a part of the name `{}`, so the clause does not end",
        p.source(range)
    );
    let gap = TextRange::empty(range.end() - TextSize::of('.'));
    p.fail(error(range, message).with_fix("Put a space before the dot", gap, " ").certain());
    true
}
