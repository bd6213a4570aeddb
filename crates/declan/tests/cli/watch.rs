//! `check --watch`.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::Child,
    sync::mpsc::{self, Receiver},
    time::Duration,
};

use expect_test::expect;
use serde_json::Value;

use crate::scratch::Scratch;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Watch {
    child: Child,
    reports: Receiver<String>,
}

impl Watch {
    fn start(scratch: &Scratch, path: &str) -> Watch {
        let args = format!("check --watch --format json {path}");
        let mut child = scratch.command(&args).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, reports) = mpsc::channel();
        std::thread::spawn(move || lines.try_for_each(|line| sender.send(line.ok()?).ok()));
        Watch { child, reports }
    }

    /// Waits for a report of just these `FILE CODE`s. One of a half-made change may come first.
    #[track_caller]
    fn until(&self, wanted: &[&str]) {
        let mut last = Vec::new();
        while let Ok(line) = self.reports.recv_timeout(PATIENCE) {
            let report: Value = serde_json::from_str(&line).unwrap();
            let entry = |it: &Value| format!("{} {}", it["file"], it["code"]).replace('"', "");
            last = report["diagnostics"].as_array().unwrap().iter().map(entry).collect();
            if last == wanted {
                return;
            }
        }
        panic!("waited for {wanted:?}, and last saw {last:?}");
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn an_import_is_followed_as_it_comes_changes_and_goes() {
    let scratch = Scratch::new(&[("main.pinafore", "import \"lib/sizes\" in size")]);
    let watch = Watch::start(&scratch, "main.pinafore");
    for _ in 0..2 {
        watch.until(&["main.pinafore unresolved-import"]);
        scratch.write("lib/sizes.pinafore", "size = 1;");
        watch.until(&[]);
        scratch.write("lib/.swap", "size = missing;");
        fs::rename(scratch.path("lib/.swap"), scratch.path("lib/sizes.pinafore")).unwrap();
        watch.until(&["lib/sizes.pinafore unresolved-name"]);
        fs::remove_dir_all(scratch.path("lib")).unwrap();
    }
}

#[test]
fn new_files_and_settings_are_noticed() {
    let scratch = Scratch::new(&[("a.pinafore", "1")]);
    let watch = Watch::start(&scratch, ".");
    watch.until(&[]);
    scratch.write("new/deep/b.pinafore", "1 +");
    watch.until(&["new/deep/b.pinafore syntax-error"]);
    scratch.write("declan.toml", "exclude = [");
    watch.until(&["declan.toml invalid-configuration"]);
    scratch.write("declan.toml", "exclude = [\"new\"]");
    watch.until(&[]);
    fs::remove_file(scratch.path("declan.toml")).unwrap();
    watch.until(&["new/deep/b.pinafore syntax-error"]);
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_to_its_target() {
    let scratch = Scratch::new(&[("app/.keep", ""), ("elsewhere/real.txt", "1")]);
    std::os::unix::fs::symlink("../elsewhere/real.txt", scratch.path("app/a.pinafore")).unwrap();
    let watch = Watch::start(&scratch, "app");
    watch.until(&[]);
    scratch.write("elsewhere/real.txt", "1 +");
    watch.until(&["app/a.pinafore syntax-error"]);
}

#[test]
fn a_mistyped_path_is_not_waited_for() {
    Scratch::new(&[]).check(
        "check --watch gone.curv",
        expect![[r#"
        ! error: cannot read `gone.curv`: there is no such file
        exit 2
    "#]],
    );
}
