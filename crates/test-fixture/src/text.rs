//! The notation of fixtures.

use declan_ide::TextSize;

/// Paths, each with its text.
pub type Files = Vec<(String, String)>;

/// The files of a fixture, and the cursor if it has one.
pub(crate) fn split(fixture: &str, default_path: &str) -> (Files, Option<(String, TextSize)>) {
    let fixture = fixture.strip_prefix('\n').unwrap_or(fixture).trim_end_matches(' ');
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let shared = fixture.lines().filter(|it| !it.trim().is_empty()).map(indent).min().unwrap_or(0);
    let mut files = vec![(default_path.to_owned(), String::new())];
    for line in fixture.split_inclusive('\n').map(|line| &line[shared.min(indent(line))..]) {
        match (line.strip_prefix("//- "), files.last_mut()) {
            (None, Some((_, text))) => text.push_str(line),
            (path, _) => files.push((path.unwrap_or_default().trim().to_owned(), String::new())),
        }
    }
    if files.len() > 1 && files[0].1.is_empty() {
        files.remove(0);
    }
    let cursor = files.iter_mut().find_map(|(path, text)| {
        let offset = text.find("$0")?;
        text.replace_range(offset..offset + 2, "");
        Some((path.clone(), TextSize::new(offset as u32)))
    });
    (files, cursor)
}

/// `files` in the notation of fixtures.
pub(crate) fn join(files: &Files) -> String {
    match &files[..] {
        [(_, text)] => text.clone(),
        _ => files.iter().map(|(path, text)| format!("//- {path}\n{text}")).collect(),
    }
}
