//! Expressions.

use super::{Parser, commas, name_as, types};
use crate::{CompletedMarker, SyntaxKind, TokenSet, styx::kind::*};

const LITERALS: TokenSet =
    TokenSet::new(&[INTEGER, FLOAT, STRING, TRUE_KW, FALSE_KW, NULL_KW, SUPER_KW]);
const PRIMARY: TokenSet = LITERALS.with(&[IDENT, L_PAREN, L_BRACKET, ECHO_KW]);
const PREFIX: TokenSet =
    TokenSet::new(&[PLUS_PLUS, MINUS_MINUS, STAR, AMP, BANG, TILDE, PLUS, MINUS]);
const ASSIGNMENT: TokenSet = TokenSet::new(&[EQ, STAR_EQ, SLASH_EQ, PERCENT_EQ, PLUS_EQ, MINUS_EQ])
    .with(&[AMP_EQ, PIPE_EQ, CARET_EQ, LT_LT_EQ, GT_GT_EQ]);

pub(super) fn at_start(p: &Parser) -> bool {
    p.at_any(PRIMARY.union(PREFIX))
}

pub(super) fn at_prefix(p: &Parser) -> bool {
    p.at_any(PREFIX)
}

/// The next operator, and how many tokens it is made of.
fn operator(p: &Parser) -> (SyntaxKind, u8) {
    let touching = |n| if p.touches_previous(n) { p.nth(n) } else { SyntaxKind::EOF };
    match p.current() {
        GT => match (touching(1), touching(2)) {
            (GT, EQ) => (GT_GT_EQ, 3),
            (GT, _) => (GT_GT, 2),
            (EQ, _) => (GT_EQ, 2),
            _ => (GT, 1),
        },
        kind => (kind, 1),
    }
}

/// How tightly a binary operator binds. The order is not that of C.
fn level(operator: SyntaxKind) -> u8 {
    match operator {
        IN_KW => 11,
        STAR | SLASH | PERCENT => 10,
        PLUS | MINUS => 9,
        AMP => 8,
        PIPE => 7,
        TILDE => 6,
        LT_LT | GT_GT => 5,
        CARET => 4,
        EQ_EQ | BANG_EQ | LT | LT_EQ | GT | GT_EQ => 3,
        AMP_AMP => 2,
        PIPE_PIPE => 1,
        _ => 0,
    }
}

pub(super) fn assignment(p: &mut Parser) {
    let Some(first) = expression(p).filter(|_| ASSIGNMENT.contains(operator(p).0)) else { return };
    let m = first.precede(p);
    while ASSIGNMENT.contains(operator(p).0) {
        let (kind, count) = operator(p);
        p.bump_glued(kind, count);
        expression(p);
    }
    m.complete(p, ASSIGN_EXPR);
}

/// An expression, or two with `..` between them.
pub(super) fn range(p: &mut Parser) {
    if let Some(start) = expression(p).filter(|_| p.at(DOT_DOT)) {
        let m = start.precede(p);
        p.bump();
        expression(p);
        m.complete(p, RANGE_EXPR);
    }
}

// test indexed_array_initializer
// unit a;
// const s8 b = [1, 2][0];
pub(super) fn initializer(p: &mut Parser) {
    let (start, is_array) = (p.position(), p.at(L_BRACKET));
    if expression(p).is_some_and(|it| is_array && it.kind() != ARRAY_EXPR) && !p.is_lost {
        let range = p.range_since(start);
        let warning = p.refused(range, "an initializer that goes on after an array");
        p.report(warning.with_help("put it in parentheses"));
    }
}

// test operators
// unit a;
// const auto b = 1 << 2 | 3 - 4 - -5 * 6 >= 7 >> 8 && c in d;
pub(super) fn expression(p: &mut Parser) -> Option<CompletedMarker> {
    binary(p, 0)
}

fn binary(p: &mut Parser, floor: u8) -> Option<CompletedMarker> {
    let mut done = unary(p)?;
    loop {
        let chain = level(operator(p).0);
        if chain <= floor {
            return Some(done);
        }
        let m = done.precede(p);
        while level(operator(p).0) == chain {
            let (kind, count) = operator(p);
            p.bump_glued(kind, count);
            binary(p, chain);
        }
        done = m.complete(p, BINARY_EXPR);
    }
}

