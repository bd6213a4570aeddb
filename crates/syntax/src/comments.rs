//! Finds the comments that document a node.

use std::iter::successors;

use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

/// The comments just before a node, in the order of the text.
///
/// A blank line ends them, and a comment that follows code on its line belongs to that code.
pub fn comments_before(node: &SyntaxNode) -> Vec<SyntaxToken> {
    let previous = node.ancestors().find_map(|it| it.prev_sibling_or_token());
    let mut comments = Vec::new();
    // How many of the comments are known to stand on lines of their own.
    let mut kept = 0;
    let mut has_left_line = false;
    for element in successors(previous, |it| it.prev_sibling_or_token()) {
        match element.into_token() {
            Some(token) if token.kind().is_comment() => comments.push(token),
            Some(token) if token.kind() == SyntaxKind::WHITESPACE => {
                let line_ends = token.text().matches('\n').count();
                if line_ends > 0 {
                    (kept, has_left_line) = (comments.len(), true);
                }
                if line_ends > 1 {
                    break;
                }
            }
            _ => {
                if has_left_line {
                    comments.truncate(kept);
                }
                break;
            }
        }
    }
    comments.retain(|it| !it.text().starts_with("#!"));
    comments.reverse();
    comments
}
