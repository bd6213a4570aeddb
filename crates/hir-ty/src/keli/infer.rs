//! Infers the types in one body, and finds what each message means.

mod calls;
mod constraints;
mod dispatch;
mod expressions;
mod matchers;
mod messages;

use std::{cell::OnceCell, sync::Arc};

use declan_hir_def::{
    At, Body, Chunk, DefDatabase, DefId, Diagnostic, Item, ItemId, LocalDef, PerItem, RefId,
    Resolution,
    keli::{
        code::{Code, ExprId},
        header::Header,
    },
    resolution,
};
use declan_syntax::codes::REFUSED_BY_COMPILER;
use rustc_hash::FxHashMap;

use super::{
    annotations::{Obligation, too_large},
    declarations::{declared_by, types},
    display,
    results::{Group, climb_chains, group_of, result_type},
    table::{Function, Table, View, dispatch_table, view},
    ty::{Constraint, Ty},
    unify::Unifier,
};
use crate::Inference;

#[derive(Debug, PartialEq, Eq)]
pub struct Inferred {
    pub(super) inference: Inference,
    /// The type of the body.
    pub(super) ty: Ty,
    /// Sorted by use.
    sent: Box<[(RefId, Sent)]>,
    /// The `toString` through which an evaluated declaration is printed.
    pub printer: Option<Callee>,
}

impl Inferred {
    /// What a message means, if that is known.
    pub fn sent(&self, id: RefId) -> Option<&Sent> {
        Some(&self.sent[self.sent.binary_search_by_key(&id, |it| it.0).ok()?].1)
    }
}

/// What a message does.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Sent {
    /// Reads a property, or copies the object with a new value for it.
    Property,
    /// Copies the object with a lambda applied to a property.
    Update,
    Apply,
    /// Makes a value of the union that this defines.
    Tag(DefId),
    /// Makes an object of an alias.
    Construct,
    Call(Callee),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Callee {
    /// With a witness for each type variable, or with none if no interface constrains any.
    Function(ItemId, Box<[Witness]>),
    /// The required function of this number, as the witness of a variable of the caller gives it.
    Required { variable: u32, index: u32 },
}

/// How a type meets its constraint: what a call hands on, so that required functions can be run.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Witness {
    None,
    /// As this variable of the caller does.
    Variable(u32),
    /// By these functions, one for each that the interface requires.
    Functions(Arc<[Callee]>),
}

/// A lambda whose body waits until the type of its parameter is known.
struct Waiting {
    param: Option<LocalDef>,
    body: ExprId,
    input: Ty,
    output: Ty,
}

pub(super) struct Context<'a> {
    db: &'a dyn DefDatabase,
    id: ItemId,
    body: &'a Body,
    code: &'a Code,
    resolution: &'a Resolution,
    /// The group whose results are being found, in which case nothing is reported.
    group: Option<&'a Group>,
    tables: OnceCell<(&'a View, Vec<&'a Table>)>,
    unifier: Unifier,
    /// The constraints of the rigid variables.
    rigid: Vec<Constraint>,
    locals: FxHashMap<LocalDef, Ty>,
    /// The parameter of the innermost short lambda.
    subject: Ty,
    waiting: Vec<Waiting>,
    /// It is inside a lambda whose parameter's type nothing tells, where unknown types are no fault.
    is_lenient: bool,
    obligations: Vec<Obligation>,
    /// The calls of constrained functions, with their type arguments.
    constrained: Vec<(RefId, &'a Function, Vec<Ty>)>,
    implementations: constraints::Implementations,
    sent: Vec<(RefId, Sent)>,
    inference: Inference,
    /// A message, and the type of its receiver once it has been met.
    watched: Option<(RefId, Option<Ty>)>,
}

pub(super) fn infer<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> &'db Inferred {
    item.pick(db, inferences, infer_chunk)
}

#[salsa::tracked]
fn inferences<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> PerItem<Inferred> {
    PerItem::new(db, chunk, infer_chunk)
}

fn infer_chunk<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> Box<[Inferred]> {
    climb_chains(db, chunk.file(db));
    chunk.items(db).map(|item| infer_alone(db, item)).collect()
}

/// For a caller that the inference of the item's neighbours may be waiting for.
pub(super) fn infer_alone<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> Inferred {
    let mut cx = Context::new(db, item, None);
    let ty = cx.declaration();
    let printer = cx.finish(&ty);
    let ty = cx.unifier.generalise(&ty);
    cx.sent.sort_by_key(|it| it.0);
    Inferred { inference: cx.inference, ty, sent: cx.sent.into(), printer }
}

/// The type of the body, given what `group` knows so far.
pub(super) fn infer_quietly<'a>(db: &'a dyn DefDatabase, item: Item<'a>, group: &'a Group) -> Ty {
    let mut cx = Context::new(db, item, Some(group));
    let ty = cx.declaration();
    cx.unifier.generalise(&ty)
}

impl<'a> Context<'a> {
    fn new(db: &'a dyn DefDatabase, item: Item<'a>, group: Option<&'a Group>) -> Context<'a> {
        static EMPTY: std::sync::LazyLock<Code> = std::sync::LazyLock::new(Code::default);
        let body = item.body;
        Context {
            db,
            id: item.id,
            body,
            code: body.code::<Code>().unwrap_or(&EMPTY),
            resolution: resolution(db, item),
            group,
            tables: OnceCell::new(),
            unifier: Unifier::default(),
            rigid: Vec::new(),
            locals: FxHashMap::default(),
            subject: Ty::Error,
            waiting: Vec::new(),
            is_lenient: false,
            obligations: Vec::new(),
            constrained: Vec::new(),
            implementations: Default::default(),
            sent: Vec::new(),
            inference: Inference::default(),
            watched: None,
        }
    }

    /// Infers `item` afresh, for an editor: queries do not keep the types of locals and receivers.
    pub(super) fn replay(
        db: &'a dyn DefDatabase,
        item: Item<'a>,
        watch: Option<RefId>,
    ) -> Context<'a> {
        let mut cx =
            Context { watched: watch.map(|it| (it, None)), ..Context::new(db, item, None) };
        cx.declaration();
        cx
    }

