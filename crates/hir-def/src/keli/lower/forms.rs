//! The chains that are not calls: objects, matchers, JavaScript, and misplaced declarations.

use declan_syntax::{
    TextRange,
    ast::keli::{kind::*, string_value},
    codes::REFUSED_BY_COMPILER,
};

use super::{
    B,
    annotations::{Uses, annotation},
    check_distinct,
    expressions::{alloc, binding, deferred, expr},
    is_word, local,
    parts::{Sent, chain, name_of, unwrap},
};
use crate::{
    Diagnostic, Fix, FxIndexMap, Name, Placement,
    element::Element,
    keli::{
        code::{Branch, ExprId, ExprKind, JavaScript, Matcher, Mention},
        codes::INVALID_FORM,
    },
};

fn invalid(b: &mut B<'_>, range: TextRange, message: impl Into<String>) {
    b.report(Diagnostic::new(INVALID_FORM, range, message));
}

/// The messages of `node`, if it is a chain that starts with `word`.
pub(super) fn sent_to<'a>(b: &B<'_>, node: Element<'a>, word: &str) -> Option<Vec<Sent<'a>>> {
    let node = unwrap(node);
    (node.kind() == CHAIN && is_word(b, node.first_node()?, word)).then(|| chain(node).1)
}

/// The one argument of `sent`, which must be a string literal.
pub(super) fn string_argument(b: &mut B<'_>, sent: &Sent<'_>) -> Option<(String, TextRange)> {
    let argument = sent.arguments.first().and_then(|it| it.map(unwrap));
    let literal = argument.filter(|it| it.kind() == LITERAL).and_then(|it| it.first_token());
    let string = literal.filter(|it| it.kind() == STRING);
    if string.is_none() {
        invalid(b, sent.range, format!("`{}` takes one string literal", sent.name()));
    }
    string.map(|it| (string_value(it.text()), it.range()))
}

/// Lowers the start of a chain whose receiver is special, and says how many messages that took.
pub(super) fn opening(
    b: &mut B<'_>,
    receiver: Element<'_>,
    messages: &[Sent<'_>],
) -> Option<(ExprId, usize)> {
    let (word, first) = (name_of(receiver)?, messages.first()?);
    let range = receiver.range().cover(first.range);
    let fault = match word.text() {
        "$" | "choice" | "module" | "ffi" if local(b, word.text()).is_some() => return None,
        "$" if first.arguments.is_empty() => {
            "an object needs one or more properties: `$.key(value)`"
        }
        "$" => {
            check_distinct(b, &first.words, "property");
            let pairs = first.words.iter().zip(&first.arguments);
            let fields = pairs.map(|(key, it)| (key.text().into(), expr(b, *it))).collect();
            return Some((alloc(b, range, ExprKind::Object(fields)), 1));
        }
        "choice" => "a union needs a declaration of its own: `Name = choice.A.B`",
        "module" if first.name() == "import" => {
            "an import is a declaration of its own: `= module.import(\"path\")`"
        }
        "ffi" if first.name() == "javascript" => {
            let cast = messages.get(1).filter(|it| it.name() == "as" && it.arguments.len() == 1);
            let kind = javascript(b, first, cast).map_or(ExprKind::Missing, ExprKind::JavaScript);
            let range = cast.map_or(range, |it| range.cover(it.range));
            return Some((alloc(b, range, kind), 1 + usize::from(cast.is_some())));
        }
        _ => return None,
    };
    invalid(b, range, fault);
    Some((alloc(b, range, ExprKind::Missing), messages.len()))
}

fn javascript(b: &mut B<'_>, call: &Sent<'_>, cast: Option<&Sent<'_>>) -> Option<Box<JavaScript>> {
    let cast = cast.map(|it| annotation(b, it.arguments[0], Uses::Record));
    let (text, _) = string_argument(b, call)?;
    let mut mentions: FxIndexMap<&str, Vec<Name>> = FxIndexMap::default();
    for (start, _) in text.match_indices("k$") {
        let (name, rest) = identifier(&text[start + 2..]);
        if !text[..start].ends_with('.') || text[..start].ends_with("...") {
            let member = rest.strip_prefix(".k$").map(|it| Name::new(identifier(it).0));
            mentions.entry(name).or_default().extend(member);
        }
    }
    let mention = |(name, members): (&str, _)| {
        let local = local(b, name).filter(|it| !it.is_type).map(|it| it.def);
        Mention { name: name.into(), local, members }
    };
    let mentions = mentions.into_iter().map(mention).collect();
    Some(Box::new(JavaScript { text, mentions, cast }))
}

/// The JavaScript identifier that `text` starts with, and the rest.
fn identifier(text: &str) -> (&str, &str) {
    text.split_at(text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len()))
}

