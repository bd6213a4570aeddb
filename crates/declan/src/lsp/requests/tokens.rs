//! Semantic tokens.

use declan_ide::{DefKind, Role, SemanticToken, TokenKind};
use gen_lsp_types::{Position, Range};
use serde_json::{Value, json};

use crate::lsp::{error::Result, snapshot::Snapshot};

/// Only the protocol's own types, which every theme colours.
const TYPES: &[&str] = &[
    "comment",
    "keyword",
    "number",
    "string",
    "operator",
    "namespace",
    "variable",
    "parameter",
    "function",
    "property",
    "macro",
    "enumMember",
    "type",
    "typeParameter",
    "enum",
    "struct",
    "class",
    "interface",
];

type Test = fn(&SemanticToken) -> bool;

const MODIFIERS: &[(&str, Test)] = &[
    ("declaration", |it| it.role == Some(Role::Definition)),
    ("modification", |it| it.role == Some(Role::Assignment)),
    ("readonly", |it| it.kind == TokenKind::Name(DefKind::Constant)),
    ("defaultLibrary", |it| it.is_builtin),
];

pub fn legend() -> Value {
    let modifiers: Vec<_> = MODIFIERS.iter().map(|(name, _)| name).collect();
    json!({ "tokenTypes": TYPES, "tokenModifiers": modifiers })
}

/// The tokens of a document, or of its `range`. One that spans lines is split, as most clients need.
pub fn tokens(snapshot: &Snapshot, params: &Value) -> Result<Value> {
    let place = snapshot.range(params)?;
    let lines = snapshot.lines(place.file)?;
    let (mut data, mut last) = (Vec::<u32>::new(), Position::default());
    for token in snapshot.analysis.semantic_tokens(place.file, Some(place.range))? {
        let name = type_name(token.kind);
        let Some(index) = TYPES.iter().position(|&it| it == name) else { continue };
        let modifiers =
            MODIFIERS.iter().rfold(0, |bits, (_, has)| bits << 1 | u32::from(has(&token)));
        for Range { start, end } in lines.split(token.range) {
            let column = start.character - if start.line == last.line { last.character } else { 0 };
            let length = end.character - start.character;
            data.extend([start.line - last.line, column, length, index as u32, modifiers]);
            last = start;
        }
    }
    Ok(json!({ "data": data }))
}

fn type_name(kind: TokenKind) -> &'static str {
    match kind {
        TokenKind::Comment => "comment",
        TokenKind::Keyword => "keyword",
        TokenKind::Number => "number",
        TokenKind::String => "string",
        TokenKind::Operator => "operator",
        TokenKind::Qualifier | TokenKind::Name(DefKind::Module) => "namespace",
        TokenKind::Constant | TokenKind::Name(DefKind::Constructor | DefKind::EnumMember) => {
            "enumMember"
        }
        TokenKind::Name(DefKind::Parameter) => "parameter",
        TokenKind::Name(DefKind::Function | DefKind::Predicate) => "function",
        TokenKind::Name(DefKind::Field) => "property",
        TokenKind::Name(DefKind::Macro) => "macro",
        TokenKind::Name(DefKind::Type | DefKind::Alias | DefKind::Template) => "type",
        TokenKind::Name(DefKind::TypeParameter) => "typeParameter",
        TokenKind::Name(DefKind::Enum) => "enum",
        TokenKind::Name(DefKind::Struct) => "struct",
        TokenKind::Name(DefKind::Class) => "class",
        TokenKind::Name(DefKind::Interface) => "interface",
        _ => "variable",
    }
}
