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
        expect![[r#"
            2:6 `Small` error[unbound-variable]: a fact holds no variables, and `Small` is one
              help: a constant starts with `/`, or is a string or a number
            3:3 `Total` error[unbound-variable]: nothing gives `Total` a value
              help: did you mean `Totl`?
              fix: Change to `Totl`
            4:9 `X` error[unbound-variable]: `X` has no value here
              4:21 `X`: it gets one only here
              help: a rule is read from left to right: move this literal further right
            5:3 `X` error[unbound-variable]: nothing gives `X` a value
              help: use it in a positive atom of the body, or bind it with `=`
            6:23 `Y` error[unbound-variable]: nothing gives `Y` a value
            7:31 `X` error[bound-output]: `:list:member` gives a result here, so this must be a new variable
              help: write a new variable, and compare it with `=` afterwards
        "#]],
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
        expect![[r#"
            3:18 `In` error[unbound-variable]: nothing gives `In` a value
              label: the predicate's `mode` marks this argument as an input
        "#]],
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
        expect![[r#"
            2:27 `_` warning[upstream-differs]: the Go implementation ignores a negated atom that holds `_`
              help: to agree with it, negate a new predicate that leaves this argument out
            3:27 `Y` warning[upstream-differs]: `Y` stands only under `!`, so the Go implementation ignores this literal
              label: declan reads it as `_`
            4:28 `Y` warning[upstream-differs]: the Go implementation does not see that `=` gives `Y` a value
              help: use the other variable in its place
        "#]],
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
        expect![[r#"
            2:3 `K` error[invalid-transform]: `K` has no single value after grouping
              help: make it a key of `fn:group_by`, or reduce it in a `let`
            3:41 `K` error[invalid-transform]: the keys of `fn:group_by` are distinct variables
            4:27 `C` error[invalid-transform]: `let` may not define `C`, which the body binds
              help: give the result a new name
            5:54 `fn:sum(C)` error[invalid-transform]: a reducer needs groups to reduce
              help: start the transform with `do fn:group_by(...),`
        "#]],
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
        expect![[r#"
            2:1 `lit` error[temporal-mismatch]: `lit` is temporal, so it needs `@[...]`
              1:6 `lit`: declared `temporal` here
            4:9 `lit(R)` error[temporal-mismatch]: `lit` is temporal, so it needs `@[...]` or an operator such as `<-[0d, 7d]`
              1:6 `lit`: declared `temporal` here
            5:9 `room(R)@[now]` error[temporal-mismatch]: `room` is not temporal, so it takes no time
              3:1 `room`: its first clause has no time
        "#]],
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
        expect![[r#"
            a.mg:2:21 `blue` error[unstratifiable]: a predicate depends on its own negation: `red` -> `blue` -> `green` -> `red`
              label: `red` uses `blue` (negated)
              b.mg:1:12 `green`: `blue` uses `green`
              b.mg:2:13 `red`: `green` uses `red`
            b.mg:3:13 `total` error[unstratifiable]: a predicate depends on an aggregation of itself: `total` -> `total`
              label: `total` uses `total` (aggregated)
        "#]],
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
    expect![[r#"
        link
        path (recursive)
        apart
    "#]]
    .assert_eq(&fixture.groups(fixture.main()));
}
