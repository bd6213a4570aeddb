//! The names that fit a use, each with the shortest qualifier that finds it.

use declan_hir_def::{
    DefKind, Key, Namespace, Path, RefMode, Search,
    pinafore::{
        code::{Code, Expr},
        record, spell_relative,
    },
    resolution,
};

use crate::assist::{Candidate, Site};

pub(super) fn complete(site: &Site<'_>) -> Vec<Candidate> {
    let Site { resolver, used, .. } = site;
    if used.mode == RefMode::Deferred {
        return members(site).unwrap_or_default();
    }
    let (within, starts): (Namespace, Vec<Namespace>) = match &used.path.search {
        Search::Absolute => (Namespace::ROOT, vec![Namespace::ROOT]),
        Search::From(current) => (Namespace::ROOT, current.ancestors().collect()),
        Search::Within(path) => (resolver.namespace(path), vec![resolver.namespace(path)]),
    };
    let mut visible = resolver.visible(within, true);
    visible.retain(|(key, binding)| {
        key.tag == used.path.key.tag
            && used.expects.is_none_or(|it| it.accepts(binding.kind))
            && key.namespace.segments().all(|it| it.starts_with(char::is_uppercase))
    });
    let candidates = visible.into_iter().map(|(key, binding)| {
        let finds = |written: &Key| {
            let path = Path { key: *written, search: used.path.search };
            resolver.lookup(&path).found().is_some_and(|it| it.def == binding.def)
        };
        let mut ways = starts.iter().filter_map(|it| Some(key.moved(key.namespace.below(*it)?)));
        let label = ways
            .find(finds)
            .map_or_else(|| (resolver.frontend.spell)(&key), |it| spell_relative(&it));
        Candidate::new(label, binding.kind, binding.def)
    });
    candidates.collect()
}

/// The members that a record expression does not give yet.
fn members(site: &Site<'_>) -> Option<Vec<Candidate>> {
    let (db, body) = (site.resolver.db, site.resolver.body()?);
    let (head, given) = body.code::<Code>()?.exprs.values().find_map(|it| match it {
        Expr::Record(head, given) if given.iter().any(|(id, _)| *id == site.id) => {
            Some((*head, given))
        }
        _ => None,
    })?;
    let mut members = record(&site.resolver, resolution(db, site.item).def(head)?)?.members;
    members.retain(|it| given.iter().all(|(id, _)| body[*id].path.key.name != it.name));
    Some(members.into_iter().map(|it| Candidate::new(it.name, DefKind::Field, it.def)).collect())
}
