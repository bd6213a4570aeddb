//! The results of the chief queries, as text.

use std::fmt::Write;

use declan_ide::FileId;

use crate::Fixture;

impl Fixture {
    pub fn items(&self, file: FileId) -> String {
        let mut out = String::new();
        for item in self.analysis().items(file).unwrap() {
            let owner = item.owner.map(|it| format!(" in {}", it.name)).unwrap_or_default();
            _ = writeln!(out, "{}{owner}", self.quote(item.location));
            item.definitions.iter().for_each(|it| _ = writeln!(out, "  {}", self.describe(it)));
            item.edges.iter().for_each(|it| _ = writeln!(out, "  edge {}", self.quote(*it)));
        }
        out
    }

    pub fn names(&self, file: FileId) -> String {
        let mut out = String::new();
        for entry in self.analysis().names(file).unwrap() {
            let route: String =
                entry.route.iter().map(|it| format!(" via {}", self.quote(*it))).collect();
            _ = writeln!(out, "{}: {}{route}", entry.name, self.describe(&entry.definition));
        }
        out
    }

    pub fn imports(&self, file: FileId) -> String {
        let mut out = String::new();
        for import in self.analysis().imports(file).unwrap() {
            let files: Vec<String> = import.files.iter().map(|&it| self.path(it)).collect();
            let target = match (files.is_empty(), import.is_resolved) {
                (false, _) => files.join(", "),
                (true, true) => "built in".to_owned(),
                (true, false) => "nowhere".to_owned(),
            };
            _ = writeln!(out, "{} {} -> {target}", self.place(import.location), import.path);
        }
        out
    }

    pub fn groups(&self, file: FileId) -> String {
        let graph = self.analysis().groups(file).unwrap();
        let mut out = String::new();
        for group in &graph.groups {
            let names: Vec<&str> =
                group.nodes.iter().map(|&it| &*graph.nodes[it].symbol.name).collect();
            let mark = if group.is_recursive { " (recursive)" } else { "" };
            _ = writeln!(out, "{}{mark}", names.join(", "));
        }
        out
    }

    pub fn dispatch(&self, file: FileId) -> String {
        let mut out = String::new();
        for set in self.analysis().dispatch(file).unwrap() {
            _ = writeln!(out, "{}/{}", set.name, set.arity);
            for overload in &set.overloads {
                let place = overload.symbol.location.map(|it| self.place(it)).unwrap_or_default();
                _ = writeln!(out, "  {} ({place})", overload.signature);
            }
        }
        out
    }

    /// Every use of a name in `file`, each with what it means.
    pub fn resolutions(&self, file: FileId) -> String {
        let list = |semantics: declan_ide::hir::Semantics<'_>| {
            let module = declan_ide::hir::Module::of(semantics.db, file).unwrap();
            let uses = semantics.occurrences(module).into_iter();
            let symbols = |all: Vec<declan_ide::hir::Definition>| -> Vec<_> {
                all.iter().map(|it| it.symbol(semantics.db)).collect()
            };
            let uses = uses.filter(|it| it.role != declan_ide::Role::Definition);
            uses.map(|it| (it.location, symbols(it.definitions))).collect::<Vec<_>>()
        };
        let mut out = String::new();
        for (location, symbols) in self.analysis().with_semantics(list).unwrap() {
            let meanings: Vec<String> = symbols.iter().map(|it| self.describe(it)).collect();
            let meanings = if meanings.is_empty() { "?".to_owned() } else { meanings.join(", ") };
            _ = writeln!(out, "{} -> {meanings}", self.quote(location));
        }
        out
    }
}
