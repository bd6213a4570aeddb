//! Each feature in Curv.

use declan_ide::Language::Curv;
use expect_test::expect;

use crate::probe::Probe;

const PROGRAM: &str = r#"
    //- main.curv
    let
        include file "lib/maths.curv";
        paint = {red = [1, 0, 0]; mix a b = (a + b) / 2};

        // The side of the box.
        side = 2 * 3;
        even n = if (n == 0) true else odd (n - 1);
        odd n = if (n == 0) false else even (n - 1);
        label {name, size} = "$name has $(size)";
        /* Counts
           upwards. */
        total =
            do
                local sum = 0;
                for (i in 1..side) sum := sum + i;
            in sum;
    in [square side, even side, paint.red, label {name: "box", size: total}, scale [1, 2] 3]
    //- lib/maths.curv
    {
        // A number times itself.
        square x = x * x;
        scale [x, y] factor = [x * factor, y * factor];
    }
"#;

fn program() -> Probe {
    Probe::new(Curv, PROGRAM)
}

#[test]
fn hover() {
    let found = program().hover(&[
        "[$0square side",
        "square $0side",
        "$0odd n",
        "paint.$0red",
        "$0true",
        "in $0sum",
    ]);
    expect![[r#"
        [$0square side
            function `square`
            square x
            A number times itself.
            Defined at maths.curv:3.
            Comes through `"lib/maths.curv"` (main.curv:2).
        square $0side
            variable `side`
            side = 2 * 3
            = 6
            The side of the box.
        $0odd n
            function `odd`
            odd n
            Recursive, with `even`.
        paint.$0red
            variable `red`
            red = [1, 0, 0]
        $0true
            constant `true`
            true
            = #true
            Built in.
        in $0sum
            variable `sum`
            local sum = 0
    "#]]
    .assert_eq(&found);
}

#[test]
fn highlights() {
    let found = program().highlights("local $0sum");
    expect![[r#"
        main.curv:14:19 `sum` Definition
        main.curv:15:32 `sum` Assignment
        main.curv:15:39 `sum` Use
        main.curv:16:12 `sum` Use
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_names() {
    let found = program().completions(
        "even side",
        &["$0", "sq$0", "(first -> fir$0)", r#""$si$0""#, "if (true) 1 el$0"],
    );
    expect![[r#"
        $0
            replaces ``
            function even  ‹even n›
            function label  ‹label {name, size}›
            function odd  ‹odd n›
            variable paint  ‹paint = {red = [1, 0, 0]; mix a b = (a + b) / 2}›
            variable side  ‹side = 2 * 3›  // The side of the box.
            variable total  ‹total = …›  // Counts
            upwards.
            function scale  ‹scale [x, y] factor›
            function square  ‹square x›  // A number times itself.
            …
        sq$0
            replaces `sq`
            function square  ‹square x›  // A number times itself.
            function sqrt  ‹sqrt number›
        (first -> fir$0)
            replaces `fir`
            parameter first
            function filter  ‹filter predicate list›
        "$si$0"
            replaces `si`
            variable side  ‹side = 2 * 3›  // The side of the box.
            function sign  ‹sign number›
            function sin  ‹sin number›
            function sinh  ‹sinh number›
            function size
            constant String
            constant scale_picker
            function show_dist
            …
        if (true) 1 el$0
            replaces `el`
            word else
            function ellipse
            function ellipsoid
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_after_a_dot() {
    let found = program().completions(
        "even side",
        &["paint.$0", "paint.m$0", r#"(file "lib/maths.curv").$0"#, "side.$0"],
    );
    expect![[r#"
        paint.$0
            replaces ``
            function mix  ‹mix a b›
            variable red  ‹red = [1, 0, 0]›
        paint.m$0
            replaces `m`
            function mix  ‹mix a b›
        (file "lib/maths.curv").$0
            replaces ``
            function scale  ‹scale [x, y] factor›
            function square  ‹square x›  // A number times itself.
        side.$0
            replaces ``
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_modules() {
    let found = program().completions("lib/maths.curv", &["$0", "lib/m$0"]);
    expect![[r#"
        $0
            replaces ``
            module lib/maths.curv
        lib/m$0
            replaces `lib/m`
            module lib/maths.curv
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_keywords() {
    let found =
        program().keywords("side = 2 * 3", &["$0", "side = if (true) 1 $0", "side = paint.$0"]);
    expect![[r#"
        $0
            do for if in include let local parametric test var while
        side = if (true) 1 $0
            else in where
        side = paint.$0
    "#]]
    .assert_eq(&found);
}

#[test]
fn signature_help() {
    let found = program().signatures(
        "even side",
        &["scale $0", "scale [1, $0]", "scale [1, 2] $0", "paint.mix 1 $0", "clamp $0", "side $0"],
    );
    expect![[r#"
        scale $0
            > scale «[x, y]» factor
        scale [1, $0]
            > scale «[x, y]» factor
        scale [1, 2] $0
            > scale [x, y] «factor»
        paint.mix 1 $0
            > mix a «b»
        clamp $0
            > clamp «[value,low,high]»
        side $0
            nothing
    "#]]
    .assert_eq(&found);
}

#[test]
fn rename() {
    let found = program().renames(&[
        ("[$0square side", "squared"),
        ("paint.$0red", "crimson"),
        ("{$0name, size}", "title"),
        ("$0side = ", "edge length"),
        ("local $0sum", "in"),
    ]);
    expect![[r#"
        [$0square side → squared
            main.curv: in [squared side, even side, paint.red, label {name: "box", size: total}, scale [1, 2] 3]
            lib/maths.curv: squared x = x * x;
        paint.$0red → crimson
            main.curv: paint = {crimson = [1, 0, 0]; mix a b = (a + b) / 2};
            main.curv: in [square side, even side, paint.crimson, label {name: "box", size: total}, scale [1, 2] 3]
        {$0name, size} → title
            main.curv: label {name: title, size} = "$title has $(size)";
        $0side =  → edge length
            main.curv: 'edge length' = 2 * 3;
            main.curv: for (i in 1..'edge length') sum := sum + i;
            main.curv: in [square 'edge length', even 'edge length', paint.red, label {name: "box", size: total}, scale [1, 2] 3]
        local $0sum → in
            main.curv: local 'in' = 0;
            main.curv: for (i in 1..side) 'in' := 'in' + i;
            main.curv: in 'in';
    "#]].assert_eq(&found);
}

#[test]
fn rename_refused() {
    let found = program().renames(&[
        ("$0side = ", "square"),
        ("$0side = ", "sum"),
        ("$0odd n", "n"),
        ("$0side = ", "true"),
        ("$0true", "yes"),
    ]);
    expect![[r#"
        $0side =  → square
            refused: the new name would cause an error at main.curv:6: `square` is already defined
        $0side =  → sum
            refused: the use at main.curv:15 would be captured by the `sum` of main.curv:14
        $0odd n → n
            refused: the use at main.curv:7 would be captured by the `n` of main.curv:7
        $0side =  → true
            refused: the use at main.curv:7 would be captured by the `true` of main.curv:6
        $0true → yes
            refused: `true` cannot be renamed: it is built in
    "#]]
    .assert_eq(&found);
}

#[test]
fn rename_of_a_member_that_a_run_may_reach() {
    let text = r#"
        let
            box = {wide = 1; tall = 2; deep = 3};
            width r = r.wide;
            height {tall: t, wide, deep} = t;
            ball = {round: 1};
        in [width box, height box, ball.round, circle {d: 2}]
    "#;
    let cases = [
        ("$0wide = 1", "w"),
        ("$0tall = 2", "h"),
        ("$0deep = 3", "d"),
        ("$0round: 1", "r"),
        ("$0d: 2", "across"),
    ];
    expect![[r#"
        $0wide = 1 → w
            refused: only a run could tell whether the code at main.curv:3 uses this `wide`
        $0tall = 2 → h
            refused: only a run could tell whether the code at main.curv:4 uses this `tall`
        $0deep = 3 → d
            refused: only a run could tell whether the code at main.curv:4 uses this `deep`
        $0round: 1 → r
            main.curv: ball = {r: 1};
            main.curv: in [width box, height box, ball.r, circle {d: 2}]
        $0d: 2 → across
            refused: only a run could tell whether the code at main.curv:6 uses this `d`
    "#]]
    .assert_eq(&Probe::new(Curv, text).renames(&cases));
}

#[test]
fn quick_fixes() {
    let text = r#"
        let
            height = 3;
            in hieght
    "#;
    let found = Probe::broken(Curv, text).fixes(&["$0hieght"]);
    expect![[r#"
        $0hieght
            Change to `height`
                main.curv: in height
    "#]]
    .assert_eq(&found);
}

#[test]
fn missing_import() {
    let text = r#"
        //- main.curv
        let
            side = 3;
        in squared side
        //- bare.curv
        squared 4
        //- lib/maths.curv
        {squared x = x * x}
    "#;
    let found = Probe::broken(Curv, text).fixes(&["$0squared side", "$0squared 4"]);
    expect![[r#"
        $0squared side
            Change to `square`
                main.curv: in square side
            Add `include file "lib/maths.curv";`
                main.curv: include file "lib/maths.curv";
        $0squared 4
            Change to `square`
                bare.curv: square 4
            Add `let include file "lib/maths.curv"; in`
                bare.curv: let include file "lib/maths.curv"; in
    "#]]
    .assert_eq(&found);
}

#[test]
fn removal_of_what_is_unused() {
    let text = r#"
        let
            spare = 1;
            used = 2;
        in used
    "#;
    let found = Probe::broken(Curv, text).fixes(&["$0spare"]);
    expect![[r#"
        $0spare
            Remove `spare`
                main.curv: drops spare = 1;
    "#]]
    .assert_eq(&found);
}

#[test]
fn symbols() {
    let found = program().outline("main.curv") + &program().search("sq");
    expect![[r#"
        variable paint
            function mix
        variable side
        function even
        function odd
        function label
        variable total
        function square (lib/maths.curv:3:5)
    "#]]
    .assert_eq(&found);
}

#[test]
fn semantic_tokens() {
    let found = program().tokens(&[
        "side = 2 * 3",
        r#""$name has $(size)""#,
        "for (i in 1..side) sum := sum",
        "true else odd",
    ]);
    expect![[r#"
        side = 2 * 3
            side‹variable Definition› =‹Operator› 2‹Number› *‹Operator› 3‹Number›
        "$name has $(size)"
            "‹String› $‹Operator› name‹parameter›  has ‹String› $‹Operator› size‹parameter› "‹String›
        for (i in 1..side) sum := sum
            for‹Keyword› i‹variable Definition› in‹Keyword› 1‹Number› ..‹Operator› side‹variable› sum‹variable Assignment› :=‹Operator› sum‹variable›
        true else odd
            true‹constant built-in› else‹Keyword› odd‹function›
    "#]].assert_eq(&found);
}

#[test]
fn folding() {
    let found = program().folds("main.curv") + &program().folds("lib/maths.curv");
    expect![[r#"
        Block main.curv:1:1 `let…` and 16 more
        Comment main.curv:10:5 `/* Counts…` and 1 more
        Block main.curv:12:5 `total =…` and 4 more
        Block main.curv:13:9 `do…` and 3 more
        Block lib/maths.curv:1:1 `{…` and 3 more
    "#]]
    .assert_eq(&found);
}

#[test]
fn selection() {
    let found = program().selections("odd ($0n - 1)");
    expect![[r#"
        main.curv:7:41 `n`
        main.curv:7:41 `n - 1`
        main.curv:7:40 `(n - 1)`
        main.curv:7:36 `odd (n - 1)`
        main.curv:7:14 `if (n == 0) true else odd (n - 1)`
        main.curv:7:5 `even n = if (n == 0) true else odd (n - 1)`
        main.curv:1:1 `let…`
        main.curv:1:1 `let…`
    "#]]
    .assert_eq(&found);
}

#[test]
fn links() {
    let found = program().links();
    expect![[r#"
        main.curv:2:19 `lib/maths.curv` → lib/maths.curv
    "#]]
    .assert_eq(&found);
}

#[test]
fn call_hierarchy() {
    let found = program().calls("$0even n");
    expect![[r#"
        function even (main.curv:7:5)
        called by function odd (main.curv:8:5) at main.curv:8:36
        called by module main (main.curv:1:1) at main.curv:17:18
        calls function odd (main.curv:8:5) at main.curv:7:36
    "#]]
    .assert_eq(&found);
}
