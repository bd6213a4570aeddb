//! Generates a language's typed AST.

use std::fmt::Write;

use ungrammar::{Node, Rule};

use super::{NOTICE, grammar::Grammar, identifier, snake_case};

/// A place in a rule where a node or a token stands.
struct Part {
    name: String,
    what: What,
    is_repeated: bool,
    /// The parts before it that are tokens, and are there whenever it is.
    sure_tokens: Vec<usize>,
}

enum What {
    Node(Node),
    /// The constants of the kinds that it may have.
    Token(Vec<String>),
}

pub(super) fn generate(grammar: &Grammar) -> String {
    let mut out = format!(
        "//! Typed views of the nodes.\n\n// {NOTICE}\n\n\
         use super::kind;\nuse crate::{{SyntaxKind, SyntaxNode, ast::{{AstNode, support}}}};\n"
    );
    for node in grammar.rules.iter() {
        _ = write!(out, "\n{}#[derive(Debug, Clone, PartialEq, Eq, Hash)]\n", grammar.doc(node));
        out += &match grammar.variants(node) {
            Some(variants) => generate_enum(grammar, node, &variants),
            None => generate_struct(grammar, node),
        };
    }
    out
}

fn generate_enum(grammar: &Grammar, node: Node, variants: &[Node]) -> String {
    let name = &grammar.rules[node].name;
    let pattern = |node| {
        let kinds = grammar.leaves(node).into_iter().map(|it| grammar.constant(it));
        kinds.map(|it| format!("kind::{it}")).collect::<Vec<_>>().join(" | ")
    };
    let (mut declarations, mut casts, mut nodes) = (String::new(), String::new(), String::new());
    for &variant in variants {
        let it = &grammar.rules[variant].name;
        _ = writeln!(declarations, "/// See [`{it}`].\n{it}({it}),");
        _ = write!(casts, "{} => {it}::cast(syntax).map(Self::{it}),", pattern(variant));
        _ = write!(nodes, "Self::{it}(it) => it.syntax(),");
    }
    format!(
        "#[non_exhaustive]\npub enum {name} {{\n{declarations}}}\n\nimpl AstNode for {name} {{\
         fn can_cast(kind: SyntaxKind) -> bool {{ matches!(kind, {}) }}\
         fn cast(syntax: SyntaxNode) -> Option<Self> {{ match syntax.kind() {{ {casts} _ => None }} }}\
         fn syntax(&self) -> &SyntaxNode {{ match self {{ {nodes} }} }} }}\n",
        pattern(node)
    )
}

fn generate_struct(grammar: &Grammar, node: Node) -> String {
    let name = &grammar.rules[node].name;
    let mut parts = Vec::new();
    collect_parts(grammar, &grammar.rules[node].rule, None, false, &[], &mut parts);
    let is_first = |&index: &usize| parts[..index].iter().all(|it| it.name != parts[index].name);
    let accessors: String =
        (0..parts.len()).filter(is_first).map(|it| accessor(grammar, &parts, it)).collect();
    format!(
        "pub struct {name}(SyntaxNode);\n\nimpl AstNode for {name} {{\
         fn can_cast(kind: SyntaxKind) -> bool {{ kind == kind::{} }}\
         fn cast(syntax: SyntaxNode) -> Option<Self> {{\
         Self::can_cast(syntax.kind()).then_some(Self(syntax)) }}\
         fn syntax(&self) -> &SyntaxNode {{ &self.0 }} }}\n\nimpl {name} {{\n{accessors}}}\n",
        grammar.constant(node)
    )
}

fn collect_parts(
    grammar: &Grammar,
    rule: &Rule,
    label: Option<&str>,
    is_repeated: bool,
    sure: &[usize],
    parts: &mut Vec<Part>,
) {
    let mut push = |name: &str, what| {
        parts.push(Part { name: name.to_owned(), what, is_repeated, sure_tokens: sure.to_vec() });
    };
    let constant = |rule: &Rule| match rule {
        Rule::Token(token) => Some(grammar.token(*token).constant.clone()),
        _ => None,
    };
    match rule {
        Rule::Node(node) => {
            push(label.unwrap_or(&snake_case(&grammar.rules[*node].name)), What::Node(*node));
        }
        Rule::Token(token) => {
            let constant = &grammar.token(*token).constant;
            let name = constant.trim_end_matches("_KW").to_lowercase();
            push(&format!("{}_token", label.unwrap_or(&name)), What::Token(vec![constant.clone()]));
        }
        Rule::Labeled { label, rule } => {
            collect_parts(grammar, rule, Some(label), is_repeated, sure, parts);
        }
        Rule::Opt(rule) => collect_parts(grammar, rule, label, is_repeated, sure, parts),
        Rule::Rep(rule) => collect_parts(grammar, rule, label, true, sure, parts),
        Rule::Alt(rules) => match (label, rules.iter().map(constant).collect()) {
            (Some(label), Some(kinds)) => push(&format!("{label}_token"), What::Token(kinds)),
            _ => {
                for rule in rules {
                    collect_parts(grammar, rule, label, is_repeated, sure, parts);
                }
            }
        },
        Rule::Seq(rules) => {
            let mut sure = sure.to_vec();
            for rule in rules {
                // The label of `items:(Item (',' Item)*)` is not meant for the commas.
                let is_token = matches!(rule, Rule::Token(_))
                    || matches!(rule, Rule::Opt(it) if matches!(**it, Rule::Token(_)));
                collect_parts(
                    grammar,
                    rule,
                    label.filter(|_| !is_token),
                    is_repeated,
                    &sure,
                    parts,
                );
                if matches!(rule, Rule::Token(_)) {
                    sure.push(parts.len() - 1);
                }
            }
        }
    }
}

