//! Patterns, and the look ahead that tells one from an expression.

use super::*;

pub(super) const FIRST: TokenSet =
    TokenSet::new(&[LOWER_NAME, UPPER_NAME, UNDERSCORE, NUMBER, STRING, L_PAREN, L_BRACKET]);

/// Every token that a pattern can hold, its types included, but for braces.
const INSIDE: TokenSet = FIRST.with(&[
    R_PAREN,
    R_BRACKET,
    COMMA,
    OPERATOR,
    AT,
    COLON,
    COLON_QUESTION,
    PIPE,
    AMP,
    AS_KW,
    REC_KW,
]);

/// Recovery looks no further than this for the end of a pattern.
const MAX_GUESS_TOKENS: usize = 100;

/// The first token from `start` on that no pattern can hold, if `goes_on` allows all before it.
pub(super) fn scan(
    p: &crate::Parser<'_>,
    start: usize,
    has_braces: bool,
    goes_on: impl Fn(usize) -> bool,
) -> Option<SyntaxKind> {
    let inside = if has_braces { INSIDE } else { INSIDE.with(&[L_BRACE, R_BRACE]) };
    let end = (start..).find(|&n| !inside.contains(p.nth(n)) || !goes_on(n))?;
    Some(p.nth(end)).filter(|&it| !inside.contains(it))
}

/// The token after the pattern that starts here, if it is one. `=`, `<-` and `=>` prove that it is.
pub(super) fn token_after(p: &crate::Parser<'_>, has_braces: bool) -> Option<SyntaxKind> {
    scan(p, 0, has_braces, |_| true).filter(|_| p.at_any(FIRST))
}

/// If a line starts here with a pattern and `=`, `<-` or `=>`, that token.
///
/// No expression goes on into such a line, so the one before it was left unfinished.
pub(super) fn line_binds(p: &crate::Parser<'_>, has_braces: bool) -> Option<SyntaxKind> {
    let indent = p.indent(0).filter(|_| p.at_any(FIRST))?;
    let goes_on = |n| n == 0 || (n < MAX_GUESS_TOKENS && p.indent(n).is_none_or(|it| it > indent));
    scan(p, 0, has_braces, goes_on).filter(|it| matches!(*it, EQ | LT_MINUS | EQ_GT))
}

// test patterns 0.4
// fn Just x :: _ :: rest, all @ [a, "b"], (+), (1, ()), Mk.R as N, y :? T : U => x
pub(super) fn pattern(p: &mut Parser) -> Option<CompletedMarker> {
    let mut result = cons(p)?;
    while matches!(p.current(), COLON | COLON_QUESTION | AS_KW) {
        let m = result.precede(p);
        result = if p.eat(AS_KW) {
            namespace_ref(p);
            m.complete(p, NAMESPACE_PAT)
        } else {
            p.bump();
            types::ty(p);
            m.complete(p, TYPED_PAT)
        };
    }
    Some(result)
}

fn cons(p: &mut Parser) -> Option<CompletedMarker> {
    let first = application(p)?;
    if !p.at_operator("::") {
        return Some(first);
    }
    let m = first.precede(p);
    while p.at_operator("::") {
        p.bump();
        application(p);
    }
    Some(m.complete(p, CONS_PAT))
}

fn application(p: &mut Parser) -> Option<CompletedMarker> {
    match p.current() {
        UPPER_NAME | NUMBER | STRING if FIRST.contains(p.nth(1)) => Some(constructor(p, true)),
        _ => both(p),
    }
}

fn constructor(p: &mut Parser, takes_arguments: bool) -> CompletedMarker {
    let m = p.start();
    let kind = if p.at(UPPER_NAME) {
        p.bump_node(NAME_REF);
        CONSTRUCTOR_PAT
    } else {
        p.bump();
        LITERAL_PAT
    };
    while takes_arguments && p.at_any(FIRST) {
        both(p);
    }
    m.complete(p, kind)
}

fn both(p: &mut Parser) -> Option<CompletedMarker> {
    let first = atom(p)?;
    if !p.at(AT) {
        return Some(first);
    }
    let m = first.precede(p);
    while p.eat(AT) {
        atom(p);
    }
    Some(m.complete(p, BOTH_PAT))
}

pub(super) fn atom(p: &mut Parser) -> Option<CompletedMarker> {
    Some(match p.current() {
        UPPER_NAME | NUMBER | STRING => constructor(p, false),
        LOWER_NAME => {
            unqualified(p);
            p.bump_node(NAME)
        }
        UNDERSCORE => p.bump_node(WILDCARD_PAT),
        L_PAREN => {
            let m = p.start();
            bracketed(p, R_PAREN, |p| match p.current() {
                OPERATOR => _ = p.bump_node(NAME),
                _ => _ = patterns(p),
            });
            m.complete(p, PAREN_PAT)
        }
        L_BRACKET => {
            let m = p.start();
            bracketed(p, R_BRACKET, patterns);
            m.complete(p, LIST_PAT)
        }
        _ => {
            p.expected("a pattern");
            return None;
        }
    })
}

/// Patterns with commas between them. Gives how many there are.
pub(super) fn patterns(p: &mut Parser) -> usize {
    commas(p, "a pattern", FIRST, |p| _ = pattern(p))
}
