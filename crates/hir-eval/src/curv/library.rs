//! The built-in names: constants, currying, and the functions that work on any value.

mod bits;
mod colours;
mod lists;
mod maths;

use std::{f64::consts, rc::Rc};

use declan_hir_def::{
    DefId, DefKind,
    curv::{Builtin, LIBRARIES},
};

use super::{
    calls::Flow,
    machine::{Machine, broken},
    numbers::all,
    types::Type,
    value::{Field, Outcome, Stop, Value},
};

/// A family of built-in functions gives `None` for a name that is not among them.
type Answer<'db> = Outcome<'db, Option<Value<'db>>>;

impl<'db> Machine<'db> {
    pub(super) fn builtin(&self, builtin: Builtin) -> Outcome<'db> {
        let named = |name| Builtin::named(name).map_or_else(broken, Ok);
        let number = |it| Ok(Value::Number(it));
        match builtin.name() {
            _ if builtin.is_graphics() => Ok(Value::Opaque),
            _ if builtin.rgb().next().is_some() => self.web_colour(&self.numbers(builtin.rgb())?),
            "encode" => self.builtin(named("ucode")?),
            "decode" => self.builtin(named("char")?),
            "product" => {
                let multiply = Value::Builtin(builtin, Some(self.items(Vec::new())?));
                let fold = self.list([Value::Number(1.0), multiply])?;
                Ok(Value::Builtin(named("reduce")?, Some(self.items(vec![fold])?)))
            }
            _ if builtin.kind() != DefKind::Constant => Ok(Value::Builtin(builtin, None)),
            name @ ("true" | "false" | "null") => Ok(Value::symbol(name)),
            "inf" => number(f64::INFINITY),
            "pi" => number(consts::PI),
            "tau" => number(consts::TAU),
            "deg" => number(consts::TAU / 360.0),
            "e" => number(consts::E),
            "phi" => number(5f64.sqrt().midpoint(1.0)),
            "X" | "RE" | "MIN" => number(0.0),
            "Y" | "IM" | "MAX" => number(1.0),
            "Z" => number(2.0),
            "T" => number(3.0),
            "X_axis" => self.numbers([1.0, 0.0, 0.0]),
            "Y_axis" => self.numbers([0.0, 1.0, 0.0]),
            "Z_axis" => self.numbers([0.0, 0.0, 1.0]),
            "nl" => Ok(Value::Char(b'\n')),
            "tab" => Ok(Value::Char(b'\t')),
            "dol" => Ok(Value::Char(b'$')),
            "quot" => Ok(Value::Char(b'"')),
            "this" => Ok(Value::Slice(self.items(Vec::new())?)),
            name @ ("Any" | "Bool" | "Char" | "Func" | "Num" | "Symbol" | "Type") => {
                Ok(Value::Type(Rc::new(Type::Named(name))))
            }
            "String" => {
                let text = self.construct_type("List", &self.builtin(named("Char")?)?)?;
                let fields = [("T", text), ("call", self.builtin(named("string")?)?)];
                self.record(fields.map(|(name, it)| Field::new(name, it, DefId::Unknown)).into())
            }
            "sRGB" => self.library("sRGB"),
            "lib" => {
                let each = LIBRARIES
                    .iter()
                    .map(|&it| Ok(Field::new(it, self.library(it)?, DefId::Unknown)));
                self.record(each.collect::<Outcome<'db, _>>()?)
            }
            name => self.named_colour(name),
        }
    }

    fn library(&self, name: &str) -> Outcome<'db> {
        let members = Builtin::of_library(name);
        let fields =
            members.map(|it| Ok(Field::new(it.name(), self.builtin(it)?, it.binding().def)));
        self.record(fields.collect::<Outcome<'db, _>>()?)
    }

