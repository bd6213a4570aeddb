//! A check of many files: what it reaches, what it frees, and how it stops.

use std::sync::{Mutex, mpsc};

use declan_ide::Language;
use declan_test_fixture::Fixture;

/// Module `n` imports modules `2n + 1` and `2n + 2`. Each has a fault, and `padding` bytes of comment.
fn tree_of_modules(count: usize, padding: usize) -> Fixture {
    let module = |own: usize| {
        let import = |it| format!("import \"m{it}\" end; b{it} = a{it};\n");
        let imports: String = (2 * own + 1..count).take(2).map(import).collect();
        let comment = "x".repeat(padding);
        (
            format!("m{own}.pinafore"),
            format!("{imports}a{own} = 1;\nc{own} = nowhere;\n# {comment}\n"),
        )
    };
    Fixture::of_files((0..count).map(module).collect())
}

#[test]
fn each_needed_file_is_checked_once_and_reported_in_the_order_of_paths() {
    let fixture = tree_of_modules(40, 0);
    let (steps, main) = (Mutex::new(Vec::new()), fixture.main());
    let progress = |done, known| steps.lock().unwrap().push((done, known));
    let report = fixture.analysis().check(&[main, main], progress).unwrap();
    let mut files = fixture.files();
    files.sort_by_key(|&it| fixture.path(it));
    assert_eq!(report.files, files);
    assert!(report.diagnostics.iter().map(|it| it.location.file).eq(files));
    let mut steps = steps.into_inner().unwrap();
    steps.sort();
    assert!(steps.iter().map(|it| it.0).eq(1..=40));
    assert_eq!(steps.last(), Some(&(40, 40)));
}

#[test]
fn only_a_large_check_frees_bodies() {
    // What was freed cannot be compared, so both items of the file are resolved again.
    for (padding, resolved) in [(0, "resolutions: 1\n"), (300_000, "resolutions: 2\n")] {
        let mut fixture = tree_of_modules(4, padding);
        let ran = fixture.queries_after(|it| it.replace("m3.pinafore", "a3 = 1", "a3 = 2"));
        assert!(ran.contains(resolved), "{ran}");
        assert_eq!(fixture.diagnostics(), tree_of_modules(4, 0).diagnostics());
    }
}

#[test]
fn what_was_freed_is_found_again() {
    for &language in Language::ALL.iter() {
        let (fresh, freed) = (Fixture::sample(language), Fixture::sample(language));
        freed.check_and_evict();
        for (one, other) in fresh.files().into_iter().zip(freed.files()) {
            assert_eq!(freed.resolutions(other), fresh.resolutions(one));
        }
        assert_eq!(freed.eval_with(|_| {}), fresh.eval_with(|_| {}));
    }
}

#[test]
fn a_change_stops_every_thread_of_a_check() {
    let mut fixture = tree_of_modules(40, 0);
    let (analysis, main) = (fixture.analysis(), fixture.main());
    let (started, has_started) = mpsc::channel();
    let worker =
        std::thread::spawn(
            move || {
                while analysis.check(&[main], |_, _| _ = started.send(())).is_ok() {}
            },
        );
    has_started.recv().unwrap();
    fixture.replace("m0.pinafore", "nowhere", "1");
    worker.join().unwrap();
    assert_eq!(fixture.check().len(), 39);
}
