//! The pure functions of the standard module.

use expect_test::expect;

use crate::eval;

#[test]
fn exact_arithmetic() {
    eval(
        "[1 / 3 +.Rational 1 / 6, 2 ^ 70, (2 / 3) ^.Rational -2, -1 ^ 1001, gcd 12 -18, lcm 4 6, abs -3, signum -9]",
        expect!["[1/2, 1180591620717411303424, 9/4, -1, 6, 12, 3, -1]"],
    );
    eval(
        "[div -7 2, mod -7 2, mod 7 -2, mod 3.5 1, sum [1, 2, 3], product [], mean.Rational [1, 2]]",
        expect!["[-4, 1, -1, 1/2, 6, 1, 3/2]"],
    );
}

#[test]
fn rounding() {
    eval(
        "[floor -1.5, ceiling -1.5, round 0.5, round 1.5, round -2.5, round ~2.6, approximate 0.25 pi]",
        expect!["[-2, -1, 0, 2, -2, 3, 13/4]"],
    );
}

#[test]
fn division_by_zero() {
    eval(
        "[1 / 0, 1 /.Number 0, -1 /.Number 0, recip.Rational 0]",
        expect!["[NaN, ~Infinity, ~-Infinity, NaN]"],
    );
    eval("div 1 0", expect!["1:1 `div` failed: division by zero"]);
}

#[test]
fn inexact_numbers() {
    eval(
        "(sqrt 16, 1 +.Number ~0.5, 2 ^.Number 3, isExact pi, checkExactInteger ~1, NaN < 1)",
        expect!["(~4.0, (~1.5, (~8.0, (False, (Nothing, False)))))"],
    );
}

#[test]
fn equality() {
    eval(
        r#"[1 == ~1, 1 ==.Number ~1, [Just (1, "a")] == [Just (1, "a")], Left 1 == Right 1, NaN == NaN]"#,
        expect!["[False, True, True, False, True]"],
    );
}

#[test]
fn orders() {
    eval(
        r#"(sort (on length.Text order.Integer) ["ccc", "b", "a"], sort (reverse.Order order.Text) ["a", "b"], max 1 2, LT <>.Ordering GT)"#,
        expect![[r#"(["b", "a", "ccc"], (["b", "a"], (2, LT)))"#]],
    );
    eval(
        r#"let {} (sortBy (Mk.Order compare.Integer) [2, 1], sort.Text ["b", "a"], least.Integer [3, 2], greater 1 2)"#,
        expect![[r#"([1, 2], (["a", "b"], (2, 2)))"#]],
    );
}

#[test]
fn lists() {
    eval(
        "[take 2 (arithList -3 0 Nothing), drop 5 [1], filter odd (range 1 5), takeWhile even [2, 3, 4], dropWhile even [2, 3, 4]]",
        expect!["[[0, -3], [], [1, 3, 5], [2], [3, 4]]"],
    );
    eval(
        "([1] <> [2], concat.List [[1], [], [2]], maybeMap checkExactInteger [1, 0.5], index [1] -1, from.List 0 (fn a, _ => a) [8])",
        expect!["([1, 2], ([1, 2], ([1], (Nothing, 8))))"],
    );
}

#[test]
fn text() {
    eval(
        r#"("a" <>.Text "b", length.Text "né", section.Text 1 2 "abcd", toUpperCase.Text "up", concat.Text ["x", "y"], show (Just "q"))"#,
        expect![[r#"("ab", (2, ("bc", ("UP", ("xy", "Just \"q\"")))))"#]],
    );
}

#[test]
fn functions_pairs_and_sums() {
    eval(
        "((succ . negate) 3, 2 >- both, fix (fn rest => 1 :: take 1 rest), from.Sum succ pred (Right 5), either (Left 1))",
        expect!["(-2, ((2, 2), ([1, 1], (4, 1))))"],
    );
}

#[test]
fn monads() {
    eval(
        "(do.List a <- [1, 2]; [(), ()]; pure a end, liftA2.Maybe (+) (Just 1) (Just 2), Left 1 >>.Sum Right 2, (succ **.Function pred) 5)",
        expect!["([1, 1, 2, 2], (Just 3, (Left 1, (6, 4))))"],
    );
    eval(
        "let {} (for.Maybe [1, 2] Just, for_.List [1] (fn n => [n, n]), map.Result succ (Success.Result 1))",
        expect!["(Just [1, 2], ([(), ()], Success 2))"],
    );
}

#[test]
fn naturals_and_results() {
    eval(
        "let {} ([3 -.Natural 1, 1 -.Natural 3, pred.Natural 0], quote.Text \"a\")",
        expect![[r#"([Just 2, Nothing, Nothing], "\"a\"")"#]],
    );
    eval(
        "with Result let {} (toSum (mapFailure succ (fromMaybe 1 Nothing)), toMaybe (fromSum (Right 2)))",
        expect!["(Left 2, Just 2)"],
    );
}

#[test]
fn version_0_6_shows_numbers_as_decimals() {
    eval(
        "let {n = 2/3} [show n, show 1.25, show -0.5, show 40, show 0, show ~2.5]",
        expect![[r#"["0.66666666666666666", "1.25", "-0.5", "40", "0", "2.5"]"#]],
    );
    eval(
        "let {mixed = showMixed.Rational} [mixed 7/2, mixed -7/2, mixed 1/2, mixed 3]",
        expect![[r#"["3 1/2", "-3 1/2", "1/2", "3"]"#]],
    );
}

#[test]
fn title_case_and_caught_failures() {
    eval(r#"let {t = "(an) oLD tale"} toTitleCase.Text t"#, expect![[r#""(An) Old Tale""#]]);
    eval(
        "let {rescue = fn r => toMaybe.Result (catch.Result r (fn n => Success.Result (n + 1)))}
         [rescue (Failure.Result 1), rescue (Success.Result 7)]",
        expect!["[Just 2, Just 7]"],
    );
}
