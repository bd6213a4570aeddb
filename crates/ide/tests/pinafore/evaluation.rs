//! Running programs.

use expect_test::expect;

use crate::{eval, fixture};

#[test]
fn values_print_as_they_are_written() {
    eval(
        r#"(-4, 0.75, 0.1_6, ~2.5e-3, ~1e7, NaN, "é\"\n", [Just (Just -1), Nothing], Left (), GT)"#,
        expect![[
            r#"(-4, (3/4, (1/6, (~2.5e-3, (~1.0e7, (NaN, ("\233\"\n", ([Just Just -1, Nothing], (Left (), GT)))))))))"#
        ]],
    );
}

#[test]
fn what_has_no_written_form() {
    eval("(1, id)", expect!["<?>"]);
    eval("let datatype T of A end in [A.T]", expect!["<?>"]);
    eval("pure 1", expect!["<?>"]);
}

#[test]
fn integers_have_no_limit() {
    eval(
        "let rec fact = match 0 => 1; n => n * fact (n - 1) end in (fact 12, fact 25, 9223372036854775807 + 1)",
        expect!["(479001600, (15511210043330985984000000, 9223372036854775808))"],
    );
}

#[test]
fn only_what_is_needed_is_evaluated() {
    eval(
        r#"let (a, b) = (1, error "b"); Just c = Nothing in (fn x, _ => x) a (b + c)"#,
        expect!["1"],
    );
}

