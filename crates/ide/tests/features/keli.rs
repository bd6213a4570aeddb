//! Each feature in Keli.

use declan_ide::Language::Keli;
use expect_test::expect;

use crate::probe::Probe;

const PROGRAM: &str = r#"
    //- main.keli
    = module.import("shapes.keli")

    // The one that is drawn.
    tile = Shape.Square(3)
    corner = $.x(1) y(2)

    "The same size, with a new outline."
    (this Shape).describe = this.
        if(.Square(side)): ("square")
        if(.Dot): ("dot")

    (this Int).ping | Int = this.pong
    (this Int).pong | Int = this.ping

    = tile.scale(2) shift(corner.x).describe
    = 4.scale(2) shift(1)
    = tile.through(it | it.describe)
    //- shapes.keli
    Shape = choice
        .Square(Int)
        .Dot

    "Makes a shape larger."
    (this Shape).scale(factor Int) "How many times." shift(offset Int) | Shape = this

    (this Int).scale(factor Int) shift(offset Int) | Int =
        ffi.javascript("k$this * k$factor + k$offset").as(Int)

    {A Type} {B Type}
    (this A).through(step Function.in(A) out(B)) | B = step.apply(this)
"#;

fn program() -> Probe {
    Probe::new(Keli, PROGRAM)
}

