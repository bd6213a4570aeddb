//! Keli's grammar.
//!
//! Nothing ends a declaration, so it goes on for as long as it can. Layout is looked at only after
//! an error, to guess where the next one starts.

use text_size::TextRange;

use super::kind::*;
use crate::{Parser, SyntaxError, SyntaxKind, codes};

fn is_name(kind: SyntaxKind) -> bool {
    kind == WORD || kind == OPERATOR
}

/// Whether token `n` opens a parameter, as in `(this Int)`, and not an expression.
fn at_param(p: &Parser<'_>, n: usize) -> bool {
    p.nth(n) == L_PAREN && is_name(p.nth(n + 1)) && ![DOT, PIPE, R_PAREN].contains(&p.nth(n + 2))
}

/// Whether a function starts on a new line at token `n`, where an expression is wanted.
fn at_next_function(p: &Parser<'_>, n: usize) -> bool {
    at_param(p, n) && p.indent(n).is_some() && p.indent(n + 2).is_none()
}

fn at_declaration(p: &Parser<'_>) -> bool {
    match p.current() {
        EQ | L_BRACE => true,
        STRING => p.nth(1) == L_BRACE || at_param(p, 1),
        WORD | OPERATOR => p.nth_text(1).starts_with('=') || p.nth(1) == DOT && at_param(p, 3),
        _ => at_param(p, 0),
    }
}

/// Skips to a line that starts a declaration. An `=` further in than `indent` only goes on with one.
fn skip_to_declaration(p: &mut Parser<'_>, indent: usize) {
    p.skip_while(|p| {
        !(at_declaration(p) && p.indent(0).is_some_and(|it| it <= indent || !p.at(EQ)))
    });
}

// test declarations
// pi = 3.14 = pi
// Pair.of(A Type) = $.left(A) right(A)

// test_err each_declaration_recovers
// a = [1, 2
// b = a.
// (this Int).f | = 1 )
// c =
// {A} (this A).g = 1
pub(super) fn file(p: &mut Parser<'_>) {
    while !p.at_end() {
        let (start, faults) = (p.position(), p.faults());
        let m = p.start();
        let first = p.range().start();
        let kind = match p.current() {
            EQ => EVALUATED,
            WORD | OPERATOR if at_declaration(p) => named(p),
            L_PAREN if at_param(p, 0) || p.indent(0).is_some() => function(p),
            L_BRACE => function(p),
            STRING if [L_PAREN, L_BRACE].contains(&p.nth(1)) => function(p),
            _ => {
                m.abandon(p);
                no_declaration(p);
                continue;
            }
        };
        body(p);
        // What is left on the line was meant as a part of this declaration.
        if p.faults() == faults && !p.at_end() && !at_declaration(p) && p.indent(0) != Some(0) {
            leftover(p);
        }
        if p.faults() > faults && p.position() > start {
            let before = p.source(TextRange::up_to(first));
            skip_to_declaration(p, before.len() - before.trim_end_matches([' ', '\t']).len());
        }
        m.complete(p, kind);
    }
}

fn no_declaration(p: &mut Parser<'_>) {
    let help = match p.current() {
        STRING => {
            "a docstring may only stand before a function; to print a string, write `= \"…\"`"
        }
        _ => "a declaration is `name = value`, a function, or `= value` to print a value",
    };
    p.fail(p.expectation("a declaration").with_help(help));
    let start = p.position();
    p.skip_while(|p| p.position() == start || !(at_declaration(p) && p.indent(0).is_some()));
}

fn leftover(p: &mut Parser<'_>) {
    let error = p.expectation("`.` or the next declaration");
    p.fail(match p.current() {
        OPERATOR => error.with_help(format!("an operator is a message: `a.{}(b)`", p.text())),
        _ => error,
    });
}

// test_err equals_glued_to_an_operator
// origin=$.x(0)
fn body(p: &mut Parser<'_>) {
    if p.at(OPERATOR) && p.text().starts_with('=') && !at_param(p, 1) {
        let error = p.expectation("`=`").with_help(format!("`{}` is one operator", p.text()));
        let after = TextRange::empty(p.range().start() + text_size::TextSize::new(1));
        p.fail(error.with_fix("Put a space after `=`", after, " "));
    } else if p.expect(EQ) {
        expr(p);
    }
}

fn named(p: &mut Parser<'_>) -> SyntaxKind {
    if p.nth(1) == DOT && p.at(OPERATOR) {
        p.expected("a word to name the type");
    }
    p.bump();
    if p.eat(DOT) {
        signature(p);
    }
    NAMED
}

// test functions
// "Doc." {A Type} (this A) "Subject." .f | A "Result." = this.g
// (a Int).from(b Int) to(c Int) = a
fn function(p: &mut Parser<'_>) -> SyntaxKind {
    p.eat(STRING);
    while p.at(L_BRACE) {
        let m = p.start();
        typed_name(p, "a constraint, such as `Type`", R_BRACE);
        m.complete(p, TYPE_VAR);
    }
    if p.at(STRING) {
        p.fail(p.expectation("`(`").with_help("the docstring goes before the type variables"));
        p.bump();
    }
    if !p.at(L_PAREN) {
        p.expected("a parameter, such as `(this Int)`");
        p.skip_while(|p| !at_param(p, 0) && p.indent(0).is_none());
    }
    if p.at(L_PAREN) {
        param(p);
    }
    p.expect(DOT);
    signature(p);
    FUNCTION
}

