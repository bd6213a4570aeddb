//! `check --fix`.

use expect_test::expect;

use crate::scratch::Scratch;

#[test]
fn certain_mends_are_applied_and_guesses_are_not() {
    let text = "let dish \u{200b}\u{ad}= “soup” in [dish, dihs]";
    let scratch = Scratch::new(&[("a.pinafore", text)]);
    scratch.check(
        "check --fix",
        expect![[r#"
            error[unresolved-name]: `dihs` is not defined here
             --> a.pinafore:1:29
              |
            1 | let dish = "soup" in [dish, dihs]
              |                             ^^^^
              |
            help: did you mean `dish`?

            Checked 1 file: 1 error. Applied 3 mends.
            exit 1
        "#]],
    );
    assert_eq!(scratch.read("a.pinafore"), b"let dish = \"soup\" in [dish, dihs]");
}

#[test]
fn encoding_and_line_ends_are_kept() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let scratch = Scratch::new(&[("mixed.pinafore", "[“a”,\r\n\"b\",\n\"c\"]")]);
    scratch.write("wide.pinafore", utf16("\u{feff}[“é”,\r\n\"b\",\u{2028}\"c\"]\r\n"));
    scratch.write("legacy.pinafore", b"\x93caf\xe9\x94\r\n");
    assert_eq!(scratch.run("check --fix").status.code(), Some(0));
    assert_eq!(scratch.read("mixed.pinafore"), b"[\"a\",\r\n\"b\",\n\"c\"]");
    assert_eq!(scratch.read("wide.pinafore"), utf16("\u{feff}[\"é\",\r\n\"b\",\r\n\"c\"]\r\n"));
    assert_eq!(scratch.read("legacy.pinafore"), b"\"caf\xe9\"\r\n");
}

#[test]
fn a_file_that_is_only_imported_is_left_alone() {
    let library = "dish = “soup”;";
    let scratch =
        Scratch::new(&[("main.pinafore", "import \"lib\" in dish"), ("lib.pinafore", library)]);
    scratch.check(
        "check --fix main.pinafore",
        expect![[r#"
            error[stray-character]: `“` is a curly quote (U+201C), not `"`
             --> lib.pinafore:1:8
              |
            1 | dish = “soup”;
              |        ^^^^^^
              |
            help: use straight quotes

            Checked 2 files: 1 error.
            exit 1
        "#]],
    );
    assert_eq!(scratch.read("lib.pinafore"), library.as_bytes());
}

#[test]
fn a_read_only_file_is_reported() {
    let scratch = Scratch::new(&[("a.pinafore", "“a”"), ("b.pinafore", "“b”")]);
    let mut permissions = scratch.path("a.pinafore").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(scratch.path("a.pinafore"), permissions).unwrap();
    scratch.check(
        "check --fix --format short",
        expect![[r#"
        a.pinafore:1:1: error[stray-character]: `“` is a curly quote (U+201C), not `"`
        ! error: cannot mend `a.pinafore`: it is read-only
        exit 2
    "#]],
    );
    assert_eq!(scratch.read("b.pinafore"), b"\"b\"");
}

#[test]
fn standard_input_is_refused() {
    Scratch::new(&[]).check(
        "check --fix -",
        expect![[r#"
        ! error: `--fix` cannot write to standard input
        exit 2
    "#]],
    );
}
