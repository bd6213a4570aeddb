//! What the user said about diagnostics: the project's rules, and comments that silence a code.

use declan_base_db::{ColumnUnit, Level, project};
use declan_syntax::{Severity, TextSize};
use rustc_hash::FxHashSet;

use crate::{Database, Diagnostic, Module};

/// Followed by codes, it silences them on its line, or on the next if the comment stands alone.
const IGNORE: &str = "declan: ignore";

pub(super) fn apply(db: &Database, module: Module, diagnostics: &mut Vec<Diagnostic>) {
    let rules = &project(db, module.file).settings.rules;
    diagnostics.retain_mut(|it| {
        match rules.get(it.code.name) {
            Some(Level::Off) => return false,
            Some(Level::Warn) => it.severity = Severity::Warning,
            Some(Level::Error) => it.severity = Severity::Error,
            _ => {}
        }
        true
    });
    if !diagnostics.is_empty() && module.file.text(db).contains(IGNORE) {
        let silenced = silenced(db, module);
        let line = |it: &Diagnostic| line_of(db, module, it.location.range.start());
        diagnostics.retain(|it| !silenced.contains(&(line(it), it.code.name.to_owned())));
    }
}

fn line_of(db: &Database, module: Module, offset: TextSize) -> u32 {
    module.file().line_index(db).line_column(offset, ColumnUnit::Utf8).line
}

fn silenced(db: &Database, module: Module) -> FxHashSet<(u32, String)> {
    let root = declan_base_db::parse(db, module.file, module.language).syntax();
    let (mut silenced, mut end_of_code) = (FxHashSet::default(), None);
    for token in root.descendants_with_tokens().filter_map(|it| it.into_token()) {
        if !token.kind().is_trivia() {
            end_of_code = Some(token.text_range().end());
        }
        let Some((_, rest)) = token.text().split_once(IGNORE).filter(|_| token.kind().is_comment())
        else {
            continue;
        };
        let own = line_of(db, module, token.text_range().start());
        let follows_code = end_of_code.is_some_and(|it| line_of(db, module, it) == own);
        let last = own + token.text().trim_end().matches('\n').count() as u32;
        let lines = if follows_code { vec![own] } else { vec![last, last + 1] };
        // A reason may follow the codes.
        for part in rest.split(',') {
            let mut words =
                part.trim_start().split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
            let code = words.next().unwrap_or_default();
            silenced.extend(lines.iter().map(|&line| (line, code.to_owned())));
        }
    }
    silenced
}
