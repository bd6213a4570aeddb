//! From a syntax tree to scopes and [`Code`]: the spine of a file, and the steps that all share.

mod definitions;
mod expressions;
mod patterns;
mod phrases;
mod statements;

use declan_syntax::{
    SyntaxKind, SyntaxNode, TextRange,
    ast::{
        AstNode,
        curv::{Phrase, SourceFile, kind},
    },
};

use self::{
    definitions::Owner,
    phrases::{Listing, flatten, is_definition, let_parts},
};
use super::{
    FileKind,
    code::{Code, Expr, ExprId, Role},
    codes::MISPLACED_PHRASE,
    names::unquote,
};
use crate::{Built, Diagnostic, Home, Name, Payload, Ref, RefId, Source};

type Builder<'a> = crate::Builder<'a, Code>;

pub(super) fn lower(source: &Source<'_>) -> Built {
    let mut b = Builder::new(source);
    let listing = Listing::of(&mut b, &source.root);
    let outermost = b.home();
    let kind = match &listing.items[..] {
        [first, ..] if is_definition(first) => {
            b.recursive(|b| items(b, listing.items, Owner::Module));
            FileKind::Definitions
        }
        [only] if listing.separator.is_none() => spine(&mut b, only.clone(), outermost),
        _ => {
            if let Some(file) = SourceFile::cast(source.root.clone()) {
                b.item(&file, (), |b, file, ()| {
                    let listing = Listing::of(b, file.syntax());
                    b.code.role = Role::Body(statements::sequence(b, listing, file.range(), None));
                });
            }
            FileKind::Expression
        }
    };
    b.finish(Some(Payload::new(kind)))
}

fn spine(b: &mut Builder<'_>, phrase: Phrase, outermost: Home) -> FileKind {
    let phrase = phrases::strip_parens(phrase);
    if let Some((definitions, body)) = let_parts(b, &phrase) {
        return b.recursive_scope(|b| {
            items(b, definitions, Owner::Let);
            body.map_or(FileKind::Expression, |body| spine(b, body, outermost))
        });
    }
    if phrases::is_module(&phrase) {
        let members = Listing::of(b, phrase.syntax()).items;
        b.at_home(outermost, |b| b.recursive(|b| items(b, members, Owner::Module)));
        return FileKind::Module;
    }
    b.item(&phrase, (), |b, phrase, ()| {
        b.code.role = Role::Body(expressions::flow(b, Some(phrase.clone()), None));
    });
    FileKind::Expression
}

fn items(b: &mut Builder<'_>, definitions: Vec<Phrase>, owner: Owner) {
    for phrase in flatten(b, definitions) {
        b.item(&phrase, owner, |b, phrase, owner| {
            let definition = definitions::definition(b, phrase.clone(), owner, &mut Vec::new());
            b.code.role = Role::Definition(definition);
        });
    }
}

/// Where a bracket or a `let` is not closed, or closed twice, any name that is bound somewhere may
/// have been meant to be in scope.
pub(super) fn doubtful_names(source: &Source<'_>) -> Vec<Name> {
    let (mut brackets, mut blocks, mut has_skipped) = (0isize, 0isize, false);
    source.for_each_token(|parent, kind, _| {
        has_skipped |= parent == SyntaxKind::ERROR || kind == SyntaxKind::ERROR;
        match kind {
            kind::L_PAREN | kind::L_BRACKET | kind::L_BRACE => brackets += 1,
            kind::R_PAREN | kind::R_BRACKET | kind::R_BRACE => brackets -= 1,
            kind::LET_KW | kind::DO_KW | kind::FOR_KW | kind::PARAMETRIC_KW => blocks += 1,
            kind::IN_KW => blocks -= 1,
            _ => {}
        }
    });
    if brackets == 0 && blocks == 0 && !has_skipped {
        return Vec::new();
    }
    let (mut names, mut binders_end, mut has_junk) = (Vec::new(), 0.into(), false);
    for element in source.root.descendants_with_tokens() {
        match element.kind() {
            SyntaxKind::ERROR => has_junk |= element.text_range().len() > 1.into(),
            kind::DEFINITION | kind::LAMBDA | kind::FOR => {
                let left = element.as_node().and_then(SyntaxNode::first_child);
                binders_end = left.map_or(binders_end, |it| it.text_range().end().max(binders_end));
            }
            kind::IDENTIFIER if element.text_range().end() <= binders_end => {
                names.extend(element.as_token().map(|it| unquote(it.text())));
            }
            _ => {}
        }
    }
    if brackets == 0 && blocks == 0 && !has_junk { Vec::new() } else { names }
}

fn add(b: &mut Builder<'_>, expr: Expr, range: TextRange) -> ExprId {
    let at = b.span(range).into();
    b.code.exprs.alloc((expr, at))
}

fn refer(b: &mut Builder<'_>, it: Ref, range: TextRange) -> RefId {
    b.code.ref_count += 1;
    b.refer(it, range)
}

fn report(b: &mut Builder<'_>, fault: Diagnostic<TextRange>) {
    if b.code.is_guarded { b.code.swallowed += 1 } else { b.report(fault) }
}

fn misplaced(range: TextRange, message: impl Into<String>) -> Diagnostic<TextRange> {
    Diagnostic::new(MISPLACED_PHRASE, range, message)
}
