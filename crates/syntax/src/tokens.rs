//! Steps from token to token. Rowan's own steps stop short at a node that holds no token.

use crate::{NodeOrToken, SyntaxElement, SyntaxToken};

/// The token just before `token` in the text.
pub fn token_before(token: &SyntaxToken) -> Option<SyntaxToken> {
    beside(token, SyntaxElement::prev_sibling_or_token, |it| it.last_child_or_token())
}

/// The token just after `token` in the text.
pub fn token_after(token: &SyntaxToken) -> Option<SyntaxToken> {
    beside(token, SyntaxElement::next_sibling_or_token, |it| it.first_child_or_token())
}

fn beside(
    token: &SyntaxToken,
    sibling: fn(&SyntaxElement) -> Option<SyntaxElement>,
    child: fn(&crate::SyntaxNode) -> Option<SyntaxElement>,
) -> Option<SyntaxToken> {
    let mut element = SyntaxElement::from(token.clone());
    loop {
        let Some(next) = sibling(&element) else {
            element = element.parent()?.into();
            continue;
        };
        element = next;
        while let Some(inner) = element.as_node().and_then(child) {
            element = inner;
        }
        if let NodeOrToken::Token(found) = element {
            return Some(found);
        }
    }
}
