//! Writing values as text.

use std::{cmp::Ordering, fmt::Write};

use super::{
    Result,
    machine::Machine,
    value::{Style, Tag, Thunk, Value},
};

/// What stands for a value that has no written form.
pub(super) const OPAQUE: &str = "<?>";

/// The value as a program would write it; `None` if it holds something with no written form.
pub(super) fn literally(m: &Machine<'_>, value: Value) -> Result<Option<String>> {
    let mut out = String::new();
    Ok(write(m, value, &mut out)?.then_some(out))
}

fn push(m: &Machine<'_>, out: &mut String, text: &str) -> Result<()> {
    if out.len() + text.len() > out.capacity() {
        m.budget.allows(2 * (out.len() + text.len()))?;
    }
    out.push_str(text);
    Ok(m.budget.steps(4)?)
}

fn write(m: &Machine<'_>, value: Value, out: &mut String) -> Result<bool> {
    let part = |it: &Thunk, out: &mut String| m.budget.nested(|| write(m, m.force(it)?, out));
    match &value {
        Value::Tagged(Tag::Showable, Some(text)) => push(m, out, &m.text(text)?.text)?,
        Value::Tagged(tag, Some(contents)) if *tag != Tag::Action => {
            push(m, out, &format!("{tag:?} "))?;
            return part(contents, out);
        }
        Value::Pair(Style::List, head, tail) => {
            let (mut next, mut separator) = (Value::cons(head.clone(), tail.clone()), "[");
            while let Value::Pair(_, head, tail) = next {
                push(m, out, std::mem::replace(&mut separator, ", "))?;
                if !part(&head, out)? {
                    return Ok(false);
                }
                next = m.force(&tail)?;
            }
            // In 0.6 anything can follow `::`.
            if !matches!(next, Value::Unit(_)) {
                push(m, out, " :: ")?;
                if !part(&m.ready(next)?, out)? {
                    return Ok(false);
                }
            }
            push(m, out, "]")?;
        }
        Value::Pair(Style::Tuple, first, second) => {
            for (before, it) in [("(", first), (", ", second)] {
                push(m, out, before)?;
                if !part(it, out)? {
                    return Ok(false);
                }
            }
            push(m, out, ")")?;
        }
        _ => match atom(m, &value)? {
            Some(text) => push(m, out, &text)?,
            None => return Ok(false),
        },
    }
    Ok(true)
}

/// A value that has no parts.
fn atom(m: &Machine<'_>, value: &Value) -> Result<Option<String>> {
    let word = match value {
        Value::Number(it) => return it.show(m.budget).map(Some),
        Value::Text(it) => {
            m.budget.allows(it.text.len())?;
            return Ok(Some(quote(&it.text)));
        }
        Value::Boolean(true) => "True",
        Value::Boolean(false) => "False",
        Value::Ordering(Ordering::Less) => "LT",
        Value::Ordering(Ordering::Equal) => "EQ",
        Value::Ordering(Ordering::Greater) => "GT",
        Value::Unit(Style::Tuple) => "()",
        Value::Unit(Style::List) => "[]",
        Value::Tagged(Tag::Nothing, _) => "Nothing",
        _ => return Ok(None),
    };
    Ok(Some(word.to_owned()))
}

/// The outermost layer of a value for a message. It evaluates nothing.
pub(super) fn glimpse(m: &Machine<'_>, thunk: &Thunk) -> String {
    const MOST: usize = 40;
    let shown = match thunk.peek() {
        Some(Value::Tagged(tag, Some(_))) => Some(format!("{tag:?} …")),
        Some(Value::Pair(Style::List, ..)) => Some("… :: …".to_owned()),
        Some(Value::Pair(Style::Tuple, ..)) => Some("(…, …)".to_owned()),
        Some(Value::Data(data)) => declan_hir_def::def(m.db, data.lineage[0]).map(|def| {
            let more = if data.fields.is_empty() { "" } else { " …" };
            declan_hir_def::pinafore::spell_relative(&def.key) + more
        }),
        Some(other) => atom(m, &other).ok().flatten(),
        None => None,
    };
    let shown = shown.unwrap_or_else(|| "…".to_owned());
    shown.char_indices().nth(MOST).map_or(shown.clone(), |(end, _)| format!("{}…", &shown[..end]))
}

/// Text in quotes, with all but printable ASCII escaped, as Haskell writes it.
pub(super) fn quote(text: &str) -> String {
    let (mut out, mut after_digits) = (String::from('"'), false);
    for c in text.chars() {
        if std::mem::take(&mut after_digits) && c.is_ascii_digit() {
            out.push_str("\\&");
        }
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\r' => out.push_str("\\r"),
            '\u{c}' => out.push_str("\\f"),
            ' '..='~' => out.push(c),
            _ => {
                _ = write!(out, "\\{}", u32::from(c));
                after_digits = true;
            }
        }
    }
    out + "\""
}

/// What `show` gives in 0.6, where it is meant for people.
pub(super) fn informally(m: &Machine<'_>, thunk: &Thunk) -> Result<String> {
    let part = |it: &Thunk| m.budget.nested(|| informally(m, it));
    Ok(match m.force(thunk)? {
        Value::Text(it) => m.budget.allows(it.text.len()).map(|()| it.text.clone())?,
        Value::Boolean(it) => it.to_string(),
        Value::Ordering(it) => ["<", "=", ">"][(it as i8 + 1) as usize].to_owned(),
        Value::Number(it) => it.show_decimal(m.budget)?,
        Value::Unit(_) | Value::Tagged(Tag::Nothing, _) => String::new(),
        Value::Tagged(Tag::Failure, Some(it)) => format!("failure - {}", part(&it)?),
        Value::Tagged(tag, Some(it)) if tag != Tag::Action => part(&it)?,
        Value::Pair(..) => {
            let (mut out, mut rest) = (String::new(), Some(thunk.clone()));
            while let Some(next) = rest.take() {
                let text = match m.force(&next)? {
                    Value::Pair(_, head, tail) => {
                        rest = Some(tail);
                        part(&head)?
                    }
                    _ => part(&next)?,
                };
                let separator = if out.is_empty() || text.is_empty() { "" } else { ", " };
                push(m, &mut out, &format!("{separator}{text}"))?;
            }
            out
        }
        other => return Err(other.is_not("something to show")),
    })
}
