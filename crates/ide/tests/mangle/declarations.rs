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
        expect![[r#"
            1:11 `X` error[duplicate-definition]: `X` names two arguments
              1:8 `X`: the first is here
            2:31 `doc("Two.")` error[invalid-descriptor]: a `Decl` has one `doc` at most
              2:18 `doc("One.")`: the first is here
              help: one `doc` takes any number of strings
            3:22 `1` error[invalid-descriptor]: `doc` takes only strings
            3:30 `Y` error[unresolved-name]: `Y` is not an argument of this `Decl`
              help: its arguments are `X`
            4:18 `external()` error[invalid-descriptor]: an external predicate has exactly one `mode`, and this has 0
            5:18 `mode("in")` warning[invalid-descriptor]: `mode` takes one of "+", "-" and "?" for each argument
            6:6 `f` warning[upstream-differs]: the Go implementation's bounds checker refuses a `Decl` of no arguments without `bound []`
              certain fix: Add `bound []`
        "#]],
    );
}

#[test]
fn missing_args_are_added() {
    fix(
        r#"
        Decl link(From, To) descr [arg(To, "end")].
        "#,
        expect![[r#"
            Decl link(From, To) descr [arg(To, "end"), arg(From, "")].
        "#]],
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
        expect![[r#"
            1:11 `bound [/any, /any]` error[wrong-arity]: `a` has 1 argument, but this bound has 2 types
              1:6 `a(X)`: declared here
            2:18 `fn:list` error[malformed-type]: `fn:list` is not a type constructor
              help: did you mean `fn:List`?
              fix: Change to `fn:List`
            3:18 `.Map</string>` error[malformed-type]: `Map` takes 2 arguments, but is given 1
            4:26 `/size` error[malformed-type]: the field `/size` has no type
            5:43 `.Struct</is : /name>` error[malformed-type]: a variant may not list the tag field `/is`
            6:18 `"a"` error[malformed-type]: this is a value, not a type such as `/number` or `/string`
        "#]],
    );
}
