//! Facts and rules against declared and inferred types.

use expect_test::expect;

use crate::check;

#[test]
fn facts_fit_some_bound() {
    check(
        r#"
        Decl cell(Key, Value) bound [/string, /float64] bound [/number, /pet].
        cell("a", 1.5). cell(1, /pet/cat).
        cell("a", 1).
        cell(1, /pet).
        Decl box(B) bound [.Struct</w : /number, opt /tags : .List</string>>].
        box({/w: 1, /more: 2}).
        box({/tags: []}).
        "#,
        expect![[""]],
    );
}

#[test]
fn types_are_inferred_across_files() {
    check(
        r"
        //- a.mg
        Decl label(Text) bound [/string].
        label(X) :- path(X, _).
        //- b.mg
        path(X, Y) :- link(X, Y).
        path(X, Z) :- path(X, Y), link(Y, Z).
        //- c.mg
        link(1, 2).
        ",
        expect![[""]],
    );
}

#[test]
fn a_rule_that_can_never_hold_is_reported_once() {
    check(
        r#"
        size(1). word("a").
        odd(X) :- size(X), word(X).
        Decl later(X) bound [/name].
        later(X) :- odd(X).
        long(X) :- word(X), X > 3.
        next(Y) :- word(X), Y = fn:plus(X, 1).
        "#,
        expect![[""]],
    );
}

#[test]
fn a_declared_singleton_passes_through_a_predicate_without_a_decl() {
    check(
        r"
        Decl on(S) bound [.Singleton</yes>].
        Decl answer(S) bound [.Union<.Singleton</yes>, .Singleton</no>>].
        between(S) :- on(S).
        answer(S) :- between(S).
        hue(/red). hue(/blue).
        warm(H) :- hue(H), H = /red .
        cold(H) :- hue(H), H = /blue .
        both(H) :- warm(H), cold(H).
        ",
        expect![[""]],
    );
}

#[test]
fn what_upstream_lets_pass_for_a_name_is_no_error() {
    check(
        r#"
        Decl tag(T) bound [/name].
        tag("text").
        word("a").
        both(X) :- tag(X), word(X).
        "#,
        expect![[""]],
    );
}

#[test]
fn the_ends_of_an_interval_are_times() {
    check(
        r#"
        day("monday").
        lit(1)@[D, _] :- day(D).
        "#,
        expect![[""]],
    );
}

#[test]
fn matches_take_types_apart() {
    check(
        r"
        Decl shape(S) bound [.TaggedUnion</is, /dot : .Struct<>, /box : .Struct</side : /number>>].
        Decl side(N) bound [/string].
        side(N) :- shape(S), :match_field(S, /side, N).
        hue(H) :- shape(S), :match_field(S, /hue, H).
        ",
        expect![[""]],
    );
}

#[test]
fn doubts_are_warnings() {
    check(
        r#"
        Decl box(V).
        size(1).
        a(N) :- box(V), N = fn:plus(V, 1).
        b(1) :- size("one").
        c(N) :- size(X) |> let N = fn:list:len(X).
        "#,
        expect![[""]],
    );
}

#[test]
fn a_type_that_doubles_with_each_rule_becomes_unknown() {
    let rule = |n: usize| format!("t{}(P) :- t{n}(X), P = fn:pair(X, X).\n", n + 1);
    let text = "t0(1).\n".to_owned() + &(0..200).map(rule).collect::<String>();
    assert_eq!(crate::fixture(&text).diagnostics(), "");
}
