//! Running a checker on a workload. A figure counts only if the answer was the one meant.

use std::{
    cell::RefCell,
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use wait4::Wait4;

use super::{
    server::Server,
    workloads::{Dialect, Fault, Files, PYTHON},
};
use crate::Result;

const RUNS: usize = 3;

/// A program, and the language that it is given.
pub struct Subject<'a> {
    pub program: &'a Path,
    pub dialect: &'static Dialect,
    /// The least of each figure so far, by its name.
    pub records: RefCell<HashMap<String, f64>>,
}

/// The least of several runs of a whole process.
#[derive(Clone, Copy)]
pub struct Cost {
    pub milliseconds: f64,
    pub megabytes: f64,
}

/// Where the workloads are left, for a profiler.
pub fn workloads_folder() -> PathBuf {
    std::env::temp_dir().join("declan-bench")
}

impl Subject<'_> {
    pub fn is_ty(&self) -> bool {
        self.dialect.name == PYTHON.name
    }

    /// The least that the figure of this name has been, with `value` counted.
    pub fn least(&self, name: String, value: f64) -> f64 {
        *self.records.borrow_mut().entry(name).and_modify(|it| *it = it.min(value)).or_insert(value)
    }

    pub fn write(&self, name: &str, files: Files) -> Result<PathBuf> {
        let folder = workloads_folder().join(format!("{}-{name}", self.dialect.extension));
        _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder)?;
        for (path, text) in files {
            fs::write(folder.join(path), text)?;
        }
        Ok(folder.canonicalize()?)
    }

    /// `check`, which must report just so many errors, and nothing else.
    pub fn check(&self, folder: &Path, errors: usize) -> Result<Cost> {
        let format = if self.is_ty() { "--output-format=concise" } else { "--format=short" };
        let is_about_file = |line: &str| line.contains(&format!(".{}:", self.dialect.extension));
        self.run(folder, &["check", format], errors > 0, errors, is_about_file)
    }

    /// A run that must print just so many `counted` lines.
    pub fn run(
        &self,
        folder: &Path,
        arguments: &[&str],
        fails: bool,
        lines: usize,
        counted: impl Fn(&str) -> bool,
    ) -> Result<Cost> {
        let log = folder.with_extension("out");
        let mut least = Cost { milliseconds: f64::MAX, megabytes: f64::MAX };
        for _ in 0..RUNS {
            let mut command = Command::new(self.program);
            command.args(arguments).current_dir(folder).stderr(Stdio::null());
            command.stdout(fs::File::create(&log)?);
            let start = Instant::now();
            let ended = command.spawn()?.wait4()?;
            let (time, size) =
                (start.elapsed().as_secs_f64() * 1e3, ended.rusage.maxrss as f64 / 1e6);
            least.milliseconds = self.least(format!("time in {folder:?}"), time);
            least.megabytes = self.least(format!("memory in {folder:?}"), size);
            let printed = fs::read_to_string(&log)?.lines().filter(|it| counted(it)).count();
            if ended.status.code() != Some(fails.into()) || printed != lines {
                let (log, status) = (log.display(), ended.status);
                return Err(format!("{log} has {printed} results, not {lines} ({status})").into());
            }
        }
        Ok(least)
    }

    /// Opens the first and the last file of a project in the language server.
    pub fn edit(&self, folder: &Path, files: usize, items: usize) -> Result<Session> {
        let (command, language) = match self.is_ty() {
            true => ("server", "python".to_owned()),
            false => ("lsp", self.dialect.name.to_lowercase()),
        };
        let mut server = Server::start(Command::new(self.program).arg(command), folder)?;
        let mut open = [0, files - 1].map(|it| self.dialect.file_name(it)).to_vec();
        open.dedup();
        for file in &open {
            server.open(file, &language)?;
        }
        for file in &open {
            server.errors(file)?;
        }
        Ok(Session { server, dialect: self.dialect, open, item: items / 2, edits: 0 })
    }
}

pub struct Session {
    pub server: Server,
    dialect: &'static Dialect,
    /// The edited file first.
    open: Vec<String>,
    item: usize,
    edits: usize,
}

impl Session {
    /// Makes and mends `fault` in one body, in so many edits. Gives the median milliseconds until
    /// the diagnostics of all open files are back, for making or for mending, whichever is slower.
    pub fn type_in(&mut self, fault: Fault, edits: usize) -> Result<f64> {
        let mut times = [Vec::new(), Vec::new()];
        for fault in [Some(fault), None].into_iter().cycle().take(edits) {
            self.edits += 1;
            // The number is longer than any in a name, so that it is found only as itself.
            let text = self.dialect.edited_line(self.item, 1_000_000 + self.edits, fault);
            let line = self.dialect.line_number(self.item);
            let start = Instant::now();
            self.server.replace_line(&self.open[0], self.edits, line, &text)?;
            for (index, file) in self.open.iter().enumerate() {
                let errors = self.server.errors(file)?;
                if (errors > 0) != (index == 0 && fault.is_some()) {
                    return Err(format!("{file} has {errors} errors after `{text}`").into());
                }
            }
            times[usize::from(fault.is_some())].push(start.elapsed().as_secs_f64() * 1e3);
        }
        let median = |mut times: Vec<f64>| {
            times.sort_by(f64::total_cmp);
            times[times.len() / 2]
        };
        Ok(times.into_iter().map(median).fold(0.0, f64::max))
    }
}
