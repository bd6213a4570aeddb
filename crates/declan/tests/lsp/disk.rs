//! Workspace folders, and changes on the disk.

use std::fs;

use serde_json::json;

use crate::editor::Editor;

const MAIN: &str = "main.pinafore";
const IMPORTER: &str = "import \"lib/sizes\" in size";
const NO_MODULE: [&str; 1] = ["0:7-0:18 unresolved-import"];
const NO_NAME: [&str; 1] = ["0:22-0:26 unresolved-name"];

#[test]
fn an_import_is_followed_as_it_comes_changes_and_goes() {
    let mut editor = Editor::plain(&[(MAIN, IMPORTER)]);
    editor.open(MAIN);
    editor.until_pushed(MAIN, &NO_MODULE);
    editor.write("lib/sizes.pinafore", "size = 1");
    editor.until_pushed(MAIN, &[]);
    editor.write("lib/sizes.pinafore", "bulk = 1");
    editor.until_pushed(MAIN, &NO_NAME);
    fs::rename(editor.path("lib"), editor.path("old")).unwrap();
    editor.until_pushed(MAIN, &NO_MODULE);
}

#[test]
fn a_change_that_the_client_reports_holds_for_its_next_request() {
    let capabilities =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor = Editor::with(capabilities, &[(MAIN, IMPORTER)]);
    let request = editor.receive(|it| it["method"] == "client/registerCapability");
    let watchers = &request["params"]["registrations"][0]["registerOptions"]["watchers"];
    assert!(watchers.as_array().unwrap().contains(&json!({ "globPattern": "**/declan.toml" })));
    assert_eq!(editor.pull(MAIN), NO_MODULE);
    for (name, text, wanted) in [
        ("lib/sizes.pinafore", "bulk = 1", &NO_NAME[..]),
        ("lib/sizes.pinafore", "size = 1", &[]),
        ("declan.toml", "[pinafore]\nsearch-path = [\"lib\"]", &NO_MODULE),
    ] {
        editor.write(name, text);
        let changes = json!({ "changes": [{ "uri": editor.uri(name), "type": 2 }] });
        editor.notify("workspace/didChangeWatchedFiles", changes);
        assert_eq!(editor.pull(MAIN), wanted);
    }
}

#[test]
fn settings_are_followed_and_have_diagnostics_of_their_own() {
    let mut editor = Editor::plain(&[(MAIN, "let spare = 1 in 2")]);
    let unused = ["0:4-0:9 unused-definition"];
    editor.open(MAIN);
    editor.until_pushed(MAIN, &unused);
    editor.write("declan.toml", "excludes = []\n[rules]\nunused-definition = \"off\"");
    editor.until_pushed("declan.toml", &["0:0-0:8 unknown-setting"]);
    editor.until_pushed(MAIN, &[]);
    editor.write("declan.toml", "exclude = 1");
    editor.until_pushed("declan.toml", &["0:10-0:11 invalid-configuration"]);
    editor.until_pushed(MAIN, &unused);
    assert_eq!(editor.pull("declan.toml"), ["0:10-0:11 invalid-configuration"]);
    fs::remove_file(editor.path("declan.toml")).unwrap();
    editor.until_pushed("declan.toml", &[]);
}

#[test]
fn each_workspace_folder_is_a_root() {
    let mut editor = Editor::spawn(&[
        ("one/app/main.pinafore", IMPORTER),
        ("one/lib/sizes.pinafore", "size = 1"),
        ("two/app/main.pinafore", IMPORTER),
        ("two/lib/sizes.pinafore", "bulk = 1"),
    ]);
    let [one, two] = ["one", "two"].map(|name| json!({ "uri": editor.uri(name), "name": name }));
    editor.initialize(json!({ "capabilities": {}, "workspaceFolders": [one, two] }));
    editor.open("one/app/main.pinafore");
    editor.open("two/app/main.pinafore");
    editor.until_pushed("one/app/main.pinafore", &[]);
    editor.until_pushed("two/app/main.pinafore", &NO_NAME);

    let inner = json!({ "uri": editor.uri("two/app"), "name": "app" });
    editor.write("two/app/lib/sizes.pinafore", "size = 1");
    let event = json!({ "event": { "added": [inner], "removed": [two] } });
    editor.notify("workspace/didChangeWorkspaceFolders", event);
    assert!(editor.pull("two/app/main.pinafore").is_empty());
}

#[test]
fn a_lone_file_imports_from_its_folder_or_its_declan_toml() {
    let mut editor = Editor::spawn(&[
        ("bare/main.pinafore", IMPORTER),
        ("bare/lib/sizes.pinafore", "size = 1"),
        ("set/declan.toml", "[pinafore]\nsearch-path = [\"vendor\"]"),
        ("set/app/main.pinafore", IMPORTER),
        ("set/vendor/lib/sizes.pinafore", "bulk = 1"),
    ]);
    editor.initialize(json!({ "capabilities": {}, "rootUri": null }));
    editor.open("bare/main.pinafore");
    editor.open("set/app/main.pinafore");
    assert!(editor.pull("bare/main.pinafore").is_empty());
    assert_eq!(editor.pull("set/app/main.pinafore"), NO_NAME);
}

#[cfg(unix)]
#[test]
fn changes_are_seen_through_a_linked_workspace() {
    let mut editor = Editor::spawn(&[("real/lib/sizes.pinafore", "size = 1")]);
    std::os::unix::fs::symlink("real", editor.path("link")).unwrap();
    editor.initialize(json!({ "capabilities": {}, "rootUri": editor.uri("link") }));
    editor.open_as("link/main.pinafore", "pinafore", IMPORTER);
    editor.until_pushed("link/main.pinafore", &[]);
    for (text, wanted) in [("bulk = 1", &NO_NAME[..]), ("size = 1", &[])] {
        editor.write("real/lib/sizes.pinafore", text);
        editor.until_pushed("link/main.pinafore", wanted);
    }
}

#[test]
fn files_that_share_a_program_without_imports_are_followed_too() {
    let mut editor = Editor::plain(&[("rules.mg", "tall(X) :- height(X, 2).")]);
    let undefined = ["0:11-0:17 unresolved-name"];
    editor.open("rules.mg");
    editor.until_pushed("rules.mg", &undefined);
    editor.write("deep/down/facts.mg", "height(/oak, 2).");
    editor.until_pushed("rules.mg", &[]);
    editor.write(".gitignore", "deep/");
    editor.until_pushed("rules.mg", &undefined);

    editor.open_as("untitled:Untitled-1", "mangle", "height(/elm, 2).");
    assert_eq!(editor.pull("rules.mg"), undefined);
    editor.open_as("new.mg", "mangle", "height(/elm, 2).");
    editor.until_pushed("rules.mg", &[]);
}
