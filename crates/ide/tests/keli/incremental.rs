//! Which queries run again after an edit, and how often.

use expect_test::{Expect, expect};

const PROJECT: &str = r#"
//- main.keli
= module.import("lib.keli")
(this Int).both = $.a(this.declared) b(this.inferred)
= 1.declared
//- lib.keli
(this Int).declared | String = "one"
(this Int).inferred = "two"
(this Float).declared | String = "three"
"#;

fn check(old: &str, new: &str, expect: Expect) {
    let mut fixture = crate::fixture(PROJECT);
    expect.assert_eq(&fixture.queries_after(|it| it.replace("lib.keli", old, new)));
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn a_body_with_a_declared_result_leaves_the_table_and_its_callers_alone() {
    check(
        r#""one""#,
        "(x | 1.5.declared).apply(this)",
        expect![[r#"
            analysis_diagnostics: 1
            file_chunks: 1
            findings: 1
            inferences: 1
            item_tree: 1
            lowered: 1
            resolutions: 1
        "#]],
    );
}

#[test]
fn an_inferred_result_that_stays_the_same_stops_there() {
    check(
        r#""two""#,
        "this.declared",
        expect![[r#"
            analysis_diagnostics: 1
            file_chunks: 1
            findings: 1
            inferences: 1
            item_result: 1
            item_tree: 1
            lowered: 1
            plan: 1
            resolutions: 1
        "#]],
    );
}

#[test]
fn an_inferred_result_that_changes_reaches_only_its_callers() {
    check(
        r#""two""#,
        "2",
        expect![[r#"
            file_chunks: 1
            findings: 2
            inferences: 2
            item_result: 1
            item_tree: 1
            lowered: 1
            plan: 1
            resolutions: 1
        "#]],
    );
}

#[test]
fn a_comment_repeats_no_analysis() {
    check(
        "(this Int).inferred",
        "// Why.\n(this Int).inferred",
        expect![[r#"
            file_chunks: 1
            item_tree: 1
            lowered: 1
        "#]],
    );
}
