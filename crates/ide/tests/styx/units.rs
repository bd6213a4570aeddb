//! Units, imports, and the order in which a name is sought.

use expect_test::expect;

use crate::{check, fixture, resolve};

#[test]
fn locals_come_before_units_and_units_before_imports() {
    resolve(
        r#"
        //- main.sx
        unit main; import lib;
        const s32 size = 1, a = size, b = lib.one.size, c = main.size, d = other;
        //- lib/one.sx
        unit lib.one; const s32 size = 2;
        //- lib/two.sx
        unit lib.two; const s32 other = 3;
        "#,
        expect![[r#"
            main.sx:2:25 `size` -> constant size (main.sx:2:11)
            main.sx:2:35 `lib` -> ?
            main.sx:2:39 `one` -> ?
            main.sx:2:43 `size` -> constant size (lib/one.sx:1:25)
            main.sx:2:53 `main` -> ?
            main.sx:2:58 `size` -> constant size (main.sx:2:11)
            main.sx:2:68 `other` -> constant other (lib/two.sx:1:25)
        "#]],
    );
}

#[test]
fn imports_fail_at_the_use() {
    check(
        r#"
        //- main.sx
        unit main; import lib.a, lib.b;
        const s32 w = both, x = secret, y = lib.a.boht, z = a.both;
        //- lib/a.sx
        unit lib.a; const s32 both = 1, unused = 1;
        protection(private) const s32 secret = 1;
        //- lib/b.sx
        unit lib.b; const s32 both = 2, unused = 2;
        "#,
        expect![[r#"
            lib/a.sx:2:31 `secret` hint[unused-definition]: `secret` is never used
            main.sx:2:15 `both` error[ambiguous-name]: `both` is ambiguous
              lib/a.sx:1:23 `both`: it could mean this
              lib/b.sx:1:23 `both`: it could mean this
            main.sx:2:25 `secret` error[hidden-name]: `secret` exists, but is not visible here
              lib/a.sx:2:31 `secret`: defined here
              lib/a.sx:2:1 `protection(private)`: and hidden by this
            main.sx:2:43 `boht` error[unresolved-name]: the unit `lib.a` declares no `boht`
              help: did you mean `both`?
              fix: Change to `both`
            main.sx:2:53 `a` error[unresolved-name]: `a` is not defined here
              help: a qualifier is the whole name of a unit, here `lib.a`
              fix: Change to `lib.a`
        "#]],
    );
}

#[test]
fn functions_are_sequential_and_labels_are_not() {
    check(
        r#"
        unit main;
        function f(s32 p) {
            goto(@end) early;
            var s32 early = 1, late = early, p;
            function g() { g(); goto(@end); }
            label end;
        }
        "#,
        expect![[r#"
            3:16 `early` error[unresolved-name]: `early` is not defined here
              4:13 `early`: it is defined only after this declaration
            4:38 `p` error[duplicate-definition]: `p` is already defined
              label: defined again here
              2:16 `p`: first defined here
            5:31 `end` error[unresolved-name]: this function has no label `end`
        "#]],
    );
}

#[test]
fn a_dropped_version_is_only_parsed() {
    check(
        r#"
        unit main;
        version(none) { import nowhere; const s32 a = missing; } else const s32 a = 1;
        "#,
        expect![[r#"
            2:73 `a` warning[refused-by-compiler]: the 2018 compiler refuses a second `a`, even under another `version`
              2:43 `a`: first declared here
        "#]],
    );
}

#[test]
fn a_wrong_unit_name_is_mended() {
    let mut fixture = fixture("//- shop/label.sx\nunit shop.tag;\n");
    expect![[r#"
        1:6 `shop.tag` error[wrong-unit-name]: `shop/label.sx` declares the unit `shop.tag`, which is not its path
          help: write `unit shop.$label;`, or move the file
          fix: Change to `shop.$label`
        unit shop.$label;
    "#]].assert_eq(&(fixture.diagnostics() + &fixture.fixed()));
}

#[test]
fn a_file_added_to_an_imported_folder_takes_effect() {
    for count in [1, 20] {
        let mut fixture = fixture("unit main; import lib; const s32 a = late;");
        (0..count)
            .for_each(|n| fixture.write(&format!("lib/part{n}.sx"), &format!("unit lib.part{n};")));
        assert!(fixture.diagnostics().contains("`late` is not defined"));
        fixture.write("lib/new.sx", "unit lib.new; const s32 late = 7;");
        assert_eq!(fixture.eval(), "a = 7\n");
    }
}
