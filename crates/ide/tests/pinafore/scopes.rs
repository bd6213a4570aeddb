//! What each name means.

use expect_test::expect;

use crate::{eval, fixture, resolve};

#[test]
fn let_is_sequential_and_let_rec_is_not() {
    resolve(
        "
        let
            n = 1;
            n = succ n;
            let rec ping = fn x => pong x; pong = fn x => ping n end;
        in ping
        ",
        expect![[r#"
            3:9 `succ` -> function succ.Integer. (built in)
            3:14 `n` -> variable n. (2:5)
            4:28 `pong` -> function pong. (4:36)
            4:33 `x` -> parameter x. (4:23)
            4:51 `ping` -> function ping. (4:13)
            4:56 `n` -> variable n. (3:5)
            5:4 `ping` -> function ping. (4:13)
        "#]],
    );
}

#[test]
fn a_qualifying_declarator_reaches_one_declaration() {
    resolve(
        "let k = 1; let k = 2 in inner = k; in (k, inner)",
        expect![[r#"
        1:33 `k` -> variable k. (1:16)
        1:40 `k` -> variable k. (1:5)
        1:43 `inner` -> variable inner. (1:25)
    "#]],
    );
}

#[test]
fn names_are_sought_from_the_current_namespace_outwards() {
    resolve(
        "
        let
            size = 1;
            namespace Town of
                size = 2;
                namespace Street of both = (size, size.) end;
            end;
        in both.Street.Town
        ",
        expect![[r#"
            5:37 `size` -> variable size.Town. (4:9)
            5:43 `size` -> variable size. (2:5)
            7:4 `both` -> variable both.Street.Town. (5:29)
        "#]],
    );
}

#[test]
fn a_deeper_namespace_beats_a_nearer_parameter() {
    eval(
        "let namespace N of v = 1 end in (fn v => let namespace N of w = v end in w.N) 2",
        expect!["1"],
    );
}

#[test]
fn with_copies_what_the_namespace_holds_at_that_point() {
    resolve(
        "
        let
            namespace Map of north = 1; south = 2; namespace Key of scale = 3 end end;
            south = 0;
            with Map except (south), Map (south, namespace Key) as Copy end;
        in [north, south, south.Copy, scale.Key.Copy]
        ",
        expect![[r#"
            4:22 `south` -> variable south.Map. (2:33)
            4:35 `south` -> variable south.Map. (2:33)
            5:5 `north` -> variable north.Map. (2:22)
            5:12 `south` -> variable south. (3:5)
            5:19 `south` -> variable south.Map. (2:33)
            5:31 `scale` -> variable scale.Key.Map. (2:61)
        "#]],
    );
}

#[test]
fn expose_hides_the_rest() {
    resolve("
        let
            seed = 1;
            let seed = 2; plant = seed; namespace Bed of row = seed end in expose plant, namespace Bed;
        in [seed, plant, row.Bed]
        ", expect![[r#"
            3:27 `seed` -> variable seed. (3:9)
            3:56 `seed` -> variable seed. (3:9)
            3:75 `plant` -> variable plant. (3:19)
            4:5 `seed` -> variable seed. (2:5)
            4:11 `plant` -> variable plant. (3:19)
            4:18 `row` -> variable row.Bed. (3:50)
        "#]]);
}

#[test]
fn imports_keep_full_names_and_pass_on() {
    resolve(
        r#"
        //- main.pinafore
        let namespace Mine of import "outer" end end in (leaf, depth.Tree)
        //- outer.pinafore
        import "sub/inner" end; leaf = 1;
        //- sub/inner.pinafore
        namespace Tree of depth = 2 end;
        "#,
        expect![[r#"
            main.pinafore:1:50 `leaf` -> variable leaf. (outer.pinafore:1:25)
            main.pinafore:1:56 `depth` -> variable depth.Tree. (sub/inner.pinafore:1:19)
        "#]],
    );
}

#[test]
fn a_record_pattern_binds_members_and_inherited_ones() {
    resolve(
        "
        let
            datatype Pet of Mk of name: Text end end;
            datatype Dog <: Pet of Mk of Mk.Pet; tricks: Integer end end;
        in fn Mk.Dog as D => Mk.Dog of name = name.D; tricks = tricks.D end
        ",
        expect![[r#"
            2:33 `Text` -> type Text. (built in)
            3:21 `Pet` -> type Pet. (2:14)
            3:34 `Mk` -> constructor Mk.Pet. (2:21)
            3:50 `Integer` -> type Integer. (built in)
            4:7 `Mk` -> constructor Mk.Dog. (3:28)
            4:22 `Mk` -> constructor Mk.Dog. (3:28)
            4:32 `name` -> field name.Pet. (2:27)
            4:39 `name` -> field name.Pet. (2:27)
            4:47 `tricks` -> field tricks.Dog. (3:42)
            4:56 `tricks` -> field tricks.Dog. (3:42)
        "#]],
    );
}

#[test]
fn a_bare_record_uses_the_variables_of_its_members() {
    resolve(
        "let datatype Box of Mk of side: Integer end end; side = 2 in Mk.Box",
        expect![[r#"
        1:33 `Integer` -> type Integer. (built in)
        1:62 `Mk` -> constructor Mk.Box. (1:21)
    "#]],
    );
}

#[test]
fn do_takes_its_operators_from_a_namespace() {
    eval(
        "
        let namespace Twice of pure = fn x => x; (>>=) = fn x, next => next (x * 2) end
        in do.Twice a <- 1; b <- a + 1; pure (a, b) end
        ",
        expect!["(2, 6)"],
    );
}

#[test]
fn a_nested_datatype_lies_below_its_parent() {
    resolve(
        "let datatype Card +a of subtype datatype Face of King a end end in (King.Face.Card 1: Face.Card Integer)",
        expect![[r#"
            1:55 `a` -> type variable a (1:20)
            1:69 `King` -> constructor King.Face.Card. (1:50)
            1:87 `Face` -> type Face.Card. (1:42)
            1:97 `Integer` -> type Integer. (built in)
        "#]],
    );
}

#[test]
fn items_are_the_declarations_of_the_outer_declarators() {
    let fixture =
        fixture("with Text in let rec a = b; b = let c = a in c in let (d, e) = (a, 1) in d");
    expect![[r#"
        1:1 `with Text`
          edge 1:6 `Text`
        1:22 `a = b`
          variable a. (1:22)
        1:29 `b = let c = a in c`
          variable b. (1:29)
        1:55 `(d, e) = (a, 1)`
          variable d. (1:56)
          variable e. (1:59)
        1:74 `d`
    "#]]
    .assert_eq(&fixture.items(fixture.main()));
    expect![[r#"
        a., b. (recursive)
        d.
    "#]]
    .assert_eq(&fixture.groups(fixture.main()));
}

#[test]
fn long_chains_of_aliases_give_the_same_answers_as_short_ones() {
    let links =
        (1..200).map(|i| format!("namespace N{i} of with N{}. end; v{i} = v0 + {i} end;", i - 1));
    let text =
        format!("let namespace N0 of v0 = 1 end; {} in v100.N199", links.collect::<String>());
    eval(&text, expect!["101"]);
}

#[test]
fn many_large_aliases_shadow_in_order() {
    let names = |i| (0..40).map(|j| format!("v{j} = {i};")).collect::<String>();
    let spaces =
        (0..20).map(|i| format!("namespace N{i} of {} end; with N{i} end; r{i} = v7;", names(i)));
    eval(
        &format!("let {} in [r0, r7, r8, r19, v39]", spaces.collect::<String>()),
        expect!["[0, 7, 8, 19, 19]"],
    );
}

#[test]
fn a_built_in_name_means_what_is_in_scope_at_each_item() {
    // With this many items, neighbours are resolved together.
    let padding: String = (0..200).map(|it| format!("p{it} = {it};\n")).collect();
    let fixture = fixture(&format!(
        "//- main.pinafore
a = not;
b = fn not => not;
c = import \"lib\" in not;
d = let not = 1 in not;
e = not;
import \"lib\" in f = not;
g = not;
import \"lib\" end;
h = not;
namespace Pad of
{padding}end;
//- lib.pinafore
not = 2;
"
    ));
    expect![[r#"
        main.pinafore:1:5 `not` -> function not.Boolean. (built in)
        main.pinafore:2:15 `not` -> parameter not. (main.pinafore:2:8)
        main.pinafore:3:21 `not` -> variable not. (lib.pinafore:1:1)
        main.pinafore:4:20 `not` -> variable not. (main.pinafore:4:9)
        main.pinafore:5:5 `not` -> function not.Boolean. (built in)
        main.pinafore:6:21 `not` -> variable not. (lib.pinafore:1:1)
        main.pinafore:7:5 `not` -> function not.Boolean. (built in)
        main.pinafore:9:5 `not` -> variable not. (lib.pinafore:1:1)
    "#]]
    .assert_eq(&fixture.resolutions(fixture.main()));
}

#[test]
fn a_namespace_is_found_at_any_depth_of_imports() {
    const DEPTH: usize = 70;
    let module = |own: usize| {
        let import = own.checked_sub(1).map(|it| format!("import \"m{it}\" end;"));
        let own_part = format!("namespace N{own} of namespace In of a{own} = 1 end end;");
        (format!("m{own}.pinafore"), import.unwrap_or_default() + &own_part)
    };
    let uses: String = (0..DEPTH).map(|it| format!("with N{it} in b{it} = a{it}.In;\n")).collect();
    let main = format!("import \"m{}\" end;\n{uses}with Nowhere end;", DEPTH - 1);
    let files = [("main.pinafore".to_owned(), main)].into_iter().chain((0..DEPTH).map(module));
    let fixture = declan_test_fixture::Fixture::of_files(files.collect());
    expect![[r#"
        main.pinafore:72:6 `Nowhere` warning[nothing-to-bring]: the namespace `Nowhere` has no names here
    "#]].assert_eq(&fixture.diagnostics());
}
