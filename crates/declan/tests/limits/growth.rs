//! Small programs whose types or values are enormous, and programs that never end.

use declan_ide::Language::{Curv, Keli, Mangle, Pinafore, Styx};
use expect_test::expect;

use crate::program::{outcomes, steps};

/// Small enough that a counted limit is reached long before the clock's.
const BUDGET: &str = "0.001";

fn doubling(line: fn(usize, usize) -> String) -> String {
    steps(100, line)
}

#[test]
fn a_value_that_doubles_at_each_step() {
    let pairs = doubling(|i, j| format!("a{j}(Y) :- a{i}(X), Y = fn:pair(X, X)."));
    let texts = [
        (
            Pinafore,
            format!("let a0 = 1; {}in a100", doubling(|i, j| format!("a{j} = (a{i}, a{i});"))),
        ),
        (Mangle, format!("a0(1).\n{pairs}")),
        (Curv, format!("let a0 = 1; {}in a100", doubling(|i, j| format!("a{j} = [a{i}, a{i}];")))),
        (Keli, format!("a0 = 1\n{}= a100", doubling(|i, j| format!("a{j} = $.l(a{i}) r(a{i})")))),
    ];
    expect![[r#"
        Pinafore: runs into error: evaluation stopped at the limit of 400000 steps
        Mangle: runs into error: evaluation stopped at the memory limit of 524 KiB
        Curv: runs into error: evaluation stopped at the memory limit of 524 KiB
        Keli: error[type-too-large]: this type is past the size limit of 10000 parts
    "#]]
    .assert_eq(&outcomes(BUDGET, texts));
}

#[test]
fn a_type_that_doubles_at_each_step() {
    let pairs = doubling(|i, j| format!(", X{j} = fn:pair(X{i}, X{i})"));
    let aliases = doubling(|i, j| format!("T{j} = $.l(T{i}) r(T{i})"));
    let generic = doubling(|i, j| format!("{{A Type}} (x A).f{j} = x.f{i}.f{i}"));
    let structs = doubling(|i, j| format!("struct T{j} {{ var T{i} l, r; }}"));
    let functions = doubling(|i, j| format!("aka T{j} = function(T{i} l; T{i} r);"));
    let texts = [
        (Mangle, format!("Decl p(X) bound [/number].\np(X100) :- X0 = 1{pairs}.")),
        (Keli, format!("T0 = $.v(Int)\n{aliases}(x T100).same | T100 = x")),
        (Keli, format!("{{A Type}} (x A).f0 = $.l(x) r(x)\n{generic}= 1.f100")),
        (
            Styx,
            format!(
                "unit main;\nstruct T0 {{ var s32 v; }}\n{structs}const bool b = echo(is, T100, struct);"
            ),
        ),
        (
            Styx,
            format!("unit main;\naka T0 = s32;\n{functions}const bool b = echo(is, T100, T100);"),
        ),
    ];
    expect![[r#"
        Mangle: error[bound-mismatch]: `X100` is `.Pair<.Pair<.Pair<.Pair<_, _>, .Pair<_, _>>, .Pair<.Pair<_, _>, .Pair<_, _>>…
        Keli: error[type-too-large]: this type is past the size limit of 10000 parts
        Keli: error[type-too-large]: this type is past the size limit of 10000 parts
        Styx: b = true
        Styx: b = true
    "#]].assert_eq(&outcomes(BUDGET, texts));
}

#[test]
fn an_enormous_range() {
    let texts = [
        (Curv, "let include {for (i in 1..1e12) \"f$i\": i} in f1"),
        (Curv, "let include (if (sum (1..1e9) > 0) {a: 1} else {}) in a"),
        (Curv, "let include {a: 1..1e15} in a"),
        (Pinafore, "range 1 1000000000000"),
    ];
    expect![[r#"
        Curv: runs into error: evaluation stopped at the memory limit of 524 KiB
        Curv: runs into error: evaluation stopped at the memory limit of 524 KiB
        Curv: runs into error: evaluation stopped at the memory limit of 524 KiB
        Pinafore: runs into error: evaluation stopped at the memory limit of 524 KiB
    "#]]
    .assert_eq(&outcomes(BUDGET, texts.map(|(language, it)| (language, it.to_owned()))));
}

#[test]
fn a_program_that_never_ends() {
    let texts = [
        (Pinafore, "let rec sink = fn n => 1 + sink n in sink 0"),
        (Mangle, "n(0).\nn(Y) :- n(X), Y = fn:plus(X, 1)."),
        (Curv, "let spin n = spin n in spin 0"),
        (Curv, "let sink n = 1 + sink n in sink 0"),
        (Keli, "(n Int).sink | Int = [n.sink].first\n(a Array.of(Int)).first = 0\n= 0.sink"),
    ];
    expect![[r#"
        Pinafore: runs into error: evaluation stopped at the depth limit of 200 nested calls
        Mangle: runs into error: evaluation stopped at the memory limit of 524 KiB, while `n/1` was still being derived
        Curv: runs into error: evaluation stopped at the limit of 400000 steps
        Curv: runs into error: evaluation stopped at the depth limit of 200 nested calls
        Keli: runs into error: evaluation stopped at the depth limit of 200 nested calls
    "#]]
        .assert_eq(&outcomes(BUDGET, texts.map(|(language, it)| (language, it.to_owned()))));
}
