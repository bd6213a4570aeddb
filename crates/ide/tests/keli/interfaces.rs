//! Interfaces, and the one call that is settled at run time.

use expect_test::expect;

use crate::{check, eval};

#[test]
fn the_caller_supplies_the_implementation() {
    eval(
        r#"
//- main.keli
= module.import("sound.keli")
(this Int).sound = "beep"
{A Noisy} (this Array.of(A)).sound = "rattle"
Box.of(A Noisy) = choice.With(A)
{A Noisy} (this Box.of(A)).sound = this.if(.With(it)): (it.sound)
= 1.twice
= Box.With(Box.With([1])).twice
= "a".via(text | 2)
//- sound.keli
Noisy = interface
{A Noisy} (this A).sound | String = required
{A Noisy} (this A).twice = [this.sound, this.sound]
{A Type} {B Noisy} (this A).via(f Function.in(A) out(B)) = f.apply(this).twice
"#,
        expect![[r#"
            ["beep","beep"]
            ["rattle","rattle"]
            ["beep","beep"]
        "#]],
    );
}

#[test]
fn the_message_names_what_a_type_lacks() {
    check(
        r#"
Noisy = interface
{A Noisy} (this A).sound | String = required
{A Noisy} (this A).twice = [this.sound]
Box.of(A Noisy) = choice.With(A)
(this Float).sound = 0
= 1.twice
= 1.5.twice
{B Type} (this B).loud = this.twice
(this Box.of(String)).open = 1
= 1.sound
"#,
        expect![[r#"
            6:5 `twice` error[unmet-constraint]: `Int` is not `Noisy`: it lacks `(Int).sound | String`
              2:20 `sound`: required here
            7:7 `twice` error[unmet-constraint]: `Float` is not `Noisy`: it lacks `(Float).sound | String`
              5:14 `sound`: this has another result type
            8:31 `twice` error[unmet-constraint]: `B` may not be `Noisy`: declare it as `{B Noisy}`
            9:7 `Box` error[unmet-constraint]: `String` is not `Noisy`: it lacks `(String).sound | String`
              2:20 `sound`: required here
            10:5 `sound` error[no-matching-function]: no function fits `(Int).sound`
              5:14 `sound`: `(this Float).sound`: the receiver is `Int`, not `Float`
              2:20 `sound`: `{A Noisy} (this A).sound | String`: it is only required, and this type needs one of its own
        "#]],
    );
}

#[test]
fn an_implementation_may_use_its_own_interface() {
    eval(
        r#"
Noisy = interface
{A Noisy} (this A).sound | String = required
{A Noisy} (this A).echo = this.sound
Nat = choice.Zero.Next(Nat)
(this Nat).sound = this.if(.Next(n)): (n.echo) else ("end")
= Nat.Next(Nat.Zero).echo
"#,
        expect![[r#"
            "end"
        "#]],
    );
}

#[test]
fn what_required_needs() {
    check(
        r#"
Noisy = interface
{A Noisy} (this A).a = required
{A Type} (this A).b | Int = required
(this Noisy).c = 1
{A Int} (this A).d = this.anything
"#,
        expect![[r#"
            2:24 `required` error[invalid-form]: a required function needs a result type
              help: write `| Type = required`
            3:29 `required` error[invalid-form]: a required function needs a type variable that an interface constrains
              help: declare `I = interface`, and write `{A I}` before the function
            4:7 `Noisy` error[wrong-kind]: `Noisy` is a constraint, not a type: use it as `{A Noisy}`
              1:1 `Noisy`: defined here
            5:4 `Int` error[wrong-kind]: this is not a constraint
              help: a constraint is `Type`, an interface, or `Type.extends` of an interface or an object type
        "#]],
    );
}
