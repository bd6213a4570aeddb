//! The heads of declarations, from their annotations and patterns.

use declan_hir_def::{
    At, DefDatabase, DefId, DefKind, frontend,
    pinafore::{Builtin, spell_relative},
};
use declan_syntax::{
    Language, SyntaxNode,
    ast::{
        AstNode,
        pinafore::{self as ast, kind},
    },
};

use crate::assist::{Signature, comment_docs, comments_as_text, node_at, one_line};

pub(super) fn signature(db: &dyn DefDatabase, id: DefId) -> Option<Signature> {
    if let (Some(builtin), DefId::Builtin(row)) = (Builtin::of(id), id) {
        let info = (frontend(Language::Pinafore).builtin)(row)?;
        let name = spell_relative(&info.key);
        return Some(match info.signature {
            Some(shape) if builtin.kind() == DefKind::Macro || shape.starts_with('{') => {
                Signature::new(format!("{name} {shape}"))
            }
            Some(ty) => typed(&name, &ty),
            None => Signature::new(name),
        });
    }
    let name = node_at(db, id.anchor()?)?;
    let outer = name.ancestors().skip(1).find(|it| !is_parenthesis(it))?;
    let text = one_line(&name);
    match outer.kind() {
        kind::TYPED_PAT => {
            Some(typed(&text, &one_line(ast::TypedPat::cast(outer)?.ty()?.syntax())))
        }
        kind::BINDING => function(&text, &ast::Binding::cast(outer)?),
        kind::CONSTRUCTOR => Some(constructor(&text, &ast::Constructor::cast(outer)?)),
        kind::RECORD_FUNCTION => Some(Signature::new(text_before(&outer, "="))),
        kind::DATATYPE | kind::SUB_DATATYPE => Some(Signature::new(text_before(&outer, "of"))),
        _ => None,
    }
}

fn is_parenthesis(node: &SyntaxNode) -> bool {
    node.kind() == kind::PAREN_PAT && node.children().nth(1).is_none()
}

/// `name: A -> B -> C`, whose parameters are `A` and `B`.
fn typed(name: &str, ty: &str) -> Signature {
    let mut signature = Signature::new(format!("{name}: "));
    let (mut depth, mut start) = (0, 0);
    for (offset, c) in ty.char_indices() {
        depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
        if depth == 0 && offset >= start && ty[offset..].starts_with(" -> ") {
            signature.push_parameter(&ty[start..offset], None).push(" -> ");
            start = offset + " -> ".len();
        }
    }
    signature.push(&ty[start..]);
    signature
}

/// `name = fn a, b => …`, if it has just one case.
fn function(name: &str, binding: &ast::Binding) -> Option<Signature> {
    let (mut signature, mut body) = (Signature::new(format!("{name} = ")), binding.value());
    while let Some(ast::Expr::FnExpr(function)) = body {
        let Some(case) = function.cases().next().filter(|_| function.cases().nth(1).is_none())
        else {
            break;
        };
        for (index, pat) in case.pats().enumerate() {
            signature.push(if index == 0 { "fn " } else { ", " });
            signature.push_parameter(&one_line(pat.syntax()), None);
        }
        signature.push(" => ");
        body = case.body();
    }
    signature.push("…");
    (!signature.parameters.is_empty()).then_some(signature)
}

fn constructor(name: &str, node: &ast::Constructor) -> Signature {
    let mut signature = Signature::new(name);
    for field in node.fields() {
        signature.push(" ").push_parameter(&one_line(field.syntax()), None);
    }
    node.member_list().iter().for_each(|it| _ = signature.push(" ").push(&one_line(it.syntax())));
    signature
}

/// The head of a declaration: what stands before its `word`, or before its brace.
fn text_before(node: &SyntaxNode, word: &str) -> String {
    let parts = node.children_with_tokens();
    let head = parts.take_while(|it| it.kind().text().is_none_or(|it| it != word && it != "{"));
    let texts = head.map(|it| match it.as_node() {
        Some(node) => one_line(node),
        None if it.kind().is_trivia() => " ".to_owned(),
        None => it.to_string(),
    });
    texts.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The comments of a declaration may stand before the declarators that qualify it.
pub(super) fn docs(db: &dyn DefDatabase, id: DefId) -> Option<String> {
    comment_docs(db, id).or_else(|| {
        let DefId::Source(item, local) = id else { return None };
        let outer = node_at(db, item.anchor(At::WholeDef(local)))?.parent()?;
        comments_as_text(&Some(outer).filter(|it| it.kind() == kind::DECLARATOR_DECL)?)
    })
}
