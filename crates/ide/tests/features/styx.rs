//! Each feature in Styx.

use declan_ide::Language::Styx;
use expect_test::expect;

use crate::probe::Probe;

const PROGRAM: &str = r#"
    //- main.sx
    unit main;
    import geo.shapes;
    import geo.units;

    // How a pen is held.
    enum Grip { loose, firm = 4, tight, clamped = firm * 2 }

    const s32 limit = metre * 2;

    function even(s32 n): bool { return odd(n - 1); }
    function odd(s32 n): bool { return even(n - 1); }

    function run(Square tile): s32
    {
        var auto size = tile.area();
        var auto copy = tile;
        size = size + grow(1, 2);
        return size;
    }
    //- geo/shapes.sx
    unit geo.shapes;

    class Shape
    {
        /* The room inside. */
        function area(): s32 { return 0; }
    }

    class Square : Shape
    {
        var s32 side;
        function area(): s32 { return side * side; }
        protection(private)
        var s32 cache;
    }

    // By one step.
    function grow(s32 size): s32 { return size + 1; }
    function grow(s32 size, steps): s32 { return size + steps; }
    //- geo/units.sx
    unit geo.units;
    const s32 metre = 100;
"#;

fn program() -> Probe {
    Probe::new(Styx, PROGRAM)
}

