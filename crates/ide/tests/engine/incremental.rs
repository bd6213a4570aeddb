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
            item_tree: 1
            items: 1
            lowered: 1
            resolution: 1
        "#]],
    );
}

#[test]
fn a_comment_at_the_top_resolves_nothing() {
    check(
        "namespace",
        "# Plane figures.\n\nnamespace",
        expect![[r#"
            item_tree: 1
            items: 1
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
            imports: 1
            item_tree: 1
            items: 1
            lowered: 1
            resolution: 8
        "#]],
    );
}

#[test]
fn the_same_text_again_runs_nothing() {
    check("sides", "sides", expect![[""]]);
}
