//! Objects, unions, matchers and lambdas.

use expect_test::expect;

use crate::{check, eval, fixture};

#[test]
fn a_mismatch_stands_at_the_innermost_value() {
    check(
        r#"
Chain.of(A Type) = choice.End.Link($.item(A) rest(Chain.of(A)))
= Chain.Link($.item(1.5) rest(Chain.Link($.item(2) rest(Chain.End))))
Point = $.x(Int) y(Int)
= Point.x(1) z(2)
= Point.x(1) y(2).y("up").xx
(this Chain).f = 1
"#,
        expect![[r#"
            2:49 `2` error[type-mismatch]: expected `Float`, found `Int`
              help: nothing converts by itself: a `Float` is written like `3.0`
            4:9 `x` error[type-mismatch]: expected `$.x(Int) y(Int)`, found `$.x(Int) z(Int)`
              help: the object lacks `y`, and must not have `z`
            5:21 `"up"` error[type-mismatch]: expected `Int`, found `String`
            5:27 `xx` error[no-matching-function]: there is no property or function `xx` for `$.x(Int) y(Int)`
            6:7 `Chain` error[wrong-arity]: this type is written `Chain.of(…)`
              1:1 `Chain`: defined here
        "#]],
    );
}

#[test]
fn matchers() {
    check(
        r#"
Dir = choice.Up.Down(Int).Left
= Dir.Up.if(.Up): (1)
= Dir.Up.if(.Up(n)): (1) if(.Dwon): (2) if(.Left): ("three")
= Dir.Up.if(.Up): (1) if(.Up): (2) else: (3)
= 1.if(.Up): (1)
= [Dir.Down, Dir.Up(1)]
"#,
        expect![[r#"
            2:10 `if` error[missing-branch]: this matcher has no branch for `Down`, `Left`
              1:17 `Down`: this tag is not covered
              help: add a branch for each, or an `else`
              fix: Add the missing branches
            3:17 `n` error[wrong-arity]: this tag carries nothing to bind
              1:14 `Up`: defined here
            3:30 `Dwon` error[unresolved-name]: `Dir` has no tag `Dwon`
              1:1 `Dir`: defined here
              help: did you mean `Down`?
              fix: Change to `Down`
            3:53 `"three"` error[type-mismatch]: expected `Int`, found `String`
            4:27 `Up` error[duplicate-definition]: the branch `Up` is given twice
              4:14 `Up`: first here
            4:36 `else:` error[invalid-form]: `else` takes no colon
            5:5 `if` error[type-mismatch]: only a union can be matched, and this is `Int`
            6:8 `Down` error[wrong-arity]: the tag `Down` needs its payload, of type `Int`
              1:17 `Down`: defined here
            6:18 `Up` error[wrong-arity]: the tag `Up` carries nothing
              1:14 `Up`: defined here
        "#]],
    );
}

#[test]
fn a_lambda_waits_for_the_other_arguments() {
    eval(
        r#"
{A Type} {B Type} (f Function.in(A) out(B)).on(value A) = f.apply(value)
Job.of(A Type) = choice.New($.run(Function.in(A) out(Int)) input(A))
= (p | p.x).on($.x("late"))
= Job.New($.run(.x) input($.x(7))).if(.New(job)): (job.run.apply(job.input))
getter = p | p.x
= getter.apply($.x(8))
"#,
        expect![[r#"
            "late"
            7
            8
        "#]],
    );
}

#[test]
fn an_object_is_an_alias_only_if_it_holds_types() {
    eval(
        r#"
Box.of(A Type) = choice.With(A)
One = 1
Value = $.box(Box.With(One))
shape = $.box(Box.of(Int))
(this shape).open = this.box
= Value.open
"#,
        expect![[r#"
            Box.With(1)
        "#]],
    );
}

#[test]
fn results_are_inferred_by_group() {
    check(
        r#"
Nat = choice.Zero.Next(Nat)
(this Nat).ping = this.if(.Next(n)): (n.pong) else ("done")
(this Nat).pong = this.ping
(this Nat).count | Int = this.pong
"#,
        expect![[r#"
            4:26 `this.pong` error[type-mismatch]: expected `Int`, found `String`
        "#]],
    );
}

#[test]
fn javascript_needs_a_cast_to_have_a_type() {
    check(
        r#"
= ffi.javascript("1")
(this Int).f | Int = ffi.javascript("1")
= 1.as(Int)
"#,
        expect![[r#"
            2:22 `ffi.javascript("1")` error[type-mismatch]: expected `Int`, found `ffi.javascript(…)`
              help: say what type the JavaScript has: add `.as(Type)`
            3:5 `as` error[no-matching-function]: there is no function `as` for `Int`
              help: `as` works only on `ffi.javascript("…")`
        "#]],
    );
}

#[test]
fn missing_branches_are_added() {
    expect!["U = choice.A.B.C = U.A.if(.B): (1) if(.A): (undefined) if(.C): (undefined)"]
        .assert_eq(&fixture("U = choice.A.B.C = U.A.if(.B): (1)").fixed());
}
