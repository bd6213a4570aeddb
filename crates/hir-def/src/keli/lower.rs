//! Lowers Keli's declarations.

mod annotations;
mod expressions;
mod forms;
mod parts;

use declan_syntax::{
    TextRange,
    ast::{AstNode, keli as ast, keli::kind::*},
    codes::REFUSED_BY_COMPILER,
};
use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use self::{
    annotations::{Uses, annotation},
    expressions::expr,
    parts::{Parts, Sent, name_of, unwrap},
};
use super::{
    code::{Code, InScope},
    codes::INVALID_FORM,
    header::{Annotation, Header, Shape, Variable},
};
use crate::{
    At, Builder, Built, Def, DefKind, Diagnostic, Edge, EdgeKind, Import, LocalDef, Name, Payload,
    Repeat, Source, codes::DUPLICATE_DEFINITION, element::Element,
};

type B<'a> = Builder<'a, Code>;

pub(super) fn lower(source: &Source<'_>) -> Built {
    let mut b = B::new(source);
    b.recursive(|b| {
        for node in source.root.children().filter_map(ast::Decl::cast) {
            b.item(&node, (), declaration);
        }
    });
    b.finish(None)
}

fn declaration(b: &mut B<'_>, node: &ast::Decl, (): ()) {
    let green = node.syntax().green();
    let parts = Parts::of(Element::new(&green, node.range().start()));
    match node.syntax().kind() {
        FUNCTION => function(b, &parts),
        NAMED => named(b, &parts),
        _ => evaluated(b, &parts, node.range()),
    }
    b.code.is_cut_short = parts.has_skipped;
}

fn evaluated(b: &mut B<'_>, parts: &Parts<'_>, whole: TextRange) {
    let import = parts.body.and_then(|it| forms::sent_to(b, it, "module"));
    match import.as_deref() {
        Some([sent]) if sent.name() == "import" => match forms::string_argument(b, sent) {
            Some((path, range)) => {
                let (kind, whole) = (EdgeKind::Import(Import::new(path)), Some(b.span(whole)));
                b.edge(Edge { hint_if_unused: true, removable: true, whole, ..kind.into() }, range);
            }
            None => _ = b.edge(EdgeKind::Opaque, sent.range),
        },
        _ => root(b, parts),
    }
}

fn root(b: &mut B<'_>, parts: &Parts<'_>) {
    b.code.root = Some(expr(b, parts.body));
}

fn function(b: &mut B<'_>, parts: &Parts<'_>) {
    let header = b.scope(|b| {
        let variables = variables(b, &parts.variables);
        let mut annotate = |it: Option<Element<'_>>| annotation(b, it, Uses::Record);
        let name = |it: Option<Element<'_>>| it.map_or("_", Element::text).into();
        let params = parts.params.iter().map(|it| (name(it.name), annotate(it.annotation)));
        let params = params.collect();
        let result = parts.result.map(annotate);
        for param in &parts.params {
            let local = param.name.map(|it| define_local(b, it, DefKind::Parameter));
            b.code.params.extend(local);
        }
        let word = parts.body.filter(|it| is_word(b, *it, "required"));
        let required = word.map(|it| At::Span(b.span(it.range())));
        b.code.signature_end = result.is_none().then(|| b.span(parts.signature_end));
        root(b, parts);
        let shape = Shape::Function { params, result, required };
        Header { variables, labels: None, shape }
    });
    let Some((first, more)) = parts.words.split_first() else { return };
    // A signature that is cut short may have been meant to have more parameters.
    let is_whole = parts.has_equals && parts.params.iter().all(|it| it.is_closed);
    let header = if is_whole { header } else { Header { shape: Shape::Broken, ..header } };
    let def = b.def(parts::join(&parts.words), DefKind::Function, Repeat::Overload);
    let def = b.define(Def { detail: Some(Payload::new(header)), ..def }, first.range());
    parts.words.iter().for_each(|it| check_spelling(b, *it));
    more.iter().for_each(|it| b.name_part(def.local, it.range()));
}

fn named(b: &mut B<'_>, parts: &Parts<'_>) {
    let Some((name, labels)) = parts.words.split_first() else { return };
    let mut tags = Vec::new();
    let (kind, header) = match labels {
        [] => named_body(b, parts, &mut tags),
        _ => b.scope(|b| named_body(b, parts, &mut tags)),
    };
    check_spelling(b, *name);
    let def = b.def(name.text(), kind, Repeat::Clash);
    b.define(Def { detail: header.map(Payload::new), ..def }, name.range());
    for tag in &tags {
        b.declare(b.def(tag.text(), DefKind::Constructor, Repeat::Clash), tag.range());
    }
}

