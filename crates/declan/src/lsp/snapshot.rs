//! What a request is answered from, and its places in the protocol's terms.

use std::sync::Arc;

use declan_ide::{
    Analysis, ColumnUnit, FileId, FilePosition, FileRange, LineColumn, LineIndex, TextRange,
    TextSize,
};
use gen_lsp_types::{Location, Position, Range, Uri};
use serde::Deserialize;
use serde_json::Value;

use super::{
    capabilities::Client,
    documents::Documents,
    error::{Error, Result},
    files::{Files, Reader},
    uri,
};

pub struct Snapshot {
    /// Dropped before `analysis`, so that it is no longer shared once a change may go ahead.
    documents: Arc<Documents>,
    pub analysis: Analysis,
    pub client: Arc<Client>,
    pub disk: Reader,
}

impl Snapshot {
    pub fn new(files: &Files, documents: Arc<Documents>, client: Arc<Client>) -> Snapshot {
        Snapshot { documents, analysis: files.analysis(), client, disk: files.file_system() }
    }

    /// The `textDocument` in `params`, which need not be open.
    pub fn file(&self, params: &Value) -> Result<FileId> {
        self.file_at(document_uri(params)?)
    }

    pub fn file_at(&self, uri: &str) -> Result<FileId> {
        let file = self.analysis.file(&uri::to_path(uri))?;
        file.map_err(|error| Error::invalid_params(format!("cannot read `{uri}`: {error}")))
    }

    /// The `position` in `params`.
    pub fn position(&self, params: &Value) -> Result<FilePosition> {
        let file = self.file(params)?;
        let offset = self.lines(file)?.offset(field(params, "position")?)?;
        Ok(FilePosition { file, offset })
    }

    /// The `range` in `params`, or all of the document. Editors ask for what fits in their window, so
    /// an end past the last line means the end of the text.
    pub fn range(&self, params: &Value) -> Result<FileRange> {
        let file = self.file(params)?;
        let (lines, length) = (self.lines(file)?, TextSize::of(&*self.analysis.text(file)?));
        let Some(Range { start, end }) = field(params, "range")? else {
            return Ok(FileRange { file, range: TextRange::up_to(length) });
        };
        let (start, end) = (lines.offset(start)?, lines.offset(end).unwrap_or(length));
        Ok(FileRange { file, range: TextRange::new(start.min(end), start.max(end)) })
    }

    /// The version of `file`, if it is open.
    pub fn version(&self, file: FileId) -> Result<Option<i32>> {
        Ok(self.documents.get(&self.analysis.path(file)?).and_then(|document| document.version))
    }

    pub fn lines(&self, file: FileId) -> Result<Lines> {
        Ok(Lines::new(self.analysis.line_index(file)?, self.client.unit))
    }

    pub fn uri(&self, file: FileId) -> Result<Uri> {
        let path = self.analysis.path(file)?;
        let open = self.documents.get(&path).map(|document| document.uri.clone());
        Ok(open.unwrap_or_else(|| uri::from_path(&path)).into())
    }

    pub fn to_range(&self, place: FileRange) -> Result<Range> {
        Ok(self.lines(place.file)?.range(place.range))
    }

    /// The range of a whole declaration. Clients insist that it holds the name.
    pub fn declaration_range(&self, name: FileRange, whole: Option<FileRange>) -> Result<Range> {
        let whole = whole.filter(|it| it.file == name.file).unwrap_or(name);
        Ok(self.lines(name.file)?.range(whole.range.cover(name.range)))
    }

    /// The file's name and the line, for a message.
    pub fn to_words(&self, place: FileRange) -> Result<String> {
        let (path, line) = (self.analysis.path(place.file)?, self.to_range(place)?.start.line);
        Ok(format!("{}:{}", path.file_name().unwrap_or_default().display(), line + 1))
    }

    pub fn to_location(&self, place: FileRange) -> Result<Location> {
        Ok(Location { uri: self.uri(place.file)?, range: self.to_range(place)? })
    }
}

pub fn document_uri(params: &Value) -> Result<&str> {
    let uri = params["textDocument"]["uri"].as_str();
    uri.ok_or_else(|| Error::invalid_params("`textDocument.uri` is missing"))
}

pub fn field<'a, T: Deserialize<'a>>(params: &'a Value, key: &str) -> Result<T> {
    T::deserialize(&params[key]).map_err(|error| Error::invalid_params(format!("`{key}`: {error}")))
}

/// Converts between the offsets of one text and the client's positions.
pub struct Lines {
    index: LineIndex,
    unit: ColumnUnit,
}

impl Lines {
    pub fn new(index: LineIndex, unit: ColumnUnit) -> Lines {
        Lines { index, unit }
    }

    /// As the protocol asks, a column past the end of its line means that end.
    pub fn offset(&self, Position { line, character }: Position) -> Result<TextSize> {
        let offset = self.index.offset(LineColumn { line, column: character }, self.unit);
        let past_the_end =
            || format!("line {line}, counted from 0, is past the end of the document");
        offset.ok_or_else(|| Error::invalid_params(past_the_end()))
    }

    pub fn position(&self, offset: TextSize) -> Position {
        let LineColumn { line, column } = self.index.line_column(offset, self.unit);
        Position { line, character: column }
    }

    /// The parts of `range` that are on each of its lines, without line ends.
    pub fn split(&self, range: TextRange) -> impl Iterator<Item = Range> {
        let Range { start, end } = self.range(range);
        let parts = (start.line..=end.line)
            .filter_map(move |it| self.index.line_range(it)?.intersect(range));
        parts.filter(|it| !it.is_empty()).map(|it| self.range(it))
    }

    pub fn range(&self, range: TextRange) -> Range {
        Range { start: self.position(range.start()), end: self.position(range.end()) }
    }
}
