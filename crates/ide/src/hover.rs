//! What there is to tell about the name under the pointer.

use declan_hir::{Database, Definition, Semantics};

use crate::{
    Analysis, Cancellable, ColumnUnit, DefKind, FilePosition, FileRange, Language, Role, Symbol,
    markdown::{code_block, markdown_text},
};

/// A value is cut at this many characters, and the text of an import at a fifth of it.
const LONGEST_VALUE: usize = 400;
/// So many steps of a route, or members of a group, are named at most.
const MOST_NAMED: usize = 8;

/// A description of a name. All its texts are plain.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The word that it is about.
    pub location: FileRange,
    /// The language of the signature.
    pub language: Language,
    /// What the name means. Among overloads, it is the one chosen.
    pub symbol: Symbol,
    /// Its head, with the types that are known.
    pub signature: String,
    /// What its author wrote about it and its parameters.
    pub docs: Option<String>,
    /// Its value, if it is a constant that is cheap to work out.
    pub value: Option<String>,
    /// Sentences on how the name got here, on its overloads and on its recursive group.
    pub notes: Vec<String>,
}

impl Analysis {
    /// Describes the name at `position`.
    pub fn hover(&self, position: FilePosition) -> Cancellable<Option<Hover>> {
        self.with_semantics(|semantics| hover(semantics, position))
    }
}

fn hover(semantics: Semantics<'_>, position: FilePosition) -> Option<Hover> {
    let (db, file) = (semantics.db, position.file);
    let occurrence = semantics.occurrence_at(position)?;
    let definition = *occurrence.definitions.first()?;
    let word = occurrence.words().find(|it| it.contains_inclusive(position.offset));
    let range = word.unwrap_or_else(|| semantics.qualified(&occurrence).range);
    let signature = definition.signature(db);
    let of_parameters = signature.parameters.iter().filter_map(|it| {
        Some(format!("`{}`: {}", signature.text.get(it.range.clone())?, it.docs.as_ref()?))
    });
    let of_parameters =
        Some(of_parameters.collect::<Vec<_>>().join("\n")).filter(|it| !it.is_empty());
    let docs = definition.docs(db).into_iter().chain(of_parameters).reduce(|a, b| a + "\n\n" + &b);
    let notes = [
        origin(db, definition, position),
        route(db, &semantics.route(&occurrence)),
        overloads(db, definition, position, occurrence.role),
        overridden(db, definition),
        group(db, definition, position),
    ];
    // A value that the signature ends with says nothing new.
    let is_new =
        |value: &String| !signature.text.trim_end_matches(';').ends_with(&format!("= {value}"));
    Some(Hover {
        location: FileRange { file, range },
        language: definition.language(),
        symbol: definition.symbol(db),
        value: definition.value(db).filter(is_new).map(|it| shorten(&it, LONGEST_VALUE)),
        signature: signature.text,
        docs,
        notes: notes.into_iter().flatten().collect(),
    })
}

fn origin(db: &Database, definition: Definition, position: FilePosition) -> Option<String> {
    let Some(location) = definition.symbol(db).location else {
        let module = definition.builtin_module().map(|it| format!(", in the module `{it}`"));
        return Some(format!("Built in{}.", module.unwrap_or_default()));
    };
    (location.file != position.file).then(|| format!("Defined at {}.", place(db, location)))
}

fn route(db: &Database, steps: &[FileRange]) -> Option<String> {
    let step = |it: &FileRange| {
        let words: Vec<&str> = it.text(db).split_whitespace().take(LONGEST_VALUE).collect();
        format!("`{}` ({})", shorten(&words.join(" "), LONGEST_VALUE / 5), place(db, *it))
    };
    (!steps.is_empty()).then(|| format!("Comes through {}.", list(steps, step, ", from ")))
}

fn overloads(db: &Database, it: Definition, position: FilePosition, role: Role) -> Option<String> {
    let count = Some(it.overloads(db, position.file).len()).filter(|&it| it > 1)?;
    Some(format!(
        "{} {count} overloads.",
        if role == Role::Definition { "One of" } else { "Chosen from" }
    ))
}

fn overridden(db: &Database, definition: Definition) -> Option<String> {
    let nearest = definition.overridden(db).first()?.symbol(db).location?;
    Some(format!("Overrides the one at {}.", place(db, nearest)))
}

fn group(db: &Database, definition: Definition, position: FilePosition) -> Option<String> {
    let mut others =
        Some(definition.recursive_group(db, position.file)).filter(|it| !it.is_empty())?;
    others.retain(|it| *it != definition);
    let names = list(&others, |it| format!("`{}`", it.symbol(db).name), ", ");
    Some(if others.is_empty() {
        "Recursive.".to_owned()
    } else {
        format!("Recursive, with {names}.")
    })
}

fn list<T>(things: &[T], show: impl Fn(&T) -> String, separator: &str) -> String {
    let named = things.iter().take(MOST_NAMED).map(show).collect::<Vec<_>>().join(separator);
    match things.len().saturating_sub(MOST_NAMED) {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}

/// `FILE:LINE`, with only the file's name.
pub(crate) fn place(db: &Database, location: FileRange) -> String {
    let name = location.file.path(db).file_name().unwrap_or_default().to_string_lossy();
    let at = location.file.line_index(db).line_column(location.range.start(), ColumnUnit::Utf8);
    format!("{name}:{}", at.line + 1)
}

fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

impl Hover {
    /// The description as Markdown, in which all text from a source file stays text.
    pub fn markdown(&self) -> String {
        self.render(|code| code_block(self.language.name(), code), markdown_text)
    }

    /// The description as plain text.
    pub fn plain_text(&self) -> String {
        self.render(str::to_owned, str::to_owned)
    }

    fn render(&self, code: impl Fn(&str) -> String, prose: impl Fn(&str) -> String) -> String {
        let Symbol { name, kind, .. } = &self.symbol;
        let noun = if *kind == DefKind::Unknown { "" } else { kind.noun() };
        let value = self.value.as_ref().map(|it| format!("\n= {it}")).unwrap_or_default();
        let parts = [
            Some(prose(format!("{noun} `{name}`").trim_start())),
            Some(self.signature.clone() + &value).filter(|it| it != name).map(|it| code(&it)),
            self.docs.as_deref().map(&prose),
            Some(self.notes.join("\n")).filter(|it| !it.is_empty()).map(|it| prose(&it)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
    }
}
