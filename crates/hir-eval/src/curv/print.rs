//! How values are written.

use declan_hir_def::curv::{is_identifier, quote};

use super::{
    machine::Machine,
    value::{Outcome, Record, Stop, Value},
};
use crate::with_room;

/// How many bytes of a value a message shows.
const BRIEF: usize = 80;

struct Printer {
    out: Vec<u8>,
    /// It stops soon after this many bytes.
    limit: usize,
    met_opaque: bool,
}

/// The start of a value, for a message.
pub(super) fn brief(value: &Value<'_>) -> String {
    let mut printer = Printer::new(BRIEF);
    printer.value(value);
    if printer.out.len() > BRIEF {
        printer.out.splice(BRIEF.., *b"...");
    }
    String::from_utf8_lossy(&printer.out).into_owned()
}

/// The name of a function; empty if it has none.
pub(super) fn function_name(function: &Value<'_>) -> String {
    name_and_given(function).map(|(name, _)| name.to_owned()).unwrap_or_default()
}

fn name_and_given<'a>(function: &'a Value<'_>) -> Option<(&'a str, usize)> {
    match function {
        Value::Builtin(builtin, given) => {
            Some((builtin.name(), given.as_ref().map_or(0, |it| it.items.len())))
        }
        Value::Closure(closure) => {
            let (def, given) = closure.lambda.name?;
            Some((&closure.unit.body.def(def).key.name, given as usize))
        }
        _ => None,
    }
}

pub(super) fn label(name: &str) -> String {
    if is_identifier(name) { name.to_owned() } else { quote(name) }
}

impl<'db> Machine<'db> {
    /// The value as `repr` writes it.
    pub(super) fn written(&self, value: &Value<'db>) -> Outcome<'db, Vec<u8>> {
        self.print(|printer| printer.value(value))
    }

    /// The value as `string` writes it.
    pub(super) fn shown(&self, value: &Value<'db>) -> Outcome<'db, Vec<u8>> {
        self.print(|printer| match value {
            Value::Char(it) => printer.out.push(*it),
            Value::Symbol(_) | Value::Bool(_) => printer.push(value.name().unwrap_or_default()),
            Value::List(list) => runs(&list.items).for_each(|run| match run {
                [Value::Char(_), ..] => printer.out.extend(characters(run)),
                _ => printer.items(run),
            }),
            _ => printer.value(value),
        })
    }

    fn print(&self, write: impl FnOnce(&mut Printer)) -> Outcome<'db, Vec<u8>> {
        // The text may become a string, whose every character is a value.
        let mut printer = Printer::new(self.budget.memory_left() / size_of::<Value<'_>>());
        write(&mut printer);
        self.room_for(printer.out.len())?;
        if printer.met_opaque { Err(Stop::Opaque) } else { Ok(printer.out) }
    }

    pub(super) fn message(&self, value: &Value<'db>) -> Outcome<'db, String> {
        Ok(String::from_utf8_lossy(&self.shown(value)?).into_owned())
    }

    /// The text of a value that must be a string.
    pub(super) fn text(&self, value: &Value<'db>) -> Outcome<'db, String> {
        if self.is_string(value)? { self.message(value) } else { value.refuse("a string") }
    }

    pub(super) fn is_string(&self, value: &Value<'db>) -> Outcome<'db, bool> {
        let Value::List(list) = value else { return Ok(false) };
        let count = characters(&list.items).count();
        self.budget.steps(count as u64 / 8)?;
        Ok(count == list.items.len())
    }
}

/// The stretches of characters, and of other values.
fn runs<'a, 'db>(items: &'a [Value<'db>]) -> impl Iterator<Item = &'a [Value<'db>]> {
    items.chunk_by(|a, b| matches!(a, Value::Char(_)) == matches!(b, Value::Char(_)))
}

/// The characters that `items` starts with.
fn characters(items: &[Value<'_>]) -> impl Iterator<Item = u8> {
    items.iter().map_while(|it| if let Value::Char(it) = it { Some(*it) } else { None })
}

impl Printer {
    fn new(limit: usize) -> Printer {
        Printer { out: Vec::new(), limit, met_opaque: false }
    }

    fn push(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    /// Writes `things` with `separator` between them, as far as the limit allows.
    fn join<T>(
        &mut self,
        things: impl IntoIterator<Item = T>,
        separator: &str,
        write: fn(&mut Printer, T),
    ) {
        for (index, thing) in things.into_iter().enumerate() {
            if self.out.len() > self.limit {
                break;
            }
            self.push(if index > 0 { separator } else { "" });
            with_room(|| write(self, thing));
        }
    }

    fn value(&mut self, value: &Value<'_>) {
        match value {
            Value::Number(it) => self.push(&number(*it)),
            Value::Symbol(_) | Value::Bool(_) => {
                self.push(&format!("#{}", label(value.name().unwrap_or_default())))
            }
            Value::Char(it @ b' '..=b'~') => self.push(&format!("#\"{}\"", char::from(*it))),
            Value::Char(code) => self.push(&format!("char {code}")),
            Value::List(list) if list.items.is_empty() => self.push("[]"),
            Value::List(list) => self.join(runs(&list.items), "++", |printer, run| match run {
                [Value::Char(_), ..] => printer.string(run),
                _ => printer.items(run),
            }),
            Value::Record(record) => self.record(record),
            Value::Closure(_) | Value::Builtin(..) | Value::Parametric(_) => {
                match name_and_given(value) {
                    Some((name, given)) => {
                        self.push(&format!("<function {}{}>", label(name), " _".repeat(given)))
                    }
                    None => self.push("<function>"),
                }
            }
            Value::Type(it) => self.push(&it.to_string()),
            Value::Path(it) | Value::Slice(it) if it.items.is_empty() => self.push("this"),
            Value::Path(it) | Value::Slice(it) => {
                self.push(if let Value::Path(_) = value { "tpath" } else { "tslice" });
                self.items(&it.items);
            }
            Value::Opaque => {
                self.met_opaque = true;
                self.push("<shape>");
            }
        }
    }

    fn items(&mut self, items: &[Value<'_>]) {
        self.push("[");
        self.join(items, ",", Printer::value);
        self.push("]");
    }

    fn record(&mut self, record: &Record<'_>) {
        self.push("{");
        self.join(&record.fields, ",", |printer, field| {
            printer.push(&label(&field.name));
            if let Some(value) = field.value.get() {
                printer.push(":");
                printer.value(value);
            }
        });
        self.push("}");
    }

    fn string(&mut self, run: &[Value<'_>]) {
        self.push("\"");
        let mut rest = characters(run).take(self.limit + 1).peekable();
        while let Some(next) = rest.next() {
            match (next, rest.peek()) {
                (b'"', _) => self.push("\"_"),
                (b'$', Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'(' | b'[' | b'{')) => {
                    self.push("$_")
                }
                (b'\n', Some(_)) => self.push("\n|"),
                (b'\n' | b'\t' | b' '..=b'~' | 128.., _) => self.out.push(next),
                _ => self.push(&format!("$[{next}]")),
            }
        }
        self.push("\"");
    }
}

fn number(number: f64) -> String {
    const LARGEST_EXACT: f64 = (1u64 << 53) as f64;
    let is_plain = number == 0.0 || (1e-4..=LARGEST_EXACT).contains(&number.abs());
    if is_plain { number.to_string() } else { format!("{number:e}") }
}
