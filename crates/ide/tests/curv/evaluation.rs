//! Running programs.

use declan_test_fixture::Fixture;
use expect_test::expect;

use crate::{eval, fixture, table};

#[test]
fn values_print_as_curv_prints_them() {
    let programs = [
        "[0.0001, 1e-5, 2^53, 1e16, -0, 1/0]",
        r#"[#'a b', #"c", tab, "x"_$_y" ++ [1], ""]"#,
        "{b: 1, 'a a': {c = 2}}",
        "let add a b = a + b in [add, add 1, x -> x, map sin, match []]",
        r#"let s = "ab" in "$s $(s) ${s, #c, 1} $[65]""#,
    ];
    table(
        &programs,
        Fixture::eval,
        expect![[r#"
        [0.0001, 1e-5, 2^53, 1e16, -0, 1/0]
          [0.0001,1e-5,9007199254740992,1e16,-0,inf]
        [#'a b', #"c", tab, "x"_$_y" ++ [1], ""]
          [#'a b']++"c	"++["x"_$_y"++[1],[]]
        {b: 1, 'a a': {c = 2}}
          {'a a':{c:2},b:1}
        let add a b = a + b in [add, add 1, x -> x, map sin, match []]
          [<function add>,<function add _>,<function>,<function map _>,<function match _>]
        let s = "ab" in "$s $(s) ${s, #c, 1} $[65]"
          "ab "_ab"_ abc1 A"
    "#]],
    );
}

#[test]
fn generators_patterns_and_assignments() {
    let programs = [
        "[for (i in 1..9 until i > 4) if (i != 2) (i, -i), ...{k: 0}]",
        "let f {a, b: [c] = [2]} = a + c in [f {a: 1}, f {a: 1, b: [5]}]",
        "map (match [0 -> #zero, sqrt, _ -> #other]) [0, 4, -1]",
        "do local a = [{n: 1}]; local old _ = a; a.[0].n := 2; a!reverse in [old 0, a]",
        "[[1, 2], [3, 4]].[[1, 0], 0]",
        "(parametric n = 1 in {twice: 2 * n}) {n: 4} .twice",
    ];
    table(
        &programs,
        Fixture::eval,
        expect![[r#"
        [for (i in 1..9 until i > 4) if (i != 2) (i, -i), ...{k: 0}]
          [1,-1,3,-3,4,-4,[#k,0]]
        let f {a, b: [c] = [2]} = a + c in [f {a: 1}, f {a: 1, b: [5]}]
          [3,6]
        map (match [0 -> #zero, sqrt, _ -> #other]) [0, 4, -1]
          [#zero,2,#other]
        do local a = [{n: 1}]; local old _ = a; a.[0].n := 2; a!reverse in [old 0, a]
          [[{n:1}],[{n:2}]]
        [[1, 2], [3, 4]].[[1, 0], 0]
          [3,1]
        (parametric n = 1 in {twice: 2 * n}) {n: 4} .twice
          8
    "#]],
    );
}

#[test]
fn the_library() {
    let programs = [
        "[mod [-7, 3], rem [-7, 3], round 2.5, clamp [[0, 9], 1, 5], product (1..4)]",
        "[dot [[[1, 2], [3, 4]], [1, 1]], cross [X_axis, Y_axis], cmul [[0, 1], [0, 1]]]",
        "[sort [3, 1, 2], transpose [[1, 2]], merge [{a: 1}, {a: 2}], strcat [1, #b]]",
        "[is (List Num) [1], Tuple [Num, Num], amend (tpath [0, 1]) 9 [[1, 2]]]",
        "[bool32_to_nat (lshift [nat_to_bool32 3, 2]), sRGB.hue 0, lib.web_colour.lime]",
    ];
    table(
        &programs,
        Fixture::eval,
        expect![[r#"
        [mod [-7, 3], rem [-7, 3], round 2.5, clamp [[0, 9], 1, 5], product (1..4)]
          [2,-1,2,[1,5],24]
        [dot [[[1, 2], [3, 4]], [1, 1]], cross [X_axis, Y_axis], cmul [[0, 1], [0, 1]]]
          [[3,7],[0,0,1],[-1,0]]
        [sort [3, 1, 2], transpose [[1, 2]], merge [{a: 1}, {a: 2}], strcat [1, #b]]
          [[1,2,3],[[1],[2]],{a:2},"1b"]
        [is (List Num) [1], Tuple [Num, Num], amend (tpath [0, 1]) 9 [[1, 2]]]
          [#true,Array[2]Num,[[1,9]]]
        [bool32_to_nat (lshift [nat_to_bool32 3, 2]), sRGB.hue 0, lib.web_colour.lime]
          [12,[1,0,0],[0,1,0]]
    "#]],
    );
}

#[test]
fn a_tail_call_uses_no_stack() {
    let fixture = fixture("let down n = n >> match [0 -> #done, _ -> down (n - 1)] in down 5000");
    assert_eq!(fixture.eval_with(|it| it.budget = 0.01), "#done\n");
}

#[test]
fn an_endless_program_meets_a_limit() {
    let answer = |it: &Fixture| it.eval_with(|it| it.budget = 0.00002);
    table(
        &["do while (true) () in 0", "let f x = 1 + f x in f 0", "1..1e9"],
        answer,
        expect![[r#"
        do while (true) () in 0
          1:17 `()` failed: evaluation stopped at the limit of 8000 steps
            help: if the program does end, raise the limits: `--budget 10` gives ten times as much
        let f x = 1 + f x in f 0
          1:15 `f x` failed: evaluation stopped at the depth limit of 4 nested calls
            1:15 `f x`: in this call of `f`
            1:15 `f x`: in this call of `f`
            1:22 `f 0`: in this call of `f`
            help: if the program does end, raise the limits: `--budget 10` gives ten times as much
        1..1e9
          1:1 `1..1e9` failed: evaluation stopped at the memory limit of 10 KiB
            help: if the program does end, raise the limits: `--budget 10` gives ten times as much
    "#]],
    );
}

#[test]
fn a_failure_shows_its_place_and_calls() {
    eval(
        "let inner x = x + #a;\n    outer x = 2 * inner x\nin [outer 1]",
        expect![[r#"
        1:15 `x + #a` failed: `#a` is not a number
          2:19 `inner x`: in this call of `inner`
          3:5 `outer 1`: in this call of `outer`"#]],
    );
}

#[test]
fn shapes_are_opaque() {
    table(
        &["cube 1 >> colour red", "{a = sphere 1; b = 2}.b"],
        Fixture::eval,
        expect![[r#"
        cube 1 >> colour red
          failed: the value is a shape, or depends on one, and declan does not render
            help: view it with Curv's own `curv` program
        {a = sphere 1; b = 2}.b
          2
    "#]],
    );
}

#[test]
fn assert_error_passes_on_any_fault() {
    let programs = [
        r#"do assert_error ["m", let local x = 1 in 2]; assert_error ["m", [].[0]] in #ok"#,
        r#"do assert_error ["m", 1] in #ok"#,
    ];
    table(
        &programs,
        Fixture::eval,
        expect![[r#"
        do assert_error ["m", let local x = 1 in 2]; assert_error ["m", [].[0]] in #ok
          #ok
        do assert_error ["m", 1] in #ok
          1:4 `assert_error ["m", 1]` failed: a failure was expected, but the value is `1`
    "#]],
    );
}
