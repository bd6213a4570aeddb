//! Turns the mends of the layers below into edits that suit the text around them.

use declan_hir_def::{Edit, Placement};
use declan_syntax::{TextRange, TextSize};

use super::{Diagnostic, Fix, Placed, Related, TextEdit};
use crate::{Database, FileRange};

pub(super) fn finish(db: &Database, it: Placed) -> Diagnostic {
    let fix = |fix: declan_hir_def::Fix<FileRange>| Fix {
        title: fix.title,
        edits: fix.edits.into_iter().map(|it| edit(db, it)).collect(),
        certain: fix.certain,
    };
    let related = it.related.into_iter().map(|(location, message)| Related { location, message });
    Diagnostic {
        code: it.code,
        severity: it.severity,
        location: it.place,
        message: it.message,
        label: it.label,
        related: related.collect(),
        help: it.help,
        fixes: it.fixes.into_iter().map(fix).collect(),
    }
}

pub(crate) fn edit(db: &Database, edit: Edit<FileRange>) -> TextEdit {
    let (text, range) = (edit.place.file.0.text(db), edit.place.range);
    let target = match edit.placement {
        Placement::Replace => range,
        Placement::Before => TextRange::empty(range.start()),
        Placement::After => TextRange::empty(range.end()),
        Placement::Remove => removal(text, range),
    };
    let replacement = match edit.text.contains('\n') && !edit.text.contains('\r') {
        true => edit.text.replace('\n', &line_break(text, range.start())),
        false => edit.text,
    };
    TextEdit::new(FileRange { range: target, ..edit.place }, replacement)
}

/// The line end that the text uses at `offset`, and the indentation of the line there.
fn line_break(text: &str, offset: TextSize) -> String {
    let before = text.get(..offset.into()).unwrap_or_default();
    let start = before.rfind('\n').map_or(0, |it| it + 1);
    let line = &text[start..];
    let end = line.find('\n').map_or(&text[..start], |end| &line[..=end]);
    let indent = &line[..line.len() - line.trim_start_matches(BLANKS).len()];
    format!("{}{indent}", if end.ends_with("\r\n") { "\r\n" } else { "\n" })
}

const BLANKS: [char; 2] = [' ', '\t'];

/// `range` with one separator, and with its line if nothing else is on it.
fn removal(text: &str, range: TextRange) -> TextRange {
    let (Some(mut before), Some(mut after)) =
        (text.get(..range.start().into()), text.get(range.end().into()..))
    else {
        return range;
    };
    let is_closed = text[range].ends_with(';');
    match (after.trim_start().strip_prefix([';', ',']), before.trim_end().strip_suffix(',')) {
        (Some(rest), _) if !is_closed => after = rest.trim_start_matches(BLANKS),
        (None, Some(rest)) if !is_closed => before = rest,
        _ => after = after.trim_start_matches(BLANKS),
    }
    if let Some(next_line) = after.strip_prefix("\r\n").or_else(|| after.strip_prefix('\n')) {
        before = before.trim_end_matches(BLANKS);
        if before.is_empty() || before.ends_with('\n') {
            after = next_line;
        }
    }
    TextRange::new(TextSize::of(before), TextSize::of(text) - TextSize::of(after))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without_x(text: &str) -> String {
        let range = removal(text, TextRange::at((text.find('x').unwrap() as u32).into(), 1.into()));
        format!("{}{}", &text[..range.start().into()], &text[range.end().into()..])
    }

    #[test]
    fn removal_takes_one_separator_and_a_line_left_blank() {
        assert_eq!(without_x("(a, x, b)"), "(a, b)");
        assert_eq!(without_x("(a, x)"), "(a)");
        assert_eq!(without_x("a; x;\nb"), "a;\nb");
        assert_eq!(without_x("a;\r\n  x;\r\n  b"), "a;\r\n  b");
        assert_eq!(without_x("x\nb"), "b");
    }

    #[test]
    fn a_new_line_keeps_the_indentation_and_the_line_end() {
        assert_eq!(line_break("a\r\n\t b\r\n", 5.into()), "\r\n\t ");
        assert_eq!(line_break("a\r\nb", 3.into()), "\r\n");
        assert_eq!(line_break("a", 0.into()), "\n");
    }
}
