//! `parse`, `definition`, `references`, `explain` and `completions`.

use expect_test::expect;

use crate::scratch::{Scratch, transcript};

#[test]
fn parse_prints_the_tree_even_of_a_broken_file() {
    Scratch::new(&[("a.pinafore", "1 +")]).check(
        "parse a.pinafore",
        expect![[r#"
        SOURCE_FILE@0..3
          INFIX_EXPR@0..3
            LITERAL@0..1
              NUMBER@0..1 "1"
            WHITESPACE@1..2 " "
            OPERATOR@2..3 "+"
        ! error[syntax-error]: expected an expression, found the end of the file
        !  --> a.pinafore:1:3
        !   |
        ! 1 | 1 +
        !   |   ^
        !
        exit 1
    "#]],
    );
}

#[test]
fn parse_gives_the_text_back() {
    let text = "let\ta = (1 # note\r\n";
    let output = Scratch::new(&[]).run_with_input("parse --text --language pinafore -", text);
    assert_eq!(output.stdout, text.as_bytes());
}

fn two_files() -> Scratch {
    Scratch::new(&[
        ("main.pinafore", "import \"lib\" in\n(\"😀\", size, size, length)"),
        ("lib.pinafore", "size = 1;\ndouble = size + size;"),
    ])
}

#[test]
fn definition() {
    let scratch = two_files();
    scratch.check(
        "definition main.pinafore:2:7",
        expect![[r#"
        lib.pinafore:1:1
        exit 0
    "#]],
    );
    scratch.check(
        "definition main.pinafore:2:3",
        expect![[r#"
        ! found no definition for this position
        exit 1
    "#]],
    );
    scratch.check(
        "definition main.pinafore:9:1",
        expect![[r#"
        ! error: `main.pinafore` has no line 9
        exit 2
    "#]],
    );
    scratch.check("definition main.pinafore:2", expect![[r#"
        ! error: invalid value 'main.pinafore:2' for '<FILE:LINE:COLUMN>': expected a file, a line and a column, with colons between them
        !
        ! For more information, try '--help'.
        exit 2
    "#]]);
}

#[test]
fn references() {
    let scratch = two_files();
    scratch.check(
        "references lib.pinafore:1:1",
        expect![[r#"
        lib.pinafore:2:10
        lib.pinafore:2:17
        main.pinafore:2:7
        main.pinafore:2:13
        exit 0
    "#]],
    );
    scratch.check(
        "references lib.pinafore:2:1",
        expect![[r#"
        ! nothing uses this definition
        exit 0
    "#]],
    );
}

#[test]
fn explain() {
    let scratch = Scratch::new(&[]);
    scratch.check(
        "explain unknown-setting",
        expect![[r#"
        warning[unknown-setting]

        `declan.toml` has a key that this version of declan does not know, or `[rules]` names a code
        that does not exist. The key has no effect.

            excludes = ["vendor/**"]

        The message names the nearest known key:

            exclude = ["vendor/**"]
        exit 0
    "#]],
    );
    scratch.check("explain unresolved_name", expect![[r#"
        ! error: there is no code `unresolved_name`; the nearest is `unresolved-name`, and `declan explain` lists all
        exit 2
    "#]]);
    let list = transcript(&scratch.run("explain"));
    for code in declan_ide::codes().iter().chain(declan_project::codes()) {
        assert!(list.lines().any(|line| line.starts_with(code.name)), "{}", code.name);
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = transcript(&Scratch::new(&[]).run(&format!("completions {shell}")));
        assert!(script.contains("deny-warnings") && script.ends_with("exit 0\n"), "{shell}");
    }
}
