//! Half-typed files and the habits of other languages: one mistake gives one message.

use expect_test::expect;

use crate::{check, fix};

#[test]
fn the_rest_is_still_analysed() {
    check(
        r"
        link(1, 2).
        far(X, Y) :- link(X,
        near(X) :- far(X, _), lnik(X, _).
        ",
        expect![[""]],
    );
}

#[test]
fn a_broken_head_excuses_any_arity() {
    check(
        r"
        link(1 2).
        out(X) :- link(X, _).
        Decl town(Name,
        big(X) :- town(X, _).
        ",
        expect![[""]],
    );
}

#[test]
fn a_missing_quote_costs_one_line() {
    check(
        r#"
        name(1, "Ida).
        name(2, "Bo").
        known(X) :- name(X, _).
        "#,
        expect![[""]],
    );
}

#[test]
fn a_name_takes_the_dot() {
    fix(
        r"
        hue(/red).
        warm(H) :- hue(H), H = /red.
        hue(/blue).
        ",
        expect![[""]],
    );
}

#[test]
fn prolog_comments_are_mended_together() {
    fix(
        r"
        % One line,
        % and another.
        hue(/red).
        ",
        expect![[""]],
    );
}

#[test]
fn habits() {
    check(
        r"
        row([1]).
        a(X) :- row(X), not row(X).
        b(H) :- row([H | T]).
        c([-1]).
        d(Y) :- row(X), Y = X * 2.
        e(tom).
        ",
        expect![[""]],
    );
}
