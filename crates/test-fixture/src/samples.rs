//! The sample projects in `test_data/`.

use std::{fs, path::Path};

use declan_ide::Language;

use crate::Files;

/// The source files of the sample project of `language`: `main` first, then the rest by path.
pub fn sample_files(language: Language) -> Files {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data").join(language.name());
    let (mut files, mut folders) = (Files::new(), vec![root.clone()]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).into_iter().flatten().map(|it| it.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if Language::from_path(&path) == Some(language) {
                let name = path.strip_prefix(&root).unwrap().display().to_string();
                files.push((name, fs::read_to_string(&path).unwrap()));
            }
        }
    }
    files.sort_by_key(|(path, _)| (!path.starts_with("main."), path.clone()));
    files
}
