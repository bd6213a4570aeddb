//! Keeps the layers apart, as `docs/architecture.md` describes them.

use std::{
    fs,
    path::{Path, PathBuf},
};

const EDITORS: &[&str] = &["lsp-server", "gen-lsp-types", "serde", "serde_json", "notify"];

/// The crates from the bottom up, each with the packages that it must not depend on.
const LAYERS: &[(&str, &[&str])] = &[
    ("parser", &["rowan", "salsa"]),
    ("syntax", &["salsa"]),
    ("base-db", EDITORS),
    ("hir-def", EDITORS),
    ("hir-ty", EDITORS),
    ("hir-eval", EDITORS),
    ("hir", EDITORS),
    (
        "ide",
        &[
            "declan-hir-def",
            "declan-hir-ty",
            "declan-hir-eval",
            "lsp-server",
            "gen-lsp-types",
            "serde",
            "serde_json",
        ],
    ),
    (
        "project",
        &["declan-hir-def", "declan-hir-ty", "declan-hir-eval", "declan-hir", "declan-ide"],
    ),
    ("declan", &["declan-parser", "declan-hir-def", "declan-hir-ty", "declan-hir-eval", "salsa"]),
    ("test-fixture", &["declan-hir-def", "declan-hir-ty", "declan-hir-eval", "salsa"]),
];

const LANGUAGES: &[&str] = &["pinafore", "mangle", "curv", "keli", "styx"];

/// The files, besides each `languages.rs`, that register the languages or hold their settings.
const REGISTRIES: &[&str] = &[
    "parser/src/language.rs",
    "parser/src/lib.rs",
    "syntax/src/ast.rs",
    "base-db/src/lib.rs",
    "base-db/src/settings.rs",
    "hir-def/src/lib.rs",
    "hir-ty/src/lib.rs",
    "hir-eval/src/lib.rs",
    "project/src/config.rs",
];

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")
}

/// The path below `crates/` and the text of each source file of a crate, its unit tests aside.
fn sources(name: &str) -> Vec<(String, String)> {
    let (mut files, mut folders) = (Vec::new(), vec![crates().join(name).join("src")]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == "rs") {
                let text = fs::read_to_string(&path).unwrap();
                let code = text.split("#[cfg(test)]").next().unwrap().to_owned();
                let path =
                    path.strip_prefix(crates()).unwrap().to_string_lossy().replace('\\', "/");
                files.push((path, code));
            }
        }
    }
    files
}

fn dependencies(name: &str) -> Vec<String> {
    let manifest = fs::read_to_string(crates().join(name).join("Cargo.toml")).unwrap();
    let table = manifest.lines().skip_while(|it| *it != "[dependencies]").skip(1);
    let lines = table.take_while(|it| !it.starts_with('['));
    lines.filter_map(|it| it.split(['.', ' ']).next()).map(str::to_owned).collect()
}

#[test]
fn a_crate_depends_only_on_those_below_it() {
    assert_eq!(fs::read_dir(crates()).unwrap().count(), LAYERS.len());
    for (index, (name, forbidden)) in LAYERS.iter().enumerate() {
        for dependency in dependencies(name) {
            let is_below = |it| LAYERS[..index].iter().any(|(below, _)| *below == it);
            let is_allowed = dependency.strip_prefix("declan-").is_none_or(is_below)
                && !forbidden.contains(&&*dependency);
            assert!(is_allowed, "{name} depends on {dependency}");
        }
    }
}

#[test]
fn analysis_never_touches_the_world() {
    let layers = LAYERS.iter().take_while(|(name, _)| *name != "project");
    for (path, text) in layers.flat_map(|(name, _)| sources(name)) {
        for call in ["fs::", "process::", "net::", "env::", "println!"] {
            let mut found = text.match_indices(call).map(|(start, _)| &text[..start]);
            let starts_word = |before: &str| !before.ends_with(char::is_alphanumeric);
            assert!(!found.any(starts_word), "{path} uses `{call}`");
        }
    }
}

#[test]
fn a_language_is_named_only_in_its_folders_and_where_it_is_registered() {
    let mut faults = Vec::new();
    for (path, text) in LAYERS.iter().flat_map(|(name, _)| sources(name)) {
        if path.ends_with("/languages.rs") || REGISTRIES.contains(&&*path) {
            continue;
        }
        // The example of a shared code must be in some language.
        let is_example =
            |line: &str| path.ends_with("/codes.rs") && line.trim_start().starts_with("///");
        let words = text
            .lines()
            .filter(|it| !is_example(it))
            .flat_map(|it| it.split(|c: char| !c.is_alphabetic()));
        let named = words.map(str::to_lowercase).filter(|it| LANGUAGES.contains(&&**it));
        let strangers = named.filter(|it| !path.contains(&format!("/src/{it}/")));
        faults.extend(strangers.map(|it| format!("{path} names {it}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
