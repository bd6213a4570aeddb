//! Each fault, and what is said about it.

use expect_test::expect;

use crate::check;

#[test]
fn a_name_in_another_namespace() {
    check(
        "let namespace Hall of namespace Desk of bell = 1 end end; namespace Yard of ring = bell end in ring.Yard",
        expect![[r#"
            1:84 `bell` error[unresolved-name]: `bell` is not defined here
              label: searched `bell.Yard.`, then `bell.`
              1:41 `bell`: `bell.Desk.Hall.` is declared here
              help: write `bell.Desk.Hall`, or add `with Desk.Hall. (bell)`
              fix: Write `bell.Desk.Hall`
              fix: Add `with Desk.Hall. (bell)`
        "#]],
    );
}

#[test]
fn a_name_in_many_built_in_namespaces() {
    check(
        "concat [[1]]",
        expect![[r#"
        1:1 `concat` error[unresolved-name]: `concat` is not defined here
          help: write `concat.List` or `concat.Map` or `concat.ModelOrder` or `concat.Order`; 3 more namespaces have it
          fix: Write `concat.List`
          fix: Write `concat.Map`
          fix: Write `concat.ModelOrder`
          fix: Write `concat.Order`
    "#]],
    );
}

#[test]
fn a_slip_in_a_name_or_its_qualifier() {
    check(
        r#"let a = lenght.Text "x"; b = length.Txet "x" in a + b"#,
        expect![[r#"
        1:9 `lenght.Text` error[unresolved-name]: `lenght.Text` is not defined here
          help: did you mean `length.Text`?
          fix: Change to `length`
        1:30 `length.Txet` error[unresolved-name]: `length.Txet` is not defined here
          help: write `length.Text`
          fix: Write `length.Text`
    "#]],
    );
}

#[test]
fn a_name_that_comes_too_late() {
    check(
        "let first = second; second = 1; again = fn n => again n in first",
        expect![[r#"
        1:13 `second` error[unresolved-name]: `second` is not defined here
          1:21 `second`: it is defined only after this declaration
          help: a declaration sees later ones only in `let rec`; or swap the two
          fix: Wrap in `let rec`
        1:49 `again` error[unresolved-name]: `again` is not defined here
          1:33 `again`: it is being declared here
          help: a declaration sees itself only in `let rec`
          fix: Wrap in `let rec`
    "#]],
    );
}

#[test]
fn a_name_that_expose_hides() {
    check(
        "let let key = 1; door = key in expose door in door + key",
        expect![[r#"
        1:54 `key` error[unresolved-name]: `key` is not defined here
          1:9 `key`: the scope of this definition does not reach there
    "#]],
    );
}

#[test]
fn a_hyphen_in_a_name() {
    check(
        "fn count => count-1",
        expect![[r#"
        1:13 `count-1` error[unresolved-name]: `count-1` is not defined here
          help: a name can hold `-`; to subtract, write `count - 1`
          fix: Change to `count - 1`
    "#]],
    );
}

#[test]
fn a_name_of_a_module_that_is_not_imported() {
    check(
        "let c = red.Colour in c",
        expect![[r#"
        1:9 `red.Colour` error[unresolved-name]: `red.Colour` is not defined here
          help: a built-in module has it: add `import "pinafore-media"`
          fix: Add `import "pinafore-media"`
    "#]],
    );
}

#[test]
fn type_variables_of_a_datatype() {
    check(
        "datatype Pair +a +a of Mk a b end; datatype Any1 of Mk of item: b end end",
        expect![[r#"
            1:19 `a` error[duplicate-definition]: `a` is already defined
              label: defined again here
              1:16 `a`: first defined here
            1:29 `b` error[unresolved-name]: the type variable `b` is not a parameter of this type
              help: declare it after the name of the type, as in `+b`
        "#]],
    );
}

#[test]
fn a_repeated_type_is_one_mistake() {
    check(
        "datatype Coin of Heads; Tails end; datatype Coin of Heads; Tails end; opentype Text",
        expect![[r#"
            1:45 `Coin` error[duplicate-definition]: `Coin.` is already defined
              label: defined again here
              1:10 `Coin`: first defined here
            1:80 `Text` error[duplicate-definition]: `Text.` is already defined: it is built in
              label: defined again here
        "#]],
    );
}

#[test]
fn repeats_in_let_rec_and_in_a_record() {
    check(
        "let rec a = 1; a = 2 end; datatype R of Mk of m: Text; m: Text end end",
        expect![[r#"
        1:16 `a` error[duplicate-definition]: `a.` is already defined
          label: defined again here
          1:9 `a`: first defined here
        1:56 `m` error[duplicate-definition]: the member `m` is already declared
          label: declared again here
          1:47 `m`: first declared here
    "#]],
    );
}

#[test]
fn the_wrong_kind_of_name() {
    check(
        "
        datatype T of Plain end;
        a = T;
        b: Plain.T = Plain.T of m = 1 end;
        c = succ @T;
        datatype U <: T of Mk of Plain.T end end;
        ",
        expect![[r#"
            2:5 `T` error[wrong-kind]: `T` is a type, not a value
              1:10 `T`: defined here
            3:4 `Plain.T` error[wrong-kind]: `Plain` is a constructor, not a type
              1:15 `Plain`: defined here
            3:14 `Plain.T` error[wrong-kind]: `Plain.T` is not a record, and has no members
              1:15 `Plain`: declared here
            4:5 `succ` error[wrong-kind]: `succ` is not a special form, and takes no annotations
            5:26 `Plain.T` error[wrong-kind]: `Plain.T` is not a record, so it has no members to inherit
              1:15 `Plain`: declared here
        "#]],
    );
}

#[test]
fn argument_counts() {
    check(
        "
        a: Maybe = Nothing;
        b: Text Integer -> List +Text = undefined;
        c = match Just => 1; Nothing x => 2; 3 y => 3 end;
        datatype R of Mk of m: Text end end;
        d = fn Mk.R m => m;
        ",
        expect![[r#"
            1:4 `Maybe` error[wrong-arity]: `Maybe` takes 1 argument, but is given none
            2:4 `Text` error[wrong-arity]: `Text` takes no arguments, but is given 1
            2:25 `+Text` error[unexpected-range]: `List` takes a plain type here, not a range
            3:11 `Just` error[wrong-arity]: `Just` takes 1 argument, but is given none
            3:22 `Nothing` error[wrong-arity]: `Nothing` takes no arguments, but is given 1
            3:38 `3 y` error[wrong-arity]: a literal pattern takes no arguments
              help: a `,` goes between the patterns of several parameters
            5:8 `Mk.R` error[wrong-arity]: `Mk.R` takes no arguments, but is given 1
              4:15 `Mk`: declared here
              help: the pattern of a record binds each member under its own name
        "#]],
    );
}

#[test]
fn members_of_records() {
    check(
        "
        datatype Room of Mk of width: Integer; height: Integer; doors: Integer = 1 end end;
        a = Mk.Room of widht = 1; height = 2 end;
        b = Mk.Room of height = 2; colour = 3 end;
        c = fn width => Mk.Room;
        ",
        expect![[r#"
            2:16 `widht` error[unknown-record-member]: `Mk.Room` has no member `widht`
              1:18 `Mk`: declared here
              help: did you mean `width`?
              fix: Change to `width`
            3:5 `Mk.Room` error[missing-record-member]: `Mk.Room` is not given `width`
              1:18 `Mk`: declared here
            3:28 `colour` error[unknown-record-member]: `Mk.Room` has no member `colour`
              1:18 `Mk`: declared here
              help: its members are `width`, `height`, `doors`
            4:17 `Mk.Room` error[missing-record-member]: `Mk.Room` needs a variable named `height`
              1:18 `Mk`: declared here
              help: without a list of members, each is taken from the variable of its name
        "#]],
    );
}

#[test]
fn an_unknown_constructor_may_bind_anything() {
    check(
        "let f = fn Mk.Missing => member in f",
        expect![[r#"
            1:12 `Mk.Missing` error[unresolved-name]: `Mk.Missing` is not defined here
        "#]],
    );
}

#[test]
fn annotations_of_special_forms() {
    check(
        r#"opentype Boat; a = point.OpenEntity; b = new.OpenEntity !"boat"; c = new.OpenEntity @Boat;"#,
        expect![[r#"
            1:20 `point.OpenEntity` error[wrong-annotations]: `point.OpenEntity` must be followed by `@Type !"anchor"`
            1:42 `new.OpenEntity` error[wrong-annotations]: `new.OpenEntity` must be followed by `@Type`
        "#]],
    );
}

#[test]
fn types_that_let_rec_cannot_hold() {
    check(
        r#"
        let rec
            datatype Base of Mk of end end;
            datatype Sub <: Base of Mk of Mk.Base end end;
            dynamictype A = B | !"a";
            dynamictype B = A;
        end
        "#,
        expect![[r#"
            3:21 `Base` error[recursive-supertype]: the supertype `Base` is declared in the same `let rec`
              2:14 `Base`: declared here
              help: declare it before the recursive block
            4:21 `B` error[recursive-supertype]: dynamic types include each other: `A` -> `B` -> `A`
              5:21 `A`: `B` includes `A`
        "#]],
    );
}

#[test]
fn namespaces_that_bring_nothing() {
    check(
        "with Txet end; with Text (lenght) end; a = do.Nowhere 1 end; expose namespace Void;",
        expect![[r#"
            1:6 `Txet` warning[nothing-to-bring]: the namespace `Txet` has no names here
              help: did you mean `Text`?
              fix: Change to `Text`
            1:27 `lenght` warning[nothing-to-bring]: `lenght` is not in the namespace `Text`
              help: did you mean `length`?
              fix: Change to `length`
            1:47 `Nowhere` warning[nothing-to-bring]: the namespace `Nowhere` has no names here
            1:79 `Void` warning[nothing-to-bring]: the namespace `Void` has no names here
        "#]],
    );
}

#[test]
fn a_misspelt_namespace_is_one_mistake() {
    check(
        "with Txet in 1",
        expect![[r#"
        1:6 `Txet` warning[nothing-to-bring]: the namespace `Txet` has no names here
          help: did you mean `Text`?
          fix: Change to `Text`
    "#]],
    );
}

#[test]
fn a_qualifier_in_the_wrong_order() {
    check(
        "namespace Out of namespace In of x = 1 end end; y = x.Out.In",
        expect![[r#"
        1:53 `x.Out.In` error[unresolved-name]: `x.Out.In` is not defined here
          1:34 `x`: `x.In.Out.` is declared here
          help: write `x.In.Out`
          fix: Write `x.In.Out`
    "#]],
    );
}

#[test]
fn a_namespace_that_the_interpreter_would_not_find() {
    check(
        "namespace Words of with Text end; size = do.Words 1 end end",
        expect![[r#"
        1:25 `Text` warning[outer-namespace]: `Text` is found outside the current namespace `Words.`
          help: Pinafore's interpreter tries only `Text.Words.`; write `Text.`
          fix: Write `Text.`
    "#]],
    );
}

#[test]
fn exposing_what_depends_on_a_parameter() {
    check(
        "fn n => let let a = n; b = a; c = fn m => m in expose b, c in c b",
        expect![[r#"
        1:55 `b` warning[exposed-parameter]: `b` depends on a parameter, so before 0.6 it cannot be exposed
          1:24 `b`: declared here
    "#]],
    );
    check("fn n => let {let {a = n} expose a} a", expect![[""]]);
}

#[test]
fn a_stray_unquote() {
    check(
        "fn model => {%(%model)}",
        expect![[r#"
            1:16 `%` warning[stray-unquote]: `%` means nothing outside the braces of applicative notation
        "#]],
    );
}

#[test]
fn imports_that_fail() {
    check(
        r#"
        //- main.pinafore
        import "program", "absent", "gnome", "pinafore-medai" in anything
        //- program.pinafore
        let a = 1 in a
        "#,
        expect![[r#"
            main.pinafore:1:8 `"program"` error[not-a-module]: `program.pinafore` is a program, not a module
              help: a module is a list of declarations, with no expression after them
            main.pinafore:1:19 `"absent"` error[unresolved-import]: `absent` cannot be found
              label: searched `absent.pinafore`
            main.pinafore:1:29 `"gnome"` error[unresolved-import]: `gnome` cannot be found
              help: Pinafore 0.5 has the built-in module `"pinafore-gnome"`
              fix: Change to `"pinafore-gnome"`
            main.pinafore:1:38 `"pinafore-medai"` error[unresolved-import]: `pinafore-medai` cannot be found
              help: Pinafore 0.5 has the built-in module `"pinafore-media"`
              fix: Change to `"pinafore-media"`
        "#]],
    );
}

#[test]
fn what_is_unused() {
    check(
        "
        with Text in
        let spare = 1; _quiet = 2; f = fn ignored => let inner = 1 in 0 in f
        ",
        expect![[r#"
            1:6 `Text` hint[unused-import]: nothing that `Text.` brings is used
              fix: Remove it
            2:5 `spare` hint[unused-definition]: `spare` is never used
              fix: Remove `spare`
            2:50 `inner` hint[unused-definition]: `inner` is never used
              fix: Remove `inner`
        "#]],
    );
}

#[test]
fn what_a_module_passes_on_is_used() {
    check(
        "with Text end; a = 1; let namespace N of b = 2 end in expose namespace N; let c = 3 in d = 4;",
        expect![[r#"
            1:79 `c` hint[unused-definition]: `c` is never used
              fix: Remove `c`
        "#]],
    );
}

#[test]
fn a_line_left_unfinished_is_one_mistake() {
    check(
        "
        let
            subtype (Text
            size: Integer = 1;
        in size + typo
        ",
        expect![[r#"
            3:9 `:` error[syntax-error]: expected `)`, found `:`
            4:11 `typo` error[unresolved-name]: `typo` is not defined here
        "#]],
    );
}

#[test]
fn a_block_closed_twice_is_one_mistake() {
    check(
        "
        let
            namespace N of a = 1 end end;
            b = a.N;
        in do.Maybe c <- Just b; pure c end
        ",
        expect![[r#"
            4:1 `in` error[syntax-error]: this `in` closes nothing
        "#]],
    );
    check(
        "
        let {a = 1} do {
            b <- pure a;
            pure b };
            c <- pure b;
            pure c
        }
        ",
        expect![[r#"
            3:13 `;` error[syntax-error]: expected the end of the file, found `;`
              help: the file closes more blocks than it opens
        "#]],
    );
}
