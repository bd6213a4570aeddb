//! Which queries run again after an edit, and how often.

use declan_ide::Language;
use declan_test_fixture::Fixture;
use expect_test::{Expect, expect};

const PROJECT: &str = r#"
//- main.pinafore
import "shapes" in with Square in let large = area 10 in large + perimeter 2
//- shapes.pinafore
namespace Square of
    sides = 4;
    area = fn length => length * length;
    perimeter = fn length => sides * length;
end;
//- other.pinafore
unrelated = 1;
"#;

fn check(old: &str, new: &str, expect: Expect) {
    let mut fixture = Fixture::new(Language::Pinafore, PROJECT);
    expect.assert_eq(&fixture.queries_after(|it| it.replace("shapes.pinafore", old, new)));
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn an_edit_in_a_body_resolves_only_that_item() {
    check(
        "length * length",
        "let square = length * length in square + sides - 4",
        expect![[r#"
            analysis_diagnostics: 1
            file_chunks: 1
            findings: 1
            item_tree: 1
            lowered: 1
            resolutions: 1
        "#]],
    );
}

#[test]
fn a_comment_at_the_top_resolves_nothing() {
    check(
        "namespace",
        "# Plane figures.\n\nnamespace",
        expect![[r#"
            file_chunks: 1
            item_tree: 1
            lowered: 1
        "#]],
    );
}

#[test]
fn a_new_declaration_rebuilds_the_maps_of_its_file_and_its_importers() {
    check(
        "sides = 4;",
        "sides = 4; corners = 4;",
        expect![[r#"
            analysis_diagnostics: 2
            def_map: 2
            file_chunks: 1
            findings: 3
            imports: 1
            item_tree: 1
            lowered: 1
            resolutions: 8
        "#]],
    );
}

#[test]
fn the_same_text_again_runs_nothing() {
    check("sides", "sides", expect![[""]]);
}

#[test]
fn in_a_long_file_an_edit_resolves_one_chunk_of_items() {
    let text: String = (1..1000).map(|it| format!("a{it} = a{} + 1;\n", it - 1)).collect();
    let mut fixture = Fixture::new(Language::Pinafore, &format!("a0 = 0;\n{text}"));
    let ran = fixture.queries_after(|it| it.replace("main.pinafore", "a500 + 1", "a500 + 2"));
    expect![[r#"
        file_chunks: 1
        findings: 1
        item_tree: 1
        lowered: 1
        resolutions: 1
    "#]]
    .assert_eq(&ran);
}
