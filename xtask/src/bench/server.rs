//! As much of an editor as it takes to time a language server.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    path::{Path, PathBuf},
    process::{Child, ChildStdin, ChildStdout, Command, Stdio},
};

use serde_json::{Value, json};

use crate::Result;

pub struct Server {
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    root: PathBuf,
    last_id: u64,
}

impl Server {
    pub fn start(command: &mut Command, root: &Path) -> Result<Server> {
        let command = command.current_dir(root).stderr(Stdio::null());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).ok_or("no pipes")?;
        let (output, root) = (BufReader::new(output), root.to_owned());
        let mut server = Server { child, input, output, root, last_id: 0 };
        let params = json!({
            "capabilities": { "textDocument": { "diagnostic": {} } },
            "workspaceFolders": [{ "uri": server.uri(""), "name": "bench" }],
        });
        server.request("initialize", params)?;
        server.notify("initialized", json!({}))?;
        Ok(server)
    }

    fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.root.display()).replace(' ', "%20")
    }

    pub fn open(&mut self, file: &str, language: &str) -> Result<()> {
        let text = fs::read_to_string(self.root.join(file))?;
        let it =
            json!({ "uri": self.uri(file), "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": it }))
    }

    pub fn replace_line(
        &mut self,
        file: &str,
        version: usize,
        line: usize,
        text: &str,
    ) -> Result<()> {
        let [start, end] = [line, line + 1].map(|line| json!({ "line": line, "character": 0 }));
        let params = json!({
            "textDocument": { "uri": self.uri(file), "version": version },
            "contentChanges": [{ "range": { "start": start, "end": end }, "text": format!("{text}\n") }],
        });
        self.notify("textDocument/didChange", params)
    }

    /// How many errors the file has.
    pub fn errors(&mut self, file: &str) -> Result<usize> {
        let params = json!({ "textDocument": { "uri": self.uri(file) } });
        let report = self.request("textDocument/diagnostic", params)?;
        let items = report["items"].as_array().ok_or("the server sent no diagnostics")?;
        Ok(items.iter().filter(|it| it["severity"] == 1).count())
    }

    /// Its resident memory, in MB.
    pub fn memory(&self) -> Result<f64> {
        let ps =
            Command::new("ps").args(["-o", "rss=", "-p", &self.child.id().to_string()]).output()?;
        Ok(String::from_utf8(ps.stdout)?.trim().parse::<f64>()? * 1024.0 / 1e6)
    }

    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }))
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.last_id += 1;
        self.send(
            json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }),
        )?;
        loop {
            let mut message = self.receive()?;
            match (message.get("method"), message.get("id"), message.get("error")) {
                (Some(_), Some(id), _) => {
                    self.send(json!({ "jsonrpc": "2.0", "id": id, "result": null }))?
                }
                (Some(_), None, _) => {}
                (None, _, Some(error)) => return Err(format!("`{method}` failed: {error}").into()),
                (None, _, None) => return Ok(message["result"].take()),
            }
        }
    }

    fn send(&mut self, message: Value) -> Result<()> {
        let body = message.to_string();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let mut length = None;
        for line in self.output.by_ref().lines() {
            match line?.split_once(": ") {
                Some(("Content-Length", it)) => length = Some(it.parse()?),
                Some(_) => {}
                None => break,
            }
        }
        let mut body = vec![0; length.ok_or("the server has stopped")?];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
