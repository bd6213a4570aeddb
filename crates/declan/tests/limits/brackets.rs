//! Nested and unclosed brackets, and binary junk.

use declan_ide::Language;
use expect_test::expect;

use crate::program::{MANY, Program};

/// What each language makes of the expression that `nest` builds from a way to open and to close.
fn in_every_language(nest: impl Fn(&str, &str) -> String) -> String {
    let outcomes = Language::ALL.iter().flat_map(|&language| {
        let pairs = match language {
            Language::Mangle => [("fn:plus(1, ", ")"), ("[", "]")],
            Language::Styx => [("(", ")"), ("1 + (", ")")],
            _ => [("(", ")"), ("[", "]")],
        };
        pairs.map(|(open, close)| Program::of_expression(language, &nest(open, close)).outcome("1"))
    });
    outcomes.collect()
}

#[test]
fn deep_nesting_works() {
    let outcomes = in_every_language(|open, close| open.repeat(500) + "1" + &close.repeat(500));
    expect![[r#"
        Pinafore: 1
        Pinafore: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[…
        Mangle: p(501).
        Mangle: p([[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[…
        Curv: 1
        Curv: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[…
        Keli: 1
        Keli: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[…
        Styx: a = 1
        Styx: a = 501
    "#]].assert_eq(&outcomes);
}

#[test]
fn absurd_nesting_is_refused() {
    let outcomes = in_every_language(|open, close| open.repeat(MANY) + "1" + &close.repeat(MANY));
    expect![[r#"
        Pinafore: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Pinafore: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Mangle: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Mangle: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Curv: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Curv: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Keli: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Keli: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Styx: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Styx: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
    "#]]
    .assert_eq(&outcomes);
}

#[test]
fn unclosed_brackets_are_one_error() {
    expect![[r#"
        Pinafore: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Pinafore: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Mangle: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Mangle: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Curv: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Curv: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Keli: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Keli: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Styx: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
        Styx: error[nesting-too-deep]: this is past the nesting limit of 2000 levels
    "#]]
    .assert_eq(&in_every_language(|open, _| open.repeat(MANY)));
}

#[test]
fn binary_junk_is_one_error() {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let states = std::iter::successors(Some(1), next);
    let junk: Vec<u8> = states.map(|it| (it >> 56) as u8).take(MANY).collect();
    let outcomes = Language::ALL.iter().map(|&it| Program::new(it, &junk).outcome("1"));
    expect![[r#"
        Pinafore: error[binary-file]: this is not source text: it holds 12853 control or undecodable characters
        Mangle: error[binary-file]: this is not source text: it holds 12853 control or undecodable characters
        Curv: error[binary-file]: this is not source text: it holds 12853 control or undecodable characters
        Keli: error[binary-file]: this is not source text: it holds 12853 control or undecodable characters
        Styx: error[binary-file]: this is not source text: it holds 12853 control or undecodable characters
    "#]].assert_eq(&outcomes.collect::<String>());
}
