//! Values. Each is one word, and equal values are equal words.

use std::{cmp::Reverse, fmt::Write, rc::Rc};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Result, time};
use crate::{Budget, Failure, with_room};

/// An integer of 63 bits with the low bit set, or else a place in the [`Heap`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Value(u64);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Data {
    Name(Rc<str>),
    String(Rc<str>),
    Bytes(Rc<[u8]>),
    Number(i64),
    /// The bits of the float.
    Float(u64),
    Time(i64),
    Duration(i64),
    Pair(Value, Value),
    Nil,
    Cons(Value, Value),
    /// In the order in which they are printed.
    Map(Rc<[(Value, Value)]>),
    Struct(Rc<[(Value, Value)]>),
}

impl Value {
    /// The empty list, which also fills the places of variables that have no value yet.
    pub(super) const NIL: Value = Value(0);
}

/// What one entry of the heap takes, besides its text or its entries.
const ENTRY_BYTES: usize = 96;

pub(super) struct Heap<'a> {
    pub(super) budget: &'a Budget<'a>,
    all: IndexSet<Data, FxBuildHasher>,
    /// The hash that upstream gives each value, by which it orders the keys of a map.
    ranks: Vec<u64>,
    /// The moment at which the run began.
    pub(super) now: i64,
}

impl<'a> Heap<'a> {
    pub(super) fn new(budget: &'a Budget<'a>) -> Heap<'a> {
        let now = jiff::Timestamp::now().as_nanosecond() as i64;
        Heap { budget, all: [Data::Nil].into_iter().collect(), ranks: vec![0], now }
    }

    #[inline]
    pub(super) fn get(&self, value: Value) -> Data {
        match value.0 & 1 {
            1 => Data::Number(value.0 as i64 >> 1),
            _ => self.all[(value.0 >> 1) as usize].clone(),
        }
    }

    pub(super) fn put(&mut self, data: Data) -> Result<Value> {
        let extra = match &data {
            &Data::Number(it) if it << 1 >> 1 == it => return Ok(Value((it << 1) as u64 | 1)),
            Data::Name(it) | Data::String(it) => it.len(),
            Data::Bytes(it) => it.len(),
            Data::Map(it) | Data::Struct(it) => size_of_val(&**it),
            _ => 0,
        };
        self.budget.allows(extra)?;
        let (index, is_new) = self.all.insert_full(data);
        if is_new {
            self.ranks.push(self.rank_of(&self.all[index]));
            self.budget.keep(ENTRY_BYTES + extra)?;
        }
        Ok(Value((index as u64) << 1))
    }

    fn rank(&self, value: Value) -> u64 {
        if value.0 & 1 == 1 {
            (value.0 as i64 >> 1) as u64
        } else {
            self.ranks[(value.0 >> 1) as usize]
        }
    }

    fn rank_of(&self, data: &Data) -> u64 {
        let fnv1 = |bytes: &[u8]| {
            bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash: u64, &it| {
                hash.wrapping_mul(0x100_0000_01b3) ^ u64::from(it)
            })
        };
        // Szudzik's pairing, with the number of the shape shifted into the first part.
        let paired = |shape: u32, first: u64, second: u64| match first << shape {
            first if first >= second => {
                first.wrapping_mul(first).wrapping_add(first).wrapping_add(second)
            }
            first => second.wrapping_mul(second).wrapping_add(first),
        };
        let of_entries = |shape, entries: &[(Value, Value)]| {
            entries.iter().rfold(0, |rest, it| {
                paired(shape, paired(7, self.rank(it.0), self.rank(it.1)), rest)
            })
        };
        match data {
            Data::Name(it) | Data::String(it) => fnv1(it.as_bytes()),
            Data::Bytes(it) => fnv1(it),
            &(Data::Number(it) | Data::Time(it) | Data::Duration(it)) => it as u64,
            Data::Float(bits) => *bits,
            Data::Nil => 0,
            Data::Pair(a, b) => paired(7, self.rank(*a), self.rank(*b)),
            Data::Cons(a, b) => paired(8, self.rank(*a), self.rank(*b)),
            Data::Map(entries) => of_entries(9, entries),
            Data::Struct(entries) => of_entries(10, entries),
        }
    }

    pub(super) fn new_list(&mut self, elements: &[Value]) -> Result<Value> {
        self.budget.steps(elements.len() as u64)?;
        elements.iter().rev().try_fold(Value::NIL, |rest, &it| self.put(Data::Cons(it, rest)))
    }

    pub(super) fn new_tuple(&mut self, members: &[Value]) -> Result<Value> {
        let (&last, rest) =
            members.split_last().ok_or_else(|| Failure::new("a tuple needs a member"))?;
        rest.iter().rev().try_fold(last, |rest, &it| self.put(Data::Pair(it, rest)))
    }

    /// The entries of a map or a struct, from keys and values in turn. Of two with one key, the first stays.
    pub(super) fn entries(&self, flat: &[Value]) -> Rc<[(Value, Value)]> {
        let mut entries: Vec<_> =
            flat.as_chunks().0.iter().map(|&[key, value]| (key, value)).collect();
        entries.sort_by_key(|(key, _)| (Reverse(self.rank(*key)), key.0));
        entries.dedup_by_key(|it| it.0);
        entries.into()
    }

    /// The elements, if it is a list.
    pub(super) fn elements(&self, mut list: Value) -> Result<Option<Vec<Value>>> {
        let mut elements = Vec::new();
        while let Data::Cons(first, rest) = self.get(list) {
            elements.push(first);
            list = rest;
        }
        self.budget.steps(elements.len() as u64)?;
        Ok((list == Value::NIL).then_some(elements))
    }

    /// Writes a value as a program would. Parts are shared, so the text can be far larger than the heap.
    pub(super) fn write(&self, value: Value, out: &mut String) -> Result<()> {
        if out.len() > self.budget.memory_left() {
            self.budget.allows(out.len())?;
        }
        self.budget.step()?;
        match self.get(value) {
            Data::Name(name) => out.push_str(&name),
            Data::Number(it) => _ = write!(out, "{it}"),
            Data::Float(bits) => out.push_str(&float_text(f64::from_bits(bits))),
            Data::String(text) => write_string(&text, out),
            Data::Bytes(bytes) => write_bytes(&bytes, out),
            Data::Time(it) => _ = write!(out, "fn:time:parse_rfc3339(\"{}\")", time::time_text(it)),
            Data::Duration(it) => {
                _ = write!(out, "fn:duration:parse(\"{}\")", time::duration_text(it))
            }
            Data::Pair(a, b) => self.write_all(["fn:pair(", ")"], [(None, a), (None, b)], out)?,
            Data::Nil | Data::Cons(..) => {
                let elements = self.elements(value)?.unwrap_or_default();
                self.write_all(["[", "]"], elements.into_iter().map(|it| (None, it)), out)?;
            }
            Data::Map(entries) if entries.is_empty() => out.push_str("fn:map()"),
            Data::Map(entries) => {
                self.write_all(["[", "]"], entries.iter().map(|it| (Some(it.0), it.1)), out)?
            }
            Data::Struct(fields) => {
                self.write_all(["{", "}"], fields.iter().map(|it| (Some(it.0), it.1)), out)?
            }
        }
        Ok(())
    }

    fn write_all(
        &self,
        [open, close]: [&str; 2],
        parts: impl IntoIterator<Item = (Option<Value>, Value)>,
        out: &mut String,
    ) -> Result<()> {
        out.push_str(open);
        for (index, (key, value)) in parts.into_iter().enumerate() {
            out.push_str(if index > 0 { ", " } else { "" });
            if let Some(key) = key {
                with_room(|| self.write(key, out))?;
                out.push_str(" : ");
            }
            with_room(|| self.write(value, out))?;
        }
        out.push_str(close);
        Ok(())
    }

    /// The start of a value's text, for a message.
    pub(super) fn quote(&self, value: Value) -> String {
        const MOST: usize = 60;
        let mut text = String::new();
        _ = self.write(value, &mut text);
        let cut = text.floor_char_boundary(MOST);
        format!("`{}{}`", &text[..cut], if cut < text.len() { "..." } else { "" })
    }
}

pub(super) fn float_text(float: f64) -> String {
    match float.is_infinite() {
        true => if float > 0.0 { "+Inf" } else { "-Inf" }.to_owned(),
        false => float.to_string(),
    }
}

fn write_string(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if character.is_ascii() => out.push(character),
            _ => _ = write!(out, "\\u{{{:06x}}}", character as u32),
        }
    }
    out.push('"');
}

fn write_bytes(bytes: &[u8], out: &mut String) {
    out.push_str("b\"");
    for &byte in bytes {
        match byte {
            b'"' | b'\'' | b'\\' | b'\n' | b'\t' | 0x80.. => _ = write!(out, "\\x{byte:02x}"),
            _ => out.push(byte.into()),
        }
    }
    out.push('"');
}
