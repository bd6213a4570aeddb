//! Statements: the scopes that they open, and the expressions in them.

use declan_syntax::{
    SyntaxNode,
    ast::{
        AstNode,
        styx::{self as ast, kind::*},
    },
};

use super::{
    Builder, List, Place,
    declarations::{STRAY_LABELS, variables},
    element,
    expressions::expr,
    list, name_of,
};
use crate::Path;

pub(super) fn statement(b: &mut Builder, node: &SyntaxNode) {
    match node.kind() {
        BLOCK => b.scope(|b| list(b, node, Place::Function)),
        IF | ON | FOREACH => b.scope(|b| parts(b, node)),
        EXPR_STMT | WHILE | SWITCH | TRY | THROW | ASSERT | RETURN | JUMP => parts(b, node),
        _ => {}
    }
}

fn parts(b: &mut Builder, node: &SyntaxNode) {
    // The variables of a `foreach` are written before what it walks, which does not see them.
    let mut bindings = None;
    for child in node.children() {
        match child.kind() {
            kind if ast::Expr::can_cast(kind) => _ = expr(b, &child),
            BINDINGS | IF_VARIABLE => bindings = Some(child),
            TARGET => target(b, &child),
            kind => {
                bindings.take().inspect(|it| bind(b, it));
                match kind {
                    BLOCK | ON | EXPR_STMT | RETURN => statement(b, &child),
                    _ => b.scope(|b| element(b, child, &mut List::new(Place::Function))),
                }
            }
        }
    }
    bindings.inspect(|it| bind(b, it));
}

fn bind(b: &mut Builder, bindings: &SyntaxNode) {
    let context = List::new(Place::Function).context;
    bindings.children().filter_map(ast::Variables::cast).for_each(|it| variables(b, &it, context));
}

fn target(b: &mut Builder, node: &SyntaxNode) {
    let Some(name) = node.children().find(|it| it.kind() == NAME_REF) else { return };
    let mut path = Path::plain(name_of(&name));
    path.key.tag = b.code.state.labels.map_or(STRAY_LABELS, |(_, tag)| tag);
    b.refer(path, name.text_range());
}
