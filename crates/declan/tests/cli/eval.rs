//! `eval`.

use expect_test::expect;

use crate::scratch::{Scratch, transcript};

#[test]
fn each_language_prints_its_result() {
    let files = [
        ("a.pinafore", "let twice = fn n => n * 2 in map.List twice [1, 2]"),
        ("a.mg", "n(1). n(2).\ntwice(Y) :- n(X), Y = fn:mult(X, 2)."),
        ("a.curv", "let twice n = n * 2 in map twice [1, 2]"),
        ("a.keli", "(n Int).twice = [n, n]\n= 1.twice\n= 2.twice"),
        ("a.sx", "unit a;\nconst s32 one = 1, two = one * 2;"),
    ];
    let scratch = Scratch::new(&files);
    let runs = files.map(|(name, _)| transcript(&scratch.run(&format!("eval {name}"))));
    expect![[r#"
        [2, 4]
        exit 0
        n(1).
        n(2).
        twice(2).
        twice(4).
        exit 0
        [2,4]
        exit 0
        [1,1]
        [2,2]
        exit 0
        one = 1
        two = 2
        exit 0
    "#]]
    .assert_eq(&runs.concat());
}

#[test]
fn a_failure_shows_the_calls_under_way() {
    Scratch::new(&[
        ("main.curv", "let include file \"lib.curv\";\nin 1 + down 3"),
        ("lib.curv", "{\n  down n = if (n == 0) error \"hit the floor\" else 1 + down (n - 1);\n}"),
    ])
    .check(
        "eval main.curv",
        expect![[r#"
        ! error: hit the floor
        !  --> lib.curv:2:24
        !   |
        ! 2 |   down n = if (n == 0) error "hit the floor" else 1 + down (n - 1);
        !   |                        ^^^^^^^^^^^^^^^^^^^^^
        !   |
        !   = lib.curv:2:55: in this call of `down` (3 times)
        !   = main.curv:2:8: in this call of `down`
        exit 1
    "#]],
    );
}

#[test]
fn budget_moves_the_limits() {
    let text = "let rec sum = fn n => if n == 0 then 0 else n + sum (n - 1) in\nsum 300";
    let scratch = Scratch::new(&[("a.pinafore", text)]);
    scratch.check(
        "eval a.pinafore --budget 0.001",
        expect![[r#"
        ! error: evaluation stopped at the depth limit of 200 nested calls
        !  --> a.pinafore:1:49
        !   |
        ! 1 | let rec sum = fn n => if n == 0 then 0 else n + sum (n - 1) in
        !   |                                                 ^^^
        !   |
        !   = a.pinafore:1:49: in this call (20 times)
        !   = and 179 calls further out
        ! help: if the program does end, raise the limits: `--budget 10` gives ten times as much
        exit 1
    "#]],
    );
    scratch.check(
        "eval a.pinafore --budget 0.01",
        expect![[r#"
        45150
        exit 0
    "#]],
    );
}

#[test]
fn query_picks_facts() {
    let text = "road(/a, /b). road(/b, /c).\n\
                way(X, Y) :- road(X, Y).\nway(X, Z) :- way(X, Y), road(Y, Z).";
    let scratch = Scratch::new(&[("a.mg", text)]);
    scratch.check(
        "eval a.mg --query way(/a,X)",
        expect![[r#"
        way(/a,/b).
        way(/a,/c).
        exit 0
    "#]],
    );
    scratch.check(
        "eval a.mg --query wya(/a,X)",
        expect![[r#"
            ! error: the program has no predicate `wya/2`; did you mean `way/2`?
            exit 2
        "#]],
    );
    scratch.check(
        "eval a.mg --query way(",
        expect![[r#"
            ! error: the query cannot be read: expected a term, found `.`; a query is one atom, such as `road(X, /bonn)`
            exit 2
        "#]],
    );
}

#[test]
fn a_program_with_errors_is_not_run() {
    Scratch::new(&[("a.pinafore", "1 +")]).check(
        "eval a.pinafore",
        expect![[r#"
        ! error[syntax-error]: expected an expression, found the end of the file
        !  --> a.pinafore:1:3
        !   |
        ! 1 | 1 +
        !   |   ^
        !
        ! The program was not run: it has 1 error.
        exit 1
    "#]],
    );
}

#[test]
fn options_that_make_no_sense_are_refused() {
    let scratch = Scratch::new(&[("a.pinafore", "1")]);
    scratch.check(
        "eval a.pinafore --query p(X)",
        expect![[r#"
        ! error: a Pinafore program takes no query
        exit 2
    "#]],
    );
    scratch.check(
        "eval a.pinafore --budget 0",
        expect![[r#"
        ! error: invalid value '0' for '--budget <TIMES>': expected a number above 0, such as 10
        !
        ! For more information, try '--help'.
        exit 2
    "#]],
    );
}
