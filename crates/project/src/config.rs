//! `declan.toml`: from its text to settings, and to what is wrong with it.

use std::{
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use declan_base_db::{Level, Project, ReadError, Settings};
use declan_syntax::{Code, Language, Severity, TextRange, TextSize};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use crate::{
    SourceText,
    codes::{INVALID_CONFIGURATION, UNKNOWN_SETTING},
};

/// The name of the file that marks a project's root and holds its settings.
pub const CONFIG_FILE: &str = "declan.toml";

/// One `declan.toml`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Config {
    /// Where the file is.
    pub path: PathBuf,
    /// Its text, which is empty if it cannot be read.
    pub text: Arc<str>,
    /// Its folder, and those of its settings that could be understood.
    pub project: Project,
    /// What is wrong with it, in the order of the text.
    pub problems: Vec<Problem>,
    pub(crate) exclude: Arc<Gitignore>,
}

/// A fault in a `declan.toml`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The kind of fault.
    pub code: &'static Code,
    /// How bad it is.
    pub severity: Severity,
    /// Where it is in [`Config::text`].
    pub range: TextRange,
    /// What is wrong.
    pub message: String,
}

impl Config {
    /// Whether the file has an error, and not merely warnings.
    pub fn is_broken(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Error)
    }

    /// The `declan.toml` of `root`, if there is one.
    pub(crate) fn load(root: &Path, codes: Option<&[&'static str]>) -> Option<Config> {
        let path = root.join(CONFIG_FILE);
        let mut reader = Reader {
            codes,
            settings: Settings::default(),
            exclude: GitignoreBuilder::new(root),
            problems: Vec::new(),
        };
        let text = match SourceText::read(&path) {
            Ok(source) => source.contents().text,
            Err(ReadError::IsFolder | ReadError::NotFound) => return None,
            // A folder that cannot be entered hides whether it has such a file.
            Err(_) if path.symlink_metadata().is_err() => return None,
            Err(error) => {
                reader.invalid(0..0, format!("cannot read `{CONFIG_FILE}`: {error}"));
                Arc::default()
            }
        };
        reader.document(&text);
        let exclude = reader.exclude.build().unwrap_or_else(|error| {
            reader.invalid(0..0, format!("`exclude` cannot be used: {error}"));
            Gitignore::empty()
        });
        let Reader { settings, mut problems, .. } = reader;
        problems.sort_by_key(|problem| problem.range.start());
        problems.retain_mut(|problem| {
            let level = settings.rules.get(problem.code.name);
            let level = level.filter(|_| problem.severity != Severity::Error);
            if level == Some(&Level::Error) {
                problem.severity = Severity::Error;
            }
            level != Some(&Level::Off)
        });
        let project = Project::new(root, settings);
        Some(Config { path, text, project, problems, exclude: Arc::new(exclude) })
    }
}

/// Of the `known` words, the one that is most like `word`.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.chars().take(100).collect::<String>().to_lowercase();
    let likeness = |known: &str| strsim::normalized_damerau_levenshtein(&word, known);
    known.into_iter().min_by(|a, b| likeness(b).total_cmp(&likeness(a)))
}

type Value<'a> = Spanned<DeValue<'a>>;
type ReadValue = fn(&mut Reader<'_>, &str, &Value<'_>);

/// Every key, by its dotted name, and how to read its value.
const KEYS: &[(&str, ReadValue)] = &[
    ("exclude", |reader, key, value| reader.exclude(key, value)),
    ("rules", |reader, key, value| reader.rules(key, value)),
    ("pinafore", |reader, key, value| reader.section(key, value)),
    ("pinafore.version", |reader, key, value| {
        let version = reader.choice(key, value, Language::Pinafore.versions());
        reader.settings.pinafore.version = version.map(str::to_owned);
    }),
    ("pinafore.search-path", |reader, key, value| {
        let folders = reader.strings(key, value, |_, folder| Ok(PathBuf::from(folder)));
        reader.settings.pinafore.search_path = Some(folders);
    }),
    ("mangle", |reader, key, value| reader.section(key, value)),
    ("mangle.programs", |reader, key, value| {
        for program in reader.list(key, value, "a list of lists of patterns") {
            if !program.get_ref().is_array() {
                return reader.mismatch(&format!("each item of `{key}`"), program, "a list");
            }
            let patterns = reader.strings(key, program, |_, pattern| glob(pattern));
            reader.settings.mangle.programs.push(patterns);
        }
    }),
    ("mangle.standalone", |reader, key, value| {
        reader.settings.mangle.standalone = reader.strings(key, value, |_, pattern| glob(pattern));
    }),
    ("mangle.external", |reader, key, value| {
        reader.settings.mangle.external = reader.strings(key, value, |_, name| predicate(name));
    }),
    ("styx", |reader, key, value| reader.section(key, value)),
    ("styx.versions", |reader, key, value| {
        reader.settings.styx.versions = reader.strings(key, value, |_, name| Ok(name.to_owned()));
    }),
];

fn glob(pattern: &str) -> Result<String, String> {
    let pattern = pattern.trim_start_matches("./");
    match globset::Glob::new(pattern) {
        Ok(_) => Ok(pattern.to_owned()),
        Err(error) => Err(format!("`{pattern}` is not a pattern: {}", error.kind())),
    }
}

fn predicate(text: &str) -> Result<String, String> {
    match text.rsplit_once('/') {
        Some((name, arity)) if !name.is_empty() && arity.parse::<u32>().is_ok() => Ok(text.into()),
        _ => Err(format!("`{text}` must be a name and an arity, as in `user/1`")),
    }
}

struct Reader<'a> {
    codes: Option<&'a [&'static str]>,
    settings: Settings,
    exclude: GitignoreBuilder,
    problems: Vec<Problem>,
}

