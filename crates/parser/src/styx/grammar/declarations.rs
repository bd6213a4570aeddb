//! Declarations.

use text_size::TextRange;

use super::{Parser, Rule, braces, commas, element, expressions, name, statements, types};
use crate::{Marker, SyntaxKind, TokenSet, styx::kind::*};

pub(super) const STORAGE: TokenSet = TokenSet::new(&[VAR_KW, CONST_KW, INIT_KW]);
const AGGREGATES: TokenSet =
    TokenSet::new(&[CLASS_KW, STRUCT_KW, INTERFACE_KW, UNION_KW, TEMPLATE_KW]);
pub(super) const FIRST: TokenSet = STORAGE
    .union(AGGREGATES)
    .with(&[AT, IMPORT_KW, PROTECTION_KW, STATIC_KW, FUNCTION_KW, ENUM_KW, AKA_KW, LABEL_KW])
    .with(&[VERSION_KW]);

// test alias_label_protection
// unit a;
// protection(private) aka Text = s8[]; label here;

// test_err semicolon_after_brace
// unit a;
// enum E { b };

// test_err statement_outside_function
// unit a;
// if (b) { c(); }
// var s32 d;
pub(super) fn declaration(p: &mut Parser) {
    let m = p.start();
    while p.at(AT) {
        attribute(p);
    }
    let kind = match p.current() {
        IMPORT_KW => import(p),
        PROTECTION_KW => protection(p),
        FUNCTION_KW => function(p),
        STATIC_KW if p.nth(1) == FUNCTION_KW => function(p),
        STATIC_KW | VAR_KW | CONST_KW | INIT_KW => variables(p),
        ENUM_KW => enumeration(p),
        VERSION_KW => version(p, declaration),
        AKA_KW => {
            p.bump();
            name(p);
            if p.expect(EQ) {
                types::ty(p);
            }
            p.end_statement();
            ALIAS
        }
        LABEL_KW => {
            p.bump();
            name(p);
            p.end_statement();
            LABEL
        }
        kind if AGGREGATES.contains(kind) => aggregate(p),
        _ if at_bare_variable(p) => variables(p),
        _ => return junk(p, m),
    };
    m.complete(p, kind);
}

fn junk(p: &mut Parser, m: Marker) {
    let error = p.expectation("a declaration");
    let error = match p.current() {
        SEMICOLON => error.with_fix("Remove `;`", p.range(), "").certain(),
        UNIT_KW => error.with_help("a file has one `unit` line, before all else"),
        _ => error,
    };
    p.lose(error);
    let start = p.position();
    let is_block = p.at(L_BRACE);
    if !is_block && (!p.at(R_BRACE) || p.open_braces < 0) {
        p.open_braces += isize::from(p.at(R_BRACE));
        p.skip_while(|p| p.position() == start);
    }
    if is_block || !matches!(p.previous(), SEMICOLON | R_BRACE) {
        p.skip_statement();
    }
    // The lines after a `}` that came too early are all one mistake.
    while !p.at_end() && !p.at_any(FIRST) && !p.at(R_BRACE) && !at_bare_variable(p) {
        let start = p.position();
        if !p.at(L_BRACE) {
            p.skip_while(|p| p.position() == start);
        }
        p.skip_statement();
    }
    m.abandon(p);
}

// test attributes
// unit a;
// @const @range(0, (-1), "x") function f();

// test_err attribute_before_statement
// unit a;
// function f() { @fast g(); }
fn attribute(p: &mut Parser) {
    let m = p.start();
    p.bump();
    if p.at_any(types::BASIC) {
        let warning = p.refused(p.range(), "a basic type as an attribute");
        p.report(warning);
    }
    // After a lone `@` at the end of a line, the keyword belongs to the declaration.
    let is_declaration = p.at_any(FIRST) && p.indent(0).is_some() && !FIRST.contains(p.nth(1));
    if p.at(IDENT) || (p.at_keyword() && !is_declaration) {
        p.bump_as(IDENT);
    } else {
        p.expected("the name of an attribute");
    }
    if p.eat(L_PAREN) {
        commas(p, |p| {
            if expressions::at_prefix(p) {
                let error = p.expectation("a name or a literal");
                p.lose(error.with_help("put any other parameter in parentheses: `@a((-1))`"));
            }
            expressions::primary(p);
        });
        p.close(R_PAREN);
    }
    m.complete(p, ATTRIBUTE);
}

// test imports
// unit a;
// import(0x10) b.c, d;
fn import(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if p.eat(L_PAREN) {
        p.expect(INTEGER);
        p.close(R_PAREN);
    }
    commas(p, unit_path);
    p.end_statement();
    IMPORT
}

pub(super) fn unit_path(p: &mut Parser) {
    if !p.at(IDENT) {
        return p.expected("the name of a unit");
    }
    let m = p.start();
    p.bump();
    while p.eat(DOT) && p.expect(IDENT) {}
    m.complete(p, UNIT_PATH);
}

fn protection(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.expect(L_PAREN);
    p.expect(IDENT);
    p.close(R_PAREN);
    PROTECTION
}

