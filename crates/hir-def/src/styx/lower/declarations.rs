//! Declarations. One function lowers each, whether it is an item or stands inside a function.

use declan_syntax::{
    SyntaxNode,
    ast::{
        AstNode,
        styx::{self as ast, kind::*},
    },
};
use smallvec::SmallVec;

use super::{
    Builder, Context, Place, attributes,
    expressions::{path, placed, ty, ty_or_missing},
    has_error, list, name_of, segments, token_kinds,
};
use crate::{
    Def, DefKind, Edge, EdgeKind, Handle, Import, LocalDef, Name, Repeat, Visibility,
    styx::{
        Form,
        code::{Count, Expr, ExprId, Parts, Placed, State},
    },
};

/// The tag of labels outside any function. Each function has a higher one of its own.
pub(super) const STRAY_LABELS: u32 = 1;

pub(super) fn declaration(b: &mut Builder, node: &ast::Decl, context: Context) {
    let is_local = context.place == Place::Function;
    match node {
        ast::Decl::Import(it) => _ = b.item(it, (), import),
        // In a function, each name of the list is visible in the initializers after it.
        ast::Decl::Variables(it) if is_local => variables(b, it, context),
        ast::Decl::Variables(it) => _ = b.item(it, context, variables),
        ast::Decl::Alias(it) => _ = b.item(it, context, alias),
        ast::Decl::Label(it) => _ = b.item(it, (), label),
        ast::Decl::Function(it) => {
            seeing_itself(b, is_local, |b| _ = b.item(it, context, function))
        }
        ast::Decl::Aggregate(it) => seeing_itself(b, is_local, |b| aggregate(b, it, context)),
        ast::Decl::Enum(it) => seeing_itself(b, is_local, |b| enumeration(b, it, context)),
        _ => {}
    }
}

/// Outside functions, every declaration sees all the others already.
fn seeing_itself(b: &mut Builder, is_local: bool, lower: impl FnOnce(&mut Builder)) {
    if is_local { b.recursive(lower) } else { lower(b) }
}

fn def(b: &Builder, name: &ast::Name, kind: DefKind, context: Context) -> Def {
    let repeat = if kind == DefKind::Function { Repeat::Overload } else { Repeat::Clash };
    let Context { visibility, hidden_by, .. } = context;
    Def { visibility, hidden_by, ..b.def(name_of(name.syntax()), kind, repeat) }
}

fn import(b: &mut Builder, node: &ast::Import, (): ()) {
    attributes::lower(b, node.syntax());
    let whole = (node.unit_paths().count() == 1).then(|| b.span(node.range()));
    for path in node.unit_paths() {
        let is_cut_short = token_kinds(path.syntax()).last() == Some(&DOT);
        let dotted = segments(&path).map(|it| it.as_str()).collect::<Vec<_>>().join(".");
        let kind =
            if is_cut_short { EdgeKind::Opaque } else { EdgeKind::Import(Import::new(dotted)) };
        b.edge(Edge { hint_if_unused: true, removable: true, whole, ..kind.into() }, path.range());
    }
    // The names that a broken import was meant to bring are not worth a message each.
    if has_error(node.syntax()) || node.unit_paths().next().is_none() {
        b.edge(EdgeKind::Opaque, node.range());
    }
}

