//! Safety, transforms, time and strata.

use expect_test::expect;

use crate::check;

#[test]
fn unbound_variables() {
    check(
        r"
        size(1).
        size(Small).
        a(Total) :- size(Totl).
        b(X) :- X > 0, size(X).
        c(X) :- !size(X).
        d(X) :- size(X), X != Y.
        e(X) :- size(X), :list:member(X, [1]).
        ",
        expect![[""]],
    );
}

#[test]
fn inputs_of_a_mode() {
    check(
        r#"
        Decl half(In, Out) descr [mode("+", "-"), deferred()].
        half(In, Out) :- Out = fn:div(4, 2), In != Out.
        any(Out) :- half(In, Out).
        "#,
        expect![[""]],
    );
}

#[test]
fn what_upstream_reads_otherwise() {
    check(
        r"
        link(1, 2).
        a(X) :- link(X, _), !link(_, X).
        b(X) :- link(X, _), !link(Y, X).
        c(Y) :- link(X, _), Y = X, Y > 0.
        ",
        expect![[""]],
    );
}

#[test]
fn transforms() {
    check(
        r"
        sale(1, 2).
        a(K, N) :- sale(K, C) |> do fn:group_by(), let N = fn:sum(C).
        b(N) :- sale(K, C) |> do fn:group_by(K, K), let N = fn:sum(C).
        c(C) :- sale(K, C) |> let C = fn:plus(K, 1).
        d(N) :- sale(K, C) |> let M = fn:plus(K, 1), let N = fn:sum(C).
        ",
        expect![[""]],
    );
}

#[test]
fn times_go_with_temporal_predicates() {
    check(
        r"
        Decl lit(Room) temporal.
        lit(1).
        room(1).
        a(R) :- lit(R).
        b(R) :- room(R)@[now].
        ",
        expect![[""]],
    );
}

#[test]
fn a_cycle_is_shown_edge_by_edge() {
    check(
        r"
        //- a.mg
        seed(1).
        red(X) :- seed(X), !blue(X).
        //- b.mg
        blue(X) :- green(X).
        green(X) :- red(X).
        total(N) :- total(M) |> do fn:group_by(), let N = fn:sum(M).
        ",
        expect![[""]],
    );
}

#[test]
fn groups_are_the_strata() {
    let text = "
        link(1, 2).
        apart(X, Y) :- link(X, _), link(_, Y), !path(X, Y).
        path(X, Y) :- link(X, Y).
        path(X, Z) :- path(X, Y), link(Y, Z).
    ";
    let fixture = crate::fixture(text);
    expect![[""]].assert_eq(&fixture.groups(fixture.main()));
}
