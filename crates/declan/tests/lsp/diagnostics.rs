//! Diagnostics, pushed and pulled.

use expect_test::expect;
use serde_json::json;

use crate::editor::Editor;

const MAIN: &str = "main.pinafore";
const SIZES: &str = "sizes.pinafore";
const FILES: &[(&str, &str)] = &[(MAIN, "import \"sizes\" in size"), (SIZES, "size = 1")];
const MISSING: [&str; 1] = ["0:18-0:22 unresolved-name"];
const PULL: &str = "textDocument/diagnostic";

#[test]
fn pushed_diagnostics_follow_edits_in_other_files() {
    let mut editor = Editor::plain(FILES);
    assert_eq!(editor.capabilities.get("diagnosticProvider"), None);
    editor.open(MAIN);
    assert_eq!(editor.until_pushed(MAIN, &[])["version"], 1);
    editor.open(SIZES);
    editor.edit(SIZES, [0, 0, 0, 4], "bulk");
    assert_eq!(editor.until_pushed(MAIN, &MISSING)["version"], 1);
    editor.edit(MAIN, [0, 18, 0, 22], "bulk");
    assert_eq!(editor.until_pushed(MAIN, &[])["version"], 4);
    editor.close(SIZES);
    editor.until_pushed(MAIN, &MISSING);
    editor.close(MAIN);
    editor.until_pushed(MAIN, &[]);
}

#[test]
fn the_last_of_many_quick_edits_gets_its_diagnostics() {
    let mut editor = Editor::plain(FILES);
    editor.open(MAIN);
    for column in 22..222 {
        editor.edit(MAIN, [0, column, 0, column], "s");
    }
    assert_eq!(editor.until_pushed(MAIN, &["0:18-0:222 unresolved-name"])["version"], 201);
}

#[test]
fn a_client_that_pulls_is_told_when_to_pull_again() {
    let capabilities = json!({
        "textDocument": { "diagnostic": {} },
        "workspace": { "diagnostics": { "refreshSupport": true } },
    });
    let mut editor = Editor::with(capabilities, FILES);
    assert_eq!(editor.capabilities["diagnosticProvider"]["interFileDependencies"], true);
    editor.open(MAIN);
    editor.open(SIZES);
    let mut params = editor.document(MAIN);
    params["previousResultId"] = editor.request(PULL, params.clone())["resultId"].take();

    editor.edit(SIZES, [0, 7, 0, 8], "2");
    assert_eq!(editor.request(PULL, params.clone())["kind"], "unchanged");
    assert_eq!(editor.unread(), [""; 0]);

    editor.edit(SIZES, [0, 0, 0, 4], "bulk");
    editor.receive(|it| it["method"] == "workspace/diagnostic/refresh");
    assert_eq!(editor.request(PULL, params)["kind"], "full");
    assert_eq!(editor.pull(MAIN), MISSING);
    assert_eq!(editor.unread(), [""; 0]);
}

#[test]
fn a_pull_that_an_edit_overtakes_is_still_answered() {
    let mut editor = Editor::with(json!({ "textDocument": { "diagnostic": {} } }), FILES);
    editor.open(MAIN);
    let mut ids = Vec::new();
    for _ in 0..100 {
        ids.push(editor.start(PULL, editor.document(MAIN)));
        editor.edit(MAIN, [0, 0, 0, 0], " ");
    }
    ids.iter().for_each(|id| assert_eq!(editor.response(id)["result"]["items"], json!([])));
}

#[test]
fn tags_and_other_places_go_to_clients_that_show_them() {
    let files =
        [(MAIN, "let spare = 1 in 2"), ("twice.pinafore", "let rec\n  a = 1;\n  a = 2;\nend")];
    let shown = json!({ "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } });
    let mut text = String::new();
    for capabilities in [json!({ "textDocument": { "publishDiagnostics": shown } }), json!({})] {
        let mut editor = Editor::with(capabilities, &files);
        for (name, _) in files {
            let report = editor.request(PULL, editor.document(name));
            text += &editor.show(&report["items"]);
        }
    }
    expect![[r#"
        {code: "unused-definition", message: "`spare` is never used", range: 0:4-0:9, severity: 4, source: "declan", tags: [1]}
        {code: "duplicate-definition", message: "`a.` is already defined\ndefined again here", range: 2:2-2:3, relatedInformation: [{location: {range: 1:2-1:3, uri: "twice.pinafore"}, message: "first defined here"}], severity: 1, source: "declan"}
        {code: "unused-definition", message: "`spare` is never used", range: 0:4-0:9, severity: 4, source: "declan"}
        {code: "duplicate-definition", message: "`a.` is already defined\ndefined again here\ntwice.pinafore:2: first defined here", range: 2:2-2:3, severity: 1, source: "declan"}
    "#]].assert_eq(&text);
}

#[test]
fn a_client_that_could_pull_may_ask_for_pushes() {
    let mut editor = Editor::spawn(FILES);
    editor.initialize(json!({
        "capabilities": { "textDocument": { "diagnostic": {} } },
        "initializationOptions": { "pushDiagnostics": true },
    }));
    assert_eq!(editor.capabilities.get("diagnosticProvider"), None);
    editor.open_as(MAIN, "pinafore", "import \"sizes\" in bulk");
    editor.until_pushed(MAIN, &MISSING);
}
