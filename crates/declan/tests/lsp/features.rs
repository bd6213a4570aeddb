//! Each feature over the protocol, for a client that declares much and for one that declares nothing.
//! What the features find is tested in `declan-ide`.

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use crate::editor::{Editor, range};

const MAIN: &str = "main.pinafore";
const SHAPES: &str = "shapes.pinafore";
const FILES: &[(&str, &str)] = &[
    (MAIN, "import \"shapes\" in\nlet twice = fn n => area.Box n n + area.Box 1 n\nin twice 2\n"),
    (
        SHAPES,
        "{# Flat things,\n   all of them. #}\nnamespace Box of\n    #| Length *times* <b>width</b>.\n    \
         area: Integer -> Integer -> Integer\n    = fn length, width => length * width;\nend;\n",
    ),
];

fn capable(files: &[(&str, &str)]) -> Editor {
    let kinds = json!({ "valueSet": Vec::from_iter(1..=26) });
    let formats = json!(["markdown", "plaintext"]);
    let item = json!({ "snippetSupport": true, "documentationFormat": formats });
    let parameters = json!({ "labelOffsetSupport": true });
    let signature = json!({ "documentationFormat": formats, "parameterInformation": parameters });
    let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    let document = json!({
        "definition": { "linkSupport": true },
        "hover": { "contentFormat": formats },
        "completion": { "completionItem": item, "completionItemKind": kinds },
        "signatureHelp": { "signatureInformation": signature },
        "rename": { "prepareSupport": true },
        "codeAction": { "codeActionLiteralSupport": literals },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
    });
    let workspace = json!({ "applyEdit": true, "workspaceEdit": { "documentChanges": true } });
    Editor::with(json!({ "textDocument": document, "workspace": workspace }), files)
}

