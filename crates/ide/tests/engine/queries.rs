//! Each query, on a program of several files.

use declan_ide::Language;
use declan_test_fixture::Fixture;
use expect_test::expect;

fn project() -> Fixture {
    let text = r#"
        //- main.pinafore
        import "parity" in
        with Parity in
        let limit = 10 in
        isEv$0en limit
        //- parity.pinafore
        import "base", "pinafore-gnome" in
        namespace Parity of
            let rec
                isEven = fn n => if n == zero then True else isOdd (n - 1);
                isOdd = fn n => if n == zero then False else isEven (n - 1);
            end;
            zeroIsEven = isEven zero;
        end;
        //- base.pinafore
        let hidden = 0; zero = hidden in expose zero;
    "#;
    Fixture::new(Language::Pinafore, text)
}

#[test]
fn items() {
    let it = project();
    expect![[r#"
        parity.pinafore:1:1 `import "base", "pinafore-gnome"`
          edge parity.pinafore:1:8 `"base"`
          edge parity.pinafore:1:16 `"pinafore-gnome"`
        parity.pinafore:4:9 `isEven = fn n => if n == zero then True else isOdd (n - 1)`
          function isEven.Parity. (parity.pinafore:4:9)
        parity.pinafore:5:9 `isOdd = fn n => if n == zero then False else isEven (n - 1)`
          function isOdd.Parity. (parity.pinafore:5:9)
        parity.pinafore:7:5 `zeroIsEven = isEven zero`
          variable zeroIsEven.Parity. (parity.pinafore:7:5)
    "#]]
    .assert_eq(&it.items(it.file("parity.pinafore")));
}

#[test]
fn names() {
    let it = project();
    expect![[r#"
        isEven.: function isEven.Parity. (parity.pinafore:4:9) via main.pinafore:2:6 `Parity` via main.pinafore:1:8 `"parity"`
        isOdd.: function isOdd.Parity. (parity.pinafore:5:9) via main.pinafore:2:6 `Parity` via main.pinafore:1:8 `"parity"`
        limit.: variable limit. (main.pinafore:3:5)
        zeroIsEven.: variable zeroIsEven.Parity. (parity.pinafore:7:5) via main.pinafore:2:6 `Parity` via main.pinafore:1:8 `"parity"`
        isEven.Parity.: function isEven.Parity. (parity.pinafore:4:9) via main.pinafore:1:8 `"parity"`
        isOdd.Parity.: function isOdd.Parity. (parity.pinafore:5:9) via main.pinafore:1:8 `"parity"`
        zeroIsEven.Parity.: variable zeroIsEven.Parity. (parity.pinafore:7:5) via main.pinafore:1:8 `"parity"`
    "#]].assert_eq(&it.names(it.main()));
}

#[test]
fn imports() {
    let it = project();
    expect![[r#"
        parity.pinafore:1:8 base -> base.pinafore
        parity.pinafore:1:16 pinafore-gnome -> built in
    "#]]
    .assert_eq(&it.imports(it.file("parity.pinafore")));
}

#[test]
fn resolution() {
    let it = project();
    expect![[r#"
        parity.pinafore:4:29 `n` -> parameter n.Parity. (parity.pinafore:4:21)
        parity.pinafore:4:31 `==` -> function ==.Entity. (built in)
        parity.pinafore:4:34 `zero` -> variable zero. (base.pinafore:1:17)
        parity.pinafore:4:44 `True` -> constructor True.Boolean. (built in)
        parity.pinafore:4:54 `isOdd` -> function isOdd.Parity. (parity.pinafore:5:9)
        parity.pinafore:4:61 `n` -> parameter n.Parity. (parity.pinafore:4:21)
        parity.pinafore:4:63 `-` -> function -.Integer. (built in)
        parity.pinafore:5:28 `n` -> parameter n.Parity. (parity.pinafore:5:20)
        parity.pinafore:5:30 `==` -> function ==.Entity. (built in)
        parity.pinafore:5:33 `zero` -> variable zero. (base.pinafore:1:17)
        parity.pinafore:5:43 `False` -> constructor False.Boolean. (built in)
        parity.pinafore:5:54 `isEven` -> function isEven.Parity. (parity.pinafore:4:9)
        parity.pinafore:5:62 `n` -> parameter n.Parity. (parity.pinafore:5:20)
        parity.pinafore:5:64 `-` -> function -.Integer. (built in)
        parity.pinafore:7:18 `isEven` -> function isEven.Parity. (parity.pinafore:4:9)
        parity.pinafore:7:25 `zero` -> variable zero. (base.pinafore:1:17)
    "#]]
    .assert_eq(&it.resolutions(it.file("parity.pinafore")));
}

#[test]
fn groups() {
    let it = project();
    expect![[r#"
        isEven.Parity., isOdd.Parity. (recursive)
        zeroIsEven.Parity.
    "#]]
    .assert_eq(&it.groups(it.file("parity.pinafore")));
}

#[test]
fn definition() {
    expect![[r#"
        function isEven.Parity. (parity.pinafore:4:9)
    "#]]
    .assert_eq(&project().definition());
}

#[test]
fn the_definition_of_an_import_is_its_file() {
    let text = "import \"ba$0se\" in zero\n//- base.pinafore\nzero = 0;";
    expect![[r#"
        module base (base.pinafore:1:1)
    "#]]
    .assert_eq(&Fixture::new(Language::Pinafore, text).definition());
}

#[test]
fn references() {
    expect![[r#"
        main.pinafore:4:1 `isEven` Use
        parity.pinafore:4:9 `isEven` Definition
        parity.pinafore:5:54 `isEven` Use
        parity.pinafore:7:18 `isEven` Use
    "#]]
    .assert_eq(&project().references());
}

#[test]
fn names_are_found_and_clash_far_down_a_chain_of_includes() {
    let file = |it: usize| {
        let own: String = (0..10).map(|item| format!("f{it}_{item} x = x; ")).collect();
        let include = it.checked_sub(1).map(|it| format!("include file \"m{it}.curv\"; "));
        format!("//- m{it}.curv\n{{{}{own}}}\n", include.unwrap_or_default())
    };
    let main = "{include file \"m99.curv\"; f3_3 = f0_0; f70_1 = f64_9}";
    let text = format!("//- main.curv\n{main}\n{}", (0..100).map(file).collect::<String>());
    let report = Fixture::new(Language::Curv, &text).check();
    let messages: Vec<&str> = report.iter().map(|it| it.message.as_str()).collect();
    assert_eq!(messages, ["`f3_3` is already defined", "`f70_1` is already defined"]);
}
