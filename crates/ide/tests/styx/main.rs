//! Styx, from source text to what a user sees.

mod constants;
mod members;
mod recovery;
mod units;

use declan_ide::Language;
use declan_test_fixture::Fixture;
use expect_test::Expect;

fn fixture(text: &str) -> Fixture {
    Fixture::new(Language::Styx, text)
}

fn check(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).diagnostics());
}

fn resolve(text: &str, expect: Expect) {
    let fixture = fixture(text);
    expect.assert_eq(&(fixture.resolutions(fixture.main()) + &fixture.diagnostics()));
}

fn eval(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).eval());
}