/// Asks both sorts of client, with the first file open. The plain one's answer is shown if it differs.
#[track_caller]
fn check(files: &[(&str, &str)], method: &str, params: impl Fn(&Editor) -> Value, expect: Expect) {
    let [capable, plain] = [capable(files), Editor::plain(files)].map(|mut editor| {
        editor.open(files[0].0);
        let result = editor.request(method, params(&editor));
        editor.show(result.get("items").unwrap_or(&result))
    });
    let both = if capable == plain { capable } else { format!("{capable}-- plain\n{plain}") };
    expect.assert_eq(&both);
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

fn at_area(editor: &Editor) -> Value {
    editor.at(MAIN, 1, 22)
}

#[test]
fn definition() {
    check(
        FILES,
        "textDocument/definition",
        at_area,
        expect![[r#"
        {targetRange: 4:4-5:40, targetSelectionRange: 4:4-4:8, targetUri: "shapes.pinafore"}
        -- plain
        {range: 4:4-4:8, uri: "shapes.pinafore"}
    "#]],
    );
}

#[test]
fn references() {
    let params = |is_included: bool| {
        move |it: &Editor| {
            with(at_area(it), "context", json!({ "includeDeclaration": is_included }))
        }
    };
    check(
        FILES,
        "textDocument/references",
        params(true),
        expect![[r#"
        {range: 1:20-1:24, uri: "main.pinafore"}
        {range: 1:35-1:39, uri: "main.pinafore"}
        {range: 4:4-4:8, uri: "shapes.pinafore"}
    "#]],
    );
    check(
        FILES,
        "textDocument/references",
        params(false),
        expect![[r#"
        {range: 1:20-1:24, uri: "main.pinafore"}
        {range: 1:35-1:39, uri: "main.pinafore"}
    "#]],
    );
}

#[test]
fn highlights() {
    check(
        FILES,
        "textDocument/documentHighlight",
        |it| it.at(MAIN, 1, 5),
        expect![[r#"
        {kind: 3, range: 1:4-1:9}
        {kind: 2, range: 2:3-2:8}
    "#]],
    );
}

#[test]
fn hover() {
    check(
        FILES,
        "textDocument/hover",
        at_area,
        expect![[r#"
        {contents: {kind: "markdown", value: "function `area.Box.`\n\n```pinafore\narea: Integer -> Integer -> Integer\n```\n\nLength \\*times\\* \\<b>width\\</b>.\n\nDefined at shapes.pinafore:5.  \nComes through `\"shapes\"` (main.pinafore:1)."}, range: 1:20-1:24}
        -- plain
        {contents: {kind: "plaintext", value: "function `area.Box.`\n\narea: Integer -> Integer -> Integer\n\nLength *times* <b>width</b>.\n\nDefined at shapes.pinafore:5.\nComes through `\"shapes\"` (main.pinafore:1)."}, range: 1:20-1:24}
    "#]],
    );
    check(
        FILES,
        "textDocument/hover",
        |it| it.at(MAIN, 3, 0),
        expect![[r#"
        null
    "#]],
    );
}

#[test]
fn completion() {
    check(
        FILES,
        "textDocument/completion",
        |it| it.at(MAIN, 2, 7),
        expect![[r#"
        {detail: "twice = fn n => …", kind: 3, label: "twice", sortText: "0", textEdit: {newText: "twice", range: 2:3-2:7}}
    "#]],
    );
    let files = [(MAIN, "let\n#| A [link](x).\nzigzag = 1 in zigz")];
    check(
        &files,
        "textDocument/completion",
        |it| it.at(MAIN, 2, 18),
        expect![[r#"
        {detail: "zigzag = 1", documentation: {kind: "markdown", value: "A \\[link\\](x)."}, kind: 6, label: "zigzag", sortText: "0", textEdit: {newText: "zigzag", range: 2:14-2:18}}
        -- plain
        {detail: "zigzag = 1", documentation: "A [link](x).", kind: 6, label: "zigzag", sortText: "0", textEdit: {newText: "zigzag", range: 2:14-2:18}}
    "#]],
    );
}

#[test]
fn a_name_stays_text_in_a_snippet() {
    let files = [("main.keli", "(this Int).$pay(that Int) \\(rest Int) | Int = this\n= 1.")];
    check(
        &files,
        "textDocument/completion",
        |it| it.at(files[0].0, 1, 4),
        expect![[r#"
        {detail: "(this Int).$pay(that Int) \\(rest Int) | Int", insertTextFormat: 2, kind: 3, label: "$pay \\", sortText: "0", textEdit: {newText: "\\$pay(${1:that}) \\\\(${2:rest})", range: 1:4-1:4}}
        -- plain
        {detail: "(this Int).$pay(that Int) \\(rest Int) | Int", kind: 3, label: "$pay \\", sortText: "0", textEdit: {newText: "$pay \\", range: 1:4-1:4}}
    "#]],
    );
}

#[test]
fn a_trigger_opens_the_menu_only_if_it_leads_somewhere() {
    let mut editor = Editor::plain(FILES);
    for (name, text, opens) in [
        (MAIN, "import \"", true),
        (MAIN, "import \"UILib/", true),
        (MAIN, "map.", true),
        (MAIN, "\"closed\"", false),
        (MAIN, "6 /", false),
        ("main.keli", "(this Int).same | Int = this  = 1.", true),
        ("main.mg", "edge(1, 2).", false),
    ] {
        editor.open_as(name, "", text);
        let context = json!({ "triggerKind": 2, "triggerCharacter": text[text.len() - 1..] });
        let params = with(editor.at(name, 0, text.len() as u32), "context", context);
        let items = editor.request("textDocument/completion", params)["items"].take();
        assert_eq!(items != json!([]), opens, "{text}");
    }
}

#[test]
fn inlay_hints() {
    let params = |name| move |it: &Editor| with(it.document(name), "range", range([1, 0, 9, 0]));
    let files = [("main.keli", "one = 1  above = one\ncopy = one")];
    check(
        &files,
        "textDocument/inlayHint",
        params(files[0].0),
        expect![[r#"
        {kind: 1, label: ": Int", paddingLeft: false, position: 1:4}
    "#]],
    );
    let files = [("main.sx", "unit main;\nenum Colour { red, green = 4, blue }")];
    check(
        &files,
        "textDocument/inlayHint",
        params(files[0].0),
        expect![[r#"
        {label: "= 0", paddingLeft: true, position: 1:17}
        {label: "= 5", paddingLeft: true, position: 1:34}
    "#]],
    );
}

#[test]
fn signature_help() {
    check(
        FILES,
        "textDocument/signatureHelp",
        |it| it.at(MAIN, 1, 31),
        expect![[r#"
        {activeParameter: 1, activeSignature: 0, signatures: [{documentation: {kind: "markdown", value: "Length \\*times\\* \\<b>width\\</b>."}, label: "area: Integer -> Integer -> Integer", parameters: [{label: [6, 13]}, {label: [17, 24]}]}]}
        -- plain
        {activeParameter: 1, activeSignature: 0, signatures: [{documentation: "Length *times* <b>width</b>.", label: "area: Integer -> Integer -> Integer", parameters: [{label: "Integer"}, {label: "Integer"}]}]}
    "#]],
    );
}

#[test]
fn rename() {
    check(
        FILES,
        "textDocument/prepareRename",
        at_area,
        expect![[r#"
        {placeholder: "area", range: 1:20-1:24}
    "#]],
    );
    let params = |it: &Editor| with(at_area(it), "newName", json!("size"));
    check(
        FILES,
        "textDocument/rename",
        params,
        expect![[r#"
        {documentChanges: [{edits: [{newText: "size", range: 1:20-1:24}, {newText: "size", range: 1:35-1:39}], textDocument: {uri: "main.pinafore", version: 1}}, {edits: [{newText: "size", range: 4:4-4:8}], textDocument: {uri: "shapes.pinafore", version: null}}]}
        -- plain
        {changes: {main.pinafore: [{newText: "size", range: 1:20-1:24}, {newText: "size", range: 1:35-1:39}], shapes.pinafore: [{newText: "size", range: 4:4-4:8}]}}
    "#]],
    );
}

#[test]
fn a_refused_rename_gives_its_reason() {
    let mut editor = Editor::plain(FILES);
    let reasons = ["let", "length"].map(|name| {
        let params = with(editor.at(SHAPES, 5, 18), "newName", json!(name));
        editor.refusal("textDocument/rename", params) + "\n"
    });
    let built_in = editor.refusal("textDocument/prepareRename", editor.at(SHAPES, 4, 12));
    expect![[r#"
        -32803 `let` is a keyword in Pinafore
        -32803 the use at shapes.pinafore:6 would be captured by the `length` of shapes.pinafore:6
        -32803 `Integer` cannot be renamed: it is built in"#]]
    .assert_eq(&(reasons.concat() + &built_in));
}

const TYPO: &[(&str, &str)] = &[(MAIN, "let width = 3 in widht")];

fn at_typo(editor: &Editor) -> Value {
    with(editor.document(MAIN), "range", range([0, 19, 0, 19]))
}

#[test]
fn quick_fixes() {
    check(
        TYPO,
        "textDocument/codeAction",
        at_typo,
        expect![[r#"
        {diagnostics: [{code: "unresolved-name", message: "`widht` is not defined here\nhelp: did you mean `width`?", range: 0:17-0:22, severity: 1, source: "declan"}], edit: {documentChanges: [{edits: [{newText: "width", range: 0:17-0:22}], textDocument: {uri: "main.pinafore", version: 1}}]}, isPreferred: false, kind: "quickfix", title: "Change to `width`"}
        -- plain
        {diagnostics: [{code: "unresolved-name", message: "`widht` is not defined here\nhelp: did you mean `width`?", range: 0:17-0:22, severity: 1, source: "declan"}], edit: {changes: {main.pinafore: [{newText: "width", range: 0:17-0:22}]}}, isPreferred: false, kind: "quickfix", title: "Change to `width`"}
    "#]],
    );
    let params = |it: &Editor| with(at_typo(it), "context", json!({ "only": ["refactor"] }));
    check(TYPO, "textDocument/codeAction", params, expect![[""]]);
}

#[test]
fn a_quick_fix_is_a_command_for_a_client_that_takes_only_those() {
    let mut editor = Editor::with(json!({ "workspace": { "applyEdit": true } }), TYPO);
    let command = editor.request("textDocument/codeAction", at_typo(&editor))[0].take();
    assert_eq!(editor.capabilities["executeCommandProvider"]["commands"][0], command["command"]);
    editor.request("workspace/executeCommand", command);
    let request = editor.receive(|it| it["method"] == "workspace/applyEdit");
    expect![[r#"
        {edit: {changes: {main.pinafore: [{newText: "width", range: 0:17-0:22}]}}}
    "#]]
    .assert_eq(&editor.show(&request["params"]));
}

#[test]
fn symbols() {
    check(
        FILES,
        "textDocument/documentSymbol",
        |it| it.document(SHAPES),
        expect![[r#"
        {children: [{kind: 12, name: "area", range: 4:4-5:40, selectionRange: 4:4-4:8}], kind: 2, name: "Box", range: 2:0-6:3, selectionRange: 2:10-2:13}
        -- plain
        {kind: 2, location: {range: 2:0-6:3, uri: "shapes.pinafore"}, name: "Box"}
        {containerName: "Box", kind: 12, location: {range: 4:4-5:40, uri: "shapes.pinafore"}, name: "area"}
    "#]],
    );
    check(
        FILES,
        "workspace/symbol",
        |_| json!({ "query": "are" }),
        expect![[r#"
        {kind: 12, location: {range: 4:4-4:8, uri: "shapes.pinafore"}, name: "area.Box."}
    "#]],
    );
}

#[test]
fn folds_selections_and_links() {
    check(
        FILES,
        "textDocument/foldingRange",
        |it| it.document(SHAPES),
        expect![[r#"
        {endLine: 1, kind: "comment", startLine: 0}
        {endLine: 5, startLine: 2}
        {endLine: 5, startLine: 4}
    "#]],
    );
    let positions = json!([{ "line": 2, "character": 4 }, { "line": 3, "character": 0 }]);
    let params = |it: &Editor| with(it.document(MAIN), "positions", positions.clone());
    check(
        FILES,
        "textDocument/selectionRange",
        params,
        expect![[r#"
        {parent: {parent: {parent: {range: 0:0-3:0}, range: 0:0-2:10}, range: 2:3-2:10}, range: 2:3-2:8}
        {range: 0:0-3:0}
    "#]],
    );
    check(
        FILES,
        "textDocument/documentLink",
        |it| it.document(MAIN),
        expect![[r#"
        {range: 0:8-0:14, target: "shapes.pinafore"}
    "#]],
    );
}

/// Each token as its text, type and modifiers.
fn tokens(editor: &mut Editor, text: &str, method: &str, params: Value) -> String {
    let data: Vec<usize> =
        serde_json::from_value(editor.request(method, params)["data"].take()).unwrap();
    let legend = &editor.capabilities["semanticTokensProvider"]["legend"];
    let (mut line, mut column, mut shown) = (0, 0, String::new());
    for &[down, right, length, kind, bits] in data.as_chunks().0 {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let units: Vec<u16> = text.split('\n').nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[column..column + length]).unwrap();
        let modifiers =
            (0..8).filter(|bit| bits >> bit & 1 == 1).map(|it| &legend["tokenModifiers"][it]);
        let names = [&legend["tokenTypes"][kind]].into_iter().chain(modifiers);
        shown +=
            &format!("{word:?} {}\n", Vec::from_iter(names.filter_map(Value::as_str)).join(" "));
    }
    shown
}

#[test]
fn semantic_tokens() {
    let text = "{# Two\r\n\r\n lines. #}\r\nlet a = \"😀\" in\r\nJust a";
    let mut editor = Editor::plain(&[(MAIN, text)]);
    let params = editor.document(MAIN);
    let all = tokens(&mut editor, text, "textDocument/semanticTokens/full", params.clone());
    expect![[r#"
        "{# Two" comment
        " lines. #}" comment
        "let" keyword
        "a" variable declaration
        "=" operator
        "\"😀\"" string
        "in" keyword
        "Just" enumMember defaultLibrary
        "a" variable
    "#]]
    .assert_eq(&all);
    let params = with(params, "range", range([4, 0, 60, 0]));
    expect![[r#"
        "Just" enumMember defaultLibrary
        "a" variable
    "#]]
    .assert_eq(&tokens(&mut editor, text, "textDocument/semanticTokens/range", params));
}

#[test]
fn call_hierarchy() {
    let mut editor = Editor::plain(FILES);
    let area = editor.request("textDocument/prepareCallHierarchy", at_area(&editor))[0].take();
    let callers = editor.request("callHierarchy/incomingCalls", json!({ "item": area }));
    let twice = json!({ "item": callers[0]["from"] });
    let callees = editor.request("callHierarchy/outgoingCalls", twice.clone());
    let top = editor.request("callHierarchy/incomingCalls", twice);
    expect![[r#"
        {kind: 12, name: "area.Box.", range: 4:4-5:40, selectionRange: 4:4-4:8, uri: "shapes.pinafore"}
        {from: {kind: 12, name: "twice.", range: 1:4-1:47, selectionRange: 1:4-1:9, uri: "main.pinafore"}, fromRanges: [1:20-1:24, 1:35-1:39]}
        {fromRanges: [1:20-1:24, 1:35-1:39], to: {kind: 12, name: "area.Box.", range: 4:4-5:40, selectionRange: 4:4-4:8, uri: "shapes.pinafore"}}
        {from: {kind: 2, name: "main", range: 0:0-0:0, selectionRange: 0:0-0:0, uri: "main.pinafore"}, fromRanges: [2:3-2:8]}
    "#]].assert_eq(&[area, callers, callees, top].map(|it| editor.show(&it)).concat());
}

#[test]
fn no_request_fails_at_any_place_of_a_half_typed_text() {
    let methods = "definition references documentHighlight hover completion signatureHelp codeAction \
                   prepareCallHierarchy inlayHint documentSymbol foldingRange documentLink \
                   semanticTokens/range selectionRange";
    let mut editor = capable(FILES);
    editor.open_as(MAIN, "pinafore", "");
    let mut column = 0;
    for typed in "import \"shapes\" in let é = \"😀\" in area.Box (é".chars() {
        editor.edit(MAIN, [0, column, 0, column], &typed.to_string());
        column += typed.len_utf16() as u32;
        let mut params = with(editor.at(MAIN, 0, column), "range", range([0, 0, 0, column]));
        params["positions"] = json!([params["position"]]);
        for method in methods.split_whitespace() {
            editor.request(&format!("textDocument/{method}"), params.clone());
        }
    }
}
