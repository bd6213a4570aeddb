//! Changes: to the open documents, to the workspace folders and to the disk.

use std::{path::PathBuf, sync::Arc};

use declan_ide::Language;
use serde::Deserialize;
use serde_json::Value;

use super::{
    capabilities,
    documents::{Buffer, Document, Edit},
    error::{Error, Result},
    server::Server,
    uri,
};
use crate::watcher::Changes;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: Item,
    content_changes: Option<Vec<Edit>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Item {
    uri: String,
    version: Option<i32>,
    language_id: Option<String>,
    text: Option<String>,
}

impl Server {
    pub fn on_notification(&mut self, method: &str, params: Value) -> Result<()> {
        match method {
            "initialized" if self.client.watches_files => {
                self.ask_client("client/registerCapability", Some(capabilities::watched_files()));
            }
            "$/cancelRequest" => self.withdraw(|id| *id == params["id"]),
            "textDocument/didOpen" => self.open(serde_json::from_value(params)?)?,
            "textDocument/didChange" => self.edit(serde_json::from_value(params)?)?,
            "textDocument/didClose" => self.close(serde_json::from_value(params)?),
            "textDocument/didSave" => {
                let saved = params["textDocument"]["uri"].as_str().and_then(uri::file_path);
                self.on_disk_change(Changes::Paths(saved.into_iter().collect()));
            }
            "workspace/didChangeWatchedFiles" => {
                let paths = capabilities::paths(&params["changes"]);
                self.on_disk_change(Changes::Paths(paths.into_iter().collect()));
            }
            "workspace/didChangeWorkspaceFolders" => self.change_folders(&params["event"]),
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, params: Params) -> Result<()> {
        let Item { uri, version, language_id, text } = params.text_document;
        let buffer = Buffer::new(text.ok_or_else(|| Error::invalid_params("`text` is missing"))?);
        let path = uri::to_path(&uri);
        self.files.adopt(&path);
        let chosen = language_id.as_deref().and_then(Language::from_name);
        if let Some(language) = chosen.filter(|_| Language::from_path(&path).is_none()) {
            self.files.apply(|change| change.set_language(&path, language));
        }
        self.shown.touch(&path);
        self.files.apply(|change| change.set_text(&path, buffer.text()));
        self.outdate(&path);
        self.buffers.insert(path.clone(), buffer);
        Arc::make_mut(&mut self.documents).insert(path, Document { uri, version });
        Ok(())
    }

    fn edit(&mut self, params: Params) -> Result<()> {
        let Item { uri, version, .. } = params.text_document;
        let path = uri::to_path(&uri);
        let closed = || Error::invalid_params(format!("`{uri}` is not open"));
        let buffer = self.buffers.get_mut(&path).ok_or_else(closed)?;
        let missing = || Error::invalid_params("`contentChanges` is missing");
        for edit in params.content_changes.ok_or_else(missing)? {
            buffer.apply(edit, self.client.unit);
        }
        self.files.apply(|change| change.set_text(&path, buffer.text()));
        self.outdate(&path);
        self.shown.touch(&path);
        // No snapshot is left to share the map, so it is not copied.
        Arc::make_mut(&mut self.documents).insert(path, Document { uri, version });
        Ok(())
    }

    fn close(&mut self, params: Params) {
        let path = uri::to_path(&params.text_document.uri);
        if self.buffers.remove(&path).is_none() {
            return;
        }
        self.files.apply(|change| change.remove_text(&path));
        self.outdate(&path);
        self.withdraw_diagnostics(&path);
        Arc::make_mut(&mut self.documents).remove(&path);
    }

    fn change_folders(&mut self, event: &Value) {
        let [added, removed] = ["added", "removed"].map(|key| capabilities::paths(&event[key]));
        let kept = |folder: &&PathBuf| !removed.contains(folder) && !added.contains(folder);
        let folders = self.files.folders().iter().filter(kept).chain(&added).cloned().collect();
        self.files.set_folders(folders, self.documents.keys().map(|it| &**it));
    }

    pub fn on_disk_change(&mut self, mut changes: Changes) {
        let mut has_source = false;
        if let Changes::Paths(paths) = &mut changes {
            // The editor's text hides the file, which is read again when it is closed.
            let is_source = |path: &PathBuf| Language::from_path(path).is_some();
            paths.retain(|path| !(is_source(path) && self.documents.contains_key(path)));
            has_source = paths.iter().any(is_source);
        }
        if changes.is_empty() {
            return;
        }
        self.files.refresh(changes);
        self.documents.keys().for_each(|path| self.files.adopt(path));
        self.catch_up();
        if has_source {
            self.client.refreshes.clone().into_iter().for_each(|it| self.ask_client(it, None));
        }
    }
}
