//! From an import to its file.

use crate::{Analysis, Cancellable, FileId, TextRange};

/// Text that names a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The path or the module's name, without quotes.
    pub range: TextRange,
    /// The file.
    pub target: FileId,
}

impl Analysis {
    /// The imports of `file` that lead to exactly one file, in the order of the text.
    pub fn import_links(&self, file: FileId) -> Cancellable<Vec<Link>> {
        self.with_module(file, |module, db| {
            let links = module.imports(db).into_iter().filter_map(|import| {
                let ([target], whole) = (&import.files[..], import.location.range) else {
                    return None;
                };
                let text = import.location.text(db);
                let path = text.rfind(&import.path).filter(|_| !import.path.is_empty());
                let path = path.and_then(|start| {
                    Some(TextRange::at(start.try_into().ok()?, import.path.len().try_into().ok()?))
                });
                Some(Link { range: path.map_or(whole, |it| it + whole.start()), target: *target })
            });
            links.collect()
        })
    }
}
