//! The members and overloads that an item uses, and the rules that need to know them.

use declan_hir_def::{
    Binding, Chunk, DefDatabase, DefId, DefKind, Diagnostic, Item, Lookup, PerItem, RefId,
    Resolver, codes as shared, def,
    styx::{
        Shape, THIS,
        code::{Code, Declaration, Expr, ExprId, Parts, Placed},
    },
};

use super::{
    Core, Typer, codes,
    cycles::{is_cyclic, type_cycles},
    typer::is_type,
};
use crate::{Inference, codes::TYPE_MISMATCH};

/// How many overloads a message lists.
const MOST_SHOWN: usize = 6;

/// `None` if types add nothing, as for most items.
pub(super) fn check_types<'db>(
    db: &'db dyn DefDatabase,
    item: Item<'db>,
) -> Option<&'db Inference> {
    item.pick(db, type_checks, check_chunk).as_deref()
}

#[salsa::tracked]
fn type_checks<'db>(
    db: &'db dyn DefDatabase,
    chunk: Chunk<'db>,
) -> PerItem<Option<Box<Inference>>> {
    PerItem::new(db, chunk, check_chunk)
}

fn check_chunk<'db>(db: &'db dyn DefDatabase, chunk: Chunk<'db>) -> Box<[Option<Box<Inference>>]> {
    chunk.items(db).map(|item| check_item(db, item)).collect()
}

fn check_item<'db>(db: &'db dyn DefDatabase, item: Item<'db>) -> Option<Box<Inference>> {
    let mut check =
        Check { typer: Typer::new(db, item)?, found: Inference::default(), deprecated: Vec::new() };
    let code = check.typer.code;
    for (id, expr) in code.exprs() {
        let before = check.found.diagnostics.len();
        check.expr(id, expr);
        if check.found.diagnostics.len() > before && code.is_metadata(id) {
            check.found.diagnostics.truncate(before);
        }
    }
    code.declarations().iter().for_each(|it| check.declaration(it));
    check.warn_of_deprecated();
    (check.found != Inference::default()).then(|| Box::new(check.found))
}

struct Check<'db> {
    typer: Typer<'db>,
    found: Inference,
    /// The uses that may mean something deprecated, once calls have chosen their overloads.
    deprecated: Vec<RefId>,
}

