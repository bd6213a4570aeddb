//! Text. Lengths and places count characters.

use declan_hir_def::pinafore::Builtin;

use crate::pinafore::{
    Result,
    machine::Machine,
    number::Number,
    print,
    value::{Thunk, Value},
};

pub(super) fn find(builtin: Builtin) -> Option<Value> {
    let map = |run: fn(&str) -> String| {
        Value::native(1, move |m, a| m.new_text(run(&m.text(&a[0])?.text)))
    };
    let words = |yes: &'static str, no: &'static str| {
        Value::native(1, move |m, a| {
            m.new_text(if m.boolean(&a[0])? { yes } else { no }.to_owned())
        })
    };
    Some(match (builtin.namespace(), builtin.name()) {
        ("Text", "empty") => Value::empty_text(),
        ("Text", "<>") => Value::native(2, join),
        ("Text", "concat" | "concat1") => Value::native(1, |m, a| join(m, &m.items(&a[0])?)),
        ("Text", "length") => Value::native(1, |m, a| {
            Ok(Value::Number(Number::Small(m.text(&a[0])?.text.chars().count() as i64)))
        }),
        ("Text", "section") => Value::native(3, |m, a| section(m, Some(&a[0]), Some(&a[1]), &a[2])),
        ("Text", "take") => Value::native(2, |m, a| section(m, None, Some(&a[0]), &a[1])),
        ("Text", "drop") => Value::native(2, |m, a| section(m, Some(&a[0]), None, &a[1])),
        ("Text", "toUpperCase") => map(str::to_uppercase),
        ("Text", "toLowerCase") => map(str::to_lowercase),
        ("Text", "toTitleCase") => map(title_case),
        ("Text", "quote") => map(print::quote),
        ("Boolean", "showTrueFalse") => words("true", "false"),
        ("Boolean", "showYesNo") => words("yes", "no"),
        ("Debug", "message") => Value::native(2, |m, a| {
            let message = m.text(&a[0])?;
            m.budget.keep(message.text.len() + 1)?;
            m.log.borrow_mut().extend([message.text.as_str(), "\n"]);
            m.force(&a[1])
        }),
        _ => return None,
    })
}

/// A word starts at the first letter after white space.
fn title_case(text: &str) -> String {
    let word = |word: &str| {
        let (before, rest) = word.split_at(word.find(char::is_alphabetic).unwrap_or(word.len()));
        let (first, rest) = rest.split_at(rest.ceil_char_boundary(1));
        format!("{before}{}{}", first.to_uppercase(), rest.to_lowercase())
    };
    text.split_inclusive(char::is_whitespace).map(word).collect()
}

fn join(m: &Machine<'_>, parts: &[Thunk]) -> Result<Value> {
    let parts = parts.iter().map(|it| m.text(it)).collect::<Result<Vec<_>>>()?;
    m.budget.allows(parts.iter().map(|it| it.text.len()).sum())?;
    m.new_text(parts.iter().map(|it| it.text.as_str()).collect())
}

fn section(
    m: &Machine<'_>,
    start: Option<&Thunk>,
    length: Option<&Thunk>,
    text: &Thunk,
) -> Result<Value> {
    let count = |it: Option<&Thunk>| it.map(|it| m.integer(it).map(|it| it.count())).transpose();
    let (start, length) = (count(start)?.unwrap_or(0), count(length)?.unwrap_or(usize::MAX));
    m.new_text(m.text(text)?.text.chars().skip(start).take(length).collect())
}
