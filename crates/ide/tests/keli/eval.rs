//! Running programs that need no JavaScript.

use expect_test::expect;

use crate::{eval, fixture};

#[test]
fn printing() {
    eval(
        r#"
Coin = choice.Up.Side($.z(Int) a(String))
= Coin.Side($.z(1) a("é"))
= $.b([1.0, 0.5]) a(1).a(2).b(old | [])
(this Float).toString = "a float"
= 1.0
"#,
        expect![[r#"
            Coin.Side($.z(1) a("é"))
            $.b([]) a(2)
            "a float"
        "#]],
    );
}

#[test]
fn a_failure_shows_its_calls() {
    eval(
        r#"
(this Int).outer = this.inner
(this Int).inner | Int = undefined
= "before"
= 1.outer
"#,
        expect![[r#"
            "before"
            2:26 `undefined` failed: `undefined` was reached
              1:25 `inner`: in this call of `inner`
              4:5 `outer`: in this call of `outer`
        "#]],
    );
}

#[test]
fn constants_come_before_any_output() {
    eval(
        r#"
= "never"
start = 1.again
(this Int).again | Int = start
"#,
        expect![[r#"
            3:26 `start` failed: this constant is needed to compute itself
              2:11 `again`: in this call of `again`
        "#]],
    );
}

#[test]
fn endless_recursion_meets_the_budget() {
    let output =
        fixture("(this Int).spin | Int = this.spin = 1.spin").eval_with(|it| it.budget = 0.001);
    expect!["1:30 `spin` failed: evaluation stopped at the depth limit of 200 nested calls"]
        .assert_eq(output.lines().next().unwrap());
}
