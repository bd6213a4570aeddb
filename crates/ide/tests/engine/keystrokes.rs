//! In a long file, most of the tree and of the items outlive an edit. Nothing may show that they do.

use declan_ide::Language;
use declan_syntax::{Parse, SyntaxKind, SyntaxNode, parse};
use declan_test_fixture::{Fixture, sample_files};
use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed, TestRunner},
};

/// `text` with the lines of its longest list repeated.
fn lengthened(language: Language, text: &str) -> String {
    let line_ends = |node: SyntaxNode| -> Vec<usize> {
        let blanks = node.children().filter_map(|it| it.prev_sibling_or_token()?.into_token());
        let blanks = blanks.filter(|it| it.kind() == SyntaxKind::WHITESPACE);
        blanks
            .filter(|it| it.text().starts_with('\n'))
            .map(|it| it.text_range().start().into())
            .collect()
    };
    let nodes = parse(language, text, None).syntax().descendants();
    let ends = nodes.map(line_ends).max_by_key(Vec::len).unwrap();
    let [.., last] = ends[..] else { return text.to_owned() };
    let first = ends[ends.len().saturating_sub(6)];
    [&text[..first], &text[first..last].repeat(15), &text[last..]].concat()
}

/// The texts that a file goes through, a key at a time: `typed` is put in and taken out again, and
/// then so many characters are deleted and typed again.
fn keystrokes(text: &str, (at, typed, deleted): &(Index, String, usize)) -> Vec<String> {
    let (before, after) = text.split_at(text.floor_char_boundary(at.index(text.len() + 1)));
    let typing =
        typed.char_indices().map(|(at, it)| [before, &typed[..at + it.len_utf8()], after].concat());
    let deleting =
        after.char_indices().take(*deleted).map(|(at, _)| [before, &after[at..]].concat());
    typing.chain(deleting).chain([text.to_owned()]).collect()
}

fn for_all_typing(language: Language, cases: u32, test: impl Fn(usize, &str, Vec<String>)) {
    let sample = sample_files(language);
    let texts: Vec<String> = sample.iter().map(|(_, text)| lengthened(language, text)).collect();
    let words = sample.iter().flat_map(|(_, text)| text.split_inclusive([' ', '\n']));
    let fixed = language.kinds().filter_map(SyntaxKind::text).map(|it| format!(" {it} "));
    let pieces: Vec<String> = words.map(str::to_owned).chain(fixed).collect();
    let typed = prop::collection::vec(select(pieces), 0..3).prop_map(|it| it.concat());
    // `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another run.
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    let edit = || (any::<Index>(), typed.clone(), 0..6usize);
    let edits = (0..texts.len(), prop::option::weighted(0.3, edit()), edit());
    let outcome = TestRunner::new(config).run(&edits, |(file, earlier, edit)| {
        // An earlier edit may have been left half done, anywhere in the file.
        let text =
            earlier.map_or(texts[file].clone(), |it| keystrokes(&texts[file], &it).remove(0));
        test(file, &text, keystrokes(&text, &edit));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

fn trees_are_as_if_fresh(language: Language) {
    let (reparsed, all) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_all_typing(language, 60, |file, first, texts| {
        let version = language.versions().get(file % 4).copied();
        let mut old: (&str, Parse) = (first, parse(language, first, version));
        for text in &texts {
            let fresh = parse(language, text, version);
            if let Some(tree) = old.1.reparse(language, old.0, text, version) {
                assert_eq!(
                    (tree.errors(), tree.version()),
                    (fresh.errors(), fresh.version()),
                    "{text}"
                );
                assert!(tree == fresh, "from\n{}\nto\n{text}", old.0);
                reparsed.set(reparsed.get() + 1);
            }
            all.set(all.get() + 1);
            old = (text, fresh);
        }
    });
    assert!(reparsed.get() * 5 > all.get(), "only {reparsed:?} of {all:?} edits were reparsed");
}

fn answers_are_as_if_fresh(language: Language) {
    for_all_typing(language, 8, |file, first, texts| {
        let path = &sample_files(language)[file].0;
        let answers = |it: &Fixture| {
            let file = it.file(path);
            let found = it.analysis().diagnostics(file).unwrap();
            let found = found.iter().map(|it| (it.location.range, &it.message, it.fixes.len()));
            format!("{:?}\n{}{}", found.collect::<Vec<_>>(), it.items(file), it.resolutions(file))
        };
        let mut live = Fixture::sample(language);
        live.write(path, first);
        live.check();
        for text in texts {
            live.write(path, &text);
            assert!(answers(&live) == answers(&Fixture::of_files(live.contents())), "{text}");
        }
    });
}

macro_rules! for_languages {
    ($($name:ident: $language:ident),*) => {$(
        mod $name {
            #[test]
            fn trees_are_as_if_fresh() {
                super::trees_are_as_if_fresh(super::Language::$language);
            }

            #[test]
            fn answers_are_as_if_fresh() {
                super::answers_are_as_if_fresh(super::Language::$language);
            }
        }
    )*};
}

for_languages!(pinafore: Pinafore, mangle: Mangle, curv: Curv, keli: Keli, styx: Styx);
