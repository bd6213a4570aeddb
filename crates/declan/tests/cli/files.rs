//! Files as people save them.

use expect_test::expect;

use crate::scratch::{Scratch, transcript};

const CLEAN: &str = "let\n  dish = \"crème\"\nin [dish, \"é\", dihs]\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_report() {
    let scratch = Scratch::new(&[("a.pinafore", CLEAN)]);
    scratch.check(
        "check --format short",
        expect![[r#"
        a.pinafore:3:16: error[unresolved-name]: `dihs` is not defined here
        exit 1
    "#]],
    );
    let clean = ["check", "check --format json"].map(|args| (args, scratch.run(args)));
    let variants: [Vec<u8>; 7] = [
        format!("\u{feff}{CLEAN}").into(),
        utf16(CLEAN, u16::to_be_bytes),
        utf16(&CLEAN.replace('\n', "\r\n"), u16::to_le_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replacen('\n', "\r\n", 1).into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
    ];
    for bytes in variants {
        scratch.write("a.pinafore", &bytes);
        for (args, expected) in &clean {
            assert_eq!(transcript(&scratch.run(args)), transcript(expected));
        }
        assert_eq!(scratch.run("parse --text a.pinafore").stdout, bytes);
    }
}

#[test]
fn a_legacy_encoding_is_named() {
    let scratch = Scratch::new(&[]);
    scratch.write("a.pinafore", CLEAN.chars().map(|c| c as u8).collect::<Vec<_>>());
    scratch.check("check --format short", expect![[r#"
        a.pinafore:2:13: warning[legacy-encoding]: this file is not UTF-8, and was read as Windows-1252
        a.pinafore:3:16: error[unresolved-name]: `dihs` is not defined here
        exit 1
    "#]]);
}

#[test]
fn names_may_have_capitals_spaces_and_accents() {
    let scratch = Scratch::new(&[("Mes Données/ÉTÉ 1.PINAFORE", "1 +")]);
    scratch.check("check --format short", expect![[r#"
        Mes Données/ÉTÉ 1.PINAFORE:1:3: error[syntax-error]: expected an expression, found the end of the file
        exit 1
    "#]]);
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
