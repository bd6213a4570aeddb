//! The declarations of types and of subtype relations.

use super::{declarations::value, expressions::expression, types::ty, *};

const VARIANT_FIRST: TokenSet = TokenSet::new(&[UPPER_NAME, SUBTYPE_KW]);

pub(super) fn open_type(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    name(p, UPPER_NAME);
    m.complete(p, OPEN_TYPE)
}

// test dynamic_types 0.4
// opentype A; dynamictype B = !"b" | C.N

// test_err dynamic_union_is_gone 0.5
// dynamictype A; dynamictype B = !"b"; dynamictype C = A | B

// test_err abstract_dynamic_type_is_new 0.4
// dynamictype A
pub(super) fn dynamic_type(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    let (start, faults) = (p.position(), p.faults());
    p.bump();
    name(p, UPPER_NAME);
    let is_concrete = p.at(EQ) && p.nth(1) == ANCHOR && p.nth(2) != PIPE;
    let is_abstract = !p.at(EQ);
    let mut separator = EQ;
    while p.eat(std::mem::replace(&mut separator, PIPE)) {
        if p.at(UPPER_NAME) {
            p.bump_node(TYPE_NAME);
        } else if !p.eat(ANCHOR) {
            p.expected("an anchor or a dynamic type");
        }
    }
    match p.version {
        _ if is_concrete || p.faults() > faults => {}
        Version::V0_4 if is_abstract => p.wrong_version(start, "`dynamictype` without `=`", "0.5"),
        Version::V0_5 if !is_abstract => p.wrong_version(start, "a union of dynamic types", "0.4"),
        _ => {}
    }
    m.complete(p, DYNAMIC_TYPE)
}

// test datatypes 0.4
// datatype T +a {-p,+q} <: S of
//     A; B a (List q);
//     R of Mk.S; x: a = 1 end;
//     subtype datatype U of C end
// end;
// datatype storable P of Mk Text !"p"; subtype datatype storable Q of end end

// test braced_datatypes 0.6
// datatype T a (+p,-q) { A Integer; R { x: a }; subtype datatype U { C } }

// test_err storable_mismatch 0.4
// datatype storable P of A Text end;
// datatype Q of B !"b" end;
// datatype R a of end
pub(super) fn datatype(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    let is_storable = p.eat(STORABLE_KW);
    name(p, UPPER_NAME);
    parameters(p);
    let start = p.position();
    if p.eat(LT_COLON) {
        ty(p);
        if is_storable {
            p.error_since(start, "a storable datatype cannot have a supertype");
        }
    }
    variants(p, is_storable);
    m.complete(p, DATATYPE)
}

fn parameters(p: &mut Parser) {
    let (open, close) = if p.has_braces() { (L_PAREN, R_PAREN) } else { (L_BRACE, R_BRACE) };
    let at_pair = |p: &Parser| p.at(open) && (p.has_braces() || p.nth(1) != UPPER_NAME);
    while p.at_sign() || p.at(LOWER_NAME) || at_pair(p) {
        let m = p.start();
        if p.at(open) {
            bracketed(p, close, range_parameter);
        } else if p.at(LOWER_NAME) && p.has_braces() {
            name(p, LOWER_NAME);
        } else {
            signed_parameter(p, None);
        }
        m.complete(p, TYPE_PARAM);
    }
}

fn range_parameter(p: &mut Parser) {
    let second = if p.at_operator("+") { "-" } else { "+" };
    signed_parameter(p, None);
    if p.expect(COMMA) {
        signed_parameter(p, Some(second));
    }
}

fn signed_parameter(p: &mut Parser, sign: Option<&str>) {
    match sign {
        Some(sign) if !p.at_operator(sign) => p.expected(&format!("`{sign}`")),
        None if !p.at_sign() => {
            let help = "before 0.6, each parameter states its variance";
            let error = p.expectation("`+` or `-`").with_help(help);
            p.fail(error);
        }
        _ => {}
    }
    if p.at_sign() {
        p.bump();
    }
    name(p, LOWER_NAME);
}

fn variants(p: &mut Parser, is_storable: bool) {
    let rule: fn(&mut Parser) =
        if is_storable { |p| variant(p, true) } else { |p| variant(p, false) };
    block(p, &Item { what: "a constructor", first: VARIANT_FIRST, rule });
}

fn variant(p: &mut Parser, is_storable: bool) {
    let m = p.start();
    if p.eat(SUBTYPE_KW) {
        p.expect(DATATYPE_KW);
        if is_storable {
            p.expect(STORABLE_KW);
        }
        name(p, UPPER_NAME);
        variants(p, is_storable);
        m.complete(p, SUB_DATATYPE);
        return;
    }
    name(p, UPPER_NAME);
    if !is_storable && p.at(if p.has_braces() { L_BRACE } else { OF_KW }) {
        member_list(p);
    } else {
        while p.at_any(types::ATOM_FIRST) {
            types::atom(p);
        }
        let start = p.position();
        match (is_storable, p.eat(ANCHOR)) {
            (true, false) => {
                let help = "each constructor of a storable datatype ends in one, as in `!\"name\"`";
                let error = p.expectation("an anchor").with_help(help);
                p.fail(error);
            }
            (false, true) => p.error_since(start, "only a storable datatype has anchors"),
            _ => {}
        }
    }
    m.complete(p, CONSTRUCTOR);
}

pub(super) fn member_list(p: &mut Parser) {
    let m = p.start();
    let first = TokenSet::new(&[LOWER_NAME, UPPER_NAME]);
    block(p, &Item { what: "a member", first, rule: member });
    m.complete(p, MEMBER_LIST);
}

fn member(p: &mut Parser) {
    if p.at(UPPER_NAME) {
        p.bump_node(NAME_REF);
        return;
    }
    let m = p.start();
    name(p, LOWER_NAME);
    if p.expect(COLON) {
        ty(p);
    }
    if p.eat(EQ) {
        expression(p);
    }
    m.complete(p, MEMBER);
}

// test subtypes 0.4
// subtype A <: B; subtype trustme List a <: C = f
pub(super) fn subtype(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    p.eat(TRUSTME_KW);
    ty(p);
    if p.close(LT_COLON) {
        ty(p);
    }
    if p.eat(EQ) {
        expression(p);
    }
    m.complete(p, SUBTYPE)
}

// test synonyms_and_predicates 0.6
// type storable Two +a = a *: a; predicatetype Small <: Integer = fn n => n < 9; entitytype E

// test_err synonyms_are_new 0.5
// let opentype E end; type Name = Text
pub(super) fn synonym(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    let start = p.position();
    p.bump();
    if !p.has_braces() {
        p.wrong_version(start, "a type synonym", "0.6");
    }
    p.eat(STORABLE_KW);
    name(p, UPPER_NAME);
    parameters(p);
    if p.close(EQ) {
        ty(p);
    }
    m.complete(p, TYPE_SYNONYM)
}

pub(super) fn predicate_type(p: &mut Parser) -> CompletedMarker {
    let m = p.start();
    p.bump();
    p.eat(STORABLE_KW);
    name(p, UPPER_NAME);
    if p.expect(LT_COLON) {
        ty(p);
    }
    value(p);
    m.complete(p, PREDICATE_TYPE)
}
