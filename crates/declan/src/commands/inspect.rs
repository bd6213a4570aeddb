//! `declan inspect`: each query's result is gathered once, and then printed in the format asked for.

mod dispatch;
mod groups;
mod imports;
mod items;
mod names;

use std::{fmt, io::Write};

use declan_ide::{Analysis, Cancellable, FileId};
use serde::Serialize;

use crate::{
    args::{Inspect, InspectFormat, Query},
    outcome::{Outcome, Status},
    progress,
    report::{Place, Places},
    terminal::{self, printable},
    workspace::Workspace,
};

pub fn run(args: &Inspect) -> Outcome {
    let Inspect { query, format, .. } = *args;
    if format == InspectFormat::Dot && !matches!(query, Query::Imports | Query::Groups) {
        return Err("`--format dot` draws only `imports` and `groups`".into());
    }
    let (mut workspace, files) = Workspace::of(&args.paths, args.input)?;
    // Following the imports finds every `declan.toml` that bears on the answer.
    let imported = progress::show("Reading", |_| {
        workspace.ask(|analysis| imports::reachable(analysis, &files))
    })?;
    let from = &Context { analysis: workspace.analysis(), places: workspace.places() };
    match (query, format) {
        (Query::Items, _) => print("items", &from.each(&files, items::of)?, format),
        (Query::Names, _) => print("names", &from.each(&files, names::of)?, format),
        (Query::Dispatch, _) => print("dispatch", &from.each(&files, dispatch::of)?, format),
        (Query::Imports, InspectFormat::Dot) => {
            let names =
                from.each(&imported, |from, file| Ok(vec![from.places.file_name(file)?]))?;
            print_graph("imports", &imports::graph(&names, &from.each(&imported, imports::of)?))
        }
        (Query::Imports, _) => print("imports", &from.each(&imported, imports::of)?, format),
        (Query::Groups, InspectFormat::Dot) => {
            print_graph("groups", &groups::graph(&groups::of(from, &files)?))
        }
        (Query::Groups, _) => print("groups", &groups::of(from, &files)?, format),
    }?;
    Ok(Status::Success)
}

struct Context {
    analysis: Analysis,
    places: Places,
}

impl Context {
    fn each<T>(
        &self,
        files: &[FileId],
        rows_of: impl Fn(&Context, FileId) -> Cancellable<Vec<T>>,
    ) -> Cancellable<Vec<T>> {
        let mut rows = Vec::new();
        for &file in files {
            rows.extend(rows_of(self, file)?);
        }
        Ok(rows)
    }

    fn symbol(&self, symbol: &declan_ide::Symbol) -> Cancellable<Symbol> {
        let location = symbol.location.map(|it| self.places.place(it)).transpose()?;
        Ok(Symbol { name: symbol.name.clone(), kind: symbol.kind.noun(), location })
    }

    fn quote(&self, location: declan_ide::FileRange) -> Cancellable<Quote> {
        const MOST: usize = 60;
        let location = self.places.place(location)?;
        let whole = location.source.text.get(std::ops::Range::from(location.range)).unwrap_or("");
        let start = whole[..whole.floor_char_boundary(MOST)].lines().next().unwrap_or("");
        let text = format!("{start}{}", if start.len() < whole.len() { "..." } else { "" });
        Ok(Quote { text, location })
    }
}

#[derive(Serialize)]
struct Symbol {
    name: String,
    kind: &'static str,
    location: Option<Place>,
}

impl Symbol {
    fn whereabouts(&self) -> String {
        self.location.as_ref().map_or("built in".to_owned(), Place::to_string)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind, self.name)
    }
}

/// The start of the text at a place.
#[derive(Serialize)]
struct Quote {
    text: String,
    location: Place,
}

/// One entry of a query's result. Its fields are its JSON.
trait Row: Serialize {
    /// The heading that it shares with its neighbours, if any.
    fn heading(&self) -> Option<&str> {
        None
    }

    fn lines(&self) -> Vec<String>;
}

fn print<T: Row>(key: &str, rows: &[T], format: InspectFormat) -> Outcome<bool> {
    #[derive(Serialize)]
    struct Document<'a, T> {
        version: u32,
        #[serde(flatten)]
        rows: std::collections::BTreeMap<&'a str, &'a [T]>,
    }
    if format == InspectFormat::Json {
        return terminal::print_json(&Document { version: 1, rows: [(key, rows)].into() });
    }
    if rows.is_empty() {
        let what = if key == "dispatch" { "overload sets" } else { key };
        terminal::say(&format!("found no {what}\n"));
    }
    terminal::print(|out| {
        for section in rows.chunk_by(|a, b| a.heading() == b.heading()) {
            let heading = section[0].heading();
            write_lines(out, "", heading.map(str::to_owned))?;
            let indent = if heading.is_some() { "  " } else { "" };
            write_lines(out, indent, section.iter().flat_map(T::lines))?;
        }
        Ok(())
    })
}

fn print_graph(name: &str, statements: &[String]) -> Outcome<bool> {
    terminal::print(|out| {
        writeln!(out, "digraph {name} {{\n  node [shape=box]")?;
        write_lines(out, "  ", statements.iter().cloned())?;
        writeln!(out, "}}")
    })
}

fn write_lines(
    out: &mut dyn Write,
    indent: &str,
    lines: impl IntoIterator<Item = String>,
) -> std::io::Result<()> {
    lines.into_iter().try_for_each(|line| writeln!(out, "{indent}{}", printable(&line)))
}

/// `text` as a DOT string. Graphviz reads escapes and HTML entities even between quotes.
fn dot_string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
