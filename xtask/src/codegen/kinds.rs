//! Generates a language's `SyntaxKind` constants and its token look-ups.

use std::{cmp::Reverse, fmt::Write};

use super::{
    NOTICE,
    grammar::{Grammar, Token, capitalised},
};

pub(super) fn generate(grammar: &Grammar) -> String {
    let language = capitalised(&grammar.language);
    let mut kinds = Vec::new();
    for Token { spelling, constant, class, description, is_fixed } in &grammar.tokens {
        let text = is_fixed.then_some(spelling);
        let info = format!("token({constant:?}, {text:?}, TokenClass::{class}, {description:?})");
        kinds.push((format!("/// A token: {description}.\n"), constant.clone(), info));
    }
    for node in grammar.rules.iter().filter(|&it| grammar.variants(it).is_none()) {
        let constant = grammar.constant(node);
        let info = format!("node({constant:?})");
        kinds.push((format!("/// The node `{}`.\n", grammar.rules[node].name), constant, info));
    }
    let mut out = format!(
        "//! The kinds of {language}'s tokens and nodes.\n\n// {NOTICE}\n\n\
         use crate::{{Language, SyntaxKind, TokenClass, kind::KindInfo}};\n\n"
    );
    for (index, (doc, constant, _)) in kinds.iter().enumerate() {
        let value = format!("SyntaxKind::new(Language::{language}, {index})");
        _ = writeln!(out, "{doc}pub const {constant}: SyntaxKind = {value};");
    }
    let infos: String = kinds.iter().map(|(_, _, info)| format!("KindInfo::{info},")).collect();
    _ = writeln!(out, "\npub(crate) const INFO: &[KindInfo] = &[{infos}];\n");
    let fixed = grammar.tokens.iter().filter(|it| it.is_fixed);
    let (words, marks): (Vec<_>, Vec<_>) =
        fixed.partition(|it| it.spelling.starts_with(|c: char| c.is_alphabetic() || c == '_'));
    out + &keyword_lookup(&words) + &punctuation_lookup(marks)
}

fn keyword_lookup(words: &[&Token]) -> String {
    if words.is_empty() {
        return String::new();
    }
    let arms: String =
        words.iter().map(|it| format!("{:?} => Some({}),", it.spelling, it.constant)).collect();
    format!(
        "/// The token that is spelled as this word.\n#[doc(hidden)]\n\
         pub fn keyword(word: &str) -> Option<SyntaxKind> {{ match word {{ {arms} _ => None }} }}\n\n"
    )
}

fn punctuation_lookup(mut marks: Vec<&Token>) -> String {
    if marks.is_empty() {
        return String::new();
    }
    marks.sort_by_key(|it| Reverse(it.spelling.len()));
    let mut arms = String::new();
    for Token { spelling, constant, .. } in marks {
        let byte = |it: u8| format!("b'{}', ", it.escape_ascii()).replace("\\\"", "\"");
        let bytes: String = spelling.bytes().map(byte).collect();
        _ = write!(arms, "[{bytes}..] => Some(({constant}, {})),", spelling.len());
    }
    format!(
        "/// The longest punctuation that `text` starts with, and its length.\n#[doc(hidden)]\n\
         pub fn punctuation(text: &str) -> Option<(SyntaxKind, usize)> {{\
         match text.as_bytes() {{ {arms} _ => None }} }}\n"
    )
}
