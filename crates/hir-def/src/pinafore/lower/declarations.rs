//! Declarators, and the declarations of values and namespaces.

use declan_syntax::{
    Direction, SyntaxNode, TextRange, TextSize,
    ast::{
        AstNode,
        pinafore::{self as ast, Decl, kind},
    },
};

use super::{
    Builder, expressions::expr, patterns, recursive, source_namespace, type_declarations, use_of,
};
use crate::{
    At, Declared, Edge, EdgeKind, Filter, Import, NamespacePath, Path, Ref, RefMode, Search,
    pinafore::{code::Check, names},
};

/// What the place of a declaration says about it.
#[derive(Debug, Clone, Copy, Default, Hash)]
pub(super) struct Context {
    /// What it outputs can reach no other file.
    pub(super) is_local: bool,
    pub(super) is_recursive: bool,
    /// It and the declaration before it could share a `let rec`.
    joins_previous: bool,
}

impl Context {
    pub(super) fn new(is_local: bool) -> Context {
        Context { is_local, ..Context::default() }
    }
}

/// Declarations that each see those before.
pub(super) fn sequence(b: &mut Builder<'_>, decls: impl Iterator<Item = Decl>, context: Context) {
    let mut after_direct = false;
    for decl in decls {
        let joins_previous = after_direct && is_direct(&decl);
        declaration(b, &decl, Context { joins_previous, ..context });
        after_direct = is_direct(&decl);
    }
}

/// Whether `let rec` may hold it.
fn is_direct(decl: &Decl) -> bool {
    use Decl::{Binding, Datatype, DynamicType, OpenType, Subtype};
    matches!(decl, Binding(_) | Datatype(_) | DynamicType(_) | OpenType(_) | Subtype(_))
}

pub(super) fn declaration(b: &mut Builder<'_>, decl: &Decl, context: Context) {
    let inner = Context::new(context.is_local);
    match decl {
        Decl::DeclaratorDecl(it) => qualified(b, it, inner),
        Decl::DocSection(it) => sequence(b, it.decls(), inner),
        Decl::Namespace(it) => {
            let name = it.name().and_then(|name| name.name_token());
            let namespace =
                names::destination(name.as_ref().map_or("", |it| it.text()), b.namespace());
            b.in_namespace(namespace, |b| sequence(b, it.decls(), inner));
        }
        _ => {
            let is_item = b.is_on_spine();
            let Declared { whole, .. } = b.item(decl, (context, is_item), leaf);
            if let At::Declaration(id) = whole.local
                && context.joins_previous
            {
                let index = b.code.joining.partition_point(|&it| it < id);
                b.code.joining.insert(index, id);
            }
        }
    }
}

/// A declaration that holds no others.
fn leaf(b: &mut Builder<'_>, decl: &Decl, (context, is_item): (Context, bool)) {
    if is_item {
        b.code.is_recursive = context.is_recursive;
        b.code.joins_previous = context.joins_previous;
    }
    match decl {
        Decl::Binding(it) => patterns::binding(b, it, context),
        Decl::Expose(it) => expose(b, it),
        Decl::SpliceDecl(it) => {
            expr(b, it.expr());
            b.edge(EdgeKind::Opaque, it.range());
        }
        Decl::RecordFunction(it) => type_declarations::record_function(b, it, context),
        Decl::OpenType(it) => type_declarations::open_type(b, it),
        Decl::DynamicType(it) => type_declarations::dynamic_type(b, it),
        Decl::Datatype(it) => type_declarations::datatype(b, it),
        Decl::Subtype(it) => type_declarations::subtype(b, it),
        Decl::TypeSynonym(it) => type_declarations::synonym(b, it),
        Decl::PredicateType(it) => type_declarations::predicate_type(b, it),
        _ => {}
    }
}

/// `D1 in D2 in declaration`, or `D1 in D2 end`: only the last part is output.
fn qualified(b: &mut Builder<'_>, node: &ast::DeclaratorDecl, context: Context) {
    let (mut qualifiers, decl) = (node.declarators().collect::<Vec<_>>(), node.decl());
    let alone = if decl.is_none() { qualifiers.pop() } else { None };
    let last = |b: &mut Builder<'_>| {
        decl.iter().for_each(|it| declaration(b, it, context));
        alone.iter().for_each(|it| declarator(b, it, context));
    };
    if qualifiers.is_empty() {
        return last(b);
    }
    let passes_on = match (&decl, &alone) {
        (Some(decl), _) => may_pass_on(decl),
        (_, Some(ast::Declarator::Let(it))) => it.decls().any(|it| may_pass_on(&it)),
        _ => true,
    };
    let outer = b.home();
    b.scope(|b| {
        for qualifier in &qualifiers {
            declarator(b, qualifier, Context::new(context.is_local || !passes_on));
        }
        b.at_home(outer, last);
    });
}

/// Whether it could output a name from around it without a use of that name.
fn may_pass_on(decl: &Decl) -> bool {
    match decl {
        Decl::Expose(it) => it.items().any(|it| matches!(it, ast::Item::NamespaceItem(_))),
        Decl::Namespace(it) => it.decls().any(|it| may_pass_on(&it)),
        Decl::DocSection(it) => it.decls().any(|it| may_pass_on(&it)),
        Decl::DeclaratorDecl(_) | Decl::SpliceDecl(_) => true,
        _ => false,
    }
}

