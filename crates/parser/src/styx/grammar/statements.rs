//! Statements.

use super::{Parser, braces, commas, declarations, element, expressions, name, name_as, types};
use crate::{SyntaxKind, TokenSet, styx::kind::*};

pub(super) fn block(p: &mut Parser) {
    let m = p.start();
    braces(p, statement);
    m.complete(p, BLOCK);
}

// test simple_statements
// unit a;
// function f() { ; a = b += 1; throw *e; assert(a); goto(@end) g(); break (a); return; }

// test_err missing_semicolon
// unit a;
// function f() {
//     g(1)
//     h(2 3);
//     i.
//     return;
// }
fn statement(p: &mut Parser) {
    let first = p.current();
    let is_declaration = declarations::FIRST.contains(first) && first != VERSION_KW;
    if is_declaration || declarations::at_bare_variable(p) {
        return declarations::declaration(p);
    }
    if first == L_BRACE {
        return block(p);
    }
    let m = p.start();
    let kind = match first {
        VERSION_KW => declarations::version(p, statement),
        IF_KW => conditional(p),
        WHILE_KW => {
            p.bump();
            condition(p, false);
            body(p);
            WHILE
        }
        FOREACH_KW => foreach(p),
        SWITCH_KW => switch(p),
        TRY_KW => attempt(p),
        _ => simple(p),
    };
    m.complete(p, kind);
}

/// A statement that ends in `;`.
fn simple(p: &mut Parser) -> SyntaxKind {
    let first = p.current();
    let kind = match first {
        THROW_KW => THROW,
        ASSERT_KW => ASSERT,
        RETURN_KW => RETURN,
        BREAK_KW | CONTINUE_KW | GOTO_KW => JUMP,
        _ => EXPR_STMT,
    };
    if kind != EXPR_STMT {
        p.bump();
    } else if first != SEMICOLON && !expressions::at_start(p) {
        let (error, start) = (p.expectation("a statement"), p.position());
        p.lose(error);
        p.skip_while(|p| p.position() == start && !p.at(R_BRACE));
    }
    if kind == JUMP && (first == GOTO_KW || (p.at(L_PAREN) && p.nth(1) == AT)) {
        target(p);
    }
    match kind {
        THROW => _ = expressions::unary(p),
        ASSERT => parenthesised(p),
        _ if expressions::at_start(p) => expressions::assignment(p),
        _ => {}
    }
    p.end_statement();
    kind
}

fn target(p: &mut Parser) {
    let m = p.start();
    if !p.at(L_PAREN) || p.nth(1) != AT {
        p.expected("a target, as in `(@name)`");
    }
    p.eat(L_PAREN);
    p.eat(AT);
    name_as(p, NAME_REF);
    p.close(R_PAREN);
    m.complete(p, TARGET);
}

fn parenthesised(p: &mut Parser) {
    p.expect(L_PAREN);
    expressions::expression(p);
    p.close(R_PAREN);
}

/// The statement that a heading governs.
fn body(p: &mut Parser) {
    if p.is_lost && !p.at(L_BRACE) {
        p.skip(TokenSet::new(&[SEMICOLON]), |p| p.indent(0).is_some());
    }
    if matches!(p.current(), R_BRACE | ELSE_KW | ON_KW | FINALLY_KW) || p.at_end() {
        return p.expected("a statement");
    }
    let is_indented = p.indent(0).is_some_and(|it| it > p.line_start);
    // The file has a spare `}`, and it ends an indented stretch here: the `{` is what is missing.
    if p.open_braces < 0 && is_indented && !p.at(L_BRACE) && has_own_closer(p) {
        return block(p);
    }
    element(p, statement);
}

/// Whether the next line that is not indented below the present statement is a `}` in line with it.
fn has_own_closer(p: &Parser) -> bool {
    const FARTHEST: usize = 1000;
    let mut lines = (0..FARTHEST).filter_map(|n| Some((p.nth(n), p.indent(n)?)));
    lines.find(|&(_, indent)| indent <= p.line_start) == Some((R_BRACE, p.line_start))
}

// test conditions
// unit a;
// function f() { if (const s8 a = g()) ; else if a { } while a > b { } }

