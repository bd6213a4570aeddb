//! From the paths on the command line to a database that holds their files and settings.

use std::{
    env, fs, io,
    mem::ManuallyDrop,
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use declan_ide::{
    Analysis, AnalysisHost, Cancellable, Change, FileId, Language, Project, ReadError,
};
use declan_project::{Config, Dependencies, Disk, SourceText, normalize, relative_to};

use crate::{
    args::Input,
    outcome::Outcome,
    report::{self, Places},
    terminal,
};

const STDIN_NAME: &str = "<stdin>";

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub struct Workspace {
    /// The working folder.
    folder: PathBuf,
    disk: Disk,
    /// Freeing a large database takes longer than leaving it to the system.
    host: ManuallyDrop<AnalysisHost>,
    projects: Vec<Project>,
    stdin: Option<SourceText>,
}

/// What the paths of a command came to.
#[derive(Default)]
pub struct Opened {
    /// The files, in the order in which they were named.
    pub files: Vec<FileId>,
    /// What was asked for and cannot be read.
    pub errors: Vec<String>,
    /// What was passed over.
    pub warnings: Vec<String>,
}

impl Workspace {
    pub fn new() -> Outcome<Workspace> {
        let folder = env::current_dir();
        let folder = folder.map_err(|error| format!("cannot use the working folder: {error}"))?;
        let disk = Disk::new(Some(&declan_ide::codes()));
        let host = ManuallyDrop::new(AnalysisHost::with_file_system(disk.clone()));
        Ok(Workspace { folder, disk, host, projects: Vec::new(), stdin: None })
    }

    /// A workspace of `paths`, for a command that needs all of them and sound settings.
    pub fn of(paths: &[PathBuf], input: Input) -> Outcome<(Workspace, Vec<FileId>)> {
        let mut workspace = Workspace::new()?;
        let Opened { files, mut errors, warnings } = workspace.open(paths, input)?;
        warnings.iter().for_each(|warning| terminal::warning(warning));
        if let Some(last) = errors.pop() {
            errors.iter().for_each(|error| terminal::error(error));
            return Err(last.into());
        }
        report::complain(&workspace.places().problems(&workspace.configs()));
        match workspace.broken_config() {
            Some(error) => Err(error.into()),
            None => Ok((workspace, files)),
        }
    }

    /// Like [`of`](Self::of), for a command that takes no folder.
    pub fn of_file(path: &Path, input: Input) -> Outcome<(Workspace, FileId)> {
        if path.is_dir() && !is_stdin(path) {
            return Err(format!("`{}` is a folder; name a file in it", path.display()).into());
        }
        let (workspace, files) = Workspace::of(&[path.to_owned()], input)?;
        Ok((workspace, *files.first().ok_or("no file was given")?))
    }

    /// Makes the files that `paths` name or hold the program.
    pub fn open(&mut self, paths: &[PathBuf], input: Input) -> Outcome<Opened> {
        let (mut opened, mut change) = (Opened::default(), Change::new());
        let mut found = Vec::new();
        for given in paths {
            let path = self.absolute(given);
            if is_stdin(given) {
                change.set_text(&path, self.read_stdin()?.text());
            } else if path.is_dir() {
                found.extend(self.scan(&path, &mut opened).into_iter().map(|path| (path, false)));
                continue;
            }
            if let Some(language) = input.language {
                change.set_language(&path, language);
            }
            self.disk.config(path.parent().unwrap_or(&path));
            found.push((path, true));
        }
        self.host.apply_change(change);
        self.update_projects();

        let (analysis, mut entries) = (self.analysis(), Vec::new());
        let mut seen = std::collections::HashSet::new();
        for (path, was_named) in found.iter().filter(|(path, _)| seen.insert(path)) {
            let file = match analysis.file(path)? {
                Ok(file) => file,
                Err(error) => {
                    opened.errors.push(self.cannot_read(path, &error));
                    continue;
                }
            };
            match analysis.language(file)? {
                None if *was_named => opened.errors.push(unknown_language(&self.name(path))),
                language if input.language.is_some_and(|it| language != Some(it)) => {}
                _ => {
                    opened.files.push(file);
                    entries.push(path.clone());
                }
            }
        }
        drop(analysis);
        if opened.files.is_empty() && opened.errors.is_empty() {
            opened.warnings.push(format!("found no source files ({})", extensions(input)));
        }
        self.apply(|change| change.set_entries(Some(entries)));
        Ok(opened)
    }

    fn scan(&self, folder: &Path, opened: &mut Opened) -> Vec<PathBuf> {
        let scan = self.disk.scan(folder);
        for (path, error) in &scan.skipped {
            if path == folder {
                opened.errors.push(self.cannot_read(path, error));
            } else {
                opened.warnings.push(format!("skipped `{}`: {error}", self.name(path)));
            }
        }
        scan.files
    }

    fn read_stdin(&mut self) -> Outcome<&SourceText> {
        let source = self.stdin.take().map_or_else(|| SourceText::from_reader(io::stdin()), Ok);
        let source = source.map_err(|error| format!("cannot read standard input: {error}"))?;
        Ok(self.stdin.insert(source))
    }

    /// The file as it is stored now, which tells its encoding.
    pub fn stored(&self, path: &Path) -> Result<SourceText, ReadError> {
        match &self.stdin {
            Some(source) if path == self.folder.join(STDIN_NAME) => Ok(source.clone()),
            _ => SourceText::read(path),
        }
    }

    /// Asks `query`, and again if an import led it to a `declan.toml` that was not yet in force.
    pub fn ask<T>(&mut self, query: impl Fn(&Analysis) -> Cancellable<T>) -> Outcome<T> {
        loop {
            let answer = query(&self.analysis())?;
            if !self.update_projects() {
                return Ok(answer);
            }
        }
    }

    fn update_projects(&mut self) -> bool {
        let mut projects = vec![Project::unconfigured(&self.folder)];
        projects.extend(self.configs().iter().map(|config| config.project.clone()));
        let changed = projects != self.projects;
        if changed {
            self.projects = projects.clone();
            self.apply(|change| change.set_projects(projects));
        }
        changed
    }

    /// Makes all files of the project the program, as in an editor.
    pub fn take_in_all_files(&mut self) {
        self.apply(|change| change.set_entries(None));
    }

    /// Reads every file, listing and `declan.toml` again.
    pub fn reload(&mut self) {
        self.disk.forget_configs();
        let root = self.folder.ancestors().last().unwrap_or(&self.folder).to_owned();
        self.apply(|change| change.refresh(root));
    }

    fn apply(&mut self, fill: impl FnOnce(&mut Change) -> &mut Change) {
        let mut change = Change::new();
        fill(&mut change);
        self.host.apply_change(change);
    }

    /// A snapshot. Any change to the workspace waits until it is dropped.
    pub fn analysis(&self) -> Analysis {
        self.host.analysis()
    }

    /// Holds a snapshot, as [`analysis`](Self::analysis) does.
    pub fn places(&self) -> Places {
        Places::new(self.analysis(), self.folder.clone())
    }

    pub fn configs(&self) -> Vec<Arc<Config>> {
        self.disk.configs()
    }

    pub fn broken_config(&self) -> Option<String> {
        let config = self.configs().into_iter().find(|config| config.is_broken())?;
        Some(format!("cannot go on until `{}` is mended", self.name(&config.path)))
    }

    pub fn dependencies(&self) -> Dependencies {
        self.disk.dependencies()
    }

    /// `path` as it is printed.
    pub fn name(&self, path: &Path) -> String {
        relative_to(path, &self.folder).display().to_string()
    }

    fn absolute(&self, given: &Path) -> PathBuf {
        let path = self.folder.join(if is_stdin(given) { Path::new(STDIN_NAME) } else { given });
        // After a symbolic link, only the disk knows where `..` leads.
        let is_up = |path: &&Path| path.components().next_back() == Some(Component::ParentDir);
        let real = path.ancestors().find(is_up).and_then(|start| {
            Some(fs::canonicalize(start).ok()?.join(path.strip_prefix(start).ok()?))
        });
        normalize(&real.unwrap_or(path))
    }

    fn cannot_read(&self, path: &Path, error: &ReadError) -> String {
        format!("cannot read `{}`: {error}", self.name(path))
    }
}

fn unknown_language(name: &str) -> String {
    let extensions = extensions(Input { language: None });
    format!("cannot tell the language of `{name}`; give `--language`, or use one of {extensions}")
}

fn extensions(input: Input) -> String {
    let languages =
        Language::ALL.iter().filter(|&&it| input.language.is_none_or(|only| only == it));
    languages.map(|it| format!(".{}", it.extension())).collect::<Vec<_>>().join(", ")
}
