//! How types stand to each other: which fits which, and what two have in common.

use std::sync::Arc;

use declan_hir_def::{
    Name,
    mangle::declaration::{Field, Type},
};
use rustc_hash::FxHashMap;

/// Prefix types, by their text.
pub(super) type Prefixes = FxHashMap<&'static str, Name>;

/// A type of more parts than this is taken as unknown. One that doubles with each rule would
/// otherwise take exponential time.
const MOST_PARTS: usize = 500;

fn is_below(name: &str, prefix: &str) -> bool {
    name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with('/'))
}

pub(super) fn field<'a>(fields: &'a [Field], label: &str) -> Option<&'a Field> {
    fields.binary_search_by(|it| it.label.as_str().cmp(label)).ok().map(|it| &fields[it])
}

/// The members of a union, or else the type itself.
pub(super) fn members(ty: &Type) -> &[Type] {
    if let Type::Union(members) = ty { members } else { std::slice::from_ref(ty) }
}

/// Whether every value of `ty` is one of `bound`.
pub(super) fn fits(ty: &Type, bound: &Type) -> bool {
    fits_or(ty, bound, |_, _| false)
}

/// Whether `ty` fits `bound`, or upstream thinks so. It compares types that are written as names
/// by their spelling, so `/string` passes for `/name` and `/ab` for `/a`, and programs rely on it.
pub(super) fn passes(ty: &Type, bound: &Type) -> bool {
    fits_or(ty, bound, |ty, bound| match (ty.spelling(), bound) {
        (Some(name), Type::Prefix(prefix)) => name.starts_with(prefix.as_str()),
        (name, _) => name.is_some() && *bound == Type::Name,
    })
}

fn fits_or(ty: &Type, bound: &Type, excuse: fn(&Type, &Type) -> bool) -> bool {
    use Type::*;
    let fits = |ty, bound| fits_or(ty, bound, excuse);
    match (ty, bound) {
        (Unknown | Bot, _) | (_, Unknown | Any) => true,
        (Union(members), _) => members.iter().all(|it| fits(it, bound)),
        (_, Union(members)) => members.iter().any(|it| fits(ty, it)),
        (Prefix(_) | Singleton(_), Name) => true,
        (Prefix(name), Prefix(prefix)) => {
            is_below(name, prefix) || name == prefix || excuse(ty, bound)
        }
        (Singleton(name), Prefix(prefix)) => is_below(name, prefix),
        (List(a), List(b)) | (Option(a), Option(b)) => fits(a, b),
        (Pair(a), Pair(b)) | (Map(a), Map(b)) => fits(&a[0], &b[0]) && fits(&a[1], &b[1]),
        (Struct(fields), Struct(wanted)) => {
            wanted.iter().all(|it| match field(fields, &it.label) {
                Some(has) => fits(&has.ty, &it.ty) && (it.is_optional || !has.is_optional),
                None => it.is_optional,
            })
        }
        _ => ty == bound || excuse(ty, bound),
    }
}

/// The type of the values that are in both, if there can be any.
pub(super) fn overlap(a: &Type, b: &Type) -> Option<Type> {
    use Type::*;
    let both = |a: &[Type; 2], b: &[Type; 2]| {
        Some(Arc::new([overlap(&a[0], &b[0])?, overlap(&a[1], &b[1])?]))
    };
    match (a, b) {
        (it, Any) | (Any, it) | (it, Unknown) | (Unknown, it) => Some(it.clone()),
        _ if a == b => Some(a.clone()),
        (Union(members), other) | (other, Union(members)) => {
            let common: Vec<_> = members.iter().filter_map(|it| overlap(it, other)).collect();
            (!common.is_empty()).then(|| Type::union(common))
        }
        (List(a), List(b)) => Some(List(Arc::new(overlap(a, b)?))),
        (Option(a), Option(b)) => Some(Option(Arc::new(overlap(a, b)?))),
        (Pair(a), Pair(b)) => both(a, b).map(Pair),
        (Map(a), Map(b)) => both(a, b).map(Map),
        (Struct(a), Struct(b)) => overlap_of_structs(a, b),
        _ if passes(a, b) => Some(a.clone()),
        _ => passes(b, a).then(|| b.clone()),
    }
}

/// A struct may have fields that its type does not list, so only those that both list can disagree.
fn overlap_of_structs(a: &[Field], b: &[Field]) -> Option<Type> {
    let mut fields: Vec<Field> =
        b.iter().filter(|it| field(a, &it.label).is_none()).cloned().collect();
    for own in a {
        let other = field(b, &own.label).unwrap_or(own);
        let is_optional = own.is_optional && other.is_optional;
        let ty = overlap(&own.ty, &other.ty).or(is_optional.then_some(Type::Bot))?;
        fields.push(Field { label: own.label, ty, is_optional });
    }
    Some(Type::structure(fields))
}

/// The type of a constant as a predicate without a `Decl` passes it on: each name counts as the
/// longest of the program's prefix types that holds it.
pub(super) fn widen(ty: &Type, prefixes: &Prefixes) -> Type {
    let part = |it: &Type| widen(it, prefixes);
    match ty {
        Type::Singleton(name) => {
            let above = name.rmatch_indices('/').find_map(|(at, _)| prefixes.get(&name[..at]));
            above.map_or(Type::Name, |it| Type::Prefix(*it))
        }
        Type::List(it) => Type::List(Arc::new(part(it))),
        Type::Option(it) => Type::Option(Arc::new(part(it))),
        Type::Pair(both) => Type::Pair(Arc::new(both.each_ref().map(part))),
        Type::Map(both) => Type::Map(Arc::new(both.each_ref().map(part))),
        Type::Struct(fields) => {
            Type::Struct(fields.iter().map(|it| Field { ty: part(&it.ty), ..it.clone() }).collect())
        }
        Type::Union(members) => Type::union(members.iter().map(part)),
        _ => ty.clone(),
    }
}

pub(super) fn within_limit(ty: Type) -> Type {
    fn fits_in(ty: &Type, left: &mut usize) -> bool {
        left.checked_sub(1).map(|it| *left = it).is_some() && ty.parts().all(|it| fits_in(it, left))
    }
    if fits_in(&ty, &mut { MOST_PARTS }) { ty } else { Type::Unknown }
}

pub(super) fn has_singleton(ty: &Type) -> bool {
    matches!(ty, Type::Singleton(_)) || ty.parts().any(has_singleton)
}
