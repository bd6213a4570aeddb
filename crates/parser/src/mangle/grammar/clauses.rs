//! Facts and rules: atoms, literals, times and transforms.

use super::{ARROWS, RESERVED, at_item_start, end_item, error, respell, terms};
use crate::{Parser, SyntaxKind, TokenSet, mangle::kind::*};

const WINDOWS: TokenSet =
    TokenSet::new(&[SOMETIME_PAST, ALWAYS_PAST, SOMETIME_FUTURE, ALWAYS_FUTURE]);
const COMPARISONS: TokenSet = TokenSet::new(&[EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ]);
const POINTS: TokenSet = TokenSet::new(&[TIME, DURATION, VARIABLE, NOW_KW]);

/// How far to look for the arrow that makes an atom the head of the next rule.
const MOST_HEAD_TOKENS: usize = 200;

// test clauses
// road(/ulm, 12,).
// far(X) :- road(X, Km), !shut(X), Km >= 10, .
// near(X) ⟸ road(X, _).

// test_err rule_cut_short
// far(X) :- road(X, Km),
// near(X) :- road(X,
// road(1, 2).

// test_err separators_of_other_languages
// far(X) <- road(X) road(X) && road(X); road(X).
pub(super) fn clause(p: &mut Parser<'_>) {
    let m = p.start();
    atom(p);
    let is_foreign_arrow = matches!(p.current(), SOMETIME_PAST | LT_EQ | COLON);
    if is_foreign_arrow {
        let error = error(p.range(), format!("a rule is written with `:-`, not `{}`", p.text()));
        p.fail(error.with_fix("Write `:-`", p.range(), ":-"));
    }
    if is_foreign_arrow || p.at_any(ARROWS) {
        p.bump_as(if is_foreign_arrow { IF } else { p.current() });
        body(p);
        while p.at(PIPE_GT) {
            transform(p);
        }
        end_item(p, "`,` or `.`");
    } else {
        end_item(p, "`:-` or `.`");
    }
    m.complete(p, CLAUSE);
}

fn body(p: &mut Parser<'_>) {
    while literal(p) {
        if p.at(DOT) || !(p.eat(COMMA) || foreign_separator(p)) {
            return;
        }
        if p.at(DOT) || p.at(PIPE_GT) {
            return;
        }
    }
}

/// Reports what stands in place of a comma, if the body goes on.
fn foreign_separator(p: &mut Parser<'_>) -> bool {
    let is_next_item = |n| p.indent(n) == Some(0) || p.nth(n) == SyntaxKind::EOF;
    match p.text() {
        "&&" => respell(p, ","),
        "and" if p.nth(1) != L_PAREN => respell(p, ","),
        ";" | "||" | "|" | "or" if !is_next_item(1) => {
            let error = error(p.range(), "a rule has no alternatives in its body");
            p.fail(error.with_help("write one rule for each alternative, with the same head"));
        }
        _ if is_next_item(0) || terms::follows_a_taken_dot(p) => return false,
        _ if matches!(p.current(), NAME | BANG | VARIABLE) && !at_next_rule(p) => {
            p.expect(COMMA);
            return true;
        }
        _ => return false,
    }
    p.bump_as(COMMA);
    true
}

/// Whether the atom that starts this line is followed by an arrow.
fn at_next_rule(p: &Parser<'_>) -> bool {
    let mut depth = 0;
    let closes = |&n: &usize| {
        depth += i32::from(p.nth(n) == L_PAREN) - i32::from(p.nth(n) == R_PAREN);
        depth <= 0 || p.nth(n) == DOT
    };
    (1..MOST_HEAD_TOKENS).find(closes).is_some_and(|end| ARROWS.contains(p.nth(end + 1)))
        && p.indent(0).is_some()
}

/// Whether an atom starts here, or something that can only be meant as one.
pub(super) fn at_atom(p: &Parser<'_>) -> bool {
    match p.current() {
        NAME => !p.text().starts_with("fn:"),
        _ => p.nth(1) == L_PAREN && (p.at(VARIABLE) || p.at_any(RESERVED)),
    }
}

// test_err negation_of_other_languages
// open(X) :- town(X), not shut(X), \+ shut(X), not(shut(X)).
fn literal(p: &mut Parser<'_>) -> bool {
    let is_not = p.at(NAME) && matches!(p.text(), "not") && {
        let is_wrapped = p.nth(1) == L_PAREN && p.nth(3) == L_PAREN;
        p.nth(1) == NAME || (is_wrapped && p.nth(2) == NAME && !p.nth_text(2).starts_with("fn:"))
    };
    let is_foreign = is_not || (p.at(FOREIGN_OPERATOR) && p.text() == "\\+");
    if is_foreign || p.at(BANG) {
        negation(p, is_foreign);
    } else if p.at_any(WINDOWS) && p.nth(1) == L_BRACKET {
        atom(p);
    } else if at_atom(p) && !COMPARISONS.contains(p.nth(1)) {
        if at_next_rule(p) {
            let end = p.range_since(p.position() - 1);
            p.fail(error(end, "this rule is not finished: a literal must follow, and then `.`"));
            return false;
        }
        atom(p);
    } else if terms::at_term(p) {
        comparison(p);
    } else {
        p.expected("an atom or a comparison");
        return false;
    }
    true
}

