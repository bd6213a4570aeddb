//! Files, headers and declarations, and where parsing picks up again after an error.

mod clauses;
mod terms;

use text_size::TextRange;

use super::{codes::UPSTREAM_DIFFERS, kind::*};
use crate::{Parser, SyntaxError, SyntaxKind, TokenSet, codes};

const ARROWS: TokenSet = TokenSet::new(&[IF, LONG_ARROW]);
const ITEM_KEYWORDS: TokenSet = TokenSet::new(&[DECL_KW, USE_KW, PACKAGE_KW]);
const RESERVED: TokenSet =
    TokenSet::new(&[BOUND_KW, DESCR_KW, INCLUSION_KW, TEMPORAL_KW, LET_KW, DO_KW, OPT_KW, NOW_KW]);

// test header
// Package shop.stock [doc("Things for sale.")]!
// Use depot!

// test_err header_out_of_place
// item(1).
// Use depot!

// test_err header_with_a_dot
// Package shop.
// Uses depot!
// item(1).
pub(super) fn source_file(p: &mut Parser<'_>) {
    let mut is_past_header = false;
    while !p.at_end() {
        let start = p.position();
        match keyword(p) {
            PACKAGE_KW => header(p, PACKAGE_KW, start > 0),
            word @ (USE_KW | USES) => header(p, word, is_past_header),
            DECL_KW => {
                is_past_header = true;
                decl(p);
            }
            _ if clauses::at_atom(p) => {
                is_past_header = true;
                clauses::clause(p);
            }
            _ => junk(p),
        }
    }
}

/// The kind of the next token, or the keyword that it stands for.
fn keyword(p: &Parser<'_>) -> SyntaxKind {
    match (p.current(), p.nth(1)) {
        (NAME | VARIABLE, NAME) => match p.text() {
            "Uses" => USES,
            "use" => USE_KW,
            "package" => PACKAGE_KW,
            "decl" => DECL_KW,
            _ => p.current(),
        },
        (kind, _) => kind,
    }
}

fn error(range: TextRange, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(codes::SYNTAX_ERROR, range, message)
}

/// Reports the next token, which is another language's way to write `right`.
fn respell(p: &mut Parser<'_>, right: &str) {
    let error = error(p.range(), format!("Mangle writes `{right}`, not `{}`", p.text()));
    p.report(error.with_fix(format!("Write `{right}`"), p.range(), right).certain());
}

/// Takes a keyword in any of its spellings.
fn bump_keyword(p: &mut Parser<'_>, kind: SyntaxKind) {
    match kind {
        USES | BOUNDS => {
            let (written, right) = (p.text(), p.text().trim_end_matches('s'));
            let message = format!("the Go implementation knows only `{right}`, not `{written}`");
            let warning = SyntaxError::new(UPSTREAM_DIFFERS, p.range(), message);
            p.report(warning.with_fix(format!("Write `{right}`"), p.range(), right).certain());
        }
        _ if !p.at(kind) => respell(p, kind.text().unwrap_or_default()),
        _ => {}
    }
    p.bump_as(kind);
}

fn header(p: &mut Parser<'_>, keyword: SyntaxKind, is_misplaced: bool) {
    let (m, is_package) = (p.start(), keyword == PACKAGE_KW);
    if is_misplaced {
        let message = match is_package {
            true => "a file has one `Package` line, before all else",
            false => "`Use` must come before all declarations and clauses",
        };
        p.report(error(p.range(), message));
    }
    bump_keyword(p, keyword);
    let name = p.text();
    if p.at(VARIABLE) || (is_package && p.at(NAME) && name.contains(char::is_uppercase)) {
        let (lower, range) = (name.to_lowercase(), p.range());
        let error = error(range, "the name of a package is in lower case");
        p.report(error.with_fix(format!("Write `{lower}`"), range, lower));
        p.bump_as(NAME);
    } else if at_item_start(p) || !p.eat(NAME) {
        p.expected("the name of a package");
    }
    if p.at(L_BRACKET) {
        atoms(p);
    }
    if p.at(DOT) || p.text() == ";" {
        respell(p, "!");
        p.bump();
    } else if !p.expect(BANG) {
        p.skip_while(|p| p.indent(0).is_none());
    }
    m.complete(p, if is_package { PACKAGE } else { USE });
}

// test declaration
// Decl open(Shop, _) temporal descr [mode("+", "-"),] bound [/string, T] inclusion [shop(Shop)].

// test_err declaration_of_a_constant
// Decl road(From, /bonn) bounds [/any, /any].