fn accessor(grammar: &Grammar, parts: &[Part], index: usize) -> String {
    let part = &parts[index];
    let is_list = parts.iter().any(|it| it.name == part.name && it.is_repeated);
    let name = if is_list { plural(&part.name) } else { identifier(&part.name) };
    let (result, body) = match &part.what {
        What::Token(kinds) => {
            let kinds: String = kinds.iter().map(|it| format!("kind::{it},")).collect();
            let (result, function) = match is_list {
                true => ("impl Iterator<Item = crate::SyntaxToken> + use<>", "tokens"),
                false => ("Option<crate::SyntaxToken>", "token"),
            };
            (result.to_owned(), format!("support::{function}(&self.0, &[{kinds}])"))
        }
        What::Node(node) => {
            let ty = &grammar.rules[*node].name;
            let (list, one) = (format!("crate::ast::AstChildren<{ty}>"), format!("Option<{ty}>"));
            match (bounds(grammar, parts, index, *node), is_list) {
                (None, true) => (list, "support::children(&self.0)".to_owned()),
                (None, false) => (one, "support::child(&self.0)".to_owned()),
                (Some(bounds), true) => (list, format!("support::between(&self.0, {bounds})")),
                (Some(bounds), false) => {
                    (one, format!("support::between(&self.0, {bounds}).next()"))
                }
            }
        }
    };
    let words = name.trim_end_matches('_').replace('_', " ");
    format!("/// Its {words}.\npub fn {name}(&self) -> {result} {{ {body} }}\n")
}

/// The arguments of `support::between`, if another part could be mistaken for this one.
fn bounds(grammar: &Grammar, parts: &[Part], index: usize, node: Node) -> Option<String> {
    let leaves = grammar.leaves(node);
    let is_rival = |&other: &usize| {
        parts[other].name != parts[index].name
            && matches!(parts[other].what, What::Node(it)
                if grammar.leaves(it).iter().any(|it| leaves.contains(it)))
    };
    let rivals: Vec<usize> = (0..parts.len()).filter(is_rival).collect();
    if rivals.is_empty() {
        return None;
    }
    let landmark = |at: usize| match &parts[at].what {
        What::Token(kinds) if kinds.len() == 1 && !parts[at].is_repeated => {
            let is_same =
                |it: &&Part| matches!(&it.what, What::Token(it) if it.contains(&kinds[0]));
            (parts.iter().filter(is_same).count() == 1).then(|| (at, kinds[0].clone()))
        }
        _ => None,
    };
    let follows_rival = |at: &usize| rivals[0] < *at;
    let after =
        parts[index].sure_tokens.iter().copied().filter(follows_rival).rev().find_map(landmark);
    let from = after.as_ref().map_or(0, |(at, _)| *at);
    let skip = rivals.iter().filter(|&&it| from <= it && it < index).count();
    let last = parts.iter().rposition(|it| it.name == parts[index].name).unwrap_or(index);
    let before =
        rivals.iter().find(|&&it| it > last).and_then(|&it| (last..it).rev().find_map(landmark));
    let show = |it: Option<(usize, String)>| {
        it.map_or("None".to_owned(), |(_, kind)| format!("Some(kind::{kind})"))
    };
    Some(format!("{}, {}, {skip}", show(after), show(before)))
}

fn plural(name: &str) -> String {
    match name.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o']) => format!("{stem}ies"),
        _ if name.ends_with("ss") || name.ends_with("ch") || name.ends_with('x') => {
            format!("{name}es")
        }
        _ if name.ends_with('s') => name.to_owned(),
        _ => format!("{name}s"),
    }
}
