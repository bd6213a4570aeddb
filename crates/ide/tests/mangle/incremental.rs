//! What runs again after an edit.

use expect_test::{Expect, expect};

fn after(old: &str, new: &str, expect: Expect) {
    let mut project = crate::fixture(
        "
        //- a.mg
        size(1). other(2).
        small(X) :- size(X), X < 5.
        //- b.mg
        tiny(X) :- small(X), X < 2.
        //- c.mg
        Decl least(X) bound [/number].
        least(X) :- tiny(X).
        ",
    );
    expect.assert_eq(&project.queries_after(|it| it.replace("a.mg", old, new)));
}

#[test]
fn another_number_repeats_neither_strata_nor_types() {
    after(
        "X < 5",
        "X < 50",
        expect![[r#"
            chunk_links: 1
            file_chunks: 1
            findings: 1
            item_tree: 1
            links: 1
            lowered: 1
            resolutions: 1
            shapes: 1
        "#]],
    );
}

#[test]
fn another_atom_repeats_them_for_its_own_file() {
    after(
        "size(X),",
        "size(X), other(X),",
        expect![[r#"
            analysis_diagnostics: 1
            check_declared: 1
            chunk_links: 1
            cycles: 1
            file_chunks: 1
            findings: 1
            infer: 1
            item_tree: 1
            links: 1
            lowered: 1
            neighbours: 1
            resolutions: 1
            shapes: 1
        "#]],
    );
}
