//! Long chains of operators, of calls and of definitions.

use declan_ide::Language::{Curv, Keli, Mangle, Pinafore, Styx};
use expect_test::expect;

use crate::program::{MANY, outcomes, steps};

/// Enough that an unoptimised build does not run out of time.
const BUDGET: &str = "30";

#[test]
fn operators() {
    let sum = "1 + ".repeat(MANY) + "1";
    let texts = [
        (Pinafore, sum.clone()),
        (Mangle, format!("n(1).\np(X) :- n(X){}.", ", X < 2".repeat(MANY))),
        (Curv, sum.clone()),
        (Keli, format!("(a Int).+(b Int) = b\n= 1{}", ".+(2)".repeat(MANY))),
        (Styx, format!("unit main;\nconst s32 a = {sum};")),
    ];
    expect![[r#"
        Pinafore: 100001
        Mangle: p(1).
        Curv: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Keli: 2
        Styx: a = 100001
    "#]]
    .assert_eq(&outcomes(BUDGET, texts));
}

#[test]
fn calls() {
    let class = "class Link { function next(): Link { return this; } }";
    let texts = [
        (Pinafore, "id ".repeat(MANY) + "1"),
        (Mangle, format!("n(1).\np(X) :- n(X){}.", ", n(X)".repeat(MANY))),
        (Curv, format!("let same x = x in {}1", "same ".repeat(MANY))),
        (Keli, format!("(a Int).same = a\n= 1{}", ".same".repeat(MANY))),
        (
            Styx,
            format!("unit main;\n{class}\nfunction f(Link l) {{ l{}; }}", ".next()".repeat(MANY)),
        ),
    ];
    expect![[r#"
        Pinafore: 1
        Mangle: p(1).
        Curv: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Keli: 1
        Styx: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
    "#]]
    .assert_eq(&outcomes(BUDGET, texts));
}

/// Where the language allows it, each definition needs the one below it, so that none is ready first.
#[test]
fn definitions() {
    const LAST: usize = 20_000;
    let chain = |line: fn(usize, usize) -> String| steps(LAST, line);
    let texts = [
        (Pinafore, format!("let a0 = 1;\n{}in a{LAST}", chain(|i, j| format!("a{j} = a{i};")))),
        (Mangle, format!("{}a{LAST}(1).", chain(|i, j| format!("a{i}(X) :- a{j}(X).")))),
        (Curv, format!("let {}a{LAST} = 1 in a0", chain(|i, j| format!("a{i} = a{j};")))),
        (Keli, format!("{}a{LAST} = 1\n= a0", chain(|i, j| format!("a{i} = a{j}")))),
        (Styx, {
            let chain = chain(|i, j| format!("const s32 a{i} = a{j};"));
            format!("unit main;\n{chain}const s32 a{LAST} = 1;")
        }),
    ];
    expect![[r#"
        Pinafore: 1
        Mangle: a9999(1).
        Curv: 1
        Keli: 1
        Styx: a20000 = 1
    "#]]
    .assert_eq(&outcomes(BUDGET, texts));
}
