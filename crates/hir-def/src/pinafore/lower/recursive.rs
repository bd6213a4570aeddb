//! `let rec`, and the rules on the types in it.

use declan_syntax::{
    SyntaxToken,
    ast::{
        AstNode,
        pinafore::{self as ast, Decl},
    },
};
use rustc_hash::FxHashMap;

use super::{
    Builder,
    declarations::{Context, declaration},
    patterns,
};
use crate::{Diagnostic, Graph, pinafore::codes::RECURSIVE_SUPERTYPE, quoted_list};

pub(super) fn block(b: &mut Builder<'_>, node: &ast::Let, mut context: Context) {
    context.is_recursive = true;
    // A pattern can bind the members of a record that is declared after it, so patterns come last.
    let (late, early): (Vec<Decl>, Vec<Decl>) = node.decls().partition(|decl| match decl {
        Decl::Binding(it) => it.pat().is_some_and(|it| patterns::sole_name(it).is_none()),
        _ => false,
    });
    b.recursive(|b| early.iter().chain(&late).for_each(|decl| declaration(b, decl, context)));
    let types: Vec<(SyntaxToken, &Decl)> =
        early.iter().filter_map(|decl| Some((type_name(decl)?, decl))).collect();
    let index: FxHashMap<&str, u32> = types.iter().map(|it| it.0.text()).zip(0..).collect();
    check_supertypes(b, &types, &index);
    check_unions(b, &types, &index);
}

fn type_name(decl: &Decl) -> Option<SyntaxToken> {
    let name = match decl {
        Decl::Datatype(it) => it.name(),
        Decl::DynamicType(it) => it.name(),
        Decl::OpenType(it) => it.name(),
        _ => None,
    };
    name?.name_token()
}

fn check_supertypes(
    b: &mut Builder<'_>,
    types: &[(SyntaxToken, &Decl)],
    index: &FxHashMap<&str, u32>,
) {
    let supertypes = types.iter().filter_map(|(_, decl)| match decl {
        Decl::Datatype(it) => it.supertype(),
        _ => None,
    });
    let nodes = supertypes.flat_map(|it| it.syntax().descendants());
    for token in nodes.filter_map(ast::TypeName::cast).filter_map(|it| it.name_token()) {
        let Some(&own) = index.get(token.text()) else { continue };
        let message = format!("the supertype `{}` is declared in the same `let rec`", token.text());
        let diagnostic = Diagnostic::new(RECURSIVE_SUPERTYPE, token.text_range(), message)
            .related(types[own as usize].0.text_range(), "declared here")
            .help("declare it before the recursive block");
        // Inside a namespace, a type of the same name further out may be meant.
        b.report(if b.namespace().is_root() { diagnostic } else { diagnostic.as_warning() });
    }
}

fn check_unions(b: &mut Builder<'_>, types: &[(SyntaxToken, &Decl)], index: &FxHashMap<&str, u32>) {
    let mut edges = Vec::new();
    for (from, (_, decl)) in (0..).zip(types) {
        let Decl::DynamicType(union) = decl else { continue };
        let parts = union.type_names().filter_map(|it| it.name_token());
        edges.extend(parts.filter_map(|it| Some((from, *index.get(it.text())?, it.text_range()))));
    }
    if edges.is_empty() {
        return;
    }
    let groups = Graph::new(types.len(), edges).into_groups();
    let name = |node: u32| types[node as usize].0.text();
    for group in groups.iter() {
        let Some(steps) = groups.cycle(group.nodes[0], |_| true) else { continue };
        let chain = steps.iter().map(|step| step.0).chain([steps[0].0]).map(name);
        let message = format!("dynamic types include each other: {}", quoted_list(chain, " -> "));
        let mut diagnostic = Diagnostic::new(RECURSIVE_SUPERTYPE, *steps[0].2, message);
        for &(from, to, &range) in &steps[1..] {
            diagnostic =
                diagnostic.related(range, format!("`{}` includes `{}`", name(from), name(to)));
        }
        b.report(diagnostic);
    }
}
