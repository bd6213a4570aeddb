//! Small values that outlive their run, so that the check of a module need not work out again what
//! the modules below it define.

use declan_hir_def::{DefId, Text};

use super::{
    machine::Machine,
    value::{Field, Outcome, Value},
};

/// A larger value is worked out again where it is used.
const MOST_PARTS: usize = 64;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Data {
    /// The bits of the number.
    Number(u64),
    Bool(bool),
    Char(u8),
    Symbol(Text),
    List(Box<[Data]>),
    Record(Box<[(Text, Data, DefId)]>),
    Opaque,
}

impl Data {
    /// `None` if the value is large, or holds code.
    pub(super) fn of(value: &Value<'_>) -> Option<Data> {
        Data::within(value, &mut { MOST_PARTS })
    }

    fn within(value: &Value<'_>, parts: &mut usize) -> Option<Data> {
        *parts = parts.checked_sub(1)?;
        Some(match value {
            Value::Number(it) => Data::Number(it.to_bits()),
            Value::Bool(it) => Data::Bool(*it),
            Value::Char(it) => Data::Char(*it),
            Value::Symbol(it) if it.len() <= MOST_PARTS => Data::Symbol((**it).into()),
            Value::List(it) => Data::List(
                it.items.iter().map(|it| Data::within(it, parts)).collect::<Option<_>>()?,
            ),
            Value::Record(it) => {
                let field = |it: &Field<'_>| {
                    Some((it.name.clone(), Data::within(it.value.get()?, parts)?, it.origin))
                };
                Data::Record(it.fields.iter().map(field).collect::<Option<_>>()?)
            }
            Value::Opaque => Data::Opaque,
            _ => return None,
        })
    }

    pub(super) fn to_value<'db>(&self, machine: &Machine<'db>) -> Outcome<'db> {
        match self {
            Data::Number(it) => Ok(Value::Number(f64::from_bits(*it))),
            Data::Bool(it) => Ok(Value::Bool(*it)),
            Data::Char(it) => Ok(Value::Char(*it)),
            Data::Symbol(it) => Ok(Value::symbol(it)),
            Data::List(items) => machine.collect(items.iter().map(|it| it.to_value(machine))),
            Data::Record(fields) => {
                let field = |(name, it, origin): &(Text, Data, DefId)| {
                    Ok(Field::new(name.clone(), it.to_value(machine)?, *origin))
                };
                machine.record(fields.iter().map(field).collect::<Outcome<'db, _>>()?)
            }
            Data::Opaque => Ok(Value::Opaque),
        }
    }
}
