//! The size of a file, and the memory that the system allows.

use declan_ide::Language;
use expect_test::expect;

use crate::program::Program;

#[test]
fn a_huge_file_is_refused_unread() {
    let program = Program::new(Language::Curv, vec![b' '; (64 << 20) + 1]);
    expect![[r#"
        Curv: cannot read `main.curv`: it is over the file size limit of 64 MiB
    "#]]
    .assert_eq(&program.outcome("1"));
}

/// The allocator would reserve 1 GiB where it can, so a cap just above that leaves the least room.
#[test]
fn stacks_fit_under_any_cap_on_address_space() {
    let mut program = Program::new(Language::Pinafore, "import \"a\", \"b\" in a + b");
    program.write("a", "a = 1");
    program.write("b", "b = 2");
    for cap in [400, 512, 1024, 1060, 1075, 1090, 1200, 1300, 1536, 4096] {
        program.cap = cap;
        assert_eq!(program.outcome("1"), "Pinafore: 3\n", "under {cap} MiB");
    }
}

#[test]
fn a_chain_of_declarations_takes_no_more_stack_than_the_cap_leaves() {
    let mut program = Program::new(Language::Keli, "a = b\nb = 3\n= a");
    program.cap = 1150;
    assert_eq!(program.outcome("1"), "Keli: 3\n");
}

#[test]
fn a_chain_of_inferred_results_takes_no_stack_for_each_link() {
    let link = |it| format!("(x Int).f{it} = x.f{}\n", it + 1);
    let chain: String = (0..40_000).map(link).collect();
    let mut program = Program::new(Language::Keli, chain + "(x Int).f40000 = x\n= (7).f39990");
    program.cap = 512;
    assert_eq!(program.outcome("1"), "Keli: 7\n");
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_of_a_run_fits_under_the_cap() {
    let text = "word(\"a\").\nword(Y) :- word(X), Y = fn:string:concat(X, X).";
    let mut program = Program::new(Language::Mangle, text);
    program.cap = 512;
    let outcome = program.outcome("100");
    assert!(outcome.contains("evaluation stopped at the memory limit"), "{outcome}");
}
