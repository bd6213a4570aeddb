//! Files in a scratch folder, and what declan says of them in short.

use std::{
    fs,
    process::{Command, Output},
};

use declan_ide::Language;
use tempfile::TempDir;

/// How often a piece of text is repeated to make an absurd program.
pub const MANY: usize = 100_000;

/// The lines that `line` makes of each number below `count` and the one after it.
pub fn steps(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1) + "\n").collect()
}

pub struct Program {
    folder: TempDir,
    language: Language,
    /// The cap on address space, in MiB.
    pub cap: usize,
}

impl Program {
    pub fn new(language: Language, main: impl AsRef<[u8]>) -> Program {
        let program = Program { folder: TempDir::new().unwrap(), language, cap: 2048 };
        program.write("main", main);
        program
    }

    /// A program whose result is `expression`.
    pub fn of_expression(language: Language, expression: &str) -> Program {
        let text = match language {
            Language::Mangle => format!("p({expression})."),
            Language::Keli => format!("= {expression}"),
            Language::Styx => format!("unit main;\nconst s32 a = {expression};"),
            _ => expression.to_owned(),
        };
        Program::new(language, text)
    }

    pub fn write(&self, stem: &str, bytes: impl AsRef<[u8]>) {
        let name = format!("{stem}.{}", self.language.extension());
        fs::write(self.folder.path().join(name), bytes).unwrap();
    }

    fn run(&self, args: &[&str]) -> Output {
        let declan = env!("CARGO_BIN_EXE_declan");
        let mut command = Command::new(declan);
        if cfg!(target_os = "linux") {
            // The cap on time only ends a hang. An unoptimised build is ten times as slow.
            let script = format!("ulimit -v {} && ulimit -t 120 && exec \"$@\"", self.cap << 10);
            command = Command::new("sh");
            command.args(["-c", &script, "sh", declan]);
        }
        let output = command.args(args).current_dir(&self.folder).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!errors.contains("panicked"), "{args:?}: {errors}");
        assert!(output.status.code().is_some(), "{args:?}: {}: {errors}", output.status);
        output
    }

    /// One line: the language, then the first message of `check`, or else what `eval` gives.
    pub fn outcome(&self, budget: &str) -> String {
        let main = format!("main.{}", self.language.extension());
        // No Mangle file names the others.
        let entry = if self.language == Language::Mangle { "." } else { &main };
        let checked = self.run(&["check", "--format", "short", entry]);
        let run = self.run(&["eval", "--budget", budget, entry]);
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let outcome = if !checked.status.success() {
            assert_eq!(run.status.code(), checked.status.code());
            let report = text(&checked.stdout) + &text(&checked.stderr);
            let first = report.lines().next().unwrap().split_once(": ").unwrap().1;
            match report.lines().count() {
                1 => shortened(first),
                count => format!("{} (and {} more)", shortened(first), count - 1),
            }
        } else if run.status.success() {
            shortened(text(&run.stdout).lines().last().unwrap_or("(no output)"))
        } else {
            format!("runs into {}", shortened(text(&run.stderr).lines().next().unwrap()))
        };
        format!("{}: {outcome}\n", self.language)
    }
}

fn shortened(line: &str) -> String {
    match line.char_indices().nth(110) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    }
}

/// The outcome of each text.
pub fn outcomes<const N: usize>(budget: &str, texts: [(Language, String); N]) -> String {
    texts.map(|(language, text)| Program::new(language, text).outcome(budget)).concat()
}
