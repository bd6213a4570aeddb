//! The built-in functions and reducers, those of times aside.

use std::rc::Rc;

use declan_hir_def::mangle::{Builtin, BuiltinKind};
use rustc_hash::FxHashSet;

use super::{
    Result, time,
    value::{Data, Heap, Value, float_text},
};
use crate::Failure;

/// The arguments of a built-in, to be read as the kinds that it needs.
pub(super) struct Arguments<'a, 'h> {
    pub(super) heap: &'a mut Heap<'h>,
    pub(super) builtin: Builtin,
    pub(super) values: &'a [Value],
}

macro_rules! readers {
    ($($name:ident -> $ty:ty, $kind:literal, $pattern:pat => $value:expr;)*) => {$(
        pub(super) fn $name(&self, index: usize) -> Result<$ty> {
            match self.values.get(index).map(|&it| self.heap.get(it)) {
                Some($pattern) => Ok($value),
                _ => Err(self.needs($kind, index)),
            }
        }
    )*};
}

impl Arguments<'_, '_> {
    readers! {
        number -> i64, "an integer", Data::Number(it) => it;
        string -> Rc<str>, "a string", Data::String(it) => it;
        name -> Rc<str>, "a name", Data::Name(it) => it;
        time -> i64, "a time", Data::Time(it) => it;
        duration -> i64, "a duration", Data::Duration(it) => it;
        pair -> (Value, Value), "a pair", Data::Pair(a, b) => (a, b);
        map -> Rc<[(Value, Value)]>, "a map", Data::Map(it) => it;
        structure -> Rc<[(Value, Value)]>, "a struct", Data::Struct(it) => it;
        exact_float -> f64, "a float", Data::Float(it) => f64::from_bits(it);
    }

    pub(super) fn float(&self, index: usize) -> Result<f64> {
        match self.values.get(index).map(|&it| self.heap.get(it)) {
            Some(Data::Number(it)) => Ok(it as f64),
            _ => self.exact_float(index),
        }
    }

    fn list(&self, index: usize) -> Result<Vec<Value>> {
        let elements = self.values.get(index).map(|&it| self.heap.elements(it)).transpose()?;
        elements.flatten().ok_or_else(|| self.needs("a list", index))
    }

    pub(super) fn interval(&self, index: usize) -> Result<(i64, i64)> {
        let (start, end) = self.pair(index)?;
        match (self.heap.get(start), self.heap.get(end)) {
            (Data::Time(start), Data::Time(end)) | (Data::Number(start), Data::Number(end)) => {
                Ok((start, end))
            }
            _ => Err(self.needs("a pair of times", index)),
        }
    }

    pub(super) fn needs(&self, kind: &str, index: usize) -> Failure {
        let given =
            self.values.get(index).map_or_else(|| "nothing".to_owned(), |&it| self.heap.quote(it));
        Failure::new(format!("`{}` needs {kind}, but is given {given}", self.builtin.name()))
    }

    /// Combines the arguments from `from` on with `first`.
    fn fold<T>(
        &self,
        read: fn(&Self, usize) -> Result<T>,
        from: usize,
        first: T,
        combine: fn(T, T) -> T,
    ) -> Result<T> {
        (from..self.values.len())
            .try_fold(first, |so_far, index| Ok(combine(so_far, read(self, index)?)))
    }

    /// Divides the first argument by the others, or 1 by the only one.
    fn divide<T: PartialEq + From<u8>>(
        &self,
        read: fn(&Self, usize) -> Result<T>,
        by: fn(T, T) -> T,
    ) -> Result<T> {
        let from = usize::from(self.values.len() != 1);
        let first = if from == 0 { T::from(1) } else { read(self, 0)? };
        for index in from..self.values.len() {
            if read(self, index)? == T::from(0) {
                return Err(Failure::new("division by zero"));
            }
        }
        self.fold(read, from, first, by)
    }

