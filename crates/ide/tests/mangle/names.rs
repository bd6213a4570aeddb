//! Predicates by package, name and arity, and the variables of a clause.

use expect_test::expect;

use crate::{check, definition, fix};

#[test]
fn a_wrong_arity_shows_the_decl() {
    check(
        r"
        Decl link(From, To).
        out(X) :- link(X).
        link(1, 2, 3).
        ",
        expect![[r#"
            2:11 `link` error[wrong-arity]: `link` takes 2 arguments, but is given 1
              1:1 `Decl link(From, To).`: declared with 2 arguments here
            3:1 `link` error[wrong-arity]: `link` takes 2 arguments, but is given 3
              1:1 `Decl link(From, To).`: declared with 2 arguments here
              help: one name has several arities only if each has a `Decl`
        "#]],
    );
}

#[test]
fn one_name_has_two_arities_only_by_two_decls() {
    check(
        r"
        Decl tag(A).
        Decl tag(A, B).
        tag(1). tag(1, 2).
        hop(1).
        hop(1, 2).
        ",
        expect![[r#"
            5:1 `hop` error[wrong-arity]: `hop` takes 1 argument, but is given 2
              4:1 `hop`: defined with 1 argument here
              help: one name has several arities only if each has a `Decl`
        "#]],
    );
}

#[test]
fn a_second_decl_shows_both() {
    check(
        r"
        //- a.mg
        Decl link(From, To).
        //- b.mg
        Decl link(A, B).
        ",
        expect![[r#"
            b.mg:1:6 `link` error[duplicate-definition]: `link/2` is already declared
              label: declared again here
              a.mg:1:6 `link`: first declared here
              fix: Remove this `Decl`
        "#]],
    );
}

#[test]
fn slips_get_suggestions() {
    check(
        r"
        weight(1).
        heavy(X) :- wieght(X), Y = fn:pluss(X, 1), :filtr(Y).
        light(X) :- scale(X).
        ",
        expect![[r#"
            2:13 `wieght` error[unresolved-name]: the predicate `wieght/1` is not defined
              help: did you mean `weight`?
              fix: Change to `weight`
            2:28 `fn:pluss` error[unresolved-name]: `fn:pluss` is not defined here
              help: did you mean `fn:plus`?
              fix: Change to `fn:plus`
            2:44 `:filtr` error[unresolved-name]: `:filtr` is not defined here
              help: did you mean `:filter`?
              fix: Change to `:filter`
            3:13 `scale` error[unresolved-name]: the predicate `scale/1` is not defined
              help: give it a `Decl` or a clause; if another file has it, check them together, and if the host supplies it, add "scale/1" to `external` under `[mangle]` in declan.toml
        "#]],
    );
}

#[test]
fn packages_hide_and_need_a_use() {
    check(
        r"
        //- main.mg
        Package app!
        Use bank!
        Use nowhere!
        rich(X) :- bank.vault(X), zoo.cage(X).
        //- bank.mg
        Package bank!
        Decl vault(X) descr [private()].
        open(X) :- vault(X), bank.vault(X).
        //- zoo.mg
        Package zoo!
        Use zoo!
        cage(1).
        ",
        expect![[r#"
            main.mg:3:5 `nowhere` warning[unresolved-import]: `nowhere` cannot be found
            main.mg:4:12 `bank.vault` error[hidden-name]: `bank.vault` is private to the package `bank`
              bank.mg:2:6 `vault`: declared `private()` here
            main.mg:4:27 `zoo.cage` error[missing-use]: there is no `Use` of the package `zoo`
              fix: Add `Use zoo!`
            zoo.mg:2:5 `zoo` error[import-cycle]: the package `zoo` uses itself
              fix: Remove this `Use`
        "#]],
    );
}

#[test]
fn the_missing_use_is_added() {
    fix(
        r"
        //- main.mg
        Package app!
        seen(X) :- zoo.cage(X).
        //- zoo.mg
        Package zoo!
        cage(1).
        ",
        expect![[r#"
            //- main.mg
            Package app!
            Use zoo!
            seen(X) :- zoo.cage(X).
            //- zoo.mg
            Package zoo!
            cage(1).
        "#]],
    );
}

#[test]
fn a_predicate_leads_to_its_decl() {
    definition(
        r"
        //- a.mg
        link(1, 2).
        out(X) :- li$0nk(X, _).
        //- b.mg
        Decl link(From, To).
        ",
        expect![[r#"
            predicate link (b.mg:1:6)
            predicate link (a.mg:1:1)
        "#]],
    );
}

#[test]
fn a_variable_leads_to_where_it_is_bound() {
    definition(
        r"
        size(1).
        big($0X) :- !size(X), size(X).
        ",
        expect![[r#"
            variable X (2:26)
        "#]],
    );
}
