//! The disk as people leave it: configuration, encodings, ignored files and odd paths.

use std::{fmt::Write, fs, path::Path};

use declan_base_db::{ColumnUnit, FileSystem, LineIndex, ReadError};
use declan_project::{Disk, SourceText};
use expect_test::{Expect, expect};
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let root = TempDir::new().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

#[track_caller]
fn check_problems(text: &str, expect: Expect) {
    let root = folder(&[("declan.toml", text)]);
    let config = Disk::new(Some(&[])).config(root.path()).unwrap();
    let index = LineIndex::new(config.text.clone());
    let mut out = String::new();
    for problem in &config.problems {
        let at = index.line_column(problem.range.start(), ColumnUnit::Scalar);
        let (line, column, severity) = (at.line + 1, at.column + 1, problem.severity.name());
        writeln!(out, "{line}:{column} {severity}: {}", problem.message).unwrap();
    }
    expect.assert_eq(&out);
}

#[track_caller]
fn check_scan(root: &Path, expect: Expect) {
    let scan = Disk::new(None).scan(root);
    let name = |path: &Path| path.strip_prefix(root).unwrap().display().to_string();
    let files = scan.files.iter().map(|path| format!("{}\n", name(path)));
    let skipped = scan.skipped.iter().map(|(path, why)| format!("skipped {}: {why}\n", name(path)));
    expect.assert_eq(&files.chain(skipped).collect::<String>());
}