    fn text(&self, index: usize) -> Result<Rc<str>> {
        match self.heap.get(self.values[index]) {
            Data::String(it) | Data::Name(it) => Ok(it),
            Data::Number(it) => Ok(it.to_string().into()),
            Data::Float(it) => Ok(float_text(f64::from_bits(it)).into()),
            _ => Err(self.needs("a string, a name or a number", index)),
        }
    }

    fn lookup(&self, entries: &[(Value, Value)]) -> Result<Value> {
        let found = entries.iter().find(|it| it.0 == self.values[1]).map(|it| it.1);
        found.ok_or_else(|| {
            Failure::new(format!(
                "there is no {} in {}",
                self.heap.quote(self.values[1]),
                self.heap.quote(self.values[0])
            ))
        })
    }
}

pub(super) fn float(value: f64) -> Data {
    Data::Float(value.to_bits())
}

pub(super) fn call(heap: &mut Heap<'_>, builtin: Builtin, values: &[Value]) -> Result<Value> {
    heap.budget.steps(4 + values.len() as u64)?;
    let it = Arguments { heap, builtin, values };
    let data = match builtin.name() {
        "fn:plus" => Data::Number(it.fold(Arguments::number, 0, 0, i64::wrapping_add)?),
        "fn:minus" if values.len() == 1 => Data::Number(it.number(0)?.wrapping_neg()),
        "fn:minus" => {
            Data::Number(it.fold(Arguments::number, 1, it.number(0)?, i64::wrapping_sub)?)
        }
        "fn:mult" => Data::Number(it.fold(Arguments::number, 0, 1, i64::wrapping_mul)?),
        "fn:div" => Data::Number(it.divide(Arguments::number, i64::wrapping_div)?),
        "fn:mod" => Data::Number(it.divide(Arguments::number, i64::wrapping_rem)?),
        "fn:float:plus" => float(it.fold(Arguments::float, 0, 0.0, |a, b| a + b)?),
        "fn:float:mult" => float(it.fold(Arguments::float, 0, 1.0, |a, b| a * b)?),
        "fn:float:div" => float(it.divide(Arguments::float, |a, b| a / b)?),
        "fn:sqrt" => float(it.float(0)?.sqrt()),

        "fn:pair" | "fn:tuple" => return it.heap.new_tuple(values),
        "fn:some" => return Ok(values[0]),
        "fn:list" => return it.heap.new_list(values),
        "fn:list:cons" if matches!(it.heap.get(values[1]), Data::Nil | Data::Cons(..)) => {
            Data::Cons(values[0], values[1])
        }
        "fn:list:cons" => return Err(it.needs("a list", 1)),
        "fn:list:append" => {
            let longer = [it.list(0)?, vec![values[1]]].concat();
            return it.heap.new_list(&longer);
        }
        "fn:list:contains" => {
            Data::Name(if it.list(0)?.contains(&values[1]) { "/true" } else { "/false" }.into())
        }
        "fn:list:len" => Data::Number(it.list(0)?.len() as i64),
        "fn:list:get" => {
            let (list, index) = (it.list(0)?, it.number(1)?);
            let element = usize::try_from(index).ok().and_then(|it| list.get(it).copied());
            return element.ok_or_else(|| {
                Failure::new(format!(
                    "the index {index} is out of range for a list of {}",
                    list.len()
                ))
            });
        }
        "fn:map" => Data::Map(it.heap.entries(values)),
        "fn:struct" => Data::Struct(it.heap.entries(values)),
        "fn:map:get" => return it.lookup(&it.map(0)?),
        "fn:struct:get" => return it.lookup(&it.structure(0)?),

        "fn:number:to_string" => Data::String(it.number(0)?.to_string().into()),
        "fn:float64:to_string" => Data::String(float_text(it.exact_float(0)?).into()),
        "fn:name:to_string" => Data::String(it.name(0)?),
        "fn:name:root" => Data::Name(segments(&it.name(0)?).next().unwrap_or_default()),
        "fn:name:tip" => Data::Name(segments(&it.name(0)?).last().unwrap_or_default()),
        "fn:name:list" => {
            let name = it.name(0)?;
            let parts = segments(&name)
                .map(|part| it.heap.put(Data::Name(part)))
                .collect::<Result<Vec<_>>>()?;
            return it.heap.new_list(&parts);
        }
        "fn:string:concat" => {
            let parts =
                (0..values.len()).map(|index| it.text(index)).collect::<Result<Vec<_>>>()?;
            it.heap.budget.allows(2 * parts.iter().map(|it| it.len()).sum::<usize>())?;
            Data::String(parts.concat().into())
        }
        "fn:string:replace" => {
            let (text, old, new) = (it.string(0)?, it.string(1)?, it.string(2)?);
            let count = text
                .matches(&*old)
                .take(usize::try_from(it.number(3)?).unwrap_or(usize::MAX))
                .count();
            it.heap.budget.allows(
                count.saturating_mul(new.len()).saturating_add(text.len()).saturating_mul(2),
            )?;
            Data::String(text.replacen(&*old, &new, count).into())
        }
        // Outside a group, a reducer takes a list.
        _ if builtin.kind() == BuiltinKind::Reducer => {
            let elements = it.list(0)?;
            return reduce(heap, builtin, elements);
        }
        _ => time::call(&it)?,
    };
    heap.put(data)
}

