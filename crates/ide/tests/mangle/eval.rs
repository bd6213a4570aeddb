//! Running programs.

use expect_test::expect;

use crate::{eval, fixture};

#[test]
fn recursion_and_negation() {
    eval(
        r"
        link(1, 2). link(2, 3).
        path(X, Y) :- link(X, Y).
        path(X, Z) :- path(X, Y), path(Y, Z).
        far(X, Y) :- !link(X, Y), path(X, Y).
        ",
        expect![[r#"
            far(1,3).
            link(1,2).
            link(2,3).
            path(1,2).
            path(1,3).
            path(2,3).
        "#]],
    );
}

#[test]
fn aggregation() {
    eval(
        r"
        sale(/a, 1, 5). sale(/a, 2, 5). sale(/b, 1, 2).
        sum(K, S, M) :- sale(K, _, C) |> do fn:group_by(K), let S = fn:sum(C), let M = fn:avg(C).
        prices(N) :- sale(_, _, C), C > 0 |> do fn:group_by(), let N = fn:count().
        last(M) :- sale(K, 1, C) |> do fn:group_by(), let M = fn:collect_to_map(K, C).
        ",
        expect![[r#"
            last([/b : 2, /a : 5]).
            prices(2).
            sale(/a,1,5).
            sale(/a,2,5).
            sale(/b,1,2).
            sum(/a,10,5).
            sum(/b,2,2).
        "#]],
    );
}

#[test]
fn values() {
    eval(
        r#"
        v(fn:div(-7, 2), fn:mod(-7, 2), fn:plus(9223372036854775807, 1), fn:float:div(1.0, 4.0)).
        v("é\n", b"\xff", fn:tuple(1, 2, 3), {/b: [], /a: [1: 2]}).
        w(fn:name:list(/a/b), fn:string:replace("aaa", "a", "b", 2), fn:list:append([1], 2), fn:max([1, 3])).
        "#,
        expect![[r#"
            v("\u{0000e9}\n",b"\xff",fn:pair(1, fn:pair(2, 3)),{/b : [], /a : [1 : 2]}).
            v(-3,-1,-9223372036854775808,0.25).
            w([/a, /b],"bba",[1, 2],3).
        "#]],
    );
}

#[test]
fn times_and_durations() {
    eval(
        r#"
        at(fn:time:parse_civil("2024-07-03T10:20:30", "Europe/Berlin")).
        week(W) :- at(T), W = fn:time:trunc_civil(T, "UTC", /week).
        text(S) :- at(T), S = fn:time:format_civil(T, "Asia/Tokyo", /minute).
        span(fn:duration:parse("1.5h"), fn:duration:from_seconds(0.25)).
        "#,
        expect![[r#"
            at(fn:time:parse_rfc3339("2024-07-03T08:20:30Z")).
            span(fn:duration:parse("1h30m0s"),fn:duration:parse("250ms")).
            text("2024-07-03T17:20+09:00").
            week(fn:time:parse_rfc3339("2024-07-01T00:00:00Z")).
        "#]],
    );
}

#[test]
fn temporal_facts() {
    eval(
        r"
        lit(1)@[2020-01-01, 2020-06-01].
        lit(2)@[2020-03-01T12:00:00, _].
        then(R) :- lit(R)@[2020-02-01].
        since(R, T) :- lit(R)@[T, _].
        still(R) :- [-[0d, 30d] lit(R).
        ",
        expect![[r#"
            lit(1)@[2020-01-01T00:00:00Z, 2020-06-01T00:00:00Z].
            lit(2)@[2020-03-01T12:00:00Z, _].
            since(1,fn:time:parse_rfc3339("2020-01-01T00:00:00Z")).
            since(2,fn:time:parse_rfc3339("2020-03-01T12:00:00Z")).
            still(2).
            then(1).
        "#]],
    );
}

#[test]
fn a_deferred_predicate_runs_for_each_call() {
    eval(
        r#"
        Decl length(L, N) descr [mode("+", "-"), deferred()].
        length([], 0).
        length(L, N) :- :match_cons(L, _, T), length(T, M) |> let N = fn:plus(M, 1).
        size(N) :- length([7, 8, 9], N).
        "#,
        expect![[r#"
            size(3).
        "#]],
    );
}

#[test]
fn facts_of_one_key_are_merged() {
    eval(
        r#"
        Decl cost(To, C) descr [fundep([To], [C]), merge([C], "least")].
        Decl least(A, B, C) descr [mode("+", "+", "-"), deferred()].
        least(A, B, A) :- A <= B.
        least(A, B, B) :- B < A.
        hop(1, 2, 9). hop(1, 3, 1). hop(3, 2, 1). hop(2, 1, 1).
        cost(1, 0).
        cost(Y, D) :- cost(X, C), hop(X, Y, W) |> let D = fn:plus(C, W).
        "#,
        expect![[r#"
            cost(1,0).
            cost(2,2).
            cost(3,1).
            hop(1,2,9).
            hop(1,3,1).
            hop(2,1,1).
            hop(3,2,1).
        "#]],
    );
}

#[test]
fn a_failure_has_a_place() {
    eval(
        r"
        n(0).
        ratio(R) :- n(X), R = fn:div(1, X).
        ",
        expect![[r#"
            2:23 `fn:div(1, X)` failed: division by zero
        "#]],
    );
}

#[test]
fn a_query_prints_what_matches() {
    let program = fixture("link(1, /a). link(2, /b). link(/a, /a).");
    let ask = |query: &str| program.eval_with(|it| it.query = Some(query.to_owned()));
    let answers = ["link(X, /a)", "?link(X, X).", "link(X)", "link(X"].map(ask);
    expect![[r#"
        link(/a,/a).
        link(1,/a).
        --
        link(/a,/a).
        --
        refused: the program has no predicate `link/1`; did you mean `link/2`?
        --
        refused: the query cannot be read: expected `)`, found `.`; a query is one atom, such as `road(X, /bonn)`
    "#]]
    .assert_eq(&answers.join("--\n"));
}

#[test]
fn endless_derivation_names_its_predicate() {
    let program = fixture("count(0).\ncount(N) :- count(M), N = fn:plus(M, 1).");
    expect![[r#"
        2:1 `count(N) :- count(M), N = fn:plus(M, 1).` failed: evaluation stopped at the memory limit of 52 KiB, while `count/1` was still being derived
          help: if the program does end, raise the limits: `--budget 10` gives ten times as much
    "#]].assert_eq(&program.eval_with(|it| it.budget = 0.0001));
}

#[test]
fn the_sample_runs() {
    let sample = declan_test_fixture::Fixture::sample(declan_ide::Language::Mangle);
    expect![[r#"
        notice("back has 2 waiting").
        notice("front has 1 waiting").
    "#]]
    .assert_eq(&sample.eval_with(|it| it.query = Some("notice(Text)".to_owned())));
}

#[test]
fn the_literal_that_binds_may_come_last_in_a_long_rule() {
    let links: String = (0..300).rev().map(|n| format!("X{} = X{n}, ", n + 1)).collect();
    let program =
        fixture(&format!("first(1).\nlast(X300) :- {links}!none(X0), first(X0).\nDecl none(X)."));
    assert_eq!(program.eval(), "first(1).\nlast(1).\n");
}
