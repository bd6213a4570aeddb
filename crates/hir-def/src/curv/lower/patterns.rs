//! Patterns, and the functions that they are parameters of.

use declan_syntax::{
    TextRange,
    ast::{
        AstNode,
        curv::{Phrase, kind},
    },
};
use rustc_hash::FxHashSet;

use super::{
    Builder, add,
    expressions::value,
    misplaced,
    phrases::{Listing, literal, name, operator, sides, string, strip_parens, with_text},
    report,
};
use crate::{
    DefKind, Handle, LocalDef, Name, Repeat,
    curv::code::{Expr, ExprId, FieldPattern, Lambda, Literal, Pattern},
};

/// The names of a pattern. They are bound only once it has ended, so its predicates and defaults
/// do not see them.
pub(super) struct Binder {
    pub(super) kind: DefKind,
    pub(super) repeat: Repeat,
    pub(super) hint_if_unused: bool,
    pub(super) removable: bool,
    names: Vec<(Name, Handle<LocalDef>)>,
}

impl Binder {
    pub(super) fn new(kind: DefKind) -> Binder {
        let names = Vec::new();
        Binder { kind, repeat: Repeat::Clash, hint_if_unused: false, removable: false, names }
    }

    pub(super) fn declare(
        &mut self,
        b: &mut Builder<'_>,
        name: Name,
        range: TextRange,
    ) -> LocalDef {
        let mut def = b.def(name, self.kind, self.repeat);
        (def.hint_if_unused, def.removable) = (self.hint_if_unused, self.removable);
        let handle = b.declare(def, range);
        self.names.push((name, handle));
        handle.local
    }

    pub(super) fn bind(
        self,
        b: &mut Builder<'_>,
    ) -> impl Iterator<Item = (Name, LocalDef)> + use<> {
        self.names.iter().for_each(|(_, handle)| b.bind(*handle));
        self.names.into_iter().map(|(name, handle)| (name, handle.local))
    }
}

pub(super) fn pattern(b: &mut Builder<'_>, phrase: Option<Phrase>, binder: &mut Binder) -> Pattern {
    let Some(phrase) = phrase.map(strip_parens) else { return Pattern::Invalid };
    match &phrase {
        Phrase::Name(_) if with_text(&phrase, |it| it == "_") => Pattern::Skip,
        Phrase::Name(_) => {
            Pattern::Bind(binder.declare(b, name(&phrase).unwrap_or_default(), phrase.range()))
        }
        Phrase::Literal(_) if operator(&phrase) != kind::STRING => {
            literal(&phrase).map_or(Pattern::Invalid, Pattern::Literal)
        }
        Phrase::Prefix(_) if operator(&phrase) == kind::MINUS => {
            match sides(&phrase).0.as_ref().and_then(literal) {
                Some(Literal::Number(number)) => Pattern::Literal(Literal::Number(-number)),
                _ => refuse(b, &phrase, "this is not a pattern", binder),
            }
        }
        Phrase::Binary(_) if operator(&phrase) == kind::COLON_COLON => {
            let (inner, predicate) = sides(&phrase);
            Pattern::Checked(Box::new(pattern(b, inner, binder)), value(b, predicate))
        }
        Phrase::Brackets(_) | Phrase::Parens(_) => {
            let listing = Listing::of(b, phrase.syntax());
            if matches!(phrase, Phrase::Parens(_)) && listing.separator == Some(kind::SEMICOLON) {
                return refuse(b, &phrase, "this is not a pattern", binder);
            }
            Pattern::List(
                listing.items.into_iter().map(|it| pattern(b, Some(it), binder)).collect(),
            )
        }
        Phrase::Braces(_) => {
            let fields = Listing::of(b, phrase.syntax()).items;
            record(b, fields, binder)
        }
        _ => refuse(b, &phrase, "this is not a pattern", binder),
    }
}