/// The tag and the binding of `.Tag` or `.Tag(name)`.
fn pattern(node: Option<Element<'_>>) -> Option<(Element<'_>, Option<Element<'_>>)> {
    let (None, messages) = chain(Some(unwrap(node?)).filter(|it| it.kind() == CHAIN)?) else {
        return None;
    };
    let [sent] = &messages[..] else { return None };
    match (&sent.words[..], &sent.arguments[..]) {
        ([tag], []) => Some((*tag, None)),
        ([tag], [name]) => Some((*tag, Some(name_of(unwrap((*name)?))?))),
        _ => None,
    }
}

/// Lowers `sent` if it starts as a matcher does. Any other `if` is a call.
pub(super) fn matcher(b: &mut B<'_>, sent: &Sent<'_>) -> Option<Matcher> {
    let word = |index: usize| sent.words.get(index).map_or("", |it| it.text());
    let argument = |index: usize| sent.arguments.get(index).copied().flatten();
    let opens_pattern = || argument(0)?.first_token().filter(|it| it.kind() == DOT);
    let is_lone_tag =
        || pattern(argument(0)).filter(|it| it.0.text().starts_with(char::is_uppercase));
    if word(0) != "if"
        || !(matches!(word(1), ":" | "then") && opens_pattern().is_some()
            || is_lone_tag().is_some())
    {
        return None;
    }
    let (start, whole) = (b.span(sent.words[0].range()), b.span(sent.range));
    let mut matcher = Matcher { start, whole, branches: Vec::new(), is_broken: false };
    let (mut index, mut seen) = (0, Vec::new());
    while let Some(token) = sent.words.get(index) {
        let (tag, name) = match (word(index), word(index + 1), pattern(argument(index))) {
            ("else", ..) => (None, None),
            ("if", ":" | "then", Some((tag, name))) => (Some(tag), name),
            (this, next, pattern) => {
                // Its tag is a use all the same, which completion needs.
                if let Some((tag, _)) = pattern.filter(|_| this == "if") {
                    let tag = Some(deferred(b, tag.text().into(), tag.range()));
                    matcher.branches.push(Branch { tag, binding: None, body: expr(b, None) });
                }
                let fault = match (this, next) {
                    ("if", ":" | "then") => "a pattern is `.Tag` or `.Tag(name)`",
                    ("if", _) => "this pattern needs its branch: `if(.Tag): (value)`",
                    ("else:", _) => "`else` takes no colon",
                    _ => "a matcher goes on with `if` or `else`",
                };
                invalid(b, token.range(), fault);
                matcher.is_broken = true;
                break;
            }
        };
        index += usize::from(tag.is_some());
        if word(index) == "then" {
            let (range, message) =
                (sent.words[index].range(), "Keli's compiler wants `:` for `then`");
            let fix = Fix::new("Change to `:`", Placement::Replace, range, ":").certain();
            b.report(Diagnostic::new(REFUSED_BY_COMPILER, range, message).fix(fix));
        }
        seen.push(tag.unwrap_or(*token));
        let tag = tag.map(|it| deferred(b, it.text().into(), it.range()));
        let (binding, body) = binding(b, name, argument(index));
        matcher.branches.push(Branch { tag, binding, body });
        index += 1;
    }
    check_distinct(b, &seen, "branch");
    Some(matcher)
}
