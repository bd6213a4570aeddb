//! Takes nodes apart, each in one pass over its children.

use declan_syntax::{NodeOrToken, SyntaxNode, SyntaxToken, TextRange, ast::keli::kind::*};
use smallvec::SmallVec;

use crate::Name;

pub(super) fn is_expr(node: &SyntaxNode) -> bool {
    matches!(node.kind(), LITERAL | NAME_REF | PAREN | ARRAY | LAMBDA | CHAIN)
}

/// A declaration.
#[derive(Default)]
pub(super) struct Parts {
    pub(super) words: SmallVec<[SyntaxToken; 2]>,
    pub(super) variables: Vec<Typed>,
    pub(super) params: SmallVec<[Typed; 2]>,
    pub(super) result: Option<Option<SyntaxNode>>,
    pub(super) has_equals: bool,
    pub(super) has_skipped: bool,
    /// The last identifier or parameter.
    pub(super) signature_end: TextRange,
    pub(super) body: Option<SyntaxNode>,
}

/// A parameter, a type variable or a lambda: a name and an expression.
#[derive(Default)]
pub(super) struct Typed {
    pub(super) name: Option<SyntaxToken>,
    pub(super) annotation: Option<SyntaxNode>,
    pub(super) is_closed: bool,
}

/// A message.
pub(super) struct Sent {
    pub(super) range: TextRange,
    pub(super) words: SmallVec<[SyntaxToken; 2]>,
    /// One for each word, or none.
    pub(super) arguments: SmallVec<[Option<SyntaxNode>; 2]>,
}

impl Parts {
    pub(super) fn of(node: &SyntaxNode) -> Parts {
        let mut parts = Parts::default();
        for child in node.children_with_tokens() {
            if matches!(child.kind(), WORD | OPERATOR | PARAM) {
                parts.signature_end = child.text_range();
            }
            match (child.kind(), child) {
                (WORD | OPERATOR, NodeOrToken::Token(it)) => parts.words.push(it),
                (EQ, _) => parts.has_equals = true,
                (declan_syntax::SyntaxKind::ERROR, _) => parts.has_skipped = true,
                (TYPE_VAR, NodeOrToken::Node(it)) => parts.variables.push(Typed::of(&it)),
                (PARAM, NodeOrToken::Node(it)) => parts.params.push(Typed::of(&it)),
                (RESULT_TYPE, NodeOrToken::Node(it)) => parts.result = Some(it.first_child()),
                (_, NodeOrToken::Node(it)) if is_expr(&it) => parts.body = Some(it),
                _ => {}
            }
        }
        parts
    }
}

impl Typed {
    pub(super) fn of(node: &SyntaxNode) -> Typed {
        let mut tokens = node.children_with_tokens().filter_map(NodeOrToken::into_token);
        let name = tokens.find(|it| matches!(it.kind(), WORD | OPERATOR));
        Typed {
            name,
            annotation: node.first_child(),
            is_closed: tokens.any(|it| it.kind() == R_PAREN),
        }
    }
}

impl Sent {
    fn of(node: &SyntaxNode) -> Sent {
        let (mut words, mut arguments) = (SmallVec::new(), SmallVec::new());
        for child in node.children_with_tokens() {
            match (child.kind(), child) {
                (WORD | OPERATOR, NodeOrToken::Token(it)) => words.push(it),
                (L_PAREN, _) => arguments.push(None),
                (_, NodeOrToken::Node(it)) => {
                    arguments.pop();
                    arguments.push(Some(it));
                }
                _ => {}
            }
        }
        Sent { range: node.text_range(), words, arguments }
    }

    pub(super) fn name(&self) -> Name {
        join(&self.words)
    }
}

/// The words with spaces between them.
pub(super) fn join(words: &[SyntaxToken]) -> Name {
    match words {
        [word] => word.text().into(),
        _ => words.iter().flat_map(|it| [" ", it.text()]).skip(1).collect::<String>().into(),
    }
}

/// The receiver of a chain, which a short lambda lacks, and its messages.
pub(super) fn chain(node: &SyntaxNode) -> (Option<SyntaxNode>, Vec<Sent>) {
    let mut children = node.children().peekable();
    // `(a.f).g` is `a.f.g`, but in `(.f).g` the receiver is a lambda.
    let has_receiver =
        |it: &SyntaxNode| it.kind() == CHAIN && it.first_child().is_some_and(|it| is_expr(&it));
    let (receiver, mut messages) = match children.next_if(is_expr).as_ref().map(unwrap) {
        Some(inner) if has_receiver(&inner) => chain(&inner),
        receiver => (receiver, Vec::new()),
    };
    messages.extend(children.map(|it| Sent::of(&it)));
    (receiver, messages)
}

/// What is inside any parentheses.
pub(super) fn unwrap(node: &SyntaxNode) -> SyntaxNode {
    let mut node = node.clone();
    while let Some(inner) = (node.kind() == PAREN).then(|| node.first_child()).flatten() {
        node = inner;
    }
    node
}

pub(super) fn name_of(node: &SyntaxNode) -> Option<SyntaxToken> {
    (node.kind() == NAME_REF).then(|| node.first_token()).flatten()
}
