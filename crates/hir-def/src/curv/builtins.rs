//! The predefined names and the libraries under `lib`, which `builtins.tsv` lists.
//!
//! A `form` must be applied on the spot. `graphics` marks what needs geometry or a GPU. `parameters`
//! has one word for each curried argument, and `rgb` holds the bytes of a CSS colour.

use std::sync::{Arc, OnceLock};

use super::generated_builtins::{BUILTINS, BuiltinsRow};
use crate::{Binding, BuiltinInfo, DefId, DefKind, DefMap, Key};

/// The fields of `lib`.
pub const LIBRARIES: [&str; 5] = ["blend", "builder", "noise", "sketch", "web_colour"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Builtin(u32);

impl Builtin {
    pub fn of(def: DefId) -> Option<Builtin> {
        let DefId::Builtin(id) = def else { return None };
        Builtin::from_id(id)
    }

    pub(super) fn from_id(id: u32) -> Option<Builtin> {
        ((id as usize) < BUILTINS.len()).then_some(Builtin(id))
    }

    /// The predefined name.
    pub fn named(name: &str) -> Option<Builtin> {
        Builtin::namesakes(name).find(|it| it.library().is_empty())
    }

    pub(super) fn namesakes(name: &str) -> impl Iterator<Item = Builtin> {
        let first = BUILTINS.partition_point(|row| row.name < name) as u32;
        (first..).map_while(Builtin::from_id).take_while(move |it| it.name() == name)
    }

    /// The members of a library, sorted by name.
    pub fn of_library(library: &str) -> impl Iterator<Item = Builtin> {
        (0..).map_while(Builtin::from_id).filter(move |it| it.library() == library)
    }

    fn row(self) -> &'static BuiltinsRow {
        &BUILTINS[self.0 as usize]
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The field of `lib` that holds it, or `sRGB`; empty if it is predefined.
    pub fn library(self) -> &'static str {
        self.row().module
    }

    pub fn is_graphics(self) -> bool {
        !self.row().graphics.is_empty()
    }

    /// Whether it refuses all that is outside its domain, so that `match` goes on. Any other
    /// function refuses only what does not fit its pattern.
    pub fn is_primitive(self) -> bool {
        self.row().kind == "primitive"
    }

    /// A pattern for each curried argument, if they are known.
    pub fn parameters(self) -> impl Iterator<Item = &'static str> {
        self.row().parameters.split_ascii_whitespace()
    }

    /// The red, green and blue bytes, if it is a CSS colour.
    pub fn rgb(self) -> impl Iterator<Item = f64> {
        self.row().rgb.split_ascii_whitespace().filter_map(|it| it.parse().ok())
    }

    pub fn kind(self) -> DefKind {
        match self.row().kind {
            "function" | "primitive" => DefKind::Function,
            "form" => DefKind::Macro,
            _ => DefKind::Constant,
        }
    }

    pub fn binding(self) -> Binding {
        Binding::new(DefId::Builtin(self.0), self.kind())
    }

    pub(super) fn info(self) -> BuiltinInfo {
        let row = self.row();
        BuiltinInfo {
            key: Key::new(row.name),
            kind: self.kind(),
            signature: (!row.parameters.is_empty()).then(|| row.parameters.to_owned()),
            module: LIBRARIES.contains(&row.module).then_some(row.module),
        }
    }
}

/// The names of a library, or for `""` the predefined ones. Each map is made on first use.
pub(super) fn module(library: &str) -> Option<Arc<DefMap>> {
    const COUNT: usize = LIBRARIES.len() + 1;
    static MAPS: [OnceLock<Arc<DefMap>>; COUNT] = [const { OnceLock::new() }; COUNT];
    let slot = [""].into_iter().chain(LIBRARIES).position(|it| it == library)?;
    let members = Builtin::of_library(library).map(|it| (Key::new(it.name()), it.binding()));
    Some(MAPS[slot].get_or_init(|| Arc::new(DefMap::of(members))).clone())
}
