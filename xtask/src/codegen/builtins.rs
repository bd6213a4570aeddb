//! Turns the `builtins*.tsv` files of a folder into static tables in `generated_builtins.rs`.
//!
//! The first line names the columns, one of which is `name`. `builtins-types.tsv` gives the row
//! type `BuiltinsTypesRow`, the table `BUILTINS_TYPES`, sorted by name with namesakes in the order
//! of the file, and the binary search `builtins_types_named`.

use std::{fmt::Write, path::PathBuf};

use super::{NOTICE, file_name, grammar::capitalised, identifier, read, relative, snake_case};
use crate::Result;

pub(super) fn generate(tables: &[&PathBuf]) -> Result<String> {
    let mut out = format!("//! The tables of built-in names.\n\n// {NOTICE}\n");
    for path in tables {
        let stem = snake_case(file_name(path).trim_end_matches(".tsv"));
        out += &table(&stem, &read(path)?).map_err(|it| format!("{}: {it}", relative(path)))?;
    }
    Ok(out)
}

fn table(stem: &str, text: &str) -> Result<String> {
    let mut lines = text.lines().filter(|it| !it.is_empty());
    let header = lines.next().ok_or("there is no header")?;
    let columns: Vec<String> = header.split('\t').map(|it| identifier(&snake_case(it))).collect();
    let key = columns.iter().position(|it| it == "name").ok_or("there is no column `name`")?;
    let mut rows: Vec<Vec<&str>> = lines.map(|it| it.split('\t').collect()).collect();
    for row in &mut rows {
        if row.len() > columns.len() {
            return Err(format!("too many cells in {row:?}").into());
        }
        row.resize(columns.len(), "");
    }
    rows.sort_by_key(|it| it[key]);
    let row_type = stem.split('_').map(capitalised).collect::<String>() + "Row";
    let table = stem.to_uppercase();
    let fields: String =
        columns.iter().map(|it| format!("pub(crate) {it}: &'static str,")).collect();
    let mut out = format!(
        "\n#[derive(Debug, PartialEq, Eq, Hash)]\npub(crate) struct {row_type} {{ {fields} }}\n\n\
         /// The rows of that name.\n#[allow(dead_code, reason = \"some tables are only listed\")]\n\
         pub(crate) fn {stem}_named(name: &str) -> &'static [{row_type}] {{\
         let rest = &{table}[{table}.partition_point(|it| it.name < name)..];\
         &rest[..rest.partition_point(|it| it.name == name)] }}\n\n\
         #[rustfmt::skip]\npub(crate) static {table}: &[{row_type}] = &[\n"
    );
    for row in rows {
        let cells: Vec<String> =
            columns.iter().zip(row).map(|(column, cell)| format!("{column}: {cell:?}")).collect();
        _ = writeln!(out, "    {row_type} {{ {} }},", cells.join(", "));
    }
    Ok(out + "];\n")
}
