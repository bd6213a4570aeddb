//! The value of each constant as a query, and the evaluation of one expression.

use declan_base_db::File;
use declan_hir_def::{
    Anchor, DefDatabase, DefId, DefKind, Diagnostic, ItemId, LocalDef, def,
    styx::{
        Basic,
        code::{Count, Declaration, Expr, ExprId, Parts, Placed},
    },
};
use declan_hir_ty::{
    codes::TYPE_MISMATCH,
    styx::{Core, Rings, Ty, Typer, Use, type_of},
};
use num_bigint::BigInt;
use num_traits::{Num, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::{codes, value::Value};
use crate::with_room;

pub(super) fn value_of(db: &dyn DefDatabase, def: DefId) -> Value {
    value_or_cycle(db, def).filter(|it| **it != Value::Cyclic).map_or(Value::Unknown, Value::clone)
}

pub(super) fn value_or_cycle(db: &dyn DefDatabase, def: DefId) -> Option<&Value> {
    let DefId::Source(item, local) = def else { return None };
    // A chain of constants is as long as its files, and each may need the types of another item.
    Some(declan_base_db::with_query_room(|| constant_value(db, item, local)))
}

/// Every definition on a cycle gets `Cyclic`, whichever of them was asked for first.
#[salsa::tracked(cycle_result = |_, _, _, _| Value::Cyclic)]
fn constant_value(db: &dyn DefDatabase, item: ItemId, local: LocalDef) -> Value {
    let Some(frame) = Typer::of(db, item).map(Frame::new) else { return Value::Unknown };
    if !local.0.is_inner()
        && constant_rings(db, frame.typer.id.file).contains(frame.typer.id.def(local))
    {
        return Value::Cyclic;
    }
    match frame.typer.code.declaration(local) {
        Some(Declaration { parts: Parts::Variable { is_const: false, .. }, .. }) => Value::Runtime,
        Some(declaration) => Evaluation::default().declaration(&frame, declaration),
        None => Value::Unknown,
    }
}

#[salsa::tracked]
fn constant_rings(db: &dyn DefDatabase, file: File) -> Rings {
    Rings::find(db, file, &[DefKind::Constant, DefKind::EnumMember], |typer, declaration| {
        let mut pending = match declaration.parts {
            Parts::Variable { initializer: Some(it), .. }
            | Parts::Member { initializer: Some(it), .. } => vec![it.expr],
            Parts::Member { count, .. } => {
                return count.from.map(|it| it.id(typer.id)).into_iter().collect();
            }
            _ => Vec::new(),
        };
        let mut needs = Vec::new();
        while let Some(id) = pending.pop() {
            match typer.code[id] {
                Expr::Binary(_, left, right, _) => pending.extend([left, right]),
                Expr::Prefix(_, inner) | Expr::Cast(inner, _) => pending.push(inner),
                _ => needs.extend(typer.binding(id).map(|it| it.def)),
            }
        }
        needs
    })
}

/// An item whose expressions are being evaluated.
pub(super) struct Frame<'db> {
    pub(super) typer: Typer<'db>,
    /// The values of its first so many expressions.
    pub(super) known: Vec<Value>,
}

impl<'db> Frame<'db> {
    pub(super) fn new(typer: Typer<'db>) -> Frame<'db> {
        Frame { typer, known: Vec::new() }
    }
}

/// What is met on the way to a value.
#[derive(Default)]
pub(super) struct Evaluation {
    pub(super) faults: Vec<Diagnostic>,
    pub(super) uses: Vec<Use>,
    /// The parameters of attributes that echoes fetched; `None` while one is being evaluated.
    pub(super) fetched: FxHashMap<(ItemId, ExprId), Option<Value>>,
}

/// The type whose range holds the values of `ty`: itself, or the base of an enum.
fn integral(db: &dyn DefDatabase, ty: Ty) -> Option<Basic> {
    let core = match ty.bare()? {
        Core::Named(def, DefKind::Enum) => type_of(db, def).bare()?,
        core => core,
    };
    match core {
        Core::Basic(basic) => basic.range().map(|_| basic),
        _ => None,
    }
}

impl Evaluation {
    pub(super) fn fail(&mut self, fault: Diagnostic) -> Value {
        self.faults.push(fault);
        Value::Unknown
    }

