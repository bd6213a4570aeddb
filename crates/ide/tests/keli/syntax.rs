//! Tokens, and recovery in half-typed files.

use expect_test::expect;

use crate::{check, eval};

#[test]
fn literals() {
    eval(
        r#"
= [0x1f, 0o17, 12] /* a /* nested */ comment */
= [2.50, 1e21, 12e-8]
= "\x41\66\o103\&1 \SOH\   \!".same
= """no \escape"""
(this String).same = "ok"
(this Int).//(that Int) = that
= 1.//(2) // a call, then a comment
"#,
        expect![[r#"
            [31,15,12]
            [2.5,1e+21,1.2e-7]
            "ok"
            "no \escape"
            2
        "#]],
    );
}

#[test]
fn each_half_typed_declaration_gets_one_message() {
    check(
        r#"
(this Int).pick(that Int) = that
open = [1, 2
dot = 1.
(this Int).empty =
(this Int).cut(that
(this).bare = this
{A} (this A).loose = this
call = 1.pick(2
= 1.pick(dot).pick(call.empty).cut(1) more(2).bare
= nowhere
"#,
        expect![[r#"
            2:12 `2` error[syntax-error]: expected `]`, found `dot`
              fix: Insert `]`
            3:8 `.` error[syntax-error]: expected a name, found `(`
            4:18 `=` error[syntax-error]: expected an expression, found `(`
            6:13 `=` error[syntax-error]: expected `)`, found `=`
              fix: Insert `)`
            7:3 `}` error[syntax-error]: expected a constraint, such as `Type`, found `}`
            8:15 `2` error[syntax-error]: expected `)`, found `=`
              fix: Insert `)`
            10:3 `nowhere` error[unresolved-name]: `nowhere` is not defined here
        "#]],
    );
}

#[test]
fn habits_from_other_languages() {
    check(
        r#"
a = 1 + 2
b = -1
c=$.x(1)
d = 1.f(2, 3)
e = "\q"
f = 1 > 2
g = f.if(.Yes): (1) else (2)
"A constant has no docstring."
h = 1
i = 1;
"#,
        expect![[r#"
            1:7 `+` error[syntax-error]: expected `.` or the next declaration, found `+`
              help: an operator is a message: `a.+(b)`
            2:5 `-1` error[syntax-error]: Keli has no negative literals
            4:10 `,` error[syntax-error]: expected `)`, found `,`
              help: each argument has an identifier of its own: `a.from(b) to(c)`
            5:6 `\` error[invalid-token]: this is no escape: write `\\` for a backslash
            6:7 `>` error[syntax-error]: expected `.` or the next declaration, found `>`
              help: an operator is a message: `a.>(b)`
            8:1 `"A constant has no docstring."` error[syntax-error]: expected a declaration, found `"A constant has no docstring."`
              help: a docstring may only stand before a function; to print a string, write `= "…"`
            10:6 `;` error[stray-character]: `;` is not allowed here
        "#]],
    );
}

#[test]
fn what_only_the_specification_has_is_a_warning() {
    let text = r#"
Light = choice.On.Off
Pair.of(A Any) = $.a(A) b(A)
some-name = Light.On. // why
    if(.On) then (x|$.a(x)) else (undefined)
(this Light).spin = this.if(.On): (Light.Off.spin) else (1)
"#;
    let fixture = declan_test_fixture::Fixture::new(declan_ide::Language::Keli, text);
    expect![[r#"
        2:1 `Pair` warning[refused-by-compiler]: a generic object type is in Keli's specification, but not in its compiler
        2:11 `Any` warning[refused-by-compiler]: `Any` is in Keli's specification, but not in its compiler
        3:1 `some-name` warning[refused-by-compiler]: `-` inside a name is in Keli's specification, but not in its compiler
        3:22 ` // why…` warning[refused-by-compiler]: Keli's compiler refuses a comment after a dot
        4:13 `then` warning[refused-by-compiler]: Keli's compiler wants `:` for `then`
          certain fix: Change to `:`
        4:20 `|` warning[refused-by-compiler]: Keli's compiler needs spaces around this `|`
          certain fix: Add the spaces
        4:35 `undefined` warning[refused-by-compiler]: `undefined` is in Keli's specification, but not in its compiler
        5:14 `spin` warning[refused-by-compiler]: Keli's compiler mostly needs a result type on a recursive function
          help: add `| Int`
    "#]].assert_eq(&fixture.diagnostics());
}

#[test]
fn a_broken_head_is_not_blamed_again_where_it_is_used() {
    check(
        r#"
Bag = choice.Empty.Full Int)
{A Type} B Type}
(this A).pair(that B) | A = this
= Bag.Full(1).pair(2)
"#,
        expect![[r#"
            1:25 `Int` error[syntax-error]: expected `.` or the next declaration, found `Int`
            2:10 `B` error[syntax-error]: expected a parameter, such as `(this Int)`, found `B`
        "#]],
    );
}
