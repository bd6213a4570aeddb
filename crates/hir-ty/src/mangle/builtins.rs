//! The types of the built-in predicates and functions.

use std::sync::{Arc, OnceLock};

use declan_hir_def::mangle::{
    Builtin,
    declaration::{Field, Type},
};

use super::relations::{field, members};

/// A type as the table of built-ins writes it. What its variables stand for is left unknown.
fn read(text: &str) -> Type {
    let inner = |open: &str| text.strip_prefix(open)?.strip_suffix(')');
    let both = |text: &str| text.split_once(", ").map(|(a, b)| Arc::new([read(a), read(b)]));
    if let Some(element) = inner("fn:List(") {
        return Type::List(Arc::new(read(element)));
    }
    let two = inner("fn:Pair(").and_then(both).map(Type::Pair);
    two.or_else(|| inner("fn:Map(").and_then(both).map(Type::Map)).unwrap_or_else(|| match text {
        "/true" | "/false" => Type::Singleton(text.into()),
        "struct" => Type::Struct(Arc::new([])),
        _ if text.contains('|') => Type::union(text.split('|').map(read)),
        _ if text.starts_with('/') => Type::named(text),
        _ => Type::Unknown,
    })
}

fn signature(builtin: Builtin) -> &'static (Vec<Type>, Type) {
    static ALL: [OnceLock<(Vec<Type>, Type)>; Builtin::COUNT] = [const { OnceLock::new() }; _];
    ALL[builtin.index()]
        .get_or_init(|| (builtin.parameters().map(read).collect(), read(builtin.result())))
}

pub(super) fn parameter(builtin: Builtin, index: usize) -> &'static Type {
    let parameters = &signature(builtin).0;
    index.checked_rem(parameters.len()).map_or(&Type::Unknown, |it| &parameters[it])
}

/// Whether the name in that argument decides a type.
pub(super) fn is_label(builtin: Builtin, index: usize) -> bool {
    match builtin.name() {
        "fn:struct" => index.is_multiple_of(2),
        "fn:struct:get" | ":match_field" | ":match_prefix" => index == 1,
        _ => false,
    }
}

/// What `part` picks from those members of `ty` that have it.
fn project(ty: &Type, part: impl Fn(&Type) -> Option<&Type>) -> Option<Type> {
    let pick = |it: &Type| {
        if matches!(it, Type::Any | Type::Unknown) {
            Some(Type::Unknown)
        } else {
            part(it).cloned()
        }
    };
    let parts: Vec<Type> = members(ty).iter().filter_map(pick).collect();
    (!parts.is_empty()).then(|| Type::union(parts))
}

fn element(ty: &Type) -> Option<Type> {
    project(ty, |it| if let Type::List(element) = it { Some(element) } else { None })
}

fn of_pair(ty: &Type, index: usize) -> Option<Type> {
    project(ty, |it| if let Type::Pair(both) = it { Some(&both[index]) } else { None })
}

fn of_map(ty: &Type, index: usize) -> Option<Type> {
    project(ty, |it| if let Type::Map(both) = it { Some(&both[index]) } else { None })
}

fn of_struct(ty: &Type, label: &Type) -> Option<Type> {
    project(ty, |it| match (it, label) {
        (Type::Struct(fields), Type::Singleton(label)) => field(fields, label).map(|it| &it.ty),
        (Type::Struct(_), _) => Some(&Type::Unknown),
        _ => None,
    })
}

fn list(element: Type) -> Type {
    Type::List(Arc::new(element))
}

/// The row that a built-in predicate has for arguments of these types, unless it cannot take the
/// value apart. Of a value that is taken apart, it learns nothing.
pub(super) fn row(builtin: Builtin, arguments: &[Type]) -> Option<Vec<Type>> {
    const ANY: Type = Type::Any;
    Some(match (builtin.name(), arguments) {
        (":list:member", [_, whole]) => vec![element(whole)?, ANY],
        (":match_nil", [whole]) => element(whole).map(|_| vec![ANY])?,
        (":match_cons", [whole, ..]) => vec![ANY, element(whole)?, list(element(whole)?)],
        (":match_pair", [whole, ..]) => vec![ANY, of_pair(whole, 0)?, of_pair(whole, 1)?],
        (":match_entry", [whole, ..]) => vec![ANY, of_map(whole, 0)?, of_map(whole, 1)?],
        (":match_field", [whole, label, _]) => vec![ANY, Type::Name, of_struct(whole, label)?],
        (":match_prefix", [_, Type::Singleton(prefix)]) => {
            vec![Type::Prefix(*prefix), Type::Name]
        }
        _ => signature(builtin).0.clone(),
    })
}

/// The type of a call whose arguments have these types.
pub(super) fn result(builtin: Builtin, arguments: Vec<Type>) -> Type {
    let known = |it: Option<Type>| it.unwrap_or(Type::Unknown);
    let every_other = |from| Type::union(arguments.iter().skip(from).step_by(2).cloned());
    match (builtin.name(), &arguments[..]) {
        ("fn:list", _) => list(Type::union(arguments)),
        ("fn:list:append", [whole, one]) | ("fn:list:cons", [one, whole]) => {
            list(Type::union([known(element(whole)), one.clone()]))
        }
        ("fn:list:get", [whole, _]) => known(element(whole)),
        ("fn:map" | "fn:collect_to_map", _) => {
            Type::Map(Arc::new([every_other(0), every_other(1)]))
        }
        ("fn:map:get", [whole, _]) => known(of_map(whole, 1)),
        ("fn:struct:get", [whole, label]) => known(of_struct(whole, label)),
        ("fn:struct", _) => {
            let field = |[label, ty]: &[Type; 2]| match label {
                Type::Singleton(label) => {
                    Some(Field { label: *label, ty: ty.clone(), is_optional: false })
                }
                _ => None,
            };
            known(
                arguments
                    .as_chunks()
                    .0
                    .iter()
                    .map(field)
                    .collect::<Option<_>>()
                    .map(Type::structure),
            )
        }
        ("fn:pair" | "fn:tuple" | "fn:pick_any", _) => Type::tuple(arguments),
        ("fn:collect" | "fn:collect_distinct", _) => list(Type::tuple(arguments)),
        ("fn:some", [one]) => Type::Option(Arc::new(one.clone())),
        _ => signature(builtin).1.clone(),
    }
}