#[test]
fn every_key_is_read() {
    let text = r#"
        exclude = ["vendor/**"]
        [rules]
        unused-definition = "off"
        [pinafore]
        version = "0.5"
        search-path = [".", "lib"]
        [mangle]
        programs = [["./schema/*.mg", "policy/*.mg"]]
        standalone = ["examples/*.mg"]
        external = ["now_user/1"]
        [styx]
        versions = ["linux"]
    "#;
    let root = folder(&[("declan.toml", &format!("\u{feff}{}", text.replace('\n', "\r\n")))]);
    let config = Disk::new(None).config(&root.path().join("deep/below")).unwrap();
    assert_eq!((config.project.root.as_path(), &config.problems), (root.path(), &Vec::new()));
    expect![[r#"Settings { rules: {"unused-definition": Off}, pinafore: PinaforeSettings { version: Some("0.5"), search_path: Some([".", "lib"]) }, mangle: MangleSettings { programs: [["schema/*.mg", "policy/*.mg"]], standalone: ["examples/*.mg"], external: ["now_user/1"] }, styx: StyxSettings { versions: ["linux"] } }"#]].assert_eq(&format!("{:?}", config.project.settings));
}

#[test]
fn unknown_keys_name_the_nearest() {
    check_problems(
        "excludes = []\nversion = \"0.4\"\n[pinafore]\nsearch_path = []\nexclude = []\n\
         [rules]\nunknown-seting = \"off\"\n[Styx]",
        expect![[r#"
            1:1 warning: unknown key `excludes`; the nearest known one is `exclude`
            2:1 warning: unknown key `version`; it belongs in `[pinafore]`
            4:1 warning: unknown key `pinafore.search_path`; the nearest known one is `search-path`
            5:1 warning: unknown key `pinafore.exclude`; it belongs at the top, before any table
            7:1 warning: unknown code `unknown-seting`; the nearest known one is `unknown-setting`
            8:2 warning: unknown key `Styx`; the nearest known one is `styx`
        "#]],
    );
    check_problems("later = 1\n[rules]\nunknown-setting = \"off\"", expect![""]);
}

#[test]
fn bad_values_give_their_place() {
    check_problems(
        "exclude = [\"a\"\n[rules]",
        expect![[r#"
        2:1 error: this is not valid TOML: missing comma between array elements, expected `,`
    "#]],
    );
    check_problems(
        "exclude = [\"a[\", 1]\nstyx = 1\n[pinafore]\nversion = 0.4\nsearch-path = \"lib\"\n\
         [mangle]\nprograms = [\"a.mg\", \"b.mg\"]\nexternal = [\"user\"]\n\
         [rules]\nunknown-setting = \"deny\"",
        expect![[r#"
            1:12 error: `a[` is not a pattern: unclosed character class; missing ']'
            1:18 error: this item of `exclude` must be a string, not a number
            2:8 error: `styx` must be a table, not a number
            4:11 error: `pinafore.version` must be one of "0.4", "0.5", "0.6", in quotes
            5:15 error: `pinafore.search-path` must be a list of strings, not a string
            7:13 error: each item of `mangle.programs` must be a list, not a string
            8:13 error: `user` must be a name and an arity, as in `user/1`
            10:19 error: `rules.unknown-setting` must be one of "off", "warn", "error"
        "#]],
    );
}

#[test]
fn configuration_is_remembered_until_it_is_forgotten() {
    let root = folder(&[("declan.toml", ""), ("a/b/declan.toml", ""), ("c/x.curv", "")]);
    let (disk, a) = (Disk::new(None), root.path().join("a"));
    let roots = || disk.configs().iter().map(|it| it.project.root.clone()).collect::<Vec<_>>();
    disk.scan(&a);
    assert_eq!(roots(), [root.path(), &a.join("b")]);
    fs::write(a.join("declan.toml"), "").unwrap();
    assert_eq!(disk.config(&a).unwrap().project.root, root.path());
    disk.forget_configs();
    assert_eq!(disk.config(&a).unwrap().project.root, a);
    disk.read(&root.path().join("c/x.curv")).unwrap();
    assert_eq!(roots(), [root.path(), &a]);
}

#[test]
fn encodings_decode_and_give_their_bytes_back() {
    let cases: [(&[u8], _); 7] = [
        (b"a \xc3\xa9\r\n", None),
        (b"\xef\xbb\xbfa \xc3\xa9\r\n", None),
        (b"\xff\xfea\0 \0\xe9\0\r\0\n\0", None),
        (b"\xfe\xff\0a\0 \0\xe9\0\r\0\n", None),
        (b"a\0 \0\xe9\0\r\0\n\0", Some("UTF-16LE")),
        (b"\0a\0 \0\xe9\0\r\0\n", Some("UTF-16BE")),
        (b"a \xe9\r\n", Some("Windows-1252")),
    ];
    for (bytes, guessed) in cases {
        let source = SourceText::from_reader(bytes).unwrap();
        assert_eq!((source.text(), source.contents().guessed_encoding), ("a é\r\n", guessed));
        assert_eq!(source.encode(source.text()).unwrap(), bytes);
    }
    let every_byte: Vec<u8> = (0..=255).collect();
    let junk = SourceText::from_reader(&*every_byte).unwrap();
    assert_eq!(junk.encode(junk.text()).unwrap(), every_byte);
    assert!(junk.encode("λ").is_err());
}

#[test]
fn text_that_contradicts_its_mark_is_refused() {
    let cases: [&[u8]; 4] =
        [b"\xef\xbb\xbfa\n\xe9", b"\xff\xfea\0b", b"\xff\xfe\n\0\0\xd8", b"\xff\xfe\0\0a\0\0\0"];
    let reasons = cases.map(|bytes| format!("{}\n", SourceText::from_reader(bytes).unwrap_err()));
    expect![[r#"
        its byte order mark says UTF-8, but line 2 is not valid UTF-8
        its byte order mark says UTF-16, but line 1 is not valid UTF-16
        its byte order mark says UTF-16, but line 2 is not valid UTF-16
        it is in UTF-32; save it as UTF-8
    "#]]
    .assert_eq(&reasons.concat());
}

#[test]
fn a_huge_file_is_refused() {
    let root = folder(&[]);
    let path = root.path().join("huge.curv");
    fs::File::create(&path).unwrap().set_len((64 << 20) + 1).unwrap();
    let reason = "it is over the file size limit of 64 MiB".to_owned();
    assert_eq!(SourceText::read(&path), Err(ReadError::Unreadable(reason)));
}

#[test]
fn scan_honours_exclude_and_gitignore() {
    let root = folder(&[
        ("declan.toml", "exclude = [\"vendor/**\", \"*.old.mg\", \"./top\"]"),
        (".gitignore", "build/\n*.tmp.curv\n"),
        (".hidden/a.curv", ""),
        ("._a.curv", ""),
        ("A.CURV", ""),
        ("build/a.sx", ""),
        ("notes.txt", "#!/usr/bin/pinafore"),
        ("run", "#!/usr/bin/env pinafore\n"),
        ("run-sh", "#!/bin/sh\npinafore\n"),
        ("src/.gitignore", "!keep.tmp.curv"),
        ("src/a.old.mg", ""),
        ("src/a.tmp.curv", ""),
        ("src/café au lait.keli", ""),
        ("src/inner/declan.toml", "exclude = [\"b.sx\"]"),
        ("src/inner/a.sx", ""),
        ("src/inner/b.sx", ""),
        ("src/keep.tmp.curv", ""),
        ("src/top/b.sx", ""),
        ("top/a.sx", ""),
        ("vendor/lib/a.mg", ""),
    ]);
    check_scan(
        root.path(),
        expect![[r#"
        A.CURV
        run
        src/café au lait.keli
        src/inner/a.sx
        src/keep.tmp.curv
        src/top/b.sx
    "#]],
    );
    check_scan(
        &root.path().join("src"),
        expect![[r#"
        café au lait.keli
        inner/a.sx
        keep.tmp.curv
        top/b.sx
    "#]],
    );
    check_scan(
        &root.path().join("vendor"),
        expect![[r#"
        lib/a.mg
    "#]],
    );
    check_scan(
        &root.path().join("build"),
        expect![[r#"
        a.sx
    "#]],
    );
}

#[test]
fn gitignore_stops_at_the_checkout() {
    let root = folder(&[(".gitignore", "*.mg"), ("repo/.git/HEAD", ""), ("repo/src/a.mg", "")]);
    check_scan(
        &root.path().join("repo/src"),
        expect![[r#"
        a.mg
    "#]],
    );
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn links_and_pipes_neither_hang_nor_repeat() {
        let root = folder(&[("app/real/a.mg", ""), ("shared/b.mg", ""), ("neighbour/c.mg", "")]);
        let app = root.path().join("app");
        let links = [
            ("again", "real"),
            ("alias.mg", "real/a.mg"),
            ("real/loop", ".."),
            ("up", ".."),
            ("self.mg", "self.mg"),
            ("dangling.mg", "nowhere"),
            ("lib", "../shared"),
            ("lib2", "../shared"),
        ];
        for (link, target) in links {
            symlink(target, app.join(link)).unwrap();
        }
        let pipes = ["pipe.mg", "pipe", ".gitignore", "real/declan.toml"];
        let mut mkfifo = std::process::Command::new("mkfifo");
        assert!(mkfifo.args(pipes).current_dir(&app).status().unwrap().success());
        check_scan(
            &app,
            expect![[r#"
            lib/b.mg
            real/a.mg
            skipped dangling.mg: there is no such file
            skipped pipe.mg: it is not a regular file
            skipped self.mg: too many levels of symbolic links
        "#]],
        );
        let disk = Disk::new(None);
        let error = disk.read(&app.join("pipe.mg")).unwrap_err();
        assert_eq!(error.to_string(), "it is not a regular file");
        assert!(disk.config(&app.join("real")).unwrap().is_broken());
    }

    #[test]
    fn saving_keeps_encoding_permissions_and_links() {
        let root = folder(&[("real.mg", "\u{feff}old")]);
        let (real, link) = (root.path().join("real.mg"), root.path().join("link.mg"));
        symlink("real.mg", &link).unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o750)).unwrap();
        let source = SourceText::read(&link).unwrap();
        source.save(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o750);

        fs::set_permissions(&real, fs::Permissions::from_mode(0o444)).unwrap();
        assert_eq!(source.save(&link, "newer").unwrap_err().to_string(), "it is read-only");
        assert_eq!(fs::read_to_string(&real).unwrap(), "\u{feff}new");
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 2);
    }
}
