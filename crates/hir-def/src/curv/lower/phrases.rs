//! Taking phrases apart, whatever their place.
//!
//! Tokens are read off the green tree, since a cursor costs an allocation.

use declan_syntax::{
    SyntaxKind, SyntaxNode, TextRange, TokenClass,
    ast::{
        AstNode,
        curv::{Phrase, kind},
    },
    token_before,
};

use super::{Builder, report};
use crate::{
    Diagnostic, Fix, Name, Placement,
    curv::{
        code::Literal,
        codes::MISSING_SEPARATOR,
        names::{unescape, unquote},
    },
};

/// The items of a node, up to its `in` if it has one.
pub(super) struct Listing {
    pub(super) items: Vec<Phrase>,
    /// The first separator.
    pub(super) separator: Option<SyntaxKind>,
    /// What follows `in`.
    pub(super) body: Option<Phrase>,
}

impl Listing {
    /// Reads a listing, and reports the separators that it lacks.
    pub(super) fn of(b: &mut Builder<'_>, node: &SyntaxNode) -> Listing {
        let (mut items, mut separator, mut gaps) = (Vec::new(), None, Vec::new());
        let (mut phrases, mut follows_item) = (children(node), false);
        for child in node.green().children() {
            match SyntaxKind::from_raw(child.kind().0) {
                kind::IN_KW => break,
                it @ (kind::COMMA | kind::SEMICOLON) => {
                    separator.get_or_insert(it);
                    follows_item = false;
                }
                it if Phrase::can_cast(it) => {
                    gaps.extend(follows_item.then_some(items.len()));
                    items.extend(phrases.next());
                    follows_item = true;
                }
                SyntaxKind::ERROR => follows_item = false,
                _ => {}
            }
        }
        if !gaps.is_empty() {
            let text = separator.get_or_insert(kind::SEMICOLON).text().unwrap_or_default();
            gaps.into_iter().for_each(|next| _ = missing_separator(b, &items[next], text));
        }
        Listing { items, separator, body: phrases.next() }
    }

    pub(super) fn has_commas(&self) -> bool {
        self.separator == Some(kind::COMMA)
    }
}

fn missing_separator(b: &mut Builder<'_>, next: &Phrase, text: &str) -> Option<()> {
    let first = next.syntax().first_token()?;
    let mut before = std::iter::successors(token_before(&first), token_before);
    let last = before.find(|it| !it.kind().is_trivia())?;
    let (is_unfinished, last) =
        (last.kind().class() == Some(TokenClass::Operator), last.text_range());
    if is_unfinished {
        let message = format!("an expression and `{text}` are missing after this");
        report(b, Diagnostic::new(MISSING_SEPARATOR, last, message));
        return Some(());
    }
    let fix = Fix::new(format!("Insert `{text}`"), Placement::After, last, text);
    let fault = Diagnostic::new(MISSING_SEPARATOR, last, format!("`{text}` is missing after this"));
    report(b, fault.related(first.text_range(), "the next item starts here").fix(fix));
    Some(())
}

pub(super) fn children(node: &SyntaxNode) -> impl Iterator<Item = Phrase> + use<> {
    node.children().filter_map(Phrase::cast)
}

/// The two sides of a call or an operator.
pub(super) fn sides(phrase: &Phrase) -> (Option<Phrase>, Option<Phrase>) {
    let mut children = children(phrase.syntax());
    (children.next(), children.next())
}

/// The kind of the first token that the phrase holds itself.
pub(super) fn operator(phrase: &Phrase) -> SyntaxKind {
    let green = phrase.syntax().green();
    let tokens = green.children().filter_map(|it| it.into_token());
    let mut kinds = tokens.map(|it| SyntaxKind::from_raw(it.kind().0));
    kinds.find(|it| !it.is_trivia()).unwrap_or(SyntaxKind::ERROR)
}

pub(super) fn operator_range(phrase: &Phrase) -> TextRange {
    let mut elements = phrase.syntax().children_with_tokens();
    let token = elements.find(|it| it.as_token().is_some() && !it.kind().is_trivia());
    token.map_or(phrase.range(), |it| it.text_range())
}

/// Reads the text of a name or a literal.
pub(super) fn with_text<T>(phrase: &Phrase, read: impl FnOnce(&str) -> T) -> T {
    let green = phrase.syntax().green();
    read(green.children().find_map(|it| it.into_token()).map_or("", |it| it.text()))
}

