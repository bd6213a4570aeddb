//! Values as a program prints them.

use std::fmt::Write;

use super::{
    Result,
    value::{Data, Value},
};
use crate::{Budget, with_room};

pub(super) fn show(value: &Value, budget: &Budget<'_>) -> Result<String> {
    let mut out = String::new();
    write(value, budget, &mut out)?;
    Ok(out)
}

fn write(value: &Value, budget: &Budget<'_>, out: &mut String) -> Result<()> {
    // Shared parts can make the text far larger than the value.
    budget.step()?;
    if out.len() > budget.memory_left() {
        budget.allows(out.len())?;
    }
    let inner = |open: &str, value: &Value, close: &str, out: &mut String| -> Result<()> {
        out.push_str(open);
        with_room(|| write(value, budget, out))?;
        out.push_str(close);
        Ok(())
    };
    match (value, value.data()) {
        (Value::Number(number), _) => out.push_str(&number_text(*number)),
        (_, Some(Data::String(text))) => _ = write!(out, "\"{text}\""),
        (_, Some(Data::Array(elements))) => {
            out.push('[');
            for (index, element) in elements.iter().enumerate() {
                inner(if index == 0 { "" } else { "," }, element, "", out)?;
            }
            out.push(']');
        }
        (_, Some(Data::Object(fields))) => {
            out.push_str("$.");
            for (index, (key, value)) in fields.iter().enumerate() {
                _ = write!(out, "{}{key}", if index == 0 { "" } else { " " });
                inner("(", value, ")", out)?;
            }
        }
        (_, Some(Data::Tag { union, tag, payload })) => {
            _ = write!(out, "{union}.{tag}");
            payload.iter().try_for_each(|it| inner("(", it, ")", out))?;
        }
        #[cfg(feature = "javascript")]
        (_, Some(Data::Foreign(_, text))) => out.push_str(text),
        _ => out.push_str("<function>"),
    }
    Ok(())
}

/// As JavaScript shows a number.
fn number_text(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        f64::INFINITY => number.to_string().replace("inf", "Infinity"),
        1e21.. => format!("{number:e}").replace('e', "e+"),
        ..1e-6 => format!("{number:e}"),
        _ => number.to_string(),
    }
}
