//! The answer of each feature as text.
//!
//! A place is given by quoting the text around it, with `$0` at the cursor.

use std::fmt::Write;

use declan_ide::{
    Calls, ColumnUnit, FilePosition, FileRange, Language, OutlineEntry, SnippetPart, TextRange,
    TextSize, TokenKind,
};
use declan_test_fixture::Fixture;

pub struct Probe(pub Fixture);

impl Probe {
    /// A program with no error in it.
    pub fn new(language: Language, text: &str) -> Probe {
        let probe = Probe::broken(language, text);
        let is_sound = probe.0.check().iter().all(|it| it.severity != declan_ide::Severity::Error);
        assert!(is_sound, "{}", probe.0.diagnostics());
        probe
    }

    pub fn broken(language: Language, text: &str) -> Probe {
        Probe(Fixture::new(language, text))
    }

    /// The first place that `quote` fits.
    pub fn at(&self, quote: &str) -> FilePosition {
        let (before, after) = quote.split_once("$0").expect("the quote has no `$0`");
        let found = self.0.files().into_iter().find_map(|file| {
            let start = self.0.text(file).find(&format!("{before}{after}"))?;
            Some(FilePosition { file, offset: TextSize::new((start + before.len()) as u32) })
        });
        found.unwrap_or_else(|| panic!("`{quote}` is in no file"))
    }

    /// The same program with `typed` in place of the first `old`.
    fn typing(&self, old: &str, typed: &str) -> (Fixture, FilePosition) {
        let place = self.at(&format!("$0{old}"));
        let (mut copy, path) = (Fixture::of_files(self.0.contents()), self.0.path(place.file));
        copy.replace(&path, old, &typed.replace("$0", ""));
        let offset = place.offset + TextSize::new(typed.find("$0").unwrap() as u32);
        let file = copy.file(&path);
        (copy, FilePosition { file, offset })
    }

    pub fn hover(&self, quotes: &[&str]) -> String {
        each(quotes, |quote| {
            let hover = self.0.analysis().hover(self.at(quote)).unwrap();
            hover.map_or_else(|| "nothing".to_owned(), |it| it.plain_text().replace("\n\n", "\n"))
        })
    }

    pub fn highlights(&self, quote: &str) -> String {
        let found = self.0.analysis().highlights(self.at(quote)).unwrap();
        found.iter().map(|it| format!("{} {:?}\n", self.0.quote(it.location), it.role)).collect()
    }

    /// The first few completions when each of `typed` stands in place of `old`.
    pub fn completions(&self, old: &str, typed: &[&str]) -> String {
        const SHOWN: usize = 8;
        each(typed, |typed| {
            let (copy, cursor) = self.typing(old, typed);
            let found = copy.analysis().completions(cursor).unwrap();
            let mut out = format!("replaces `{}`\n", &copy.text(cursor.file)[found.range]);
            for it in found.items.iter().take(SHOWN) {
                _ = write!(out, "{} {}", it.kind.map_or("word", |it| it.noun()), it.label);
                it.detail.iter().for_each(|detail| _ = write!(out, "  ‹{detail}›"));
                it.docs.iter().for_each(|docs| _ = write!(out, "  // {docs}"));
                if let Some(snippet) = &it.snippet {
                    out.push_str("  → ");
                    out.extend(snippet.parts.iter().map(|part| match part {
                        SnippetPart::Text(text) => text.replace('\n', "⏎"),
                        SnippetPart::Blank(text) => format!("«{text}»"),
                    }));
                }
                out.push('\n');
            }
            out + if found.items.len() > SHOWN { "…" } else { "" }
        })
    }

    /// The keywords on offer when each of `typed` stands in place of `old`.
    pub fn keywords(&self, old: &str, typed: &[&str]) -> String {
        each(typed, |typed| {
            let (copy, cursor) = self.typing(old, typed);
            let items = copy.analysis().completions(cursor).unwrap().items.into_iter();
            items.filter(|it| it.kind.is_none()).map(|it| it.label).collect::<Vec<_>>().join(" ")
        })
    }

    /// The signatures when each of `typed` stands in place of `old`.
    pub fn signatures(&self, old: &str, typed: &[&str]) -> String {
        each(typed, |typed| {
            let (copy, cursor) = self.typing(old, typed);
            let Some(help) = copy.analysis().signature_help(cursor).unwrap() else {
                return "nothing".to_owned();
            };
            let lines = help.signatures.iter().enumerate().map(|(index, it)| {
                let mut text = it.signature.text.clone();
                if let Some(parameter) = it.signature.parameters.get(help.active_parameter) {
                    text.insert(parameter.range.end, '»');
                    text.insert(parameter.range.start, '«');
                    text.extend(parameter.docs.iter().map(|it| format!("  // {it}")));
                }
                format!("{} {text}\n", if index == help.active_signature { '>' } else { ' ' })
            });
            lines.collect()
        })
    }

    /// For each place and new name, the lines that change, or the reason for refusal.
    pub fn renames(&self, cases: &[(&str, &str)]) -> String {
        let one = |&(quote, name): &(&str, &str)| {
            let outcome = self.0.analysis().rename(self.at(quote), name).unwrap();
            let text =
                outcome.map_or_else(|it| format!("refused: {it}"), |it| self.changed_lines(&it));
            section(&format!("{quote} → {name}"), &text)
        };
        cases.iter().map(one).collect()
    }

