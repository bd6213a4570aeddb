//! Reads a language's `.ungram` file.
//!
//! - A rule that is only a choice of other rules becomes an enum; any other becomes a node.
//!   `/// text` lines before a rule are its documentation.
//! - `'let'` is the keyword `LET_KW`. Punctuation is named after its characters: `'=>'` is `EQ_GT`.
//! - `'#name'` is a token `NAME` whose text varies. Declare its class and how messages speak of it:
//!   `// token '#name' identifier a name`.
//! - The same comment declares a fixed token that no rule uses, or gives one another class or
//!   name: `// token '⟸' operator LONG_ARROW`.
//! - `label:Rule` names an accessor, and `label:('+' | '-')` gives one for either token. Children
//!   of one type are told apart by the tokens between them, or else by their order.

use std::collections::HashMap;

use ungrammar::Rule;

use super::snake_case;
use crate::Result;

pub(super) struct Grammar {
    pub(super) language: String,
    pub(super) rules: ungrammar::Grammar,
    pub(super) tokens: Vec<Token>,
    docs: HashMap<String, String>,
}

pub(super) struct Token {
    /// As the grammar spells it.
    pub(super) spelling: String,
    pub(super) constant: String,
    /// A variant of `TokenClass`.
    pub(super) class: String,
    pub(super) description: String,
    pub(super) is_fixed: bool,
}

impl Grammar {
    pub(super) fn read(language: &str, text: &str) -> Result<Grammar> {
        let rules: ungrammar::Grammar = text.parse()?;
        let mut tokens = Vec::new();
        let (mut docs, mut doc) = (HashMap::new(), String::new());
        for line in text.lines() {
            if let Some(declaration) = line.strip_prefix("// token '") {
                let (spelling, rest) = declaration.split_once("' ").ok_or(line)?;
                let (class, rest) = rest.split_once(' ').unwrap_or((rest, ""));
                tokens.push(Token::new(spelling, Some(class), rest)?);
            } else if line.starts_with("///") {
                doc += &format!("{line}\n");
            } else if let Some((name, _)) = line.split_once('=').filter(|_| !doc.is_empty()) {
                docs.insert(name.trim().to_owned(), std::mem::take(&mut doc));
            }
        }
        for token in rules.tokens() {
            let spelling = &rules[token].name;
            if !tokens.iter().any(|it| it.spelling == *spelling) {
                tokens.push(Token::new(spelling, None, "")?);
            }
        }
        if tokens.len() > 240 {
            return Err("a token set cannot hold this many kinds of token".into());
        }
        Ok(Grammar { language: language.to_owned(), rules, tokens, docs })
    }

    pub(super) fn token(&self, token: ungrammar::Token) -> &Token {
        let spelling = &self.rules[token].name;
        self.tokens.iter().find(|it| it.spelling == *spelling).expect("all tokens were read")
    }

    /// The alternatives of a rule that becomes an enum.
    pub(super) fn variants(&self, node: ungrammar::Node) -> Option<Vec<ungrammar::Node>> {
        let Rule::Alt(alternatives) = &self.rules[node].rule else { return None };
        let as_node = |rule: &Rule| if let Rule::Node(it) = rule { Some(*it) } else { None };
        alternatives.iter().map(as_node).collect()
    }

    /// The nodes that a rule stands for: itself, or all those of an enum.
    pub(super) fn leaves(&self, node: ungrammar::Node) -> Vec<ungrammar::Node> {
        match self.variants(node) {
            Some(variants) => variants.into_iter().flat_map(|it| self.leaves(it)).collect(),
            None => vec![node],
        }
    }

    pub(super) fn constant(&self, node: ungrammar::Node) -> String {
        snake_case(&self.rules[node].name).to_uppercase()
    }

    /// The doc comment of a rule.
    pub(super) fn doc(&self, node: ungrammar::Node) -> String {
        let name = &self.rules[node].name;
        let fallback = || format!("/// The rule `{name}` of the grammar.\n");
        self.docs.get(name).cloned().unwrap_or_else(fallback)
    }
}

impl Token {
    fn new(spelling: &str, class: Option<&str>, rest: &str) -> Result<Token> {
        let varying = spelling.strip_prefix('#').filter(|it| it.starts_with(char::is_alphabetic));
        let is_word = spelling.starts_with(char::is_alphabetic);
        let class = match class {
            Some(class) => capitalised(class),
            None if varying.is_some() => {
                return Err(format!("add `// token '{spelling}' CLASS DESCRIPTION`").into());
            }
            None if is_word => "Keyword".to_owned(),
            None if spelling.contains(['(', ')', '[', ']', '{', '}']) => "Punctuation".to_owned(),
            None if matches!(spelling, "," | ";" | "." | ":" | "_") => "Punctuation".to_owned(),
            None => "Operator".to_owned(),
        };
        let constant = match varying {
            Some(name) => snake_case(name).to_uppercase(),
            None if !rest.is_empty() => rest.to_owned(),
            None if is_word => format!("{}_KW", snake_case(spelling).to_uppercase()),
            None => punctuation_name(spelling)
                .ok_or_else(|| format!("add `// token '{spelling}' CLASS NAME`"))?,
        };
        let description = match varying {
            Some(_) => rest.to_owned(),
            None if spelling == "`" => "a backtick".to_owned(),
            None => format!("`{spelling}`"),
        };
        let is_fixed = varying.is_none();
        Ok(Token { spelling: spelling.to_owned(), constant, class, description, is_fixed })
    }
}

pub(super) fn capitalised(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().map(|it| it.to_ascii_uppercase()).into_iter().chain(chars).collect()
}

fn punctuation_name(spelling: &str) -> Option<String> {
    const NAMES: &str = "(L_PAREN )R_PAREN [L_BRACKET ]R_BRACKET {L_BRACE }R_BRACE <LT >GT =EQ \
        ,COMMA ;SEMICOLON .DOT :COLON +PLUS -MINUS *STAR /SLASH %PERCENT ^CARET &AMP |PIPE !BANG \
        ?QUESTION ~TILDE @AT #HASH $DOLLAR _UNDERSCORE `BACKTICK \"QUOTE 'APOSTROPHE \\BACKSLASH";
    let name = |c: char| NAMES.split(' ').find_map(|it| it.strip_prefix(c));
    Some(spelling.chars().map(name).collect::<Option<Vec<_>>>()?.join("_"))
}
