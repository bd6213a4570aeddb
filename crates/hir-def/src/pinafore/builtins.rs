//! The modules that are compiled in. `builtins.tsv` lists their names for all versions.
//!
//! Its `shape` is a constructor's arity, a type's variances, a record's members (`?` marks one with
//! a default) or a special form's annotations. `at_root` says that the bare name is bound too.

use std::sync::{Arc, OnceLock};

use declan_syntax::ast::pinafore::Version;

use super::{
    generated_builtins::{BUILTINS, BuiltinsRow},
    names,
};
use crate::{Binding, BuiltinInfo, DefId, DefKind, DefMap, Key};

/// The module that every file starts with.
pub(super) const STANDARD: &str = "pinafore";

const MODULES: [&str; 11] = [
    STANDARD,
    "pinafore-gnome",
    "pinafore-media",
    "gnome",
    "media",
    "UILib",
    "UILib/Command",
    "UILib/Context",
    "UILib/Named",
    "UILib/Pane",
    "UILib/Set",
];

const VERSIONS: usize = Version::ALL.len();

/// A built-in name, as one version has it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Builtin {
    index: usize,
    pub version: Version,
}

impl Builtin {
    pub fn of(def: DefId) -> Option<Builtin> {
        let DefId::Builtin(id) = def else { return None };
        Builtin::from_id(id)
    }

    pub(super) fn from_id(id: u32) -> Option<Builtin> {
        let (index, version) = (id as usize / VERSIONS, Version::ALL[id as usize % VERSIONS]);
        (index < BUILTINS.len()).then_some(Builtin { index, version })
    }

    /// The built-ins of that name, in every module and version.
    pub(super) fn named(name: &str) -> impl Iterator<Item = Builtin> {
        let first = BUILTINS.partition_point(|row| row.name < name);
        let rows = (first..BUILTINS.len()).take_while(move |&it| BUILTINS[it].name == name);
        let all = rows.flat_map(|index| Version::ALL.map(|version| Builtin { index, version }));
        all.filter(|it| it.exists())
    }

    fn exists(self) -> bool {
        self.row().versions.contains(self.version.name())
    }

    fn row(self) -> &'static BuiltinsRow {
        &BUILTINS[self.index]
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Its namespace as a program writes it; empty for the root.
    pub fn namespace(self) -> &'static str {
        self.row().namespace
    }

    pub fn module(self) -> &'static str {
        self.row().module
    }

    pub(super) fn shape(self) -> impl Iterator<Item = &'static str> {
        self.row().shape.split_whitespace()
    }

    pub(super) fn is_record(self) -> bool {
        self.row().kind.starts_with("record-")
    }

    pub fn key(self) -> Key {
        Key { namespace: names::namespace(self.namespace()), name: self.name().into(), tag: 0 }
    }

    /// Every key that it is bound under.
    pub(super) fn keys(self) -> impl Iterator<Item = Key> {
        let at_root = (!self.row().at_root.is_empty()).then(|| Key::new(self.name()));
        [self.key()].into_iter().chain(at_root)
    }

    pub fn kind(self) -> DefKind {
        match self.row().kind {
            "type" => DefKind::Type,
            "constructor" | "record-constructor" => DefKind::Constructor,
            "special-form" => DefKind::Macro,
            "record-function" => DefKind::Function,
            _ if self.row().ty.contains("->") => DefKind::Function,
            _ => DefKind::Variable,
        }
    }

    pub(super) fn info(self) -> BuiltinInfo {
        let row = self.row();
        let signature = match self.kind() {
            _ if self.is_record() => Some(format!("{{{}}}", row.shape.replace(' ', "; "))),
            DefKind::Macro => Some(self.annotations()),
            // The types are those of 0.5, and 0.6 has changed many.
            _ => (!row.ty.is_empty() && !self.version.has_braces()).then(|| row.ty.to_owned()),
        };
        BuiltinInfo { key: self.key(), kind: self.kind(), signature, module: Some(row.module) }
    }

    /// The annotations of a special form, as a pattern to follow.
    pub(super) fn annotations(self) -> String {
        let each = self.shape().map(|it| if it == "type" { "@Type" } else { "!\"anchor\"" });
        each.collect::<Vec<_>>().join(" ")
    }
}

/// The names of a built-in module, if that version has it. Each map is made on first use.
pub(super) fn module(name: &str, version: Version) -> Option<Arc<DefMap>> {
    type Slot = OnceLock<Option<Arc<DefMap>>>;
    static MAPS: [Slot; MODULES.len() * VERSIONS] =
        [const { OnceLock::new() }; MODULES.len() * VERSIONS];
    let slot = MODULES.iter().position(|&it| it == name)? * VERSIONS + version as usize;
    let make = || {
        let all = (0..BUILTINS.len()).map(|index| Builtin { index, version });
        let mut own = all.filter(|it| it.module() == name && it.exists()).peekable();
        own.peek()?;
        Some(Arc::new(DefMap::of(own.flat_map(|it| {
            let id = DefId::Builtin((it.index * VERSIONS + version as usize) as u32);
            let binding = Binding { is_plain: !it.is_record(), ..Binding::new(id, it.kind()) };
            it.keys().map(move |key| (key, binding.clone()))
        }))))
    };
    MAPS[slot].get_or_init(make).clone()
}

/// The names of the built-in modules of a version.
pub fn modules(version: Version) -> impl Iterator<Item = &'static str> {
    MODULES.into_iter().filter(move |it| module(it, version).is_some())
}
