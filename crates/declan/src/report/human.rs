//! Diagnostics with their source shown.

use std::{
    io::{self, Write},
    rc::Rc,
};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use declan_ide::{Severity, TextRange, TextSize};

use super::{Finding, Place};
use crate::terminal::{printable, printable_lines, stderr_has_color};

/// How far a line is shown on either side of a place, in bytes.
const MARGIN: usize = 160;
/// A place of more lines or bytes is shown by its start.
const MAX_PLACE_LINES: usize = 8;
const MAX_PLACE_BYTES: usize = 800;
/// Places that lie within so many bytes share one excerpt.
const MAX_EXCERPT_BYTES: u32 = 2000;
const MAX_RELATED: usize = 20;

pub fn write(out: &mut dyn Write, findings: &[Finding], color: bool) -> io::Result<()> {
    findings.iter().try_for_each(|it| writeln!(out, "{}\n", render(&groups(it), color)))
}

/// A failure at run time, for standard error. `calls` are the lines of its call stack.
pub fn run_failure(
    message: &str,
    place: Option<&Place>,
    calls: &[String],
    help: Option<&str>,
) -> String {
    let excerpt = place.map(|place| Excerpt::new(place, AnnotationKind::Primary, None));
    let group = (Level::ERROR.primary_title(printable_lines(message)))
        .elements(excerpt.iter().flat_map(Excerpt::elements))
        .elements(calls.iter().map(|call| Level::NOTE.no_name().message(printable(call))));
    render(&with_help(group, help), stderr_has_color()) + "\n"
}

fn render(groups: &[Group<'_>], color: bool) -> String {
    let text = if color { Renderer::styled() } else { Renderer::plain() }.render(groups);
    if !text.contains(":::") {
        return text;
    }
    // An excerpt that follows its own `Origin` gets a second heading, which is empty.
    let is_kept = |line: &&str| anstream::adapter::strip_str(line).to_string().trim() != ":::";
    text.lines().filter(is_kept).collect::<Vec<_>>().join("\n")
}

fn with_help<'a>(group: Group<'a>, help: Option<&str>) -> Vec<Group<'a>> {
    let title = help.map(|help| Level::HELP.secondary_title(printable_lines(help).into_owned()));
    [group].into_iter().chain(title.map(Group::with_title)).collect()
}

fn groups(finding: &Finding) -> Vec<Group<'_>> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(printable_lines(&finding.message)).id(finding.code.name);
    let label = finding.label.as_deref();
    let mut excerpts = vec![Excerpt::new(&finding.place, AnnotationKind::Primary, label)];
    for (place, note) in finding.related.iter().take(MAX_RELATED) {
        let next = Excerpt::new(place, AnnotationKind::Context, Some(note));
        match excerpts.iter_mut().find(|it| it.is_near(&next)) {
            Some(excerpt) => excerpt.absorb(next),
            None => excerpts.push(next),
        }
    }
    let mut group = title.elements(excerpts.iter().flat_map(Excerpt::elements));
    if let Some(more @ 1..) = finding.related.len().checked_sub(MAX_RELATED) {
        group = group.element(Level::NOTE.message(format!("and {more} more")));
    }
    with_help(group, finding.advice().as_deref())
}

/// A short stretch of a file. The renderer's time grows with all the text that it is given, so it
/// never gets a whole file, nor the whole of a very long line.
struct Excerpt<'a> {
    place: &'a Place,
    window: TextRange,
    /// Whether the window starts or ends within a line.
    is_cut: (bool, bool),
    marks: Vec<(TextRange, AnnotationKind, Option<&'a str>)>,
}

impl<'a> Excerpt<'a> {
    fn new(place: &'a Place, kind: AnnotationKind, label: Option<&'a str>) -> Excerpt<'a> {
        let text = &*place.source.text;
        let start = text.floor_char_boundary(place.range.start().into());
        let mut end = text.floor_char_boundary(place.range.end().into());
        if end - start > MAX_PLACE_BYTES || text[start..end].lines().count() > MAX_PLACE_LINES {
            let head = &text[start..text.floor_char_boundary(start + MARGIN)];
            end = start + head.lines().next().unwrap_or(head).len();
        }
        let end = start + text[start..end].trim_end_matches(['\r', '\n']).len();

        let before = text.floor_char_boundary(start.saturating_sub(MARGIN));
        let after = text.floor_char_boundary(end + MARGIN);
        let line_start = text[before..start].rfind('\n').map(|at| before + at + 1);
        let line_end = text[end..after].find('\n').map(|at| end + at);
        let range = |start, end| TextRange::new(TextSize::new(start as _), TextSize::new(end as _));
        Excerpt {
            place,
            window: range(line_start.unwrap_or(before), line_end.unwrap_or(after)),
            is_cut: (line_start.is_none() && before > 0, line_end.is_none() && after < text.len()),
            marks: vec![(range(start, end), kind, label)],
        }
    }

    fn is_near(&self, other: &Excerpt<'_>) -> bool {
        Rc::ptr_eq(&self.place.source, &other.place.source)
            && [self.is_cut, other.is_cut] == [(false, false); 2]
            && self.window.cover(other.window).len() <= MAX_EXCERPT_BYTES.into()
    }

    fn absorb(&mut self, other: Excerpt<'a>) {
        self.window = self.window.cover(other.window);
        self.marks.extend(other.marks);
    }

    fn elements(&self) -> Vec<Element<'a>> {
        let source = &self.place.source;
        let ellipsis = |is_cut| if is_cut { "..." } else { "" };
        let shown_up_to = |end| {
            let text = source.text[TextRange::new(self.window.start(), end)].replace("\r\n", "\n");
            let text = printable_lines(text.strip_suffix('\r').unwrap_or(&text));
            format!("{}{text}", ellipsis(self.is_cut.0))
        };
        let marks = self.marks.iter().map(|&(range, kind, label)| {
            let span = shown_up_to(range.start()).len()..shown_up_to(range.end()).len();
            kind.span(span).label(label.map(printable))
        });
        let text = shown_up_to(self.window.end()) + ellipsis(self.is_cut.1);
        let first_line = source.point(self.window.start()).line as usize;
        let snippet = Snippet::source(text).line_start(first_line).annotations(marks);
        let name = printable(&source.name);
        if !self.is_cut.0 {
            return vec![snippet.path(name).into()];
        }
        // The renderer would count the column from the cut.
        let start = self.place.start();
        let origin = Origin::path(name).line(start.line as _).char_column(start.column as _);
        vec![origin.into(), snippet.into()]
    }
}
