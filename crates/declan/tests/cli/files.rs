//! Files as people save them.

use expect_test::expect;

use crate::scratch::{Scratch, transcript};

/// A file in each language, with a comment, an accent, and a slip after the accent.
const CLEAN: [(&str, &str); 5] = [
    ("a.curv", "// menu\nlet\n dish = \"crème\"\nin [dish, \"é\", dihs]\n"),
    ("a.keli", "// menu\ndish =\n \"crème\"\n= [dish, \"é\", dihs]\n"),
    ("a.mg", "# menu\ndish(\"crème\").\nmenu(X) :-\n dish(X), X != \"é\", dish(X, X).\n"),
    ("a.pinafore", "# menu\nlet\n dish = \"crème\"\nin [dish, \"é\", dihs]\n"),
    ("a.sx", "// menu\nunit a;\nconst bool dish = true,\n same = \"é\" == \"è\", other = dihs;\n"),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
}

fn saved_as(save: impl Fn(&str) -> Vec<u8>) -> Scratch {
    let scratch = Scratch::new(&[]);
    CLEAN.iter().for_each(|(name, text)| scratch.write(name, save(text)));
    scratch
}

fn report(scratch: &Scratch, format: &str) -> String {
    transcript(&scratch.run(&format!("check --format {format}")))
}

