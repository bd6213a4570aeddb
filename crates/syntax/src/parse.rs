//! Parsing a text, and its result.

use std::{fmt::Write, sync::Arc};

use rowan::GreenNode;

use crate::{
    Language, NodeOrToken, SyntaxError, SyntaxNode, WalkEvent,
    builder::Builder,
    codes::{NESTING_TOO_DEEP, STRAY_CHARACTER},
};

/// More stack than one level of any grammar takes, even unoptimised.
const STACK_PER_LEVEL: usize = 8 * 1024;

/// The tree of a text, and the faults found in it. Cheap to clone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parse {
    pub(crate) green: GreenNode,
    pub(crate) errors: Arc<[SyntaxError]>,
    pub(crate) version: Option<&'static str>,
    /// No part of the text can be parsed without the rest.
    pub(crate) is_file_wide: bool,
}

/// Parses any text. The tree gives it back unchanged, however broken it is.
///
/// `version` is one of [`Language::versions`]. Without one, the version is told from the text.
pub fn parse(language: Language, text: &str, version: Option<&str>) -> Parse {
    parse_with_signs(language, text, version).0
}

/// The tree, and a digest of what its version was told from.
pub(crate) fn parse_with_signs(
    language: Language,
    text: &str,
    version: Option<&str>,
) -> (Parse, u64) {
    let stack = (text.len() + 8).min(declan_parser::MAX_DEPTH) * STACK_PER_LEVEL;
    let output =
        stacker::maybe_grow(stack, stack, || declan_parser::parse(language, text, version));
    let (version, signs) = (output.version, output.signs);
    let mut is_file_wide = output.is_file_wide();
    let mut builder = Builder::new(text.len());
    // Inlined at each place that makes a step, the match on its kind folds away.
    let errors = output.replay(
        #[inline(always)]
        |step| builder.step(step),
    );
    // Replaying adds errors of its own: for too deep a tree, and for a binary file.
    is_file_wide |= errors.iter().any(|it| [NESTING_TOO_DEEP, STRAY_CHARACTER].contains(&it.code));
    (Parse { green: builder.finish(), errors: errors.into(), version, is_file_wide }, signs)
}

impl Parse {
    /// The root of the tree.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// The errors and warnings, in the order of the text.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// The version of the language that was asked for or told from the text, if it has versions.
    pub fn version(&self) -> Option<&'static str> {
        self.version
    }

    /// The tree for people to read: one line for each node and token, with its byte range.
    pub fn debug_tree(&self) -> String {
        let mut out = String::new();
        let mut depth = 0;
        for event in self.syntax().preorder_with_tokens() {
            let WalkEvent::Enter(element) = event else {
                depth -= 2;
                continue;
            };
            _ = write!(out, "{:depth$}{:?}@{:?}", "", element.kind(), element.text_range());
            if let NodeOrToken::Token(token) = element {
                _ = write!(out, " {:?}", token.text());
            }
            out.push('\n');
            depth += 2;
        }
        out
    }
}