    pub(super) fn read(&mut self, db: &dyn DefDatabase, at: Anchor, def: DefId) -> Value {
        self.uses.push(Use { at, def });
        value_of(db, def)
    }

    /// The value that a declaration starts with.
    pub(super) fn declaration(&mut self, frame: &Frame<'_>, declaration: &Declaration) -> Value {
        match declaration.parts {
            Parts::Variable { ty, initializer: Some(initializer), .. } => {
                self.variable(frame, ty, initializer)
            }
            Parts::Member { owner, initializer, count } => {
                let ty = Ty::new(Core::Named(owner.id(frame.typer.id), DefKind::Enum));
                let ty = integral(frame.typer.db, ty);
                match initializer {
                    Some(initializer) => self.written_member(frame, initializer, ty),
                    None => self.counted_member(frame, declaration.def, count, ty),
                }
            }
            Parts::Alias(ty) => self.identity(frame, ty).map_or(Value::Unknown, Value::Type),
            _ => Value::Runtime,
        }
    }

    fn variable(&mut self, frame: &Frame<'_>, ty: ExprId, initializer: Placed) -> Value {
        let (typer, value) = (&frame.typer, self.expr(frame, initializer.expr));
        if value.number().is_none() && !matches!(value, Value::String(_)) {
            return value;
        }
        let (ty, at) = (typer.ty(ty), typer.id.anchor(initializer.span));
        match (ty.bare(), integral(typer.db, ty), value.number()) {
            (Some(Core::Basic(Basic::Float(_))), ..) => Value::Runtime,
            (Some(Core::Basic(Basic::Bool)), _, Some((number, _)))
                if matches!(number.to_u8(), Some(0 | 1)) =>
            {
                Value::Bool(!number.is_zero())
            }
            (Some(Core::Basic(Basic::Bool)), ..) | (_, None, _) => value,
            (_, Some(basic), Some((number, _))) => self.fitted(number, Some(basic), at),
            (_, Some(basic), None) => self.fail(Diagnostic::new(
                TYPE_MISMATCH,
                at,
                format!("a string does not fit `{basic}`"),
            )),
        }
    }

    fn written_member(
        &mut self,
        frame: &Frame<'_>,
        initializer: Placed,
        ty: Option<Basic>,
    ) -> Value {
        let at = frame.typer.id.anchor(initializer.span);
        match self.expr(frame, initializer.expr) {
            Value::Integer(number, _) => self.fitted(number, ty, at),
            Value::Bool(truth) if ty == Some(Basic::Bool) => {
                self.fitted(u8::from(truth).into(), ty, at)
            }
            Value::Unknown => Value::Unknown,
            _ => self.fail(Diagnostic::new(
                codes::NOT_CONSTANT,
                at,
                "the value of an enum member must be an integer constant",
            )),
        }
    }

    fn counted_member(
        &mut self,
        frame: &Frame<'_>,
        member: LocalDef,
        count: Count,
        ty: Option<Basic>,
    ) -> Value {
        let (db, item) = (frame.typer.db, frame.typer.id);
        let at = item.anchor(member);
        let number = match count.from.map(|it| self.read(db, at, it.id(item))) {
            Some(Value::Integer(from, _)) => from + count.steps,
            Some(_) => return Value::Unknown,
            None => count.steps.into(),
        };
        // Only the first member that is counted past the end is a mistake.
        let end = ty.and_then(Basic::range).map(|it| BigInt::from(it.end() + 1));
        if end.is_some_and(|end| number > end) {
            Value::Unknown
        } else {
            self.fitted(number, ty, at)
        }
    }