pub(super) fn variables(b: &mut Builder, node: &ast::Variables, context: Context) {
    let attributes = attributes::lower(b, node.syntax());
    let ty = ty_or_missing(b, node.ty());
    let tokens = token_kinds(node.syntax());
    let (is_const, is_field) = (tokens.contains(&CONST_KW), context.place == Place::Aggregate);
    let kind = match (is_const, is_field) {
        (true, _) => DefKind::Constant,
        (_, true) => DefKind::Field,
        _ => DefKind::Variable,
    };
    let is_confined = match context.place {
        Place::Function => tokens.contains(&SEMICOLON),
        Place::Unit => context.visibility != Visibility::Public,
        Place::Template | Place::Aggregate => false,
    };
    for item in node.items() {
        let lower = |b: &mut Builder| {
            let def = item.name().map(|name| {
                let def = Def {
                    hint_if_unused: is_confined && attributes.0.is_empty(),
                    detail: attributes.shape(b, Form::Plain),
                    ..def(b, &name, kind, context)
                };
                b.define(def, name.range())
            });
            let initializer = initializer(b, &item);
            b.code.has_constants |= initializer.is_some();
            if let Some(def) = def {
                let parts = Parts::Variable { ty, initializer, is_const, is_field };
                b.code.declare(def.local, parts, attributes.0.clone());
            }
        };
        if context.place == Place::Function {
            _ = b.declaration(node.range(), lower)
        } else {
            lower(b)
        }
    }
}

fn initializer(b: &mut Builder, item: &ast::Item) -> Option<Placed> {
    match item.initializer() {
        Some(value) => Some(placed(b, value.syntax())),
        None if token_kinds(item.syntax()).contains(&EQ) => {
            Some(Placed { expr: b.code.push(Expr::Missing), span: b.span(item.range()) })
        }
        None => None,
    }
}

fn alias(b: &mut Builder, node: &ast::Alias, context: Context) {
    let attributes = attributes::lower(b, node.syntax());
    let mut target = node.ty();
    while let Some(ast::Type::ParenType(inner)) = &target {
        target = inner.ty();
    }
    let chain = match &target {
        Some(ast::Type::PathType(path)) => chain(path),
        _ => Vec::new(),
    };
    let Some(name) = node.name() else { return };
    let detail = attributes.shape(b, Form::Refers(vec![chain]));
    let def = b.define(Def { detail, ..def(b, &name, DefKind::Alias, context) }, name.range());
    let ty = ty_or_missing(b, target);
    b.code.declare(def.local, Parts::Alias(ty), attributes.0);
}

fn chain(path: &ast::PathType) -> Vec<Name> {
    path.name_refs().map(|it| name_of(it.syntax())).collect()
}

fn label(b: &mut Builder, node: &ast::Label, (): ()) {
    attributes::lower(b, node.syntax());
    let Some(name) = node.name() else { return };
    let (home, tag) = b.code.state.labels.unwrap_or((b.home(), STRAY_LABELS));
    let mut def = b.def(name_of(name.syntax()), DefKind::Label, Repeat::Clash);
    def.key.tag = tag;
    b.at_home(home, |b| b.define(def, name.range()));
}

fn function(b: &mut Builder, node: &ast::Function, context: Context) {
    let attributes = attributes::lower(b, node.syntax());
    let signature = Signature::of(node.syntax());
    let is_constructor = attributes.find(b, "constructor").is_some();
    let def = signature.name.as_ref().map(|name| {
        let detail = attributes.shape(b, Form::Function { arity: signature.arity, is_constructor });
        let def =
            b.define(Def { detail, ..def(b, name, DefKind::Function, context) }, name.range());
        let last = signature.result.as_ref().map(|it| it.range());
        let last = last.or(signature.params.as_ref().map(|it| it.text_range()));
        (def.local, b.span(name.range().cover(last.unwrap_or(name.range()))))
    });
    b.scope(|b| {
        let outer = b.code.state;
        b.code.state = State {
            labels: Some(b.recursive(|b| (b.home(), STRAY_LABELS + b.position().0))),
            is_in_constructor: is_constructor || outer.is_in_constructor,
            ..outer
        };
        let (_, result) = signature.lower(b);
        if let Some((def, signature)) = def {
            b.code.declare(def, Parts::Function { result, signature }, attributes.0);
        }
        signature.body.iter().for_each(|body| list(b, body, Place::Function));
        b.code.state = outer;
    });
}

