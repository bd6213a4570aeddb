//! What a declaration shows to others: its annotations, as they are written.
//!
//! A header is lowered before the body, so editing the body renumbers none of its anchors.

use std::fmt;

use thin_vec::ThinVec;

use crate::{At, Def, Name};

/// The detail of a top-level definition. A plain constant has none.
#[derive(Debug, PartialEq, Eq)]
pub struct Header {
    pub variables: ThinVec<Variable>,
    /// The identifiers of a type constructor, with spaces between them.
    pub labels: Option<Name>,
    pub shape: Shape,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Shape {
    Function {
        params: Box<[(Name, Annotation)]>,
        result: Option<Annotation>,
        /// Where the body says `required`, which a declared name may overrule.
        required: Option<At>,
    },
    /// The payload of each tag. The tags are the further definitions of the item.
    Union(Box<[Option<Annotation>]>),
    /// An alias if the properties turn out to be types, and otherwise a constant.
    Object(Annotation),
    /// The body is `interface`, which a declared name may overrule.
    Interface,
    /// A declaration whose fault is already reported.
    Broken,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: Name,
    pub constraint: Annotation,
}

/// An expression that stands where a type or a constraint is wanted.
#[derive(Debug, PartialEq, Eq)]
pub enum Annotation {
    Missing,
    /// It has the shape of no type.
    Invalid(At),
    /// The declaration's type variable of this number.
    Variable(At, u32),
    Name(At, Name),
    Applied(Box<Applied>),
    /// Sorted by key.
    Object(Box<[(Name, Annotation)]>),
}

/// `List.of(A)`.
#[derive(Debug, PartialEq, Eq)]
pub struct Applied {
    pub at: At,
    pub name: Name,
    /// The identifiers, with spaces between them.
    pub labels: Name,
    pub arguments: Box<[Annotation]>,
}

impl Header {
    pub fn of(def: &Def) -> Option<&Header> {
        def.detail.as_ref()?.get()
    }

    /// The annotation as source text.
    pub fn show<'a>(&'a self, annotation: &'a Annotation) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| match annotation {
            Annotation::Missing | Annotation::Invalid(_) => f.write_str("?"),
            Annotation::Variable(_, index) => f.write_str(&self.variables[*index as usize].name),
            Annotation::Name(_, name) => f.write_str(name),
            Annotation::Applied(it) => {
                let arguments = it.arguments.iter().map(|it| self.show(it));
                write!(f, "{}{}", it.name, message(it.labels.split(' ').zip(arguments)))
            }
            Annotation::Object(fields) => {
                write!(f, "${}", message(fields.iter().map(|(key, it)| (key, self.show(it)))))
            }
        })
    }
}

/// `.a(x) b(y)`, from each identifier and its argument.
pub fn message(pairs: impl Iterator<Item = (impl fmt::Display, impl fmt::Display)>) -> String {
    let pairs: Vec<String> = pairs.map(|(word, argument)| format!("{word}({argument})")).collect();
    format!(".{}", pairs.join(" "))
}

/// A call as source text, from the function's name and the receiver and arguments.
pub fn call(name: &str, mut parts: impl ExactSizeIterator<Item = impl fmt::Display>) -> String {
    let receiver = parts.next().map(|it| it.to_string()).unwrap_or_default();
    match parts.len() {
        0 => format!("({receiver}).{name}"),
        _ => format!("({receiver}){}", message(name.split(' ').zip(parts))),
    }
}
