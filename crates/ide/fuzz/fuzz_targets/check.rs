//! Any files can be checked, run and asked about, and give the same diagnostics after an edit as
//! when read afresh.
//!
//! The input is a file's text. Each line `//- PATH` starts a further file.

#![no_main]

use std::{collections::BTreeMap, ops::Range};

use declan_ide::{Analysis, Cancellable, FilePosition, FileRange, TextSize};
use declan_test_fixture::{Files, Fixture};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let files = split(&String::from_utf8_lossy(data));
    // One deep stack for the input, or each call would map its own.
    stacker::grow(256 << 20, || run(files));
});

fn split(text: &str) -> Files {
    let extension = declan_fuzz::language().extension();
    let mut parts = text.split("\n//- ");
    let main = (format!("main.{extension}"), parts.next().unwrap_or_default().to_owned());
    let others = parts.filter_map(|part| part.split_once('\n')).filter_map(|(path, text)| {
        let stem = path.strip_suffix(extension)?.strip_suffix('.')?;
        let plain = |name: &str| !name.is_empty() && !name.starts_with('.');
        (stem != "main" && stem.split('/').all(plain)).then(|| (path.to_owned(), text.to_owned()))
    });
    [main].into_iter().chain(others.collect::<BTreeMap<_, _>>()).collect()
}

fn run(files: Files) {
    let mut fixture = Fixture::of_files(files.clone());
    for diagnostic in fixture.check() {
        let related = diagnostic.related.iter().map(|it| it.location);
        let edits = diagnostic.fixes.iter().flat_map(|it| &it.edits).map(|it| it.location);
        for FileRange { file, range } in related.chain(edits).chain([diagnostic.location]) {
            let text = fixture.analysis().text(file).unwrap();
            assert!(text.get(Range::<usize>::from(range)).is_some(), "{diagnostic:?}");
        }
    }
    fixture.check_and_evict();
    fixture.eval_with(|it| it.budget = 0.0002);

    // The length chooses what else is tried, so that the choice needs no bytes of its own.
    let length: usize = files.iter().map(|(_, text)| text.len()).sum();
    let (path, text) = &files[length / 4 % files.len()];
    match length % 4 {
        0 => {
            let mut lines: Vec<&str> = text.split('\n').collect();
            lines.remove(length / 4 % lines.len());
            fixture.write(path, &lines.join("\n"));
            assert_eq!(fixture.diagnostics(), Fixture::of_files(fixture.contents()).diagnostics());
        }
        1 => {
            let offset = text.floor_char_boundary(text.len() * (length / 4 % 17) / 16);
            let (file, offset) = (fixture.file(path), TextSize::new(offset as u32));
            ask_as_an_editor(&fixture.analysis(), FilePosition { file, offset }).unwrap();
        }
        _ => {}
    }
}

fn ask_as_an_editor(analysis: &Analysis, position: FilePosition) -> Cancellable<()> {
    analysis.document_symbols(position.file)?;
    analysis.semantic_tokens(position.file, None)?;
    analysis.inlay_hints(position.file, None)?;
    analysis.hover(position)?;
    analysis.completions(position)?;
    analysis.signature_help(position)?;
    analysis.references(position)?;
    analysis.rename(position, "renamed").map(drop)
}
