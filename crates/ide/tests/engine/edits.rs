//! After any edits to a sample project, every answer equals that of a fresh database.

use declan_ide::Language;
use declan_test_fixture::{Files, Fixture, sample_files};
use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed, TestRunner},
};

#[derive(Debug, Clone)]
enum Edit {
    /// Puts a piece of any file in place of some pieces of this one.
    Splice {
        at: Index,
        removed: usize,
        from: Index,
        piece: Option<Index>,
    },
    MoveLine {
        from: Index,
        to: Index,
    },
    CopyLine {
        from: Index,
        line: Index,
        to: Index,
    },
    Delete,
    Restore,
}

fn edit() -> impl Strategy<Value = Edit> {
    let index = any::<Index>;
    prop_oneof![
        6 => (index(), 0..3usize, index(), any::<Option<Index>>())
            .prop_map(|(at, removed, from, piece)| Edit::Splice { at, removed, from, piece }),
        2 => (index(), index()).prop_map(|(from, to)| Edit::MoveLine { from, to }),
        3 => (index(), index(), index())
            .prop_map(|(from, line, to)| Edit::CopyLine { from, line, to }),
        1 => Just(Edit::Delete),
        2 => Just(Edit::Restore),
    ]
}

/// The words of `text`, and each character between them.
fn pieces(text: &str) -> Vec<&str> {
    let parts = text.split_inclusive(|c: char| !c.is_alphanumeric());
    let halves =
        parts.map(|it| it.split_at(it.trim_end_matches(|c: char| !c.is_alphanumeric()).len()));
    halves.flat_map(<[&str; 2]>::from).filter(|it| !it.is_empty()).chain([""]).collect()
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').chain([""]).collect()
}

fn apply(fixture: &mut Fixture, sample: &Files, file: Index, edit: &Edit) {
    let (path, original) = file.get(sample);
    let now = fixture.contents().into_iter().find(|(it, _)| it == path);
    let text = now.map(|(_, text)| text).unwrap_or_default();
    let mut parts = if let Edit::Splice { .. } = edit { pieces(&text) } else { lines(&text) };
    let count = parts.len();
    match edit {
        Edit::Splice { at, removed, from, piece } => {
            let new = piece.map(|it| *it.get(&pieces(&from.get(sample).1)));
            parts.splice(at.index(count)..(at.index(count) + removed).min(count), new);
        }
        Edit::MoveLine { from, to } => {
            let line = parts.remove(from.index(count));
            parts.insert(to.index(count), line);
        }
        Edit::CopyLine { from, line, to } => {
            parts.insert(to.index(count), *line.get(&lines(&from.get(sample).1)));
        }
        Edit::Delete => return fixture.delete(path),
        Edit::Restore => parts = vec![original],
    }
    fixture.write(path, &parts.concat());
}

/// Every answer about the files at `paths`, asked for in that order and given by path.
fn answers(fixture: &Fixture, paths: &[String]) -> String {
    let answer = |path: &String| {
        let (file, it) = (fixture.file(path), fixture);
        it.analysis().diagnostics(file).unwrap();
        let tree = it.analysis().parse(file).unwrap().unwrap();
        assert_eq!(tree.syntax().to_string(), it.text(file));
        let queries = [Fixture::items, Fixture::names, Fixture::imports, Fixture::groups];
        let queries = queries.into_iter().chain([Fixture::dispatch, Fixture::resolutions]);
        format!("//- {path}\n{}", queries.map(|query| query(it, file)).collect::<String>())
    };
    let mut all: Vec<String> = paths.iter().map(answer).collect();
    all.sort();
    all.concat() + &fixture.diagnostics()
}

fn check(language: Language) {
    let sample = sample_files(language);
    assert!(sample.len() > 1, "{language} has no sample project");
    assert_eq!(Fixture::sample(language).diagnostics(), "");
    // `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another run.
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = 24;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    let edits = prop::collection::vec((any::<Index>(), edit()), 1..8);
    let outcome = TestRunner::new(config).run(&edits, |edits| {
        let mut live = Fixture::sample(language);
        live.check();
        for (step, (file, edit)) in edits.iter().enumerate() {
            apply(&mut live, &sample, *file, edit);
            // No answer may depend on what a large check has freed.
            if step % 2 == 1 {
                live.check_and_evict();
            }
            let mut paths: Vec<String> =
                live.contents().into_iter().map(|(path, _)| path).collect();
            let edited = answers(&live, &paths);
            // Nor may an answer depend on which file was asked for first.
            paths.reverse();
            let fresh = answers(&Fixture::of_files(live.contents()), &paths);
            let differing = edited.lines().zip(fresh.lines()).find(|(a, b)| a != b);
            prop_assert!(edited == fresh, "{differing:?} in\n{}", live.source());
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn pinafore() {
    check(Language::Pinafore);
}

#[test]
fn mangle() {
    check(Language::Mangle);
}

#[test]
fn curv() {
    check(Language::Curv);
}

#[test]
fn keli() {
    check(Language::Keli);
}

#[test]
fn styx() {
    check(Language::Styx);
}
