//! Each feature in Pinafore.

use declan_ide::Language::Pinafore;
use expect_test::expect;

use crate::probe::Probe;

const PROGRAM: &str = r#"
    //- main.pinafore
    import "shapes" in
    with Geometry in
    let
        # Sizes to try.
        # They are small.
        side = 2 + 1;
        let rec
            isEven = fn n => if n == 0 then True else isOdd (n - 1);
            isOdd = fn n => if n == 0 then False else isEven (n - 1);
        end;
        twice = fn f, x => f (f x);
        pen = Mk.Pen of width = 2 end;
    in (area (Square.Shape side), isEven side, twice (fn y => y + side) 1, pen)
    //- shapes.pinafore
    #| A plane figure.
    datatype Shape of
        #| Four equal sides.
        Square Integer;
        Box Integer Integer;
    end;
    datatype Pen of Mk of width: Integer; shade: Text = "black" end end;
    let
        namespace Geometry of
            #| The room inside.
            area: Shape -> Integer = match
                Square.Shape s => s * s;
                Box.Shape w h => w * h;
            end;
            secret = 1;
        end;
    in expose area.Geometry;
"#;

fn program() -> Probe {
    Probe::new(Pinafore, PROGRAM)
}

#[test]
fn hover() {
    let found = program().hover(&[
        "in ($0area",
        "isEven $0side",
        "$0isOdd = ",
        "Squ$0are.Shape side",
        "$0Shape ->",
        "2 $0+ 1",
        "(f $0x)",
        "$0width = 2",
    ]);
    expect![[r#"
        in ($0area
            function `area.Geometry.`
            area: Shape -> Integer
            The room inside.
            Defined at shapes.pinafore:11.
            Comes through `Geometry` (main.pinafore:2), from `"shapes"` (main.pinafore:1), from `area.Geometry` (shapes.pinafore:17).
        isEven $0side
            variable `side.`
            side = 2 + 1
            = 3
            Sizes to try.
            They are small.
        $0isOdd = 
            function `isOdd.`
            isOdd = fn n => …
            Recursive, with `isEven.`.
        Squ$0are.Shape side
            constructor `Square.Shape.`
            Square Integer
            Four equal sides.
            Defined at shapes.pinafore:4.
            Comes through `"shapes"` (main.pinafore:1).
        $0Shape ->
            type `Shape.`
            datatype Shape
            A plane figure.
        2 $0+ 1
            function `+.Integer.`
            +.Integer: Integer -> Integer -> Integer
            Built in, in the module `pinafore`.
        (f $0x)
            parameter `x.`
            x
        $0width = 2
            field `width.Pen.`
            width: Integer
            Defined at shapes.pinafore:7.
    "#]].assert_eq(&found);
}

#[test]
fn highlights() {
    let found = program().highlights("$0side =");
    expect![[r#"
        main.pinafore:6:5 `side` Definition
        main.pinafore:13:24 `side` Use
        main.pinafore:13:38 `side` Use
        main.pinafore:13:63 `side` Use
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_names() {
    let found = program().completions(
        "isEven side",
        &[
            "$0",
            "is$0",
            "ar$0",
            "secr$0",
            "Box.$0",
            "length.$0",
            "let q = 1 in q$0",
            "if True $0",
            "(fn s: Sh$0",
            "1 # is$0",
        ],
    );
    expect![[r#"
        $0
            replaces ``
            function isEven  ‹isEven = fn n => …›
            function isOdd  ‹isOdd = fn n => …›
            variable pen  ‹pen = Mk.Pen of width = 2 end›
            variable side  ‹side = 2 + 1›  // Sizes to try.
            They are small.
            function twice  ‹twice = fn f, x => …›
            constructor Box.Shape  ‹Box Integer Integer›
            constructor Mk.Pen  ‹Mk of width: Integer; shade: Text = "black" end›
            constructor Square.Shape  ‹Square Integer›  // Four equal sides.
            …
        is$0
            replaces `is`
            function isEven  ‹isEven = fn n => …›
            function isOdd  ‹isOdd = fn n => …›
            function isExact  ‹isExact.Number: Number -> Boolean›
            function isInfinite  ‹isInfinite.Number: Number -> Boolean›
            function isNaN  ‹isNaN.Number: Number -> Boolean›
            function isNegativeZero  ‹isNegativeZero.Number: Number -> Boolean›
            variable isDone.Task
            variable isReady.Source
            …
        ar$0
            replaces `ar`
            function area  ‹area: Shape -> Integer›  // The room inside.
            function arithList  ‹arithList.Integer: Integer -> Integer -> Maybe Integer -> List Integer›
            variable arguments.Env
            variable approximate  ‹approximate.Number›
            function abs.Integer  ‹abs.Integer: Integer -> Integer›
            function abs.Number  ‹abs.Number: Number -> Number›
            function abs.Rational  ‹abs.Rational: Rational -> Rational›
            function acos.Number  ‹acos.Number: Number -> Number›
            …
        secr$0
            replaces `secr`
            constructor Seconds.Duration
        Box.$0
            replaces `Box.`
            constructor Box.Shape  ‹Box Integer Integer›
        length.$0
            replaces `length.`
            function length.List  ‹length.List: List Any -> Integer›
            function length.Text  ‹length.Text: Text -> Integer›
        let q = 1 in q$0
            replaces `q`
            variable q  ‹q = 1›
            variable queueRedo  ‹queueRedo.UndoHandler›
            variable queueUndo  ‹queueUndo.UndoHandler›
        if True $0
            replaces ``
            function isEven  ‹isEven = fn n => …›
            function isOdd  ‹isOdd = fn n => …›
            variable pen  ‹pen = Mk.Pen of width = 2 end›
            variable side  ‹side = 2 + 1›  // Sizes to try.
            They are small.
            function twice  ‹twice = fn f, x => …›
            constructor Box.Shape  ‹Box Integer Integer›
            constructor Mk.Pen  ‹Mk of width: Integer; shade: Text = "black" end›
            constructor Square.Shape  ‹Square Integer›  // Four equal sides.
            …
        (fn s: Sh$0
            replaces `Sh`
            type Shape  ‹datatype Shape›  // A plane figure.
            type Showable
        1 # is$0
            replaces ``
    "#]].assert_eq(&found);
}

#[test]
fn completion_of_members_and_items() {
    let found = program().completions("width = 2", &[r#"width = 2; $0 = """#])
        + &program().completions("Geometry in", &["Geometry ($0) in", "Ge$0 in"]);
    expect![[r#"
        width = 2; $0 = ""
            replaces ``
            field shade  ‹shade: Text = "black"›
            word end
        Geometry ($0) in
            replaces ``
            function area  ‹area: Shape -> Integer›  // The room inside.
            word namespace
        Ge$0 in
            replaces `Ge`
            module Geometry
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_modules() {
    let found = program().completions(r#""shapes""#, &[r#""$0""#, r#""sh$0""#]);
    expect![[r#"
        "$0"
            replaces ``
            module UILib
            module UILib/Context
            module UILib/Named
            module UILib/Pane
            module pinafore
            module pinafore-gnome
            module pinafore-media
            module shapes
        "sh$0"
            replaces `sh`
            module shapes
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_keywords() {
    let found =
        program().keywords("twice = fn f, x => f (f x)", &["$0", "a = $0", "a = if True $0"]);
    expect![[r#"
        $0
            datatype dynamictype end expose import in let namespace opentype subtype with
        a = $0
            do fn if import let match with
        a = if True $0
            of then
    "#]]
    .assert_eq(&found);
}

#[test]
fn signature_help() {
    let found = program().signatures(
        "isEven side",
        &[
            "twice $0",
            "twice isOdd $0",
            "twice (area $0)",
            "Box.Shape 1 2$0",
            "side $0",
            "mod 1 $0",
        ],
    );
    expect![[r#"
        twice $0
            > twice = fn «f», x => …
        twice isOdd $0
            > twice = fn f, «x» => …
        twice (area $0)
            > area: «Shape» -> Integer
        Box.Shape 1 2$0
            > Box Integer «Integer»
        side $0
            nothing
        mod 1 $0
            > mod.Number: Number -> «Number» -> Number
    "#]]
    .assert_eq(&found);
}

#[test]
fn rename() {
    let found = program().renames(&[
        ("in ($0area", "size"),
        ("$0Shape of", "Figure"),
        ("$0width = 2", "gauge"),
        ("fn f, $0x", "start"),
    ]);
    expect![[r#"
        in ($0area → size
            main.pinafore: in (size (Square.Shape side), isEven side, twice (fn y => y + side) 1, pen)
            shapes.pinafore: size: Shape -> Integer = match
            shapes.pinafore: in expose size.Geometry;
        $0Shape of → Figure
            main.pinafore: in (area (Square.Figure side), isEven side, twice (fn y => y + side) 1, pen)
            shapes.pinafore: datatype Figure of
            shapes.pinafore: area: Figure -> Integer = match
            shapes.pinafore: Square.Figure s => s * s;
            shapes.pinafore: Box.Figure w h => w * h;
        $0width = 2 → gauge
            main.pinafore: pen = Mk.Pen of gauge = 2 end;
            shapes.pinafore: datatype Pen of Mk of gauge: Integer; shade: Text = "black" end end;
        fn f, $0x → start
            main.pinafore: twice = fn f, start => f (f start);
    "#]].assert_eq(&found);
}

#[test]
fn rename_of_a_listed_item_and_of_an_operator() {
    let text = r#"
        let
            namespace N of
                near = 1;
                (+++) = fn a, b => a;
            end;
        in with N (near, +++) in near +++ near.N +++.N 2
    "#;
    let cases = [("($0near,", "close"), ("near $0+++", "<+++>"), ("near $0+++", "*")];
    expect![[r#"
        ($0near, → close
            main.pinafore: close = 1;
            main.pinafore: in with N (close, +++) in close +++ close.N +++.N 2
        near $0+++ → <+++>
            main.pinafore: (<+++>) = fn a, b => a;
            main.pinafore: in with N (near, <+++>) in near <+++> near.N <+++>.N 2
        near $0+++ → *
            refused: `+++` cannot be named `*`: the two group differently
    "#]]
    .assert_eq(&Probe::new(Pinafore, text).renames(&cases));
}

#[test]
fn rename_refused() {
    let found = program().renames(&[
        ("$0side =", "y"),
        ("$0side =", "twice"),
        ("$0isOdd = ", "isEven"),
        ("$0side =", "Side"),
        ("$0side =", "match"),
        ("$0side =", "a.B"),
        ("$0side =", "a b"),
        ("2 $0+ 1", "plus"),
        ("$0Box Integer", "Square"),
    ]);
    expect![[r#"
        $0side = → y
            refused: the use at main.pinafore:13 would be captured by the `y` of main.pinafore:13
        $0side = → twice
            refused: the use at main.pinafore:13 would be captured by the `twice` of main.pinafore:11
        $0isOdd =  → isEven
            refused: the new name would cause an error at main.pinafore:9: `isEven.` is already defined
        $0side = → Side
            refused: `side` cannot be named `Side`: only types and constructors start with a capital
        $0side = → match
            refused: `match` is a keyword in Pinafore
        $0side = → a.B
            refused: `side` cannot be named `a.B`: it must have no qualifier
        $0side = → a b
            refused: `a b` is not a name in Pinafore
        2 $0+ 1 → plus
            refused: `+` cannot be renamed: it is built in
        $0Box Integer → Square
            refused: the new name would cause an error at shapes.pinafore:5: `Square.Shape.` is already defined
    "#]].assert_eq(&found);
}

#[test]
fn rename_keeps_what_is_taken_unwritten() {
    let text = r#"
        let
            datatype Pen of Mk of width: Integer = 1 end end;
            width = 5;
        in (Mk.Pen, width)
    "#;
    let found = Probe::broken(Pinafore, text).renames(&[("$0width = 5", "gauge")]);
    expect![[r#"
        $0width = 5 → gauge
            refused: the use at main.pinafore:4 would lose its meaning
    "#]]
    .assert_eq(&found);
}

#[test]
fn quick_fixes() {
    let text = r#"
        let
            namespace Units of metre = 100 end;
            count = fn n => count n;
            height = 3;
        in (metre, hieght)
    "#;
    let found = Probe::broken(Pinafore, text).fixes(&["($0metre", "$0hieght", "=> $0count"]);
    expect![[r#"
        ($0metre
            Write `metre.Units`
                main.pinafore: in (metre.Units, hieght)
            Add `with Units (metre)`
                main.pinafore: in with Units (metre) in (metre, hieght)
        $0hieght
            Change to `height`
                main.pinafore: in (metre, height)
        => $0count
            Wrap in `let rec`
                main.pinafore: let rec count = fn n => count n end;
    "#]]
    .assert_eq(&found);
}

#[test]
fn missing_import() {
    let text = r#"
        //- main.pinafore
        # Says hello.

        greeting <>.Text secret
        //- words/polite.pinafore
        let secret = "!" in greeting = "hello" <>.Text secret;
        //- banner.pinafore
        #| At the top.
        banner = greeting;
    "#;
    let found =
        Probe::broken(Pinafore, text).fixes(&["$0greeting <>", "Text $0secret", "= $0greeting"]);
    expect![[r#"
        $0greeting <>
            Add `import "words/polite" in`
                main.pinafore: import "words/polite" in
        Text $0secret
        = $0greeting
            Add `import "words/polite" end;`
                banner.pinafore: import "words/polite" end;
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
    let found = Probe::broken(Pinafore, text).fixes(&["$0spare"]);
    expect![[r#"
        $0spare
            Remove `spare`
                main.pinafore: drops spare = 1;
    "#]]
    .assert_eq(&found);
}

#[test]
fn symbols() {
    let found = program().outline("shapes.pinafore") + &program().search("is");
    expect![[r#"
        type Shape
            constructor Square
            constructor Box
        type Pen
            constructor Mk
                field width
                field shade
        module Geometry
            function area
            variable secret
        function isOdd. (main.pinafore:9:9)
        function isEven. (main.pinafore:8:9)
    "#]]
    .assert_eq(&found);
}

#[test]
fn semantic_tokens() {
    let found = program().tokens(&[
        "side = 2 + 1;",
        "in (area (Square.Shape side)",
        "area: Shape -> Integer",
    ]);
    expect![[r#"
        side = 2 + 1;
            side‹variable Definition› =‹Operator› 2‹Number› +‹Operator built-in› 1‹Number›
        in (area (Square.Shape side)
            in‹Keyword› area‹function› Square‹constructor› .Shape‹Qualifier› side‹variable›
        area: Shape -> Integer
            area‹function Definition› Shape‹type› ->‹Operator built-in› Integer‹type built-in›
    "#]]
    .assert_eq(&found);
}

#[test]
fn folding() {
    let found = program().folds("main.pinafore") + &program().folds("shapes.pinafore");
    expect![[r#"
        Block main.pinafore:3:1 `let…` and 9 more
        Comment main.pinafore:4:5 `# Sizes to try.…` and 1 more
        Block main.pinafore:7:5 `let rec…` and 2 more
        Block shapes.pinafore:2:1 `datatype Shape of…` and 3 more
        Block shapes.pinafore:8:1 `let…` and 7 more
        Block shapes.pinafore:9:5 `namespace Geometry of…` and 6 more
        Block shapes.pinafore:11:9 `area: Shape -> Integer = match…` and 2 more
    "#]]
    .assert_eq(&found);
}

#[test]
fn selection() {
    let found = program().selections("Squ$0are.Shape side");
    expect![[r#"
        main.pinafore:13:11 `Square`
        main.pinafore:13:11 `Square.Shape`
        main.pinafore:13:11 `Square.Shape side`
        main.pinafore:13:10 `(Square.Shape side)`
        main.pinafore:13:5 `area (Square.Shape side)`
        main.pinafore:13:4 `(area (Square.Shape side), isEven side, twice (fn y => y + side) 1, pen)`
        main.pinafore:1:1 `import "shapes" in…`
        main.pinafore:1:1 `import "shapes" in…`
    "#]].assert_eq(&found);
}

#[test]
fn links() {
    let found = program().links();
    expect![[r#"
        main.pinafore:1:9 `shapes` → shapes.pinafore
    "#]]
    .assert_eq(&found);
}

#[test]
fn call_hierarchy() {
    let found = program().calls("$0isEven = ");
    expect![[r#"
        function isEven. (main.pinafore:8:9)
        called by function isOdd. (main.pinafore:9:9) at main.pinafore:9:51
        called by module main (main.pinafore:1:1) at main.pinafore:13:31
        calls function isOdd. (main.pinafore:9:9) at main.pinafore:8:51
    "#]]
    .assert_eq(&found);
}