pub(super) fn name(phrase: &Phrase) -> Option<Name> {
    matches!(phrase, Phrase::Name(_)).then(|| with_text(phrase, unquote))
}

pub(super) fn literal(phrase: &Phrase) -> Option<Literal> {
    let Phrase::Literal(_) = phrase else { return None };
    let after_first = |text: &str| text.chars().next().map_or(0, char::len_utf8);
    with_text(phrase, |text| match (operator(phrase), &text[after_first(text)..]) {
        (kind::SYMBOL, rest) => Some(Literal::Symbol(unquote(rest))),
        (kind::CHARACTER, rest) => rest.as_bytes().get(1).copied().map(Literal::Character),
        (kind::STRING, rest) => Some(Literal::Text(unescape(rest))),
        (_, rest) => match rest.strip_prefix(['x', 'X']) {
            Some(hex) => {
                hex.chars().try_fold(0.0, |sum, it| Some(sum * 16.0 + f64::from(it.to_digit(16)?)))
            }
            None => text.parse().ok(),
        }
        .map(Literal::Number),
    })
}

pub(super) fn string(phrase: &Phrase) -> Option<Name> {
    let Literal::Text(text) = literal(phrase)? else { return None };
    Some(Name::new(&text))
}

/// The phrase without the parentheses that only group it.
pub(super) fn strip_parens(mut phrase: Phrase) -> Phrase {
    while let Phrase::Parens(_) = phrase {
        let is_separator = |raw| matches!(SyntaxKind::from_raw(raw), kind::COMMA | kind::SEMICOLON);
        let is_listing = phrase.syntax().green().children().any(|it| is_separator(it.kind().0));
        match sides(&phrase) {
            (Some(inner), None) if !is_listing => phrase = inner,
            _ => break,
        }
    }
    phrase
}

/// Whether the phrase is a definition, or a listing that starts with one.
pub(super) fn is_definition(phrase: &Phrase) -> bool {
    match phrase {
        Phrase::Definition(_) | Phrase::Include(_) | Phrase::Test(_) => true,
        Phrase::Parens(_) => starts_with_definition(phrase),
        _ => false,
    }
}

fn starts_with_definition(phrase: &Phrase) -> bool {
    let is_empty = |it: &Phrase| matches!(it, Phrase::Parens(_)) && sides(it).0.is_none();
    children(phrase.syntax()).find(|it| !is_empty(it)).is_some_and(|it| is_definition(&it))
}

pub(super) fn is_module(phrase: &Phrase) -> bool {
    matches!(phrase, Phrase::Braces(_)) && starts_with_definition(phrase)
}

/// The definitions, with those in parentheses set free.
pub(super) fn flatten(b: &mut Builder<'_>, mut phrases: Vec<Phrase>) -> Vec<Phrase> {
    let mut flat = Vec::with_capacity(phrases.len());
    phrases.reverse();
    while let Some(phrase) = phrases.pop() {
        match phrase {
            Phrase::Parens(_) => {
                phrases.extend(Listing::of(b, phrase.syntax()).items.into_iter().rev())
            }
            _ => flat.push(phrase),
        }
    }
    flat
}

/// The definitions and the body of a `let`, of a `where`, or of both, which make one scope.
pub(super) fn let_parts(
    b: &mut Builder<'_>,
    phrase: &Phrase,
) -> Option<(Vec<Phrase>, Option<Phrase>)> {
    let (body, after) = match phrase {
        Phrase::Let(_) => (Some(phrase.clone()), None),
        Phrase::Where(_) => sides(phrase),
        _ => return None,
    };
    let Some(Phrase::Let(node)) = &body else { return Some((Vec::from_iter(after), body)) };
    let Listing { mut items, body, .. } = Listing::of(b, node.syntax());
    items.extend(after);
    Some((items, body))
}

/// What is left of `f a b` without its arguments, and those, the last first.
pub(super) fn uncurry(mut left: Phrase) -> (Phrase, Vec<Phrase>) {
    let mut parameters = Vec::new();
    while let Phrase::Call(_) = left
        && let (Some(callee), Some(argument)) = sides(&left)
    {
        parameters.push(argument);
        left = callee;
    }
    (left, parameters)
}
