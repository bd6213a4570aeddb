//! Long chains and rings of imports.

use declan_ide::Language;
use expect_test::expect;

use crate::program::Program;

/// A file `m{index}` that takes its value from `m{next}`, or else has its own.
fn link(language: Language, index: usize, next: Option<usize>) -> String {
    use Language::{Curv, Keli, Mangle, Pinafore};
    let Some(next) = next else {
        return match language {
            Pinafore => format!("v{index} = 7"),
            Mangle => format!("Package m{index}!\nv(7)."),
            Curv => format!("{{v{index} = 7}}"),
            Keli => format!("v{index} = 7"),
            _ => format!("unit m{index};\nconst s32 v{index} = 7;"),
        };
    };
    match language {
        Pinafore => format!("import \"m{next}\" end;\nv{index} = v{next}"),
        Mangle => format!("Package m{index}!\nUse m{next}!\nv(X) :- m{next}.v(X)."),
        Curv => format!("let include file \"m{next}.curv\" in {{v{index} = v{next}}}"),
        Keli => format!("= module.import(\"m{next}.keli\")\nv{index} = v{next}"),
        _ => format!("unit m{index};\nimport m{next};\nconst s32 v{index} = v{next};"),
    }
}

/// The outcome of `length` files in a row, of which the last imports `after_last`.
fn chain(language: Language, length: usize, after_last: Option<usize>) -> String {
    let main = match language {
        Language::Pinafore => "import \"m0\" in v0",
        Language::Mangle => "Use m0!\nresult(X) :- m0.v(X).",
        Language::Curv => "let include file \"m0.curv\" in v0",
        Language::Keli => "= module.import(\"m0.keli\")\n= v0",
        _ => "unit main;\nimport m0;\nconst s32 result = v0;",
    };
    let program = Program::new(language, main);
    for index in 0..length {
        let next = Some(index + 1).filter(|&it| it < length).or(after_last);
        program.write(&format!("m{index}"), link(language, index, next));
    }
    program.outcome("30")
}

#[test]
fn a_thousand_deep_work() {
    expect![[r#"
        Pinafore: 7
        Mangle: result(7).
        Curv: 7
        Keli: 7
        Styx: result = 7
    "#]]
    .assert_eq(&Language::ALL.iter().map(|&it| chain(it, 1000, None)).collect::<String>());
}

#[test]
fn past_the_limit_is_one_error() {
    expect![[r#"
        Pinafore: error[import-too-deep]: this chain of imports is past the import depth limit of 5000
    "#]].assert_eq(&chain(Language::Pinafore, 5001, None));
}

#[test]
fn a_ring_of_a_thousand_is_one_error() {
    let languages = [Language::Pinafore, Language::Curv, Language::Keli];
    expect![[r#"
        Pinafore: error[import-cycle]: these imports form a cycle: `m0.pinafore` -> `m1.pinafore` -> `m2.pinafore` -> `m3.pinafo…
        Curv: error[import-cycle]: these imports form a cycle: `m0.curv` -> `m1.curv` -> `m2.curv` -> `m3.curv` -> `m4.curv`…
        Keli: error[import-cycle]: these imports form a cycle: `m0.keli` -> `m1.keli` -> `m2.keli` -> `m3.keli` -> `m4.keli`…
    "#]].assert_eq(&languages.map(|it| chain(it, 1000, Some(0))).concat());
}
