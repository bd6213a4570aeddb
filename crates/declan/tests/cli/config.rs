//! `declan.toml`.

use expect_test::expect;

use crate::scratch::{Scratch, transcript};

/// Every key of the first format. Later releases must go on reading this very text.
const FIRST_FORMAT: &str = r#"
exclude = ["vendor/**"]

[rules]
unused-definition = "off"
unused-import = "warn"
legacy-encoding = "error"

[pinafore]
version = "0.4"
search-path = [".", "lib"]

[mangle]
programs = [["schema/*.mg", "policy/*.mg"]]
standalone = ["examples/*.mg"]
external = ["now_user/1"]

[styx]
versions = ["linux"]
"#;

#[test]
fn the_first_format_loads_whole() {
    let scratch = Scratch::new(&[
        ("declan.toml", FIRST_FORMAT),
        ("main.pinafore", "import \"sizes\" in let spare = 1 in size"),
        ("lib/sizes.pinafore", "size = 1;"),
        ("vendor/broken.pinafore", "1 +"),
    ]);
    scratch.check(
        "check --deny-warnings",
        expect![[r#"
        Checked 2 files: no errors.
        exit 0
    "#]],
    );
}

#[test]
fn the_nearest_file_sets_the_rules() {
    let scratch = Scratch::new(&[
        ("declan.toml", "rules.unused-definition = \"error\""),
        ("a.pinafore", "let spare = 1 in 2"),
        ("old/declan.toml", "rules.unresolved-name = \"warn\""),
        ("old/b.pinafore", "let spare = 1 in missing"),
    ]);
    scratch.check(
        "check --format short",
        expect![[r#"
        a.pinafore:1:5: error[unused-definition]: `spare` is never used
        old/b.pinafore:1:18: warning[unresolved-name]: `missing` is not defined here
        exit 1
    "#]],
    );
    let mut command = scratch.command("check --format short ../a.pinafore");
    let output = command.current_dir(scratch.path("old")).output().unwrap();
    expect![[r#"
        ../a.pinafore:1:5: error[unused-definition]: `spare` is never used
        exit 1
    "#]]
    .assert_eq(&transcript(&output));
}

#[test]
fn an_imported_file_is_governed_by_its_own_project() {
    let scratch = Scratch::new(&[
        ("main.pinafore", "import \"old/lib\" in size"),
        ("old/declan.toml", "rules.unresolved-name = \"warn\""),
        ("old/lib.pinafore", "size = missing;"),
    ]);
    scratch.check(
        "check --format short main.pinafore",
        expect![[r#"
        old/lib.pinafore:1:8: warning[unresolved-name]: `missing` is not defined here
        exit 0
    "#]],
    );
}

#[test]
fn unknown_keys_get_a_warning() {
    let config = "excludes = []\n[rules]\nunused-imports = \"off\"";
    let scratch = Scratch::new(&[("declan.toml", config), ("a.pinafore", "1")]);
    scratch.check("check --format short", expect![[r#"
        declan.toml:1:1: warning[unknown-setting]: unknown key `excludes`; the nearest known one is `exclude`
        declan.toml:3:1: warning[unknown-setting]: unknown code `unused-imports`; the nearest known one is `unused-import`
        exit 0
    "#]]);
}

#[test]
fn a_broken_file_stops_every_command() {
    let scratch = Scratch::new(&[("declan.toml", "exclude = \"old\""), ("a.pinafore", "1 +")]);
    scratch.check(
        "check",
        expect![[r#"
        ! error[invalid-configuration]: `exclude` must be a list of strings, not a string
        !  --> declan.toml:1:11
        !   |
        ! 1 | exclude = "old"
        !   |           ^^^^^
        !
        ! error: cannot go on until `declan.toml` is mended
        exit 2
    "#]],
    );
    let expected = transcript(&scratch.run("check"));
    for args in ["eval a.pinafore", "inspect items .", "definition a.pinafore:1:1"] {
        assert_eq!(transcript(&scratch.run(args)), expected);
    }
    let report = scratch.json("check --format json");
    assert_eq!(report["diagnostics"][0]["code"], "invalid-configuration");
}
