//! Mangle, through the public API.

mod bounds;
mod declarations;
mod eval;
mod incremental;
mod names;
mod programs;
mod recovery;
mod rules;

use declan_ide::Language;
use declan_test_fixture::Fixture;
use expect_test::Expect;

fn fixture(text: &str) -> Fixture {
    Fixture::new(Language::Mangle, text)
}

fn check(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).diagnostics());
}

fn fix(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).fixed());
}

fn definition(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).definition());
}

fn eval(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).eval());
}
