//! The examples that `declan explain` prints do what they say.

use declan_ide::{Language, Severity};
use declan_test_fixture::Fixture;

/// The fenced blocks of `markdown` that are in one of the languages.
fn examples(markdown: &str) -> Vec<(Language, &str)> {
    let blocks = markdown.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'));
    blocks.filter_map(|(tag, text)| Some((Language::from_name(tag)?, text))).collect()
}

#[test]
fn each_first_example_draws_its_code_and_each_second_is_clean() {
    let mut faults = Vec::new();
    for code in declan_ide::codes() {
        let explanation = code.explanation();
        for pair in examples(&explanation).chunks(2) {
            let [bad, mended] = [0, 1].map(|index| Fixture::new(pair[index].0, pair[index].1));
            if !bad.check().iter().any(|it| it.code == code) {
                faults.push(format!("{} is not drawn:\n{}", code.name, bad.diagnostics()));
            }
            if mended.check().iter().any(|it| it.code == code || it.severity == Severity::Error) {
                faults.push(format!("{} is not mended:\n{}", code.name, mended.diagnostics()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_code_has_one_meaning() {
    for pair in declan_ide::codes().windows(2) {
        assert_ne!(pair[0].name, pair[1].name);
    }
}
