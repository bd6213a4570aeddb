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
        expect![[r#"
            2:20 `,` error[syntax-error]: this clause is not finished: a term must follow
            3:23 `lnik` error[unresolved-name]: the predicate `lnik/2` is not defined
              help: did you mean `link`?
              fix: Change to `link`
        "#]],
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
        expect![[r#"
            1:8 `2` error[syntax-error]: expected `,`, found `2`
              fix: Insert `,`
            3:15 `,` error[syntax-error]: this clause is not finished: a term must follow
        "#]],
    );
}

#[test]
fn a_bound_left_open_checks_nothing() {
    check(
        r"
        Decl size(N) bound [/number.
        size(1).
        ",
        expect![[r#"
            1:21 `/number.` error[syntax-error]: expected `]`, found `size`
              fix: Insert `]`
        "#]],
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
        expect![[r#"
            1:9 `"` error[unterminated]: this string is never closed
        "#]],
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
        expect![[r#"
            hue(/red).
            warm(H) :- hue(H), H = /red .
            hue(/blue).
        "#]],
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
        expect![[r#"
            # One line,
            # and another.
            hue(/red).
        "#]],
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
        expect![[r#"
            2:17 `not` error[syntax-error]: negation is written `!`, not `not`
              certain fix: Write `!`
            3:16 `|` error[syntax-error]: Mangle has no `[H | T]` pattern
              help: take a list apart with `:match_cons(List, H, T)`, and build one with `fn:list:cons(H, T)`
              fix: Build it with `fn:list:cons`
            4:3 `[-` error[syntax-error]: `[-` is read as a temporal operator
              certain fix: Put a space after `[`
            5:23 `*` error[syntax-error]: Mangle has no arithmetic operators
              help: call `fn:mult`
              fix: Call `fn:mult`
            6:3 `tom` error[syntax-error]: `tom` is not a term
              help: a name constant starts with `/`, a variable with a capital, and a string with a quote
              fix: Write `/tom`
        "#]],
    );
}