    /// The fixes at each place, with the lines that they change.
    pub fn fixes(&self, quotes: &[&str]) -> String {
        each(quotes, |quote| {
            let FilePosition { file, offset } = self.at(quote);
            let location = FileRange { file, range: TextRange::empty(offset) };
            let fixes = self.0.analysis().quick_fixes(location).unwrap();
            fixes
                .iter()
                .map(|it| section(&it.fix.title, &self.changed_lines(&it.fix.edits)))
                .collect()
        })
    }

    fn changed_lines(&self, edits: &[declan_ide::TextEdit]) -> String {
        let mut out = String::new();
        for file in self.0.files() {
            let (old, mut new) = (self.0.text(file), self.0.text(file));
            let mut own: Vec<_> = edits.iter().filter(|it| it.location.file == file).collect();
            own.sort_by_key(|it| it.location.range.start());
            for edit in own.into_iter().rev() {
                new.replace_range(
                    std::ops::Range::<usize>::from(edit.location.range),
                    &edit.replacement,
                );
            }
            let only_in = |text: &str, other: &str, mark: &str| -> String {
                let lines = text.lines().filter(|line| !other.lines().any(|it| it == *line));
                lines
                    .map(|line| format!("{}: {mark}{}\n", self.0.path(file), line.trim()))
                    .collect()
            };
            let added = only_in(&new, &old, "");
            out += &if added.is_empty() { only_in(&old, &new, "drops ") } else { added };
        }
        out
    }

    pub fn outline(&self, path: &str) -> String {
        fn show(entries: &[OutlineEntry]) -> String {
            let one = |it: &OutlineEntry| {
                section(&format!("{} {}", it.kind.noun(), it.name), &show(&it.children))
            };
            entries.iter().map(one).collect()
        }
        show(&self.0.analysis().document_symbols(self.0.file(path)).unwrap())
    }

    pub fn search(&self, query: &str) -> String {
        let found = self.0.analysis().workspace_symbols(query, 10).unwrap();
        found.iter().map(|it| self.0.describe(it) + "\n").collect()
    }

    /// The tokens of the line that holds `quote`.
    pub fn tokens(&self, quotes: &[&str]) -> String {
        each(quotes, |quote| {
            let FilePosition { file, offset } = self.at(&format!("$0{quote}"));
            let range = TextRange::at(offset, TextSize::of(quote));
            let (text, tokens) =
                (self.0.text(file), self.0.analysis().semantic_tokens(file, Some(range)).unwrap());
            let shown = tokens.iter().map(|it| {
                let kind = match it.kind {
                    TokenKind::Name(kind) => kind.noun().to_owned(),
                    other => format!("{other:?}"),
                };
                let role =
                    it.role.filter(|it| *it != declan_ide::Role::Use).map(|it| format!(" {it:?}"));
                let origin = if it.is_builtin { " built-in" } else { "" };
                format!("{}‹{kind}{}{origin}›", &text[it.range], role.unwrap_or_default())
            });
            shown.collect::<Vec<_>>().join(" ")
        })
    }

    pub fn folds(&self, path: &str) -> String {
        let file = self.0.file(path);
        let lines = self.0.analysis().line_index(file).unwrap();
        let folds = self.0.analysis().folding_ranges(file).unwrap().into_iter().map(|it| {
            let more = [it.range.start(), it.range.end()]
                .map(|it| lines.line_column(it, ColumnUnit::Utf8).line);
            let start = self.0.quote(FileRange { file, range: it.range });
            format!("{:?} {start} and {} more\n", it.kind, more[1] - more[0])
        });
        folds.collect()
    }

    pub fn selections(&self, quote: &str) -> String {
        let position = self.at(quote);
        let ranges = self.0.analysis().selection_ranges(position).unwrap().into_iter();
        ranges.map(|range| self.0.quote(FileRange { file: position.file, range }) + "\n").collect()
    }

    pub fn links(&self) -> String {
        let file = self.0.main();
        let links = self.0.analysis().import_links(file).unwrap().into_iter().map(|it| {
            format!(
                "{} → {}\n",
                self.0.quote(FileRange { file, range: it.range }),
                self.0.path(it.target)
            )
        });
        links.collect()
    }

    /// The lines that have hints, with the hints in them.
    pub fn hints(&self) -> String {
        let hints = self.0.files().into_iter().flat_map(|file| {
            self.0.analysis().inlay_hints(file, None).unwrap().into_iter().map(move |it| {
                let location = FileRange { file, range: TextRange::empty(it.offset) };
                declan_ide::TextEdit::new(location, format!("«{}»", it.text))
            })
        });
        self.changed_lines(&hints.collect::<Vec<_>>())
    }

    pub fn calls(&self, quote: &str) -> String {
        let (analysis, position) = (self.0.analysis(), self.at(quote));
        let show = |way: &str, calls: Vec<Calls>| -> String {
            let one = |it: &Calls| {
                let sites: Vec<_> = it.sites.iter().map(|it| self.0.place(*it)).collect();
                format!("{way} {} at {}\n", self.0.describe(&it.symbol), sites.join(", "))
            };
            calls.iter().map(one).collect()
        };
        let own = analysis.callables(position).unwrap();
        own.iter().map(|it| self.0.describe(it) + "\n").collect::<String>()
            + &show("called by", analysis.incoming_calls(position).unwrap())
            + &show("calls", analysis.outgoing_calls(position).unwrap())
    }
}

fn each(cases: &[&str], answer: impl Fn(&str) -> String) -> String {
    cases.iter().map(|case| section(&case.replace('\n', "⏎"), &answer(case))).collect()
}

fn section(title: &str, body: &str) -> String {
    body.lines().fold(format!("{title}\n"), |text, line| text + "    " + line + "\n")
}
