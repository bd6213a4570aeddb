//! Loads two files from memory, edits one, and asks for diagnostics, a namespace map, the recursive
//! groups and a dispatch table. `docs/embedding.md` goes with it.

use std::{error::Error, fmt::Write, path::Path};

use declan_ide::{Analysis, AnalysisHost, Change, ColumnUnit, Project, Settings};

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

const MAIN: &str = r#"= module.import("sizes.keli")
(this Int).ping | Int = this.pong
(this Int).pong | Int = this.ping
= "box".szie
"#;

const SIZES: &str = "(this String).size = 1
{A Type} (this A).size = 0
";

fn main() -> Fallible<()> {
    print!("{}", run()?);
    Ok(())
}

fn run() -> Fallible<String> {
    let mut change = Change::new();
    change.set_projects([Project::new("/app", Settings::default())]);
    change.set_text("/app/main.keli", MAIN).set_text("/app/sizes.keli", SIZES);
    let mut host = AnalysisHost::new();
    host.apply_change(change);

    // A snapshot can go to another thread. It must be dropped before the next change is applied.
    let analysis = host.analysis();
    let worker = std::thread::spawn(move || diagnostics(&analysis));
    let mut out = worker.join().map_err(|_| "the worker panicked")??;

    let mut change = Change::new();
    change.set_text("/app/main.keli", MAIN.replace("szie", "size"));
    host.apply_change(change);

    let analysis = host.analysis();
    out += &diagnostics(&analysis)?;
    let main = analysis.file(Path::new("/app/main.keli"))??;
    for entry in analysis.names(main)? {
        let origin = if entry.route.is_empty() { "its own" } else { "imported" };
        writeln!(out, "name {}: {}, {origin}", entry.name, entry.definition.kind.noun())?;
    }
    let graph = analysis.groups(main)?;
    for group in graph.groups.iter().filter(|it| it.is_recursive) {
        let names: Vec<&str> =
            group.nodes.iter().map(|&it| &*graph.nodes[it].symbol.name).collect();
        writeln!(out, "recursive group: {}", names.join(", "))?;
    }
    for set in analysis.dispatch(analysis.file(Path::new("/app/sizes.keli"))??)? {
        for overload in set.overloads {
            writeln!(out, "overload of {}: {}", set.name, overload.signature)?;
        }
    }
    Ok(out)
}

fn diagnostics(analysis: &Analysis) -> Fallible<String> {
    let found = analysis.check(&analysis.files()?, |_, _| {})?.diagnostics;
    let mut out = format!("diagnostics: {}\n", found.len());
    for it in found {
        let (file, start) = (it.location.file, it.location.range.start());
        let at = analysis.line_index(file)?.line_column(start, ColumnUnit::Scalar);
        let path = analysis.path(file)?;
        writeln!(out, "  {}:{}:{}: {}", path.display(), at.line + 1, at.column + 1, it.message)?;
    }
    Ok(out)
}

#[test]
fn the_manual_shows_what_it_prints() {
    let printed = run().unwrap();
    assert!(include_str!("../../../docs/embedding.md").contains(&printed), "{printed}");
}
