//! The built-in predicates, functions and type constructors.

use std::sync::{Arc, LazyLock};

use super::generated_builtins::{BUILTINS, BuiltinsRow};
use crate::{Binding, BuiltinInfo, DefId, DefKind, DefMap, Key};

/// A row of `builtins.tsv`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Builtin(u16);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BuiltinKind {
    Predicate,
    Function,
    /// A function of all the rows of a group.
    Reducer,
    Type,
}

impl Builtin {
    pub const COUNT: usize = BUILTINS.len();

    pub fn all() -> impl Iterator<Item = Builtin> {
        (0..BUILTINS.len() as u16).map(Builtin)
    }

    pub fn named(name: &str) -> Option<Builtin> {
        BUILTINS.binary_search_by_key(&name, |it| it.name).ok().map(|it| Builtin(it as u16))
    }

    pub fn from_id(id: u32) -> Option<Builtin> {
        ((id as usize) < BUILTINS.len()).then_some(Builtin(id as u16))
    }

    /// Its place in [`all`](Self::all).
    pub fn index(self) -> usize {
        self.0.into()
    }

    fn row(self) -> &'static BuiltinsRow {
        &BUILTINS[self.index()]
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn kind(self) -> BuiltinKind {
        match self.row().kind {
            "predicate" => BuiltinKind::Predicate,
            "function" => BuiltinKind::Function,
            "reducer" => BuiltinKind::Reducer,
            _ => BuiltinKind::Type,
        }
    }

    /// Whether a predicate gives its argument `index` a value, rather than needing one.
    pub fn is_output(self, index: usize) -> bool {
        self.row().modes.as_bytes().get(index) == Some(&b'-')
    }

    /// The types of its parameters. Those of a variadic function repeat.
    pub fn parameters(self) -> impl Iterator<Item = &'static str> {
        self.row().parameters.split("; ").filter(|it| !it.is_empty())
    }

    /// The type of a function's result.
    pub fn result(self) -> &'static str {
        self.row().result
    }

    pub fn is_variadic(self) -> bool {
        self.row().arity.len() > 1
    }

    /// If it cannot take `count` arguments, what it takes.
    pub fn refuses(self, count: usize) -> Option<String> {
        let arity = self.row().arity;
        let least = usize::from(arity.as_bytes()[0] - b'0');
        match arity {
            "even" => (count % 2 == 1).then(|| "an even number of arguments".to_owned()),
            _ if self.is_variadic() => {
                (count < least).then(|| format!("at least {}", arguments(least)))
            }
            _ => (count != least).then(|| arguments(least)),
        }
    }

    pub fn binding(self) -> Binding {
        let kind = match self.kind() {
            BuiltinKind::Predicate => DefKind::Predicate,
            BuiltinKind::Function | BuiltinKind::Reducer => DefKind::Function,
            BuiltinKind::Type => DefKind::Type,
        };
        Binding::new(DefId::Builtin(self.0.into()), kind)
    }

    pub(super) fn info(self) -> BuiltinInfo {
        let more = self.is_variadic().then_some("...");
        let parameters: Vec<_> = self.parameters().chain(more).collect();
        let arrow = if self.result().is_empty() { "" } else { " -> " };
        let signature = format!("({}){arrow}{}", parameters.join(", "), self.result());
        let signature = (self.kind() != BuiltinKind::Type).then_some(signature);
        BuiltinInfo {
            key: Key::new(self.name()),
            kind: self.binding().kind,
            signature,
            module: None,
        }
    }
}

pub(super) fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}

/// A built-in has one meaning whatever its arguments, so its key holds no arity.
pub(super) fn prelude() -> Arc<DefMap> {
    static PRELUDE: LazyLock<Arc<DefMap>> = LazyLock::new(|| {
        Arc::new(DefMap::of(Builtin::all().map(|it| (Key::new(it.name()), it.binding()))))
    });
    PRELUDE.clone()
}
