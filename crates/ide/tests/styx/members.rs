//! Members, protection, inheritance, overloads and attributes.

use expect_test::expect;

use crate::{check, fixture, resolve};

#[test]
fn protection_holds_through_aliases_auto_and_bases() {
    check(
        r#"
        unit main;
        class Base {
        protection(strict) var s32 own;
        protection(protected) var s32 shared; enum Kind { leaf }
        }
        aka Parent = Base;
        class Heir: Parent { function f() { shared = Kind.leaf + super.shared + own; } }
        function make(): Heir*[];
        function g() { var auto heir = make()[0]; heir.shared = heir.shard; }
        "#,
        expect![[r#"
            7:73 `own` error[hidden-name]: `own` exists, but is not visible here
              3:28 `own`: defined here
              3:1 `protection(strict)`: and hidden by this
            9:48 `shared` error[hidden-name]: `shared` exists, but is not visible here
              4:31 `shared`: defined here
              4:1 `protection(protected)`: and hidden by this
            9:62 `shard` error[unresolved-name]: `Heir` has no member `shard`
              7:7 `Heir`: declared here
        "#]],
    );
}

#[test]
fn local_types_have_members() {
    resolve(
        r#"
        unit main;
        function f() {
            class A { var s32 x; }
            class B: A { @constructor function make() { this.x = x; } }
            enum E { e }
            B.make().x = E.e;
        }
        "#,
        expect![[r#"
            4:14 `A` -> class A (3:11)
            4:49 `this` -> variable this (built in)
            4:54 `x` -> field x (3:23)
            4:58 `x` -> field x (3:23)
            6:5 `B` -> class B (4:11)
            6:7 `make` -> function make (4:40)
            6:14 `x` -> field x (3:23)
            6:18 `E` -> enum E (5:10)
            6:20 `e` -> enum member e (5:14)
        "#]],
    );
}

#[test]
fn calls_choose_by_number_of_arguments() {
    resolve(
        r#"
        unit main;
        function f(); @deprecated("pass nothing") function f(s32 a);
        function g() { f(); f(1); f(1, 2); }
        "#,
        expect![[r#"
            3:16 `f` -> function f (2:10)
            3:21 `f` -> function f (2:52)
            3:27 `f` -> function f (2:10)
            3:21 `f` warning[deprecated]: `f` is deprecated: pass nothing
              2:52 `f`: declared here
            3:27 `f` error[wrong-arity]: no overload of `f` takes 2 arguments
              2:10 `f`: this takes 0 arguments
              2:52 `f`: this takes 1 argument
        "#]],
    );
}

#[test]
fn cycles_are_reported_once() {
    check(
        r#"
        unit main;
        class A: B { function f() { g(); } } class B: A { }
        aka C = D*; aka D = C;
        function g(C c) { c.anything; }
        "#,
        expect![[r#"
            2:10 `B` error[definition-cycle]: these bases form a cycle: `A` -> `B` -> `A`
              label: `A` uses `B`
              2:47 `A`: `B` uses `A`
            2:29 `g` error[wrong-arity]: `g` takes 1 argument, and is given 0
              4:10 `g`: this takes 1 argument
            3:9 `D` error[definition-cycle]: these aliases form a cycle: `C` -> `D` -> `C`
              label: `C` uses `D`
              3:21 `C`: `D` uses `C`
        "#]],
    );
}

#[test]
fn names_of_the_wrong_kind() {
    check(
        r#"
        unit main;
        struct S { } const s32 k = 1;
        class C: S { } var k v; enum E: f32 { e }
        @inline var int w;
        function f(const s32 p) { k++; p = this; }
        "#,
        expect![[r#"
            3:10 `S` error[invalid-base]: `S` is neither a class nor an interface
              2:8 `S`: declared here
            3:20 `k` error[not-a-type]: a type is due here, and `k` names a value
              2:24 `k`: it is this constant
            3:33 `f32` error[type-mismatch]: the type of an enum must be integral
              help: use an integer type such as `u32`, or an alias of one
            4:2 `inline` error[reserved-attribute]: `@inline` is reserved for functions
              help: if this is metadata, give it another name
            4:13 `int` error[unresolved-name]: `int` is not defined here
              help: did you mean `s32`?
              fix: Change to `s32`
            5:27 `k` error[assigned-constant]: `k` is `const`, and cannot change
              2:24 `k`: declared here
              help: declare it with `var`
            5:32 `p` error[assigned-constant]: `p` is `const`, and cannot change
              5:22 `p`: declared here
              help: declare it with `var`
            5:36 `this` error[unresolved-name]: `this` is defined only within a class, struct, union or interface
        "#]],
    );
}

#[test]
fn a_long_ring_of_aliases_or_bases_is_one_message() {
    let link = |n| format!("aka A{n} = A{0}*; class C{n}: C{0} {{}}\n", (n + 1) % 2000);
    let ring: String = (0..2000).map(link).collect();
    assert_eq!(fixture(&format!("unit main;\n{ring}")).check().len(), 2);
}

#[test]
fn only_ancestors_give_members() {
    let fixture = fixture(
        "unit main; class Root { var s32 r; } interface I { function i(); }
         class Left: Root { var s32 l; } class Right: Root, I { var s32 x; } class Leaf: Left {}
         class Twig: Right { function f() { r; x; i; l; } } function g(Leaf a) { a.r; a.l; a.x; }",
    );
    let messages: Vec<_> = fixture.check().into_iter().map(|it| it.message).collect();
    assert_eq!(messages, ["`l` is not defined here", "`Leaf` has no member `x`"]);
}

#[test]
fn overloads_are_in_the_dispatch_table() {
    let fixture =
        fixture("unit main; function f(s8 a); function f(u8 a): u8; struct S { function f(); }");
    expect![[r#"
        f/1
          f(s8 a) (1:21)
          f(u8 a): u8 (1:39)
        S.f/0
          f() (1:72)
    "#]]
    .assert_eq(&fixture.dispatch(fixture.main()));
}

#[test]
fn long_chains_of_bases_and_aliases_resolve() {
    let link = |n| format!("aka A{n} = C{}; class C{n}: A{n} {{ var C{n} next{n}; }}\n", n + 1);
    let chain: String = (0..2000).map(link).collect();
    let text = format!("unit main;\n{chain}class C2000 {{ const s32 k = 5; }} const s32 a = C0.k;");
    assert_eq!(fixture(&text).eval(), "a = 5\n");
}
