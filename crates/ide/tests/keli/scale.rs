//! Shapes that would overflow the stack or never end, if they were handled naively.

use expect_test::expect;

use crate::{check, eval};

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|it| line(it, it + 1) + "\n").collect()
}

#[test]
fn a_long_ring_of_inferred_results() {
    let ring = lines(3000, |this, next| format!("(x Int).f{this} = x.f{next}"));
    let last = "U = choice.A.B (x Int).f3000 = U.A.if(.B): (x.f0) else (\"end\") = 1.f0";
    eval(
        &(ring + last),
        expect![[r#"
        "end"
    "#]],
    );
}

#[test]
fn many_overloads_of_one_name() {
    let overload = |n, _| format!("U{n} = choice.A {{T Type}} (x Array.of(U{n})).f(y T) = {n}");
    eval(
        &(lines(2000, overload) + "= [[U7.A].f(1), [U1999.A].f(1), [].f(1)]"),
        expect![[r#"
        [7,1999,1999]
    "#]],
    );
}

#[test]
fn a_type_that_doubles_is_refused_once() {
    let values = lines(60, |this, next| format!("c{next} = $.a(c{this}) b(c{this})"));
    let aliases = lines(60, |this, next| format!("C{next} = $.a(C{this}) b(C{this})"));
    check(
        &format!("c0 = 1 C0 = $.a(Int)\n{values}{aliases}"),
        expect![[r#"
        14:7 `$.a(c12) b(c12)` error[type-too-large]: this type is past the size limit of 10000 parts
        73:1 `C12 = $.a(C11) b(C11)` error[type-too-large]: this type is past the size limit of 10000 parts
    "#]],
    );
}
