//! Gathers the `// test` and `// test_err` comments of a grammar into one file of test inputs.

use std::{collections::HashSet, fmt::Write, path::PathBuf};

use super::{NOTICE, read, relative};
use crate::Result;

fn header(comment: &str) -> Option<&str> {
    let words: Vec<&str> = comment.split(' ').collect();
    match words[..] {
        ["test" | "test_err", name] => Some(name),
        ["test" | "test_err", name, version] if version.starts_with(char::is_numeric) => Some(name),
        _ => None,
    }
}

pub(super) fn generate<'a>(sources: impl Iterator<Item = &'a PathBuf>) -> Result<String> {
    let mut out = format!("{NOTICE}\n");
    let mut names = HashSet::new();
    for path in sources {
        let mut is_in_test = false;
        for line in read(path)?.lines().map(str::trim_start) {
            let Some(comment) = line.strip_prefix("// ").or((line == "//").then_some("")) else {
                is_in_test = false;
                continue;
            };
            if let Some(name) = header(comment) {
                if !names.insert(name.to_owned()) {
                    return Err(format!("{}: two tests are named `{name}`", relative(path)).into());
                }
                is_in_test = true;
                out += "\n==== ";
            }
            if is_in_test {
                _ = writeln!(out, "{comment}");
            }
        }
    }
    Ok(out)
}
