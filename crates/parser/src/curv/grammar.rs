//! Curv's phrases, from the loosest to the tightest.

use std::mem;

use text_size::TextRange;

use super::{
    codes::MISLEADING_SPACING,
    kind::*,
    listing::{Parser, after_head, listing},
};
use crate::{CompletedMarker, SyntaxError, SyntaxKind, TokenClass, TokenSet};

type Parsed = Option<CompletedMarker>;

const PRIMARY_FIRST: TokenSet = TokenSet::new(&[
    IDENTIFIER,
    NUMBER,
    SYMBOL,
    CHARACTER,
    STRING,
    STRING_HEAD,
    L_PAREN,
    L_BRACKET,
    L_BRACE,
]);
const BLOCK_FIRST: TokenSet =
    TokenSet::new(&[IF_KW, LET_KW, DO_KW, PARAMETRIC_KW, FOR_KW, WHILE_KW]);
pub(super) const ITEM_FIRST: TokenSet = PRIMARY_FIRST.union(BLOCK_FIRST).with(&[
    MINUS,
    PLUS,
    BANG,
    VAR_KW,
    DOT_DOT_DOT,
    INCLUDE_KW,
    TEST_KW,
    LOCAL_KW,
]);

/// The level of comparisons and ranges, which do not chain.
const RELATION: u8 = 4;

// test where_binds_to_the_value
// f x = y where y = x

pub(super) fn item(p: &mut Parser<'_, '_>) -> Parsed {
    let body = right_item(p)?;
    if !p.at(WHERE_KW) {
        return Some(body);
    }
    let m = body.precede(p);
    p.bump();
    in_value(p, false, right_item);
    Some(m.complete(p, WHERE))
}

fn in_value(p: &mut Parser<'_, '_>, is_in_value: bool, rule: fn(&mut Parser<'_, '_>) -> Parsed) {
    let outer = mem::replace(&mut p.is_in_value, is_in_value);
    rule(p);
    p.is_in_value = outer;
}

// test statements
// do local a = 1; while (a < 3) a := a + 1; for (i in b until c) if (i) ...i else k: a in a

// test definitions
// let include lib.noise; test assert t; f = x -> g << x in parametric n = 1 in n

fn right_item(p: &mut Parser<'_, '_>) -> Parsed {
    let first = p.current();
    if !BLOCK_FIRST.with(&[DOT_DOT_DOT, INCLUDE_KW, TEST_KW, LOCAL_KW]).contains(first) {
        return pair(p);
    }
    let m = p.start();
    p.bump();
    let kind = match first {
        IF_KW => {
            primary(p);
            right_item(p);
            if p.eat(ELSE_KW) {
                right_item(p);
            }
            IF
        }
        LET_KW => block(p, LET, right_item),
        DO_KW => block(p, DO, right_item),
        PARAMETRIC_KW => block(p, PARAMETRIC, item),
        FOR_KW => for_loop(p),
        WHILE_KW => {
            if !p.at(L_PAREN) {
                p.expected("`(`");
            }
            primary(p);
            right_item(p);
            WHILE
        }
        INCLUDE_KW | TEST_KW => {
            in_value(p, true, right_item);
            if first == TEST_KW { TEST } else { INCLUDE }
        }
        _ => {
            in_value(p, false, right_item);
            if first == LOCAL_KW { LOCAL } else { PREFIX }
        }
    };
    Some(m.complete(p, kind))
}

fn block(
    p: &mut Parser<'_, '_>,
    kind: SyntaxKind,
    body: fn(&mut Parser<'_, '_>) -> Parsed,
) -> SyntaxKind {
    listing(p, IN_KW);
    if p.expect(IN_KW) {
        body(p);
    }
    kind
}

fn for_loop(p: &mut Parser<'_, '_>) -> SyntaxKind {
    p.expect(L_PAREN);
    primary(p);
    p.expect(IN_KW);
    right_item(p);
    if p.eat(UNTIL_KW) {
        right_item(p);
    }
    p.expect(R_PAREN);
    right_item(p);
    FOR
}

fn pair(p: &mut Parser<'_, '_>) -> Parsed {
    let left = binary(p, 1)?;
    let kind = match p.current() {
        EQ => DEFINITION,
        COLON_EQ => ASSIGNMENT,
        COLON => FIELD,
        MINUS_GT => LAMBDA,
        LT_LT => BINARY,
        _ => return Some(left),
    };
    let m = left.precede(p);
    p.bump();
    match kind {
        DEFINITION => in_value(p, true, item),
        _ => _ = right_item(p),
    }
    Some(m.complete(p, kind))
}

fn level(kind: SyntaxKind) -> u8 {
    match kind {
        GT_GT | COLON_COLON | BANG | BACKTICK => 1,
        PIPE_PIPE => 2,
        AMP_AMP => 3,
        EQ_EQ | BANG_EQ | LT | LT_EQ | GT | GT_EQ | DOT_DOT | DOT_DOT_LT => RELATION,
        PLUS | MINUS | PLUS_PLUS => 5,
        STAR | SLASH => 6,
        _ => 0,
    }
}

// test operators
// a >> b `f` 1..<n by 2 || -2^c.d@e * f x + 1 < 3

// test_err chained_comparison
// [a < b < c, d]