// test_err bare_condition_before_statement
// unit a;
// function f() { if a g(); }
fn conditional(p: &mut Parser) -> SyntaxKind {
    p.bump();
    condition(p, true);
    body(p);
    if p.eat(ELSE_KW) {
        body(p);
    }
    IF
}

fn condition(p: &mut Parser, may_declare: bool) {
    if may_declare && p.at(L_PAREN) && declarations::STORAGE.contains(p.nth(1)) {
        p.bump();
        let (outer, m) = (p.start(), p.start());
        p.bump();
        types::ty(p);
        declarations::item(p);
        m.complete(p, VARIABLES);
        outer.complete(p, IF_VARIABLE);
        return p.close(R_PAREN);
    }
    if p.at(L_PAREN) {
        return parenthesised(p);
    }
    let start = p.position();
    let is_binary = expressions::expression(p).is_some_and(|it| it.kind() == BINARY_EXPR);
    let range = p.range_since(start);
    if !p.at(L_BRACE) && !p.at(SEMICOLON) {
        let error = p.expectation("`{`");
        p.lose(error.with_help("before any other statement, a condition needs parentheses"));
    } else if is_binary && p.at(L_BRACE) && !p.is_lost {
        let warning = p.refused(range, "an operator in a condition with no parentheses");
        let mended = format!("({})", p.source(range));
        p.report(warning.with_fix("Add parentheses", range, mended).certain());
    }
}

// test foreach
// unit a;
// function f() { foreach (const s8 i, var auto j; 0..9) g(); }
fn foreach(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.expect(L_PAREN);
    bindings(p, declarations::storage);
    if !p.expect(SEMICOLON) {
        p.skip(TokenSet::new(&[SEMICOLON, R_PAREN]), |_| false);
        p.eat(SEMICOLON);
    }
    expressions::range(p);
    p.close(R_PAREN);
    body(p);
    FOREACH
}

fn bindings(p: &mut Parser, before_type: super::Rule) {
    let all = p.start();
    commas(p, |p| {
        let m = p.start();
        before_type(p);
        types::ty(p);
        let item = p.start();
        name(p);
        item.complete(p, ITEM);
        m.complete(p, VARIABLES);
    });
    all.complete(p, BINDINGS);
}

// test switch
// unit a;
// function f() { switch (a) { on (1, 2..3) g(); else { } } }

// test_err switch_with_no_arm
// unit a;
// function f() { switch (a) { } }
fn switch(p: &mut Parser) -> SyntaxKind {
    p.bump();
    parenthesised(p);
    if !p.open_brace() {
        return SWITCH;
    }
    if !p.at(ON_KW) {
        p.expected("`on`");
    }
    let mut is_done = false;
    while !p.at(R_BRACE) && !p.at_end() && !p.is_past_block() {
        if is_done || !(p.at(ON_KW) || p.at(ELSE_KW)) {
            let error = p.expectation(if is_done { "`}`" } else { "`on`, `else` or `}`" });
            p.lose(error);
        }
        is_done |= p.at(ELSE_KW);
        match p.current() {
            ON_KW => element(p, |p| arm(p, |p| commas(p, expressions::range))),
            ELSE_KW => element(p, |p| {
                p.bump();
                body(p);
            }),
            _ => {
                element(p, statement);
                p.is_lost = true;
            }
        }
    }
    p.close_brace();
    SWITCH
}

fn arm(p: &mut Parser, heading: super::Rule) {
    let m = p.start();
    p.bump();
    p.expect(L_PAREN);
    heading(p);
    p.close(R_PAREN);
    body(p);
    m.complete(p, ON);
}

// test try
// unit a;
// function f() { try g(); on (Fault e, b.Other o) h(); finally i(); }
fn attempt(p: &mut Parser) -> SyntaxKind {
    p.bump();
    body(p);
    while p.at(ON_KW) {
        arm(p, |p| {
            bindings(p, |p| {
                if !p.at(IDENT) {
                    p.expected("the name of a type");
                }
            });
        });
    }
    if p.eat(FINALLY_KW) {
        body(p);
    }
    TRY
}
