//! Offsets to lines and columns.

use declan_base_db::{ColumnUnit, LineIndex};
use declan_syntax::TextSize;

#[test]
fn columns_agree_with_counting() {
    let line = "a é 日 😀 ".repeat(64);
    let text = format!("{line}\r\n{line}");
    let index = LineIndex::new(&*text);
    for offset in text.char_indices().map(|(offset, _)| offset).chain([text.len()]) {
        let before = text[..offset].rsplit('\n').next().unwrap();
        let column = |unit| index.line_column(TextSize::new(offset as u32), unit).column as usize;
        let line = index.line_column(TextSize::new(offset as u32), ColumnUnit::Utf8).line;
        assert_eq!(line as usize, text[..offset].matches('\n').count());
        assert_eq!(column(ColumnUnit::Utf8), before.len());
        assert_eq!(column(ColumnUnit::Utf16), before.encode_utf16().count());
        assert_eq!(column(ColumnUnit::Scalar), before.chars().count());
    }
}
