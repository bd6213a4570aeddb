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
        expect![[r#"
            3:11 `1` error[bound-mismatch]: this is `/number`, but `cell` declares `/float64` for `Value`
              1:23 `bound [/string, /float64]`: no bound fits, and this is the nearest
              help: an integer is not a float: write `1.0` for `1`
            4:9 `/pet` error[bound-mismatch]: this is the name `/pet`, but `cell` declares `/pet` for `Value`
              1:49 `bound [/number, /pet]`: no bound fits, and this is the nearest
              help: the type `/pet` holds the names below it, such as `/pet/x`, and not itself
            7:5 `{/tags: []}` error[bound-mismatch]: this is `.Struct</tags : .List</bot>>`, but `box` declares `.Struct<opt /tags : .List</string>, /w : /number>` for `B`
              5:13 `bound [.Struct</w : /number, opt /tags : .List</string>>]`: declared here
              help: the field `/w` is missing
        "#]],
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
        expect![[r#"
            a.mg:2:7 `X` error[bound-mismatch]: `X` is `/number`, but `label` declares `/string` for `Text`
              a.mg:1:18 `bound [/string]`: declared here
        "#]],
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
        expect![[r#"
            2:25 `X` error[disjoint-types]: `X` is `/number`, but `word` needs `/string`
              2:16 `X`: it is bound here
            5:21 `X` error[disjoint-types]: `X` is `/string`, but the comparison needs `/number`
              5:17 `X`: it is bound here
            6:33 `X` error[disjoint-types]: `X` is `/string`, but the function needs `/number`
              6:17 `X`: it is bound here
        "#]],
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
        expect![[r#"
            2:5 `"text"` warning[bound-mismatch]: this is `/string`, but `tag` declares `/name` for `T`
              label: the Go implementation lets this pass
              1:13 `bound [/name]`: declared here
        "#]],
    );
}

#[test]
fn the_ends_of_an_interval_are_times() {
    check(
        r#"
        day("monday").
        lit(1)@[D, _] :- day(D).
        "#,
        expect![[r#"
            2:9 `D` error[disjoint-types]: `D` is `/string`, but `@[...]` needs `/time`
        "#]],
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
        expect![[r#"
            3:6 `N` error[bound-mismatch]: `N` is `/number`, but `side` declares `/string` for `N`
              2:14 `bound [/string]`: declared here
            4:34 `S` error[disjoint-types]: `S` is `.Union<.Struct</is : .Singleton</dot>>, .Struct</is : .Singleton</box>, /side : /number>>`, so `:match_field` can never match it
              4:17 `S`: it is bound here
        "#]],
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
        expect![[r#"
            3:21 `fn:plus(V, 1)` warning[upstream-differs]: the Go implementation's bounds checker refuses arithmetic on `V`, which is `/any`
            4:14 `"one"` warning[disjoint-types]: this is `/string`, but `size` needs `/number`
            5:40 `X` warning[disjoint-types]: `X` is `/number`, but the function needs `.List<_>`
        "#]],
    );
}

#[test]
fn arithmetic_in_a_recursion_is_doubted_only_if_nothing_gives_its_type() {
    check(
        r#"
        step(1).
        bare(0). bare(N) :- bare(M), N = fn:plus(M, 1), N < 9.
        joined(0). joined(N) :- joined(M), step(M), N = fn:plus(M, 1).
        Decl bounded(N) bound [/number].
        bounded(0). bounded(N) :- bounded(M), N = fn:plus(M, 1), N < 9.
        "#,
        expect![[r#"
            2:34 `fn:plus(M, 1)` warning[upstream-differs]: the Go implementation's bounds checker refuses arithmetic on `M`, which comes from a recursion with no `Decl`
        "#]],
    );
}

#[test]
fn a_type_that_doubles_with_each_rule_becomes_unknown() {
    let rule = |n: usize| format!("t{}(P) :- t{n}(X), P = fn:pair(X, X).\n", n + 1);
    let text = "t0(1).\n".to_owned() + &(0..200).map(rule).collect::<String>();
    assert_eq!(crate::fixture(&text).diagnostics(), "");
}