/// Reports what is no pattern. Its names are still bound, so that their uses are not reported too.
fn refuse(b: &mut Builder<'_>, phrase: &Phrase, message: &str, binder: &mut Binder) -> Pattern {
    let help = "a pattern is a name, a number, a symbol, `[a, b]`, `{a, b}` or `a :: predicate`";
    report(b, misplaced(phrase.range(), message).help(help));
    let mut seen: FxHashSet<Name> = binder.names.iter().map(|(name, _)| *name).collect();
    let nodes = phrase.syntax().descendants().filter_map(Phrase::cast);
    (binder.hint_if_unused, binder.repeat) = (false, Repeat::Shadow);
    for (name, range) in nodes.filter_map(|it| Some((name(&it)?, it.range()))) {
        if seen.insert(name) {
            binder.declare(b, name, range);
        }
    }
    Pattern::Invalid
}

pub(super) fn record(b: &mut Builder<'_>, fields: Vec<Phrase>, binder: &mut Binder) -> Pattern {
    let mut parts: Vec<_> = fields.into_iter().map(|it| (field_parts(&it), it)).collect();
    // A later field replaces an earlier one of the same label.
    let mut seen = FxHashSet::default();
    parts.reverse();
    parts.retain(|(parts, _)| parts.as_ref().is_none_or(|(label, ..)| seen.insert(*label)));
    let fields = parts.into_iter().rev().map(|(parts, field)| match parts {
        Some((label, inner, default)) => {
            let pattern = pattern(b, inner, binder);
            FieldPattern { label, pattern, default: default.map(|it| value(b, Some(it))) }
        }
        None => {
            let pattern = refuse(b, &field, "this is not a field of a pattern", binder);
            FieldPattern { label: Name::default(), pattern, default: None }
        }
    });
    Pattern::Record(fields.collect())
}

/// The label, the pattern and the default of a field.
fn field_parts(field: &Phrase) -> Option<(Name, Option<Phrase>, Option<Phrase>)> {
    let with_default = |it: Option<Phrase>| match &it {
        Some(definition @ Phrase::Definition(_)) => sides(definition),
        _ => (it, None),
    };
    if let Phrase::Field(_) = field {
        let (label, rest) = sides(field);
        let (pattern, default) = with_default(rest);
        return Some((label.and_then(|it| name(&it).or_else(|| string(&it)))?, pattern, default));
    }
    let (pattern, default) = with_default(Some(field.clone()));
    let mut heart = strip_parens(pattern.clone()?);
    while matches!(heart, Phrase::Binary(_)) && operator(&heart) == kind::COLON_COLON {
        heart = strip_parens(sides(&heart).0?);
    }
    Some((name(&heart).filter(|it| it != "_")?, pattern, default))
}

/// `body` as a curried function of `parameters`, which are listed from the last to the first.
pub(super) fn function(
    b: &mut Builder<'_>,
    mut parameters: Vec<Phrase>,
    mut body: Option<Phrase>,
    name: Option<(LocalDef, u32)>,
) -> ExprId {
    let parameter = match (parameters.pop(), &body) {
        (Some(parameter), _) => parameter,
        (None, Some(lambda @ Phrase::Lambda(_))) => {
            let (Some(parameter), rest) = sides(lambda) else { return value(b, None) };
            body = rest;
            parameter
        }
        (None, _) => return value(b, body),
    };
    let range = parameter.range();
    let parameter = |b: &mut Builder<'_>, binder: &mut Binder| pattern(b, Some(parameter), binder);
    let later = name.map(|(def, given)| (def, given + 1));
    lambda(b, range, name, parameter, |b| function(b, parameters, body, later))
}

pub(super) fn lambda(
    b: &mut Builder<'_>,
    range: TextRange,
    name: Option<(LocalDef, u32)>,
    parameter: impl FnOnce(&mut Builder<'_>, &mut Binder) -> Pattern,
    body: impl FnOnce(&mut Builder<'_>) -> ExprId,
) -> ExprId {
    b.scope(|b| {
        let (first, mut binder) = (b.code.ref_count, Binder::new(DefKind::Parameter));
        let pattern = parameter(b, &mut binder);
        _ = binder.bind(b);
        let body = body(b);
        let refs = first..b.code.ref_count;
        add(b, Expr::Lambda(Box::new(Lambda { pattern, body, refs, name })), range)
    })
}
