//! `check`: which files it takes, what people see, and the exit status.

use expect_test::expect;

use crate::scratch::{Scratch, transcript};

#[test]
fn a_sound_program() {
    let scratch = Scratch::new(&[("main.pinafore", "let width = 3 in width")]);
    scratch.check(
        "check",
        expect![[r#"
        Checked 1 file: no errors.
        exit 0
    "#]],
    );
    scratch.check(
        "check --format short",
        expect![[r#"
        exit 0
    "#]],
    );
}

#[test]
fn a_message_shows_the_source_and_the_mend() {
    let scratch = Scratch::new(&[("main.pinafore", "let\n\twidth = 3\nin\twidth + widht\n")]);
    scratch.check(
        "check main.pinafore",
        expect![[r#"
        error[unresolved-name]: `widht` is not defined here
         --> main.pinafore:3:12
          |
        3 | in    width + widht
          |               ^^^^^
          |
        help: did you mean `width`?

        Checked 1 file: 1 error.
        exit 1
    "#]],
    );
}

#[test]
fn a_clash_shows_both_places() {
    let text = "let rec\n  a = 1;\n  b = a;\n  c = b;\n  d = c;\n  a = d\nin a\n";
    Scratch::new(&[("main.pinafore", text)]).check(
        "check",
        expect![[r#"
            error[duplicate-definition]: `a.` is already defined
             --> main.pinafore:6:3
              |
            2 |   a = 1;
              |   - first defined here
            ...
            6 |   a = d
              |   ^ defined again here

            Checked 1 file: 1 error.
            exit 1
        "#]],
    );
}

#[test]
fn imports_are_checked_and_nothing_twice() {
    let scratch = Scratch::new(&[
        ("main.pinafore", "import \"lib\" in size"),
        ("lib.pinafore", "size = missing;"),
        ("other.pinafore", "missing"),
    ]);
    scratch.check(
        "check --format short main.pinafore ./main.pinafore",
        expect![[r#"
        lib.pinafore:1:8: error[unresolved-name]: `missing` is not defined here
        exit 1
    "#]],
    );
}

#[test]
fn paths_are_relative_to_the_working_folder() {
    let scratch = Scratch::new(&[("a/x.pinafore", "1 +"), ("b/y.pinafore", "2 +")]);
    let mut command = scratch.command("check --format short");
    command.arg(scratch.path("b").canonicalize().unwrap()).arg("../a");
    let output = command.current_dir(scratch.path("b")).output().unwrap();
    expect![[r#"
        ../a/x.pinafore:1:3: error[syntax-error]: expected an expression, found the end of the file
        y.pinafore:1:3: error[syntax-error]: expected an expression, found the end of the file
        exit 1
    "#]]
    .assert_eq(&transcript(&output));
}

#[test]
fn a_bad_path_does_not_stop_the_others() {
    let scratch = Scratch::new(&[("main.pinafore", "1 +"), ("notes.txt", "")]);
    scratch.check("check --format short gone.curv notes.txt main.pinafore", expect![[r#"
        main.pinafore:1:3: error[syntax-error]: expected an expression, found the end of the file
        ! error: cannot read `gone.curv`: there is no such file
        ! error: cannot tell the language of `notes.txt`; give `--language`, or use one of .pinafore, .mg, .curv, .keli, .sx
        exit 2
    "#]]);
}

#[test]
fn a_folder_without_sources_is_pointed_out() {
    Scratch::new(&[]).check(
        "check",
        expect![[r#"
        ! warning: found no source files (.pinafore, .mg, .curv, .keli, .sx)
        exit 0
    "#]],
    );
}

#[test]
fn the_language_can_be_given() {
    let scratch = Scratch::new(&[("notes.txt", "1 +"), ("lib/a.pinafore", "1"), ("lib/b.sx", "?")]);
    scratch.check(
        "check --format short --language Pinafore notes.txt lib",
        expect![[r#"
        notes.txt:1:3: error[syntax-error]: expected an expression, found the end of the file
        exit 1
    "#]],
    );
}

#[test]
fn standard_input() {
    let scratch = Scratch::new(&[("lib.pinafore", "size = 1;")]);
    let run = |args, input| transcript(&scratch.run_with_input(args, input));
    let program = "import \"lib\" in size + sise";
    expect![[r#"
        <stdin>:1:24: error[unresolved-name]: `sise` is not defined here
        exit 1
    "#]]
    .assert_eq(&run("check --format short --language pinafore -", program));
    expect![[r#"
        Checked 1 file: no errors.
        exit 0
    "#]]
    .assert_eq(&run("check -", "#!/usr/bin/pinafore\n1"));
    expect![[r#"
        ! error: cannot tell the language of `<stdin>`; give `--language`, or use one of .pinafore, .mg, .curv, .keli, .sx
        exit 2
    "#]].assert_eq(&run("check -", "1"));
}

#[test]
fn warnings_can_be_denied_and_hints_cannot() {
    let scratch = Scratch::new(&[("hint.pinafore", "let spare = 1 in 2")]);
    scratch.write("warning.pinafore", b"\"caf\xe9\"");
    let status = |args| scratch.run(args).status.code();
    assert_eq!(status("check"), Some(0));
    assert_eq!(status("check --deny-warnings"), Some(1));
    scratch.check(
        "check --deny-warnings hint.pinafore",
        expect![[r#"
        hint[unused-definition]: `spare` is never used
         --> hint.pinafore:1:5
          |
        1 | let spare = 1 in 2
          |     ^^^^^
          |
        help: remove `spare`

        Checked 1 file: no errors, 1 hint.
        exit 0
    "#]],
    );
}

#[test]
fn a_comment_silences_one_code_on_one_line() {
    let text =
        "[one, # declan: ignore unresolved-name\n# declan: ignore unresolved-name\ntwo,\nthree]";
    Scratch::new(&[("main.pinafore", text)]).check(
        "check --format short",
        expect![[r#"
        main.pinafore:4:1: error[unresolved-name]: `three` is not defined here
        exit 1
    "#]],
    );
}

#[test]
fn a_very_long_line_is_cut_around_the_place() {
    let filler = "1, ".repeat(5000);
    let scratch = Scratch::new(&[("main.pinafore", &format!("[{filler}“x”, {filler}1]"))]);
    scratch.check("check", expect![[r#"
        error[stray-character]: `“` is a curly quote (U+201C), not `"`
         --> main.pinafore:1:15002
          |
        1 | ...1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, “x”, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,...
          |                                                                   ^^^
          |
        help: use straight quotes

        Checked 1 file: 1 error. `--fix` mends 1.
        exit 1
    "#]]);
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let scratch = Scratch::new(&[("main.pinafore", "1 +")]);
    let is_coloured = |args, variables: &[&str]| {
        let output = scratch.command(args).envs(variables.iter().map(|it| (it, "1"))).output();
        output.unwrap().stdout.contains(&0x1b)
    };
    assert!(!is_coloured("check", &[]));
    assert!(is_coloured("check", &["CLICOLOR_FORCE"]));
    assert!(!is_coloured("check", &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(is_coloured("check --color always", &["NO_COLOR"]));
    assert!(!is_coloured("check --color never", &["CLICOLOR_FORCE"]));
    assert!(!is_coloured("check --color always --format json", &[]));
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let scratch = Scratch::new(&[("main.pinafore", "1 +"), ("sound.pinafore", "1")]);
    let runs = [("check", 1), ("parse sound.pinafore", 0), ("explain", 0), ("completions zsh", 0)];
    for (args, status) in runs {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = scratch.command(args).stdout(writer).output().unwrap();
        assert_eq!(transcript(&output), format!("exit {status}\n"), "{args}");
    }
}
