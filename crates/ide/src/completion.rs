//! What could be written at the cursor.
//!
//! Half-typed text often holds no name to ask about. So a placeholder is put at the cursor in a
//! copy of the file, and the language is asked what could stand in place of the use that it becomes.

mod keywords;

use declan_hir::{
    Database, Module,
    assist::{self, Candidate},
};
use declan_syntax::TokenClass;
use rustc_hash::FxHashSet;

use crate::{
    Analysis, Cancellable, DefKind, FileId, FilePosition, FileRange, Snippet, TextEdit, TextRange,
    TextSize,
    fuzzy::{Match, match_name},
    tokens::{token_left_of, tree_at},
};

/// So many completions are given at most. Each costs a signature and its docs.
const MOST_ITEMS: usize = 200;

/// What could be written at a place.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// What has been typed of the name, which any item replaces. It ends at the cursor.
    pub range: TextRange,
    /// Those that match what has been typed, the best first.
    pub items: Vec<Completion>,
    /// Whether some were left off. Ask again when more has been typed.
    pub is_incomplete: bool,
}

/// One thing that could be written.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The text to show, and to write if the snippet is not used.
    pub label: String,
    /// What it names; nothing, if it is a keyword or a form.
    pub kind: Option<DefKind>,
    /// Its signature, on one line.
    pub detail: Option<String>,
    /// What its author wrote about it, as plain text.
    pub docs: Option<String>,
    /// The text with blanks for its arguments.
    pub snippet: Option<Snippet>,
}

impl Completion {
    fn plain(label: &str, kind: Option<DefKind>) -> Completion {
        Completion { label: label.to_owned(), kind, detail: None, docs: None, snippet: None }
    }
}

/// Orders completions that match equally well.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    Local,
    File,
    Project,
    Keyword,
    BuiltIn,
}

/// The match, whether there is a qualifier to write, and the distance.
type Rank = (Match, bool, Distance);

/// The word at the cursor.
struct Word<'a> {
    module: Module,
    /// All of it, also what follows the cursor.
    range: TextRange,
    /// Its text up to the cursor.
    typed: &'a str,
    is_called: bool,
}

impl Analysis {
    /// What could be written at `position`: the names that are visible there and fit, keywords, or
    /// the paths of modules.
    pub fn completions(&self, position: FilePosition) -> Cancellable<Completions> {
        let nothing =
            Completions { range: TextRange::empty(position.offset), ..Completions::default() };
        self.with_semantics(|it| completions(it.db, position).unwrap_or(nothing))
    }
}

fn completions(db: &Database, position: FilePosition) -> Option<Completions> {
    let (module, root) = tree_at(db, position)?;
    let text = position.file.text(db);
    let word = Word::at(module, &text, position.offset);
    let around = token_left_of(&root, position.offset);
    let class = around.as_ref().and_then(|it| it.kind().class());
    let is_in_comment = class == Some(TokenClass::Comment)
        && around.is_some_and(|it| {
            it.text_range().end() > position.offset || !it.text().ends_with("*/")
        });
    if is_in_comment || class == Some(TokenClass::Number) {
        return None;
    }
    let mut ranked = Vec::new();
    for placeholder in word.placeholders() {
        let edit = TextEdit::new(FileRange { file: position.file, range: word.range }, placeholder);
        let path = db.with_edits(&[edit], |scratch| {
            let module = Module::of(scratch, FileId::find(scratch, position.file.path(db)).ok()?)?;
            let stem = placeholder.split('(').next()?;
            let range = TextRange::at(word.range.start(), TextSize::of(stem));
            ranked.extend(word.choose(
                scratch,
                module,
                stem,
                assist::candidates(scratch, module, range),
            ));
            Some(TextSize::of(assist::import_path(scratch, module, range)?.split_once(stem)?.0))
        });
        if let Some(start) = path.and_then(|before| word.range.start().checked_sub(before)) {
            let range = TextRange::new(start, position.offset);
            return Some(paths(db, module, range, text.get(std::ops::Range::from(range))?));
        }
    }
    if class != Some(TokenClass::String) {
        ranked.extend(keywords::at(db, &word, &root, &text).into_iter().filter_map(|it| {
            Some(((word.matches(it)?, false, Distance::Keyword), Completion::plain(it, None)))
        }));
    }
    Some(finish(TextRange::new(word.range.start(), position.offset), ranked))
}

fn paths(db: &Database, module: Module, range: TextRange, typed: &str) -> Completions {
    let ranked = assist::importable(db, module).into_iter().filter_map(|path| {
        let rank = (match_name(typed, &path)?, false, Distance::Project);
        Some((rank, Completion::plain(&path, Some(DefKind::Module))))
    });
    finish(range, ranked.collect())
}

