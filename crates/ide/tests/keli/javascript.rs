//! `ffi.javascript`.

use expect_test::expect;

use crate::{eval, fixture};

#[test]
fn values_cross_both_ways() {
    eval(
        r#"
//- main.keli
= module.import("lib/Maybe.keli")
{A Type} (x A).js = ffi.javascript("[k$x.__tag, k$Maybe.k$Maybe.Some(k$x.__carry.n), k$Maybe.k$none]")
= Maybe.Some($.n(1)).js
= ffi.javascript("KELI$show({a: [1, 'b'], c: k$Maybe.k$none})").as(String)
= ffi.javascript("[KELI$equal([{a: 1}], [{a: 1}]), KELI$equal([1], [1, 2]), '😀'.substring(1)]")
//- lib/Maybe.keli
Maybe.of(A Type) = choice.None.Some(A)
none = Maybe.None
"#,
        expect![[r#"
            ["Some",Maybe.Some(1),Maybe.None]
            "$.a([1,"b"]) c(Maybe.None)"
            [true,false,"�"]
        "#]],
    );
}

#[test]
fn functions_cross_both_ways() {
    eval(
        r#"
(a Int).+(b Int) = ffi.javascript("k$a + k$b").as(Int)
(xs Array.of(Int)).map(f Function.in(Int) out(Int)) = ffi.javascript("k$xs.map(k$f)").as(Array.of(Int))
(xs Array.of(Int)).sum = ffi.javascript("k$xs.reduce((a, b) => a + b)").as(Int)
double = ffi.javascript("x => 2 * x").as(Function.in(Int) out(Int))
= [1, 2].map(n | [10, 20].map(.+(n)).sum).map(double)
"#,
        expect![[r#"
            [64,68]
        "#]],
    );
}

#[test]
fn the_world_is_out_of_reach() {
    eval(
        r#"
= ffi.javascript("[typeof require, typeof process, typeof std, typeof os, typeof fetch]")
= ffi.javascript("k$missing").as(Int)
"#,
        expect![[r#"
            ["undefined","undefined","undefined","undefined","undefined"]
            2:3 `ffi.javascript("k$missing").as(Int)` failed: JavaScript failed: ReferenceError: k$missing is not defined
        "#]],
    );
}

#[test]
fn a_wrong_cast_fails_cleanly() {
    eval(
        r#"
= ffi.javascript("1").as($.a(Int)).a
"#,
        expect![[r#"
            1:36 `a` failed: this needs an object, and got another value
              help: nothing checks that `ffi.javascript` gives the type that its `as` names
        "#]],
    );
}

#[test]
fn memory_is_capped() {
    let text = r#"= ffi.javascript("(() => { for (const all = []; ; ) all.push(Array(1e4).fill(0)); })()")"#;
    let output = fixture(text).eval_with(|it| it.budget = 0.01);
    expect![[r#"
        evaluation stopped at the memory limit of 5 MiB
          help: if the program does end, raise the limits: `--budget 10` gives ten times as much
    "#]]
    .assert_eq(output.split_once("failed: ").unwrap().1);
}

#[test]
fn the_sample_runs() {
    expect![[r#"
        "60 figs"
        96
        1
    "#]]
    .assert_eq(&declan_test_fixture::Fixture::sample(declan_ide::Language::Keli).eval());
}
