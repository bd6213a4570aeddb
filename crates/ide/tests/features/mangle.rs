//! Each feature in Mangle.

use declan_ide::Language::Mangle;
use expect_test::expect;

use crate::probe::Probe;

const PROGRAM: &str = r#"
    //- main.mg
    Package trips!
    Use roads!

    # Where one can get to.
    reach(From, To) :- roads.link(From, To, _).
    reach(From, To) :-
        roads.link(From, Via, _),
        reach(Via, To).

    far(Town, Miles) :- roads.link(/york, Town, Length), Miles = fn:mult(Length, 2), Miles > 50.
    //- more.mg
    Package trips!

    reach(/hull, /hull).
    //- roads.mg
    Package roads!

    Decl link(Start, End, Length)
        descr [
            doc("A road between two towns."),
            arg(Start, "where it starts"), arg(End, "where it ends"), arg(Length, "in miles")
        ]
        bound [/name, /name, /number].
    Decl toll(Price) descr [private()] bound [/number].

    link(/york, /leeds, 24).
    toll(3).
"#;

fn program() -> Probe {
    Probe::new(Mangle, PROGRAM)
}

#[test]
fn hover() {
    let found = program().hover(&[
        "roads.$0link(From, To",
        "$0reach(Via",
        "fn:$0mult",
        "fn:mult($0Length",
        "$0far(",
    ]);
    expect![[r#"
        roads.$0link(From, To
            predicate `roads.link`
            roads.link(Start: /name, End: /name, Length: /number)
            A road between two towns.
            `Start: /name`: where it starts
            `End: /name`: where it ends
            `Length: /number`: in miles
            Defined at roads.mg:3.
        $0reach(Via
            predicate `trips.reach`
            trips.reach(From: /name, To: /name)
            Where one can get to.
            Recursive.
        fn:$0mult
            function `fn:mult`
            fn:mult(/number, ...) -> /number
            Built in.
        fn:mult($0Length
            variable `Length`
            Length: /number
        $0far(
            predicate `trips.far`
            trips.far(Town: /name, Miles: /number)
    "#]]
    .assert_eq(&found);
}

#[test]
fn highlights() {
    let found = program().highlights("$0reach(Via") + &program().highlights("reach($0Via");
    expect![[r#"
        main.mg:5:1 `reach` Definition
        main.mg:6:1 `reach` Definition
        main.mg:8:5 `reach` Use
        main.mg:7:22 `Via` Definition
        main.mg:8:11 `Via` Use
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion() {
    let found = program().completions(
        "Miles > 50",
        &[
            "$0",
            "re$0",
            "roads.$0",
            "roads.t$0",
            "Miles > Le$0",
            "X = fn:list:l$0",
            ":string:$0",
            "reach($0",
        ],
    );
    expect![[r#"
        $0
            replaces ``
            variable Length
            variable Miles
            variable Town
            predicate far  ‹trips.far(Town: /name, Miles: /number)›  → far(«Town», «Miles»)
            predicate reach  ‹trips.reach(From: /name, To: /name)›  // Where one can get to.  → reach(«From», «To»)
            predicate roads.link  ‹roads.link(Start: /name, End: /name, Length: /number)›  // A road between two towns.  → roads.link(«Start», «End», «Length»)
            function fn:avg  ‹fn:avg(/number|/float64) -> /float64›
            function fn:collect  ‹fn:collect(X, ...) -> fn:List(X)›
            …
        re$0
            replaces `re`
            predicate reach  ‹trips.reach(From: /name, To: /name)›  // Where one can get to.  → reach(«From», «To»)
        roads.$0
            replaces `roads.`
            predicate roads.link  ‹roads.link(Start: /name, End: /name, Length: /number)›  // A road between two towns.  → roads.link(«Start», «End», «Length»)
        roads.t$0
            replaces `roads.t`
        Miles > Le$0
            replaces `Le`
            variable Length  ‹Length: /number›
        X = fn:list:l$0
            replaces `fn:list:l`
            function fn:list:len  ‹fn:list:len(fn:List(X)) -> /number›
        :string:$0
            replaces `:string:`
            predicate :string:contains  ‹:string:contains(/string, /string)›
            predicate :string:ends_with  ‹:string:ends_with(/string, /string)›
            predicate :string:starts_with  ‹:string:starts_with(/string, /string)›
        reach($0
            replaces ``
            variable Length
            variable Miles
            variable Town
            function fn:avg  ‹fn:avg(/number|/float64) -> /float64›
            function fn:collect  ‹fn:collect(X, ...) -> fn:List(X)›
            function fn:collect_distinct  ‹fn:collect_distinct(X, ...) -> fn:List(X)›
            function fn:collect_to_map  ‹fn:collect_to_map(X, Y) -> fn:Map(X, Y)›
            function fn:count  ‹fn:count() -> /number›
            …
    "#]].assert_eq(&found);
}

#[test]
fn completion_of_a_head() {
    let found = program().completions("toll(3).", &["$0", "to$0"]);
    expect![[r#"
        $0
            replaces ``
            predicate link  ‹roads.link(Start: /name, End: /name, Length: /number)›  // A road between two towns.
            predicate toll  ‹roads.toll(Price: /number)›
            word Decl
        to$0
            replaces `to`
            predicate toll  ‹roads.toll(Price: /number)›
    "#]].assert_eq(&found);
}

#[test]
fn completion_of_packages() {
    let found = program().completions("Use roads", &["Use $0", "Use ro$0"]);
    expect![[r#"
        Use $0
            replaces ``
            module roads
        Use ro$0
            replaces `ro`
            module roads
    "#]]
    .assert_eq(&found);
}

#[test]
fn completion_of_keywords() {
    let found = program().keywords("link(/york, /leeds, 24).", &["$0", "Decl town(Name) $0"]);
    expect![[r#"
    $0
        Decl
    Decl town(Name) $0
        bound descr inclusion temporal
"#]]
    .assert_eq(&found);
}

#[test]
fn signature_help() {
    let found = program().signatures(
        "Miles > 50",
        &[
            "roads.link($0",
            "roads.link(Town, $0)",
            "reach(Town, fn:plus(1, 2)$0",
            "X = fn:list:get([1, 2], $0)",
        ],
    );
    expect![[r#"
        roads.link($0
            > roads.link(«Start: /name», End: /name, Length: /number)  // where it starts
        roads.link(Town, $0)
            > roads.link(Start: /name, «End: /name», Length: /number)  // where it ends
        reach(Town, fn:plus(1, 2)$0
            > trips.reach(From: /name, «To: /name»)
        X = fn:list:get([1, 2], $0)
            > fn:list:get(fn:List(X), «/number») -> X
    "#]]
    .assert_eq(&found);
}

#[test]
fn inlay_hints() {
    let found = program().hints();
    expect![[r#"
        main.mg: reach(From, To) :- roads.link(From«: /name», To«: /name», _).
        main.mg: roads.link(From«: /name», Via«: /name», _),
        main.mg: far(Town, Miles) :- roads.link(/york, Town«: /name», Length«: /number»), Miles«: /number» = fn:mult(Length, 2), Miles > 50.
    "#]].assert_eq(&found);
}

#[test]
fn rename() {
    let found = program().renames(&[
        ("$0reach(Via", "gets_to"),
        ("roads.$0link(From, To", "road"),
        ("reach($0Via", "Stop"),
        ("Decl link($0Start", "Origin"),
    ]);
    expect![[r#"
        $0reach(Via → gets_to
            main.mg: gets_to(From, To) :- roads.link(From, To, _).
            main.mg: gets_to(From, To) :-
            main.mg: gets_to(Via, To).
            more.mg: gets_to(/hull, /hull).
        roads.$0link(From, To → road
            main.mg: reach(From, To) :- roads.road(From, To, _).
            main.mg: roads.road(From, Via, _),
            main.mg: far(Town, Miles) :- roads.road(/york, Town, Length), Miles = fn:mult(Length, 2), Miles > 50.
            roads.mg: Decl road(Start, End, Length)
            roads.mg: road(/york, /leeds, 24).
        reach($0Via → Stop
            main.mg: roads.link(From, Stop, _),
            main.mg: reach(Stop, To).
        Decl link($0Start → Origin
            roads.mg: Decl link(Origin, End, Length)
            roads.mg: arg(Origin, "where it starts"), arg(End, "where it ends"), arg(Length, "in miles")
    "#]].assert_eq(&found);
}

#[test]
fn rename_refused() {
    let found = program().renames(&[
        ("$0far(", "reach"),
        ("$0far(", "Far"),
        ("$0far(", "a.b"),
        ("$0far(", "bound"),
        ("reach($0Via", "To"),
        ("reach($0Via", "via"),
        ("reach($0Via", "_"),
        ("Use $0roads", "ways"),
    ]);
    expect![[r#"
        $0far( → reach
            refused: the definition at main.mg:10 would become one with the `reach` of main.mg:5
        $0far( → Far
            refused: `Far` will not do: a predicate starts with a small letter
        $0far( → a.b
            refused: `a.b` will not do: a dot would put it in another package
        $0far( → bound
            refused: `bound` is a keyword in Mangle
        reach($0Via → To
            refused: the use at main.mg:6 would be captured by the `To` of main.mg:7
        reach($0Via → via
            refused: `via` will not do: a variable starts with a capital
        reach($0Via → _
            refused: `_` will not do: a variable starts with a capital
        Use $0roads → ways
            refused: `roads` cannot be renamed: it names a module
    "#]]
    .assert_eq(&found);
}

#[test]
fn quick_fixes() {
    let text = r#"
        //- main.mg
        Package trips!
        town(/york).
        near(X) :- roads.link(X), twon(X).
        //- roads.mg
        Package roads!
        link(/york).
    "#;
    let found = Probe::broken(Mangle, text).fixes(&["roads.$0link", "$0twon"]);
    expect![[r#"
        roads.$0link
            Add `Use roads!`
                main.mg: Use roads!
        $0twon
            Change to `town`
                main.mg: near(X) :- roads.link(X), town(X).
    "#]]
    .assert_eq(&found);
}

#[test]
fn symbols() {
    let found = program().outline("main.mg") + &program().search("reach");
    expect![[r#"
        module trips
        predicate reach
        predicate reach
        predicate far
        predicate trips.reach (main.mg:5:1)
    "#]]
    .assert_eq(&found);
}

#[test]
fn semantic_tokens() {
    let found = program().tokens(&[
        "Use roads!",
        "far(Town, Miles) :- roads.link(/york",
        "fn:mult(Length, 2)",
    ]);
    expect![[r#"
        Use roads!
            Use‹Keyword› roads‹module› !‹Operator›
        far(Town, Miles) :- roads.link(/york
            far‹predicate Definition› Town‹variable› Miles‹variable› :-‹Operator› roads.‹Qualifier› link‹predicate› /york‹Constant›
        fn:mult(Length, 2)
            fn:mult‹function built-in› Length‹variable› 2‹Number›
    "#]].assert_eq(&found);
}

#[test]
fn folding() {
    let found = program().folds("main.mg") + &program().folds("roads.mg");
    expect![[r#"
        Block main.mg:6:1 `reach(From, To) :-…` and 2 more
        Block roads.mg:3:1 `Decl link(Start, End, Length)…` and 5 more
        Block roads.mg:4:11 `[…` and 2 more
    "#]]
    .assert_eq(&found);
}

#[test]
fn selection() {
    let found = program().selections("reach($0Via");
    expect![[r#"
        main.mg:8:11 `Via`
        main.mg:8:5 `reach(Via, To)`
        main.mg:6:1 `reach(From, To) :-…`
        main.mg:1:1 `Package trips!…`
    "#]]
    .assert_eq(&found);
}

#[test]
fn links() {
    let found = program().links();
    expect![[r#"
        main.mg:2:5 `roads` → roads.mg
    "#]]
    .assert_eq(&found);
}

#[test]
fn call_hierarchy() {
    let found = program().calls("$0reach(Via") + &program().calls("Decl $0link");
    expect![[r#"
        predicate trips.reach (main.mg:5:1)
        called by predicate trips.reach (main.mg:6:1) at main.mg:8:5
        calls predicate roads.link (roads.mg:3:6) at main.mg:5:26, main.mg:7:11
        calls predicate trips.reach (main.mg:5:1) at main.mg:8:5
        predicate roads.link (roads.mg:3:6)
        called by predicate trips.reach (main.mg:5:1) at main.mg:5:26, main.mg:7:11
        called by predicate trips.far (main.mg:10:1) at main.mg:10:27
    "#]]
    .assert_eq(&found);
}