impl Check<'_> {
    fn expr(&mut self, id: ExprId, expr: &Expr) {
        let fault = match *expr {
            Expr::Name(name) => {
                self.note_use(id, name, self.typer.resolution.def(name));
                self.typer.misplaced_this(name)
            }
            Expr::Member(owner, name) => {
                let binding = self.typer.binding(id);
                self.note_use(id, name, binding.as_ref().map(|it| it.def));
                binding.into_iter().for_each(|it| self.found.resolve(name, [it]));
                self.typer.member_fault(owner, name)
            }
            Expr::Call(callee, count) => self.call(callee, count),
            Expr::Write { target, is_in_constructor } => self.write(target, is_in_constructor),
            Expr::Type(name) => self.value_as_type(name),
            _ => None,
        };
        self.found.diagnostics.extend(fault);
    }

    fn note_use(&mut self, id: ExprId, name: RefId, def: Option<DefId>) {
        let code = self.typer.code;
        let is_deprecated =
            def.and_then(|it| self.typer.shape(it)).is_some_and(|it| it.deprecation.is_some());
        if is_deprecated
            && !code.is_metadata(id)
            && code.after(id).next() != Some(&Expr::Subject(id))
        {
            self.deprecated.push(name);
        }
    }

    fn call(&mut self, callee: ExprId, count: u32) -> Option<Diagnostic> {
        let typer = &self.typer;
        let function = typer.binding(callee).filter(|it| it.kind == DefKind::Function)?;
        let (name, shape) = (typer.code.last_name(callee)?, typer.shape(function.def)?);
        // Outside functions a search finds the first overload, and it is mostly the only one.
        let is_first = matches!(function.def, DefId::Source(_, local) if !local.0.is_inner());
        if is_first && shape.arity() == Some(count) && shape.deprecation.is_none() {
            return None;
        }
        let fitting = typer.fitting(name, &function, count);
        if fitting.is_empty() {
            let is_visible = typer.resolver(typer.body[name].position).can_use(&function);
            return is_visible.then(|| self.wrong_arity(name, &function, count));
        }
        self.deprecated.extend((!typer.code.is_metadata(callee)).then_some(name));
        self.found.resolve(name, fitting);
        None
    }

    fn wrong_arity(&self, name: RefId, function: &Binding, count: u32) -> Diagnostic {
        let typer = &self.typer;
        let overloads = typer.overloads(name, function).into_iter().take(MOST_SHOWN + 1);
        let overloads: Vec<_> =
            overloads.filter_map(|it| Some((it.def, typer.shape(it.def)?.arity()?))).collect();
        let arguments = |count| format!("{count} argument{}", if count == 1 { "" } else { "s" });
        let spelled = &typer.body[name].path.key.name;
        let message = match overloads[..] {
            [(_, only)] => format!("`{spelled}` takes {}, and is given {count}", arguments(only)),
            _ => format!("no overload of `{spelled}` takes {}", arguments(count)),
        };
        let error = Diagnostic::new(shared::WRONG_ARITY, typer.id.anchor(name), message);
        overloads.iter().take(MOST_SHOWN).fold(error, |error, &(def, arity)| {
            error.related(def.anchor(), format!("this takes {}", arguments(arity)))
        })
    }

    fn write(&self, target: ExprId, is_in_constructor: bool) -> Option<Diagnostic> {
        let typer = &self.typer;
        let (name, binding) = (typer.code.last_name(target)?, typer.binding(target)?);
        let parts = || Code::find(typer.db, binding.def).map(|(_, it)| &it.parts);
        let what = match binding.kind {
            DefKind::EnumMember => "an enum member",
            DefKind::Constant | DefKind::Parameter => match *parts()? {
                Parts::Variable { is_const: true, is_field, .. }
                    if !(is_field && is_in_constructor) =>
                {
                    "`const`"
                }
                _ => return None,
            },
            _ => return None,
        };
        let message = format!("`{}` is {what}, and cannot change", typer.body[name].path.key.name);
        let error = Diagnostic::new(codes::ASSIGNED_CONSTANT, typer.id.anchor(name), message);
        let error = error.related(binding.def.anchor(), "declared here");
        Some(if binding.kind == DefKind::EnumMember {
            error
        } else {
            error.help("declare it with `var`")
        })
    }

    fn value_as_type(&self, path: ExprId) -> Option<Diagnostic> {
        let typer = &self.typer;
        let (name, binding) =
            (typer.code.last_name(path)?, typer.binding(path).filter(|it| !is_type(it.kind))?);
        let (spelled, noun) = (&typer.body[name].path.key.name, binding.kind.noun());
        let message = format!("a type is due here, and `{spelled}` names a value");
        let error = Diagnostic::new(codes::NOT_A_TYPE, typer.id.anchor(name), message);
        Some(error.related(binding.def.anchor(), format!("it is this {noun}")))
    }

    fn declaration(&mut self, declaration: &Declaration) {
        let (typer, diagnostics) = (&self.typer, &mut self.found.diagnostics);
        let (db, id) = (typer.db, typer.id.def(declaration.def));
        match &declaration.parts {
            Parts::Aggregate { bases, .. } if !bases.is_empty() => {
                diagnostics.extend(bases.iter().filter_map(|it| invalid_base(typer, it)));
            }
            Parts::Alias(_) => {}
            Parts::Enum(Some(base)) => return diagnostics.extend(invalid_enum_type(typer, base)),
            _ => return,
        }
        if is_cyclic(db, id) {
            diagnostics.extend(type_cycles(db, typer.id.file).starting_at(id));
        }
    }

    fn warn_of_deprecated(&mut self) {
        let typer = &self.typer;
        self.deprecated.sort_unstable();
        self.deprecated.dedup();
        let warning = |&name: &RefId| {
            let by_name = || typer.resolution.binding(name).map(std::slice::from_ref);
            let (meanings, used) = (self.found.targets(name).or_else(by_name)?, &typer.body[name]);
            let note =
                |it: &Binding| typer.shape(it.def).and_then(|it: &Shape| it.deprecation.as_deref());
            let (first, text) = (meanings.first()?.def, note(meanings.first()?)?);
            // What is deprecated may still use itself.
            let is_own = matches!(first, DefId::Source(item, local) if item == typer.id && !local.0.is_inner())
                || typer.resolver(used.position).owners().any(|it| it == first);
            if is_own || !meanings.iter().all(|it| note(it).is_some()) {
                return None;
            }
            let colon = if text.is_empty() { "" } else { ": " };
            let message = format!("`{}` is deprecated{colon}{text}", used.path.key.name);
            let warning = Diagnostic::new(codes::DEPRECATED, typer.id.anchor(name), message);
            Some(warning.related(first.anchor(), "declared here"))
        };
        let warnings: Vec<_> = self.deprecated.iter().filter_map(warning).collect();
        self.found.diagnostics.extend(warnings);
    }
}

