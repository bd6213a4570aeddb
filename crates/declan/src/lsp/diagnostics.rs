//! Keeping the client's diagnostics up to date.
//!
//! After each change the open documents are checked one at a time, the latest edited first. Where
//! the result differs from what the client has, it is pushed, or the client is told to pull again.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use serde_json::{Value, json};

use super::{
    error::Result,
    requests::diagnostics::of_config,
    server::{Server, Task},
    uri,
};

pub const PULL: &str = "textDocument/diagnostic";
const PUBLISH: &str = "textDocument/publishDiagnostics";

/// What the client has been given.
#[derive(Default)]
pub struct Shown {
    /// The open documents, the latest edited last.
    order: Vec<PathBuf>,
    reports: HashMap<PathBuf, Report>,
    /// How many of `order`, from the start, are still to be checked.
    unchecked: usize,
    /// The revision that `unchecked` is about.
    revision: u64,
    is_checking: bool,
    /// The problems that were pushed for each `declan.toml`, by URI.
    configs: BTreeMap<String, Value>,
}

/// The latest diagnostics that the client got for the present text of a document.
struct Report {
    id: Value,
    revision: u64,
}

impl Shown {
    /// Notes that a document was opened or edited.
    pub fn touch(&mut self, path: &Path) {
        self.close(path);
        self.order.push(path.to_owned());
    }

    fn close(&mut self, path: &Path) {
        self.reports.remove(path);
        if let Some(at) = self.order.iter().rposition(|it| it == path) {
            self.order.remove(at);
        }
    }
}

impl Server {
    pub fn check_next_document(&mut self) {
        let (shown, revision) = (&mut self.shown, self.files.revision);
        let pulls = self.client.pulls_diagnostics;
        if shown.is_checking || pulls && !self.client.refreshes_diagnostics {
            return;
        }
        if shown.revision != revision {
            (shown.revision, shown.unchecked) = (revision, shown.order.len());
        }
        // A client that pulls asks by itself for a document that it has just edited.
        let is_due = |path: &PathBuf| match shown.reports.get(path) {
            Some(report) => report.revision != revision,
            None => !pulls && !path.ends_with(declan_project::CONFIG_FILE),
        };
        let next = shown.order[..shown.unchecked].iter().rposition(is_due);
        shown.unchecked = next.unwrap_or(0);
        let Some(document) = next.and_then(|at| self.documents.get(&shown.order[at])) else {
            return;
        };
        let params = json!({ "textDocument": { "uri": document.uri } });
        self.shown.is_checking = self.start(None, PULL.to_owned(), params).is_ok();
    }

    pub fn on_checked(&mut self, task: &Task, revision: u64, result: Result<Value>) {
        self.shown.is_checking = false;
        let Some((path, document)) =
            task.path.as_ref().and_then(|it| self.documents.get_key_value(it))
        else {
            return;
        };
        let mut report = match result {
            _ if revision != self.files.revision => return,
            Ok(report) => report,
            Err(error) => {
                self.output
                    .log_error(format!("cannot check `{}`: {}", document.uri, error.message));
                json!({ "items": [] })
            }
        };
        let id = report["resultId"].take();
        let former = self.shown.reports.insert(path.clone(), Report { id: id.clone(), revision });
        if former.is_some_and(|it| it.id == id) {
            return;
        }
        if self.client.pulls_diagnostics {
            // The client now pulls all that it shows, so the rest need no check.
            self.shown.unchecked = 0;
            return self.ask_client("workspace/diagnostic/refresh", None);
        }
        let mut params = json!({ "uri": document.uri });
        params["diagnostics"] = report["items"].take();
        if let Some(version) = document.version {
            params["version"] = version.into();
        }
        self.output.notify(PUBLISH, params);
    }

    pub fn on_pulled(&mut self, task: &Task, revision: u64, report: &Value) {
        let path = task.path.as_ref().filter(|it| self.documents.contains_key(*it));
        if let Some(path) = path.filter(|_| self.client.pulls_diagnostics) {
            let report = Report { id: report["resultId"].clone(), revision };
            self.shown.reports.insert(path.clone(), report);
            // An answer from before the latest change may have missed its round of checks.
            if revision != self.files.revision {
                self.shown.unchecked = self.shown.order.len();
            }
        }
    }

    /// Clears the diagnostics of a document that is being closed, as they are no longer kept fresh.
    pub fn withdraw_diagnostics(&mut self, path: &Path) {
        self.shown.close(path);
        if path.ends_with(declan_project::CONFIG_FILE) {
            self.files.adopt(path);
        } else if let Some(document) = self.documents.get(path)
            && !self.client.pulls_diagnostics
        {
            self.output.notify(PUBLISH, json!({ "uri": document.uri, "diagnostics": [] }));
        }
    }

    /// Pushes what is wrong with each `declan.toml`, which an editor seldom has open to ask about.
    pub fn publish_config_problems(&mut self) {
        let mut now = BTreeMap::new();
        for config in self.files.configs().iter().filter(|it| !it.problems.is_empty()) {
            let uri = match self.documents.get(&config.path) {
                Some(_) if self.client.pulls_diagnostics => continue,
                Some(document) => document.uri.clone(),
                None => uri::from_path(&config.path),
            };
            now.insert(uri, json!(of_config(config, self.client.unit)));
        }
        let before = std::mem::replace(&mut self.shown.configs, now);
        let now = &self.shown.configs;
        for uri in before.keys().filter(|&uri| !now.contains_key(uri)) {
            self.output.notify(PUBLISH, json!({ "uri": uri, "diagnostics": [] }));
        }
        for (uri, problems) in now.iter().filter(|&(uri, it)| before.get(uri) != Some(it)) {
            self.output.notify(PUBLISH, json!({ "uri": uri, "diagnostics": problems }));
        }
    }
}
