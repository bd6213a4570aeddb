//! Types, which are values that `is`, `as` and `::` test others against.

use std::{fmt, rc::Rc};

use declan_hir_def::Text;

use super::{
    machine::Machine,
    numbers::all,
    print::label,
    value::{Outcome, Stop, Value, fail},
};

/// How many parts a type can have. It bounds the work and the stack of printing and comparing.
const MOST_PARTS: usize = 500;

#[derive(PartialEq)]
pub(super) enum Type {
    /// `Any`, `Num` and the like.
    Named(&'static str),
    List(Rc<Type>),
    Array(usize, Rc<Type>),
    /// Of items that are not all alike.
    Tuple(Vec<Rc<Type>>),
    /// `Record` allows further fields, and `Struct` does not.
    Fields(&'static str, Vec<(Text, Rc<Type>)>),
}

impl Type {
    fn parts(&self) -> usize {
        1 + match self {
            Type::Named(_) => 0,
            Type::List(item) | Type::Array(_, item) => item.parts(),
            Type::Tuple(items) => items.iter().map(|it| it.parts()).sum(),
            Type::Fields(_, fields) => fields.iter().map(|(_, it)| it.parts()).sum(),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let argument = |it: &Type| {
            if let Type::Named(name) = it { (*name).to_owned() } else { format!("({it})") }
        };
        match self {
            Type::Named(name) => f.write_str(name),
            Type::List(item) => write!(f, "List {}", argument(item)),
            Type::Array(count, item) => write!(f, "Array[{count}]{}", argument(item)),
            Type::Tuple(items) => {
                write!(
                    f,
                    "Tuple[{}]",
                    Vec::from_iter(items.iter().map(|it| it.to_string())).join(",")
                )
            }
            Type::Fields(kind, fields) => {
                let each = fields.iter().map(|(name, it)| format!("{}:{it}", label(name)));
                write!(f, "{kind}{{{}}}", Vec::from_iter(each).join(","))
            }
        }
    }
}

impl<'db> Machine<'db> {
    /// A type, or the one in the field `T` of a record.
    pub(super) fn as_type(&self, value: &Value<'db>) -> Outcome<'db, Rc<Type>> {
        match value {
            Value::Type(it) => Ok(it.clone()),
            Value::Record(record) if record.get("T").is_some() => {
                self.budget.nested(|| self.as_type(&self.member(value, "T")?))
            }
            _ => value.refuse("a type"),
        }
    }

    /// What the constructor `name` makes of its argument.
    pub(super) fn construct_type(&self, name: &'static str, argument: &Value<'db>) -> Outcome<'db> {
        self.type_value(match name {
            "List" => Type::List(self.as_type(argument)?),
            "Tuple" => {
                let items = argument.items()?.iter().map(|it| self.as_type(it));
                let items = items.collect::<Outcome<'db, Vec<_>>>()?;
                match items.first().filter(|first| items.iter().all(|it| it == *first)) {
                    Some(first) => Type::Array(items.len(), first.clone()),
                    None => Type::Tuple(items),
                }
            }
            _ => {
                let fields = argument.record()?.fields.iter();
                let fields =
                    fields.map(|it| Ok((it.name.clone(), self.as_type(&self.field(it)?)?)));
                Type::Fields(name, fields.collect::<Outcome<'db, _>>()?)
            }
        })
    }

    pub(super) fn array_type(&self, sizes: &Value<'db>, item: &Value<'db>) -> Outcome<'db> {
        sizes.items()?.iter().try_rfold(Value::Type(self.as_type(item)?), |item, size| {
            self.type_value(match size.whole(0.0, f64::from(i32::MAX), "a size")? {
                0 => Type::Tuple(Vec::new()),
                count => Type::Array(count, self.as_type(&item)?),
            })
        })
    }

    fn type_value(&self, it: Type) -> Outcome<'db> {
        let parts = it.parts();
        self.budget.steps(parts as u64)?;
        if parts > MOST_PARTS {
            return fail(format!("this type is past the limit of {MOST_PARTS} parts"));
        }
        Ok(Value::Type(Rc::new(it)))
    }

    pub(super) fn has_type(&self, value: &Value<'db>, wanted: &Type) -> Outcome<'db, bool> {
        self.budget.step()?;
        let each =
            |items: &[Value<'db>], item: &Type| all(items.iter().map(|it| self.has_type(it, item)));
        Ok(match (wanted, value) {
            (Type::Named("Any"), _)
            | (Type::Named("Bool" | "Symbol"), Value::Bool(_))
            | (Type::Named("Symbol"), Value::Symbol(_))
            | (Type::Named("Char"), Value::Char(_))
            | (Type::Named("Num"), Value::Number(_)) => true,
            (_, Value::Opaque) => return Err(Stop::Opaque),
            (Type::Named("Func"), _) => self.is_function(value)?,
            (Type::Named("Type"), _) => self.as_type(value).is_ok(),
            (Type::List(item), Value::List(list)) => each(&list.items, item)?,
            (Type::Array(count, item), Value::List(list)) => {
                list.items.len() == *count && each(&list.items, item)?
            }
            (Type::Tuple(types), Value::List(list)) => {
                let pairs = list.items.iter().zip(types);
                list.items.len() == types.len()
                    && all(pairs.map(|(it, wanted)| self.has_type(it, wanted)))?
            }
            (Type::Fields(kind, fields), Value::Record(record)) => {
                let each = fields.iter().map(|(name, wanted)| match record.get(name) {
                    Some(field) => self.has_type(&self.field(field)?, wanted),
                    None => Ok(false),
                });
                (*kind == "Record" || fields.len() == record.fields.len()) && all(each)?
            }
            _ => false,
        })
    }
}