// test_err declaration_out_of_order
// Decl road(From) bound [/any] descr [private()].
// road(1).
fn decl(p: &mut Parser<'_>) {
    let m = p.start();
    bump_keyword(p, DECL_KW);
    if clauses::at_atom(p) {
        let atom = p.start();
        clauses::predicate(p, parameter);
        atom.complete(p, ATOM);
    } else {
        p.expected("the name of a predicate");
    }
    let mut latest = 0;
    loop {
        let (rank, keyword) = match p.current() {
            TEMPORAL_KW => (1, TEMPORAL_KW),
            DESCR_KW => (2, DESCR_KW),
            BOUND_KW => (3, BOUND_KW),
            NAME if p.text() == "bounds" && p.nth(1) != L_PAREN => (3, BOUNDS),
            INCLUSION_KW => (4, INCLUSION_KW),
            _ => break,
        };
        if rank < latest || (rank == latest && rank != 3) {
            let error = error(p.range(), format!("`{}` is out of place", p.text()));
            let help =
                "the order is `temporal`, one `descr`, any number of `bound`, one `inclusion`";
            p.fail(error.with_help(help));
        }
        latest = rank.max(latest);
        decl_part(p, keyword);
    }
    end_item(p, "`descr`, `bound` or `.`");
    m.complete(p, DECL);
}

fn decl_part(p: &mut Parser<'_>, keyword: SyntaxKind) {
    if keyword == TEMPORAL_KW {
        return p.bump();
    }
    let m = p.start();
    bump_keyword(p, keyword);
    let kind = match keyword {
        DESCR_KW => DESCR,
        INCLUSION_KW => INCLUSION,
        _ => BOUND,
    };
    if kind != BOUND {
        atoms(p);
    } else if p.expect(L_BRACKET) {
        terms::separated(p, R_BRACKET, terms::term);
    }
    m.complete(p, kind);
}

fn parameter(p: &mut Parser<'_>) -> bool {
    if p.at(NAME) && p.nth(1) != L_PAREN {
        let name = p.text()[..1].to_uppercase() + &p.text()[1..];
        let error =
            error(p.range(), "the arguments of a `Decl` are variables, which start with a capital");
        p.fail(error.with_fix(format!("Write `{name}`"), p.range(), name));
        p.bump_node(SyntaxKind::ERROR);
        return true;
    }
    let (start, faults, is_variable) =
        (p.position(), p.faults(), p.at(VARIABLE) || p.at(SyntaxKind::ERROR));
    let is_there = terms::term(p);
    if is_there && !is_variable && p.faults() == faults {
        let error = error(p.range_since(start), "the arguments of a `Decl` are variables");
        p.report(error.with_help("types go in `bound [...]`, after the arguments"));
    }
    is_there
}

fn atoms(p: &mut Parser<'_>) {
    let m = p.start();
    if p.expect(L_BRACKET) {
        terms::separated(p, R_BRACKET, |p| {
            if !clauses::at_atom(p) {
                p.expected("an atom, such as `doc(\"...\")`");
                return false;
            }
            let m = p.start();
            clauses::predicate(p, terms::term);
            m.complete(p, ATOM);
            true
        });
    }
    m.complete(p, ATOMS);
}

/// Whether the next token looks like the start of a declaration or a clause, even inside another.
fn at_item_start(p: &Parser<'_>) -> bool {
    let is_head = || p.at(NAME) && p.nth(1) == L_PAREN && !p.text().starts_with("fn:");
    (p.at_any(ITEM_KEYWORDS) && p.indent(0).is_some()) || (is_head() && p.indent(0) == Some(0))
}

// test_err missing_dots
// road(1, 2)
// far(X) :- road(X, _)
// Decl town(T)
// town(1).

// test_err dot_taken_by_a_name
// warm(C) :- color(C), C = /red.
// color(/red).

/// Takes the closing dot, skipping whatever stands before it.
fn end_item(p: &mut Parser<'_>, expected: &str) {
    if p.eat(DOT) || terms::took_the_dot(p) {
        return;
    }
    if p.text() == ";" && (p.indent(1).is_some() || p.nth(1) == SyntaxKind::EOF) {
        p.fail(error(p.range(), "a clause ends with `.`, not `;`").with_fix(
            "Write `.`",
            p.range(),
            ".",
        ));
        return p.bump();
    }
    if p.at_end()
        || at_item_start(p)
        || (p.at(NAME) && p.nth(1) == L_PAREN && p.indent(0).is_some())
    {
        p.expect(DOT);
        return;
    }
    p.expected(expected);
    skip_item(p);
}

fn skip_item(p: &mut Parser<'_>) {
    p.skip_while(|p| !p.at(DOT) && !at_item_start(p));
    p.eat(DOT);
}

// test_err query
// ?- road(X, Y).
// road(1, 2).
fn junk(p: &mut Parser<'_>) {
    let mut fault = p.expectation("a clause or a `Decl`");
    if p.text().starts_with('?') {
        fault = error(p.range(), "a source file holds no queries");
        fault = fault.with_help("ask with `declan eval FILE --query 'p(X)'`");
    } else if p.at(NAME) {
        fault = fault.with_help("a name that starts with `fn:` is a function, and has no clauses");
    }
    p.fail(fault);
    let start = p.position();
    let is_over = |p: &Parser<'_>| p.previous() == DOT || at_item_start(p);
    p.skip_while(|p| p.position() == start || !is_over(p));
}
