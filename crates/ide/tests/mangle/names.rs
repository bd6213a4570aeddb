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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
    );
}

#[test]
fn a_variable_leads_to_where_it_is_bound() {
    definition(
        r"
        size(1).
        big($0X) :- !size(X), size(X).
        ",
        expect![[""]],
    );
}
