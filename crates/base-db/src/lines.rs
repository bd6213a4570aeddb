//! Offsets to lines and columns, and back.

use std::sync::Arc;

use ::line_index::{LineCol, WideEncoding, WideLineCol};
use declan_syntax::{TextRange, TextSize};

use crate::{File, SourceDatabase};

/// What a column counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Bytes of UTF-8.
    Utf8,
    /// Code units of UTF-16.
    Utf16,
    /// Unicode scalar values.
    Scalar,
}

/// A place in a text. Both numbers start at 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LineColumn {
    /// The line.
    pub line: u32,
    /// The column, in some [`ColumnUnit`].
    pub column: u32,
}

/// Converts between the byte offsets of one text and its lines and columns. A line ends at `\n`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LineIndex {
    index: Arc<::line_index::LineIndex>,
    text: Arc<str>,
    /// The length of the text before every `STRIDE`th byte; empty if it is all ASCII. `index` would
    /// walk all wide characters of a line for each place in it, which is quadratic in a long one.
    milestones: Arc<[Length]>,
}

const STRIDE: usize = 128;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Length {
    lines: u32,
    scalars: u32,
    utf16: u32,
}

impl Length {
    /// A character counts at its first byte, so `bytes` may start or end within one.
    fn after(mut self, bytes: &[u8]) -> Length {
        for &byte in bytes {
            let is_first = u32::from(byte & 0xc0 != 0x80);
            self.lines += u32::from(byte == b'\n');
            self.scalars += is_first;
            self.utf16 += is_first + u32::from(byte >= 0xf0);
        }
        self
    }
}

impl LineIndex {
    /// The index of `text`.
    pub fn new(text: impl Into<Arc<str>>) -> LineIndex {
        let text: Arc<str> = text.into();
        let mut milestones = Vec::new();
        if !text.is_ascii() {
            let mut length = Length::default();
            milestones.push(length);
            for stride in text.as_bytes().chunks_exact(STRIDE) {
                length = length.after(stride);
                milestones.push(length);
            }
        }
        let index = Arc::new(::line_index::LineIndex::new(&text));
        LineIndex { index, text, milestones: milestones.into() }
    }

    /// Where `offset` is. One inside a character or past the end is first moved back.
    pub fn line_column(&self, offset: TextSize, unit: ColumnUnit) -> LineColumn {
        let offset = self.text.floor_char_boundary(offset.into());
        if self.milestones.is_empty() {
            let LineCol { line, col } = self.index.line_col(TextSize::new(offset as u32));
            return LineColumn { line, column: col };
        }
        let end = self.length_before(offset);
        let line_start = self.index.offset(LineCol { line: end.lines, col: 0 }).unwrap_or_default();
        let start = self.length_before(line_start.into());
        let column = match unit {
            ColumnUnit::Utf8 => offset as u32 - u32::from(line_start),
            ColumnUnit::Utf16 => end.utf16 - start.utf16,
            ColumnUnit::Scalar => end.scalars - start.scalars,
        };
        LineColumn { line: end.lines, column }
    }

    fn length_before(&self, offset: usize) -> Length {
        let rest = &self.text.as_bytes()[offset - offset % STRIDE..offset];
        self.milestones[offset / STRIDE].after(rest)
    }

    /// The offset of `place`, or `None` if there is no such line. A column past the end of its
    /// line means that end.
    pub fn offset(&self, place: LineColumn, unit: ColumnUnit) -> Option<TextSize> {
        let line = self.line_range(place.line)?;
        let col = place.column.min(line.len().into());
        let narrow = match encoding(unit) {
            Some(encoding) => {
                self.index.to_utf8(encoding, WideLineCol { line: place.line, col })?
            }
            None => LineCol { line: place.line, col },
        };
        let offset = (line.start() + TextSize::new(narrow.col)).min(line.end());
        Some(TextSize::new(self.text.floor_char_boundary(offset.into()) as u32))
    }

    /// The text of a line without its line end, or `None` if there is no such line.
    pub fn line_range(&self, line: u32) -> Option<TextRange> {
        let start_of = |line| self.index.offset(LineCol { line, col: 0 });
        let start = start_of(line)?;
        let end = line.checked_add(1).and_then(start_of).unwrap_or(self.index.len());
        let text = &self.text[TextRange::new(start, end)];
        let text = text.strip_suffix('\n').map_or(text, |it| it.strip_suffix('\r').unwrap_or(it));
        Some(TextRange::at(start, TextSize::of(text)))
    }
}

fn encoding(unit: ColumnUnit) -> Option<WideEncoding> {
    match unit {
        ColumnUnit::Utf8 => None,
        ColumnUnit::Utf16 => Some(WideEncoding::Utf16),
        ColumnUnit::Scalar => Some(WideEncoding::Utf32),
    }
}

#[salsa::tracked(no_eq)]
pub fn line_index(db: &dyn SourceDatabase, file: File) -> LineIndex {
    LineIndex::new(file.contents(db).as_ref().map_or_else(|_| Arc::default(), |it| it.text.clone()))
}
