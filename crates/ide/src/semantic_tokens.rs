//! What each token is, for colouring.

use std::collections::BTreeMap;

use declan_hir::{Database, Module, Semantics};
use declan_syntax::TokenClass;

use crate::{
    Analysis, Cancellable, DefKind, FileId, Role, TextRange, TextSize, tokens::tokens_from,
};

/// A stretch of text, and what it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SemanticToken {
    /// Its text. A comment or a string may span lines.
    pub range: TextRange,
    /// What it is.
    pub kind: TokenKind,
    /// What is done with it, if it is a name.
    pub role: Option<Role>,
    /// Whether it names a built-in.
    pub is_builtin: bool,
}

/// What a [`SemanticToken`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A comment.
    Comment,
    /// A reserved word.
    Keyword,
    /// A numeral.
    Number,
    /// A string.
    String,
    /// Any other literal, such as a symbol or a date.
    Constant,
    /// An operator.
    Operator,
    /// The namespace or package that is written with a name.
    Qualifier,
    /// A name whose meaning is known.
    Name(DefKind),
}

impl SemanticToken {
    fn new(range: TextRange, kind: TokenKind) -> SemanticToken {
        SemanticToken { range, kind, role: None, is_builtin: false }
    }
}

impl Analysis {
    /// The tokens of `file`, or those that touch `range`, in order. None overlaps another. Blanks,
    /// punctuation and names of unknown meaning are left out.
    pub fn semantic_tokens(
        &self,
        file: FileId,
        range: Option<TextRange>,
    ) -> Cancellable<Vec<SemanticToken>> {
        let range = range.unwrap_or(TextRange::up_to(u32::MAX.into()));
        self.with_module(file, |module, db| semantic_tokens(db, module, range))
    }
}

fn semantic_tokens(db: &Database, module: Module, range: TextRange) -> Vec<SemanticToken> {
    let Some(parse) = module.file().parse(db) else { return Vec::new() };
    let (names, mut found) = (names(db, module, range), Vec::new());
    let tokens = tokens_from(&parse.syntax(), range.start());
    for token in tokens.take_while(|it| it.text_range().start() < range.end()) {
        let whole = token.text_range();
        let kind = match token.kind().class() {
            Some(TokenClass::Comment) => Some(TokenKind::Comment),
            Some(TokenClass::Keyword) => Some(TokenKind::Keyword),
            Some(TokenClass::Number) => Some(TokenKind::Number),
            Some(TokenClass::String) => Some(TokenKind::String),
            Some(TokenClass::Constant) => Some(TokenKind::Constant),
            Some(TokenClass::Operator) => Some(TokenKind::Operator),
            _ => None,
        };
        // A name may be only a part of its token, and the rest is then its qualifier.
        let inside = names.range(whole.start()..whole.end()).map(|(_, it)| *it).next();
        let Some(name) = inside.filter(|it| whole.contains_range(it.range)) else {
            found.extend(kind.map(|kind| SemanticToken::new(whole, kind)));
            continue;
        };
        let rest = |start, end| {
            let kind = kind.filter(|it| *it != TokenKind::Operator).unwrap_or(TokenKind::Qualifier);
            (start < end).then(|| SemanticToken::new(TextRange::new(start, end), kind))
        };
        found.extend(rest(whole.start(), name.range.start()));
        found.push(SemanticToken {
            kind: kind.filter(|it| *it == TokenKind::Operator).unwrap_or(name.kind),
            ..name
        });
        found.extend(rest(name.range.end(), whole.end()));
    }
    found
}

/// The words of the names by their starts. Where one both uses and defines, it is the definition.
fn names(db: &Database, module: Module, range: TextRange) -> BTreeMap<TextSize, SemanticToken> {
    let mut names = BTreeMap::new();
    for it in Semantics::new(db).occurrences_in(module, range) {
        let Some(definition) = it.definitions.first() else { continue };
        let (kind, is_builtin) =
            (TokenKind::Name(definition.kind(db)), definition.module().is_none());
        let token = |range: TextRange| {
            (range.start(), SemanticToken { range, kind, role: Some(it.role), is_builtin })
        };
        names.extend(it.words().map(token));
    }
    names
}
