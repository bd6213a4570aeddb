//! What a `Decl` tells the rest of the program.

use std::{fmt, sync::Arc};

use crate::{Name, SpanId};

/// The detail of a `Decl`'s definition.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Declaration {
    pub parameters: Vec<Name>,
    /// One row for each `bound`, with where it is written.
    pub bounds: Vec<(Vec<Type>, SpanId)>,
    /// For each argument, whether every `mode` marks it `+`. Empty if there is no `mode`.
    pub inputs: Vec<bool>,
    pub is_temporal: bool,
    pub is_deferred: bool,
    /// The prefix whose names it holds.
    pub reflects: Option<Name>,
    /// The arguments that determine the rest.
    pub key: Option<Vec<usize>>,
    /// The argument in which facts of one key are merged, and the predicate that does it.
    pub merge: Option<(usize, Name)>,
    /// A part of it is missing or malformed, so it may have been meant to say more.
    pub is_broken: bool,
}

impl Declaration {
    pub fn is_input(&self, index: usize) -> bool {
        self.inputs.get(index) == Some(&true)
    }
}

/// The detail of a clause whose head has a time.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Timed;

/// A type expression, with tuples spelt as pairs and tagged unions as unions.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Type {
    /// A type variable, or what is not known: it fits everything, and everything fits it.
    Unknown,
    Any,
    Bot,
    Number,
    Float,
    String,
    Bytes,
    Time,
    Duration,
    Name,
    /// The names below this one.
    Prefix(Name),
    Singleton(Name),
    List(Arc<Type>),
    Option(Arc<Type>),
    Pair(Arc<[Type; 2]>),
    Map(Arc<[Type; 2]>),
    /// Sorted by label.
    Struct(Arc<[Field]>),
    Union(Arc<[Type]>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Field {
    pub label: Name,
    pub ty: Type,
    pub is_optional: bool,
}

static NAMED: [(&str, Type); 9] = [
    ("/any", Type::Any),
    ("/bot", Type::Bot),
    ("/number", Type::Number),
    ("/float64", Type::Float),
    ("/string", Type::String),
    ("/bytes", Type::Bytes),
    ("/time", Type::Time),
    ("/duration", Type::Duration),
    ("/name", Type::Name),
];

/// Each member of a tuple nests one deeper, so those past this many are unknown.
const MOST_MEMBERS: usize = 64;

impl Type {
    /// What a name constant means as a type.
    pub fn named(name: &str) -> Type {
        let known = NAMED.iter().find(|it| it.0 == name);
        known.map_or_else(|| Type::Prefix(name.into()), |it| it.1.clone())
    }

    /// The name constant that writes it, if one does.
    pub fn spelling(&self) -> Option<&str> {
        match self {
            Type::Prefix(name) => Some(name),
            _ => NAMED.iter().find(|it| it.1 == *self).map(|it| it.0),
        }
    }

    pub fn pair(first: Type, second: Type) -> Type {
        Type::Pair(Arc::new([first, second]))
    }

    pub fn tuple(mut members: Vec<Type>) -> Type {
        if members.len() > MOST_MEMBERS {
            members.splice(MOST_MEMBERS.., [Type::Unknown]);
        }
        members.into_iter().rev().reduce(|rest, it| Type::pair(it, rest)).unwrap_or(Type::Unknown)
    }

    pub fn structure(mut fields: Vec<Field>) -> Type {
        fields.sort_by_key(|a| a.label);
        fields.dedup_by(|a, b| a.label == b.label);
        Type::Struct(fields.into())
    }

    /// The union of `members`, flat and without repeats.
    pub fn union(members: impl IntoIterator<Item = Type>) -> Type {
        let mut all = indexmap::IndexSet::<Type, rustc_hash::FxBuildHasher>::default();
        for member in members {
            match member {
                Type::Union(inner) => all.extend(inner.iter().cloned()),
                Type::Bot => {}
                _ => _ = all.insert(member),
            }
        }
        match all.len() {
            0 | 1 => all.pop().unwrap_or(Type::Bot),
            _ if all.contains(&Type::Any) => Type::Any,
            _ => Type::Union(all.into_iter().collect()),
        }
    }

    /// The types that it is made of.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let (types, fields): (&[Type], &[Field]) = match self {
            Type::List(it) | Type::Option(it) => (std::slice::from_ref(it), &[]),
            Type::Pair(both) | Type::Map(both) => (&both[..], &[]),
            Type::Union(members) => (members, &[]),
            Type::Struct(fields) => (&[], fields),
            _ => (&[], &[]),
        };
        types.iter().chain(fields.iter().map(|it| &it.ty))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// More parts than this are not shown.
        const MOST: usize = 12;
        let constructor = match self {
            Type::Unknown => return f.write_str("_"),

            Type::Singleton(name) => return write!(f, ".Singleton<{name}>"),
            Type::List(_) => "List",
            Type::Option(_) => "Option",
            Type::Pair(_) => "Pair",
            Type::Map(_) => "Map",
            Type::Struct(_) => "Struct",
            Type::Union(_) => "Union",
            _ => {
                return f.write_str(self.spelling().unwrap_or_default());
            }
        };
        write!(f, ".{constructor}<")?;
        for (index, part) in self.parts().enumerate().take(MOST) {
            f.write_str(if index > 0 { ", " } else { "" })?;
            if let Type::Struct(fields) = self {
                let Field { label, is_optional, .. } = &fields[index];
                write!(f, "{}{label} : ", if *is_optional { "opt " } else { "" })?;
            }
            write!(f, "{part}")?;
        }
        f.write_str(if self.parts().nth(MOST).is_some() { ", ...>" } else { ">" })
    }
}
