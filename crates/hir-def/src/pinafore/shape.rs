//! What a use of a type, a constructor or a record must know of its declaration.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Builtin;
use crate::{
    Binding, Computed, DefId, DefKind, EdgeId, Key, Local, LocalDef, Lookup, Name, Namespace, Path,
    Payload, Resolver,
};

/// The [`detail`](crate::Def::detail) of a definition.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Shape {
    /// For each parameter, whether it takes a range.
    Type(Vec<bool>),
    /// How many fields it has.
    Constructor(usize),
    /// The members are declared right after the record, in this order. Each says whether it has a
    /// default.
    Record { members: Vec<(Name, bool)>, inherited: Vec<Path> },
}

/// The payload of a pattern that may turn out to be a record's.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct RecordPattern {
    pub(super) constructor: Path,
    /// Where the members are bound.
    pub(super) namespace: Namespace,
}

/// A record constructor or function, with all that it inherits.
#[derive(Debug, Default)]
pub struct Record {
    pub members: Vec<Member>,
    /// Itself, and the constructors whose members it has.
    pub lineage: Vec<DefId>,
    /// It inherits from something unknown, and so may have any member.
    pub is_open: bool,
}

#[derive(Debug)]
pub struct Member {
    pub name: Name,
    pub def: DefId,
    /// The record that declares it.
    pub owner: DefId,
    pub has_default: bool,
}

pub fn shape(resolver: &Resolver<'_>, def: DefId) -> Option<Shape> {
    let Some(builtin) = Builtin::of(def) else {
        return resolver.def(def)?.detail.as_ref()?.get().cloned();
    };
    let member = |it: &str| (it.trim_end_matches('?').into(), it.ends_with('?'));
    match builtin.kind() {
        _ if builtin.is_record() => Some(Shape::Record {
            members: builtin.shape().map(member).collect(),
            inherited: vec![],
        }),
        DefKind::Type => Some(Shape::Type(builtin.shape().map(|it| it == "range").collect())),
        DefKind::Constructor => builtin.shape().next()?.parse().ok().map(Shape::Constructor),
        _ => None,
    }
}

/// The members of `def`, if it is a record. Its own hide those that it inherits.
pub fn record(resolver: &Resolver<'_>, def: DefId) -> Option<Record> {
    let mut next = vec![(def, shape(resolver, def)?)];
    let mut record = Record::default();
    let (mut seen, mut names) = (FxHashSet::from_iter([def]), FxHashSet::default());
    while let Some((owner, found)) = next.pop() {
        let Shape::Record { members, inherited } = found else {
            if owner == def {
                return None;
            }
            record.is_open = true;
            continue;
        };
        record.lineage.push(owner);
        for (index, (name, has_default)) in members.into_iter().enumerate() {
            let def = match owner {
                DefId::Source(item, local) => item.def(member_of(local, index)),
                _ => DefId::Unknown,
            };
            if names.insert(name) {
                record.members.push(Member { name, def, owner, has_default });
            }
        }
        for path in inherited.iter().rev() {
            let base = resolver.around(owner).and_then(|there| there.lookup(path).found());
            match base.and_then(|it| Some((it.def, shape(resolver, it.def)?))) {
                Some(base) => next.extend(seen.insert(base.0).then_some(base)),
                None => record.is_open = true,
            }
        }
    }
    Some(record)
}

fn member_of(LocalDef(record): LocalDef, index: usize) -> LocalDef {
    LocalDef(Local::new(record.is_inner(), record.index() + 1 + index))
}

/// The names that a [`RecordPattern`] binds.
pub(super) fn bind_members(resolver: &Resolver<'_>, _: EdgeId, payload: &Payload) -> Arc<Computed> {
    let Some(RecordPattern { constructor, namespace }) = payload.get() else {
        return Arc::default();
    };
    let record = match resolver.lookup(constructor) {
        Lookup::Found(found) if found.kind == DefKind::Constructor => {
            record(resolver, found.def).unwrap_or_default()
        }
        _ => Record { is_open: true, ..Record::default() },
    };
    let bind = |Member { name, def, .. }| {
        (Key { namespace: *namespace, name, tag: 0 }, Binding::new(def, DefKind::Field))
    };
    let bindings = record.members.into_iter().map(bind).collect();
    Arc::new(Computed { bindings, is_opaque: record.is_open, diagnostics: Vec::new() })
}
