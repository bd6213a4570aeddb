//! Edits, positions and URIs.

use expect_test::expect;
use serde_json::json;

use crate::editor::{Editor, range};

const MAIN: &str = "main.pinafore";
const DEFINITION: &str = "textDocument/definition";

#[test]
fn columns_count_the_unit_that_was_agreed() {
    let text = "let a = \"é😀\"; width = a in widht";
    for (offered, agreed, start) in [
        (json!(null), "utf-16", 28),
        (json!(["utf-16", "utf-8"]), "utf-8", 31),
        (json!(["utf-32"]), "utf-32", 27),
    ] {
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let mut editor = Editor::with(capabilities, &[(MAIN, text)]);
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        editor.open(MAIN);
        assert_eq!(editor.pull(MAIN), [format!("0:{start}-0:{} unresolved-name", start + 5)]);
        editor.edit(MAIN, [0, start + 3, 0, start + 5], "th");
        assert!(editor.pull(MAIN).is_empty());
        let found = editor.request(DEFINITION, editor.at(MAIN, 0, start));
        assert_eq!(found[0]["range"], range([0, start - 13, 0, start - 8]));
    }
}

#[test]
fn the_changes_of_one_notification_build_on_each_other() {
    let mut editor = Editor::plain(&[]);
    editor.open_as(MAIN, "pinafore", "");
    let changes = json!([
        { "text": "let a = 1\nin a" },
        { "range": range([0, 9, 0, 9]), "text": ";\n    b = a" },
        { "range": range([2, 3, 2, 4]), "text": "c" },
    ]);
    editor.change(MAIN, changes);
    assert_eq!(editor.pull(MAIN), ["2:3-2:4 unresolved-name"]);
}

#[test]
fn an_edit_past_the_end_is_made_at_the_end() {
    let mut editor = Editor::plain(&[]);
    editor.open_as(MAIN, "pinafore", "let a = 1\r\nin a");
    editor.edit(MAIN, [0, 500, 0, 600], " + b");
    editor.edit(MAIN, [7, 0, 9, 9], " + c");
    assert_eq!(editor.pull(MAIN), ["0:12-0:13 unresolved-name", "1:7-1:8 unresolved-name"]);
}

#[test]
fn every_kind_of_line_end_ends_a_line() {
    for end in ["\n", "\r\n", "\r"] {
        let mut editor = Editor::plain(&[]);
        editor.open_as(MAIN, "pinafore", &["# A note.", "let a = 1", "in a", ""].join(end));
        editor.edit(MAIN, [1, 9, 2, 0], &format!("{end}{end}"));
        editor.edit(MAIN, [3, 3, 3, 4], "b");
        assert_eq!(editor.pull(MAIN), ["3:3-3:4 unresolved-name"]);
    }
}

#[test]
fn a_byte_order_mark_is_a_column_only_if_the_editor_sent_it() {
    let mut editor = Editor::plain(&[(MAIN, "\u{feff}nope")]);
    assert_eq!(editor.pull(MAIN), ["0:0-0:4 unresolved-name"]);
    editor.open(MAIN);
    assert_eq!(editor.pull(MAIN), ["0:1-0:5 unresolved-name"]);
}

#[test]
fn text_that_is_not_unicode_keeps_its_columns() {
    let mut editor = Editor::plain(&[]);
    editor.open_as(MAIN, "pinafore", "");
    let mut params = editor.document(MAIN);
    params["contentChanges"] = json!([{ "text": "(\"@\", nope)" }]);
    let message = json!({ "method": "textDocument/didChange", "params": params }).to_string();
    let (before, after) = message.rsplit_once('@').unwrap();
    for (stray, column) in [(&b"\\ud83d\\ud83d\\ude00"[..], 8), (b"\xe9", 6)] {
        editor.send_body([before.as_bytes(), stray, after.as_bytes()].concat());
        assert_eq!(editor.pull(MAIN), [format!("0:{column}-0:{} unresolved-name", column + 4)]);
    }
}

#[test]
fn uris_are_decoded_and_given_back_as_the_editor_spelt_them() {
    let mut editor = Editor::plain(&[("my café/100%.pinafore", "size = 1")]);
    editor.open_as(MAIN, "pinafore", "import \"my café/100%\" in size");
    expect![[r#"
        {range: 0:0-0:4, uri: "my%20caf%C3%A9/100%25.pinafore"}
    "#]]
    .assert_eq(&editor.ask(DEFINITION, editor.at(MAIN, 0, 26)));
    editor.open_as("my%20caf%c3%a9/./100%.pinafore", "pinafore", "\nsize = 2");
    expect![[r#"
        {range: 1:0-1:4, uri: "my%20caf%c3%a9/./100%.pinafore"}
    "#]]
    .assert_eq(&editor.ask(DEFINITION, editor.at(MAIN, 0, 26)));
}

#[test]
fn an_untitled_buffer_takes_its_language_from_the_editor_and_imports_from_the_workspace() {
    let mut editor = Editor::plain(&[("sizes.pinafore", "size = 1")]);
    let untitled = "untitled:Untitled-1";
    editor.open_as(untitled, "pinafore", "import \"sizes\" in let a = size in a + b");
    editor.until_pushed(untitled, &["0:38-0:39 unresolved-name"]);
    let found = [26, 34].map(|column| editor.ask(DEFINITION, editor.at(untitled, 0, column)));
    expect![[r#"
        {range: 0:0-0:4, uri: "sizes.pinafore"}
        {range: 0:22-0:23, uri: "untitled:Untitled-1"}
    "#]]
    .assert_eq(&found.concat());
}

#[test]
fn a_document_in_no_language_has_empty_answers() {
    let mut editor = Editor::plain(&[]);
    editor.open_as("notes.txt", "plaintext", "let it be");
    assert!(editor.pull("notes.txt").is_empty());
    assert_eq!(editor.request(DEFINITION, editor.at("notes.txt", 0, 5)), json!([]));
}

#[test]
fn a_closed_document_is_what_the_disk_has() {
    let files = [(MAIN, "import \"sizes\" in size"), ("sizes.pinafore", "size = 1")];
    let mut editor = Editor::plain(&files);
    editor.open_as("sizes.pinafore", "pinafore", "bulk = 1");
    assert_eq!(editor.pull(MAIN), ["0:18-0:22 unresolved-name"]);
    editor.close("sizes.pinafore");
    assert!(editor.pull(MAIN).is_empty());
}
