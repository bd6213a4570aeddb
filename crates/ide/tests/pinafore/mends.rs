//! Each fix, applied.

use expect_test::expect;

use crate::mend;

#[test]
fn qualify() {
    mend(
        "let datatype Door of Open end in Open",
        expect!["let datatype Door of Open end in Open.Door"],
    );
    mend(
        "let namespace A of namespace B of x = 1 end; y = x end in y.A",
        expect!["let namespace A of namespace B of x = 1 end; y = x.B end in y.A"],
    );
    mend("let a = length.Txet in a", expect!["let a = length.Text in a"]);
}

#[test]
fn make_a_declaration_recursive() {
    mend("let ones = 1 :: ones in ones", expect!["let let rec ones = 1 :: ones end in ones"]);
    mend("let {ones = 1 :: ones} ones", expect!["let {let rec {ones = 1 :: ones}} ones"]);
    mend(
        "datatype Chain of Link Chain end;",
        expect!["let rec datatype Chain of Link Chain end end;"],
    );
}

#[test]
fn make_declarations_recursive_together() {
    mend(
        "let a = 1 :: c; b = a; c = b in a",
        expect!["let let rec a = 1 :: c; b = a; c = b end in a"],
    );
    mend(
        "fn n => let a = n :: b; b = a in a",
        expect!["fn n => let let rec a = n :: b; b = a end in a"],
    );
}

#[test]
fn import_a_built_in_module() {
    mend(
        "let c = red.Colour in c",
        expect![[r#"let import "pinafore-media" in c = red.Colour in c"#]],
    );
    mend("let {c = red.Colour} c", expect![[r#"let {import "media" c = red.Colour} c"#]]);
}

#[test]
fn name_a_built_in_module_as_this_version_does() {
    mend(
        r#"import "pinafore-media" let {c = red.Colour} c"#,
        expect![[r#"import "media" let {c = red.Colour} c"#]],
    );
}

#[test]
fn subtract() {
    mend("fn n => n-1", expect!["fn n => n - 1"]);
}

#[test]
fn spell_a_member() {
    mend(
        "let {area {side: Integer} = side * side} area {sdie = 2}",
        expect!["let {area {side: Integer} = side * side} area {side = 2}"],
    );
}

#[test]
fn spell_or_anchor_a_namespace() {
    mend(r#"with Txet in length """#, expect![[r#"with Text in length """#]]);
    mend(
        r#"namespace N of with Text in n = length "" end"#,
        expect![[r#"namespace N of with Text. in n = length "" end"#]],
    );
}

#[test]
fn remove_what_is_unused() {
    mend("let a = 1; b = 2 in b", expect!["let b = 2 in b"]);
    mend("with Text in 1", expect!["1"]);
    mend("with Text, List in empty", expect!["with List in empty"]);
    mend(r#"let import "pinafore-media" end; a = 1 in a"#, expect!["let a = 1 in a"]);
    mend("let {with Text; a = 1} a", expect!["let {a = 1} a"]);
}

#[test]
fn add_the_missing_with() {
    let mut fixture = crate::fixture("let namespace N of x = 1 end; y = x in y");
    let fixes = fixture.check().into_iter().flat_map(|it| it.fixes);
    let fix = fixes.into_iter().find(|it| it.title.starts_with("Add")).unwrap();
    fixture.apply(&fix.edits);
    expect!["let namespace N of x = 1 end; with N (x) in y = x in y"]
        .assert_eq(fixture.source().trim_end());
    assert_eq!(fixture.diagnostics(), "");
}
