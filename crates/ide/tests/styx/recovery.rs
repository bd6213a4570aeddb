//! Half-typed files: one mistake gives one message, and the rest is still analysed.

use expect_test::expect;

use crate::check;

#[test]
fn an_unfinished_declaration_hides_only_itself() {
    check(
        r#"
        unit main;
        function half(s32 a, {
        }
        const s32 k = 1 +
        var untyped;
        function f() { half(1, 2); return k + untyped + missing; }
        "#,
        expect![[r#"
            2:22 `{` error[syntax-error]: expected a name, found `{`
            4:17 `+` error[syntax-error]: expected an expression, found `var`
            5:12 `;` error[syntax-error]: expected a name, found `;`
            6:49 `missing` error[unresolved-name]: `missing` is not defined here
        "#]],
    );
}

#[test]
fn a_missing_brace_leaves_later_declarations_in_place() {
    check(
        r#"
        unit main;
        function f() {
            if (true) {
                g();
        }
        function g() { }
        function h() { g(); missing(); }
        "#,
        expect![[r#"
            4:12 `;` error[syntax-error]: this block is never closed with `}`
              fix: Insert `}`
            7:21 `missing` error[unresolved-name]: `missing` is not defined here
        "#]],
    );
}

#[test]
fn a_missing_quote_ends_at_its_line() {
    check(
        r#"
        unit main;
        const auto a = "open;
        const auto b = "closed";
        const auto c = missing;
        "#,
        expect![[r#"
            2:16 `"` error[unterminated]: this string is never closed
            4:16 `missing` error[unresolved-name]: `missing` is not defined here
        "#]],
    );
}
