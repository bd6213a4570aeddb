//! `cargo xtask bench`: measures declan, and `ty` if it is installed, and prints the tables of
//! `docs/performance.md`.

mod measure;
mod server;
mod workloads;

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use self::{
    measure::{Cost, Subject},
    workloads::{CURV, Dialect, Fault, Files, KELI, LANGUAGES, MANGLE, PINAFORE, PYTHON},
};
use crate::{Result, project_root};

const FILES: usize = 200;
const LINES: usize = 500;
const LONG_FILE: usize = 10_000;
const EDITS: usize = 100;
/// The subjects take turns this often, so that all meet the quiet and the busy spells of a machine.
const ROUNDS: usize = 4;

/// The one group that measures no time.
const LEAK: &str = "leak";

/// Rows of the table that come from the same runs.
struct Group {
    name: &'static str,
    rows: &'static [&'static str],
    /// A cell for each row; none if the group is not for that subject.
    measure: fn(&Subject<'_>) -> Result<Vec<String>>,
}

const GROUPS: &[Group] = &[
    Group {
        name: "cold",
        rows: &[
            "cold `check`, 200 files of 500 lines",
            "its peak memory",
            "time and memory against 20 files",
        ],
        measure: |it| {
            let [few, many] = [FILES / 10, FILES].map(|files| check_project(it, files, LINES));
            let many = many?;
            Ok(vec![time(many.milliseconds), size(many.megabytes), growth(few?, many)])
        },
    },
    Group {
        name: "long",
        rows: &["cold `check`, one file of 100,000 lines", "time and memory against 10,000 lines"],
        measure: |it| {
            let [short, long] = [1, 10].map(|times| check_project(it, 1, times * LONG_FILE));
            let long = long?;
            Ok(vec![time(long.milliseconds), growth(short?, long)])
        },
    },
    Group {
        name: "start",
        rows: &["`check` of a 300-line file, whole process"],
        measure: |it| Ok(vec![time(check_project(it, 1, 300)?.milliseconds)]),
    },
    Group {
        name: "edit",
        rows: &[
            "edit in the most imported of 200 files",
            "the same, with a syntax error",
            "the same, renaming a definition",
        ],
        measure: |it| latencies(it, FILES, LINES),
    },
    Group {
        name: "edit-long",
        rows: &[
            "edit in one file of 10,000 lines",
            "the same, with a syntax error",
            "the same, renaming a definition",
        ],
        measure: |it| latencies(it, 1, LONG_FILE),
    },
    Group { name: LEAK, rows: &["server memory after 100 and 10,000 edits"], measure: leak },
    Group {
        name: "imports",
        rows: &["1,000 imports deep"],
        measure: |it| shape(it, "imports", 1_000, false, |size| it.dialect.import_chain(size)),
    },
    Group {
        name: "chained-withs",
        rows: &["1,000 imports deep, each opening a namespace of the last"],
        measure: |it| {
            only(it, &PINAFORE, || {
                shape(it, "chained-withs", 1_000, false, workloads::chained_withs)
            })
        },
    },
    Group {
        name: "chained-data",
        rows: &["1,000 imports deep, each computing from a value of the last"],
        measure: |it| {
            only(it, &CURV, || shape(it, "chained-data", 1_000, false, workloads::chained_data))
        },
    },
    Group {
        name: "group",
        rows: &["a recursive group of 10,000"],
        measure: |it| shape(it, "group", 10_000, false, |size| it.dialect.recursive_group(size)),
    },
    Group {
        name: "errors",
        rows: &["10,000 misspelt names, with suggestions"],
        measure: |it| shape(it, "errors", 10_000, true, |size| it.dialect.misspelt(size)),
    },
    Group {
        name: "withs",
        rows: &["10,000 declarations with `with`s between them"],
        measure: |it| only(it, &PINAFORE, || shape(it, "withs", 10_000, false, workloads::withs)),
    },
    Group {
        name: "overloads",
        rows: &["2,000 overloads of one name"],
        measure: |it| {
            only(it, &KELI, || shape(it, "overloads", 2_000, false, workloads::overloads))
        },
    },
    Group {
        name: "headerless",
        rows: &["15,000 headerless lines in 100 files", "100,000 headerless lines in 200 files"],
        measure: |it| {
            let cell = |files, lines| {
                let name = format!("headerless{lines}");
                shape(it, &name, files, false, |files| workloads::headerless(files, lines))
            };
            only(it, &MANGLE, || Ok([cell(100, 150)?, cell(FILES, LINES)?].concat()))
        },
    },
    Group {
        name: "closure",
        rows: &["`eval` of the closure of a 1,000-node chain"],
        measure: |it| only(it, &MANGLE, || closure(it)),
    },
];