/// The parts of a function or a function type, found in one pass.
#[derive(Default)]
pub(super) struct Signature {
    name: Option<ast::Name>,
    template_params: Option<ast::TemplateParams>,
    params: Option<SyntaxNode>,
    arity: Option<u32>,
    result: Option<ast::Type>,
    body: Option<SyntaxNode>,
}

impl Signature {
    pub(super) fn of(node: &SyntaxNode) -> Signature {
        let mut it = Signature::default();
        for child in node.children() {
            match child.kind() {
                NAME => it.name = ast::Name::cast(child),
                TEMPLATE_PARAMS => it.template_params = ast::TemplateParams::cast(child),
                PARAM_LIST => (it.arity, it.params) = (arity(&child), Some(child)),
                BLOCK => it.body = Some(child),
                _ => it.result = it.result.or(ast::Type::cast(child)),
            }
        }
        it
    }

    /// Defines the parameters in the current scope, and gives their types and the result's.
    pub(super) fn lower(&self, b: &mut Builder) -> (SmallVec<[ExprId; 4]>, Option<ExprId>) {
        self.template_params.iter().for_each(|it| template_params(b, it, Visibility::Public));
        let mut types = SmallVec::new();
        let groups = self.params.iter().flat_map(|it| it.children());
        for group in groups.filter(|it| it.kind() == PARAM_GROUP) {
            let (is_const, mut own_type) = (token_kinds(&group).contains(&CONST_KW), None);
            for child in group.children() {
                if child.kind() != NAME {
                    own_type = own_type.or_else(|| Some(ty(b, &child)));
                    continue;
                }
                let ty = *own_type.get_or_insert_with(|| b.code.push(Expr::Missing));
                let def = b.def(name_of(&child), DefKind::Parameter, Repeat::Clash);
                let def = b.define(def, child.text_range());
                let parts = Parts::Variable { ty, initializer: None, is_const, is_field: false };
                b.code.declare(def.local, parts, 0..0);
                types.push(ty);
            }
        }
        (types, self.result.as_ref().map(|it| ty(b, it.syntax())))
    }
}

/// The number of parameters, unless a syntax error leaves it in doubt.
fn arity(params: &SyntaxNode) -> Option<u32> {
    let tokens = token_kinds(params);
    if tokens.first() != Some(&L_PAREN) || tokens.last() != Some(&R_PAREN) {
        return None;
    }
    let green = params.green();
    green.children().filter_map(|it| it.into_node()).try_fold(0, |sum, group| {
        let count = |kind: declan_syntax::SyntaxKind| {
            group.children().filter(|it| it.kind().0 == kind.into_raw()).count() as u32
        };
        let is_whole = group.kind().0 == PARAM_GROUP.into_raw() && count(NAME) == count(COMMA) + 1;
        is_whole.then(|| sum + count(NAME))
    })
}

fn template_params(b: &mut Builder, node: &ast::TemplateParams, visibility: Visibility) {
    for name in node.names() {
        let def = b.def(name_of(name.syntax()), DefKind::TypeParameter, Repeat::Clash);
        b.define(Def { visibility, ..def }, name.range());
    }
}

fn aggregate_kind(node: &ast::Aggregate) -> DefKind {
    match node.keyword_token().map(|it| it.kind()) {
        Some(CLASS_KW) => DefKind::Class,
        Some(INTERFACE_KW) => DefKind::Interface,
        Some(TEMPLATE_KW) => DefKind::Template,
        _ => DefKind::Struct,
    }
}

fn aggregate(b: &mut Builder, node: &ast::Aggregate, context: Context) {
    let kind = aggregate_kind(node);
    let owner = b.item(node, context, aggregate_heading).def;
    let outer = b.code.state;
    b.code.state = State::default();
    b.code.has_local_types |= !b.is_on_spine();
    b.members(owner, |b| {
        // The parameters of a base must not hide other names from its heirs.
        let is_base = matches!(kind, DefKind::Class | DefKind::Interface);
        let visibility = if is_base { Visibility::Owner } else { Visibility::Public };
        if let Some(params) = node.template_params() {
            b.item(&params, visibility, template_params);
        }
        let place = if kind == DefKind::Template { Place::Template } else { Place::Aggregate };
        list(b, node.syntax(), place);
    });
    b.code.state = outer;
}

