//! From a unit's tree to items: lists of declarations, and the `protection` and `version` lines
//! that govern them.

mod attributes;
mod declarations;
mod echo;
mod expressions;
mod statements;
mod versions;

use declan_syntax::{
    SyntaxNode, SyntaxToken, TextRange,
    ast::{
        AstNode,
        styx::{self as ast, kind::*},
    },
};

use super::{UnitName, code::Code, codes};
use crate::{
    At, Built, Declared, Diagnostic, Fix, Handle, Name, Payload, Placement, Source, Visibility,
    nearest,
};

type Builder<'a> = crate::Builder<'a, Code>;

/// The sort of scope that a declaration stands in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Unit,
    Template,
    Aggregate,
    Function,
}

/// What a declaration takes from the text around it.
#[derive(Clone, Copy, Hash)]
struct Context {
    place: Place,
    visibility: Visibility,
    hidden_by: Option<Handle<At>>,
}

/// A scope while its list is lowered.
struct List {
    context: Context,
    has_dropped_branch: bool,
}

impl List {
    fn new(place: Place) -> List {
        let context = Context { place, visibility: Visibility::Public, hidden_by: None };
        List { context, has_dropped_branch: false }
    }
}

pub(super) fn lower(source: &Source<'_>) -> Built {
    let mut b = Builder::new(source);
    let unit = ast::SourceFile::cast(source.root.clone()).and_then(|it| it.unit_decl());
    let name = b.recursive(|b| {
        let name = unit.and_then(|unit| {
            let path = unit.unit_path()?;
            let written = b.item(&path, (), |_, _, ()| {}).whole;
            let is_whole = unit.semicolon_token().is_some() && !has_error(unit.syntax());
            let is_whole = is_whole && path.syntax().last_token()?.kind() == IDENT;
            is_whole.then(|| UnitName { segments: segments(&path).collect(), written })
        });
        list(b, &source.root, Place::Unit);
        name
    });
    b.finish(name.map(Payload::new))
}

/// Lowers the children of `parent` into the current scope.
fn list(b: &mut Builder, parent: &SyntaxNode, place: Place) {
    let mut list = List::new(place);
    parent.children().for_each(|child| element(b, child, &mut list));
    if list.has_dropped_branch {
        versions::warn_of_twins(b, parent);
    }
}

fn element(b: &mut Builder, node: SyntaxNode, list: &mut List) {
    if !ast::Decl::can_cast(node.kind()) {
        if list.context.place == Place::Function {
            statements::statement(b, &node);
        }
        return;
    }
    match ast::Decl::cast(node) {
        Some(ast::Decl::Protection(it)) => protection(b, &it, &mut list.context),
        Some(ast::Decl::Version(it)) => versions::splice(b, &it, list),
        Some(other) => declarations::declaration(b, &other, list.context),
        None => {}
    }
}

const LEVELS: [(&str, Visibility); 4] = [
    ("public", Visibility::Public),
    ("private", Visibility::File),
    ("protected", Visibility::Heirs),
    ("strict", Visibility::Owner),
];

fn level(word: &str) -> Option<Visibility> {
    LEVELS.iter().find(|(name, _)| *name == word).map(|&(_, visibility)| visibility)
}

fn protection(b: &mut Builder, node: &ast::Protection, context: &mut Context) {
    let Declared { whole, .. } = b.item(node, (), |b, node, ()| {
        attributes::lower(b, node.syntax());
        let Some(word) = node.level_token().filter(|it| level(it.text()).is_none()) else { return };
        let (message, at) = (format!("`{}` is no protection", word.text()), word.text_range());
        let names = LEVELS.map(|(name, _)| name);
        let error = Diagnostic::new(codes::UNKNOWN_PROTECTION, at, message)
            .help("write `public`, `private`, `protected` or `strict`");
        b.report(with_nearest(error, word.text(), &names));
    });
    let visibility = node.level_token().and_then(|it| level(it.text()));
    context.visibility = match (visibility, context.place) {
        (None | Some(Visibility::Public), _) | (_, Place::Function) => Visibility::Public,
        (Some(visibility), Place::Aggregate) => visibility,
        (Some(_), Place::Unit | Place::Template) => Visibility::File,
    };
    context.hidden_by = (context.visibility != Visibility::Public).then_some(whole);
}

/// Offers to change the word that `error` stands at to one of `words` that is nearly the same.
fn with_nearest(error: Diagnostic<TextRange>, word: &str, words: &[&str]) -> Diagnostic<TextRange> {
    let near = nearest(word, words.iter().map(|&it| (it, it)));
    let Some(near) = near.first() else { return error };
    let fix = Fix::new(format!("Change to `{near}`"), Placement::Replace, error.place, *near);
    error.fix(fix)
}

fn segments(path: &ast::UnitPath) -> impl Iterator<Item = Name> + use<> {
    path.segments_tokens().map(|it| name_in(&it))
}

fn name_in(token: &SyntaxToken) -> Name {
    token.text().trim_start_matches('$').into()
}

/// The name in a node that is one identifier. It reads the green tree, which allocates nothing.
fn name_of(node: &SyntaxNode) -> Name {
    let green = node.green();
    let token = green.children().next().and_then(|it| it.into_token());
    token.map_or("", |it| it.text()).trim_start_matches('$').into()
}

/// The kinds of the tokens directly in `node`, without trivia.
fn token_kinds(node: &SyntaxNode) -> smallvec::SmallVec<[declan_syntax::SyntaxKind; 8]> {
    let green = node.green();
    let kinds = green.children().filter_map(|it| it.into_token()).map(|it| it.kind().0);
    kinds.map(declan_syntax::SyntaxKind::from_raw).filter(|it| !it.is_trivia()).collect()
}

fn has_error(node: &SyntaxNode) -> bool {
    node.green().children().any(|it| it.kind().0 == declan_syntax::SyntaxKind::ERROR.into_raw())
}
