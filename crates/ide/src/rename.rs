//! Renaming a definition, and all that names it.

mod linked;
mod verify;

use std::fmt;

use declan_hir::{Database, Definition, Module, Occurrence, Semantics, assist};
use declan_syntax::{TokenClass, parse};

use crate::{
    Analysis, Cancellable, DefKind, FilePosition, FileRange, TextEdit, TextSize, tokens::token_at,
};

/// A name that can be renamed.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RenameTarget {
    /// The word at the cursor.
    pub location: FileRange,
    /// The name as it is written, with a blank between its words if it has several.
    pub name: String,
}

/// Why a rename is refused.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RenameError {
    /// The reason.
    pub message: String,
    /// The place that stands in the way, if there is one.
    pub location: Option<FileRange>,
}

impl RenameError {
    fn new(message: impl Into<String>) -> RenameError {
        RenameError { message: message.into(), location: None }
    }
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for RenameError {}

impl Analysis {
    /// The name at `position`, or why it cannot be renamed.
    pub fn prepare_rename(
        &self,
        position: FilePosition,
    ) -> Cancellable<Result<RenameTarget, RenameError>> {
        self.with_semantics(|semantics| {
            let (_, occurrence, _) = target(semantics, position)?;
            let word = occurrence.words().find(|it| it.contains_inclusive(position.offset));
            let location = word
                .map_or(occurrence.location, |range| FileRange { range, ..occurrence.location });
            Ok(RenameTarget { location, name: words(semantics.db, &occurrence).join(" ") })
        })
    }

    /// The edits that give the definition of the name at `position` a new name throughout its
    /// project, sorted by path and place. Blanks part the words of a name that has several.
    ///
    /// The edits are tried first. They are refused if they would bring a new error, or if any name
    /// would come to mean something else, or if a use that cannot be resolved may mean it.
    pub fn rename(
        &self,
        position: FilePosition,
        name: &str,
    ) -> Cancellable<Result<Vec<TextEdit>, RenameError>> {
        self.with_semantics(|semantics| rename(semantics, position, name.trim()))
    }
}

fn target(
    semantics: Semantics<'_>,
    position: FilePosition,
) -> Result<(Module, Occurrence, Definition), RenameError> {
    let db = semantics.db;
    let found = Module::of(db, position.file).zip(semantics.occurrence_at(position));
    let (module, occurrence) =
        found.ok_or_else(|| RenameError::new("there is no name here that can be renamed"))?;
    let name = words(db, &occurrence).join(" ");
    let reason = match occurrence.definitions.first() {
        None => "its definition is not known",
        Some(it) if it.module().is_none() => "it is built in",
        Some(it) if it.kind(db) == DefKind::Module => "it names a module",
        Some(it) if it.symbol(db).location.is_none_or(|it| it.range.is_empty()) => {
            "no declaration spells it"
        }
        Some(&definition) => return Ok((module, occurrence, definition)),
    };
    Err(RenameError::new(format!("`{name}` cannot be renamed: {reason}")))
}

fn words<'db>(db: &'db Database, it: &Occurrence) -> Vec<&'db str> {
    it.words().map(|range| FileRange { range, ..it.location }.text(db)).collect()
}

fn rename(
    semantics: Semantics<'_>,
    position: FilePosition,
    name: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    let db = semantics.db;
    let (module, occurrence, definition) = target(semantics, position)?;
    let old = words(db, &occurrence);
    if name.is_empty() {
        return Err(RenameError::new("the new name is empty"));
    }
    let new = assist::new_name(db, definition, name).map_err(RenameError::new)?;
    check_words(db, module, &old, &new)?;

    let mut modules: Vec<Module> =
        module.neighbours(db).into_iter().chain(definition.module()).collect();
    modules.sort_by_key(|it| it.file().path(db));
    modules.dedup();
    let occurrences = linked::occurrences(semantics, &modules, definition)?;
    let mut edits = Vec::new();
    for &module in &modules {
        edits.extend(assist::rename_also(db, module, definition, &new));
    }
    for it in &occurrences {
        let edit = |(range, word)| TextEdit::new(FileRange { range, ..it.location }, word);
        edits.extend(it.words().zip(&new).map(edit));
    }
    // The sort is stable, so of two edits of one place the language's own is kept.
    edits.sort_by_key(|it| (it.location.file.path(db), it.location.range.start()));
    edits.dedup_by(|b, a| {
        let (a, b) = (a.location, b.location);
        a == b || a.file == b.file && b.range.start() < a.range.end()
    });
    edits.retain(|it| it.location.text(db) != it.replacement);
    if edits.is_empty() {
        return Ok(edits);
    }
    let mut affected = verify::affected(db, &modules, &edits);
    // A clash of definitions says more than what follows from it elsewhere.
    affected.sort_by_key(|it| Some(*it) != definition.module());
    verify::no_hidden_use(db, &affected, definition, old[0])?;
    verify::same_meaning(db, &affected, &edits, &new.join(" "))?;
    Ok(edits)
}

fn check_words(
    db: &Database,
    module: Module,
    old: &[&str],
    new: &[String],
) -> Result<(), RenameError> {
    let language = module.language();
    if old.len() != new.len() {
        return Err(RenameError::new(match old.len() {
            1 => format!("`{}` is not a name in {language}", new.join(" ")),
            count => format!("`{}` has {count} words, and so must its new name", old.join(" ")),
        }));
    }
    let version = module.file().parse(db).and_then(|it| it.version());
    for word in new {
        let token = token_at(&parse(language, word, version).syntax(), TextSize::new(0));
        let what = match token.filter(|it| it.text() == word).and_then(|it| it.kind().class()) {
            Some(TokenClass::Identifier | TokenClass::Operator) => continue,
            Some(TokenClass::Keyword) => "a keyword",
            _ => "not a name",
        };
        return Err(RenameError::new(format!("`{word}` is {what} in {language}")));
    }
    Ok(())
}