/// `words` narrow the run to the groups and languages that they name.
pub fn run(words: &[&str]) -> Result<()> {
    let dialects = LANGUAGES.into_iter().chain([&PYTHON]);
    let names = GROUPS.iter().map(|it| it.name).chain(dialects.clone().map(|it| it.name));
    let names: Vec<String> = names.map(str::to_lowercase).collect();
    if let Some(word) = words.iter().find(|word| !names.iter().any(|it| it == *word)) {
        return Err(format!("`{word}` is none of {}", names.join(", ")).into());
    }
    let (declan, ty) = (declan()?, Path::new("ty"));
    let ty_version = Command::new(ty).arg("--version").output().map(|it| it.stdout);
    let dialects = chosen(dialects, words, |it| it.name).into_iter();
    let subjects: Vec<Subject<'_>> = dialects
        .map(|dialect| Subject {
            program: if dialect.name == PYTHON.name { ty } else { &declan },
            dialect,
            records: Default::default(),
        })
        .filter(|it| !it.is_ty() || ty_version.is_ok())
        .collect();
    let yardstick =
        ty_version.map_or("no ty on PATH".into(), |it| String::from_utf8_lossy(&it).into_owned());
    eprintln!("{}; workloads in {}", yardstick.trim(), measure::workloads_folder().display());
    print_row("", subjects.iter().map(|it| it.dialect.name));
    print_row("---", subjects.iter().map(|_| "---"));
    let mut failures = Vec::new();
    for group in chosen(GROUPS.iter(), words, |it| it.name) {
        let mut column = |it: &Subject<'_>| {
            (group.measure)(it).unwrap_or_else(|error| {
                failures.push(format!("{} of {}: {error}", group.name, it.dialect.name));
                vec!["failed".to_owned(); group.rows.len()]
            })
        };
        let mut columns: Vec<Vec<String>> = Vec::new();
        for _ in 0..if group.name == LEAK { 1 } else { ROUNDS } {
            columns = subjects.iter().map(&mut column).collect();
        }
        for (index, row) in group.rows.iter().enumerate() {
            print_row(row, columns.iter().map(|it| it.get(index).map_or("", String::as_str)));
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

/// Those of `all` that `words` name; all, if they name none.
fn chosen<T: Copy>(
    all: impl Iterator<Item = T> + Clone,
    words: &[&str],
    name: fn(T) -> &'static str,
) -> Vec<T> {
    let named: Vec<T> =
        all.clone().filter(|&it| words.contains(&&*name(it).to_lowercase())).collect();
    if named.is_empty() { all.collect() } else { named }
}

/// The binary that `DECLAN` names, or else a release build.
fn declan() -> Result<PathBuf> {
    if let Some(path) = env::var_os("DECLAN") {
        return Ok(std::path::absolute(path)?);
    }
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args([
        "build",
        "--release",
        "--package=declan",
        "--message-format=json-render-diagnostics",
    ]);
    let built =
        cargo.current_dir(project_root()).stderr(std::process::Stdio::inherit()).output()?;
    let messages =
        serde_json::Deserializer::from_slice(&built.stdout).into_iter::<serde_json::Value>();
    let binary = messages.flatten().find_map(|it| it["executable"].as_str().map(PathBuf::from));
    Ok(binary.ok_or("the release build failed")?)
}

fn print_row<'a>(title: &str, cells: impl Iterator<Item = &'a str>) {
    println!("| {title} | {} |", cells.collect::<Vec<_>>().join(" | "));
}

fn time(milliseconds: f64) -> String {
    format!("{milliseconds:.*} ms", usize::from(milliseconds < 20.0))
}

fn size(megabytes: f64) -> String {
    format!("{megabytes:.0} MB")
}

fn growth(small: Cost, large: Cost) -> String {
    format!(
        "×{:.1}, ×{:.1}",
        large.milliseconds / small.milliseconds,
        large.megabytes / small.megabytes
    )
}

fn project(it: &Subject<'_>, files: usize, lines: usize) -> Result<PathBuf> {
    it.write(&format!("{files}x{lines}"), it.dialect.project(files, lines))
}

fn check_project(it: &Subject<'_>, files: usize, lines: usize) -> Result<Cost> {
    it.check(&project(it, files, lines)?, 0)
}

fn latencies(it: &Subject<'_>, files: usize, lines: usize) -> Result<Vec<String>> {
    let mut session = it.edit(&project(it, files, lines)?, files, lines)?;
    let faults = [(Fault::UnknownName, 40), (Fault::HalfTyped, 40), (Fault::Renamed, 10)];
    let cell = |(fault, edits)| {
        Ok(time(it.least(format!("{fault:?} in {files} files"), session.type_in(fault, edits)?)))
    };
    faults.into_iter().map(cell).collect()
}

fn leak(it: &Subject<'_>) -> Result<Vec<String>> {
    if it.is_ty() {
        return Ok(Vec::new());
    }
    let mut session = it.edit(&project(it, FILES, LINES)?, FILES, LINES)?;
    session.type_in(Fault::UnknownName, EDITS)?;
    let early = session.server.memory()?;
    session.type_in(Fault::UnknownName, 10_000 - EDITS)?;
    Ok(vec![format!("{early:.1}, {:.1} MB", session.server.memory()?)])
}

fn only(
    it: &Subject<'_>,
    dialect: &Dialect,
    measure: impl FnOnce() -> Result<Vec<String>>,
) -> Result<Vec<String>> {
    if it.dialect.name == dialect.name { measure() } else { Ok(Vec::new()) }
}

/// A shape that could be quadratic: its time, and how many times that of a tenth of it that is.
fn shape(
    it: &Subject<'_>,
    name: &str,
    size: usize,
    is_all_errors: bool,
    files: impl Fn(usize) -> Files,
) -> Result<Vec<String>> {
    if it.is_ty() {
        return Ok(Vec::new());
    }
    let [small, large] = [size / 10, size].map(|size| {
        let folder = it.write(&format!("{name}-{size}"), files(size))?;
        it.check(&folder, if is_all_errors { size } else { 0 }).map(|it| it.milliseconds)
    });
    let large = large?;
    Ok(vec![format!("{} (×{:.1})", time(large), large / small?)])
}

fn closure(it: &Subject<'_>) -> Result<Vec<String>> {
    const NODES: usize = 1_000;
    let (folder, file) = (it.write("closure", workloads::closure(NODES))?, MANGLE.file_name(0));
    let paths = NODES * (NODES - 1) / 2;
    let cost = it.run(&folder, &["eval", &file], false, paths, |it| it.starts_with("path("))?;
    Ok(vec![time(cost.milliseconds)])
}
