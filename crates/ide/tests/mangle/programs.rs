//! Which files go together, and what the host supplies.

use expect_test::expect;

use crate::fixture;

const FILES: &str = "
    //- one/rules.mg
    big(X) :- size(X), limit(X), colour(X).
    //- schema/size.mg
    Decl size(N).
    //- two/rules.mg
    colour(X, X) :- size(X).
    //- demo.mg
    size(1, 2).
";

#[test]
fn settings_split_the_files_into_programs() {
    let project = fixture(FILES).configure(|it| {
        let program = |own: &str| vec!["schema/*.mg".to_owned(), format!("{own}/*.mg")];
        it.mangle.programs = vec![program("one"), program("two")];
        it.mangle.standalone = vec!["*.mg".to_owned()];
        it.mangle.external = vec!["limit/1".to_owned()];
    });
    expect![[r#"
        one/rules.mg:1:30 `colour` error[unresolved-name]: the predicate `colour/1` is not defined
          help: give it a `Decl` or a clause; if another file has it, check them together, and if the host supplies it, add "colour/1" to `external` under `[mangle]` in declan.toml
    "#]].assert_eq(&project.diagnostics());
}

#[test]
fn without_settings_they_are_one_program() {
    expect![[r#"
        demo.mg:1:1 `size` error[wrong-arity]: `size` takes 1 argument, but is given 2
          schema/size.mg:1:1 `Decl size(N).`: declared with 1 argument here
          help: one name has several arities only if each has a `Decl`
        one/rules.mg:1:20 `limit` error[unresolved-name]: the predicate `limit/1` is not defined
          help: give it a `Decl` or a clause; if another file has it, check them together, and if the host supplies it, add "limit/1" to `external` under `[mangle]` in declan.toml
        one/rules.mg:1:30 `colour` error[wrong-arity]: `colour` takes 2 arguments, but is given 1
          two/rules.mg:1:1 `colour`: defined with 2 arguments here
    "#]].assert_eq(&fixture(FILES).diagnostics());
}

#[test]
fn an_error_in_another_file_stops_the_run() {
    let text = "
        //- main.mg
        big(X) :- size(X).
        //- size.mg
        size(X).
    ";
    expect![[r#"
        size.mg:1:6 `X` error[unbound-variable]: a fact holds no variables, and `X` is one
          help: a constant starts with `/`, or is a string or a number
    "#]]
    .assert_eq(&fixture(text).eval());
}