fn negation(p: &mut Parser<'_>, is_foreign: bool) {
    let (m, start, word) = (p.start(), p.position(), p.range());
    let message = || format!("negation is written `!`, not `{}`", p.text());
    let fault = is_foreign.then(|| error(word, message()));
    p.bump_as(BANG);
    let is_wrapped = is_foreign && p.eat(L_PAREN);
    let inner = p.position();
    if at_atom(p) {
        let atom = p.start();
        predicate(p, terms::term);
        atom.complete(p, ATOM);
    } else {
        p.fail(p.expectation("an atom after `!`").with_help("to negate `=`, write `!=`"));
    }
    let negated = p.source(p.range_since(inner));
    if is_wrapped {
        p.expect(R_PAREN);
    }
    if let Some(fault) = fault {
        p.report(
            fault.with_fix("Write `!`", p.range_since(start), format!("!{negated}")).certain(),
        );
    }
    m.complete(p, NEGATION);
}

// test_err comparisons_of_other_languages
// p(X) :- q(X), X == 1, X \= 2, X =< 3, X<-1, Y is 4.
fn comparison(p: &mut Parser<'_>) {
    let m = p.start();
    terms::term(p);
    let respelt = match p.text() {
        "==" | "is" => Some(EQ),
        "\\=" | "\\==" => Some(BANG_EQ),
        "=<" => Some(LT_EQ),
        _ => None,
    };
    if let Some(kind) = respelt {
        respell(p, kind.text().unwrap_or_default());
        p.bump_as(kind);
    } else if p.at(SOMETIME_PAST) {
        let error = error(p.range(), "`<-` is read as a temporal operator");
        p.report(error.with_fix("Put a space after `<`", p.range(), "< -").certain());
        p.bump_as(LT);
    } else if p.at_any(COMPARISONS) {
        p.bump();
    } else {
        p.expected("`=`, `!=`, `<`, `<=`, `>` or `>=`");
        m.complete(p, COMPARISON);
        return;
    }
    terms::term(p);
    m.complete(p, COMPARISON);
}

// test temporal
// open(S)@[2024-01-01T08:30:00.5Z, _] :- <-[0d, 500ms] seen(S), shop(S)@[now].
fn atom(p: &mut Parser<'_>) {
    let m = p.start();
    if p.at_any(WINDOWS) {
        times(p, WINDOW);
    }
    if at_atom(p) {
        predicate(p, terms::term);
    } else {
        p.expected("an atom");
    }
    if p.at(AT) {
        times(p, WHEN);
    }
    m.complete(p, ATOM);
}

// test_err names_that_no_predicate_can_have
// now(1).
// Road(1).
// ready.

/// The name and the arguments of an atom.
pub(super) fn predicate(p: &mut Parser<'_>, argument: fn(&mut Parser<'_>) -> bool) {
    let (name, range) = (p.text(), p.range());
    match p.current() {
        NAME => p.bump(),
        VARIABLE => {
            let lower = name[..1].to_lowercase() + &name[1..];
            let error = error(range, "the name of a predicate starts with a small letter");
            p.fail(error.with_fix(format!("Write `{lower}`"), range, lower));
            p.bump_node(SyntaxKind::ERROR);
        }
        _ => {
            p.fail(error(
                range,
                format!("`{name}` is a reserved word, and cannot name a predicate"),
            ));
            p.bump_node(SyntaxKind::ERROR);
        }
    }
    if p.eat(L_PAREN) {
        return terms::separated(p, R_PAREN, argument);
    }
    let error = error(range, format!("`{name}` needs parentheses, even with no arguments"));
    p.fail(error.with_fix("Insert `()`", range, format!("{name}()")));
}

fn times(p: &mut Parser<'_>, kind: SyntaxKind) {
    let m = p.start();
    p.bump();
    let point = |p: &mut Parser<'_>| match p.at_any(POINTS) {
        true => p.bump(),
        false => {
            p.expected("a time, a duration, a variable or `now`");
            p.skip_while(|p| !matches!(p.current(), COMMA | R_BRACKET | DOT) && !at_item_start(p));
        }
    };
    if p.expect(L_BRACKET) {
        point(p);
        if p.eat(COMMA) || (kind == WINDOW && p.expect(COMMA)) {
            point(p);
        }
        p.expect(R_BRACKET);
    }
    m.complete(p, kind);
}

// test transform
// total(K, N) :- sale(K, C) |> do fn:group_by(K), let N = fn:sum(C).

// test_err transform_mistakes
// total(N) :- sale(C) |> do fn:group_by(), N = fn:sum(C), let M = 1.
fn transform(p: &mut Parser<'_>) {
    let m = p.start();
    p.bump();
    if p.eat(DO_KW) {
        call(p, "`do` takes a call of `fn:group_by`");
    } else {
        definition(p);
    }
    while p.eat(COMMA) || (p.at(LET_KW) && !p.expect(COMMA)) {
        definition(p);
    }
    m.complete(p, TRANSFORM);
}

fn definition(p: &mut Parser<'_>) {
    if !(p.at(LET_KW) || p.at(VARIABLE) && p.nth(1) == EQ) {
        return p.expected(if p.previous() == PIPE_GT { "`do` or `let`" } else { "`let`" });
    }
    let m = p.start();
    if p.expect(LET_KW) | p.expect(VARIABLE) && p.expect(EQ) {
        call(p, "`let` takes a call of a function");
    }
    m.complete(p, LET);
}

fn call(p: &mut Parser<'_>, rule: &str) {
    let (start, faults) = (p.position(), p.faults());
    let is_call = matches!(p.current(), NAME | L_BRACKET | L_BRACE | TYPE_NAME);
    if terms::term(p) && !is_call && p.faults() == faults {
        let error = error(p.range_since(start), rule);
        p.report(error.with_help("a plain value is bound in the body, with `=`"));
    }
}
