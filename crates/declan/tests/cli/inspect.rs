//! `inspect`.

use expect_test::expect;

use crate::scratch::Scratch;

fn sample() -> Scratch {
    let main = "import \"gone\", \"lib\" in let\n\
                let rec\n  even = fn n => odd n;\n  odd = fn n => even (n - size)\nend;\n\
                answer = even 4\nin answer";
    Scratch::new(&[
        ("main.pinafore", main),
        ("lib.pinafore", "import \"base\" end;\nsize = unit;"),
        ("base.pinafore", "unit = 1;"),
    ])
}

#[test]
fn items() {
    sample().check(
        "inspect items main.pinafore lib.pinafore",
        expect![[r#"
            main.pinafore
              1:1     names from `"gone"`, names from `"lib"`
              3:3     function even.
              4:3     function odd.
              6:1     variable answer.
              7:4     `answer`
            lib.pinafore
              1:1     names from `"base"`
              2:1     variable size.
            exit 0
        "#]],
    );
    sample().check("inspect items base.pinafore --format json", expect![[r#"
        {"version":1,"items":[{"text":"unit = 1","location":{"file":"base.pinafore","line":1,"column":1,"end_line":1,"end_column":9},"definitions":[{"name":"unit.","kind":"variable","location":{"file":"base.pinafore","line":1,"column":1,"end_line":1,"end_column":5}}],"edges":[],"owner":null}]}
        exit 0
    "#]]);
}

#[test]
fn names() {
    sample().check(
        "inspect names main.pinafore",
        expect![[r#"
            main.pinafore
              answer.: variable, main.pinafore:6:1
              even.: function, main.pinafore:3:3
              odd.: function, main.pinafore:4:3
              size.: variable, lib.pinafore:2:1
                through `"lib"`, main.pinafore:1:16
              unit.: variable, base.pinafore:1:1
                through `"lib"`, main.pinafore:1:16
                through `"base"`, lib.pinafore:1:8
            exit 0
        "#]],
    );
    sample().check("inspect names base.pinafore --format json", expect![[r#"
        {"version":1,"names":[{"file":"base.pinafore","name":"unit.","definition":{"name":"unit.","kind":"variable","location":{"file":"base.pinafore","line":1,"column":1,"end_line":1,"end_column":5}},"route":[]}]}
        exit 0
    "#]]);
}

#[test]
fn imports() {
    sample().check(
        "inspect imports main.pinafore",
        expect![[r#"
            main.pinafore
              gone -> not found
              lib -> lib.pinafore
            lib.pinafore
              base -> base.pinafore
            exit 0
        "#]],
    );
    sample().check(
        "inspect imports main.pinafore --format dot",
        expect![[r#"
        digraph imports {
          node [shape=box]
          "base.pinafore"
          "gone (not found)" [style=dashed]
          "lib.pinafore"
          "main.pinafore"
          "lib.pinafore" -> "base.pinafore"
          "main.pinafore" -> "gone (not found)"
          "main.pinafore" -> "lib.pinafore"
        }
        exit 0
    "#]],
    );
    sample().check("inspect imports lib.pinafore --format json", expect![[r#"
        {"version":1,"imports":[{"path":"base","location":{"file":"lib.pinafore","line":1,"column":8,"end_line":1,"end_column":14},"files":["base.pinafore"],"resolved":true}]}
        exit 0
    "#]]);
}

#[test]
fn groups() {
    sample().check(
        "inspect groups main.pinafore",
        expect![[r#"
        group 1, recursive
          function even., main.pinafore:3:3, uses odd.
          function odd., main.pinafore:4:3, uses even.
        group 2
          variable answer., main.pinafore:6:1, uses even.
        exit 0
    "#]],
    );
    sample().check(
        "inspect groups main.pinafore --format dot",
        expect![[r#"
        digraph groups {
          node [shape=box]
          subgraph cluster_1 {
            n0 [label="even."]
            n1 [label="odd."]
          }
          n2 [label="answer."]
          n0 -> n1
          n1 -> n0
          n2 -> n0
        }
        exit 0
    "#]],
    );
    sample().check("inspect groups base.pinafore --format json", expect![[r#"
        {"version":1,"groups":[{"number":1,"recursive":false,"members":[{"id":0,"name":"unit.","kind":"variable","location":{"file":"base.pinafore","line":1,"column":1,"end_line":1,"end_column":5},"uses":[]}]}]}
        exit 0
    "#]]);
}

#[test]
fn dispatch_lists_the_most_specific_first() {
    let text = "{A Type} (x A).kind = \"any\"\n(x Int).kind = \"number\"\n\
                {A Type} (x Array.of(A)).kind = \"array\"\n";
    let scratch = Scratch::new(&[("a.keli", text)]);
    scratch.check(
        "inspect dispatch a.keli",
        expect![[r#"
        a.keli
          kind, 1 parameter
            (x Int).kind, a.keli:2:9
            {A Type} (x Array.of(A)).kind, a.keli:3:26
            {A Type} (x A).kind, a.keli:1:16
        exit 0
    "#]],
    );
    scratch.check("inspect dispatch a.keli --format json", expect![[r#"
        {"version":1,"dispatch":[{"file":"a.keli","name":"kind","arity":1,"overloads":[{"signature":"(x Int).kind","name":"kind","kind":"function","location":{"file":"a.keli","line":2,"column":9,"end_line":2,"end_column":13}},{"signature":"{A Type} (x Array.of(A)).kind","name":"kind","kind":"function","location":{"file":"a.keli","line":3,"column":26,"end_line":3,"end_column":30}},{"signature":"{A Type} (x A).kind","name":"kind","kind":"function","location":{"file":"a.keli","line":1,"column":16,"end_line":1,"end_column":20}}]}]}
        exit 0
    "#]]);
}

#[test]
fn dispatch_without_overloads() {
    sample().check(
        "inspect dispatch main.pinafore",
        expect![[r#"
        ! found no overload sets
        exit 0
    "#]],
    );
    sample().check(
        "inspect dispatch main.pinafore --format dot",
        expect![[r#"
        ! error: `--format dot` draws only `imports` and `groups`
        exit 2
    "#]],
    );
}
