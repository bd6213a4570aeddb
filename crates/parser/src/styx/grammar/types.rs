//! Types, signatures, and template parameters and arguments.

use text_size::TextRange;

use super::{Parser, commas, expressions, name, name_as};
use crate::{SyntaxError, TokenSet, codes::SYNTAX_ERROR, styx::kind::*};

pub(super) const BASIC: TokenSet = TokenSet::new(&[U8_KW, S8_KW, U16_KW, S16_KW, U32_KW, S32_KW])
    .with(&[U64_KW, S64_KW, USIZE_KW, SSIZE_KW, BOOL_KW, F32_KW, F64_KW]);

// test types
// unit a;
// var b.Box<s8>.Item*[4] c;
// var (function(s8 a): s8[])[] d;

// test_err modifiers_on_both_sides
// unit a;
// var (s8[])[] b;
/// Says whether the type ends in `*` or `[]`, inside or outside its parentheses.
pub(super) fn ty(p: &mut Parser) -> bool {
    let mut has_modifier = false;
    let mut done = match p.current() {
        AUTO_KW => {
            p.bump_node(BASIC_TYPE);
            return false;
        }
        kind if BASIC.contains(kind) || kind == SUPER_KW => p.bump_node(BASIC_TYPE),
        IDENT => {
            let m = p.start();
            loop {
                p.bump_node(NAME_REF);
                if p.at(LT) {
                    template_args(p);
                }
                if !p.eat(DOT) {
                    break;
                }
                if !p.at(IDENT) {
                    p.expected("a name");
                    break;
                }
            }
            m.complete(p, PATH_TYPE)
        }
        L_PAREN => {
            let m = p.start();
            p.bump();
            has_modifier = ty(p);
            p.close(R_PAREN);
            m.complete(p, PAREN_TYPE)
        }
        FUNCTION_KW | STATIC_KW if !at_next_function(p) => {
            let m = p.start();
            p.eat(STATIC_KW);
            p.expect(FUNCTION_KW);
            if p.at(IDENT) {
                name(p);
            }
            signature(p);
            m.complete(p, FUNCTION_TYPE)
        }
        _ => {
            p.expected("a type");
            return false;
        }
    };
    if has_modifier && matches!(p.current(), STAR | L_BRACKET) {
        let message = "`*` and `[]` go inside the parentheses of a type or after them, not both";
        p.lose(SyntaxError::new(SYNTAX_ERROR, p.range(), message));
    }
    while matches!(p.current(), STAR | L_BRACKET) {
        let m = done.precede(p);
        has_modifier = true;
        if p.eat(STAR) {
            done = m.complete(p, POINTER_TYPE);
            continue;
        }
        p.bump();
        if !p.at(R_BRACKET) {
            expressions::expression(p);
        }
        p.close(R_BRACKET);
        done = m.complete(p, ARRAY_TYPE);
    }
    has_modifier
}

/// Whether the type is missing, and this `function` starts the next declaration.
fn at_next_function(p: &mut Parser) -> bool {
    let is_named = p.at(FUNCTION_KW) && p.nth(1) == IDENT && p.nth_text(1) != "_";
    if !is_named || p.previous() == COLON || !p.is_past_statement() {
        return false;
    }
    let (line_start, open_braces) = (p.line_start, p.open_braces);
    p.inner.lookahead(|inner| {
        let p = &mut Parser { inner, is_lost: false, line_start, open_braces };
        p.bump();
        p.bump();
        signature(p);
        p.at(L_BRACE)
    })
}

/// A base of an aggregate: a dotted name with no template arguments.
pub(super) fn base(p: &mut Parser) {
    if !p.at(IDENT) {
        return p.expected("the name of a type");
    }
    let m = p.start();
    p.bump_node(NAME_REF);
    while p.eat(DOT) {
        name_as(p, NAME_REF);
    }
    m.complete(p, PATH_TYPE);
}

/// What follows the name of a function.
pub(super) fn signature(p: &mut Parser) {
    if p.at(LT) {
        template_params(p);
    }
    let m = p.start();
    if p.expect(L_PAREN) || !(p.at(L_BRACE) || p.at(SEMICOLON) || p.is_past_statement()) {
        while !p.at(R_PAREN) && param_group(p) {}
        p.close(R_PAREN);
    }
    m.complete(p, PARAM_LIST);
    if p.eat(COLON) {
        ty(p);
    }
}

/// Says whether another group may follow.
fn param_group(p: &mut Parser) -> bool {
    let m = p.start();
    while p.eat(VAR_KW) || p.eat(CONST_KW) {}
    ty(p);
    name(p);
    let mut is_cut = false;
    while p.at(COMMA) && !is_cut {
        let is_named_type = p.nth(1) == IDENT && matches!(p.nth(2), IDENT | STAR | L_BRACKET | DOT);
        is_cut = is_named_type || BASIC.with(&[VAR_KW, CONST_KW]).contains(p.nth(1));
        if is_cut {
            let error = p.expectation("`;`").with_help("commas separate names of one type");
            p.lose(error.with_fix("Change to `;`", p.range(), ";").certain());
        } else {
            p.bump();
            name(p);
        }
    }
    m.complete(p, PARAM_GROUP);
    if is_cut {
        return p.eat(COMMA);
    }
    if !p.at(SEMICOLON) && !p.at(R_PAREN) {
        p.expect(R_PAREN);
        p.skip(TokenSet::new(&[SEMICOLON, R_PAREN]), |_| false);
    }
    // In a broken list, a `;` at the end of a line more likely ends the declaration.
    !(p.is_lost && p.indent(1).is_some()) && p.eat(SEMICOLON)
}

pub(super) fn template_params(p: &mut Parser) {
    let m = p.start();
    p.bump();
    while p.at(IDENT) {
        name(p);
        if !p.eat(COMMA) {
            break;
        }
    }
    if !p.expect(GT) {
        p.skip(TokenSet::new(&[GT, L_PAREN, SEMICOLON]), |_| false);
        p.eat(GT);
    }
    m.complete(p, TEMPLATE_PARAMS);
}

// test nested_template_arguments
// unit a;
// var Box<Box<s8>> b;
pub(super) fn template_args(p: &mut Parser) {
    let m = p.start();
    p.bump();
    commas(p, |p| _ = ty(p));
    if p.at(GT) && p.previous() == GT && p.touches_previous(0) {
        let warning = p.refused(p.range(), "`>>` at the end of template arguments");
        let between = TextRange::empty(p.range().start());
        p.report(warning.with_fix("Insert a space", between, " ").certain());
    }
    p.expect(GT);
    m.complete(p, TEMPLATE_ARGS);
}
