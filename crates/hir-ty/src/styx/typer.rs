//! The type of an expression and the meaning of a dotted name, worked out on demand.

use std::cell::{OnceCell, RefCell};

use declan_hir_def::{
    Binding, Body, DefDatabase, DefId, DefKind, Item, ItemId, LocalDef, Lookup, Position, RefId,
    Resolution, Resolver, resolution,
    styx::{
        Basic, Shape, THIS,
        code::{Code, Expr, ExprId, Parts},
    },
};
use declan_syntax::ast::styx::kind::{AMP, STAR};
use rustc_hash::FxHashMap;

use super::{Core, Ty, Use, cycles::type_rings};

/// Answers questions about one item.
pub struct Typer<'db> {
    pub db: &'db dyn DefDatabase,
    pub id: ItemId,
    pub body: &'db Body,
    pub code: &'db Code,
    pub(super) item: Item<'db>,
    pub(super) resolution: &'db Resolution,
    resolver: OnceCell<Resolver<'db>>,
    members: RefCell<FxHashMap<RefId, Lookup>>,
}

/// The type of a variable or an enum member, the result of a function, what an alias stands for, or
/// the base of an enum.
pub fn type_of(db: &dyn DefDatabase, def: DefId) -> Ty {
    Some(type_or_cycle(db, def)).filter(|it| it.core != Core::Cyclic).unwrap_or(Ty::UNKNOWN)
}

pub(super) fn type_or_cycle(db: &dyn DefDatabase, def: DefId) -> Ty {
    let DefId::Source(item, local) = def else { return Ty::UNKNOWN };
    // A chain of aliases is as long as its file.
    declan_base_db::with_query_room(|| declared_type(db, item, local))
}

/// Every definition on a cycle gets `Cyclic`, whichever of them was asked for first.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _| Ty::new(Core::Cyclic))]
fn declared_type(db: &dyn DefDatabase, item: ItemId, local: LocalDef) -> Ty {
    let Some(typer) = Typer::of(db, item) else { return Ty::UNKNOWN };
    let Some(declaration) = typer.code.declaration(local) else { return Ty::UNKNOWN };
    let may_ring = matches!(declaration.parts, Parts::Alias(_) | Parts::Aggregate { .. });
    if may_ring && type_rings(db, typer.id.file).contains(typer.id.def(local)) {
        return Ty::new(Core::Cyclic);
    }
    // Visiting what it is made of is what shows a cycle.
    typer.ingredients(local).iter().for_each(|it| _ = type_of(db, it.def));
    match declaration.parts {
        Parts::Variable { ty, initializer, .. } => match (&typer.code[ty], initializer) {
            (Expr::Auto, Some(value)) => typer.ty(value.expr),
            _ => typer.ty(ty),
        },
        Parts::Function { result, .. } => result.map_or(Ty::UNKNOWN, |it| typer.ty(it)),
        Parts::Alias(ty) => typer.ty(ty),
        Parts::Enum(Some(base)) => typer.ty(base.expr),
        Parts::Enum(None) => Ty::new(Core::Basic(Basic::Unsigned(32))),
        Parts::Member { owner, .. } => Ty::new(Core::Named(owner.id(typer.id), DefKind::Enum)),
        Parts::Aggregate { .. } => Ty::UNKNOWN,
    }
}

pub(super) fn is_type(kind: DefKind) -> bool {
    use DefKind::*;
    matches!(kind, Class | Struct | Interface | Template | Enum | Alias | TypeParameter | Unknown)
}

