//! The life of the server, malformed messages, and cancellation.

use expect_test::expect;
use serde_json::{Value, json};

use crate::editor::Editor;

const MAIN: &str = "main.pinafore";
const FILES: &[(&str, &str)] = &[(MAIN, "let width = 3 in widht")];
const TYPO: [&str; 1] = ["0:17-0:22 unresolved-name"];

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut editor = Editor::spawn(FILES);
    let early = editor.refusal("textDocument/diagnostic", editor.document(MAIN));
    assert_eq!(early, "-32002 `initialize` must come first");
    editor.initialize(json!({ "capabilities": {} }));
    assert_eq!(editor.refusal("initialize", json!({})), "-32600 the server is already initialized");
    assert_eq!(editor.pull(MAIN), TYPO);
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    let late = editor.refusal("textDocument/diagnostic", editor.document(MAIN));
    assert_eq!(late, "-32600 the server is shut down");
    editor.notify("exit", Value::Null);
    assert_eq!(editor.wait(), Some(0));
}

#[test]
fn leaving_without_shutdown_is_a_failure() {
    let mut editor = Editor::plain(FILES);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.wait(), Some(1));
    assert_eq!(Editor::plain(FILES).hang_up(), Some(1));
    assert_eq!(Editor::spawn(FILES).hang_up(), Some(1));
}

#[test]
fn what_was_sent_before_shutdown_is_still_answered() {
    let mut editor = Editor::plain(FILES);
    editor.open(MAIN);
    let id = editor.start("textDocument/diagnostic", editor.document(MAIN));
    editor.start("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.response(&id)["result"]["kind"], "full");
    editor.until_pushed(MAIN, &TYPO);
    assert_eq!(editor.wait(), Some(0));
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_is_served() {
    let mut editor = Editor::plain(FILES);
    let mut errors = String::new();
    let too_deep = "[".repeat(100_000);
    for body in ["{\"id\": 1,", "", "[]", "{}", "{\"id\": [], \"method\": \"x\"}", &too_deep] {
        editor.send_body(body);
        errors += &(editor.error(&Value::Null) + "\n");
    }
    for bytes in [
        "Content-Type: text\r\n\r\n{}",
        "Content-Length: many\r\n\r\n{}",
        "Content-Length: 99999999999999\r\n\r\n{}",
        "Content-Length: 3\r\n\r\n{\"longer\": \"than it says\"}",
    ] {
        editor.send_bytes(bytes);
        errors += &(editor.error(&Value::Null) + "\n");
        assert_eq!(editor.pull(MAIN), TYPO);
    }
    editor.send_body("{\"id\": \"named\", \"method\": 7}");
    errors += &(editor.error(&json!("named")) + "\n");
    expect![[r#"
        -32700 not JSON: EOF while parsing a value at line 1 column 9
        -32700 not JSON: EOF while parsing a value at line 1 column 0
        -32600 expected an object
        -32600 `method` must be a string
        -32600 `id` must be a number or a string
        -32700 not JSON: recursion limit exceeded at line 1 column 128
        -32700 the message has no usable `Content-Length` header
        -32700 the message has no usable `Content-Length` header
        -32700 the message has no usable `Content-Length` header
        -32700 not JSON: EOF while parsing a string at line 1 column 3
        -32600 `method` must be a string
    "#]]
    .assert_eq(&errors);
}

#[test]
fn a_bad_request_gets_an_error() {
    let mut editor = Editor::plain(FILES);
    let requests = [
        ("textDocument/divination", editor.document(MAIN)),
        ("textDocument/definition", Value::Null),
        ("textDocument/definition", editor.document(MAIN)),
        ("textDocument/definition", editor.at(MAIN, 1, 0)),
        ("textDocument/definition", editor.at(MAIN, u32::MAX, u32::MAX)),
        ("textDocument/definition", editor.at("gone.pinafore", 0, 0)),
    ];
    let errors = requests.map(|(method, params)| editor.refusal(method, params) + "\n");
    expect![[r#"
        -32601 declan has no method `textDocument/divination`
        -32602 `textDocument.uri` is missing
        -32602 `position`: invalid type: null, expected struct Position
        -32602 line 1, counted from 0, is past the end of the document
        -32602 line 4294967295, counted from 0, is past the end of the document
        -32602 cannot read `gone.pinafore`: there is no such file
    "#]]
    .assert_eq(&errors.concat());
    assert_eq!(editor.pull(MAIN), TYPO);
}

#[test]
fn a_bad_notification_is_logged_and_an_unknown_one_ignored() {
    let mut editor = Editor::plain(FILES);
    editor.notify("$/setTrace", json!({ "value": "off" }));
    editor.send_body("{\"id\": 40, \"result\": null}");
    editor.edit(MAIN, [0, 0, 0, 0], "x");
    let log = editor.receive(|_| true);
    expect![[r#"
        {jsonrpc: "2.0", method: "window/logMessage", params: {message: "`textDocument/didChange` failed: `main.pinafore` is not open", type: 1}}
    "#]].assert_eq(&editor.show(&log));
    assert_eq!(editor.pull(MAIN), TYPO);
}

/// These use requests that only a debug build has.
#[cfg(debug_assertions)]
mod trouble {
    use super::*;

    #[test]
    fn a_panic_costs_one_request() {
        let mut editor = Editor::plain(FILES);
        editor.open(MAIN);
        for _ in 0..20 {
            let error = editor.refusal("declan/panic", Value::Null);
            assert_eq!(error, "-32603 this is a bug in declan: a test asked for it");
        }
        editor.edit(MAIN, [0, 17, 0, 22], "width");
        assert!(editor.pull(MAIN).is_empty());
    }

    #[test]
    fn an_edit_cancels_a_slow_request_which_holds_up_no_other() {
        let mut editor = Editor::plain(FILES);
        editor.open(MAIN);
        let slow = editor.start("declan/stall", editor.document(MAIN));
        assert_eq!(editor.pull(MAIN), TYPO);
        editor.edit(MAIN, [0, 17, 0, 22], "width");
        assert_eq!(editor.error(&slow), "-32801 the document was edited");
        assert!(editor.pull(MAIN).is_empty());
    }

    #[test]
    fn a_request_outlives_edits_elsewhere_until_it_is_withdrawn() {
        let mut editor = Editor::plain(FILES);
        editor.open(MAIN);
        let slow = editor.start("declan/stall", editor.document(MAIN));
        editor.open_as("other.pinafore", "pinafore", "1");
        editor.edit("other.pinafore", [0, 0, 0, 1], "2");
        assert_eq!(editor.pull(MAIN), TYPO);
        editor.notify("$/cancelRequest", json!({ "id": slow }));
        assert_eq!(editor.error(&slow), "-32800 the request was cancelled");
    }

    #[test]
    fn a_withdrawn_request_frees_its_thread() {
        let mut editor = Editor::plain(FILES);
        editor.open(MAIN);
        for _ in 0..20 {
            let slow = editor.start("declan/stall", editor.document(MAIN));
            editor.notify("$/cancelRequest", json!({ "id": slow }));
            assert_eq!(editor.error(&slow), "-32800 the request was cancelled");
        }
        assert_eq!(editor.pull(MAIN), TYPO);
    }
}
