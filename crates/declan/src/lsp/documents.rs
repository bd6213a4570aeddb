//! The documents that are open in the editor, and edits to them.

use std::{borrow::Cow, collections::HashMap, path::PathBuf, sync::Arc};

use declan_ide::{ColumnUnit, LineColumn, LineIndex};
use gen_lsp_types::{Position, Range};
use serde::Deserialize;

pub type Documents = HashMap<PathBuf, Document>;

#[derive(Clone)]
pub struct Document {
    /// As the client spells it.
    pub uri: String,
    pub version: Option<i32>,
}

/// New text for a range, or for the whole document.
#[derive(Deserialize)]
pub struct Edit {
    range: Option<Range>,
    text: String,
}

/// The text of a document, just as the editor has it.
pub struct Buffer(String);

impl Buffer {
    pub fn new(text: String) -> Buffer {
        Buffer(text)
    }

    /// An edit cannot be refused, so a position past the end means the end.
    pub fn apply(&mut self, edit: Edit, unit: ColumnUnit) {
        let Some(range) = edit.range else { return self.0 = edit.text };
        let text = self.with_line_feeds();
        let [start, end] = [range.start, range.end].map(|it| offset(&text, it, unit));
        self.0.replace_range(start.min(end)..start.max(end), &edit.text);
    }

    /// The text to analyse.
    pub fn text(&self) -> Arc<str> {
        self.with_line_feeds().into()
    }

    /// To the protocol a lone carriage return ends a line, so it becomes a line feed. No offset moves.
    fn with_line_feeds(&self) -> Cow<'_, str> {
        let mut text = Cow::Borrowed(&*self.0);
        for (at, _) in self.0.match_indices('\r') {
            if self.0.as_bytes().get(at + 1) != Some(&b'\n') {
                text.to_mut().replace_range(at..=at, "\n");
            }
        }
        text
    }
}

/// Indexes only the line in question, since the text is about to change.
fn offset(text: &str, position: Position, unit: ColumnUnit) -> usize {
    let starts = text.match_indices('\n').map(|(at, _)| at + 1);
    let mut starts = [0].into_iter().chain(starts);
    let Some(start) = starts.nth(position.line as usize) else { return text.len() };
    let line = LineIndex::new(&text[start..starts.next().unwrap_or(text.len())]);
    let column = line.offset(LineColumn { line: 0, column: position.character }, unit);
    start + usize::from(column.unwrap_or_default())
}
