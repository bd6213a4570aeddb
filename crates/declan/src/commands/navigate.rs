//! `declan definition` and `declan references`.

use declan_ide::{ColumnUnit, FilePosition, FileRange, LineColumn, Role};

use crate::{
    args::{Navigate, Position},
    outcome::{Outcome, Status},
    progress, terminal,
    workspace::Workspace,
};

pub fn definition(args: &Navigate) -> Outcome {
    let (mut workspace, position) = open(args)?;
    let found = workspace.ask(|analysis| analysis.definition(position))?;
    let if_none = match found.first() {
        Some(symbol) => format!("`{}` is built in", symbol.name),
        None => "found no definition for this position".to_owned(),
    };
    let locations: Vec<_> = found.iter().filter_map(|symbol| symbol.location).collect();
    print(&workspace, &locations, &if_none)?;
    Ok(Status::failure_if(locations.is_empty()))
}

pub fn references(args: &Navigate) -> Outcome {
    let (mut workspace, position) = open(args)?;
    let found =
        progress::show("Searching", |_| workspace.ask(|analysis| analysis.references(position)))?;
    let if_none = match found.is_empty() {
        true => "found no definition for this position",
        false => "nothing uses this definition",
    };
    let uses = found.iter().filter(|it| it.role != Role::Definition);
    print(&workspace, &uses.map(|it| it.location).collect::<Vec<_>>(), if_none)?;
    Ok(Status::failure_if(found.is_empty()))
}

fn open(args: &Navigate) -> Outcome<(Workspace, FilePosition)> {
    let Position { path, line, column } = &args.position;
    let (mut workspace, file) = Workspace::of_file(path, args.input)?;
    workspace.take_in_all_files();
    let place = LineColumn { line: line - 1, column: column - 1 };
    let offset = workspace.analysis().line_index(file)?.offset(place, ColumnUnit::Scalar);
    let offset = offset.ok_or_else(|| format!("`{}` has no line {line}", path.display()))?;
    Ok((workspace, FilePosition { file, offset }))
}

fn print(workspace: &Workspace, found: &[FileRange], if_none: &str) -> Outcome<bool> {
    let places = workspace.places();
    let places = found.iter().map(|&it| places.place(it)).collect::<Result<Vec<_>, _>>()?;
    if places.is_empty() {
        terminal::say(&format!("{}\n", terminal::printable(if_none)));
    }
    terminal::print(|out| places.iter().try_for_each(|place| writeln!(out, "{place}")))
}
