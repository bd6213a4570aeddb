//! `declan check --fix`: applying the mends that are certain.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    io,
};

use declan_ide::{FileId, Fix, Report, TextRange};

use super::check::diagnose;
use crate::{
    outcome::Outcome,
    workspace::{Opened, Workspace},
};

/// One mend can uncover the next. The limit stops two that undo each other.
const MAX_ROUNDS: usize = 10;

/// Mends the opened files, and none that they merely import. Leaves in `checked` what remains,
/// and returns how many mends were applied.
pub fn run(workspace: &mut Workspace, opened: &mut Opened, checked: &mut Report) -> Outcome<usize> {
    let mut writable: HashSet<FileId> = opened.files.iter().copied().collect();
    let mut mended = 0;
    for _ in 0..MAX_ROUNDS {
        let mut plans = HashMap::<FileId, Plan<'_>>::new();
        for (file, fix) in certain(checked, &writable) {
            plans.entry(file).or_default().add(fix);
        }
        if plans.is_empty() {
            break;
        }
        let analysis = workspace.analysis();
        for (file, plan) in opened.files.iter().filter_map(|it| plans.get_key_value(it)) {
            let (path, text) = (analysis.path(*file)?, analysis.text(*file)?);
            let saved = match workspace.stored(&path) {
                Ok(stored) if stored.text() == &*text => stored.save(&path, &plan.apply(&text)),
                Ok(_) => Err(io::Error::other("it changed during the check")),
                Err(error) => Err(io::Error::other(error)),
            };
            match saved {
                Ok(()) => mended += plan.mends,
                Err(error) => {
                    opened.errors.push(format!("cannot mend `{}`: {error}", workspace.name(&path)));
                    writable.remove(file);
                }
            }
        }
        drop(analysis);
        workspace.reload();
        *checked = diagnose(workspace, &opened.files)?;
    }
    Ok(mended)
}

/// The first certain mend of each diagnostic, with its file, if that is `writable`.
pub fn certain<'a>(
    checked: &'a Report,
    writable: &HashSet<FileId>,
) -> impl Iterator<Item = (FileId, &'a Fix)> {
    let fixes = checked.diagnostics.iter().filter_map(|it| it.fixes.iter().find(|fix| fix.certain));
    fixes.filter_map(|fix| Some((only_file(fix).filter(|file| writable.contains(file))?, fix)))
}

/// The file that `fix` changes. Two files cannot be saved as one step, so such a mend is left.
fn only_file(fix: &Fix) -> Option<FileId> {
    let file = fix.edits.first()?.location.file;
    fix.edits.iter().all(|edit| edit.location.file == file).then_some(file)
}

/// Edits of one file that do not touch each other, by their start and end.
#[derive(Default)]
struct Plan<'a> {
    edits: BTreeMap<(usize, usize), Vec<&'a str>>,
    mends: usize,
}

impl<'a> Plan<'a> {
    /// Takes all of `fix`, or leaves it for the next round.
    fn add(&mut self, fix: &'a Fix) {
        if fix.edits.iter().any(|edit| self.clashes(edit.location.range)) {
            return;
        }
        for edit in &fix.edits {
            let range = edit.location.range;
            let key = (range.start().into(), range.end().into());
            self.edits.entry(key).or_default().push(&edit.replacement);
        }
        self.mends += 1;
    }

    /// Replacements may stand side by side. An insertion beside another edit has no clear order.
    fn clashes(&self, range: TextRange) -> bool {
        let (start, end) = (usize::from(range.start()), usize::from(range.end()));
        let earlier = self.edits.range(..=(end, usize::MAX)).rev().map(|(&range, _)| range);
        let mut touching = earlier.take_while(|&(_, other_end)| other_end >= start);
        touching.any(|(from, to)| from == to || start == end || (from < end && start < to))
    }

    fn apply(&self, text: &str) -> String {
        let is_crlf = text.matches("\r\n").count() * 2 > text.matches('\n').count();
        let (mut out, mut done) = (String::with_capacity(text.len()), 0);
        for (&(start, end), new) in &self.edits {
            out += text.get(done..start).unwrap_or_default();
            let new = new.concat();
            out += &if is_crlf { new.replace("\r\n", "\n").replace('\n', "\r\n") } else { new };
            done = done.max(end);
        }
        out + &text[done..]
    }
}