#[test]
fn a_value_is_evaluated_once() {
    eval(
        r#"let noisy = message.Debug "once" 2 in noisy * noisy"#,
        expect![[r#"
        4
        log: once"#]],
    );
}

#[test]
fn endless_lists() {
    eval(
        "let rec fibs = 0 :: 1 :: map.List (fn (a, b) => a + b) (zip fibs (drop 1 fibs)) in index fibs 90",
        expect!["Just 2880067194370816120"],
    );
}

#[test]
fn patterns() {
    eval(
        "map.List (match [] => 0; [_] => 1; all @ (0 :: _) => length all; _ :: n :: _ => n end) [[], [9], [0, 0, 0], [1, 7]]",
        expect!["[0, 1, 3, 7]"],
    );
    eval(r#"(match "a", _ => 1; _, (n, ()) => n end) "b" (5, ())"#, expect!["5"]);
}

#[test]
fn records_with_defaults_and_supertypes() {
    eval(
        r#"
        let
            datatype Pet of Mk of name: Text; legs: Integer = 4 end end;
            datatype Bird <: Pet of Mk of Mk.Pet; sings: Boolean = True end end;
            describe = fn Mk.Pet => (name, legs);
            Mk.Bird as B = let name = "wren"; legs = 2 in Mk.Bird;
        in (describe (Mk.Bird of name = "odd" end), name.B, legs.B, sings.B)
        "#,
        expect![[r#"(("odd", 4), ("wren", (2, True)))"#]],
    );
}

#[test]
fn tests_of_types() {
    eval(
        "
        let
            datatype Shape of Dot; subtype datatype Round of Disc end end;
        in map.List (match _ :? Round.Shape => 1; _ => 0 end) [Dot.Shape, Disc.Round.Shape]
        ",
        expect!["[0, 1]"],
    );
}

#[test]
fn applicative_braces() {
    eval("let a = [1, 2] in {.List %a * 10 + %([3, 4])}", expect!["[13, 14, 23, 24]"]);
    eval("ap.Maybe {%(Just 1) + %Nothing}", expect!["Nothing"]);
}

#[test]
fn modules() {
    eval(
        r#"
        //- main.pinafore
        import "shapes" in area (Mk.Square of end)
        //- shapes.pinafore
        let usual = 3 in datatype Square of Mk of side: Integer = usual end end;
        area = fn Mk.Square => side * side;
        "#,
        expect!["9"],
    );
}

#[test]
fn failures_say_where() {
    eval(
        r#"let f = fn n => error "too big" in 1 + f 2"#,
        expect![[r#"
        1:17 `error` failed: too big
          1:40 `f`: in this call"#]],
    );
    eval(
        "(fn Just n => n) Nothing",
        expect!["1:2 `fn` failed: no case of this function matches `Nothing`"],
    );
    eval("let [a] = [1, 2] in a", expect!["1:6 `a` failed: this pattern does not match `… :: …`"]);
    eval("let rec a = a + 1 in a", expect!["1:13 `a` failed: this value depends on itself"]);
    eval("undefined", expect!["1:1 `undefined` failed: the value of `undefined` is needed"]);
}

#[test]
fn a_wrong_sort_of_value_gets_advice() {
    eval(
        r#"let a = "x" in a <> a"#,
        expect![[r#"
        1:18 `<>` failed: expected a list, found text
          help: the bare `<>` and `length` are for lists: write `<>.Text`, `length.Text`"#]],
    );
    eval(
        "0.5 + 1",
        expect![[r#"
        1:5 `+` failed: expected an integer, found a fraction
          help: the bare `+`, `-` and `*` are for integers: write `+.Rational` or `+.Number`"#]],
    );
}

#[test]
fn the_outside_world_is_refused_by_name() {
    eval(
        "do n <- pure 1; outputLn.Env (show n) end",
        expect![[r#"
        1:17 `outputLn.Env` failed: `outputLn.Env` needs the outside world
          help: `declan eval` runs only the pure core; Pinafore's interpreter runs the rest"#]],
    );
    eval(
        r#"import "pinafore-gnome" in blank.Widget.GTK"#,
        expect![[r#"
        1:28 `blank.Widget.GTK` failed: `blank.Widget.GTK` needs the outside world
          help: `declan eval` runs only the pure core; Pinafore's interpreter runs the rest"#]],
    );
    eval(
        "midnight",
        expect![[r#"
        1:1 `midnight` failed: `midnight.TimeOfDay` is not among the built-ins that declan evaluates
          help: `declan eval` runs only the pure core; Pinafore's interpreter runs the rest"#]],
    );
}

#[test]
fn a_module_has_no_value() {
    eval(
        "a = 1;",
        expect![[r#"
        failed: `main.pinafore` is a module, and has no value
          help: a program is one expression, as in `let a = 1 in a + 1`"#]],
    );
}

#[test]
fn deep_values_and_calls() {
    eval(
        "let rec depth = match 0 => 0; n => 1 + depth (n - 1) end; all = range 1 30000 in (depth 20000, length all)",
        expect!["(20000, 30000)"],
    );
}

/// The first line of what a run on a thousandth of the budget gives.
fn on_a_shoestring(text: &str) -> String {
    let output = fixture(text).eval_with(|it| it.budget = 0.001);
    output.lines().next().unwrap().rsplit("failed: ").next().unwrap().to_owned() + "\n"
}

#[test]
fn tail_calls_take_no_depth() {
    let text = "let rec down = fn n => if n == 0 then 0 else down $ n - 1 in down 5000";
    assert_eq!(on_a_shoestring(text), "0\n");
    let text =
        "let rec add = match 0, sum => sum; n, sum => add (n - 1) (sum + n) end in add 5000 0";
    assert_eq!(on_a_shoestring(text), "12502500\n");
}

#[test]
fn the_budget_stops_what_does_not_end() {
    let programs = [
        "let rec spin = fn n => spin n in spin 0",
        "let rec sink = fn n => 1 + sink n in sink 0",
        "let rec ones = 1 :: ones in ones",
        "let rec ones = 1 :: ones in sort order.Integer ones",
        "let rec grow = fn t => seq t (grow (t <>.Text t)) in grow \"a\"",
        "7 ^ (7 ^ 77)",
    ];
    expect![[r#"
        evaluation stopped at the limit of 400000 steps
        evaluation stopped at the depth limit of 200 nested calls
        evaluation stopped at the limit of 400000 steps
        evaluation stopped at the memory limit of 524 KiB
        evaluation stopped at the memory limit of 524 KiB
        evaluation stopped at the memory limit of 524 KiB
    "#]]
    .assert_eq(&programs.map(on_a_shoestring).concat());
}
