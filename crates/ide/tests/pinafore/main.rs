//! Pinafore, from source text to what a user sees.

mod diagnostics;
mod evaluation;
mod library;
mod mends;
mod scopes;
mod versions;

use declan_ide::Language;
use declan_test_fixture::Fixture;
use expect_test::Expect;

fn fixture(text: &str) -> Fixture {
    Fixture::new(Language::Pinafore, text)
}

fn check(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).diagnostics());
}

fn check_as(version: &str, text: &str, expect: Expect) {
    let fixture = fixture(text).configure(|it| it.pinafore.version = Some(version.to_owned()));
    expect.assert_eq(&fixture.diagnostics());
}

fn resolve(text: &str, expect: Expect) {
    let fixture = fixture(text);
    expect.assert_eq(&(fixture.resolutions(fixture.main()) + &fixture.diagnostics()));
}

fn eval(text: &str, expect: Expect) {
    expect.assert_eq(fixture(text).eval().trim_end());
}

/// Shows the text after the first fix, which must leave nothing to report.
fn mend(text: &str, expect: Expect) {
    let mut fixture = fixture(text);
    expect.assert_eq(fixture.fixed().trim_end());
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn the_sample_project_is_clean_and_runs() {
    let sample = Fixture::sample(Language::Pinafore);
    assert_eq!(sample.diagnostics(), "");
    assert_eq!(sample.eval(), "(6, (Just 12, 153/8))\n");
}
