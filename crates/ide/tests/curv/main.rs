//! Curv, from source text to what a user sees.

mod diagnostics;
mod evaluation;
mod includes;

use declan_ide::Language;
use declan_test_fixture::Fixture;
use expect_test::Expect;

fn fixture(text: &str) -> Fixture {
    Fixture::new(Language::Curv, text)
}

fn check(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).diagnostics());
}

fn resolve(text: &str, expect: Expect) {
    let fixture = fixture(text);
    expect.assert_eq(&(fixture.resolutions(fixture.main()) + &fixture.diagnostics()));
}

fn eval(text: &str, expect: Expect) {
    expect.assert_eq(fixture(text).eval().trim_end());
}

/// Shows each program with what `answer` says of it.
fn table(programs: &[&str], answer: fn(&Fixture) -> String, expect: Expect) {
    let row = |program: &&str| {
        let answer = answer(&fixture(program));
        answer.lines().fold(format!("{program}\n"), |row, line| row + "  " + line + "\n")
    };
    expect.assert_eq(&programs.iter().map(row).collect::<String>());
}

#[test]
fn the_sample_project_is_clean_and_runs() {
    let sample = Fixture::sample(Language::Curv);
    assert_eq!(sample.diagnostics(), "");
    assert_eq!(sample.eval(), "{longest:180,planks:3,summary:\"6 boards, 664 cm\"}\n");
}
