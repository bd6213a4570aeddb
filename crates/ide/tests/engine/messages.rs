//! The diagnostics that languages share, and what decides whether one is shown.

use declan_ide::{Language, Level};
use declan_test_fixture::Fixture;
use expect_test::{Expect, expect};

fn check(text: &str, expect: Expect) {
    expect.assert_eq(&Fixture::new(Language::Pinafore, text).diagnostics());
}

fn check_fix(text: &str, expect: Expect) {
    let mut fixture = Fixture::new(Language::Pinafore, text);
    expect.assert_eq(&fixture.fixed());
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn a_near_miss_is_offered() {
    check(
        "let width = 3 in widht",
        expect![[r#"
        1:18 `widht` error[unresolved-name]: `widht` is not defined here
          help: did you mean `width`?
          fix: Change to `width`
    "#]],
    );
    check_fix("let width = 3 in widht", expect!["let width = 3 in width"]);
}

#[test]
fn a_clash_shows_both_places() {
    check(
        "let rec size = 1; size = 2 in size",
        expect![[r#"
        1:19 `size` error[duplicate-definition]: `size.` is already defined
          label: defined again here
          1:9 `size`: first defined here
    "#]],
    );
}

#[test]
fn a_name_of_the_wrong_kind_shows_its_definition() {
    check(
        "let datatype Point of Mk Integer end in Point 3",
        expect![[r#"
        1:41 `Point` error[wrong-kind]: `Point` is a type, not a value
          1:14 `Point`: defined here
    "#]],
    );
}

#[test]
fn an_import_cycle_is_one_message_with_the_whole_chain() {
    check(
        r#"
        //- c.pinafore
        import "a" in c = a;
        //- a.pinafore
        import "b" in a = b;
        //- b.pinafore
        import "c" in b = c;
        "#,
        expect![[r#"
            a.pinafore:1:8 `"b"` error[import-cycle]: these imports form a cycle: `a.pinafore` -> `b.pinafore` -> `c.pinafore` -> `a.pinafore`
              label: `a.pinafore` needs `b.pinafore`
              b.pinafore:1:8 `"c"`: `b.pinafore` needs `c.pinafore`
              c.pinafore:1:8 `"a"`: `c.pinafore` needs `a.pinafore`
        "#]],
    );
}

#[test]
fn the_names_of_a_missing_import_are_not_reported() {
    check(
        "import \"shaeps\" in sides\n//- shapes.pinafore\nsides = 4;",
        expect![[r#"
        main.pinafore:1:8 `"shaeps"` error[unresolved-import]: `shaeps` cannot be found
          label: searched `shaeps.pinafore`
          help: did you mean `shapes.pinafore`?
    "#]],
    );
}

#[test]
fn a_syntax_error_spoils_only_its_own_declaration() {
    check(
        "let\na = (oops + ;\nb = a + missing;\nunused = 1\nin b",
        expect![[r#"
        2:13 `;` error[syntax-error]: expected an expression, found `;`
        3:9 `missing` error[unresolved-name]: `missing` is not defined here
    "#]],
    );
}

#[test]
fn what_is_unused_gets_a_hint() {
    check(
        r#"
        import "shapes" in
        let namespace N of n = 1 end; spare = 2; _kept = 3 in
        with N in n.N
        //- shapes.pinafore
        sides = 4;
        "#,
        expect![[r#"
            main.pinafore:1:8 `"shapes"` hint[unused-import]: nothing that `shapes` brings is used
              fix: Remove it
            main.pinafore:2:31 `spare` hint[unused-definition]: `spare` is never used
              fix: Remove `spare`
            main.pinafore:3:6 `N` hint[unused-import]: nothing that `N.` brings is used
              fix: Remove it
        "#]],
    );
    check_fix(
        "let\n    spare = 2;\n    used = 3;\nin used\n",
        expect![[r#"
        let
            used = 3;
        in used
    "#]],
    );
}

#[test]
fn rules_change_or_drop_a_code() {
    let fixture = Fixture::new(Language::Pinafore, "let spare = 1 in 2\n//- b.pinafore\nb = c;");
    let fixture = fixture.configure(|it| {
        it.rules.insert("unused-definition".to_owned(), Level::Error);
        it.rules.insert("unresolved-name".to_owned(), Level::Off);
    });
    expect![[r#"
        main.pinafore:1:5 `spare` error[unused-definition]: `spare` is never used
          fix: Remove `spare`
    "#]]
    .assert_eq(&fixture.diagnostics());
}

#[test]
fn a_comment_silences_its_codes_on_one_line() {
    check(
        r#"
        [ one, # declan: ignore unresolved-name
          two,
          # declan: ignore wrong-kind, unresolved-name (the host defines it)
          three,
          fourth, # declan: ignore wrong-kind
          five "declan: ignore unresolved-name" ]
        "#,
        expect![[r#"
            2:3 `two` error[unresolved-name]: `two` is not defined here
            5:3 `fourth` error[unresolved-name]: `fourth` is not defined here
            6:3 `five` error[unresolved-name]: `five` is not defined here
        "#]],
    );
}

#[test]
fn a_chain_of_a_thousand_imports_resolves() {
    let link = |n: usize| match n {
        1000 => "last = 1;".to_owned(),
        _ => format!("import \"m{}\" end; v{n} = last;", n + 1),
    };
    let files = (0..=1000).map(|n| (format!("m{n}.pinafore"), link(n)));
    assert_eq!(Fixture::of_files(files.collect()).diagnostics(), "");
}
