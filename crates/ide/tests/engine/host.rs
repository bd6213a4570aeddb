//! The host and its snapshots.

use std::{path::Path, sync::mpsc};

use declan_ide::{Analysis, AnalysisHost, Change, Language, ReadError};
use declan_test_fixture::Fixture;
use expect_test::expect;

#[test]
fn a_change_cancels_a_snapshot_on_another_thread() {
    let mut fixture = Fixture::new(Language::Pinafore, "let a = 1 in a");
    let (analysis, file): (Analysis, _) = (fixture.analysis(), fixture.main());
    let (started, has_started) = mpsc::channel();
    let worker = std::thread::spawn(move || {
        started.send(()).unwrap();
        while analysis.diagnostics(file).is_ok() {}
    });
    has_started.recv().unwrap();
    fixture.replace("main.pinafore", "in a", "in b");
    worker.join().unwrap();
    assert_eq!(fixture.check()[0].message, "`b` is not defined here");
}

#[test]
fn creating_a_file_mends_its_import_and_deleting_it_breaks_it_again() {
    let mut fixture = Fixture::new(Language::Pinafore, r#"import "shapes" in sides"#);
    let missing = fixture.diagnostics();
    expect![[r#"
        1:8 `"shapes"` error[unresolved-import]: `shapes` cannot be found
          label: searched `shapes.pinafore`
    "#]]
    .assert_eq(&missing);
    fixture.write("shapes.pinafore", "sides = 4;");
    assert_eq!(fixture.diagnostics(), "");
    fixture.delete("shapes.pinafore");
    assert_eq!(fixture.diagnostics(), missing);
}

#[test]
fn a_path_with_no_text_says_why() {
    let mut change = Change::new();
    change.set_text("/a/b/notes.txt", "words");
    let mut host = AnalysisHost::new();
    host.apply_change(change);
    let analysis = host.analysis();
    let find = |path| analysis.file(Path::new(path)).unwrap();
    assert_eq!(find("/a/c"), Err(ReadError::NotFound));
    assert_eq!(find("/a/b"), Err(ReadError::IsFolder));
    let notes = find("/a/./c/../b/notes.txt").unwrap();
    assert_eq!(analysis.language(notes), Ok(None));
    assert_eq!(analysis.diagnostics(notes), Ok(Vec::new()));
}
