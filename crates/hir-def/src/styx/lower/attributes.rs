//! Attributes, and the rule that reserved ones are not for metadata.

use std::ops::Range;

use declan_syntax::{
    SyntaxNode, SyntaxToken,
    ast::{
        AstNode,
        styx::{self as ast, is_reserved, kind::*},
    },
};

use super::{Builder, expressions::expr, name_in};
use crate::{
    Diagnostic, Payload,
    styx::{
        Form, Shape,
        code::{Attribute, Expr},
        codes::RESERVED_ATTRIBUTE,
    },
};

const FOR_FUNCTIONS: [&str; 8] =
    ["constructor", "destructor", "unittest", "operator", "inline", "virtual", "get", "set"];

/// The attributes of one declaration, as a part of the item's list.
#[derive(Clone, Default)]
pub(super) struct Attributes(pub(super) Range<u32>);

impl Attributes {
    pub(super) fn find<'b>(&self, b: &'b Builder, name: &str) -> Option<&'b Attribute> {
        let own = &b.code.attributes[self.0.start as usize..self.0.end as usize];
        own.iter().find(|it| it.name == name)
    }

    /// The detail of a definition that has these attributes.
    pub(super) fn shape(&self, b: &Builder, form: Form) -> Option<Payload> {
        let deprecation = self.find(b, "deprecated").map(|attribute| {
            match attribute.parameters.first().map(|&it| &b.code[it]) {
                Some(Expr::String(note)) => note.clone(),
                _ => Box::default(),
            }
        });
        let is_special = form != Form::Plain || deprecation.is_some();
        is_special.then(|| Payload::new(Shape { form, deprecation }))
    }
}

pub(super) fn lower(b: &mut Builder, declaration: &SyntaxNode) -> Attributes {
    let first_kind = declaration.green().children().next().map(|it| it.kind().0);
    if first_kind != Some(ATTRIBUTE.into_raw()) {
        return Attributes::default();
    }
    let (first, first_expr) = (b.code.attributes.len() as u32, b.code.next_id());
    b.code.state.is_in_attribute = true;
    for node in declaration.children().filter_map(ast::Attribute::cast) {
        let Some(word) = node.ident_token() else { continue };
        check(b, &word, declaration.kind() == FUNCTION);
        let parameters = node.parameters().map(|it| expr(b, it.syntax())).collect();
        let span = b.span(node.range());
        b.code.attributes.push(Attribute { name: name_in(&word), parameters, span });
    }
    b.code.state.is_in_attribute = false;
    b.code.metadata.push(first_expr..b.code.next_id());
    Attributes(first..b.code.attributes.len() as u32)
}

fn check(b: &mut Builder, word: &SyntaxToken, is_on_function: bool) {
    let (name, at) = (word.text(), word.text_range());
    if FOR_FUNCTIONS.contains(&name) && !is_on_function {
        let message = format!("`@{name}` is reserved for functions");
        let error = Diagnostic::new(RESERVED_ATTRIBUTE, at, message);
        b.report(error.help("if this is metadata, give it another name"));
    } else if is_reserved(name) && name != "const" {
        let message = format!("`{name}` is a keyword, and means nothing as an attribute");
        let warning = Diagnostic::new(RESERVED_ATTRIBUTE, at, message).as_warning();
        b.report(warning.help(format!("if this is metadata, write `@${name}`")));
    }
}