    /// Gives a built-in function one more argument.
    pub(super) fn apply(
        &self,
        builtin: Builtin,
        given: &[Value<'db>],
        last: Value<'db>,
    ) -> Outcome<'db, Flow<'db>> {
        let name = builtin.name();
        let wanted =
            if matches!(name, "match" | "compose") { 2 } else { builtin.parameters().count() };
        if given.len() + 1 < wanted {
            self.check_early(name, given.len(), &last)?;
            let given = self.items([given, &[last]].concat())?;
            return Ok(Flow::Value(Value::Builtin(builtin, Some(given))));
        }
        let value = match (name, given) {
            ("match", [cases]) => return self.first_match(cases.items()?, last),
            ("compose", [stages]) => {
                stages.items()?.iter().try_fold(last, |it, f| self.try_call(f, it))?
            }
            ("error", _) => return last.refuse("accepted by `error`"),
            ("id", _) => last,
            ("ensure", [predicate]) => self.require(predicate, &last).map(|()| last)?,
            _ if matches!(last, Value::Opaque) => Value::Opaque,
            _ if !builtin.is_primitive() => {
                let parameter = builtin.parameters().last().unwrap_or_default();
                if parameter.starts_with('[') && last.items()?.len() != parameter.split(',').count()
                {
                    return last.refuse("of the length that the function wants");
                }
                self.compute(name, given, &last).map_err(Stop::settle)?
            }
            _ => self.compute(name, given, &last)?,
        };
        Ok(Flow::Value(value))
    }

    /// Refuses a curried argument that is wrong whatever follows it.
    fn check_early(&self, name: &str, index: usize, argument: &Value<'db>) -> Outcome<'db, ()> {
        match (name, index) {
            ("match" | "compose", _)
                if !all(argument.items()?.iter().map(|it| self.is_function(it)))? =>
            {
                argument.refuse("a list of functions")
            }
            ("reduce", 0) => argument.tuple::<2>().map(drop),
            ("is" | "as", 0) => self.as_type(argument).map(drop),
            ("Array", 0) => argument.items().map(drop),
            _ => Ok(()),
        }
    }

    fn compute(&self, name: &'static str, given: &[Value<'db>], last: &Value<'db>) -> Outcome<'db> {
        let families =
            [Self::general, Self::of_numbers, Self::of_lists, Self::of_bits, Self::of_colours];
        let mut answers =
            families.iter().filter_map(|family| family(self, name, given, last).transpose());
        answers.next().unwrap_or_else(broken)
    }

    fn general(&self, name: &'static str, given: &[Value<'db>], x: &Value<'db>) -> Answer<'db> {
        let is_vector = |x: &Value<'db>, count| match x {
            Value::List(it) if it.items.len() == count => {
                all(it.items.iter().map(|it| self.has_type(it, &Type::Named("Num"))))
            }
            _ => Ok(false),
        };
        let is_box = |count| match x.tuple() {
            Ok([low, high]) => {
                Ok::<_, Stop<'db>>(is_vector(low, count)? && is_vector(high, count)?)
            }
            Err(_) => Ok(false),
        };
        Ok(Some(match (name, given) {
            ("is_bool", _) => Value::Bool(matches!(x, Value::Bool(_))),
            ("is_char", _) => Value::Bool(matches!(x, Value::Char(_))),
            ("is_num", _) => Value::Bool(matches!(x, Value::Number(_))),
            ("is_list", _) => Value::Bool(matches!(x, Value::List(_))),
            ("is_record", _) => Value::Bool(matches!(x, Value::Record(_))),
            ("is_symbol", _) => Value::Bool(matches!(x, Value::Bool(_) | Value::Symbol(_))),
            ("is_string", _) => Value::Bool(self.is_string(x)?),
            ("is_func", _) => Value::Bool(self.is_function(x)?),
            ("is_primitive_func" | "is_fun", _) => Value::Bool(x.is_primitive_function()),
            ("is_vec2", _) => Value::Bool(is_vector(x, 2)?),
            ("is_vec3", _) => Value::Bool(is_vector(x, 3)?),
            ("is_bbox2", _) => Value::Bool(is_box(2)?),
            ("is_bbox3", _) => Value::Bool(is_box(3)?),
            ("is", [wanted]) => Value::Bool(self.has_type(x, &*self.as_type(wanted)?)?),
            ("as", [wanted]) => self.require(wanted, x).map(|()| x.clone())?,
            ("List" | "Tuple" | "Record" | "Struct", _) => self.construct_type(name, x)?,
            ("Array", [sizes]) => self.array_type(sizes, x)?,
            ("tpath", _) => Value::Path(self.items(x.items()?.to_vec())?),
            ("tslice", _) => Value::Slice(self.items(x.items()?.to_vec())?),
            ("amend", [index, new]) => {
                self.amend_path(x.clone(), std::slice::from_ref(index), new.clone())?
            }
            ("repr", _) => self.string(&self.written(x)?)?,
            ("string", _) => self.string(&self.shown(x)?)?,
            ("symbol", _) => match self.text(x)? {
                text if text.bytes().all(|it| matches!(it, b' '..=b'~')) => Value::symbol(&text),
                _ => x.refuse("a string of printable characters")?,
            },
            ("char", _) => self.spread(x, &|it| Ok(Value::Char(it.character_code()?)))?,
            ("ucode", _) => self.spread(x, &|it| match it {
                Value::Char(code) => Ok(Value::Number(f64::from(*code))),
                _ => it.refuse("a character"),
            })?,
            ("fields", _) => {
                self.collect(x.record()?.fields.iter().map(|it| Ok(Value::symbol(&it.name))))?
            }
            _ => return Ok(None),
        }))
    }
}
