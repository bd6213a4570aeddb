//! What can follow a dot, and what can stand without one.

use declan_hir_def::{
    DefDatabase, DefId, DefKind, RefMode,
    keli::{
        code::{Code, ExprKind, Message},
        header::Shape,
    },
    resolution,
};

use super::own_header;
use crate::{
    assist::{Candidate, Site, Snippet, visible_names},
    keli::{
        declarations::{Meaning, declared},
        display::{header_of, show},
        infer::Context,
        table::{dispatch_table, view},
        ty::{Head, Ty},
    },
};

pub(super) fn complete(site: &Site<'_>) -> Vec<Candidate> {
    if site.used.mode != RefMode::Deferred {
        let names = visible_names(site).into_iter().filter(|it| it.kind != Some(DefKind::Function));
        let import =
            Candidate::keyword("module.import").snippet(send([("module.import", "\"file.keli\"")]));
        return names
            .chain([Candidate::keyword("choice"), Candidate::keyword("$"), import])
            .collect();
    }
    let db = site.resolver.db;
    let Some(code) = site.item.body.code::<Code>() else { return Vec::new() };
    let mut cx = Context::replay(db, site.item, Some(site.id));
    if let Some(def) = named_receiver(site, code).filter(|&it| declared(db, it).is_some()) {
        return constructors(db, def, true);
    }
    let Some(receiver) = cx.watched_receiver().filter(|it| *it != Ty::Error) else {
        return Vec::new();
    };
    let union =
        receiver.parts().and_then(|it| if let Head::Union(def) = it.0 { Some(*def) } else { None });
    if is_pattern(site, code) {
        return union.map(|it| constructors(db, it, false)).unwrap_or_default();
    }
    let mut found: Vec<Candidate> = union.and_then(|it| matcher(db, it)).into_iter().collect();
    let shape = cx.shape_of(&receiver);
    let (keys, types) = shape.fields().unwrap_or_default();
    for (key, ty) in keys.iter().zip(types) {
        let ty = show(db, ty, own_header(site.item));
        let property =
            |label: String| Candidate::new(label, DefKind::Field, DefId::Unknown).detail(&ty);
        found.extend([
            property(key.to_string()),
            property(format!("{key}()")).snippet(send([(key, "value")])),
        ]);
    }
    if receiver.arguments(&Head::Function).is_some() {
        found.push(Candidate::keyword("apply").snippet(send([("apply", "value")])));
    }
    for &(file, import) in &view(db, site.resolver.file).files {
        let sets = dispatch_table(db, file).overloads.sets();
        for (key, _, set) in sets.filter(|it| import.is_none() || !it.0.name.starts_with('_')) {
            for overload in set.all().iter().filter(|it| cx.takes(&it.signature, &receiver)) {
                let mut candidate =
                    Candidate::new(key.name.as_str(), DefKind::Function, overload.def);
                if let Some(Shape::Function { params, .. }) =
                    header_of(db, overload.def).map(|it| &it.shape)
                    && params.len() > 1
                {
                    candidate = candidate
                        .snippet(send(key.name.split(' ').zip(params[1..].iter().map(|it| &it.0))));
                }
                found.push(candidate);
            }
        }
    }
    found
}

/// `a(x) b(y)`, with the arguments as blanks.
fn send(pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Snippet {
    let mut snippet = Snippet::default();
    for (index, (word, blank)) in pairs.into_iter().enumerate() {
        let space = if index == 0 { "" } else { " " };
        snippet.push(&format!("{space}{}(", word.as_ref())).push_blank(blank.as_ref()).push(")");
    }
    snippet
}

/// What the receiver means, if the use is the first message to a name.
fn named_receiver(site: &Site<'_>, code: &Code) -> Option<DefId> {
    code.exprs.values().find_map(|expr| {
        let ExprKind::Chain(receiver, messages) = &expr.kind else { return None };
        let (ExprKind::Name(name), Message::Send(id, _)) =
            (&code.exprs[*receiver].kind, messages.first()?)
        else {
            return None;
        };
        resolution(site.resolver.db, site.item).def(*name).filter(|_| *id == site.id)
    })
}

fn is_pattern(site: &Site<'_>, code: &Code) -> bool {
    let holds_it = |it: &Message| matches!(it, Message::Match(it) if it.branches.iter().any(|it| it.tag == Some(site.id)));
    code.exprs
        .values()
        .any(|it| matches!(&it.kind, ExprKind::Chain(_, messages) if messages.iter().any(holds_it)))
}

/// The tags of a union, or the constructor of an alias.
fn constructors(db: &dyn DefDatabase, def: DefId, with_payloads: bool) -> Vec<Candidate> {
    let blank = |ty| show(db, ty, header_of(db, def));
    match declared(db, def).map(|it| &it.meaning) {
        Some(Meaning::Union(_, tags)) => (tags.iter())
            .map(|(name, tag)| {
                let snippet = tag
                    .payload
                    .as_ref()
                    .filter(|_| with_payloads)
                    .map(|it| send([(name, blank(it))]));
                Candidate {
                    snippet,
                    ..Candidate::new(name.as_str(), DefKind::Constructor, tag.def)
                }
            })
            .collect(),
        Some(Meaning::Alias(ty)) => {
            let (keys, types) = ty.fields().unwrap_or_default();
            let candidate = Candidate::new(
                keys.iter().map(|it| it.as_str()).collect::<Vec<_>>().join(" "),
                DefKind::Constructor,
                def,
            );
            vec![candidate.snippet(send(keys.iter().zip(types.iter().map(blank))))]
        }
        _ => Vec::new(),
    }
}

fn matcher(db: &dyn DefDatabase, union: DefId) -> Option<Candidate> {
    let Meaning::Union(_, tags) = &declared(db, union)?.meaning else { return None };
    let mut snippet = Snippet::default();
    for (index, (name, tag)) in tags.iter().enumerate() {
        snippet.push(&format!("{}if(.{name}", if index == 0 { "" } else { "\n    " }));
        if tag.payload.is_some() {
            snippet.push("(").push_blank(&name.to_lowercase()).push(")");
        }
        snippet.push("): (").push_blank("undefined").push(")");
    }
    Some(Candidate::keyword("if").detail("a branch for each tag").snippet(snippet))
}
