//! Reads expressions as types and constraints.

use declan_syntax::{TextRange, ast::keli::kind::*};

use super::{
    B, check_distinct,
    parts::{chain, name_of, unwrap},
};
use crate::{
    At, Name, Path,
    element::Element,
    keli::header::{Annotation, Applied},
};

/// Whether the names still have to be recorded as uses. They are not if the same text was also
/// lowered as a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Uses {
    Record,
    Recorded,
}

pub(super) fn annotation(b: &mut B<'_>, node: Option<Element<'_>>, uses: Uses) -> Annotation {
    let Some(node) = node.map(unwrap) else { return Annotation::Missing };
    let known = match name_of(node) {
        Some(name) => plain(b, name, uses),
        None if node.kind() == CHAIN => applied(b, node, uses),
        None => None,
    };
    known.unwrap_or_else(|| Annotation::Invalid(At::Span(b.span(node.range()))))
}

fn mention(b: &mut B<'_>, name: Name, range: TextRange, uses: Uses) -> At {
    match uses {
        Uses::Record => At::Ref(b.refer(Path::plain(name), range)),
        Uses::Recorded => At::Span(b.span(range)),
    }
}

fn plain(b: &mut B<'_>, word: Element<'_>, uses: Uses) -> Option<Annotation> {
    let name = Name::new(word.text());
    let at = mention(b, name, word.range(), uses);
    // Type variables are the first locals, so their places in the scope are their numbers.
    match b.code.scope.iter().rposition(|it| it.name == name) {
        Some(index) => {
            b.code.scope[index].is_type.then_some(Annotation::Variable(at, index as u32))
        }
        None => Some(Annotation::Name(at, name)),
    }
}

fn applied(b: &mut B<'_>, node: Element<'_>, uses: Uses) -> Option<Annotation> {
    let (receiver, messages) = chain(node);
    let (name, [sent]) = (name_of(receiver?)?, &messages[..]) else { return None };
    if sent.words.is_empty() {
        return Some(Annotation::Missing);
    }
    if sent.arguments.is_empty() || super::local(b, name.text()).is_some() {
        return None;
    }
    let arguments = sent.arguments.iter().map(|it| annotation(b, *it, uses));
    if name.text() == "$" {
        let mut fields: Vec<(Name, _)> =
            sent.words.iter().map(|it| it.text().into()).zip(arguments).collect();
        fields.sort_by_key(|it| it.0);
        fields.dedup_by(|a, b| a.0 == b.0);
        if uses == Uses::Record {
            check_distinct(b, &sent.words, "property");
        }
        return Some(Annotation::Object(fields.into()));
    }
    let (arguments, range, name) = (arguments.collect(), name.range(), Name::new(name.text()));
    let (at, labels) = (mention(b, name, range, uses), sent.name());
    Some(Annotation::Applied(Box::new(Applied { at, name, labels, arguments })))
}

/// The name in the first innermost argument of `node`, if all on the way there could be a type.
pub(super) fn first_name(node: Element<'_>) -> Option<Element<'_>> {
    let mut node = unwrap(node);
    while node.kind() == CHAIN {
        let (receiver, messages) = chain(node);
        let (_, [sent]) = (name_of(receiver?)?, &messages[..]) else { return None };
        node = unwrap((*sent.arguments.first()?)?);
    }
    name_of(node)
}
