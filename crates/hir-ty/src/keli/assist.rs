//! What editor features need of Keli.

mod completion;

use declan_base_db::File;
use declan_hir_def::{
    At, DefDatabase, DefId, DefKind, Item, def, item, items,
    keli::{
        Builtin,
        code::{Code, ExprKind},
        header::{Header, Shape},
    },
    placed_items,
};
use declan_syntax::{
    SyntaxNode, SyntaxToken, TextRange, TextSize,
    ast::keli::{kind::*, string_value},
};

use super::{
    declarations::{Meaning, declared_by},
    display::{self, header_of, show},
    infer::Context,
    is_type,
    results::result_type,
    table::{dispatch_table, view},
    ty::Ty,
};
use crate::assist::{
    Assist, Call, Replacement, Signature, comment_docs, line_at_top, node_at, relative_path,
};

pub(crate) static ASSIST: Assist = Assist {
    signature,
    docs: |db, id| {
        declaration(db, id).and_then(|it| docstring(&it)).or_else(|| comment_docs(db, id))
    },
    type_hints,
    call_at,
    is_name_char: |it| it.is_alphanumeric() || "_?-".contains(it),
    // In upper case, it is also taken for the tag of a matcher that has no branch yet.
    placeholders: &["Zqz"],
    complete: completion::complete,
    add_import: |db, file, target| {
        let path = relative_path(db, file, target.path(db));
        line_at_top(db, file, &format!("= module.import({path:?})"))
    },
    rename_also,
    ..Assist::DEFAULT
};

/// The function or parameter that `id` names.
fn declaration(db: &dyn DefDatabase, id: DefId) -> Option<SyntaxNode> {
    node_at(db, id.anchor()?).filter(|it| matches!(it.kind(), FUNCTION | PARAM))
}

fn docstring(node: &SyntaxNode) -> Option<String> {
    let token = node.children_with_tokens().find(|it| it.kind() == STRING)?.into_token()?;
    Some(string_value(token.text()).trim().to_owned())
}

fn own_header(item: Item<'_>) -> Option<&Header> {
    item.body.defs().next().and_then(|it| Header::of(it.1))
}

fn signature(db: &dyn DefDatabase, id: DefId) -> Option<Signature> {
    let DefId::Source(owner, local) = id else {
        let info = Builtin::of(id)?.info();
        return Some(Signature::new(info.signature.unwrap_or_else(|| info.key.name.into())));
    };
    let (item, defined) = (item(db, owner)?, def(db, id)?);
    let (name, header) = (&defined.key.name, own_header(item));
    let text = match defined.kind {
        DefKind::Function => return function(db, item, id),
        DefKind::Parameter => {
            format!("{name}: {}", show(db, &Context::replay(db, item, None).local(local)?, header))
        }
        DefKind::TypeParameter => {
            let variable = header?.variables.iter().find(|it| it.name == *name)?;
            format!("{{{name} {}}}", header?.show(&variable.constraint))
        }
        DefKind::Constructor => {
            let Meaning::Union(_, tags) = &declared_by(db, owner)?.meaning else { return None };
            let mut signature =
                Signature::new(format!("{}.{name}", item.body.defs().next()?.1.key.name));
            if let Some(payload) = &tags.get(name)?.payload {
                signature.push("(").push_parameter(&show(db, payload, header), None).push(")");
            }
            return Some(signature);
        }
        _ if is_type(db, owner) => return None,
        _ => format!("{name}: {}", show(db, result_type(db, item.id), None)),
    };
    Some(Signature::new(text))
}

fn function<'db>(db: &'db dyn DefDatabase, item: Item<'db>, id: DefId) -> Option<Signature> {
    let header = header_of(db, id)?;
    let Shape::Function { params, result, .. } = &header.shape else { return None };
    let mut nodes = declaration(db, id)
        .into_iter()
        .flat_map(|it| it.children())
        .filter(|it| it.kind() == PARAM);
    let mut words = def(db, id)?.key.name.split(' ');
    let mut signature = Signature::new(display::variables(header));
    for (index, (name, annotation)) in params.iter().enumerate() {
        let (text, docs) = (
            format!("{name} {}", header.show(annotation)),
            nodes.next().and_then(|it| docstring(&it)),
        );
        signature.push("(").push_parameter(&text, docs).push(")");
        if let Some(word) = words.next() {
            signature.push(if index == 0 { "." } else { " " }).push(word);
        }
    }
    let inferred = || show(db, result_type(db, item.id), Some(header));
    signature
        .push(" | ")
        .push(&result.as_ref().map_or_else(inferred, |it| header.show(it).to_string()));
    Some(signature)
}

