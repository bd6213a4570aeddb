//! Scopes, recursion, assignment, the kinds of phrases, and half-typed files.

use declan_test_fixture::Fixture;
use expect_test::expect;

use crate::{check, fixture, resolve, table};

#[test]
fn a_let_and_its_where_are_one_scope() {
    resolve(
        "let a = b + 1 in a where b = 2",
        expect![[r#"
        1:9 `b` -> variable b (1:26)
        1:18 `a` -> variable a (1:5)
    "#]],
    );
}

#[test]
fn a_local_is_visible_from_the_next_statement() {
    resolve(
        "x -> do local x = x + 1; local (y = x, z = 2) in [y, z]",
        expect![[r#"
        1:19 `x` -> parameter x (1:1)
        1:37 `x` -> variable x (1:15)
        1:51 `y` -> variable y (1:33)
        1:54 `z` -> variable z (1:40)
    "#]],
    );
}

#[test]
fn evident_records_lead_to_their_members() {
    resolve(
        "let m = {a = {b: 1}} in [m.a.b, m.c, lib.web_colour.teal]",
        expect![[r#"
        1:26 `m` -> variable m (1:5)
        1:28 `a` -> variable a (1:10)
        1:30 `b` -> field b (1:15)
        1:33 `m` -> variable m (1:5)
        1:35 `c` -> ?
        1:38 `lib` -> constant lib (built in)
        1:42 `web_colour` -> ?
        1:53 `teal` -> constant teal (built in)
    "#]],
    );
}

#[test]
fn groups_come_in_the_order_of_evaluation() {
    let fixture = fixture("let top = even 4; even n = odd n; odd n = even base; base = 1 in top");
    expect![[r#"
        base
        even, odd (recursive)
        top
    "#]]
    .assert_eq(&fixture.groups(fixture.main()));
}

#[test]
fn data_may_not_lie_on_a_cycle() {
    let programs =
        ["let a = f 1; f x = a in a", "y -> let f = (x -> f x) in f", "{[a, b] = [1, a]}"];
    table(
        &programs,
        Fixture::diagnostics,
        expect![[r#"
        let a = f 1; f x = a in a
          1:9 `f` error[definition-cycle]: `a` is data, and depends on itself: `a` -> `f` -> `a`
            label: `a` uses `f`
            1:20 `a`: `f` uses `a`
            help: only a function can be recursive, written as `a x = ...`
        y -> let f = (x -> f x) in f
          1:20 `f` error[definition-cycle]: `f` is data, and depends on itself: `f` -> `f`
            label: `f` uses `f`
            help: only a function can be recursive, written as `f x = ...`
        {[a, b] = [1, a]}
          1:15 `a` error[definition-cycle]: `a` is data, and depends on itself: `a` -> `a`
            label: `a` uses `a`
            help: only a function can be recursive, written as `a x = ...`
    "#]],
    );
}

#[test]
fn a_name_is_bound_once_in_a_scope() {
    let programs = ["{a = 1; a = 2}", "[x, x] -> x", "{include {a: 1}; a = 2}", "{f x x = x}"];
    table(
        &programs,
        Fixture::diagnostics,
        expect![[r#"
            {a = 1; a = 2}
              1:9 `a` error[duplicate-definition]: `a` is already defined
                label: defined again here
                1:2 `a`: first defined here
            [x, x] -> x
              1:5 `x` error[duplicate-definition]: `x` is already defined
                label: defined again here
                1:2 `x`: first defined here
            {include {a: 1}; a = 2}
              1:18 `a` error[duplicate-definition]: `a` is already defined
                label: defined again here
                1:11 `a`: first defined here
                1:10 `{a: 1}`: and brought into scope here
            {f x x = x}
        "#]],
    );
}

#[test]
fn only_near_variables_are_assignable() {
    let programs = [
        "let a = 1 in if (true) do a := 2 in a else a",
        "let a = 1 in [do a := 2 in a]",
        "n -> do n := 1 in n",
        "do pi := 3 in pi",
    ];
    table(
        &programs,
        Fixture::diagnostics,
        expect![[r#"
            let a = 1 in if (true) do a := 2 in a else a
            let a = 1 in [do a := 2 in a]
              1:18 `a` error[not-assignable]: `a` cannot be assigned to: it belongs outside this function or expression
                1:5 `a`: defined here
                help: `local a = a;` makes a copy that can change
            n -> do n := 1 in n
              1:9 `n` error[not-assignable]: `n` cannot be assigned to: it is a parameter
                1:1 `n`: defined here
                help: `local n = n;` makes a copy that can change
            do pi := 3 in pi
              1:4 `pi` error[not-assignable]: `pi` cannot be assigned to: it is built in
                help: `local pi = pi;` makes a copy that can change
        "#]],
    );
}

#[test]
fn a_phrase_must_fit_its_place() {
    let programs = [
        "do a = 1; in a",
        "let a: 1 in a",
        "{a = 1; print a}",
        "a + 1 -> a",
        "[local a = 1, 2]",
        "map print [1]",
        "defined 1",
    ];
    table(
        &programs,
        Fixture::diagnostics,
        expect![[r#"
        do a = 1; in a
          1:4 `a = 1` error[misplaced-phrase]: this is a definition, and a statement is needed here
            help: `local a = b` defines a variable, `a := b` changes one, and `a: b` is a field
            fix: Insert `local`
        let a: 1 in a
          1:6 `:` error[misplaced-phrase]: a definition is needed here, with `=` and not `:`
            fix: Write `=`
        {a = 1; print a}
          1:9 `print a` error[misplaced-phrase]: a definition is needed here
            help: write `name = value`, or `test` before a statement
        a + 1 -> a
          1:1 `a + 1` error[misplaced-phrase]: this is not a pattern
            help: a pattern is a name, a number, a symbol, `[a, b]`, `{a, b}` or `a :: predicate`
        [local a = 1, 2]
          1:2 `local` error[misplaced-phrase]: `local` must be followed by `;` and a statement
        map print [1]
          1:5 `print` error[misplaced-phrase]: `print` is not a value: it must be applied to an argument
        defined 1
          1:1 `defined` error[misplaced-phrase]: `defined` must be applied to a selection of a field, as in `defined (r.name)`
    "#]],
    );
}

#[test]
fn assert_error_swallows_faults() {
    check(
        r#"do assert_error ["m", let a = a; b = nope in c = 1] in typo"#,
        expect![[r#"
        1:56 `typo` error[unresolved-name]: `typo` is not defined here
          help: did you mean `Type`?
          fix: Change to `Type`
    "#]],
    );
}

#[test]
fn a_forgotten_semicolon_is_one_message_with_its_mend() {
    let mut fixture = fixture("let a = max [1, 2]\n    f x = x + a\nin f 1");
    expect![[r#"
        1:18 `]` error[missing-separator]: `;` is missing after this
          2:5 `f`: the next item starts here
          fix: Insert `;`
    "#]]
    .assert_eq(&fixture.diagnostics());
    assert_eq!(fixture.fixed().trim_end(), "let a = max [1, 2];\n    f x = x + a\nin f 1");
    assert_eq!(fixture.eval(), "3\n");
}

#[test]
fn the_rest_of_a_half_typed_file_is_analysed() {
    let programs = [
        "{\na = (1 + ;\nb = a;\nc = b + typo;\n}",
        "{\na = ;\nb = a + typo;\n}",
        "{\na = \"open;\nb = a;\nc = b + typo;\n}",
        "{\nf x = x +\ng y = y;\nh = g 1 + typo;\n}",
        "let a = 1;\nb = a;\nb + 1",
    ];
    table(
        &programs,
        Fixture::diagnostics,
        expect![[r#"
        {
        a = (1 + ;
        b = a;
        c = b + typo;
        }
          2:10 `;` error[syntax-error]: expected an expression, found `;`
          4:9 `typo` error[unresolved-name]: `typo` is not defined here
            help: did you mean `Type`?
            fix: Change to `Type`
        {
        a = ;
        b = a + typo;
        }
          2:5 `;` error[syntax-error]: expected an expression, found `;`
          3:9 `typo` error[unresolved-name]: `typo` is not defined here
            help: did you mean `Type`?
            fix: Change to `Type`
        {
        a = "open;
        b = a;
        c = b + typo;
        }
          2:5 `"open;` error[unterminated]: this string is never closed with `"`
            help: to go on with a string, start its next line with `|`
          4:9 `typo` error[unresolved-name]: `typo` is not defined here
            help: did you mean `Type`?
            fix: Change to `Type`
        {
        f x = x +
        g y = y;
        h = g 1 + typo;
        }
          2:9 `+` error[missing-separator]: an expression and `;` are missing after this
          4:11 `typo` error[unresolved-name]: `typo` is not defined here
            help: did you mean `Type`?
            fix: Change to `Type`
        let a = 1;
        b = a;
        b + 1
          3:5 `1` error[syntax-error]: expected `in`, found the end of the file
            fix: Insert `in`
    "#]],
    );
}