fn finish(range: TextRange, mut ranked: Vec<(Rank, Completion)>) -> Completions {
    ranked.sort_by(|(a, x), (b, y)| (a, order(&x.label)).cmp(&(b, order(&y.label))));
    let mut seen = FxHashSet::default();
    ranked.retain(|(_, it)| seen.insert((it.label.clone(), it.detail.clone())));
    let is_incomplete = ranked.len() > MOST_ITEMS;
    let items = ranked.into_iter().take(MOST_ITEMS).map(|(_, it)| it).collect();
    Completions { range, items, is_incomplete }
}

fn first_line(text: &str) -> String {
    text.split_once('\n').map_or_else(|| text.to_owned(), |(first, _)| format!("{first} …"))
}

/// Words come before operators.
fn order(label: &str) -> (bool, &str) {
    (!label.starts_with(char::is_alphabetic), label)
}

impl<'a> Word<'a> {
    fn at(module: Module, text: &'a str, cursor: TextSize) -> Word<'a> {
        let is_name_char = assist::is_name_char(module.language());
        let (before, after) = text.split_at(cursor.into());
        let typed =
            before[before.trim_end_matches(is_name_char).len()..].trim_start_matches(['.', '-']);
        let rest = after.trim_start_matches(|it| is_name_char(it) && it != '.');
        let range =
            TextRange::new(cursor - TextSize::of(typed), TextSize::of(text) - TextSize::of(rest));
        Word { module, range, typed, is_called: rest.starts_with('(') }
    }

    /// Where the case of a name tells its kind, only one case is worth trying.
    fn placeholders(&self) -> impl Iterator<Item = &'static str> {
        let all = assist::placeholders(self.module.language());
        let fits = |it: &str| {
            it.starts_with(char::is_uppercase) == self.typed.starts_with(char::is_uppercase)
        };
        let tries_all = self.typed.is_empty() || !all.iter().any(|it| fits(it));
        let chosen = all.iter().filter(move |it| tries_all || fits(it));
        chosen.map(|it| if self.is_called { it.split('(').next().unwrap_or(it) } else { it })
    }

    /// What stands before a dot is complete, and so must match exactly, as must the next letter.
    fn matches(&self, label: &str) -> Option<Match> {
        let (whole, partial) = self.typed.split_at(self.typed.rfind('.').map_or(0, |it| it + 1));
        let rest = label.strip_prefix(whole)?;
        let initial = |it: &str| it.chars().next().map(|it| it.to_lowercase().to_string());
        match_name(partial, rest)
            .filter(|_| partial.is_empty() || initial(partial) == initial(rest))
    }

    /// The best of `candidates`, and one more if there are too many.
    fn choose(
        &self,
        db: &Database,
        module: Module,
        placeholder: &str,
        candidates: Vec<Candidate>,
    ) -> Vec<(Rank, Completion)> {
        let rank = |it: Candidate| {
            let distance = match it.definition.map(|it| (it.is_local(), it.module())) {
                None if it.kind.is_none() => Distance::Keyword,
                None | Some((true, _)) => Distance::Local,
                Some((_, Some(home))) if home == module => Distance::File,
                Some((_, Some(_))) => Distance::Project,
                Some((_, None)) => Distance::BuiltIn,
            };
            let is_far = it.label.contains('.') && distance == Distance::BuiltIn;
            Some(((self.matches(&it.label)?, is_far, distance), it))
        };
        let real = candidates.into_iter().filter(|it| !it.label.contains(placeholder));
        let mut ranked: Vec<_> = real.filter_map(rank).collect();
        ranked.sort_by(|(a, x), (b, y)| (a, order(&x.label)).cmp(&(b, order(&y.label))));
        // One way to write a definition is enough, and the shortest comes first.
        let mut seen = FxHashSet::default();
        ranked.retain(|(_, it)| {
            it.definition.is_none_or(|meant| seen.insert((meant, it.snippet.is_some())))
        });
        let describe = |it: Candidate| Completion {
            detail: (it.detail.or_else(|| Some(first_line(&it.definition?.signature(db).text))))
                .filter(|text| *text != it.label && !text.contains(placeholder)),
            docs: it.definition.and_then(|it| it.docs(db)),
            snippet: it.snippet.filter(|_| !self.is_called),
            label: it.label,
            kind: it.kind,
        };
        ranked.into_iter().take(MOST_ITEMS + 1).map(|(rank, it)| (rank, describe(it))).collect()
    }
}
