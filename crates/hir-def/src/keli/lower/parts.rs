//! Takes nodes apart, each in one pass over its children.

use declan_syntax::{SyntaxKind, TextRange, ast::keli::kind::*};
use smallvec::SmallVec;

use crate::{Name, element::Element};

pub(super) fn is_expr(node: &Element<'_>) -> bool {
    matches!(node.kind(), LITERAL | NAME_REF | PAREN | ARRAY | LAMBDA | CHAIN)
}

/// A declaration.
#[derive(Default)]
pub(super) struct Parts<'a> {
    pub(super) words: SmallVec<[Element<'a>; 2]>,
    pub(super) variables: Vec<Typed<'a>>,
    pub(super) params: SmallVec<[Typed<'a>; 2]>,
    pub(super) result: Option<Option<Element<'a>>>,
    pub(super) has_equals: bool,
    pub(super) has_skipped: bool,
    /// The last identifier or parameter.
    pub(super) signature_end: TextRange,
    pub(super) body: Option<Element<'a>>,
}

/// A parameter, a type variable or a lambda: a name and an expression.
#[derive(Default)]
pub(super) struct Typed<'a> {
    pub(super) name: Option<Element<'a>>,
    pub(super) annotation: Option<Element<'a>>,
    pub(super) is_closed: bool,
}

/// A message.
pub(super) struct Sent<'a> {
    pub(super) range: TextRange,
    pub(super) words: SmallVec<[Element<'a>; 1]>,
    /// One for each word, or none.
    pub(super) arguments: SmallVec<[Option<Element<'a>>; 1]>,
}

impl<'a> Parts<'a> {
    pub(super) fn of(node: Element<'a>) -> Parts<'a> {
        let mut parts = Parts::default();
        for child in node.children() {
            if matches!(child.kind(), WORD | OPERATOR | PARAM) {
                parts.signature_end = child.range();
            }
            match child.kind() {
                WORD | OPERATOR => parts.words.push(child),
                EQ => parts.has_equals = true,
                SyntaxKind::ERROR => parts.has_skipped = true,
                TYPE_VAR => parts.variables.push(Typed::of(child)),
                PARAM => parts.params.push(Typed::of(child)),
                RESULT_TYPE => parts.result = Some(child.first_node()),
                _ if is_expr(&child) => parts.body = Some(child),
                _ => {}
            }
        }
        parts
    }
}

impl<'a> Typed<'a> {
    pub(super) fn of(node: Element<'a>) -> Typed<'a> {
        let mut typed = Typed::default();
        for child in node.children() {
            match child.kind() {
                WORD | OPERATOR => _ = typed.name.get_or_insert(child),
                R_PAREN => typed.is_closed = typed.name.is_some(),
                _ if !child.is_token() => _ = typed.annotation.get_or_insert(child),
                _ => {}
            }
        }
        typed
    }
}

impl<'a> Sent<'a> {
    fn of(node: Element<'a>) -> Sent<'a> {
        let (mut words, mut arguments) = (SmallVec::new(), SmallVec::new());
        for child in node.children() {
            match child.kind() {
                WORD | OPERATOR => words.push(child),
                L_PAREN => arguments.push(None),
                _ if !child.is_token() => {
                    arguments.pop();
                    arguments.push(Some(child));
                }
                _ => {}
            }
        }
        Sent { range: node.range(), words, arguments }
    }

    pub(super) fn name(&self) -> Name {
        join(&self.words)
    }
}

/// The words with spaces between them.
pub(super) fn join(words: &[Element<'_>]) -> Name {
    match words {
        [word] => word.text().into(),
        _ => words.iter().flat_map(|it| [" ", it.text()]).skip(1).collect::<String>().into(),
    }
}

/// The receiver of a chain, which a short lambda lacks, and its messages.
pub(super) fn chain(node: Element<'_>) -> (Option<Element<'_>>, Vec<Sent<'_>>) {
    let mut children = node.nodes().peekable();
    // `(a.f).g` is `a.f.g`, but in `(.f).g` the receiver is a lambda.
    let has_receiver =
        |it: Element<'_>| it.kind() == CHAIN && it.first_node().is_some_and(|it| is_expr(&it));
    let (receiver, mut messages) = match children.next_if(is_expr).map(unwrap) {
        Some(inner) if has_receiver(inner) => chain(inner),
        receiver => (receiver, Vec::new()),
    };
    messages.extend(children.map(Sent::of));
    (receiver, messages)
}

/// What is inside any parentheses.
pub(super) fn unwrap(mut node: Element<'_>) -> Element<'_> {
    while let Some(inner) = (node.kind() == PAREN).then(|| node.first_node()).flatten() {
        node = inner;
    }
    node
}

pub(super) fn name_of(node: Element<'_>) -> Option<Element<'_>> {
    (node.kind() == NAME_REF).then(|| node.first_token()).flatten()
}