impl Reader<'_> {
    fn document(&mut self, text: &str) {
        match DeTable::parse(text) {
            Ok(table) => self.keys("", table.get_ref()),
            Err(error) => {
                let message = format!("this is not valid TOML: {}", error.message());
                self.invalid(error.span().unwrap_or_default(), message);
            }
        }
    }

    fn section(&mut self, name: &str, value: &Value<'_>) {
        if let Some(table) = self.table(name, value) {
            self.keys(&format!("{name}."), table);
        }
    }

    fn keys(&mut self, prefix: &str, table: &DeTable<'_>) {
        for (key, value) in table {
            let name = format!("{prefix}{}", key.get_ref());
            match KEYS.iter().find(|(known, _)| *known == name) {
                Some((_, read)) => read(self, &name, value),
                None => self.unknown_key(prefix, key.get_ref(), key.span()),
            }
        }
    }

    fn unknown_key(&mut self, prefix: &str, key: &str, span: Range<usize>) {
        let all = || KEYS.iter().map(|(name, _)| name.rsplit_once('.').unwrap_or(("", name)));
        let table = prefix.trim_end_matches('.');
        let advice = match all().find(|&(_, name)| name == key) {
            Some(("", _)) => "it belongs at the top, before any table".to_owned(),
            Some((other, _)) if table.is_empty() => format!("it belongs in `[{other}]`"),
            _ => {
                let siblings = all().filter(|&(parent, _)| parent == table).map(|(_, name)| name);
                format!("the nearest known one is `{}`", nearest(key, siblings).unwrap_or_default())
            }
        };
        self.report(UNKNOWN_SETTING, span, format!("unknown key `{prefix}{key}`; {advice}"));
    }

    fn exclude(&mut self, key: &str, value: &Value<'_>) {
        self.strings(key, value, |reader, pattern| {
            let checked = glob(pattern)?;
            // `./vendor` means the one in the root, which `.gitignore` spells `/vendor`.
            let anchor = if pattern.starts_with("./") { "/" } else { "" };
            let added = reader.exclude.add_line(None, &format!("{anchor}{checked}"));
            added.map(drop).map_err(|error| error.to_string())
        });
    }

    fn rules(&mut self, name: &str, value: &Value<'_>) {
        for (key, value) in self.table(name, value).into_iter().flatten() {
            let code: &str = key.get_ref();
            if let Some(codes) = self.codes.filter(|codes| !codes.contains(&code)) {
                let nearest = nearest(code, codes.iter().copied()).unwrap_or_default();
                let message =
                    format!("unknown code `{code}`; the nearest known one is `{nearest}`");
                self.report(UNKNOWN_SETTING, key.span(), message);
                continue;
            }
            let choices = ["off", "warn", "error"];
            let level = match self.choice(&format!("{name}.{code}"), value, &choices) {
                Some("off") => Level::Off,
                Some("warn") => Level::Warn,
                Some(_) => Level::Error,
                None => continue,
            };
            self.settings.rules.insert(code.to_owned(), level);
        }
    }

    fn table<'v, 'i>(&mut self, key: &str, value: &'v Value<'i>) -> Option<&'v DeTable<'i>> {
        let table = value.get_ref().as_table();
        if table.is_none() {
            self.mismatch(&format!("`{key}`"), value, "a table");
        }
        table
    }

    fn list<'v, 'i>(&mut self, key: &str, value: &'v Value<'i>, wanted: &str) -> &'v [Value<'i>] {
        let Some(list) = value.get_ref().as_array() else {
            self.mismatch(&format!("`{key}`"), value, wanted);
            return &[];
        };
        list
    }

    fn strings<T>(
        &mut self,
        key: &str,
        value: &Value<'_>,
        convert: impl Fn(&mut Self, &str) -> Result<T, String>,
    ) -> Vec<T> {
        let mut converted = Vec::new();
        for item in self.list(key, value, "a list of strings") {
            match item.get_ref().as_str().map(|text| convert(self, text)) {
                Some(Ok(it)) => converted.push(it),
                Some(Err(message)) => self.invalid(item.span(), message),
                None => self.mismatch(&format!("this item of `{key}`"), item, "a string"),
            }
        }
        converted
    }

    fn choice<'c>(&mut self, key: &str, value: &Value<'_>, choices: &[&'c str]) -> Option<&'c str> {
        let text = value.get_ref().as_str();
        let chosen = choices.iter().copied().find(|&choice| Some(choice) == text);
        if chosen.is_none() {
            let quotes = if text.is_none() { ", in quotes" } else { "" };
            let choices = choices.join("\", \"");
            self.invalid(value.span(), format!("`{key}` must be one of \"{choices}\"{quotes}"));
        }
        chosen
    }

    fn mismatch(&mut self, subject: &str, value: &Value<'_>, wanted: &str) {
        let found = match value.get_ref() {
            DeValue::String(_) => "a string",
            DeValue::Integer(_) | DeValue::Float(_) => "a number",
            DeValue::Boolean(_) => "a boolean",
            DeValue::Datetime(_) => "a date",
            DeValue::Array(_) => "a list",
            DeValue::Table(_) => "a table",
        };
        self.invalid(value.span(), format!("{subject} must be {wanted}, not {found}"));
    }

    fn invalid(&mut self, span: Range<usize>, message: String) {
        self.report(INVALID_CONFIGURATION, span, message);
    }

    fn report(&mut self, code: &'static Code, span: Range<usize>, message: String) {
        let range = TextRange::at(TextSize::new(span.start as u32), (span.len() as u32).into());
        self.problems.push(Problem { code, severity: code.severity, range, message });
    }
}
