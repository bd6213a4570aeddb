//! Scopes, imports and cycles.

use expect_test::expect;

use crate::{check, eval, fixture};

#[test]
fn a_local_may_shadow_only_a_later_name() {
    check(
        r#"
early = 1
(early Int).f(late Int) = x | x | late
late = 2
"#,
        expect![[r#"
            2:2 `early` error[duplicate-definition]: `early` is already defined
              1:1 `early`: first defined here
              help: a local name may not repeat one that is declared earlier in the file
            2:31 `x` error[duplicate-definition]: `x` is already defined
              2:27 `x`: first here
        "#]],
    );
}

#[test]
fn one_namespace_for_single_identifiers() {
    check(
        r#"
size = 1
(this Int).size = 2
(this Int).size(a Int) by(b Int) = 3
Coin = choice.Up.Up
= $.a(1) a(2)
"#,
        expect![[r#"
            2:12 `size` error[duplicate-definition]: `size` is already defined
              label: defined again here
              1:1 `size`: first defined here
            4:18 `Up` error[duplicate-definition]: the tag `Up` is given twice
              4:15 `Up`: first here
            5:10 `a` error[duplicate-definition]: the property `a` is given twice
              5:5 `a`: first here
        "#]],
    );
}

#[test]
fn imports_clash_only_where_they_are_used() {
    check(
        r#"
//- main.keli
= module.import("a.keli")
unused = 1
(width Int).f = width
= _inner
//- a.keli
unused = 2
width = 3
_inner = 4
"#,
        expect![[r#"
            main.keli:3:17 `width` error[ambiguous-name]: `width` is ambiguous
              main.keli:3:2 `width`: it could mean this
              a.keli:2:1 `width`: it could mean this
            main.keli:4:3 `_inner` warning[internal-name]: `_inner` is internal to another file, as its `_` says
              a.keli:3:1 `_inner`: defined here
        "#]],
    );
}

#[test]
fn a_failed_import_silences_what_it_might_bring() {
    check(
        r#"
= module.import("gone.keli")
(this Thing).f = this.g(other)
= 1.h
"#,
        expect![[r#"
            1:17 `"gone.keli"` error[unresolved-import]: `gone.keli` cannot be found
              label: searched `gone.keli`
        "#]],
    );
}

#[test]
fn cycles() {
    check(
        r#"
a = [b]
b = a
Left = $.next(Right)
Right = $.next(Left)
(this Int).nest = [this.nest]
"#,
        expect![[r#"
            1:6 `b` error[definition-cycle]: this constant is defined through itself: `a` -> `b` -> `a`
              label: `a` uses `b`
              2:5 `a`: `b` uses `a`
            3:1 `Left` error[definition-cycle]: this alias contains itself: `Left` -> `Right` -> `Left`
              4:1 `Right`: by way of this
              help: only a union can be recursive
            5:19 `[this.nest]` error[type-mismatch]: the result of `nest` would have to contain itself
        "#]],
    );
}

#[test]
fn misplaced_forms() {
    check(
        r#"
Light = choice.On
= On
= choice.A
path = module.import("a.keli")
= [required]
= Light
(this path).f = 1
Number = Int
"#,
        expect![[r#"
            2:3 `On` error[unresolved-name]: `On` is not defined here
              help: a tag needs the name of its union: `Light.On`
              fix: Change to `Light.On`
            3:3 `choice.A` error[invalid-form]: a union needs a declaration of its own: `Name = choice.A.B`
            4:8 `module.import("a.keli")` error[invalid-form]: an import is a declaration of its own: `= module.import("path")`
            5:4 `required` error[invalid-form]: `required` can only be the whole body of a function
            6:3 `Light` error[wrong-kind]: `Light` is a type, not a value
              1:1 `Light`: defined here
            7:7 `path` error[wrong-kind]: `path` is a value, not a type
              4:1 `path`: defined here
            8:10 `Int` error[wrong-kind]: `Int` is a type, not a value
        "#]],
    );
}

#[test]
fn specification_words_yield_to_declared_names() {
    eval(
        r#"
undefined = 1
required = 2
interface = 3
three = interface
(this Int).two = required
= [undefined, 0.two, three]
"#,
        expect![[r#"
            [1,2,3]
        "#]],
    );
}

#[test]
fn definitions_of_tags_and_further_identifiers() {
    let tag = fixture("U = choice.A.B = U.A.if(.$0B): (1) else (2)");
    let word = fixture("(a Int).from(b Int) to(c Int) = a = 1.from(2) $0to(3)");
    expect![[r#"
        constructor B (1:14)
        function from to (1:9)
    "#]]
    .assert_eq(&(tag.definition() + &word.definition()));
}

#[test]
fn an_import_that_nothing_uses_can_be_removed() {
    let mut fixture = crate::fixture(
        r#"
        //- main.keli
        = module.import("spare.keli")
        = module.import("calls.keli")
        = module.import("printing.keli")
        = module.import("sounds.keli")
        = module.import("script.keli")
        Noisy = interface
        {A Noisy} (this A).sound | String = required
        = 1.same
        = ffi.javascript("k$script.k$two").as(Int)
        //- spare.keli
        one = 1
        //- calls.keli
        (this Int).same = this
        //- printing.keli
        (this Int).toString = "a number"
        //- sounds.keli
        (this Int).sound = "beep"
        //- script.keli
        two = 2
        "#,
    );
    expect![[r#"
        main.keli:1:17 `"spare.keli"` hint[unused-import]: nothing that `spare.keli` brings is used
          fix: Remove it
    "#]]
    .assert_eq(&fixture.diagnostics());
    assert!(fixture.fixed().starts_with("//- main.keli\n= module.import(\"calls.keli\")\n"));
    assert_eq!(fixture.diagnostics(), "");
}