fn aggregate_heading(b: &mut Builder, node: &ast::Aggregate, context: Context) {
    let Some(name) = node.name() else { return };
    let (attributes, kind) = (attributes::lower(b, node.syntax()), aggregate_kind(node));
    let params = node.template_params().into_iter().flat_map(|it| it.names());
    let params: Vec<Name> = params.map(|it| name_of(it.syntax())).collect();
    let is_param = |it: &ast::PathType| chain(it).first().is_some_and(|it| params.contains(it));
    let inherits = kind != DefKind::Struct;
    let chains = node.bases().map(|it| if is_param(&it) { Vec::new() } else { chain(&it) });
    let mut chains: Vec<_> = chains.filter(|_| inherits).collect();
    // A broken heading may have been meant to list a base.
    let body = node.l_brace_token().map_or(node.range().end(), |it| it.text_range().start());
    let mut heading = node.syntax().children().take_while(|it| it.text_range().start() < body);
    let lacks_base = node.colon_token().is_some() && chains.len() <= node.comma_tokens().count();
    if inherits && (lacks_base || heading.any(|it| it.kind() == declan_syntax::SyntaxKind::ERROR)) {
        chains.push(Vec::new());
    }
    let form = if chains.is_empty() { Form::Plain } else { Form::Refers(chains) };
    let detail = attributes.shape(b, form);
    let def = b.define(Def { detail, ..def(b, &name, kind, context) }, name.range());
    let lower = |it: ast::PathType| Placed { expr: path(b, it.syntax()), span: b.span(it.range()) };
    let bases = node.bases().filter(|it| !is_param(it)).map(lower).filter(|_| inherits).collect();
    let keyword = node.keyword_token().map_or(STRUCT_KW, |it| it.kind());
    b.code.declare(def.local, Parts::Aggregate { keyword, bases }, attributes.0);
}

fn enumeration(b: &mut Builder, node: &ast::Enum, context: Context) {
    let owner = b.item(node, context, enum_heading).def;
    b.code.has_local_types |= !b.is_on_spine();
    let members = b.members(owner, |b| {
        let (mut count, mut members) = (Count::default(), Vec::new());
        for item in node.members() {
            let member = b.item(&item, (context, owner, count), enum_member).def;
            let member = member.filter(|_| item.name().is_some());
            count = match token_kinds(item.syntax()).contains(&EQ) {
                true => Count { from: member, steps: 1 },
                false => Count { steps: count.steps + 1, ..count },
            };
            members.extend(member);
        }
        members
    });
    members.into_iter().for_each(|member| b.bind(member));
}

fn enum_heading(b: &mut Builder, node: &ast::Enum, context: Context) {
    let Some(name) = node.name() else { return };
    let attributes = attributes::lower(b, node.syntax());
    let detail = attributes.shape(b, Form::Plain);
    let def = b.define(Def { detail, ..def(b, &name, DefKind::Enum, context) }, name.range());
    let base = node.colon_token().map(|colon| {
        let range = node.ty().map_or(colon.text_range(), |it| it.range());
        Placed { expr: ty_or_missing(b, node.ty()), span: b.span(range) }
    });
    b.code.has_constants = true;
    b.code.declare(def.local, Parts::Enum(base), attributes.0);
}

fn enum_member(
    b: &mut Builder,
    node: &ast::Item,
    (context, owner, count): (Context, Option<Handle<LocalDef>>, Count),
) {
    let Some(name) = node.name() else { return };
    let def = b.define(def(b, &name, DefKind::EnumMember, context), name.range());
    let initializer = initializer(b, node);
    if let Some(owner) = owner {
        b.code.has_constants = true;
        b.code.declare(def.local, Parts::Member { owner, initializer, count }, 0..0);
    }
}
