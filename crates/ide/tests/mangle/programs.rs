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
    expect![[""]].assert_eq(&project.diagnostics());
}

#[test]
fn without_settings_they_are_one_program() {
    expect![[""]].assert_eq(&fixture(FILES).diagnostics());
}

#[test]
fn an_error_in_another_file_stops_the_run() {
    let text = "
        //- main.mg
        big(X) :- size(X).
        //- size.mg
        size(X).
    ";
    expect![[""]].assert_eq(&fixture(text).eval());
}