fn named_body<'a>(
    b: &mut B<'_>,
    parts: &Parts<'a>,
    tags: &mut Vec<Element<'a>>,
) -> (DefKind, Option<Header>) {
    let variables = variables(b, &parts.params);
    let is_generic = parts.words.len() > 1;
    let labels = is_generic.then(|| parts::join(&parts.words[1..]));
    let header = |shape| Some(Header { variables, labels, shape });
    let Some(body) = parts.body else { return (DefKind::Unknown, header(Shape::Broken)) };
    if let Some(messages) = forms::sent_to(b, body, "choice") {
        // What the parser skipped may hold more tags, or the payload of the last.
        let shape = union(b, &messages, tags);
        return (DefKind::Enum, header(if parts.has_skipped { Shape::Broken } else { shape }));
    }
    let is_object = forms::sent_to(b, body, "$").is_some_and(|it| it.len() == 1);
    if is_generic && is_object {
        refused(b, parts.words[0].range(), "a generic object type");
        return (DefKind::Alias, header(Shape::Object(annotation(b, Some(body), Uses::Record))));
    }
    if is_generic
        || is_word(b, body, "choice") && parts.words[0].text().starts_with(char::is_uppercase)
    {
        let message = "a type needs a `choice` with one or more tags, or an object type";
        b.report(Diagnostic::new(INVALID_FORM, body.range(), message));
        return (DefKind::Unknown, header(Shape::Broken));
    }
    root(b, parts);
    if is_word(b, body, "interface") {
        return (DefKind::Interface, header(Shape::Interface));
    }
    let Some(leaf) = is_object.then(|| annotations::first_name(body)).flatten() else {
        return (DefKind::Constant, None);
    };
    // Only types can tell. The kind is for outlines, so the convention is guess enough.
    let is_alias =
        [&leaf, &parts.words[0]].iter().all(|it| it.text().starts_with(char::is_uppercase));
    let shape = Shape::Object(annotation(b, Some(body), Uses::Recorded));
    (if is_alias { DefKind::Alias } else { DefKind::Constant }, header(shape))
}

fn union<'a>(b: &mut B<'_>, messages: &[Sent<'a>], tags: &mut Vec<Element<'a>>) -> Shape {
    let mut payloads = Vec::new();
    for sent in messages {
        if let Some(extra) = sent.words.get(1) {
            let message = "a tag carries at most one type";
            let help = "put a dot before each tag, or carry an object: `.Tag($.a(A) b(B))`";
            b.report(Diagnostic::new(INVALID_FORM, extra.range(), message).help(help));
        }
        for (index, word) in sent.words.iter().enumerate() {
            tags.push(*word);
            payloads.push(sent.arguments.get(index).map(|it| annotation(b, *it, Uses::Record)));
        }
    }
    check_distinct(b, tags, "tag");
    Shape::Union(payloads.into())
}

fn variables(b: &mut B<'_>, declared: &[parts::Typed<'_>]) -> ThinVec<Variable> {
    let named = || declared.iter().filter_map(|it| Some((it.name?, it.annotation)));
    named().for_each(|(name, _)| _ = define_local(b, name, DefKind::TypeParameter));
    let variable = |(name, constraint): (Element<'_>, Option<Element<'_>>)| {
        let constraint: Annotation = annotation(b, constraint, Uses::Record);
        Variable { name: name.text().into(), constraint }
    };
    named().map(variable).collect()
}

/// Whether `node` is just `word`, and no local has that name.
fn is_word(b: &B<'_>, node: Element<'_>, word: &str) -> bool {
    name_of(unwrap(node)).is_some_and(|it| it.text() == word) && local(b, word).is_none()
}

fn local<'b>(b: &'b B<'_>, name: impl Into<Name>) -> Option<&'b InScope> {
    let name = name.into();
    b.code.scope.iter().rev().find(|it| it.name == name)
}

fn define_local(b: &mut B<'_>, token: Element<'_>, kind: DefKind) -> LocalDef {
    let (name, range) = (Name::from(token.text()), token.range());
    if let Some(first) = local(b, name).map(|it| it.range) {
        report_repeat(b, format!("`{name}` is already defined"), range, first);
    }
    check_spelling(b, token);
    let def = b.define(b.def(name, kind, Repeat::Shadow), range).local;
    b.code.scope.push(InScope { name, def, range, is_type: kind == DefKind::TypeParameter });
    def
}

fn check_distinct(b: &mut B<'_>, words: &[Element<'_>], noun: &str) {
    let mut firsts = FxHashMap::default();
    for word in words {
        let first = *firsts.entry(word.text()).or_insert(word.range());
        if first != word.range() {
            let message = format!("the {noun} `{}` is given twice", word.text());
            report_repeat(b, message, word.range(), first);
        }
    }
}

fn report_repeat(b: &mut B<'_>, message: String, again: TextRange, first: TextRange) {
    b.report(Diagnostic::new(DUPLICATE_DEFINITION, again, message).related(first, "first here"));
}

fn check_spelling(b: &mut B<'_>, name: Element<'_>) {
    if name.kind() == WORD && name.text().bytes().any(|it| it == b'-') {
        refused(b, name.range(), "`-` inside a name");
    }
}

fn refused(b: &mut B<'_>, range: TextRange, what: &str) {
    let message = format!("{what} is in Keli's specification, but not in its compiler");
    b.report(Diagnostic::new(REFUSED_BY_COMPILER, range, message));
}
