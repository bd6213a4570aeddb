//! Finding modules, and telling them from programs.

use std::path::{Path, PathBuf};

use declan_base_db::{File, project};
use declan_syntax::ast::pinafore::Version;

use super::{builtins, codes, names};
use crate::{
    DefDatabase, Diagnostic, Fix, Import, Located, Placement, ResolvedImport, imports, item_tree,
    lowered, nearest,
};

/// The [`detail`](crate::ItemTree::detail) of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    /// One expression, which is its last item.
    Program,
    Module,
    /// A program that ends in a splice, and so is a module too.
    Either,
}

pub(super) fn locate(db: &dyn DefDatabase, file: File, import: &Import) -> Located {
    let (name, version) = (import.path.as_str(), names::version(item_tree(db, file).version));
    let builtin = builtins::module(name, version).map(Located::Builtin);
    // `UILib` is shipped as ordinary files, so a project's own copy comes first.
    if let Some(builtin) = builtin.clone().filter(|_| !name.starts_with("UILib")) {
        return builtin;
    }
    let project = project(db, file);
    let within = |folder: &Path| folder.join(format!("{name}.pinafore"));
    let paths: Vec<PathBuf> = match &project.settings.pinafore.search_path {
        Some(folders) => folders.iter().map(|it| within(&project.root.join(it))).collect(),
        None => vec![within(&project.root)],
    };
    let found = Located::first_of(db, paths);
    if !found.files().is_empty() {
        return found;
    }
    if !project.is_configured {
        // The root is only the working folder, so the true one may be any on the way to the file.
        let own = file.parent(db);
        let folders = own.ancestors().take_while(|it| *it == own || !project.root.starts_with(it));
        let paths = folders.map(within).filter(|it| it != file.path(db));
        if let guessed @ Located::Files(_) = Located::first_of(db, paths.collect()) {
            return guessed;
        }
    }
    builtin.unwrap_or(if meant_module(name, version).is_some() { Located::Unknown } else { found })
}

/// The built-in module that `name` is a slip for, or another version's name for.
fn meant_module(name: &str, version: Version) -> Option<&'static str> {
    if !["pinafore", "gnome", "media", "UILib"].iter().any(|it| name.contains(&it[..4])) {
        return None;
    }
    let short = |it: &'static str| it.trim_start_matches("pinafore-");
    let candidates = builtins::modules(version).map(|it| (short(it), it));
    let wanted = name.trim_start_matches("pinafore-");
    let renamed = builtins::modules(version).find(|&it| short(it) == wanted);
    renamed.or_else(|| nearest(wanted, candidates).first().copied())
}

/// Reports the imports of programs, and of built-in modules by a wrong name.
pub(super) fn check_imports(db: &dyn DefDatabase, file: File) -> Vec<Diagnostic> {
    let version = names::version(item_tree(db, file).version);
    let fault = |import: &ResolvedImport| {
        let (at, name) = (import.edge.anchor(), &import.import.path);
        if import.located == Located::Unknown {
            let meant = format!("\"{}\"", meant_module(name, version)?);
            let message = format!("`{name}` cannot be found");
            let help = format!("Pinafore {} has the built-in module `{meant}`", version.name());
            let fix = Fix::new(format!("Change to `{meant}`"), Placement::Replace, at, meant);
            let diagnostic = Diagnostic::new(crate::codes::UNRESOLVED_IMPORT, at, message);
            return Some(diagnostic.help(help).fix(fix));
        }
        let &target = import.located.files().first()?;
        let is_program = item_tree(db, target).detail() == Some(&FileKind::Program);
        (is_program && !lowered(db, target).has_syntax_errors()).then(|| {
            let message = format!("`{}` is a program, not a module", target.display(db));
            Diagnostic::new(codes::NOT_A_MODULE, at, message)
                .help("a module is a list of declarations, with no expression after them")
        })
    };
    imports(db, file).values().filter_map(fault).collect()
}