    pub(super) fn local(&mut self, local: LocalDef) -> Option<Ty> {
        let ty = self.locals.get(&local)?.clone();
        Some(self.unifier.resolve(&ty))
    }

    pub(super) fn watched_receiver(&mut self) -> Option<Ty> {
        let ty = self.watched.clone()?.1?;
        Some(self.unifier.resolve(&ty))
    }

    fn own_def(&self) -> Option<(LocalDef, &'a declan_hir_def::Def)> {
        self.body.defs().next().filter(|it| !it.0.0.is_inner())
    }

    fn declaration(&mut self) -> Ty {
        let (db, mut result) = (self.db, None);
        let kind = self.own_def().map(|it| it.1.kind);
        if kind == Some(declan_hir_def::DefKind::Function) {
            let Some(function) = self.tables().1[0].functions.get(&self.id.key) else {
                return Ty::Error;
            };
            self.rigid = function.constraints.to_vec();
            self.obligations = function.obligations.to_vec();
            self.locals
                .extend(self.code.params.iter().copied().zip(function.params.iter().cloned()));
            if function.is_required {
                return Ty::Error;
            }
            result = function.result.clone();
        } else if let Some(declared) = kind.and_then(|_| declared_by(db, self.id)) {
            self.rigid = declared.constraints.to_vec();
            self.obligations =
                types(db, self.id.file).obligations.get(&self.id.key).cloned().unwrap_or_default();
            return Ty::Error;
        }
        let Some(root) = self.code.root else { return Ty::Error };
        let is_inferred = kind.is_some() && result.is_none();
        let ty = self.expr(root, result.as_ref());
        self.flush(0, true);
        if self.code.is_cut_short {
            return Ty::Error;
        }
        if is_inferred && self.group.is_none() {
            self.check_recursion(root, &ty);
        }
        ty
    }

    fn check_recursion(&mut self, root: ExprId, ty: &Ty) -> Option<()> {
        let (local, def) =
            self.own_def().filter(|it| it.1.kind == declan_hir_def::DefKind::Function)?;
        let group = group_of(self.db, self.id).filter(|it| it.recursive.contains(&self.id.key))?;
        let result = group.types.get(&self.id.key)?;
        // Each round made the type larger: it would have to contain itself.
        if self.unifier.generalise(ty).size() > result.size() {
            let message = format!("the result of `{}` would have to contain itself", def.key.name);
            self.report(self.error(crate::codes::TYPE_MISMATCH, self.code.exprs[root].at, message));
            return None;
        }
        let message = "Keli's compiler mostly needs a result type on a recursive function";
        let help =
            format!("add `| {}`", self.show(&result.map(super::ty::VARS, &mut |_| Ty::Error)));
        self.report(self.error(REFUSED_BY_COMPILER, local, message).help(help));
        None
    }

    /// Checks the constraints, now that all types are known, and finds how to print the value.
    fn finish(&mut self, ty: &Ty) -> Option<Callee> {
        for Obligation { at, ty, constraint } in std::mem::take(&mut self.obligations) {
            self.require(at, &ty, &constraint);
        }
        for (id, function, arguments) in std::mem::take(&mut self.constrained) {
            let constraints = function.constraints.iter().zip(&arguments);
            let witnesses =
                constraints.map(|(it, ty)| self.require(id.into(), ty, &it.substitute(&arguments)));
            let callee = dispatch::callee(function, witnesses.collect());
            self.sent.extend(callee.map(|it| (id, Sent::Call(it))));
        }
        let ty = self.unifier.resolve(ty);
        if self.unifier.overflowed {
            let at = self.code.root.map_or(At::Item, |it| self.code.exprs[it].at);
            self.report(too_large(self.id.anchor(at)));
        }
        let is_printed = self.own_def().is_none() && self.code.root.is_some();
        is_printed.then(|| self.implementation(&"toString".into(), &[ty], None).ok())?
    }

    fn tables(&self) -> &(&'a View, Vec<&'a Table>) {
        self.tables.get_or_init(|| {
            let view = view(self.db, self.id.file);
            (view, view.files.iter().map(|it| dispatch_table(self.db, it.0)).collect())
        })
    }

    /// The type of a constant or the inferred result of a function, with fresh unknowns.
    fn inferred_type(&mut self, def: DefId) -> Ty {
        let Some(id) = def.item() else { return Ty::Error };
        let in_group = self.group.and_then(|group| group.result(self.db, id));
        let ty = in_group.unwrap_or_else(|| result_type(self.db, id).clone());
        self.unifier.instantiate(&ty)
    }

    pub(super) fn show(&mut self, ty: &Ty) -> String {
        let header = self.own_def().and_then(|it| Header::of(it.1));
        display::show(self.db, &self.unifier.resolve(ty), header)
    }

    fn error(
        &self,
        code: &'static declan_syntax::Code,
        at: impl Into<At>,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::new(code, self.id.anchor(at), message)
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Ty {
        self.inference.diagnostics.push(diagnostic);
        Ty::Error
    }
}
