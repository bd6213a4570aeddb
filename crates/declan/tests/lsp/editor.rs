//! A small editor to run the server from.
//!
//! Documents are named by their path in a scratch folder, or by a whole URI.

use std::{
    collections::VecDeque,
    fs,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdin, Command, Stdio},
    sync::mpsc::{self, Receiver},
    time::Duration,
};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Editor {
    folder: TempDir,
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// What arrived while something else was awaited.
    backlog: VecDeque<Value>,
    last_id: u64,
    version: u64,
    /// What the server offers.
    pub capabilities: Value,
}

impl Editor {
    /// A server that has been told nothing.
    pub fn spawn(files: &[(&str, &str)]) -> Editor {
        let mut command = Command::new(env!("CARGO_BIN_EXE_declan"));
        command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.stderr(Stdio::null()).spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut stdout)).try_for_each(|it| sender.send(it).ok())
        });
        let (folder, input) = (TempDir::new().unwrap(), server.stdin.take());
        let (backlog, last_id, version, capabilities) = Default::default();
        let editor =
            Editor { folder, server, input, output, backlog, last_id, version, capabilities };
        files.iter().for_each(|(name, text)| editor.write(name, text));
        editor
    }

    /// An editor with these capabilities, whose workspace is the scratch folder.
    pub fn with(capabilities: Value, files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::spawn(files);
        editor.initialize(json!({ "capabilities": capabilities, "rootUri": editor.uri("") }));
        editor
    }

    /// An editor that declares no capability.
    pub fn plain(files: &[(&str, &str)]) -> Editor {
        Editor::with(json!({}), files)
    }

    pub fn initialize(&mut self, params: Value) {
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            name.to_owned()
        } else {
            format!("file://{}", self.path(name).display())
        }
    }

    pub fn send_bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn send_body(&mut self, body: impl AsRef<[u8]>) {
        let header = format!("Content-Length: {}\r\n\r\n", body.as_ref().len());
        self.send_bytes([header.as_bytes(), body.as_ref()].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request, and gives its id.
    pub fn start(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = json!(self.last_id);
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send_body(request.to_string());
        id
    }

    /// The first message that is `wanted`.
    #[track_caller]
    pub fn receive(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.backlog.iter().position(&wanted) {
            return self.backlog.remove(at).unwrap();
        }
        while let Ok(message) = self.output.recv_timeout(PATIENCE) {
            if wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
        panic!("the message did not come; these did: {:#}", json!(self.backlog));
    }

    #[track_caller]
    pub fn response(&mut self, id: &Value) -> Value {
        self.receive(|it| it.get("id") == Some(id) && it.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.start(method, params);
        let mut response = self.response(&id);
        assert_eq!(response.get("error"), None);
        response["result"].take()
    }

    /// The code and message of the error that answers `id`.
    #[track_caller]
    pub fn error(&mut self, id: &Value) -> String {
        let error = self.response(id)["error"].take();
        self.shorten(&format!("{} {}", error["code"], error["message"].as_str().unwrap()))
    }

    #[track_caller]
    pub fn refusal(&mut self, method: &str, params: Value) -> String {
        let id = self.start(method, params);
        self.error(&id)
    }

    /// The parameters of a request about a document.
    pub fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    pub fn at(&self, name: &str, line: u32, character: u32) -> Value {
        let mut params = self.document(name);
        params["position"] = json!({ "line": line, "character": character });
        params
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.version += 1;
        let (uri, version) = (self.uri(name), self.version);
        let item = json!({ "uri": uri, "languageId": language, "version": version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Opens a file that is on the disk.
    pub fn open(&mut self, name: &str) {
        self.open_as(name, "", &fs::read_to_string(self.path(name)).unwrap());
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        self.version += 1;
        let item = json!({ "uri": self.uri(name), "version": self.version });
        let params = json!({ "textDocument": item, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn edit(&mut self, name: &str, place: [u32; 4], text: &str) {
        self.change(name, json!([{ "range": range(place), "text": text }]));
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", self.document(name));
    }

    /// Pulls the diagnostics of a document, each as its range and code.
    #[track_caller]
    pub fn pull(&mut self, name: &str) -> Vec<String> {
        summaries(&self.request("textDocument/diagnostic", self.document(name))["items"])
    }

    /// Waits until just these diagnostics are pushed. Those of a half-made change may come first.
    #[track_caller]
    pub fn until_pushed(&mut self, name: &str, wanted: &[&str]) -> Value {
        let uri = self.uri(name);
        let is_push = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        };
        let is_wanted =
            |it: &Value| is_push(it) && summaries(&it["params"]["diagnostics"]) == wanted;
        let earlier = self.backlog.iter().position(is_wanted);
        let mut found = self.receive(is_wanted);
        let later = self.backlog.split_off(earlier.unwrap_or(self.backlog.len()));
        self.backlog.retain(|it| !is_push(it));
        self.backlog.extend(later);
        found["params"].take()
    }

    /// The methods of the notifications and requests that nothing has waited for.
    pub fn unread(&self) -> Vec<&str> {
        self.backlog.iter().filter_map(|it| it["method"].as_str()).collect()
    }

    /// Ends the input, and gives the exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        self.input = None;
        self.wait()
    }

    pub fn wait(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }

    /// `value` for a snapshot: one line for each item of a list, with short ranges and URIs.
    pub fn show(&self, value: &Value) -> String {
        let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        self.shorten(&items.iter().map(|it| brief(it) + "\n").collect::<String>())
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> String {
        let result = self.request(method, params);
        self.show(&result)
    }

    fn shorten(&self, text: &str) -> String {
        text.replace(&self.uri(""), "")
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn range([line, character, end_line, end_character]: [u32; 4]) -> Value {
    json!({
        "start": { "line": line, "character": character },
        "end": { "line": end_line, "character": end_character },
    })
}

fn summaries(diagnostics: &Value) -> Vec<String> {
    let summary = |it: &Value| format!("{} {}", brief(&it["range"]), it["code"].as_str().unwrap());
    diagnostics.as_array().unwrap().iter().map(summary).collect()
}

fn brief(value: &Value) -> String {
    let join = |parts: Vec<String>| parts.join(", ");
    match value {
        Value::Object(it) if it.contains_key("character") => {
            format!("{}:{}", it["line"], it["character"])
        }
        Value::Object(it) if it.contains_key("start") => {
            format!("{}-{}", brief(&it["start"]), brief(&it["end"]))
        }
        Value::Object(it) => {
            format!(
                "{{{}}}",
                join(it.iter().map(|(key, it)| format!("{key}: {}", brief(it))).collect())
            )
        }
        Value::Array(items) => format!("[{}]", join(items.iter().map(brief).collect())),
        other => other.to_string(),
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.ok()?;
    let length = header.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    assert_eq!(output.lines().next()?.ok()?, "");
    let message: Value = serde_json::from_reader(output.take(length)).ok()?;
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}
