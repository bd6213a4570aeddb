//! Enums, constants and echoes.

use expect_test::expect;

use crate::{check, eval, fixture};

#[test]
fn values() {
    eval(
        r#"
        unit main;
        enum E: s8 { a = -2, b, c = E.b + 4 }
        const u8 low = 1, flipped = ~low, wrapped = 300:u8;
        const auto order = 1 << 2 | 1, half = -7 / 2, big = 0xFFFF_FFFF_FFFF_FFFF * 4;
        const s8[] text = "a\t\"b\q";
        const f64 ratio = 1;
        "#,
        expect![[r#"
            E.a = -2
            E.b = -1
            E.c = 3
            low = 1
            flipped = 254
            wrapped = 44
            order = 8
            half = -3
            big = 73786976294838206460
            text = "a\t\"bq"
        "#]],
    );
}

#[test]
fn echoes() {
    eval(
        r#"
        unit main;
        @tag("x", (limit + 1)) struct S { }
        aka P = S*;
        const auto limit = 2, second = echo(getAttributeParameter, S, tag, {1;}), here = echo(line);
        const bool has = echo(hasAttribute, S, tag), same = echo(is, P, S*), other = echo(is, S, union);
        "#,
        expect![[r#"
            limit = 2
            second = 3
            here = 4
            has = true
            same = true
            other = false
        "#]],
    );
}

#[test]
fn faults() {
    check(
        r#"
        unit main;
        var u8 n = 256;
        enum A: u8 { a = 255, b, c }
        enum B { d, e, f = 0, g, h = n }
        const s32 z = 1 / (2 - 2), after = z + 1;
        const auto y = echo(lines);
        "#,
        expect![[r#"
            2:12 `256` error[out-of-range]: 256 does not fit `u8`
              label: `u8` holds 0 to 255
            3:23 `b` error[out-of-range]: 256 does not fit `u8`
              label: `u8` holds 0 to 255
            4:16 `f` error[duplicate-value]: `f` has the value 0, which `d` has already
              4:10 `d`: this is 0 too
            4:30 `n` error[not-constant]: the value of an enum member must be an integer constant
            5:19 `(2 - 2)` error[invalid-arithmetic]: this divides by zero
            6:21 `lines` error[invalid-echo]: `lines` is no command of `echo`
              help: the commands are `line`, `semver`, `is`, `hasAttribute`, `getAttributeParameter`
              fix: Change to `line`
        "#]],
    );
}

#[test]
fn a_cycle_across_imports_is_one_message() {
    check(
        r#"
        //- main.sx
        unit main; import other; const s32 a = b + 1, fine = 2;
        //- other.sx
        unit other; import main; const s32 b = a + fine;
        "#,
        expect![[r#"
            main.sx:1:40 `b` error[definition-cycle]: these constants form a cycle: `a` -> `b` -> `a`
              label: `a` uses `b`
              other.sx:1:40 `a`: `b` uses `a`
        "#]],
    );
}

#[test]
fn a_long_chain_has_a_value_until_it_is_closed() {
    let chain: String = (1..3000).map(|n| format!("const s32 c{n} = c{} + 1;\n", n + 1)).collect();
    let mut fixture = fixture(&format!("unit main;\n{chain}const s32 c3000 = 0;"));
    assert!(fixture.eval().starts_with("c1 = 2999\n"));
    fixture.replace("main.sx", "c3000 = 0", "c3000 = c1");
    assert_eq!(fixture.check().len(), 1);
}
