//! Types.

use super::*;

pub(super) const ATOM_FIRST: TokenSet = TokenSet::new(&[LOWER_NAME, UPPER_NAME, L_PAREN]);

const RANGE_ITEM_FIRST: TokenSet = ATOM_FIRST.with(&[REC_KW, OPERATOR, L_BRACE]);

const OPERATORS: Operators = Operators {
    node: INFIX_TYPE,
    fixity: |p| {
        let is_operator =
            p.at(OPERATOR) && !matches!(crate::pinafore::bare_name(p.text()), "+" | "-");
        is_operator.then(|| Fixity::of_type(p.text()))
    },
    operand: |p| if at_range(p) { argument(p) } else { application(p) },
};

// test types 0.4
// x: rec r, Maybe r | a *: b -> Model {-p, +q} +Text & (c +: d) = y

// test braced_ranges 0.6
// x: Model (-p, +q) (a) () -> (+a, b) ~> c = y

// test_err lone_range 0.4
// x: {-a, +b} = y
pub(super) fn ty(p: &mut Parser) {
    let Some(first) = joined(p) else { return };
    if matches!(p.current(), PIPE | AMP) {
        let m = first.precede(p);
        while p.eat(PIPE) || p.eat(AMP) {
            joined(p);
        }
        m.complete(p, JOIN_TYPE);
    }
}

/// What stands between `|` and `&`.
fn joined(p: &mut Parser) -> Option<CompletedMarker> {
    if p.at(REC_KW) {
        let m = p.start();
        p.bump();
        name(p, LOWER_NAME);
        p.expect(COMMA);
        ty(p);
        return Some(m.complete(p, REC_TYPE));
    }
    let (start, faults) = (p.position(), p.faults());
    let result = infix(p, &OPERATORS, 0)?;
    if matches!(result.kind(), RANGE_TYPE | SIGNED_TYPE) && p.faults() == faults {
        p.error_since(start, "a range is not a type: it can only be the argument of one");
    }
    Some(result)
}

/// Whether what starts here may be a range, which only an argument can be.
fn at_range(p: &Parser) -> bool {
    p.at_sign() || p.at(if p.has_braces() { L_PAREN } else { L_BRACE })
}

fn application(p: &mut Parser) -> Option<CompletedMarker> {
    let at_argument = |p: &Parser| at_range(p) || p.at_any(ATOM_FIRST);
    let head = atom(p)?;
    if head.kind() != TYPE_NAME || !at_argument(p) {
        return Some(head);
    }
    let m = head.precede(p);
    while at_argument(p) {
        argument(p);
    }
    Some(m.complete(p, APPLY_TYPE))
}

fn argument(p: &mut Parser) -> Option<CompletedMarker> {
    if !at_range(p) {
        return atom(p);
    }
    let m = p.start();
    if p.at_sign() {
        p.bump();
        atom(p);
        return Some(m.complete(p, SIGNED_TYPE));
    }
    let is_plain = p.has_braces() && p.nth(1) != OPERATOR;
    let close = if p.has_braces() { R_PAREN } else { R_BRACE };
    let count = bracketed(p, close, |p| commas(p, "a type", RANGE_ITEM_FIRST, range_item));
    Some(m.complete(p, if is_plain && count == 1 { PAREN_TYPE } else { RANGE_TYPE }))
}

fn range_item(p: &mut Parser) {
    if !p.at_sign() {
        return ty(p);
    }
    let m = p.start();
    p.bump();
    ty(p);
    m.complete(p, SIGNED_TYPE);
}

pub(super) fn atom(p: &mut Parser) -> Option<CompletedMarker> {
    match p.current() {
        UPPER_NAME => Some(p.bump_node(TYPE_NAME)),
        LOWER_NAME => {
            unqualified(p);
            Some(p.bump_node(TYPE_VAR))
        }
        L_PAREN => {
            let m = p.start();
            bracketed(p, R_PAREN, ty);
            Some(m.complete(p, PAREN_TYPE))
        }
        _ => {
            p.expected("a type");
            None
        }
    }
}