impl<'db> Typer<'db> {
    pub fn new(db: &'db dyn DefDatabase, item: Item<'db>) -> Option<Typer<'db>> {
        let (id, body) = (item.id, &**item.body);
        let (code, resolution) = (Code::of(body)?, resolution(db, item));
        let (resolver, members) = Default::default();
        Some(Typer { db, id, body, code, item, resolution, resolver, members })
    }

    pub fn of(db: &'db dyn DefDatabase, item: ItemId) -> Option<Typer<'db>> {
        Typer::new(db, declan_hir_def::item(db, item)?)
    }

    /// A resolver that knows which types enclose `position`. Unless the body declares one, it stands
    /// outside the body, whose map then need not be kept.
    pub(super) fn resolver(&self, position: Position) -> Resolver<'db> {
        let (db, is_inside) = (self.db, self.code.has_local_types);
        let resolver = *self.resolver.get_or_init(|| match is_inside {
            true => Resolver::for_item(db, self.item),
            false => Resolver::for_file(db, self.id.file).at(self.item.position),
        });
        if is_inside { resolver.at(position) } else { resolver }
    }

    pub(super) fn shape(&self, def: DefId) -> Option<&'db Shape> {
        match def {
            DefId::Source(item, local) if item == self.id => Shape::of(self.body.def(local)),
            _ => Shape::of(declan_hir_def::def(self.db, def)?),
        }
    }

    /// What `id` means, if it is a dotted name. Of overloads, it is any one.
    pub fn binding(&self, id: ExprId) -> Option<Binding> {
        match self.code[id] {
            Expr::Name(name) => self.resolution.binding(name).cloned(),
            Expr::Member(owner, name) => match self.member(owner, name) {
                Lookup::Found(binding) | Lookup::Hidden(binding) => Some(binding),
                _ => None,
            },
            Expr::Instance(inner, _) | Expr::Subject(inner) | Expr::Type(inner) => {
                self.binding(inner)
            }
            _ => None,
        }
    }

    pub(super) fn member(&self, owner: ExprId, name: RefId) -> Lookup {
        // A name after a unit's is settled already.
        if let Some(binding) = self.resolution.binding(name) {
            return Lookup::Found(binding.clone());
        }
        if let Some(known) = self.members.borrow().get(&name) {
            return known.clone();
        }
        let used = &self.body[name];
        let outcome = self.ty(owner).owner().map_or(Lookup::Unknown, |(owner, _)| {
            self.resolver(used.position).member(owner, &used.path.key)
        });
        self.members.borrow_mut().insert(name, outcome.clone());
        outcome
    }

    /// The type that `id` has, or that it names.
    pub fn ty(&self, id: ExprId) -> Ty {
        match self.code[id] {
            Expr::Name(name) if self.resolution.def(name) == Some(THIS) => {
                self.named(self.aggregate_around(self.body[name].position))
            }
            Expr::Name(_) | Expr::Member(..) => {
                self.binding(id).map_or(Ty::UNKNOWN, |it| self.ty_of(&it))
            }
            Expr::Type(name) if self.binding(name).is_some_and(|it| !is_type(it.kind)) => {
                Ty::UNKNOWN
            }
            Expr::Type(inner) | Expr::Instance(inner, _) | Expr::Cast(_, inner) => self.ty(inner),
            Expr::Super(at) => {
                let bases = self.aggregate_around(at).map(|it| self.resolver(at).bases(it));
                self.named(bases.and_then(|it| it.first().copied()))
            }
            Expr::Call(callee, count) => self.result(callee, count),
            Expr::Index(base) => self.ty(base).element(),
            Expr::Slice(base) => {
                Some(self.ty(base)).filter(|it| it.bare().is_none()).unwrap_or(Ty::UNKNOWN)
            }
            Expr::Prefix(STAR, pointer) => self.ty(pointer).pointee(),
            Expr::Prefix(AMP, inner) | Expr::Pointer(inner) => self.ty(inner).pointer(),
            Expr::Array(element, _) => self.ty(element).array(),
            Expr::Basic(basic) => Ty::new(Core::Basic(basic)),
            Expr::Signature(..) => Ty::new(Core::Function),
            _ => Ty::UNKNOWN,
        }
    }

    fn ty_of(&self, binding: &Binding) -> Ty {
        match binding.kind {
            DefKind::Function | DefKind::TypeParameter | DefKind::Unknown => Ty::UNKNOWN,
            kind if kind != DefKind::Alias && is_type(kind) => {
                Ty::new(Core::Named(binding.def, kind))
            }
            _ => self
                .written_type(binding.def)
                .map_or_else(|| type_of(self.db, binding.def), |it| self.ty(it)),
        }
    }

    /// The type of a plain local variable, which lies on no cycle and so needs no query.
    fn written_type(&self, def: DefId) -> Option<ExprId> {
        let DefId::Source(item, local) = def else { return None };
        if item != self.id || !local.0.is_inner() || self.code.has_local_types {
            return None;
        }
        match self.code.declaration(local)?.parts {
            Parts::Variable { ty, .. } if self.code[ty] != Expr::Auto => Some(ty),
            _ => None,
        }
    }

    fn named(&self, def: Option<DefId>) -> Ty {
        let core = def.and_then(|it| Some(Core::Named(it, declan_hir_def::def(self.db, it)?.kind)));
        core.map_or(Ty::UNKNOWN, Ty::new)
    }

    pub(super) fn aggregate_around(&self, position: Position) -> Option<DefId> {
        self.first_aggregate(self.resolver(position))
    }

    fn first_aggregate(&self, resolver: Resolver<'db>) -> Option<DefId> {
        let kind = |def| resolver.def(def).map(|it| it.kind);
        resolver.owners().find(|&it| !matches!(kind(it), Some(DefKind::Template | DefKind::Enum)))
    }

    /// The type of a call. Overloads that only their argument types tell apart must agree on it.
    fn result(&self, callee: ExprId, count: u32) -> Ty {
        let function = self.binding(callee).filter(|it| it.kind == DefKind::Function);
        let (Some(function), Some(name)) = (function, self.code.last_name(callee)) else {
            return Ty::UNKNOWN;
        };
        let fitting = self.fitting(name, &function, count);
        let mut results = fitting.iter().map(|it| match self.shape(it.def) {
            Some(shape) if shape.is_constructor() => self.constructed(callee, it.def),
            _ => type_of(self.db, it.def),
        });
        results.next().filter(|&first| results.all(|it| it == first)).unwrap_or(Ty::UNKNOWN)
    }

    /// What a constructor makes: the type that it is called on, which may have inherited it.
    fn constructed(&self, mut callee: ExprId, constructor: DefId) -> Ty {
        if let Expr::Instance(inner, _) = self.code[callee] {
            callee = inner;
        }
        let receiver = match self.code[callee] {
            Expr::Member(receiver, _) => self.ty(receiver).owner(),
            _ => None,
        };
        let home = || self.first_aggregate(self.resolver(Position::START).around(constructor)?);
        let made = receiver.filter(|it| it.1 != DefKind::Template).map(|it| it.0).or_else(home);
        made.map_or_else(|| type_of(self.db, constructor), |it| self.named(Some(it)))
    }

    /// The aliases that an alias mentions, or the bases of an aggregate: what it may not lead back to.
    pub(super) fn ingredients(&self, local: LocalDef) -> Vec<Use> {
        let mut uses = Vec::new();
        match self.code.declaration(local).map(|it| &it.parts) {
            Some(&Parts::Alias(ty)) => self.aliases_in(ty, &mut uses),
            Some(Parts::Aggregate { bases, .. }) => {
                uses.extend(bases.iter().filter_map(|base| match self.ty(base.expr).bare()? {
                    Core::Named(def, DefKind::Class | DefKind::Interface) => {
                        Some(Use { at: self.id.anchor(base.span), def })
                    }
                    _ => None,
                }))
            }
            _ => {}
        }
        uses
    }

    fn aliases_in(&self, id: ExprId, uses: &mut Vec<Use>) {
        let (first, rest) = match &self.code[id] {
            Expr::Type(inner)
            | Expr::Pointer(inner)
            | Expr::Array(inner, _)
            | Expr::Member(inner, _) => (Some(inner), &[][..]),
            Expr::Instance(inner, arguments) => (Some(inner), &arguments[..]),
            Expr::Signature(params, result) => (result.as_ref(), &params[..]),
            _ => (None, &[][..]),
        };
        // The parameters of a group share one type, which nested signatures would visit again and again.
        let rest = rest.chunk_by(|a, b| a == b).map(|it| &it[0]);
        first.into_iter().chain(rest).for_each(|&it| self.aliases_in(it, uses));
        if let Expr::Name(name) | Expr::Member(_, name) = self.code[id] {
            let alias = self.binding(id).filter(|it| it.kind == DefKind::Alias);
            uses.extend(alias.map(|it| Use { at: self.id.anchor(name), def: it.def }));
        }
    }
}
