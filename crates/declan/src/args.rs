//! The commands and their flags. The doc comments are the text of `--help`.

use std::path::PathBuf;

use clap::{
    ColorChoice, Parser, Subcommand, ValueEnum, ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
};
use declan_ide::Language;

const EXIT_STATUS: &str = "Exit status: 0 if no error was found, 1 if the program has an error, \
                           2 if declan could not do the job.";

#[derive(Debug, Parser)]
#[command(name = "declan", version, about, after_help = EXIT_STATUS)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value_t, display_order = 100)]
    pub color: ColorChoice,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Report the errors in files and folders, and in what they import
    #[command(after_help = EXIT_STATUS)]
    Check(Check),
    /// Run a program and print its result
    Eval(Eval),
    /// Print where the name at a position is defined
    Definition(Navigate),
    /// Print each use of the name at a position
    References(Navigate),
    /// Show what the analysis knows of a file or a folder
    Inspect(Inspect),
    /// Print the syntax tree of a file
    Parse(Parse),
    /// Describe a diagnostic, with an example and its mend
    Explain {
        /// A code such as `unresolved-name`; without one, all are listed
        code: Option<String>,
    },
    /// Run the language server, on standard input and output
    Lsp {
        /// Changes nothing; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print the script that makes a shell complete declan's commands and flags
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, clap::Args)]
pub struct Check {
    /// Files and folders; `-` is standard input
    #[arg(value_name = "PATH", default_value = ".", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
    /// Exit with 1 on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Apply the mends that are certain, then report what is left
    #[arg(long)]
    pub fix: bool,
    /// Check again whenever a file changes
    #[arg(long, conflicts_with = "fix")]
    pub watch: bool,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    /// With the source shown
    #[default]
    Human,
    /// One line each
    Short,
    /// One JSON document
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

impl ReportFormat {
    pub fn is_for_people(self) -> bool {
        matches!(self, ReportFormat::Human | ReportFormat::Short)
    }
}

#[derive(Debug, clap::Args)]
pub struct Eval {
    /// The files of the program; `-` is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub paths: Vec<PathBuf>,
    /// Multiply the limits on steps, depth, memory and time by this number
    #[arg(long, value_name = "TIMES", default_value = "1", value_parser = budget)]
    pub budget: f64,
    /// Of a program that derives facts, print only those that match, as in 'p(X, /a)'
    #[arg(long)]
    pub query: Option<String>,
    #[command(flatten)]
    pub input: Input,
}

fn budget(text: &str) -> Result<f64, &'static str> {
    let times = text.parse().ok().filter(|times: &f64| *times > 0.0 && times.is_finite());
    times.ok_or("expected a number above 0, such as 10")
}

#[derive(Debug, clap::Args)]
pub struct Navigate {
    /// Lines and columns start at 1, and columns count characters
    #[arg(value_name = "FILE:LINE:COLUMN", value_parser = position, allow_hyphen_values = true)]
    pub position: Position,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, Clone)]
pub struct Position {
    pub path: PathBuf,
    pub line: u32,
    pub column: u32,
}

fn position(text: &str) -> Result<Position, &'static str> {
    let number = |text: &str| text.parse::<u32>().ok();
    let parts = || {
        let (rest, column) = text.rsplit_once(':')?;
        let (path, line) = rest.rsplit_once(':')?;
        Some(Position { path: path.into(), line: number(line)?, column: number(column)? })
    };
    match parts() {
        Some(it) if it.line == 0 || it.column == 0 => Err("lines and columns start at 1"),
        Some(it) => Ok(it),
        None => Err("expected a file, a line and a column, with colons between them"),
    }
}

#[derive(Debug, clap::Args)]
pub struct Inspect {
    /// What to show
    #[arg(value_enum)]
    pub query: Query,
    /// Files and folders; `-` is standard input
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    pub format: InspectFormat,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Query {
    /// The declarations, as written
    Items,
    /// The names that each file defines and brings in
    Names,
    /// Which file imports which
    Imports,
    /// The recursive groups, each after those it uses
    Groups,
    /// The overloads of each name
    Dispatch,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum InspectFormat {
    /// For people
    #[default]
    Text,
    /// One JSON document
    Json,
    /// A Graphviz graph, of `imports` or `groups`
    Dot,
}

#[derive(Debug, clap::Args)]
pub struct Parse {
    /// The file; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    /// Print the text of the tokens instead, which is the file again
    #[arg(long)]
    pub text: bool,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, Clone, Copy, clap::Args)]
pub struct Input {
    /// Read the named files in this language, and take only its files from folders
    #[arg(long, ignore_case = true, value_parser = language())]
    pub language: Option<Language>,
}

fn language() -> impl TypedValueParser<Value = Language> {
    let names = PossibleValuesParser::new(Language::ALL.iter().map(|it| it.name()));
    names.try_map(|name| Language::from_name(&name).ok_or("no such language"))
}