    fn fitted(&mut self, number: BigInt, ty: Option<Basic>, at: Anchor) -> Value {
        let Some((basic, range)) = ty.and_then(|it| Some((it, it.range()?))) else {
            return Value::Integer(number, None);
        };
        if number.to_i128().is_some_and(|it| range.contains(&it)) {
            return Value::Integer(number, ty);
        }
        let error =
            Diagnostic::new(codes::OUT_OF_RANGE, at, format!("{number} does not fit `{basic}`"));
        self.fail(error.label(format!("`{basic}` holds {} to {}", range.start(), range.end())))
    }

    pub(super) fn expr(&mut self, frame: &Frame<'_>, id: ExprId) -> Value {
        if let Some(known) = frame.known.get(id.index()) {
            return known.clone();
        }
        let typer = &frame.typer;
        match typer.code[id] {
            Expr::Missing => Value::Unknown,
            Expr::Integer(number) => Value::Integer(number.into(), None),
            // The lexer refuses a longer one.
            Expr::BigInteger(ref digits, radix) => (digits.len() <= 1000)
                .then(|| BigInt::from_str_radix(digits, radix).ok())
                .flatten()
                .map_or(Value::Unknown, |it| Value::Integer(it, None)),
            Expr::Bool(truth) => Value::Bool(truth),
            Expr::String(ref text) => Value::String((&**text).into()),
            Expr::Name(_) | Expr::Member(..) => self.name(frame, id),
            Expr::Instance(inner, _) => self.expr(frame, inner),
            Expr::Cast(value, ty) => {
                let (value, ty) = (self.expr(frame, value), typer.ty(ty));
                match (integral(typer.db, ty), ty.bare(), value.number()) {
                    (_, Some(Core::Basic(Basic::Bool)), Some((number, _))) => {
                        Value::Bool(!number.is_zero())
                    }
                    (Some(basic), ..) => value.cast(basic),
                    (_, Some(Core::Unknown | Core::Named(_, DefKind::Enum)), _) => Value::Unknown,
                    _ => Value::Runtime,
                }
            }
            Expr::Prefix(operator, operand) => {
                with_room(|| self.expr(frame, operand)).prefix(operator)
            }
            Expr::Binary(operator, left, right, span) => {
                let (left, right) = with_room(|| (self.expr(frame, left), self.expr(frame, right)));
                left.binary(operator, &right).unwrap_or_else(|message| {
                    let at = span.map(|it| typer.id.anchor(it));
                    at.map_or(Value::Unknown, |at| {
                        self.fail(Diagnostic::new(codes::INVALID_ARITHMETIC, at, message))
                    })
                })
            }
            Expr::Echo(ref echo, span) => {
                with_room(|| self.echo(frame, echo, typer.id.anchor(span)))
            }
            _ => Value::Runtime,
        }
    }

    fn name(&mut self, frame: &Frame<'_>, id: ExprId) -> Value {
        let typer = &frame.typer;
        if let Some(fault) = typer.code.is_metadata(id).then(|| typer.fetched_fault(id)).flatten() {
            return self.fail(fault);
        }
        let Some(name) = typer.code.last_name(id) else { return Value::Unknown };
        match (typer.binding(id), &typer.code[id]) {
            (Some(it), _) if matches!(it.kind, DefKind::Constant | DefKind::EnumMember) => {
                self.read(typer.db, typer.id.anchor(name), it.def)
            }
            (Some(_), _) => Value::Runtime,
            (None, &Expr::Member(receiver, _)) => {
                let is_property =
                    matches!(&*typer.body[name].path.key.name, "sizeof" | "min" | "max");
                match typer.ty(receiver).core {
                    Core::Basic(_) => Value::Runtime,
                    Core::Named(..) if is_property => Value::Runtime,
                    _ => Value::Unknown,
                }
            }
            (None, _) => Value::Unknown,
        }
    }
}

pub(super) fn name_of(db: &dyn DefDatabase, id: DefId) -> &str {
    def(db, id).map_or("", |it| &it.key.name)
}
