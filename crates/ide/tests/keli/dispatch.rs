//! The choice among overloads.

use expect_test::expect;

use crate::{check, eval, fixture};

#[test]
fn the_most_specific_wins() {
    eval(
        r#"
{A Type} {B Type} (a A).with(b B) = "any"
{A Type} (a A).with(b A) = "alike"
{A Type} (a Array.of(A)).with(b Array.of(A)) = "arrays"
(a Array.of(Int)).with(b Array.of(Int)) = "numbers"
{A Type.extends($.n(Int))} {B Type} (a A).with(b B) = "row"
= [1.with("a"), 1.with(2), ["a"].with([]), [1].with([2]), $.n(1) m(2).with(3)]
"#,
        expect![[r#"
            ["any","alike","arrays","numbers","row"]
        "#]],
    );
}

#[test]
fn a_call_that_fits_nothing_says_why() {
    check(
        r#"
(a Int).join(b Int) = 1
(a String).join(b Float) = 2
(a Int).from(b Int) to(c Int) = 3
= "a".join(2).join(3)
= 1.jion(2)
= 1.from(2)
= 1.+(2)
"#,
        expect![[r#"
            4:7 `join` error[no-matching-function]: no function fits `(String).join(Int)`
              1:9 `join`: `(a Int).join(b Int)`: the receiver is `String`, not `Int`
              2:12 `join`: `(a String).join(b Float)`: argument 1 is `Int`, not `Float`
            5:5 `jion` error[no-matching-function]: there is no function `jion` for `Int`
              help: did you mean `join`?
              fix: Change to `join`
            6:5 `from` error[no-matching-function]: there is no function `from` for `Int`
              3:9 `from`: there is `(a Int).from(b Int) to(c Int)`
            7:5 `+` error[no-matching-function]: there is no function `+` for `Int`
              help: no operator is built in: declare it, or import a file that does
        "#]],
    );
}

#[test]
fn rivals() {
    check(
        r#"
//- main.keli
= module.import("other.keli")
(a Int).f = 1
{A Type} (a A).g(b Int) = 1
{A Type} (a Int).g(b A) = 2
= 1.f.g(1.g(2))
= 1.g(2)
//- other.keli
(a Int).f = 2
"#,
        expect![[r#"
            main.keli:5:5 `f` error[ambiguous-call]: the call `(Int).f` is ambiguous
              main.keli:2:9 `f`: `(a Int).f` fits
              other.keli:1:9 `f`: `(a Int).f` fits
              help: rename one, or declare a function that is more specific than all of them
            main.keli:5:11 `g` warning[ambiguous-call]: several functions fit `(Int).g(Int)` equally well
              main.keli:4:18 `g`: `{A Type} (a Int).g(b A)` is chosen
              main.keli:3:16 `g`: `{A Type} (a A).g(b Int)` fits
              help: rename one, or declare a function that is more specific than all of them
            main.keli:6:5 `g` warning[ambiguous-call]: several functions fit `(Int).g(Int)` equally well
              main.keli:4:18 `g`: `{A Type} (a Int).g(b A)` is chosen
              main.keli:3:16 `g`: `{A Type} (a A).g(b Int)` fits
              help: rename one, or declare a function that is more specific than all of them
        "#]],
    );
}

#[test]
fn duplicates() {
    check(
        r#"
{A Type} {B Type} (a A).f(b B) = 1
{X Any} {Y Any} (c Y).f(d X) | String = "two"
P = $.x(Int)
Q = $.x(Int)
(a P).g = 1
(a Q).g = 2
= 1.f(2)
"#,
        expect![[r#"
            2:23 `f` error[duplicate-definition]: `f` is already defined for these parameter types
              1:25 `f`: first defined as `{A Type} {B Type} (a A).f(b B)`
              help: overloads must differ in a parameter's type; names and results do not count
        "#]],
    );
}

#[test]
fn the_table_is_ordered_by_specificity() {
    let fixture =
        fixture("{A Type} (a A).f = 1 {A Type} (a Array.of(A)).f = 2 (a Int).f | Int = 3");
    expect![[r#"
        f/1
          (a Int).f | Int (1:61)
          {A Type} (a Array.of(A)).f (1:47)
          {A Type} (a A).f (1:16)
    "#]]
    .assert_eq(&fixture.dispatch(fixture.main()));
}

#[test]
fn an_import_of_an_import_is_offered() {
    let text = r#"
//- main.keli
= module.import("lib/near.keli")
= 1.f
//- lib/near.keli
= module.import("far.keli")
two = 2.f
//- lib/far.keli
(a Int).f = a
"#;
    expect![[r#"
        //- main.keli
        = module.import("lib/far.keli")
        = module.import("lib/near.keli")
        = 1.f
        //- lib/near.keli
        = module.import("far.keli")
        two = 2.f
        //- lib/far.keli
        (a Int).f = a
    "#]]
    .assert_eq(&fixture(text).fixed());
}
