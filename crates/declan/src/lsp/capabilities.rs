//! What the client can do, and what the server offers it.

use std::path::PathBuf;

use declan_ide::{ColumnUnit, Language};
use gen_lsp_types::TextDocumentSyncKind;
use serde_json::{Value, json};

use super::{
    requests::{edits, tokens},
    uri,
};

/// The client's capabilities. One that is absent, or of the wrong shape, is taken as lacking.
pub struct Client {
    pub unit: ColumnUnit,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    /// The other requests that make it ask again for what it shows.
    pub refreshes: Vec<&'static str>,
    pub watches_files: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    pub definition_links: bool,
    pub hover_markdown: bool,
    pub completion_markdown: bool,
    pub signature_markdown: bool,
    pub snippets: bool,
    pub parameter_offsets: bool,
    pub prepares_rename: bool,
    pub document_changes: bool,
    /// Whether a quick fix must be a command, which the server then turns into an edit.
    pub fixes_by_command: bool,
    pub nested_symbols: bool,
    /// Whether it knows the kinds that came after the protocol's first version.
    pub later_completion_kinds: bool,
    pub later_symbol_kinds: bool,
    pub max_folds: usize,
}

impl Client {
    /// `params` are those of `initialize`.
    pub fn new(params: &Value) -> Client {
        let capabilities = &params["capabilities"];
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let either = |key: &str| ["publishDiagnostics", "diagnostic"].map(|it| &document[it][key]);
        let refreshes = [
            ("semanticTokens", "workspace/semanticTokens/refresh"),
            ("inlayHint", "workspace/inlayHint/refresh"),
        ];
        let can_refresh = |key: &str| workspace[key]["refreshSupport"] == true;
        let offered = items(&capabilities["general"]["positionEncodings"]);
        let unit = ENCODINGS.iter().find(|(name, _)| offered.iter().any(|it| it == name));
        let item = &document["completion"]["completionItem"];
        let signature = &document["signatureHelp"]["signatureInformation"];
        // The formats come in the order of preference.
        let prefers_markdown = |formats: &Value| formats[0] == "markdown";
        let has_later = |kinds: &Value| kinds["valueSet"].is_array();
        Client {
            unit: unit.map_or(ColumnUnit::Utf16, |&(_, unit)| unit),
            pulls_diagnostics: document["diagnostic"].is_object()
                && params["initializationOptions"]["pushDiagnostics"] != true,
            // The specification has the first spelling, and some clients the second.
            refreshes_diagnostics: can_refresh("diagnostics") || can_refresh("diagnostic"),
            refreshes: refreshes.iter().filter(|it| can_refresh(it.0)).map(|it| it.1).collect(),
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            related_information: either("relatedInformation").iter().any(|it| **it == true),
            diagnostic_tags: either("tagSupport").iter().any(|it| it.is_object() || **it == true),
            definition_links: document["definition"]["linkSupport"] == true,
            hover_markdown: prefers_markdown(&document["hover"]["contentFormat"]),
            completion_markdown: prefers_markdown(&item["documentationFormat"]),
            signature_markdown: prefers_markdown(&signature["documentationFormat"]),
            snippets: item["snippetSupport"] == true,
            parameter_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            prepares_rename: document["rename"]["prepareSupport"] == true,
            document_changes: workspace["workspaceEdit"]["documentChanges"] == true,
            fixes_by_command: workspace["applyEdit"] == true
                && !document["codeAction"]["codeActionLiteralSupport"].is_object(),
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            later_completion_kinds: has_later(&document["completion"]["completionItemKind"]),
            later_symbol_kinds: has_later(&document["documentSymbol"]["symbolKind"])
                || has_later(&workspace["symbol"]["symbolKind"]),
            max_folds: document["foldingRange"]["rangeLimit"]
                .as_u64()
                .map_or(usize::MAX, |it| it as usize),
        }
    }
}

/// The cheapest first.
const ENCODINGS: &[(&str, ColumnUnit)] =
    &[("utf-8", ColumnUnit::Utf8), ("utf-16", ColumnUnit::Utf16), ("utf-32", ColumnUnit::Scalar)];

/// The result of `initialize`.
pub fn of_server(client: &Client) -> Value {
    let encoding = ENCODINGS.iter().find(|(_, unit)| *unit == client.unit).map(|(name, _)| name);
    let mut capabilities = json!({
        "positionEncoding": encoding,
        "textDocumentSync": {
            "openClose": true,
            "change": TextDocumentSyncKind::Incremental,
            "save": { "includeText": false },
        },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": [".", "\"", "/"] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","], "retriggerCharacters": [")", " "] },
        "renameProvider": true,
        "codeActionProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "semanticTokensProvider": { "legend": tokens::legend(), "full": true, "range": true },
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "documentLinkProvider": { "resolveProvider": false },
        "inlayHintProvider": true,
        "callHierarchyProvider": true,
    });
    if client.prepares_rename {
        capabilities["renameProvider"] = json!({ "prepareProvider": true });
    }
    if client.fixes_by_command {
        capabilities["executeCommandProvider"] = json!({ "commands": [edits::APPLY_FIX] });
    }
    if client.pulls_diagnostics {
        capabilities["diagnosticProvider"] = json!({
            "identifier": "declan",
            "interFileDependencies": true,
            "workspaceDiagnostics": false,
        });
    }
    let server = json!({ "name": "declan", "version": env!("CARGO_PKG_VERSION") });
    json!({ "capabilities": capabilities, "serverInfo": server })
}

/// Asks the client to report changes, as it may see some that our own watcher cannot.
pub fn watched_files() -> Value {
    let sources = Language::ALL.iter().map(|it| format!("*.{}", it.extension()));
    let names = sources.chain([declan_project::CONFIG_FILE.to_owned()]);
    let watchers: Vec<_> = names.map(|it| json!({ "globPattern": format!("**/{it}") })).collect();
    let method = "workspace/didChangeWatchedFiles";
    let options = json!({ "watchers": watchers });
    json!({ "registrations": [{ "id": method, "method": method, "registerOptions": options }] })
}

/// The workspace folders in the parameters of `initialize`, which has three ways to give them.
pub fn folders(params: &Value) -> Vec<PathBuf> {
    let folders = paths(&params["workspaceFolders"]);
    if !folders.is_empty() {
        return folders;
    }
    let root_path = params["rootPath"].as_str().map(PathBuf::from).filter(|it| it.is_absolute());
    let root = params["rootUri"].as_str().and_then(uri::file_path);
    Vec::from_iter(root.or(root_path.map(|it| declan_project::normalize(&it))))
}

/// The paths in a list of objects that each have a `uri`.
pub fn paths(list: &Value) -> Vec<PathBuf> {
    items(list).iter().filter_map(|it| uri::file_path(it["uri"].as_str()?)).collect()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