fn type_hints<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> Vec<(At, String)> {
    let (body, header) = (item.body, own_header(item));
    let Some(code) = body.code::<Code>().filter(|_| !is_type(db, item.id)) else {
        return Vec::new();
    };
    let (mut cx, mut hints) = (Context::replay(db, item, None), Vec::new());
    let is_literal = |id: declan_hir_def::keli::code::ExprId| {
        matches!(code.exprs[id].kind, ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::String(_))
    };
    for (local, def) in body.defs() {
        let (at, mark, ty) = match (def.kind, header.map(|it| &it.shape)) {
            (DefKind::Parameter, _) if !code.params.contains(&local) => {
                (local.into(), ":", cx.local(local))
            }
            (DefKind::Constant, _) if !code.root.is_some_and(is_literal) => {
                (local.into(), ":", Some(result_type(db, item.id).clone()))
            }
            (DefKind::Function, Some(Shape::Function { result: None, .. })) => {
                let Some(span) = code.signature_end else { continue };
                (span.into(), " |", Some(result_type(db, item.id).clone()))
            }
            _ => continue,
        };
        let known = ty.filter(|it| !matches!(it, Ty::Error | Ty::Var(_)));
        hints.extend(known.map(|it| (at, format!("{mark} {}", show(db, &it, header)))));
    }
    hints
}

fn call_at(db: &dyn DefDatabase, file: File, last: &SyntaxToken, offset: TextSize) -> Option<Call> {
    last.parent_ancestors().filter(|it| it.kind() == MESSAGE).find_map(|message| {
        let before =
            || message.children_with_tokens().filter(|it| it.text_range().start() < offset);
        let count = |kind| before().filter(|it| it.kind() == kind).count();
        let word = before().find(|it| matches!(it.kind(), WORD | OPERATOR))?;
        // The receiver is parameter 0.
        let argument = Some(count(L_PAREN)).filter(|&it| it > count(R_PAREN))?;
        let candidates = longer_names(db, file, word.text_range()).unwrap_or_default();
        Some(Call { callee: word.text_range().start(), argument, candidates })
    })
}

/// The functions that the message at `word` could become with more identifiers, if it is no call yet.
fn longer_names(db: &dyn DefDatabase, file: File, word: TextRange) -> Option<Vec<DefId>> {
    let mut both = items(db, file).zip(placed_items(db, file));
    let (item, placed) = both.find(|it| it.1.range(At::Item).contains_range(word))?;
    let (id, used) = placed.body.refs.iter().find(|it| placed.range(At::RefName(it.0)) == word)?;
    if super::inferred(db, item).sent(id).is_some() {
        return None;
    }
    let mut cx = Context::replay(db, item, Some(id));
    let (receiver, start) = (cx.watched_receiver()?, format!("{} ", used.path.key.name));
    let sets = view(db, file).files.iter().flat_map(|it| dispatch_table(db, it.0).overloads.sets());
    let sets =
        sets.filter(|(key, arity, _)| *arity > 1 && format!("{} ", key.name).starts_with(&start));
    let fitting = sets.flat_map(|it| it.2.all()).filter(|it| cx.takes(&it.signature, &receiver));
    Some(fitting.map(|it| it.def).collect())
}

/// The `k$name` in JavaScript, and a tag after it.
fn rename_also(db: &dyn DefDatabase, file: File, id: DefId, words: &[String]) -> Vec<Replacement> {
    let (DefId::Source(owner, local), Some(defined), [new]) = (id, def(db, id), words) else {
        return Vec::new();
    };
    let Some(first) = item(db, owner).and_then(|it| it.body.defs().next()) else {
        return Vec::new();
    };
    let module = owner.file.path(db).file_stem().unwrap_or_default().to_string_lossy();
    let mut prefix = if owner.file == file { "k$".to_owned() } else { format!("k${module}.k$") };
    if defined.kind == DefKind::Constructor {
        prefix += &format!("{}.", first.1.key.name);
    }
    let is_seen = view(db, file).files.iter().any(|it| it.0 == owner.file);
    let (old, mut edits) = (&defined.key.name, Vec::new());
    for (item, placed) in items(db, file).zip(placed_items(db, file)).filter(|_| is_seen) {
        for expr in placed.body.code::<Code>().into_iter().flat_map(|it| it.exprs.values()) {
            let ExprKind::JavaScript(script) = &expr.kind else { continue };
            let bound = script.mentions.iter().find(|it| it.name == *old).and_then(|it| it.local);
            let is_meant = match defined.kind {
                DefKind::Parameter => item.id == owner && bound == Some(local),
                DefKind::Function | DefKind::TypeParameter => false,
                _ => bound.is_none(),
            };
            let range = placed.range(expr.at);
            let text = &file.text(db)[range];
            for (start, found) in text.match_indices(&format!("{prefix}{old}")).filter(|_| is_meant)
            {
                let end = start + found.len();
                let is_whole =
                    !text[end..].starts_with(|it: char| it.is_alphanumeric() || it == '_');
                if is_whole && (!text[..start].ends_with('.') || text[..start].ends_with("...")) {
                    let at = range.start() + TextSize::new((end - old.len()) as u32);
                    edits.push((TextRange::at(at, TextSize::of(old.as_str())), new.clone()));
                }
            }
        }
    }
    edits
}