#[test]
fn hover() {
    let found = program().hover(&[
        "+ $0grow(1, 2)",
        "$0limit",
        "$0tight",
        "tile.$0area",
        "return $0size;",
        "$0odd(s32",
        "run($0Square",
        "$0Grip",
    ]);
    expect![[r#"
        + $0grow(1, 2)
            function `grow`
            function grow(s32 size; s32 steps): s32
            Defined at shapes.sx:19.
            Comes through `geo.shapes` (main.sx:2).
            Chosen from 2 overloads.
        $0limit
            constant `limit`
            const s32 limit
            = 200
        $0tight
            enum member `tight`
            Grip.tight
            = 5
        tile.$0area
            function `area`
            function area(): s32
            Defined at shapes.sx:12.
            Overrides the one at shapes.sx:6.
        return $0size;
            variable `size`
            var s32 size
        $0odd(s32
            function `odd`
            function odd(s32 n): bool
            Recursive, with `even`.
        run($0Square
            class `Square`
            class Square : Shape
            {
                var s32 side;
                function area(): s32 { return side * side; }
                protection(private)
                var s32 cache;
            }
            Defined at shapes.sx:9.
            Comes through `geo.shapes` (main.sx:2).
        $0Grip
            enum `Grip`
            enum Grip { loose, firm = 4, tight, clamped = firm * 2 }
            How a pen is held.
    "#]]
    .assert_eq(&found);
}

#[test]
fn highlights() {
    let found = program().highlights("auto $0size");
    expect![[r#"
        main.sx:15:14 `size` Definition
        main.sx:17:5 `size` Assignment
        main.sx:17:12 `size` Use
        main.sx:18:12 `size` Use
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_names() {
    let found =
        program().completions("return size;", &["return $0", "return gr$0", "ret$0", "var Sq$0"]);
    expect![[r#"
        return $0
            replaces ``
            variable copy  ‹var Square copy›
            variable size  ‹var s32 size›
            parameter tile  ‹Square tile›
            enum Grip  ‹enum Grip { loose, firm = 4, tight, clamped = firm * 2 }›  // How a pen is held.
            enum member clamped  ‹Grip.clamped›
            function even  ‹function even(s32 n): bool›
            enum member firm  ‹Grip.firm›
            constant limit  ‹const s32 limit›
            …
        return gr$0
            replaces `gr`
            function grow  ‹function grow(s32 size): s32›  // By one step.
            enum Grip  ‹enum Grip { loose, firm = 4, tight, clamped = firm * 2 }›  // How a pen is held.
        ret$0
            replaces `ret`
            word return
        var Sq$0
            replaces `Sq`
            class Square  ‹class Square : Shape …›
    "#]].assert_eq(&found);
}

#[test]
fn completion_after_a_dot() {
    let found = program().completions(
        "return size;",
        &["tile.$0", "copy.s$0", "return Grip.$0;", "geo.units.$0", "geo.$0"],
    );
    expect![[r#"
        tile.$0
            replaces ``
            function area  ‹function area(): s32›
            field side  ‹var s32 side›
        copy.s$0
            replaces `s`
            field side  ‹var s32 side›
        return Grip.$0;
            replaces ``
            enum member clamped  ‹Grip.clamped›
            enum member firm  ‹Grip.firm›
            enum member loose  ‹Grip.loose›
            enum member tight  ‹Grip.tight›
        geo.units.$0
            replaces ``
            constant metre  ‹const s32 metre›
        geo.$0
            replaces ``
            module shapes
            module units
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_units() {
    let found = program().completions("import geo.units;", &["import $0", "import geo.u$0;"]);
    expect![[r#"
        import $0
            replaces ``
            module geo
            module geo.shapes
            module geo.units
        import geo.u$0;
            replaces `geo.u`
            module geo.units
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_keywords() {
    let found = program()
        .keywords("return size;", &["$0", "size = $0", "var s$0", "tile.$0", "if (true) {} e$0"]);
    expect![[r#"
        $0
            aka assert break class const continue echo enum false foreach function goto if import init interface label null protection return static struct super switch template throw true try union var version while
        size = $0
            echo false null super true
        var s$0
            s16 s32 s64 s8 ssize static super
        tile.$0
        if (true) {} e$0
            echo else enum
    "#]].assert_eq(&found);
}

#[test]
fn signature_help() {
    let found = program().signatures(
        "return size;",
        &["grow($0", "grow(1, $0", "grow(1, odd($0));", "tile.area($0)", "if ($0"],
    );
    expect![[r#"
        grow($0
            > function grow(«s32 size»): s32
              function grow(«s32 size»; s32 steps): s32
        grow(1, $0
              function grow(s32 size): s32
            > function grow(s32 size; «s32 steps»): s32
        grow(1, odd($0));
            > function odd(«s32 n»): bool
        tile.area($0)
            > function area(): s32
        if ($0
            nothing
    "#]]
    .assert_eq(&found);
}

#[test]
fn inlay_hints() {
    let found = program().hints();
    expect![[r#"
        main.sx: enum Grip { loose« = 0», firm = 4, tight« = 5», clamped = firm * 2« = 8» }
        main.sx: var auto size«: s32» = tile.area();
        main.sx: var auto copy«: Square» = tile;
    "#]]
    .assert_eq(&found);
}

#[test]
fn rename() {
    let found = program().renames(&[
        ("$0Square :", "Tile"),
        ("+ $0grow(1, 2)", "widen"),
        ("$0firm =", "solid"),
        ("tile.$0area", "room"),
        ("auto $0copy", "class"),
    ]);
    expect![[r#"
        $0Square : → Tile
            main.sx: function run(Tile tile): s32
            geo/shapes.sx: class Tile : Shape
        + $0grow(1, 2) → widen
            main.sx: size = size + widen(1, 2);
            geo/shapes.sx: function widen(s32 size, steps): s32 { return size + steps; }
        $0firm = → solid
            main.sx: enum Grip { loose, solid = 4, tight, clamped = solid * 2 }
        tile.$0area → room
            main.sx: var auto size = tile.room();
            geo/shapes.sx: function room(): s32 { return 0; }
            geo/shapes.sx: function room(): s32 { return side * side; }
        auto $0copy → class
            main.sx: var auto $class = tile;
    "#]]
    .assert_eq(&found);
}

#[test]
fn rename_refused() {
    let found = program().renames(&[
        ("auto $0copy", "size"),
        ("auto $0copy", "grow"),
        ("$0limit", "metre"),
        ("$0tight", "limit"),
        ("$0limit", "a-b"),
        ("unit $0main", "start"),
    ]);
    expect![[r#"
        auto $0copy → size
            refused: the new name would cause an error at main.sx:16: `size` is already defined
        auto $0copy → grow
            refused: the use at main.sx:17 would be captured by the `grow` of main.sx:16
        $0limit → metre
            refused: the new name would cause an error at main.sx:8: these constants form a cycle: `metre` -> `metre`
        $0tight → limit
            refused: the new name would cause an error at main.sx:8: `limit` is already defined
        $0limit → a-b
            refused: `a-b` is not a name in Styx
        unit $0main → start
            refused: there is no name here that can be renamed
    "#]].assert_eq(&found);
}

#[test]
fn rename_of_a_member_that_a_template_may_reach() {
    let text = r#"
        unit main;
        struct Box { var s32 wide, tall; }
        function width<T>(T thing): s32 { return thing.wide; }
    "#;
    let found = Probe::new(Styx, text).renames(&[("$0wide,", "w"), ("$0tall", "h")]);
    expect![[r#"
        $0wide, → w
            refused: only a run could tell whether the code at main.sx:3 uses this `wide`
        $0tall → h
            main.sx: struct Box { var s32 wide, h; }
    "#]]
    .assert_eq(&found);
}

#[test]
fn quick_fixes() {
    let text = r#"
        //- main.sx
        unit mian;
        const s32 width = metre;
        const s32 twice = widht * 2;
        //- units.sx
        unit units;
        const s32 metre = 100;
    "#;
    let found = Probe::broken(Styx, text).fixes(&["$0mian", "= $0metre", "$0widht"]);
    expect![[r#"
        $0mian
            Change to `main`
                main.sx: unit main;
        = $0metre
            Add `import units;`
                main.sx: import units;
        $0widht
            Change to `width`
                main.sx: const s32 twice = width * 2;
    "#]]
    .assert_eq(&found);
}

#[test]
fn removal_of_what_is_unused() {
    let text = r#"
        //- main.sx
        unit main;
        import units;
        function run()
        {
            var s32 spare;
        }
        //- units.sx
        unit units;
    "#;
    let found = Probe::broken(Styx, text).fixes(&["import $0units", "$0spare"]);
    expect![[r#"
        import $0units
            Remove it
                main.sx: drops import units;
        $0spare
    "#]]
    .assert_eq(&found);
}

#[test]
fn symbols() {
    let found = program().outline("geo/shapes.sx")
        + &program().outline("main.sx")
        + &program().search("area");
    expect![[r#"
        class Shape
            function area
        class Square
            field side
            function area
            field cache
        function grow
        function grow
        enum Grip
            enum member loose
            enum member firm
            enum member tight
            enum member clamped
        constant limit
        function even
        function odd
        function run
        function area (geo/shapes.sx:6:14)
        function area (geo/shapes.sx:12:14)
    "#]]
    .assert_eq(&found);
}

#[test]
fn semantic_tokens() {
    let found = program().tokens(&[
        "const s32 limit = metre * 2",
        "size = size + grow(1, 2)",
        "tile.area()",
        "import geo.shapes",
    ]);
    expect![[r#"
        const s32 limit = metre * 2
            const‹Keyword› s32‹Keyword› limit‹constant Definition› =‹Operator› metre‹constant› *‹Operator› 2‹Number›
        size = size + grow(1, 2)
            size‹variable Assignment› =‹Operator› size‹variable› +‹Operator› grow‹function› 1‹Number› 2‹Number›
        tile.area()
            tile‹parameter› area‹function›
        import geo.shapes
            import‹Keyword›
    "#]].assert_eq(&found);
}

#[test]
fn folding() {
    let found = program().folds("main.sx") + &program().folds("geo/shapes.sx");
    expect![[r#"
        Imports main.sx:2:8 `geo.shapes;…` and 1 more
        Block main.sx:13:1 `function run(Square tile): s32…` and 5 more
        Block main.sx:14:1 `{…` and 4 more
        Block geo/shapes.sx:3:1 `class Shape…` and 3 more
        Block geo/shapes.sx:4:1 `{…` and 2 more
        Block geo/shapes.sx:9:1 `class Square : Shape…` and 5 more
        Block geo/shapes.sx:10:1 `{…` and 4 more
    "#]]
    .assert_eq(&found);
}

#[test]
fn selection() {
    let found = program().selections("grow($01, 2)");
    expect![[r#"
        main.sx:17:24 `1`
        main.sx:17:19 `grow(1, 2)`
        main.sx:17:12 `size + grow(1, 2)`
        main.sx:17:5 `size = size + grow(1, 2)`
        main.sx:17:5 `size = size + grow(1, 2);`
        main.sx:14:1 `{…`
        main.sx:13:1 `function run(Square tile): s32…`
        main.sx:1:1 `unit main;…`
    "#]]
    .assert_eq(&found);
}

#[test]
fn links() {
    let found = program().links();
    expect![[r#"
        main.sx:2:8 `geo.shapes` → geo/shapes.sx
        main.sx:3:8 `geo.units` → geo/units.sx
    "#]]
    .assert_eq(&found);
}

#[test]
fn call_hierarchy() {
    let found = program().calls("$0even(s32") + &program().calls("$0run(");
    expect![[r#"
        function even (main.sx:10:10)
        called by function odd (main.sx:11:10) at main.sx:11:36
        calls function odd (main.sx:11:10) at main.sx:10:37
        function run (main.sx:13:10)
        calls function area (geo/shapes.sx:12:14) at main.sx:15:26
        calls function grow (geo/shapes.sx:19:10) at main.sx:17:19
    "#]]
    .assert_eq(&found);
}