fn invalid_base(typer: &Typer<'_>, base: &Placed) -> Option<Diagnostic> {
    let (name, binding) = (typer.code.last_name(base.expr)?, typer.binding(base.expr)?);
    let core = typer.ty(base.expr).bare().filter(|_| is_type(binding.kind));
    if let Some(Core::Unknown | Core::Named(_, DefKind::Class | DefKind::Interface)) = core {
        return None;
    }
    let message =
        format!("`{}` is neither a class nor an interface", typer.body[name].path.key.name);
    let error = Diagnostic::new(codes::INVALID_BASE, typer.id.anchor(base.span), message);
    Some(error.related(binding.def.anchor(), "declared here"))
}

fn invalid_enum_type(typer: &Typer<'_>, base: &Placed) -> Option<Diagnostic> {
    match typer.ty(base.expr).bare() {
        Some(Core::Basic(basic)) if basic.range().is_some() => return None,
        Some(Core::Unknown) if typer.code[base.expr] != Expr::Auto => return None,
        _ => {}
    }
    let error = Diagnostic::new(
        TYPE_MISMATCH,
        typer.id.anchor(base.span),
        "the type of an enum must be integral",
    );
    Some(error.help("use an integer type such as `u32`, or an alias of one"))
}

impl Typer<'_> {
    fn misplaced_this(&self, name: RefId) -> Option<Diagnostic> {
        let is_this = self.resolution.def(name) == Some(THIS);
        (is_this && self.aggregate_around(self.body[name].position).is_none()).then(|| {
            let message = "`this` is defined only within a class, struct, union or interface";
            Diagnostic::new(shared::UNRESOLVED_NAME, self.id.anchor(name), message)
        })
    }

    fn member_fault(&self, receiver: ExprId, name: RefId) -> Option<Diagnostic> {
        let (used, outcome) = (&self.body[name], self.member(receiver, name));
        if let Lookup::Found(_) | Lookup::Unknown = outcome {
            return None;
        }
        let (resolver, spelled) = (self.resolver(used.position), &used.path.key.name);
        let (owner, kind) = self.ty(receiver).owner()?;
        if spelled == "sizeof" || (kind == DefKind::Enum && matches!(&**spelled, "min" | "max")) {
            return None;
        }
        if outcome != Lookup::Missing {
            return resolver.complain(self.id, name, used, &outcome);
        }
        let message = format!("`{}` has no member `{spelled}`", def(self.db, owner)?.key.name);
        let error = Diagnostic::new(shared::UNRESOLVED_NAME, self.id.anchor(name), message);
        let error = Diagnostic { missing_name: Some(*spelled), ..error };
        Some(
            error
                .related(owner.anchor(), "declared here")
                .did_you_mean(resolver.near_member(owner, spelled)),
        )
    }

    /// What is wrong with the dotted name `id` in an attribute, now that an echo fetches it.
    pub fn fetched_fault(&self, id: ExprId) -> Option<Diagnostic> {
        match self.code[id] {
            Expr::Member(_, name) if self.resolution.binding(name).is_some() => {
                let (used, binding) = (&self.body[name], self.resolution.binding(name)?);
                let resolver = self.resolver(used.position);
                let hidden =
                    (!resolver.can_use(binding)).then(|| Lookup::Hidden(binding.clone()))?;
                resolver.complain(self.id, name, used, &hidden)
            }
            Expr::Member(receiver, name) => {
                self.fetched_fault(receiver).or_else(|| self.member_fault(receiver, name))
            }
            Expr::Name(name) => {
                let used = &self.body[name];
                let resolver = Resolver::for_item(self.db, self.item).at(used.position);
                resolver.complain(self.id, name, used, &resolver.lookup(&used.path))
            }
            _ => None,
        }
    }
}
