//! What must hold for any text, in every language and version.

use std::{fs, path::Path};

use declan_syntax::{Language, Parse, SyntaxKind, TextSize, WalkEvent, comments_before, parse};
use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed, TestRunner},
};

const SCRAPS: &[&str] = &[
    " ", " ", " ", "\n", "\r\n", "\n    ", "x", "y", "Abc", "f(", "1", "2.5", "-", "\"", "\"s\"",
    "'", "`", "\\", "#", "//", "/*", "*/", "{#", "#}", "$", "~", "?", "é", "→", "“", "”", "\u{a0}",
    "\u{feff}", "\0",
];

fn dialects() -> impl Iterator<Item = (Language, Option<&'static str>)> {
    Language::ALL.iter().flat_map(|&language| {
        let versions = language.versions().iter().copied().map(Some);
        versions.chain([None]).map(move |version| (language, version))
    })
}

fn check(language: Language, version: Option<&str>, text: &str) -> Parse {
    let parse = parse(language, text, version);
    let root = parse.syntax();
    assert!(root.to_string() == text, "{language} lost text");
    for error in parse.errors() {
        let ranges = error.fix.iter().map(|it| it.range).chain([error.range]);
        for range in ranges {
            assert!(text.get(range.start().into()..range.end().into()).is_some(), "{error:?}");
        }
    }
    for node in root.descendants().skip(1) {
        let ends = [node.first_child_or_token(), node.last_child_or_token()];
        assert!(!ends.iter().flatten().any(|it| it.kind().is_trivia()), "{node:?} in {text:?}");
    }
    parse
}

fn for_all(texts: impl Strategy<Value = String>, test: impl Fn(&str)) {
    let config =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let result = TestRunner::new(config).run(&texts, |text| {
        test(&text);
        Ok(())
    });
    result.unwrap();
}

fn pieces(language: Language) -> impl Strategy<Value = String> {
    let fixed = language.kinds().filter_map(SyntaxKind::text);
    let spaced = fixed.flat_map(|it| [it.to_owned(), format!(" {it} ")]);
    let scraps = SCRAPS.iter().cycle().take(SCRAPS.len() * 3).map(|it| it.to_string());
    select(spaced.chain(scraps).collect::<Vec<_>>())
}

#[test]
fn any_characters_round_trip() {
    for (language, version) in dialects() {
        let texts = prop::collection::vec(any::<char>(), 0..40).prop_map(String::from_iter);
        for_all(texts, |text| _ = check(language, version, text));
    }
}

#[test]
fn any_tokens_round_trip() {
    for (language, version) in dialects() {
        let texts = prop::collection::vec(pieces(language), 0..60).prop_map(|it| it.concat());
        for_all(texts, |text| _ = check(language, version, text));
    }
}

#[test]
fn edited_programs_round_trip() {
    for (language, version) in dialects() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/generated");
        let inputs = fs::read_to_string(folder.join(format!("{}.txt", language.name()))).unwrap();
        let programs = inputs.split("\n==== ").filter_map(|it| it.split_once('\n'));
        let programs: Vec<String> = programs.map(|(_, text)| text.to_owned()).collect();
        let edit = (select(programs), any::<Index>(), 0..12usize, pieces(language));
        let texts = edit.prop_map(|(program, at, removed, piece)| {
            let at = at.index(program.chars().count() + 1);
            let (before, after) = (program.chars().take(at), program.chars().skip(at + removed));
            before.chain(piece.chars()).chain(after).collect()
        });
        for_all(texts, |text| _ = check(language, version, text));
    }
}

fn depth(parse: &Parse) -> usize {
    let steps = parse.syntax().preorder().scan(0, |depth, event| {
        *depth = if let WalkEvent::Enter(_) = event { *depth + 1 } else { *depth - 1 };
        Some(*depth)
    });
    steps.max().unwrap_or(0)
}

/// Test threads have a stack of 2 MiB, on which the trees are also compared and dropped.
#[test]
fn repetition_makes_no_deep_tree() {
    for &language in Language::ALL {
        let fixed = language.kinds().filter_map(SyntaxKind::text);
        for piece in fixed.flat_map(|it| [format!("{it} "), format!("a {it} ")]) {
            let parse = parse(language, &format!("a = {}", piece.repeat(2500)), None);
            assert!(depth(&parse) <= 2002, "{language}: {piece}");
        }
    }
}

#[test]
fn deep_nesting_is_one_error() {
    let nested = "(".repeat(100_000) + "1" + &")".repeat(100_000);
    for text in [&nested, &"[".repeat(100_000), &format!("x{} = 1", " as N".repeat(10_000))] {
        let parse = check(Language::Pinafore, None, text);
        let codes: Vec<&str> = parse.errors().iter().map(|it| it.code.name).collect();
        assert_eq!(codes, ["nesting-too-deep"]);
        assert!(parse == check(Language::Pinafore, None, text));
    }
}

#[test]
fn long_chains_are_not_nesting() {
    for piece in ["1 + ", "1 :: ", "let a = 1 in ", "with N in ", "f "] {
        let parse = check(Language::Pinafore, None, &(piece.repeat(10_000) + "1"));
        assert_eq!(parse.errors(), []);
    }
}

#[test]
fn binary_junk_gives_few_errors() {
    let bytes: Vec<u8> =
        (0..20_000u32).map(|it| (it.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    for (language, version) in dialects() {
        let parse = check(language, version, &String::from_utf8_lossy(&bytes));
        assert!(parse.errors().len() < 4, "{language}");
    }
}

#[test]
fn byte_order_mark_and_crlf_are_white_space() {
    let parse = check(Language::Pinafore, None, "\u{feff}# note\r\na = 1;\r\nb = 2\r\n");
    assert_eq!(parse.errors(), []);
}

#[test]
fn version_is_told_from_the_text() {
    let version = |text| parse(Language::Pinafore, text, None).version().unwrap();
    assert_eq!(version("let a = 1 in a"), "0.5");
    assert_eq!(version("dynamictype A = B | C"), "0.4");
    assert_eq!(version("let {end = 1; in = end} in + end"), "0.6");
    assert_eq!(version("with N x"), "0.6");
    assert_eq!(version("f ap{%x}"), "0.6");
    assert_eq!(version("\"let {\" # fn {"), "0.5");
}

#[test]
fn comments_before_stop_at_blank_lines_and_code() {
    let text = "# far\n\n# one\n#| two\na = 1; # about a\n{# three #} b = 2";
    let root = parse(Language::Pinafore, text, None).syntax();
    let comments = |name: &str| {
        let offset = TextSize::new(text.find(name).unwrap() as u32);
        let node = root.token_at_offset(offset).right_biased().unwrap().parent().unwrap();
        comments_before(&node).iter().map(|it| it.text().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(comments("a ="), ["# one", "#| two"]);
    assert_eq!(comments("b ="), ["{# three #}"]);
}
