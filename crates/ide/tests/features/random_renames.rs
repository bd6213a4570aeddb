//! Renames random definitions in the sample projects, one after another. Every use must resolve as
//! before.

use declan_ide::{
    FilePosition, Language, Role,
    hir::{Module, Occurrence, Semantics, assist},
};
use declan_test_fixture::Fixture;
use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed, TestRunner},
};

fn occurrences(fixture: &Fixture) -> Vec<Occurrence> {
    let all = fixture.analysis().with_semantics(|it| {
        let modules = fixture.files().into_iter().filter_map(|file| Module::of(it.db, file));
        modules.flat_map(|module| it.occurrences(module)).collect()
    });
    all.unwrap()
}

/// For each name in order, which names define it. A rename moves no name to another line.
fn resolutions(fixture: &Fixture) -> Vec<String> {
    let line = |location| fixture.place(location).rsplit_once(':').unwrap().0.to_owned();
    let all = occurrences(fixture);
    let definitions: Vec<_> = all.iter().filter(|it| it.role == Role::Definition).collect();
    let describe = |it: &Occurrence| {
        let meanings = it.definitions.iter().map(|meant| {
            definitions.iter().position(|it| it.definitions.contains(meant)).map_or_else(
                || fixture.analysis().with_semantics(|it| meant.symbol(it.db).name).unwrap(),
                |number| number.to_string(),
            )
        });
        format!("{} {:?} {:?}", line(it.location), it.role, meanings.collect::<Vec<_>>())
    };
    let mut described: Vec<String> = all.iter().map(describe).collect();
    described.sort();
    described
}

fn start(it: &Occurrence) -> FilePosition {
    FilePosition { file: it.location.file, offset: it.location.range.start() }
}

/// Gives how many renames went through. One to an unused name must, if the name can be renamed.
fn rename_in_turn(language: Language, steps: &[(Index, Option<Index>)]) -> usize {
    let mut fixture = Fixture::sample(language);
    let (before, mut done) = (resolutions(&fixture), 0);
    for (number, (which, rival)) in steps.iter().enumerate() {
        let mut all = occurrences(&fixture);
        all.retain(|it| it.role == Role::Definition);
        let name_of =
            |it| fixture.analysis().prepare_rename(start(it)).unwrap().ok().map(|it| it.name);
        let chosen = which.get(&all);
        let Some(old) = name_of(chosen).filter(|it| it.starts_with(char::is_alphabetic)) else {
            continue;
        };
        let fresh =
            old.split(' ').map(|word| format!("{word}Q{number}")).collect::<Vec<_>>().join(" ");
        let taken = rival.and_then(|it| name_of(it.get(&all)));
        let new = taken.as_ref().unwrap_or(&fresh);
        let outcome = fixture.analysis().rename(start(chosen), new).unwrap();
        match outcome {
            Ok(edits) => fixture.apply(&edits),
            Err(reason) => {
                let is_fair = taken.is_some()
                    || reason.message.starts_with("only a run could tell")
                    || is_taken_unwritten(&fixture, &old);
                assert!(is_fair, "{language}: `{old}` to `{new}`: {reason}");
                continue;
            }
        }
        assert_eq!(resolutions(&fixture), before, "{language}: `{old}` to `{new}`");
        assert!(!fixture.diagnostics().contains(" error["), "{language}: `{old}` to `{new}`");
        done += 1;
    }
    done
}

/// A Pinafore record takes its members from variables of the same names, which ties those names.
fn is_taken_unwritten(fixture: &Fixture, name: &str) -> bool {
    let is_taken = |it: Semantics<'_>| {
        let modules = fixture.files().into_iter().filter_map(|file| Module::of(it.db, file));
        let mut uses = modules.flat_map(|module| assist::unwritten_uses(it.db, module));
        uses.any(|(_, definition)| definition.name(it.db) == name)
    };
    fixture.analysis().with_semantics(is_taken).unwrap()
}

#[test]
fn every_use_resolves_as_before() {
    let config = Config {
        cases: 8,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Config::default()
    };
    for &language in Language::ALL {
        let steps = prop::collection::vec(any::<(Index, Option<Index>)>(), 6);
        let done = std::cell::Cell::new(0);
        let run = TestRunner::new(config.clone()).run(&steps, |steps| {
            done.set(done.get() + rename_in_turn(language, &steps));
            Ok(())
        });
        run.unwrap_or_else(|failure| panic!("{failure}"));
        assert!(done.get() >= 12, "{language}: only {} renames went through", done.get());
    }
}
