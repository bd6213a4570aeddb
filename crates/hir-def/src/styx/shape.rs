//! What the item tree tells of a definition, so that its users need not look into its body.

use crate::{Def, Name};

/// The [`detail`](Def::detail) of a definition. A plain one that is not deprecated has none.
#[derive(Debug, PartialEq, Eq)]
pub struct Shape {
    pub form: Form,
    /// The text given to `@deprecated`, which may be empty.
    pub deprecation: Option<Box<str>>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Form {
    Plain,
    Function {
        /// Not known if the parameters have a syntax error.
        arity: Option<u32>,
        is_constructor: bool,
    },
    /// The dotted names of the bases of a class or an interface, or of the type that an alias
    /// stands for. An empty one could be anything.
    Refers(Vec<Vec<Name>>),
}

impl Shape {
    pub fn of(def: &Def) -> Option<&Shape> {
        def.detail.as_ref()?.get()
    }

    /// The number of parameters, if it is a function whose number is known.
    pub fn arity(&self) -> Option<u32> {
        match self.form {
            Form::Function { arity, .. } => arity,
            _ => None,
        }
    }

    pub fn is_constructor(&self) -> bool {
        matches!(self.form, Form::Function { is_constructor: true, .. })
    }
}
