//! All that is wrong with a file, gathered from every layer and placed in its text.

mod consequences;
mod edits;
mod policy;
mod unused;

use declan_base_db::File;
use declan_hir_def::{
    Chunk, DefDatabase, chunks, def_map, frontend, frontend_of, import_diagnostics, lowered,
};
use declan_hir_eval::{evaluator, evaluator_of};
use declan_hir_ty::{Targets, checker, checker_of};
use declan_syntax::{Code, Language, Severity, SyntaxError, TextRange};

use self::consequences::Damage;
pub(crate) use self::edits::edit;
use crate::{Database, FileId, FileRange, Module};

/// A diagnostic of the layers below, once its places are known.
type Placed = declan_hir_def::Diagnostic<FileRange>;

/// A fault in a program, or a doubt about it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of fault.
    pub code: &'static Code,
    /// How bad it is, after the project's rules.
    pub severity: Severity,
    /// Where it is. The range is empty if something is missing there.
    pub location: FileRange,
    /// What is wrong.
    pub message: String,
    /// A few words to stand under the place.
    pub label: Option<String>,
    /// Other places that bear on it.
    pub related: Vec<Related>,
    /// How to mend it.
    pub help: Option<String>,
    /// Edits that mend it, the likeliest first.
    pub fixes: Vec<Fix>,
}

/// A further place of a message.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// The place.
    pub location: FileRange,
    /// What is there.
    pub message: String,
}

/// A way to mend a [`Diagnostic`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, as a command.
    pub title: String,
    /// The edits. They do not overlap, and all count from the text as it is now.
    pub edits: Vec<TextEdit>,
    /// Whether nothing else can be meant, so that it may be applied unseen.
    pub certain: bool,
}

/// Text to put in place of other text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    /// The text to replace.
    pub location: FileRange,
    /// The text to put there.
    pub replacement: String,
}

impl Fix {
    /// A fix that is likely, though not certain.
    #[doc(hidden)]
    pub fn new(title: String, edits: Vec<TextEdit>) -> Fix {
        Fix { title, edits, certain: false }
    }
}

impl TextEdit {
    /// An edit that puts `replacement` at `location`.
    pub fn new(location: FileRange, replacement: impl Into<String>) -> TextEdit {
        TextEdit { location, replacement: replacement.into() }
    }
}

/// Every code that a [`Diagnostic`] can have, sorted by name.
pub fn codes() -> Vec<&'static Code> {
    let of_language = |&it: &Language| [frontend(it).codes, checker(it).codes, evaluator(it).codes];
    let shared = [declan_hir_def::codes::ALL, declan_hir_ty::codes::ALL, crate::codes::ALL];
    let lists = Language::ALL.iter().flat_map(of_language).chain(shared);
    let mut all: Vec<_> =
        lists.flatten().copied().chain(declan_syntax::codes_of_syntax()).collect();
    all.sort_by_key(|code| code.name);
    all.dedup();
    all
}

impl Module {
    /// All that is wrong with it, in the order of the text. The project's rules and the comments
    /// that silence a code are applied.
    pub fn diagnostics(self, db: &Database) -> Vec<Diagnostic> {
        let lowered = lowered(db, self.file);
        if let [only] = &lowered.syntax_errors[..]
            && only.code == declan_syntax::codes::BINARY_FILE
        {
            return self.finish(db, vec![of_syntax(self.file(), only)]);
        }
        let here = |range: &TextRange| FileRange { file: self.file(), range: *range };
        let mut found: Vec<Placed> = lowered.diagnostics.iter().map(|it| it.map(here)).collect();
        let analysed = analysis_diagnostics(db, self.file).iter();
        found.extend(analysed.map(|it| it.map(|&anchor| FileRange::of(db, anchor))));
        if !found.is_empty() {
            let damage = Damage::of(db, self.file);
            found.retain(|it| !damage.may_explain(it));
        }
        found.extend(lowered.syntax_errors.iter().map(|it| of_syntax(self.file(), it)));
        found.extend(of_encoding(db, self.file));
        self.finish(db, found)
    }

    fn finish(self, db: &Database, found: Vec<Placed>) -> Vec<Diagnostic> {
        let mut found: Vec<_> = found.into_iter().map(|it| edits::finish(db, it)).collect();
        policy::apply(db, self, &mut found);
        let order = |it: &Diagnostic| (it.location.range.start(), it.severity, it.code.name);
        found.sort_by(|a, b| (order(a), &a.message).cmp(&(order(b), &b.message)));
        found.dedup_by(|a, b| (a.location, &a.message) == (b.location, &b.message));
        // What has drawn a warning needs no hint as well.
        found.dedup_by(|later, first| {
            (later.severity, first.severity) == (Severity::Hint, Severity::Warning)
                && later.location.range.start() == first.location.range.start()
        });
        found
    }
}

/// What the queries find in `file`. It holds no offsets, so a comment does not change it.
#[salsa::tracked(returns(deref))]
fn analysis_diagnostics(db: &dyn DefDatabase, file: File) -> Vec<declan_hir_def::Diagnostic> {
    let mut found = import_diagnostics(db, file);
    let is_here = |it: &declan_hir_def::Diagnostic| it.place.item.file == file;
    found.extend(def_map(db, file).diagnostics.iter().filter(|it| is_here(it)).cloned());
    let parts: Vec<_> = chunks(db, file).map(|it| findings(db, it)).collect();
    found.extend(parts.iter().flat_map(|it| &it.diagnostics).cloned());
    found.extend((frontend_of(db, file).check_file)(db, file));
    found.extend((checker_of(db, file).check_file)(db, file));
    found.extend((evaluator_of(db, file).check_file)(db, file));
    found.retain(is_here);
    // What looks unused may be just what a failed use was meant for.
    if found.iter().all(|it| it.severity != Severity::Error) {
        found.extend(unused::hints(db, file, parts.iter().map(|it| &it.usage)));
    }
    found
}

#[derive(PartialEq, Eq)]
struct Findings {
    diagnostics: Vec<declan_hir_def::Diagnostic>,
    usage: unused::Usage,
}

#[salsa::tracked]
fn findings<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> Findings {
    let targets: Vec<_> = chunk.items(db).map(|it| (it, Targets::new(db, it))).collect();
    Findings {
        diagnostics: targets.iter().flat_map(|(_, it)| it.diagnostics()).cloned().collect(),
        usage: unused::Usage::of(&targets),
    }
}

fn of_syntax(file: FileId, error: &SyntaxError) -> Placed {
    let mut found = Placed::new(error.code, FileRange { file, range: error.range }, &error.message);
    found.help = error.help.clone();
    found.fixes.extend(error.fix.iter().map(|fix| {
        let (how, place) =
            (declan_hir_def::Placement::Replace, FileRange { file, range: fix.range });
        let guess = declan_hir_def::Fix::new(&fix.title, how, place, &fix.replacement);
        declan_hir_def::Fix { certain: fix.certain, ..guess }
    }));
    found
}

fn of_encoding(db: &Database, file: File) -> Option<Placed> {
    let encoding = file.contents(db).as_ref().ok()?.guessed_encoding?;
    let (start, first) = file.text(db).char_indices().find(|(_, it)| !it.is_ascii())?;
    let range = TextRange::at((start as u32).into(), declan_syntax::TextSize::of(first));
    let message = format!("this file is not UTF-8, and was read as {encoding}");
    let place = FileRange { file: FileId(file), range };
    Some(Placed::new(crate::codes::LEGACY_ENCODING, place, message).help("save it as UTF-8"))
}