/// Whether a variable is declared here with no `var` or `const`.
pub(super) fn at_bare_variable(p: &Parser) -> bool {
    let is_type = p.at(IDENT) || p.at_any(types::BASIC) || p.at(AUTO_KW);
    let is_named = is_type && p.nth(1) == IDENT && p.indent(1).is_none();
    is_named && matches!(p.nth(2), EQ | SEMICOLON | COMMA)
}

// test variables
// unit a;
// static const s8[2] b = [1, 2,], c;

// test_err no_storage
// unit a;
// s32 b = 1;

// test_err half_typed_variable
// unit a;
// var
// function f() { }
// const s32 b = 1 +
// const s32 c = 2;
fn variables(p: &mut Parser) -> SyntaxKind {
    p.eat(STATIC_KW);
    storage(p);
    types::ty(p);
    commas(p, item);
    p.end_statement();
    VARIABLES
}

pub(super) fn storage(p: &mut Parser) {
    if p.at_any(STORAGE) {
        return p.bump();
    }
    let (error, before) = (p.expectation("`var` or `const`"), TextRange::empty(p.range().start()));
    p.lose(error.with_fix("Insert `var`", before, "var "));
}

pub(super) fn item(p: &mut Parser) {
    if p.is_lost && (!p.at(IDENT) || p.is_past_statement()) {
        return;
    }
    let m = p.start();
    name(p);
    if p.eat(EQ) {
        expressions::initializer(p);
    }
    m.complete(p, ITEM);
}

// test functions
// unit a;
// static function f<T,>(const var T a, b; s8 c;): T { }
// function g();

// test_err comma_between_groups
// unit a;
// function f(s32 a, s32 b) { }
fn function(p: &mut Parser) -> SyntaxKind {
    p.eat(STATIC_KW);
    p.bump();
    name(p);
    types::signature(p);
    if p.open_braces >= 0 && !p.at(L_BRACE) && !p.at(SEMICOLON) {
        p.expected("`{` or `;`");
    }
    if !p.eat(SEMICOLON) {
        statements::block(p);
    }
    FUNCTION
}

// test aggregates
// unit a;
// class C<T>: B, b.I { union U { } }
// template Pair<> { }
fn aggregate(p: &mut Parser) -> SyntaxKind {
    let keyword = p.current();
    p.bump();
    name(p);
    if p.at(LT) {
        types::template_params(p);
    } else if keyword == TEMPLATE_KW {
        p.expected("`<`");
    }
    if !matches!(keyword, UNION_KW | TEMPLATE_KW) && p.eat(COLON) {
        commas(p, types::base);
    }
    braces(p, declaration);
    AGGREGATE
}

// test enumeration
// unit a;
// enum E: u8 { b, c = 1 << 3 }

// test_err enum_commas
// unit a;
// enum E { b c, d }
// enum F { e, }
fn enumeration(p: &mut Parser) -> SyntaxKind {
    p.bump();
    name(p);
    if p.eat(COLON) {
        types::ty(p);
    }
    if !p.open_brace() {
        return ENUM;
    }
    loop {
        item(p);
        if p.at(COMMA) && p.nth(1) == R_BRACE {
            let mut error = p.expectation("");
            error.message = "no comma may follow the last member".to_owned();
            p.lose(error.with_fix("Remove `,`", p.range(), "").certain());
        }
        if p.eat(COMMA) {
            continue;
        }
        if p.at(R_BRACE) || p.at_end() || p.is_past_block() {
            break;
        }
        p.expect(COMMA);
        if !p.at(IDENT) {
            let is_open = p.open_braces > 0;
            p.skip_while(|p| !matches!(p.current(), COMMA | R_BRACE) && !p.at_any(FIRST));
            if !p.eat(COMMA) || (is_open && p.is_past_block()) {
                break;
            }
        } else if p.is_past_statement() {
            name(p);
        }
    }
    p.close_brace();
    ENUM
}

// test version
// unit a;
// version(b & !(c | d)) { var s8 e; } else var s16 e;
pub(super) fn version(p: &mut Parser, rule: Rule) -> SyntaxKind {
    p.bump();
    condition(p);
    branch(p, rule);
    if p.eat(ELSE_KW) {
        branch(p, rule);
    }
    VERSION
}

fn condition(p: &mut Parser) {
    let m = p.start();
    p.expect(L_PAREN);
    loop {
        p.eat(BANG);
        if p.at(L_PAREN) {
            condition(p);
        } else {
            p.expect(IDENT);
        }
        if !p.eat(AMP) && !p.eat(PIPE) {
            break;
        }
    }
    p.close(R_PAREN);
    m.complete(p, CONDITION);
}

fn branch(p: &mut Parser, rule: Rule) {
    let m = p.start();
    if p.at(L_BRACE) {
        braces(p, rule);
    } else if p.at(R_BRACE) || p.at_end() {
        p.expected("a declaration");
    } else if !p.is_lost {
        element(p, rule);
    }
    m.complete(p, BRANCH);
}