fn binary(p: &mut Parser<'_, '_>, loosest: u8) -> Parsed {
    let mut left = power(p)?;
    let mut tightest = u8::MAX;
    loop {
        let operator = p.current();
        let level = level(operator);
        if level < loosest || level > tightest {
            return Some(left);
        }
        tightest = if level == RELATION { level - 1 } else { level };
        let is_like_sign =
            matches!(operator, PLUS | MINUS) && !p.touches_previous(0) && p.touches_previous(1);
        if is_like_sign && p.indent(0).is_none() && left.kind() == NAME {
            let message =
                format!("this `{}` stands between two operands, and is no sign", p.text());
            let error = SyntaxError::new(MISLEADING_SPACING, p.range(), message);
            p.report(error.with_help("write `f (-x)` for a call, or `a - x` for a difference"));
        }
        let m = left.precede(p);
        p.bump();
        let kind = match operator {
            BACKTICK => {
                postfix(p);
                p.expect(BACKTICK);
                INFIX
            }
            DOT_DOT | DOT_DOT_LT => RANGE,
            _ => BINARY,
        };
        binary(p, level + 1);
        if kind == RANGE && p.eat(BY_KW) {
            binary(p, level + 1);
        }
        left = m.complete(p, kind);
    }
}

// test unfinished_definition
// {f x = x +
//  g y = y}

fn power(p: &mut Parser<'_, '_>) -> Parsed {
    let follows_operator = p.is_in_value && p.previous().class() == Some(TokenClass::Operator);
    if follows_operator && p.at(IDENTIFIER) && p.indent(0).is_some() && starts_next_item(p, false) {
        return None;
    }
    let (m, kind) = if matches!(p.current(), MINUS | PLUS | BANG | VAR_KW) {
        (p.start(), PREFIX)
    } else {
        let base = postfix(p)?;
        if !p.at(CARET) {
            return Some(base);
        }
        (base.precede(p), BINARY)
    };
    p.bump();
    power(p);
    Some(m.complete(p, kind))
}

// test forgotten_semicolon
// let a = f 1
//     g [x] = 2
// in g

fn postfix(p: &mut Parser<'_, '_>) -> Parsed {
    let mut left = primary(p)?;
    // Where the latest argument starts, if a blank stands before it.
    let mut spaced_argument = None;
    loop {
        let kind = match p.current() {
            DOT => SELECT,
            AT => BINARY,
            next if PRIMARY_FIRST.contains(next) && !starts_next_item(p, true) => CALL,
            _ => return Some(left),
        };
        let (start, touches) = (p.position(), p.touches_previous(0));
        let is_misleading = |_: &usize| touches && kind == SELECT;
        let misleading = spaced_argument.filter(is_misleading);
        let m = left.precede(p);
        if kind != CALL {
            p.bump();
        }
        primary(p);
        left = m.complete(p, kind);
        if let Some(argument) = misleading {
            selects_from_call(p, p.range_since(argument));
        }
        spaced_argument = (kind == CALL && !touches).then_some(start);
    }
}

fn selects_from_call(p: &mut Parser<'_, '_>, range: TextRange) {
    let message = "this `.` applies to the result of the call, not to its argument";
    let error = SyntaxError::new(MISLEADING_SPACING, range, message);
    p.report(error.with_help("write `f (a.b)` for the argument, or `(f a).b` for the result"));
}

/// Whether a `;` was forgotten before the next token. Curv's grammar would read on, into a phrase
/// that is wrong wherever it stands, so this is no syntax error: lowering reports the gap.
fn starts_next_item(p: &mut Parser<'_, '_>, may_assign: bool) -> bool {
    let follower = match p.indent(0) {
        Some(_) => after_head(p, 0),
        None if p.at(IDENTIFIER) && p.nth(1) == EQ => EQ,
        None => return false,
    };
    let starts = (follower == COLON_EQ && may_assign) || (follower == EQ && p.is_in_value);
    if starts {
        p.split_at = Some(p.position());
    }
    starts
}

// test literals
// [0xFF, .5e-3, #a, #'b c', #""", 'it'_s', "a"_$_"]

// test_err half_typed
// {a = ; b = c. ; d = 1 + if (e) 2 else 3}

fn primary(p: &mut Parser<'_, '_>) -> Parsed {
    Some(match p.current() {
        IDENTIFIER => p.bump_node(NAME),
        NUMBER | SYMBOL | CHARACTER | STRING => p.bump_node(LITERAL),
        STRING_HEAD => template(p),
        L_PAREN => enclosed(p, R_PAREN, PARENS),
        L_BRACKET => enclosed(p, R_BRACKET, BRACKETS),
        L_BRACE => enclosed(p, R_BRACE, BRACES),
        first if BLOCK_FIRST.contains(first) && p.previous() != DOT => {
            let help = format!("as an operand, `{}` needs parentheses around it", p.text());
            let error = p.expectation("an operand").with_help(help);
            p.report(error);
            return right_item(p);
        }
        _ => {
            let wanted = if p.previous() == DOT { "a field or `[`" } else { "an expression" };
            p.expected(wanted);
            return None;
        }
    })
}

fn enclosed(p: &mut Parser<'_, '_>, closer: SyntaxKind, kind: SyntaxKind) -> CompletedMarker {
    let m = p.start();
    p.bump();
    listing(p, closer);
    p.expect(closer);
    m.complete(p, kind)
}

// test template
// "a $b${"$(c)"}
//  |$[1]"

fn template(p: &mut Parser<'_, '_>) -> CompletedMarker {
    let m = p.start();
    p.bump();
    while p.eat(DOLLAR) {
        primary(p);
        p.eat(STRING_MIDDLE);
    }
    p.expect(STRING_TAIL);
    m.complete(p, TEMPLATE)
}
