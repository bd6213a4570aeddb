//! Keli, from source text to messages, definitions and output.

mod dispatch;
mod eval;
mod incremental;
mod interfaces;
#[cfg(feature = "javascript")]
mod javascript;
mod names;
mod scale;
mod syntax;
mod types;

use declan_ide::Language;
use declan_test_fixture::Fixture;
use expect_test::Expect;

/// Without the warnings about Keli's compiler, which `syntax` tests once.
fn fixture(text: &str) -> Fixture {
    Fixture::new(Language::Keli, text).configure(|it| {
        it.rules.insert("refused-by-compiler".into(), declan_ide::Level::Off);
    })
}

fn check(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).diagnostics());
}

fn eval(text: &str, expect: Expect) {
    expect.assert_eq(&fixture(text).eval());
}
