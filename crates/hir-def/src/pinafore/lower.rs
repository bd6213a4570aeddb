//! From a syntax tree of any version to scopes and [`Code`]: the entry point, and shared steps.

mod declarations;
mod expressions;
mod notation;
mod patterns;
mod recursive;
mod type_declarations;
mod types;

use declan_syntax::{
    SyntaxToken, TextRange, TextSize,
    ast::{
        AstNode,
        pinafore::{self as ast, kind},
    },
};

use self::declarations::Context;
use super::{
    Builtin, FileKind,
    code::{Check, Code, Literal},
    names,
};
use crate::{
    Built, DefKind, EdgeKind, Kinds, Name, NameRange, NamespacePath, Payload, Ref, RefId, Search,
    Source,
};

type Builder<'a> = crate::Builder<'a, Code>;

static VALUE: Kinds = Kinds {
    noun: "value",
    kinds: &[
        DefKind::Variable,
        DefKind::Function,
        DefKind::Parameter,
        DefKind::Field,
        DefKind::Constructor,
        DefKind::Macro,
    ],
};
static CONSTRUCTOR: Kinds = Kinds { noun: "constructor", kinds: &[DefKind::Constructor] };
static TYPE: Kinds = Kinds { noun: "type", kinds: &[DefKind::Type, DefKind::Alias] };
static TYPE_VARIABLE: Kinds = Kinds { noun: "type variable", kinds: &[DefKind::TypeParameter] };

pub(super) fn lower(source: &Source<'_>) -> Built {
    let mut b = Builder::new(source);
    let Some(file) = ast::SourceFile::cast(source.root.clone()) else { return b.finish(None) };
    // A file with both is a module whose first declaration is half typed.
    let is_module = file.decls().next().is_some();
    let kind = file.body().map(|body| program(&mut b, body, !is_module)).filter(|_| !is_module);
    declarations::sequence(&mut b, file.decls(), Context::default());
    b.finish(Some(Payload::new(kind.unwrap_or(FileKind::Module))))
}

fn program(b: &mut Builder<'_>, mut body: ast::Expr, is_local: bool) -> FileKind {
    while let ast::Expr::DeclaratorExpr(chain) = &body {
        let next = chain.body();
        let is_local = is_local && !matches!(next, None | Some(ast::Expr::SpliceExpr(_)));
        for declarator in chain.declarators() {
            declarations::declarator(b, &declarator, Context::new(is_local));
        }
        let Some(next) = next else { return FileKind::Module };
        body = next;
    }
    b.item(&body, (), |b, body, ()| {
        b.code.result = Some(expressions::expr(b, Some(body.clone())));
        if let ast::Expr::SpliceExpr(splice) = body {
            b.edge(EdgeKind::Opaque, splice.range());
        }
    });
    if matches!(body, ast::Expr::SpliceExpr(_)) { FileKind::Either } else { FileKind::Program }
}

/// Where a block is not closed, or closed twice, any name that exists may have been meant to be in
/// scope.
pub(super) fn doubtful_names(source: &Source<'_>) -> Vec<Name> {
    let tokens = || source.root.descendants_with_tokens().filter_map(|it| it.into_token());
    let (version, mut unclosed) = (names::version(source.version), 0);
    source.for_each_token(|_, kind, _| unclosed += version.unclosed_blocks([kind].into_iter()));
    if unclosed == 0 {
        return Vec::new();
    }
    let exists = |token: &SyntaxToken| {
        token.parent().is_some_and(|it| it.kind() == kind::NAME)
            || Builtin::named(ast::bare_name(token.text())).next().is_some()
    };
    tokens().filter(exists).map(|it| ast::bare_name(it.text()).into()).collect()
}

/// The use that a token makes, not yet recorded.
fn use_of(b: &Builder<'_>, token: &SyntaxToken) -> Option<(Ref, NameRange)> {
    let (path, whole) = (names::path(token.text(), b.namespace())?, token.text_range());
    let name = TextRange::at(whole.start(), TextSize::of(path.key.name.as_str()));
    Some((path.into(), NameRange { name, whole }))
}

fn refer(b: &mut Builder<'_>, token: Option<SyntaxToken>, kinds: &'static Kinds) -> Option<RefId> {
    let (it, range) = use_of(b, &token?)?;
    let is_absolute = it.path.search == Search::Absolute;
    let id = b.refer(Ref { expects: Some(kinds), ..it }, range);
    if is_absolute && !b.namespace().is_root() {
        b.code.namespaces.push((id, b.namespace()));
    }
    Some(id)
}

/// A namespace that names are taken from. It draws a warning if it has none.
fn source_namespace(b: &mut Builder<'_>, node: Option<ast::NamespaceRef>) -> Option<NamespacePath> {
    let token = node?.name_token()?;
    let path = names::namespace_path(token.text(), b.namespace());
    let check = Check::Namespace(path, b.position(), b.span(token.text_range()));
    b.code.checks.push(check);
    Some(path)
}

fn literal(token: &SyntaxToken) -> Option<Literal> {
    match token.kind() {
        kind::NUMBER => Some(Literal::Number(token.text().into())),
        kind::STRING => Some(Literal::Text(names::unquote(token.text()).into())),
        _ => None,
    }
}

/// Runs `f` in the scope of one more function.
fn in_function<'a, R>(b: &mut Builder<'a>, f: impl FnOnce(&mut Builder<'a>) -> R) -> R {
    let level = b.code.level;
    b.code.level += 1;
    let result = b.scope(f);
    b.code.level = level;
    result
}
