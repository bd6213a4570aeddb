//! Lowers the type expressions of bounds, and checks that they are well formed.

use std::sync::Arc;

use declan_syntax::{SyntaxKind, TextRange, ast::mangle::kind::*};
use rustc_hash::FxHashSet;

use super::{Builder, Element};
use crate::{
    Diagnostic, Fix, Path, Placement, Ref, RefMode,
    mangle::{
        Builtin, BuiltinKind,
        codes::MALFORMED_TYPE,
        declaration::{Field, Type},
        names::TYPE,
    },
    nearest,
};

/// What is malformed is reported, and unknown.
pub(super) fn lower(b: &mut Builder<'_>, term: Element<'_>) -> Type {
    try_lower(b, term).unwrap_or_else(|fault| {
        b.report(*fault);
        Type::Unknown
    })
}

type Lowering<T> = Result<T, Box<Diagnostic<TextRange>>>;

fn malformed<T>(at: Element<'_>, message: impl Into<String>) -> Lowering<T> {
    Err(Box::new(Diagnostic::new(MALFORMED_TYPE, at.range(), message)))
}

/// The name of the constructor without `fn:` or a dot, if `term` applies one.
fn constructor(term: Element<'_>) -> Option<&str> {
    match term.kind() {
        CALL => term.child(NAME)?.text().strip_prefix("fn:"),
        TYPE_CALL => term.child(TYPE_NAME)?.text().strip_prefix('.'),
        OPTIONAL_FIELD => Some("opt"),
        _ => None,
    }
}

fn try_lower(b: &mut Builder<'_>, term: Element<'_>) -> Lowering<Type> {
    let name = match (term.kind(), constructor(term)) {
        (CONSTANT, _) => return Ok(Type::named(term.text())),
        (VARIABLE | SyntaxKind::ERROR, _) => return Ok(Type::Unknown),
        (_, Some(name)) => name,
        (LIST, _) => {
            return malformed(term, "this is a value, not a type: the type of lists is `.List<T>`");
        }
        (STRUCT, _) => {
            return malformed(term, "this is a value, not a type: write `.Struct</label : T>`");
        }
        _ => return malformed(term, "this is a value, not a type such as `/number` or `/string`"),
    };
    let full = format!("fn:{name}");
    if let Some(written) = term.child(NAME) {
        let used = Ref {
            mode: RefMode::Optional,
            expects: Some(&TYPE),
            ..Path::plain(full.as_str()).into()
        };
        b.refer(used, written.range());
    }
    let Some(builtin) = Builtin::named(&full).filter(|it| it.kind() == BuiltinKind::Type) else {
        return Err(Box::new(unknown_constructor(term, name)));
    };
    let arguments: Vec<_> = term.terms().collect();
    if let Some(takes) = builtin.refuses(arguments.len()) {
        return malformed(
            term,
            format!("`{name}` takes {takes}, but is given {}", arguments.len()),
        );
    }
    let mut all = || arguments.iter().map(|&it| lower(b, it)).collect::<Vec<_>>();
    Ok(match name {
        "List" => Type::List(Arc::new(lower(b, arguments[0]))),
        "Option" => Type::Option(Arc::new(lower(b, arguments[0]))),
        "Map" => Type::Map(Arc::new([lower(b, arguments[0]), lower(b, arguments[1])])),
        "Pair" | "Tuple" => Type::tuple(all()),
        "Union" => Type::union(all()),
        "Struct" => Type::structure(fields(b, &arguments)?),
        "TaggedUnion" => tagged_union(b, term, &arguments)?,
        "Singleton" => singleton(arguments[0])?,
        "opt" => return malformed(term, "an optional field stands only directly in a `Struct`"),
        // No value is a function or a relation.
        _ => {
            all();
            Type::Unknown
        }
    })
}

fn unknown_constructor(term: Element<'_>, name: &str) -> Diagnostic<TextRange> {
    let written = term.children().next().unwrap_or(term);
    let message = format!("`{}` is not a type constructor", written.text());
    let fault = Diagnostic::new(MALFORMED_TYPE, written.range(), message);
    let all = Builtin::all().filter(|it| it.kind() == BuiltinKind::Type).map(|it| &it.name()[3..]);
    let Some(near) = nearest(name, all.map(|it| (it, it))).first().copied() else { return fault };
    let mended = format!("{}{near}", &written.text()[..written.text().len() - name.len()]);
    let fix =
        Fix::new(format!("Change to `{mended}`"), Placement::Replace, written.range(), &mended);
    fault.help(format!("did you mean `{mended}`?")).fix(fix)
}

fn singleton(argument: Element<'_>) -> Lowering<Type> {
    if argument.kind() == CONSTANT {
        return Ok(Type::Singleton(argument.text().into()));
    }
    let fault =
        Diagnostic::new(MALFORMED_TYPE, argument.range(), "`Singleton` takes a name constant");
    let is_type = argument.kind() == VARIABLE || constructor(argument).is_some();
    Err(Box::new(if is_type { fault.as_warning() } else { fault }))
}

fn fields(b: &mut Builder<'_>, arguments: &[Element<'_>]) -> Lowering<Vec<Field>> {
    let (mut fields, mut rest) = (Vec::new(), arguments.iter().copied());
    while let Some(first) = rest.next() {
        let is_optional = constructor(first) == Some("opt");
        let (label, ty) = match first.terms().collect::<Vec<_>>()[..] {
            [label, ty] if is_optional && label.kind() == CONSTANT => (label, ty),
            _ if is_optional => {
                let message = "an optional field is a name constant and a type";
                return Err(Box::new(
                    Diagnostic::new(MALFORMED_TYPE, first.range(), message).as_warning(),
                ));
            }
            _ if first.kind() != CONSTANT => {
                return malformed(first, "the label of a field is a name constant");
            }
            _ => match rest.next() {
                Some(ty) => (first, ty),
                None => {
                    return malformed(first, format!("the field `{}` has no type", first.text()));
                }
            },
        };
        fields.push(Field { label: label.text().into(), ty: lower(b, ty), is_optional });
    }
    Ok(fields)
}

fn tagged_union(
    b: &mut Builder<'_>,
    term: Element<'_>,
    arguments: &[Element<'_>],
) -> Lowering<Type> {
    let (field, (variants, rest)) = (arguments[0], arguments[1..].as_chunks());
    if field.kind() != CONSTANT || !rest.is_empty() {
        return malformed(
            term,
            "`TaggedUnion` takes the name of the tag field, then pairs of a tag and a `Struct`",
        );
    }
    let (mut tags, mut members) = (FxHashSet::default(), Vec::new());
    for &[tag, variant] in variants {
        if tag.kind() != CONSTANT {
            return malformed(tag, "a tag is a name constant");
        }
        if !tags.insert(tag.text()) {
            return malformed(tag, format!("the tag `{}` has a variant already", tag.text()));
        }
        if constructor(variant) != Some("Struct") {
            return malformed(variant, "the variant of a tag is a `Struct`");
        }
        let Type::Struct(fields) = try_lower(b, variant)? else { continue };
        if fields.iter().any(|it| it.label == field.text()) {
            return malformed(
                variant,
                format!("a variant may not list the tag field `{}`", field.text()),
            );
        }
        let tag = Field {
            label: field.text().into(),
            ty: Type::Singleton(tag.text().into()),
            is_optional: false,
        };
        members.push(Type::structure(fields.iter().cloned().chain([tag]).collect()));
    }
    Ok(Type::union(members))
}
