//! What differs between 0.4, 0.5 and 0.6.

use expect_test::expect;

use crate::{check, check_as, eval, resolve};

#[test]
fn one_program_in_each_grammar() {
    eval(
        "let rec datatype Tree of Leaf; Fork Tree Tree end; size = match Leaf.Tree => 1; Fork.Tree a b => size a + size b end in size (Fork.Tree Leaf.Tree Leaf.Tree)",
        expect!["2"],
    );
    eval(
        "let rec {datatype Tree {Leaf; Fork Tree Tree}; size = fn {Leaf.Tree => 1; Fork.Tree a b => size a + size b}} size (Fork.Tree Leaf.Tree Leaf.Tree)",
        expect!["2"],
    );
}

#[test]
fn each_version_has_its_own_built_ins() {
    check_as(
        "0.4",
        "a: DynamicType = undefined;",
        expect![[r#"
        1:4 `DynamicType` error[unresolved-name]: `DynamicType` is not defined here
          label: Pinafore 0.5 has it, but this is read as 0.4
    "#]],
    );
    check_as("0.5", "a: DynamicType = undefined;", expect![[""]]);
    check_as(
        "0.5",
        "a: Natural = 1;",
        expect![[r#"
        1:4 `Natural` error[unresolved-name]: `Natural` is not defined here
          label: Pinafore 0.6 has it, but this is read as 0.5
    "#]],
    );
    check_as(
        "0.6",
        "a = ap.Maybe {1}; b: DynamicType = a;",
        expect![[r#"
        1:22 `DynamicType` error[unresolved-name]: `DynamicType` is not defined here
          label: Pinafore 0.5 has it, but this is read as 0.6
    "#]],
    );
}

#[test]
fn a_file_that_shows_no_version_has_the_names_of_any() {
    check("a: Natural = least.Integer [min 1 2];", expect![[""]]);
    eval("greatest.Integer [1, 3, 2]", expect!["3"]);
}

#[test]
fn syntax_of_another_version_is_named() {
    check_as(
        "0.4",
        "let {a = 1} a",
        expect![[r#"
        1:1 `let {` error[wrong-version]: `let {` belongs to Pinafore 0.6, but this is read as 0.4
          help: 0.4 closes blocks with `in` or `end`; `version` in `declan.toml` chooses the version
    "#]],
    );
    check_as(
        "0.6",
        "let a = 1 in a",
        expect![[r#"
        1:11 `in` error[wrong-version]: `in` belongs to Pinafore 0.4 and 0.5, but this is read as 0.6
          help: 0.6 puts blocks in braces; `version` in `declan.toml` chooses the version
    "#]],
    );
    check_as(
        "0.4",
        "do.Maybe a = 1; pure a end",
        expect![[r#"
        1:10 `a = 1` error[wrong-version]: a declaration as a line of `do` belongs to Pinafore 0.5 and 0.6, but this is read as 0.4
          help: `version` in `declan.toml` chooses the version
    "#]],
    );
}

#[test]
fn declarations_in_do() {
    eval(
        r#"do.Maybe a <- Just 1; b = a + 1; with Text end; pure (b + length "abc") end"#,
        expect!["Just 5"],
    );
}

#[test]
fn record_functions() {
    eval(
        "let {box {w: Integer; h: Integer = w + 1}: Integer = w * h; w = 5} [box {w = 2}, box {w = 2; h = 1}, box]",
        expect!["[6, 2, 30]"],
    );
    check(
        "f {a: Text} = a; g = f {}; f {b: Text} = b",
        expect![[r#"
        1:22 `f` error[missing-record-member]: `f` is not given `a`
          1:1 `f`: declared here
        1:28 `f` error[duplicate-definition]: `f.` is already defined
          label: defined again here
          1:1 `f`: first defined here
    "#]],
    );
}

#[test]
fn synonyms() {
    check(
        r#"type Twice +a = a *: a; type Bad = List b; a: Twice Text = ("", ""); b: Twice = a;"#,
        expect![[r#"
            1:41 `b` error[unresolved-name]: the type variable `b` is not a parameter of this type
              help: declare it after the name of the type, as in `+b`
            1:73 `Twice` error[wrong-arity]: `Twice` takes 1 argument, but is given none
              1:6 `Twice`: declared here
        "#]],
    );
}

#[test]
fn implicits_come_from_the_place_of_use() {
    eval(
        "let {next = ?n + 1} [imply {?n = 1} next, imply {?n = 10} next, length ?arglist]",
        expect!["[2, 11, 0]"],
    );
    eval("let {} ?missing", expect!["1:8 `?missing` failed: no `imply` binds `?missing`"]);
}

#[test]
fn docsec_only_groups() {
    resolve(
        r#"docsec "Sizes" {small = 1}; namespace docsec Big {large = small}; total = large.Big"#,
        expect![[r#"
            1:59 `small` -> variable small. (1:17)
            1:75 `large` -> variable large.Big. (1:51)
        "#]],
    );
}

#[test]
fn a_splice_may_bind_anything() {
    check(
        "before = early; !{!declarations {late = unchecked}}; after = late + other",
        expect![[r#"
        1:10 `early` error[unresolved-name]: `early` is not defined here
    "#]],
    );
}

#[test]
fn a_quote_uses_names_but_needs_none() {
    check("let {a = 1} !expression {a + elsewhere}", expect![[""]]);
}

#[test]
fn a_program_that_ends_in_a_splice_is_a_module_too() {
    check(
        r#"
        //- main.pinafore
        import "made" let {} made
        //- made.pinafore
        !{!declarations {made = 1}}
        "#,
        expect![[""]],
    );
}

#[test]
fn predicate_types() {
    eval(
        "let {predicatetype Even <: Integer = even} map.List (fn {_ :? Even => 1; _ => 0}) [2, 3, 1/2]",
        expect!["[1, 0, 0]"],
    );
}

#[test]
fn lists_are_pairs_in_0_6() {
    eval(
        r#"let {(a, b, _) = [1, 2]} (a + b, fst [7], show [1, "two", True])"#,
        expect![[r#"(3, (7, "1, two, true"))"#]],
    );
}

#[test]
fn special_forms_and_their_macros() {
    eval("let f = check @Integer in (f 2, f 0.5)", expect!["(Just 2, Nothing)"]);
    eval("!{check @Natural} -1", expect!["Nothing"]);
}
