//! The types and interfaces that a file declares. It reads only item trees.

use std::sync::Arc;

use declan_base_db::{File, with_query_room};
use declan_hir_def::{
    At, DefDatabase, DefId, Diagnostic, FxIndexMap, ItemId, ItemKey, Name, Resolver,
    codes::DEFINITION_CYCLE,
    item_tree,
    keli::{
        Builtin,
        header::{Annotation, Shape},
    },
    quoted_list,
};
use rustc_hash::FxHashMap;

use super::{
    annotations::{Obligation, Reader, lookup},
    display::{header_of, name_of},
    ty::{Constraint, Head, Ty},
};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Declared {
    pub(super) constraints: Box<[Constraint]>,
    pub(super) meaning: Meaning,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Alias(Ty),
    /// The type, applied to its own variables, and its tags.
    Union(Ty, FxIndexMap<Name, Tag>),
    Interface,
    Broken,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Tag {
    pub(super) def: DefId,
    pub(super) payload: Option<Ty>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Types {
    declared: FxHashMap<ItemKey, Arc<Declared>>,
    pub(super) obligations: FxHashMap<ItemKey, Vec<Obligation>>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// What `def` declares, if it is a type or an interface.
pub(super) fn declared(db: &dyn DefDatabase, def: DefId) -> Option<&Arc<Declared>> {
    let DefId::Source(item, local) = def else { return None };
    (!local.0.is_inner()).then(|| declared_by(db, item))?
}

pub(super) fn declared_by(db: &dyn DefDatabase, item: ItemId) -> Option<&Arc<Declared>> {
    types(db, item.file).declared.get(&item.key)
}

#[salsa::tracked]
pub(super) fn types(db: &dyn DefDatabase, file: File) -> Types {
    let mut collector = Collector {
        resolver: Resolver::for_file(db, file),
        types: Types::default(),
        are_types: FxHashMap::default(),
        open: FxIndexMap::default(),
    };
    let heads = item_tree(db, file).items().iter();
    let firsts =
        heads.filter_map(|head| Some((ItemId { file, key: head.key }, head.defs().next()?)));
    let named = firsts.filter(|(_, (_, def))| def.kind != declan_hir_def::DefKind::Function);
    let defs: Vec<DefId> = named
        .filter(|it| it.1.1.detail.is_some())
        .map(|(item, (local, _))| item.def(local))
        .collect();
    defs.iter().for_each(|&def| _ = collector.declare(def));
    // Payloads come last, since a union may carry itself.
    defs.iter().for_each(|&def| _ = collector.add_tags(def));
    collector.types
}

struct Collector<'db> {
    resolver: Resolver<'db>,
    types: Types,
    /// For each object declaration that was looked at, whether it is an alias.
    are_types: FxHashMap<DefId, bool>,
    /// The declarations that are being read, the innermost last.
    open: FxIndexMap<DefId, ()>,
}

impl Collector<'_> {
    fn declare(&mut self, def: DefId) -> Option<Arc<Declared>> {
        let (db, item) = (self.resolver.db, def.item()?);
        if item.file != self.resolver.file {
            return declared(db, def).cloned();
        }
        if let Some(known) = self.types.declared.get(&item.key) {
            return Some(known.clone());
        }
        let header = header_of(db, def).filter(|_| self.is_type(def))?;
        let union = || {
            let variables = (0..header.variables.len() as u32).map(Ty::Param);
            Meaning::Union(Ty::app(Head::Union(def), variables), FxIndexMap::default())
        };
        if let Some(start) = self.open.get_index_of(&def) {
            let is_union = matches!(header.shape, Shape::Union(_));
            let meaning = if is_union { union() } else { self.report_cycle(item, def, start) };
            let declared = Arc::new(Declared { constraints: Box::default(), meaning });
            self.types.declared.insert(item.key, declared.clone());
            return Some(declared);
        }
        self.open.insert(def, ());
        let declared = Arc::new(self.read(item, |reader| Declared {
            constraints: reader.constraints(header),
            meaning: match &header.shape {
                Shape::Object(annotation) => match reader.ty(annotation) {
                    Ty::Error => Meaning::Broken,
                    ty => Meaning::Alias(ty),
                },
                Shape::Union(_) => union(),
                Shape::Interface => Meaning::Interface,
                _ => Meaning::Broken,
            },
        }));
        self.open.pop();
        self.types.declared.insert(item.key, declared.clone());
        Some(declared)
    }

    fn report_cycle(&mut self, item: ItemId, def: DefId, start: usize) -> Meaning {
        let db = self.resolver.db;
        let cycle = || self.open.keys().skip(start);
        let chain = quoted_list(cycle().chain([&def]).map(|&it| name_of(db, it)), " -> ");
        let message = format!("this alias contains itself: {chain}");
        let mut diagnostic = Diagnostic::new(
            DEFINITION_CYCLE,
            def.anchor().unwrap_or(item.anchor(At::Item)),
            message,
        )
        .help("only a union can be recursive");
        for other in cycle().skip(1).take(10) {
            diagnostic = diagnostic.related(other.anchor(), "by way of this");
        }
        self.types.diagnostics.push(diagnostic);
        Meaning::Broken
    }

    fn read<T>(&mut self, item: ItemId, f: impl FnOnce(&mut Reader<'_, '_>) -> T) -> T {
        let resolver = self.resolver;
        let declared = &mut |def| with_query_room(|| self.declare(def));
        let mut reader = Reader::new(resolver, item, declared);
        let result = f(&mut reader);
        let Reader { diagnostics, obligations, .. } = reader;
        self.types.diagnostics.extend(diagnostics);
        if !obligations.is_empty() {
            self.types.obligations.entry(item.key).or_default().extend(obligations);
        }
        result
    }

    fn add_tags(&mut self, def: DefId) -> Option<()> {
        let (db, item) = (self.resolver.db, def.item()?);
        let Shape::Union(payloads) = &header_of(db, def)?.shape else { return None };
        let before = self.declare(def)?;
        let Meaning::Union(ty, _) = &before.meaning else { return None };
        let mut tags = FxIndexMap::default();
        for ((local, tag), payload) in
            item_tree(db, item.file).item(item.key)?.defs().skip(1).zip(payloads)
        {
            let payload = payload.as_ref().map(|it| self.read(item, |reader| reader.ty(it)));
            tags.entry(tag.key.name).or_insert(Tag { def: item.def(local), payload });
        }
        let (constraints, meaning) = (before.constraints.clone(), Meaning::Union(ty.clone(), tags));
        self.types.declared.insert(item.key, Arc::new(Declared { constraints, meaning }));
        Some(())
    }

    fn is_type(&mut self, def: DefId) -> bool {
        let db = self.resolver.db;
        if def.item().is_some_and(|it| it.file != self.resolver.file) {
            return declared(db, def).is_some();
        }
        let Some(header) = header_of(db, def) else { return false };
        match &header.shape {
            Shape::Object(annotation) if header.labels.is_none() => {
                if let Some(&known) = self.are_types.get(&def) {
                    return known;
                }
                // Only a cycle meets this answer, and that is an error for either sort.
                self.are_types.insert(def, name_of(db, def).starts_with(char::is_uppercase));
                let is_type = with_query_room(|| self.starts_with_type(annotation));
                self.are_types.insert(def, is_type);
                is_type
            }
            Shape::Interface => {
                let found = lookup(&self.resolver, &"interface".into());
                found.is_some_and(|it| Builtin::of(it.def).is_some())
            }
            Shape::Function { .. } => false,
            Shape::Broken => declan_hir_def::def(db, def)
                .is_some_and(|it| it.kind != declan_hir_def::DefKind::Function),
            _ => true,
        }
    }

    /// Whether the first property is a type, which settles that the object is one.
    fn starts_with_type(&mut self, annotation: &Annotation) -> bool {
        let (name, applied) = match annotation {
            Annotation::Object(fields) => {
                return fields.first().is_some_and(|it| self.starts_with_type(&it.1));
            }
            Annotation::Name(_, name) => (name, None),
            Annotation::Applied(it) => (&it.name, Some(it)),
            _ => return false,
        };
        let Some(found) = lookup(&self.resolver, name) else {
            return name.starts_with(char::is_uppercase)
                && applied.is_none_or(|it| self.starts_with_type(&it.arguments[0]));
        };
        match (Builtin::of(found.def), applied) {
            (Some(builtin), _) => builtin != Builtin::Undefined,
            (None, None) => self.is_type(found.def),
            // `Box.of(Int)` is a type, and `Box.With(one)` a value.
            (None, Some(it)) => self.is_type(found.def) && self.starts_with_type(&it.arguments[0]),
        }
    }
}