pub(super) fn declarator(b: &mut Builder<'_>, node: &ast::Declarator, context: Context) {
    match node {
        ast::Declarator::Let(it) if it.rec_token().is_some() => recursive::block(b, it, context),
        ast::Declarator::Let(it) => sequence(b, it.decls(), context),
        ast::Declarator::With(it) => _ = b.item(it, Opening::of(node, context), with),
        ast::Declarator::Import(it) => _ = b.item(it, Opening::of(node, context), import),
        _ => {}
    }
}

/// What the place of a `with` or an `import` says about it.
#[derive(Clone, Copy, Hash)]
struct Opening {
    is_local: bool,
    /// How much text after it must go with it, if it can go.
    tail: Option<TextSize>,
}

impl Opening {
    fn of(node: &ast::Declarator, context: Context) -> Opening {
        let is_local = context.is_local;
        Opening { is_local, tail: is_local.then(|| tail(node.syntax())).flatten() }
    }

    /// An edge of the declarator at `range`, which has `others` or has only this one.
    fn edge(self, b: &mut Builder<'_>, kind: EdgeKind, range: TextRange, others: bool) -> Edge {
        let tail = self.tail.filter(|_| !others);
        let whole = tail.map(|it| b.span(TextRange::new(range.start(), range.end() + it)));
        let removable = others || whole.is_some();
        Edge { hint_if_unused: self.is_local, removable, whole, ..kind.into() }
    }
}

fn tail(declarator: &SyntaxNode) -> Option<TextSize> {
    let beside = |node: &SyntaxNode, direction| {
        node.siblings_with_tokens(direction).skip(1).find(|it| !it.kind().is_trivia())
    };
    let (before, after) =
        (beside(declarator, Direction::Prev), beside(declarator, Direction::Next));
    let is_last = after.as_ref().is_none_or(|it| it.kind() == kind::END_KW);
    // What others qualify cannot go alone, and a removal would take a comma before it too.
    let follows_comma = before.is_none()
        && declarator
            .ancestors()
            .find_map(|it| beside(&it, Direction::Prev))
            .is_some_and(|it| it.kind() == kind::COMMA);
    if is_last && before.is_some() || follows_comma {
        return None;
    }
    let closer = after.filter(|it| matches!(it.kind(), kind::IN_KW | kind::END_KW));
    Some(closer.map_or(0.into(), |it| it.text_range().end() - declarator.text_range().end()))
}

fn import(b: &mut Builder<'_>, node: &ast::Import, opening: Opening) {
    let others = node.modules_tokens().nth(1).is_some();
    for token in node.modules_tokens() {
        let kind = EdgeKind::Import(Import::new(names::unquote(token.text())));
        let edge = opening.edge(b, kind, node.range(), others);
        b.edge(edge, token.text_range());
    }
}

fn with(b: &mut Builder<'_>, node: &ast::With, opening: Opening) {
    let others = node.clauses().nth(1).is_some();
    for clause in node.clauses() {
        let Some(source) = source_namespace(b, clause.source()) else { continue };
        let target = clause.target().and_then(|it| it.name_token());
        let target = names::destination(target.as_ref().map_or("", |it| it.text()), b.namespace());
        let filter = filter(b, &clause, &source);
        let kind = EdgeKind::Alias { source, target: Some(target), filter };
        let edge = opening.edge(b, kind, node.range(), others);
        b.edge(edge, clause.range());
    }
}

fn filter(b: &mut Builder<'_>, clause: &ast::WithClause, source: &NamespacePath) -> Filter {
    let Some(list) = clause.item_list() else { return Filter::ALL };
    let mut filter = Filter { except: clause.except_token().is_some(), ..Filter::ALL };
    for item in list.items() {
        match item {
            ast::Item::NamespaceItem(it) => {
                let token = it.namespace_ref().and_then(|it| it.name_token());
                filter.namespaces.extend(token.map(|it| names::namespace(it.text())));
            }
            ast::Item::NameRef(it) => {
                let Some((it, range)) = it.name_token().and_then(|it| use_of(b, &it)) else {
                    continue;
                };
                filter.keys.push(it.path.key);
                let path = Path { search: Search::Within(*source), ..it.path };
                let id = b.refer(Ref { mode: RefMode::Optional, ..path.into() }, range);
                b.code.checks.push(Check::WithItem(id));
            }
            _ => {}
        }
    }
    filter
}

fn expose(b: &mut Builder<'_>, node: &ast::Expose) {
    for item in node.items() {
        let kind = match &item {
            ast::Item::NamespaceItem(it) => {
                let Some(source) = source_namespace(b, it.namespace_ref()) else { continue };
                EdgeKind::Alias { source, target: None, filter: Filter::ALL }
            }
            ast::Item::NameRef(it) => {
                let Some((it, range)) = it.name_token().and_then(|it| use_of(b, &it)) else {
                    continue;
                };
                let path = it.path;
                let id = b.refer(it, range);
                if b.code.level > 0 && !names::version(b.version).has_braces() {
                    b.code.checks.push(Check::Exposed(id));
                }
                EdgeKind::Expose(path)
            }
            _ => continue,
        };
        b.edge(kind, item.range());
    }
}
