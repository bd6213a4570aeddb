//! Descriptors, and types that are not well formed.

use expect_test::expect;

use crate::{check, fix};

#[test]
fn descriptors() {
    check(
        r#"
        Decl a(X, X).
        Decl b(X) descr [doc("One."), doc("Two.")].
        Decl c(X) descr [doc(1), arg(Y, "why")].
        Decl d(X) descr [external()].
        Decl e(X) descr [mode("in"), owner("anyone")].
        Decl f().
        "#,
        expect![[""]],
    );
}

#[test]
fn missing_args_are_added() {
    fix(
        r#"
        Decl link(From, To) descr [arg(To, "end")].
        "#,
        expect![[""]],
    );
}

#[test]
fn malformed_types() {
    check(
        r#"
        Decl a(X) bound [/any, /any].
        Decl b(X) bound [fn:list(/number)].
        Decl c(X) bound [.Map</string>].
        Decl d(X) bound [.Struct</size>].
        Decl e(X) bound [.TaggedUnion</is, /dot : .Struct</is : /name>>].
        Decl f(X) bound ["a"].
        f(1).
        "#,
        expect![[""]],
    );
}