/// What follows the dot: the identifiers with their parameters, and the result.
fn signature(p: &mut Parser<'_>) {
    let mut has_more = name(p) && p.at(L_PAREN);
    while has_more {
        param(p);
        has_more = is_name(p.current()) && p.nth(1) == L_PAREN;
        if has_more {
            p.bump();
        }
    }
    if p.at(PIPE) {
        let m = p.start();
        p.bump();
        expr_or(p, "a result type");
        p.eat(STRING);
        m.complete(p, RESULT_TYPE);
    }
}

fn param(p: &mut Parser<'_>) {
    let m = p.start();
    typed_name(p, "the parameter's type", R_PAREN);
    p.eat(STRING);
    m.complete(p, PARAM);
}

fn typed_name(p: &mut Parser<'_>, what: &str, close: SyntaxKind) {
    p.bump();
    name(p);
    expr_or(p, what);
    p.expect(close);
}

fn name(p: &mut Parser<'_>) -> bool {
    let is_there = is_name(p.current());
    if is_there {
        p.bump();
    } else {
        missing(p, "a name");
    }
    is_there
}

/// What is missing at the end of a line is missed there, not in the next declaration.
fn missing(p: &mut Parser<'_>, what: &str) {
    let mut error = p.expectation(what);
    if p.position() > 0 && p.indent(0).is_some() {
        error.range = p.range_since(p.position() - 1);
    }
    p.fail(error);
}

fn expr(p: &mut Parser<'_>) {
    expr_or(p, "an expression");
}

// test expressions
// = x | [1.f, 1.0.//(2), (.g.h("s") i(0x1F))]
fn expr_or(p: &mut Parser<'_>, what: &str) {
    let m = p.start();
    if is_name(p.current()) && p.nth(1) == PIPE {
        p.bump();
        p.bump();
        expr(p);
        m.complete(p, LAMBDA);
        return;
    }
    if !(p.at(DOT) || atom(p, what)) || !p.at(DOT) {
        return m.abandon(p);
    }
    while p.at(DOT) {
        message(p);
    }
    m.complete(p, CHAIN);
}

fn atom(p: &mut Parser<'_>, what: &str) -> bool {
    match p.current() {
        INT | FLOAT | STRING => _ = p.bump_node(LITERAL),
        OPERATOR if p.text() == "-" && [INT, FLOAT].contains(&p.nth(1)) => {
            let range = p.range().cover(p.nth_range(1));
            p.fail(SyntaxError::new(codes::SYNTAX_ERROR, range, "Keli has no negative literals"));
            return false;
        }
        WORD | OPERATOR => _ = p.bump_node(NAME_REF),
        L_PAREN if !at_next_function(p, 0) => {
            let m = p.start();
            parenthesised(p);
            m.complete(p, PAREN);
        }
        L_BRACKET => {
            let m = p.start();
            p.bump();
            if !p.at(R_BRACKET) {
                expr(p);
                while p.eat(COMMA) {
                    expr(p);
                }
            }
            p.expect(R_BRACKET);
            m.complete(p, ARRAY);
        }
        _ => {
            missing(p, what);
            return false;
        }
    }
    true
}

fn parenthesised(p: &mut Parser<'_>) {
    p.bump();
    expr(p);
    if p.at(COMMA) {
        return p.fail(
            p.expectation("`)`")
                .with_help("each argument has an identifier of its own: `a.from(b) to(c)`"),
        );
    }
    p.expect(R_PAREN);
}

// test a_parameter_is_no_argument
// a = 1.f
// (this Int).f = 1
fn message(p: &mut Parser<'_>) {
    let m = p.start();
    p.bump();
    let gap = TextRange::new(p.previous_end(), p.range().start().max(p.previous_end()));
    if p.source(gap).contains('/') {
        let message = "Keli's compiler refuses a comment after a dot";
        p.report(SyntaxError::new(codes::REFUSED_BY_COMPILER, gap, message));
    }
    let at_argument =
        |p: &Parser<'_>, n| p.nth(n) == L_PAREN && !(at_param(p, n) && starts_function(p, n));
    if name(p) && at_argument(p, 0) {
        parenthesised(p);
        while is_name(p.current()) && at_argument(p, 1) {
            p.bump();
            parenthesised(p);
        }
    }
    m.complete(p, MESSAGE);
}

/// Whether the parameter-like bracket at token `n` is best read as the start of a function. It is
/// not if it touches the name before it and no annotation follows on its line: `a.f(b, c)`.
fn starts_function(p: &Parser<'_>, n: usize) -> bool {
    let may_be_type = is_name(p.nth(n + 2)) || p.nth(n + 2) == L_PAREN;
    !p.touches_previous(n) || may_be_type && p.indent(n + 2).is_none()
}