#[test]
fn hover() {
    let found = program().hover(&[
        "tile.scale(2) sh$0ift",
        "= $0tile.scale",
        "(corner.x).$0describe",
        "$0Shape.Square(3)",
        "Shape.$0Square(3)",
        "Int).$0ping",
        "| $0it.describe",
    ]);
    expect![[r#"
        tile.scale(2) sh$0ift
            function `scale shift`
            (this Shape).scale(factor Int) shift(offset Int) | Shape
            Makes a shape larger.
            `factor Int`: How many times.
            Defined at shapes.keli:6.
            Comes through `"shapes.keli"` (main.keli:1).
            Chosen from 2 overloads.
        = $0tile.scale
            constant `tile`
            tile: Shape
            = Shape.Square(3)
            The one that is drawn.
        (corner.x).$0describe
            function `describe`
            (this Shape).describe | String
            The same size, with a new outline.
        $0Shape.Square(3)
            enum `Shape`
            Shape = choice
            .Square(Int)
            .Dot
            Defined at shapes.keli:1.
            Comes through `"shapes.keli"` (main.keli:1).
        Shape.$0Square(3)
            constructor `Square`
            Shape.Square(Int)
            Defined at shapes.keli:2.
        Int).$0ping
            function `ping`
            (this Int).ping | Int
            Recursive, with `pong`.
        | $0it.describe
            parameter `it`
            it: Shape
    "#]]
    .assert_eq(&found);
}

#[test]
fn highlights() {
    let found = program().highlights("= tile.$0scale");
    expect![[r#"
        main.keli:15:8 `scale` Use
        main.keli:15:17 `shift` Use
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_after_a_dot() {
    let found = program().completions(
        "4.scale(2) shift(1)",
        &[
            "tile.$0",
            "4.$0",
            "4.sc$0",
            "corner.$0",
            "Shape.$0",
            "tile.scale(1) shift(1).de$0",
            "tile.through(.$0)",
            "tile.if(.$0",
        ],
    );
    expect![[r#"
        tile.$0
            replaces ``
            function describe  ‹(this Shape).describe | String›  // The same size, with a new outline.
            function scale shift  ‹(this Shape).scale(factor Int) shift(offset Int) | Shape›  // Makes a shape larger.  → scale(«factor») shift(«offset»)
            function through  ‹{A Type} {B Type} (this A).through(step Function.in(A) out(B)) | B›  → through(«step»)
            word if  ‹a branch for each tag›  → if(.Square(«square»)): («undefined»)⏎    if(.Dot): («undefined»)
        4.$0
            replaces ``
            function ping  ‹(this Int).ping | Int›
            function pong  ‹(this Int).pong | Int›
            function scale shift  ‹(this Int).scale(factor Int) shift(offset Int) | Int›  → scale(«factor») shift(«offset»)
            function through  ‹{A Type} {B Type} (this A).through(step Function.in(A) out(B)) | B›  → through(«step»)
        4.sc$0
            replaces `sc`
            function scale shift  ‹(this Int).scale(factor Int) shift(offset Int) | Int›  → scale(«factor») shift(«offset»)
        corner.$0
            replaces ``
            field x  ‹Int›
            field x()  ‹Int›  → x(«value»)
            field y  ‹Int›
            field y()  ‹Int›  → y(«value»)
            function through  ‹{A Type} {B Type} (this A).through(step Function.in(A) out(B)) | B›  → through(«step»)
        Shape.$0
            replaces ``
            constructor Dot  ‹Shape.Dot›
            constructor Square  ‹Shape.Square(Int)›  → Square(«Int»)
        tile.scale(1) shift(1).de$0
            replaces `de`
            function describe  ‹(this Shape).describe | String›  // The same size, with a new outline.
        tile.through(.$0)
            replaces ``
            function describe  ‹(this Shape).describe | String›  // The same size, with a new outline.
            function scale shift  ‹(this Shape).scale(factor Int) shift(offset Int) | Shape›  // Makes a shape larger.  → scale(«factor») shift(«offset»)
            function through  ‹{A Type} {B Type} (this A).through(step Function.in(A) out(B)) | B›  → through(«step»)
            word if  ‹a branch for each tag›  → if(.Square(«square»)): («undefined»)⏎    if(.Dot): («undefined»)
        tile.if(.$0
            replaces ``
            constructor Dot  ‹Shape.Dot›
            constructor Square  ‹Shape.Square(Int)›
    "#]].assert_eq(&found);
}

#[test]
fn completion_of_names() {
    let found = program().completions("4.scale(2) shift(1)", &["$0", "tile.through(piece | pi$0"]);
    expect![[r#"
        $0
            replaces ``
            constant corner  ‹corner: $.x(Int) y(Int)›
            constant tile  ‹tile: Shape›  // The one that is drawn.
            enum Shape  ‹Shape = choice …›
            word choice
            word module.import  → module.import(«"file.keli"»)
            word $
            interface Any
            type Array  ‹Array.of(A)›
            …
        tile.through(piece | pi$0
            replaces `pi`
            parameter piece  ‹piece: Shape›
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_modules() {
    let found = program().completions("shapes.keli", &["$0"]);
    expect![[r#"
        $0
            replaces ``
            module shapes.keli
    "#]]
    .assert_eq(&found);
}

#[test]
fn signature_help() {
    let found = program().signatures(
        "4.scale(2) shift(1)",
        &[
            "tile.scale($0) shift(1)",
            "4.scale(2) shift($0)",
            "tile.scale($0",
            "Shape.Square($0)",
            "4.scale(2) shift(1)$0",
        ],
    );
    expect![[r#"
        tile.scale($0) shift(1)
            > (this Shape).scale(«factor Int») shift(offset Int) | Shape  // How many times.
              (this Int).scale(«factor Int») shift(offset Int) | Int
        4.scale(2) shift($0)
              (this Shape).scale(factor Int) shift(«offset Int») | Shape
            > (this Int).scale(factor Int) shift(«offset Int») | Int
        tile.scale($0
            > (this Shape).scale(«factor Int») shift(offset Int) | Shape  // How many times.
        Shape.Square($0)
            > Shape.Square(Int)
        4.scale(2) shift(1)$0
            nothing
    "#]]
    .assert_eq(&found);
}

#[test]
fn inlay_hints() {
    let found = program().hints();
    expect![[r#"
        main.keli: tile«: Shape» = Shape.Square(3)
        main.keli: corner«: $.x(Int) y(Int)» = $.x(1) y(2)
        main.keli: (this Shape).describe« | String» = this.
        main.keli: if(.Square(side«: Int»)): ("square")
        main.keli: = tile.through(it«: Shape» | it.describe)
    "#]]
    .assert_eq(&found);
}

#[test]
fn rename() {
    let found = program().renames(&[
        ("= tile.$0scale", "grow move"),
        (".$0Square(Int)", "Box"),
        ("$0Shape = ", "Figure"),
        ("Int).scale($0factor", "times"),
        ("Int).$0ping", "+"),
    ]);
    expect![[r#"
        = tile.$0scale → grow move
            main.keli: = tile.grow(2) move(corner.x).describe
            shapes.keli: (this Shape).grow(factor Int) "How many times." move(offset Int) | Shape = this
        .$0Square(Int) → Box
            main.keli: tile = Shape.Box(3)
            main.keli: if(.Box(side)): ("square")
            shapes.keli: .Box(Int)
        $0Shape =  → Figure
            main.keli: tile = Figure.Square(3)
            main.keli: (this Figure).describe = this.
            shapes.keli: Figure = choice
            shapes.keli: (this Figure).scale(factor Int) "How many times." shift(offset Int) | Figure = this
        Int).scale($0factor → times
            shapes.keli: (this Int).scale(times Int) shift(offset Int) | Int =
            shapes.keli: ffi.javascript("k$this * k$times + k$offset").as(Int)
        Int).$0ping → +
            main.keli: (this Int).+ | Int = this.pong
            main.keli: (this Int).pong | Int = this.+
    "#]].assert_eq(&found);
}

#[test]
fn rename_refused() {
    let found = program().renames(&[
        ("= tile.$0scale", "grow"),
        ("$0tile = ", "corner"),
        ("$0tile = ", "Shape"),
        ("Int).$0ping", "pong"),
        (".$0Dot\n", "Square"),
        ("$0tile = ", "1st"),
    ]);
    expect![[r#"
        = tile.$0scale → grow
            refused: `scale shift` has 2 words, and so must its new name
        $0tile =  → corner
            refused: the new name would cause an error at main.keli:5: `corner` is already defined
        $0tile =  → Shape
            refused: the new name would cause an error at main.keli:4: `Shape` is ambiguous
        Int).$0ping → pong
            refused: the new name would cause an error at main.keli:13: `pong` is already defined for these parameter types
        .$0Dot
         → Square
            refused: the new name would cause an error at shapes.keli:3: the tag `Square` is given twice
        $0tile =  → 1st
            refused: `1st` is not a name in Keli
    "#]].assert_eq(&found);
}

#[test]
fn quick_fixes() {
    let text = r#"
        //- main.keli
        Light = choice.Red.Amber(Int).Green
        (this Light).stops = this.if(.Red): (1)
        = origin
        = Light.Gren
        //- other.keli
        origin = 0
    "#;
    let found = Probe::broken(Keli, text).fixes(&["this.$0if", "= $0origin", ".$0Gren"]);
    expect![[r#"
        this.$0if
            Add the missing branches
                main.keli: (this Light).stops = this.if(.Red): (1) if(.Amber): (undefined) if(.Green): (undefined)
        = $0origin
            Add `= module.import("other.keli")`
                main.keli: = module.import("other.keli")
        .$0Gren
            Change to `Green`
                main.keli: = Light.Green
    "#]].assert_eq(&found);
}

#[test]
fn symbols() {
    let found = program().outline("shapes.keli") + &program().search("scale");
    expect![[r#"
        enum Shape
            constructor Square
            constructor Dot
        function scale shift
        function scale shift
        function through
        function scale shift (shapes.keli:6:14)
        function scale shift (shapes.keli:8:12)
    "#]]
    .assert_eq(&found);
}

#[test]
fn semantic_tokens() {
    let found = program().tokens(&[
        "tile = Shape.Square(3)",
        "= tile.scale(2) shift(corner.x)",
        "(this Int).ping | Int",
    ]);
    expect![[r#"
        tile = Shape.Square(3)
            tile‹constant Definition› =‹Operator› Shape‹enum› Square‹constructor› 3‹Number›
        = tile.scale(2) shift(corner.x)
            =‹Operator› tile‹constant› scale‹function› 2‹Number› shift‹function› corner‹constant›
        (this Int).ping | Int
            this‹parameter Definition› Int‹type built-in› ping‹function Definition› |‹Operator› Int‹type built-in›
    "#]].assert_eq(&found);
}

#[test]
fn folding() {
    let found = program().folds("main.keli") + &program().folds("shapes.keli");
    expect![[r#"
        Block main.keli:7:1 `"The same size, with a new outline."…` and 3 more
        Block shapes.keli:1:1 `Shape = choice…` and 2 more
        Block shapes.keli:5:1 `"Makes a shape larger."…` and 1 more
        Block shapes.keli:8:1 `(this Int).scale(factor Int) shift(offset Int) | Int =…` and 1 more
        Block shapes.keli:11:1 `{A Type} {B Type}…` and 1 more
    "#]]
    .assert_eq(&found);
}

#[test]
fn selection() {
    let found = program().selections("($0corner.x)");
    expect![[r#"
        main.keli:15:23 `corner`
        main.keli:15:23 `corner.x`
        main.keli:15:7 `.scale(2) shift(corner.x)`
        main.keli:15:3 `tile.scale(2) shift(corner.x).describe`
        main.keli:15:1 `= tile.scale(2) shift(corner.x).describe`
        main.keli:1:1 `= module.import("shapes.keli")…`
    "#]]
    .assert_eq(&found);
}

#[test]
fn links() {
    let found = program().links();
    expect![[r#"
        main.keli:1:18 `shapes.keli` → shapes.keli
    "#]]
    .assert_eq(&found);
}

#[test]
fn call_hierarchy() {
    let found = program().calls("Int).$0ping") + &program().calls("Shape).$0scale");
    expect![[r#"
        function ping (main.keli:12:12)
        called by function pong (main.keli:13:12) at main.keli:13:30
        calls function pong (main.keli:13:12) at main.keli:12:30
        function scale shift (shapes.keli:6:14)
        called by module main (main.keli:1:1) at main.keli:15:8
    "#]]
    .assert_eq(&found);
}