#[test]
fn every_way_of_saving_gives_the_same_report() {
    let clean = Scratch::new(&CLEAN);
    clean.check(
        "check --format short",
        expect![[r#"
        a.curv:4:16: error[unresolved-name]: `dihs` is not defined here
        a.keli:4:15: error[unresolved-name]: `dihs` is not defined here
        a.mg:4:21: error[wrong-arity]: `dish` takes 1 argument, but is given 2
        a.pinafore:4:16: error[unresolved-name]: `dihs` is not defined here
        a.sx:4:29: error[unresolved-name]: `dihs` is not defined here
        exit 1
    "#]],
    );
    let ways: [fn(&str) -> Vec<u8>; 7] = [
        |it| format!("\u{feff}{it}").into(),
        |it| utf16(it, u16::to_be_bytes),
        |it| utf16(&it.replace('\n', "\r\n"), u16::to_le_bytes),
        |it| it.replace('\n', "\r\n").into(),
        |it| it.replacen('\n', "\r\n", 1).into(),
        |it| it.replace('\n', "\r").into(),
        |it| it.trim_end().into(),
    ];
    for save in ways {
        let scratch = saved_as(save);
        for format in ["human", "json"] {
            assert_eq!(report(&scratch, format), report(&clean, format));
        }
        for (name, text) in CLEAN {
            assert_eq!(scratch.run(&format!("parse --text {name}")).stdout, save(text));
        }
    }
    let with_tabs = saved_as(|it| it.replace(' ', "\t").into());
    assert_eq!(report(&with_tabs, "short"), report(&clean, "short"));
}

#[test]
fn a_legacy_encoding_is_named() {
    saved_as(|it| it.chars().map(|c| c as u8).collect())
        .check("check --format short", expect![[r#"
            a.curv:3:12: warning[legacy-encoding]: this file is not UTF-8, and was read as Windows-1252
            a.curv:4:16: error[unresolved-name]: `dihs` is not defined here
            a.keli:3:5: warning[legacy-encoding]: this file is not UTF-8, and was read as Windows-1252
            a.keli:4:15: error[unresolved-name]: `dihs` is not defined here
            a.mg:2:9: warning[legacy-encoding]: this file is not UTF-8, and was read as Windows-1252
            a.mg:4:21: error[wrong-arity]: `dish` takes 1 argument, but is given 2
            a.pinafore:3:12: warning[legacy-encoding]: this file is not UTF-8, and was read as Windows-1252
            a.pinafore:4:16: error[unresolved-name]: `dihs` is not defined here
            a.sx:4:10: warning[legacy-encoding]: this file is not UTF-8, and was read as Windows-1252
            a.sx:4:29: error[unresolved-name]: `dihs` is not defined here
            exit 1
        "#]]);
}

#[test]
fn names_may_have_capitals_spaces_and_accents() {
    let scratch = Scratch::new(&[]);
    let mut expected = report(&Scratch::new(&CLEAN), "short");
    for (name, text) in CLEAN {
        let name_as_saved = format!("Mes Données/a{}", name[1..].to_uppercase());
        scratch.write(&name_as_saved, text);
        expected = expected.replace(name, &name_as_saved);
    }
    assert_eq!(report(&scratch, "short"), expected);
}

#[test]
fn pasted_typography_is_named_and_mended() {
    let plain = [
        ("a.curv", "[1, \"tea\"]\n"),
        ("a.keli", "= \"tea\"\n"),
        ("a.mg", "p(1, \"tea\").\n"),
        ("a.pinafore", "(1, \"tea\")\n"),
        ("a.sx", "unit a;const bool b=\"tea\"==\"\";\n"),
    ];
    let scratch = Scratch::new(&[]);
    for (name, text) in plain {
        scratch.write(name, text.replacen(' ', "\u{a0}", 1).replace("\"tea\"", "“tea”"));
    }
    scratch.check(
        "check --format short",
        expect![[r#"
        a.curv:1:4: error[stray-character]: a no-break space (U+00A0) is not allowed here
        a.curv:1:5: error[stray-character]: `“` is a curly quote (U+201C), not `"`
        a.keli:1:2: warning[unusual-space]: this is a no-break space (U+00A0), not a plain one
        a.keli:1:3: error[stray-character]: `“` is a curly quote (U+201C), not `"`
        a.mg:1:5: error[stray-character]: a no-break space (U+00A0) is not allowed here
        a.mg:1:6: error[stray-character]: `“` is a curly quote (U+201C), not `"`
        a.pinafore:1:4: warning[unusual-space]: this is a no-break space (U+00A0), not a plain one
        a.pinafore:1:5: error[stray-character]: `“` is a curly quote (U+201C), not `"`
        a.sx:1:5: error[stray-character]: a no-break space (U+00A0) is not allowed here
        a.sx:1:21: error[stray-character]: `“` is a curly quote (U+201C), not `"`
        exit 1
    "#]],
    );
    assert!(scratch.run("check --fix").status.success());
    for (name, text) in plain {
        assert_eq!(scratch.read(name), text.as_bytes(), "{name}");
    }
}

#[cfg(unix)]
#[test]
fn an_import_of_a_pipe_is_not_opened() {
    let scratch = Scratch::new(&[
        ("a.curv", "let include file \"pipe.curv\" in 1"),
        ("a.keli", "= module.import(\"pipe.keli\")"),
        ("a.sx", "unit a;\nimport pipe;"),
    ]);
    let pipes = ["pipe.curv", "pipe.keli", "pipe.sx"].map(|it| scratch.path(it));
    assert!(std::process::Command::new("mkfifo").args(pipes).status().unwrap().success());
    scratch.check(
        "check --format short a.curv a.keli a.sx",
        expect![[r#"
        a.curv:1:18: error[unresolved-import]: `pipe.curv` cannot be read: it is not a regular file
        a.keli:1:17: error[unresolved-import]: `pipe.keli` cannot be read: it is not a regular file
        a.sx:2:8: error[unresolved-import]: `pipe.sx` cannot be read: it is not a regular file
        exit 1
    "#]],
    );
}

#[cfg(unix)]
#[test]
fn what_cannot_be_read_does_not_stop_the_rest() {
    use std::{os::unix::fs::symlink, process::Command};

    let scratch = Scratch::new(&[("main.pinafore", "import \"pipe\" in 1")]);
    symlink(".", scratch.path("loop")).unwrap();
    symlink("nowhere", scratch.path("dangling.curv")).unwrap();
    assert!(Command::new("mkfifo").arg(scratch.path("pipe.pinafore")).status().unwrap().success());
    scratch.write("torn.keli", b"\xff\xfea");
    scratch.check("check --format short", expect![[r#"
        main.pinafore:1:8: error[unresolved-import]: `pipe.pinafore` cannot be read: it is not a regular file
        ! warning: skipped `dangling.curv`: there is no such file
        ! warning: skipped `pipe.pinafore`: it is not a regular file
        ! error: cannot read `torn.keli`: its byte order mark says UTF-16, but line 1 is not valid UTF-16
        exit 2
    "#]]);
    scratch.check(
        "check pipe.pinafore",
        expect![[r#"
        ! error: cannot read `pipe.pinafore`: it is not a regular file
        exit 2
    "#]],
    );
}

#[cfg(unix)]
#[test]
fn dots_after_a_link_lead_where_the_system_says() {
    let scratch = Scratch::new(&[("far/inner/.keep", ""), ("far/a.pinafore", "1 +")]);
    std::os::unix::fs::symlink("far/inner", scratch.path("near")).unwrap();
    scratch.check(
        "check --format short near/../a.pinafore",
        expect![[r#"
        far/a.pinafore:1:3: error[syntax-error]: expected an expression, found the end of the file
        exit 1
    "#]],
    );
}
