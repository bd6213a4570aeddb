//! `include` and `file`.

use declan_test_fixture::Fixture;
use expect_test::expect;

use crate::{check, eval, fixture, resolve, table};

#[test]
fn names_travel_along_any_chain() {
    let text = r#"
//- main.curv
let include file "a.curv"; m = file "a.curv" in [deep, label, m.deep]
//- a.curv
let hidden = 0 in {include (file "b.curv").part; include {label: 2}; shown = hidden}
//- b.curv
{part = {deep = 1}}
"#;
    resolve(
        text,
        expect![[r#"
        main.curv:1:13 `file` -> special form file (built in)
        main.curv:1:32 `file` -> special form file (built in)
        main.curv:1:50 `deep` -> variable deep (b.curv:1:10)
        main.curv:1:56 `label` -> field label (a.curv:1:59)
        main.curv:1:63 `m` -> variable m (main.curv:1:28)
        main.curv:1:65 `deep` -> variable deep (b.curv:1:10)
    "#]],
    );
    eval(text, expect!["[1,2,1]"]);
}

#[test]
fn a_folder_is_a_record_and_any_extension_is_read() {
    let text = r#"
//- main.curv
let include file "parts" in [one, more.two, file "parts/three.txt"]
//- parts/one.curv
1
//- parts/more/two.curv
2
//- parts/three.txt
3
"#;
    let mut fixture = fixture(text);
    assert_eq!(fixture.eval(), "[1,2,3]\n");
    fixture.write("parts/three.txt", "4");
    assert_eq!(fixture.eval(), "[1,2,4]\n");
}

#[test]
fn an_operand_runs_while_checking() {
    let programs = [
        "let include 1 in unknown",
        "let r = {a: 1}; include r in [r, a]",
        "let include {a: 1}.b in a",
        "let include lib.nope in a",
        "let include {a: count (1..1e12)} in a",
        "let include {lid: cube 1 >> move [0, 0, 1]} in [lid, typo]",
    ];
    table(
        &programs,
        Fixture::diagnostics,
        expect![[r#"
        let include 1 in unknown
          1:13 `1` error[failed-include]: this `include` fails: `1` is not a record
        let r = {a: 1}; include r in [r, a]
          1:25 `r` error[unresolved-name]: `r` is not defined here
            help: the operand of `include` sees only the built-in names
        let include {a: 1}.b in a
          1:13 `{a: 1}.b` error[failed-include]: this `include` fails: `{a:1}` has no field `b`
        let include lib.nope in a
          1:13 `lib.nope` error[unresolved-import]: `lib.nope` cannot be found
        let include {a: count (1..1e12)} in a
          1:13 `{a: count (1..1e12)}` warning[failed-include]: this `include` is not checked: it reached the memory limit of 64 MiB
        let include {lid: cube 1 >> move [0, 0, 1]} in [lid, typo]
          1:54 `typo` error[unresolved-name]: `typo` is not defined here
            help: did you mean `Type`?
            fix: Change to `Type`
    "#]],
    );
}

#[test]
fn a_failing_test_is_reported_at_the_nearest_include() {
    check(
        r#"
//- main.curv
let include file "a.curv" in x
//- a.curv
{include file "b.curv"}
//- b.curv
{x = 1; test assert (x == 2)}
"#,
        expect![[r#"
            a.curv:1:15 `"b.curv"` error[failed-include]: this `include` fails: the assertion failed
              b.curv:1:14 `assert (x == 2)`: it fails here
        "#]],
    );
}

#[test]
fn a_computed_cycle_does_not_depend_on_the_first_question() {
    let text = r#"
//- a.curv
{include file ("b" ++ ".curv"); x = y}
//- b.curv
{include file "c.curv"; y = 1}
//- c.curv
{include {...file "a.curv"}}
"#;
    let answers = ["a.curv", "b.curv", "c.curv"].map(|first| {
        let fixture = fixture(text);
        fixture.resolutions(fixture.file(first));
        fixture.diagnostics()
    });
    assert!(answers.iter().all(|it| *it == answers[0]), "{answers:#?}");
    expect![[r#"
        a.curv:1:10 `file ("b" ++ ".curv")` error[import-cycle]: this `include` leads into a cycle of files that need each other
        c.curv:1:10 `{...file "a.curv"}` error[import-cycle]: this `include` leads into a cycle of files that need each other
    "#]].assert_eq(&answers[0]);
    let mut fixture = fixture(text);
    fixture.diagnostics();
    fixture.write("c.curv", "{z = 0}");
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn a_module_may_not_load_its_includer() {
    check(
        "//- a.curv\n{include file \"b.curv\"}\n//- b.curv\n{x = file \"a.curv\"}",
        expect![[r#"
        a.curv:1:15 `"b.curv"` error[failed-include]: this `include` fails: it leads into a cycle of files that need each other
    "#]],
    );
}

#[test]
fn each_turn_of_a_loop_includes_afresh() {
    eval("[for (i in 1..2) do local include {a: 1}; a := a + i in a]", expect!["[2,3]"]);
}

#[test]
fn data_is_handed_up_a_chain_of_modules() {
    const LAST: usize = 300;
    // Worked out afresh for each module, the sums would pass the budget of a check.
    let module = |own: usize| {
        let Some(below) = own.checked_sub(1) else {
            return "{a0 = {n: 0, s: \"x\", t: [#a, true]}; big = [for (i in 1..100) i]}"
                .to_owned();
        };
        format!(
            "{{include file \"m{below}.curv\";
            a{own} = {{...a{below}, n: a{below}.n + sum [for (i in 1..3000) 1]}};
            test assert (a{own} == {{n: {own} * 3000, s: \"x\", t: [#a, true]}} && count big == 100)}}"
        )
    };
    let files = (0..=LAST).rev().map(|it| (format!("m{it}.curv"), module(it)));
    let mut fixture = Fixture::of_files(files.collect());
    assert_eq!(fixture.diagnostics(), "");
    fixture.replace("m297.curv", "1..3000", "1..2999");
    let failing: Vec<_> = fixture.check().iter().map(|it| fixture.path(it.location.file)).collect();
    assert_eq!(failing, ["m298.curv"]);
}
