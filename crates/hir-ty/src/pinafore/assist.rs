//! What editor features need of Pinafore.

mod completion;
mod modules;
mod renaming;
mod signatures;

use declan_syntax::{
    SyntaxNode,
    ast::{
        AstNode,
        pinafore::{self as ast, kind},
    },
};

use crate::assist::{Assist, call_by_juxtaposition};

pub(crate) static ASSIST: Assist = Assist {
    signature: signatures::signature,
    docs: signatures::docs,
    call_at: |_, _, last, offset| {
        call_by_juxtaposition(last, offset, is_application, |it| it.kind() == kind::NAME_REF)
    },
    section: |node| ast::Namespace::cast(node.clone())?.name()?.name_token(),
    is_name_char: |it| it.is_alphanumeric() || "_-.".contains(it),
    placeholders: &["zqz", "Zqz"],
    complete: completion::complete,
    importable: modules::importable,
    add_import: modules::add_import,
    new_name: renaming::new_name,
    rename_also: renaming::qualifiers,
    ..Assist::DEFAULT
};

fn is_application(node: &SyntaxNode) -> bool {
    matches!(node.kind(), kind::APPLY_EXPR | kind::CONSTRUCTOR_PAT)
}