fn segments(name: &str) -> impl Iterator<Item = Rc<str>> {
    name.split('/').skip(1).map(|it| format!("/{it}").into())
}

/// Reduces one value of each row. Several arguments come as a tuple.
pub(super) fn reduce(
    heap: &mut Heap<'_>,
    builtin: Builtin,
    mut values: Vec<Value>,
) -> Result<Value> {
    heap.budget.steps(values.len() as u64)?;
    if builtin.name().ends_with("_distinct") {
        let mut seen = FxHashSet::default();
        values.retain(|it| seen.insert(*it));
    }
    let it = Arguments { heap, builtin, values: &values };
    let data = match builtin.name() {
        "fn:count" | "fn:count_distinct" => Data::Number(values.len() as i64),
        "fn:collect" | "fn:collect_distinct" => return it.heap.new_list(&values),
        "fn:collect_to_map" => {
            let pairs = (0..values.len()).map(|index| it.pair(index).map(<[Value; 2]>::from));
            Data::Map(it.heap.entries(pairs.collect::<Result<Vec<_>>>()?.as_flattened()))
        }
        "fn:sum" => Data::Number(it.fold(Arguments::number, 0, 0, i64::wrapping_add)?),
        "fn:min" => Data::Number(it.fold(Arguments::number, 0, i64::MAX, i64::min)?),
        "fn:max" => Data::Number(it.fold(Arguments::number, 0, i64::MIN, i64::max)?),
        "fn:avg" => float(it.fold(Arguments::float, 0, 0.0, |a, b| a + b)? / values.len() as f64),
        "fn:float:sum" => float(it.fold(Arguments::exact_float, 0, 0.0, |a, b| a + b)?),
        "fn:float:min" => float(it.fold(Arguments::exact_float, 0, f64::MAX, f64::min)?),
        "fn:float:max" => float(it.fold(Arguments::exact_float, 0, f64::MIN, f64::max)?),
        "fn:duration:sum" => {
            Data::Duration(it.fold(Arguments::duration, 0, 0, i64::wrapping_add)?)
        }
        "fn:duration:min" => Data::Duration(it.fold(Arguments::duration, 0, i64::MAX, i64::min)?),
        "fn:duration:max" => Data::Duration(it.fold(Arguments::duration, 0, i64::MIN, i64::max)?),
        "fn:time:min" => Data::Time(it.fold(Arguments::time, 0, i64::MAX, i64::min)?),
        "fn:time:max" => Data::Time(it.fold(Arguments::time, 0, i64::MIN, i64::max)?),
        _ => return values.first().copied().ok_or_else(|| it.needs("a value to pick", 0)),
    };
    heap.put(data)
}
