//! Path arithmetic that never looks at a disk.

use std::path::{Component, Path, PathBuf};

/// `path` without its `.` and `..` components. A relative path is taken from the root.
pub fn normalize(path: &Path) -> PathBuf {
    let mut out = if path.has_root() { PathBuf::new() } else { PathBuf::from("/") };
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = out.pop(),
            other => out.push(other),
        }
    }
    out
}

/// The way from the folder `base` to `path`. Both are normalized.
pub fn relative_to(path: &Path, base: &Path) -> PathBuf {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return path.to_owned();
    }
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(path.components().skip(shared)).collect();
    if way.as_os_str().is_empty() { PathBuf::from(".") } else { way }
}