// test postfix
// unit a;
// const auto b = *c?.d<s8>(1, 2)[3..4]++:u8;
pub(super) fn unary(p: &mut Parser) -> Option<CompletedMarker> {
    if at_prefix(p) {
        let m = p.start();
        p.bump();
        unary(p);
        return Some(m.complete(p, PREFIX_EXPR));
    }
    let mut done = primary(p)?;
    loop {
        let kind = match p.current() {
            PLUS_PLUS | MINUS_MINUS => POSTFIX_EXPR,
            L_BRACKET => INDEX_EXPR,
            L_PAREN => CALL_EXPR,
            COLON => CAST_EXPR,
            DOT | QUESTION_DOT => MEMBER_EXPR,
            _ => return Some(done),
        };
        let m = done.precede(p);
        p.bump();
        match kind {
            INDEX_EXPR => {
                range(p);
                p.close(R_BRACKET);
            }
            CALL_EXPR => {
                if !p.at(R_PAREN) {
                    commas(p, |p| _ = expression(p));
                }
                p.close(R_PAREN);
            }
            CAST_EXPR => _ = types::ty(p),
            MEMBER_EXPR if p.at_any(PRIMARY) && !p.at(IDENT) => _ = primary(p),
            MEMBER_EXPR => name_as(p, NAME_REF),
            _ => {}
        }
        done = m.complete(p, kind);
        if kind == MEMBER_EXPR && p.previous() == IDENT {
            done = instance(p, done);
        }
    }
}

pub(super) fn primary(p: &mut Parser) -> Option<CompletedMarker> {
    match p.current() {
        IDENT => {
            let name = p.bump_node(NAME_REF);
            Some(instance(p, name))
        }
        kind if LITERALS.contains(kind) => {
            let literal = p.bump_node(LITERAL);
            warn_of_comparison(p);
            Some(literal)
        }
        L_PAREN => {
            let m = p.start();
            p.bump();
            expression(p);
            p.close(R_PAREN);
            Some(m.complete(p, PAREN_EXPR))
        }
        L_BRACKET => {
            let m = p.start();
            p.bump();
            while !p.at(R_BRACKET) {
                initializer(p);
                if !p.eat(COMMA) {
                    break;
                }
            }
            p.close(R_BRACKET);
            Some(m.complete(p, ARRAY_EXPR))
        }
        ECHO_KW => Some(echo(p)),
        _ => {
            p.expected("an expression");
            None
        }
    }
}

// test less_than_or_template_arguments
// unit a;
// function f() { g(a < b, c > d); g<A, B>(c); h(a < b >> 1); }
/// The name that was just taken, with its template arguments if a `<` opens any.
fn instance(p: &mut Parser, name: CompletedMarker) -> CompletedMarker {
    if !p.at(LT) {
        return name;
    }
    let (line_start, open_braces) = (p.line_start, p.open_braces);
    let instance = p.inner.attempt(|inner| {
        let p = &mut Parser { inner, is_lost: false, line_start, open_braces };
        let m = name.precede(p);
        types::template_args(p);
        let is_operand = p.at_any(LITERALS.with(&[IDENT, ECHO_KW, BANG]));
        let is_longer_operator = matches!(p.current(), GT | EQ) && p.touches_previous(0);
        (!is_operand && !is_longer_operator).then(|| m.complete(p, INSTANCE_EXPR))
    });
    instance.unwrap_or_else(|| {
        warn_of_comparison(p);
        name
    })
}

fn warn_of_comparison(p: &mut Parser) {
    if p.at(LT) {
        let warning = p.refused(p.range(), "`<` after a name or a literal");
        p.report(warning.with_help("swap the sides, or put the left one in parentheses"));
    }
}

// test echo
// unit a;
// const auto b = echo(is, s8[], class, {c + 1;});

// test_err number_as_echo_argument
// unit a;
// const auto b = echo(getAttributeParameter, f, tag, 0);
fn echo(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    p.expect(L_PAREN);
    p.expect(IDENT);
    while p.eat(COMMA) {
        let is_alone = matches!(p.nth(1), COMMA | R_PAREN);
        if p.at_keyword() && is_alone && !p.at_any(types::BASIC) {
            p.bump_node(ECHO_KEYWORD);
        } else if p.at(L_BRACE) {
            let block = p.start();
            p.bump();
            expression(p);
            p.close(SEMICOLON);
            p.close(R_BRACE);
            block.complete(p, ECHO_BLOCK);
        } else if p.at(INTEGER) {
            let (error, block) = (p.expectation("a name or a type"), format!("{{{};}}", p.text()));
            p.lose(error.with_fix(format!("Change to `{block}`"), p.range(), block));
        } else {
            types::ty(p);
        }
    }
    p.close(R_PAREN);
    m.complete(p, ECHO)
}
