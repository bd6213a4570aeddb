//! Patterns, and the value declarations that they head.

use declan_syntax::ast::{AstNode, pinafore as ast};

use super::{
    Builder, CONSTRUCTOR, declarations::Context, expressions::expr, literal, refer, types, use_of,
};
use crate::{
    Def, DefKind, EdgeKind, Namespace, Payload, Repeat, Search,
    pinafore::{
        code::{Binder, Origin, Pat, PatId, Variable},
        names,
        shape::RecordPattern,
    },
};

/// How the names of one pattern are defined.
struct Binders {
    namespace: Namespace,
    kind: DefKind,
    hint_if_unused: bool,
    removable: bool,
}

/// The name that a pattern consists of, types and parentheses aside.
pub(super) fn sole_name(mut node: ast::Pat) -> Option<ast::Name> {
    loop {
        node = match node {
            ast::Pat::Name(name) => return Some(name),
            ast::Pat::TypedPat(it) if it.colon_token().is_some() => it.pat()?,
            ast::Pat::ParenPat(it) if it.pats().nth(1).is_none() => it.pats().next()?,
            _ => return None,
        };
    }
}

pub(super) fn binding(b: &mut Builder<'_>, node: &ast::Binding, context: Context) {
    let (head, value) = (node.pat(), node.value());
    let is_name = head.clone().and_then(sole_name).is_some();
    let is_function = is_name && matches!(value, Some(ast::Expr::FnExpr(_)));
    let binders = Binders {
        namespace: b.namespace(),
        kind: if is_function { DefKind::Function } else { DefKind::Variable },
        hint_if_unused: context.is_local,
        // What a declarator qualifies cannot go alone.
        removable: is_name
            && context.is_local
            && node.syntax().parent().is_none_or(|it| !ast::DeclaratorDecl::can_cast(it.kind())),
    };
    let first = b.code.variables.len();
    let pat = pattern(b, head, &binders);
    let own = first..b.code.variables.len();
    let value = expr(b, value);
    for variable in &mut b.code.variables[own] {
        variable.origin = if is_name { Origin::Value(value) } else { Origin::Pattern(pat, value) };
    }
}

pub(super) fn parameter(b: &mut Builder<'_>, node: Option<ast::Pat>) -> PatId {
    let (namespace, kind) = (b.namespace(), DefKind::Parameter);
    pattern(b, node, &Binders { namespace, kind, hint_if_unused: false, removable: false })
}

fn pattern(b: &mut Builder<'_>, node: Option<ast::Pat>, binders: &Binders) -> PatId {
    let pat = match node {
        Some(ast::Pat::Name(it)) => name(b, &it, binders).unwrap_or(Pat::Wildcard),
        Some(ast::Pat::LiteralPat(it)) => literal_pattern(b, &it, binders),
        Some(ast::Pat::ConstructorPat(it)) => constructor(b, &it, binders),
        Some(ast::Pat::ParenPat(it)) => match patterns(b, it.pats(), binders) {
            parts if parts.len() == 1 => return parts[0],
            parts => Pat::Tuple(parts.into()),
        },
        Some(ast::Pat::ListPat(it)) => Pat::List(patterns(b, it.pats(), binders).into(), None),
        Some(ast::Pat::ConsPat(it)) => {
            let mut parts = patterns(b, it.pats(), binders);
            let rest = parts.pop();
            Pat::List(parts.into(), rest)
        }
        Some(ast::Pat::BothPat(it)) => Pat::All(patterns(b, it.pats(), binders).into()),
        Some(ast::Pat::TypedPat(it)) => {
            let inner = pattern(b, it.pat(), binders);
            if it.colon_token().is_some() {
                types::signature(b, it.ty());
                return inner;
            }
            Pat::Test(inner, types::test(b, it.ty(), it.range()))
        }
        Some(ast::Pat::NamespacePat(it)) => {
            let token = it.namespace_ref().and_then(|it| it.name_token());
            let written = token.as_ref().map_or("", |it| it.text());
            let namespace = names::destination(written, binders.namespace);
            return pattern(b, it.pat(), &Binders { namespace, ..*binders });
        }
        _ => Pat::Wildcard,
    };
    b.code.pats.alloc(pat)
}

fn patterns(
    b: &mut Builder<'_>,
    nodes: impl Iterator<Item = ast::Pat>,
    binders: &Binders,
) -> Vec<PatId> {
    nodes.map(|it| pattern(b, Some(it), binders)).collect()
}

fn name(b: &mut Builder<'_>, node: &ast::Name, binders: &Binders) -> Option<Pat> {
    let token = node.name_token()?;
    let (it, range) = use_of(b, &token)?;
    // Only an operator can be bound with a qualifier.
    if range.name != range.whole && token.kind() != ast::kind::OPERATOR {
        return None;
    }
    let mut key = it.path.key;
    if it.path.search != Search::Absolute {
        key.namespace = binders.namespace.join(key.namespace);
    }
    let def = Def {
        hint_if_unused: binders.hint_if_unused,
        removable: binders.removable,
        ..Def::new(key, binders.kind, Repeat::Shadow)
    };
    let binder = Binder::Def(b.define(def, range.name).local);
    bind(b, binder);
    Some(Pat::Bind(binder))
}

/// Records a variable of the current level, as a parameter until a declaration claims it.
pub(super) fn bind(b: &mut Builder<'_>, binder: Binder) {
    b.code.variables.push(Variable { binder, level: b.code.level, origin: Origin::Parameter });
}

fn literal_pattern(b: &mut Builder<'_>, node: &ast::LiteralPat, binders: &Binders) -> Pat {
    if !patterns(b, node.arguments(), binders).is_empty() {
        let (code, message) = (crate::codes::WRONG_ARITY, "a literal pattern takes no arguments");
        let diagnostic = crate::Diagnostic::new(code, node.range(), message);
        b.report(diagnostic.help("a `,` goes between the patterns of several parameters"));
    }
    node.value_token().as_ref().and_then(literal).map_or(Pat::Wildcard, Pat::Literal)
}

fn constructor(b: &mut Builder<'_>, node: &ast::ConstructorPat, binders: &Binders) -> Pat {
    let token = node.name_ref().and_then(|it| it.name_token());
    let path = token.as_ref().and_then(|it| names::path(it.text(), b.namespace()));
    let id = refer(b, token, &CONSTRUCTOR);
    let arguments = patterns(b, node.arguments(), binders);
    let (Some(id), Some(constructor)) = (id, path) else { return Pat::Wildcard };
    let members = arguments.is_empty().then(|| {
        let pattern = RecordPattern { constructor, namespace: binders.namespace };
        let edge = b.edge(EdgeKind::Computed(Payload::new(pattern)), node.range());
        bind(b, Binder::Members(edge));
        edge
    });
    Pat::Constructor(id, arguments.into(), members)
}
