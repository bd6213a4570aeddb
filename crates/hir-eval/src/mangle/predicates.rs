//! The built-in predicates.

use declan_hir_def::mangle::Builtin;
use smallvec::{SmallVec, smallvec};

use super::{
    Result,
    functions::Arguments,
    join::Row,
    value::{Data, Heap, Value},
};

/// The rows for which the predicate holds, given the values of its inputs.
pub(super) fn solve(
    heap: &mut Heap<'_>,
    builtin: Builtin,
    inputs: &[Value],
) -> Result<SmallVec<[Row; 1]>> {
    let whole = inputs[0];
    let parts = |a, b| smallvec![smallvec![whole, a, b]];
    let entry = |entries: &[(Value, Value)]| {
        entries
            .iter()
            .filter(|it| it.0 == inputs[1])
            .map(|it| smallvec![whole, it.0, it.1])
            .collect()
    };
    Ok(match (builtin.name(), heap.get(whole)) {
        (":list:member", _) => {
            heap.elements(whole)?.into_iter().flatten().map(|it| smallvec![it, whole]).collect()
        }
        (":match_cons", Data::Cons(a, b)) | (":match_pair", Data::Pair(a, b)) => parts(a, b),
        (":match_entry", Data::Map(entries)) | (":match_field", Data::Struct(entries)) => {
            entry(&entries)
        }
        (":match_cons" | ":match_pair" | ":match_entry" | ":match_field", _) => SmallVec::new(),
        _ if holds(Arguments { heap, builtin, values: inputs })? => {
            smallvec![Row::from_slice(inputs)]
        }
        _ => SmallVec::new(),
    })
}

fn holds(it: Arguments<'_, '_>) -> Result<bool> {
    let (family, test) = it.builtin.name().rsplit_once(':').unwrap_or_default();
    let first = it.heap.get(it.values[0]);
    let order = match (family, test) {
        ("", "match_nil") => return Ok(first == Data::Nil),
        ("", "filter") => return Ok(matches!(first, Data::Name(name) if &*name == "/true")),
        ("", "match_prefix") => {
            let prefix = it.name(1)?;
            return Ok(
                matches!(first, Data::Name(name) if name.strip_prefix(&*prefix).is_some_and(|it| it.starts_with('/'))),
            );
        }
        ("", "within_distance") => {
            return Ok(
                i128::from(it.number(0)?.abs_diff(it.number(1)?)) < i128::from(it.number(2)?)
            );
        }
        (":string", _) => {
            let (part, Data::String(text)) = (it.string(1)?, first) else { return Ok(false) };
            it.heap.budget.steps(text.len() as u64 / 32)?;
            return Ok(match test {
                "starts_with" => text.starts_with(&*part),
                "ends_with" => text.ends_with(&*part),
                _ => text.contains(&*part),
            });
        }
        (":interval", _) => return Ok(relates(test, it.interval(0)?, it.interval(1)?)),
        (":time", _) => it.time(0)?.cmp(&it.time(1)?),
        (":duration", _) => it.duration(0)?.cmp(&it.duration(1)?),
        _ => it.number(0)?.cmp(&it.number(1)?),
    };
    Ok(match test {
        "lt" => order.is_lt(),
        "le" => order.is_le(),
        "gt" => order.is_gt(),
        _ => order.is_ge(),
    })
}

fn relates(relation: &str, a: (i64, i64), b: (i64, i64)) -> bool {
    match relation {
        "before" => a.1 < b.0,
        "after" => b.1 < a.0,
        "meets" => a.1 == b.0,
        "overlaps" => a.0 <= b.1 && b.0 <= a.1,
        "during" => b.0 <= a.0 && a.1 <= b.1,
        "contains" => a.0 <= b.0 && b.1 <= a.1,
        "starts" => a.0 == b.0,
        "finishes" => a.1 == b.1,
        _ => a == b,
    }
}
