//! The values of echoes.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use declan_base_db::{ColumnUnit, line_index};
use declan_hir_def::{
    Anchor, DefId, DefKind, Diagnostic,
    codes::DEFINITION_CYCLE,
    locate,
    styx::{
        Basic,
        code::{Attribute, AttributeParameter, Code, Echo, Expr, ExprId, Parts},
        codes::INVALID_ECHO,
    },
};
use declan_hir_ty::styx::{Core, Typer};
use num_traits::ToPrimitive;

use super::{
    codes::NOT_CONSTANT,
    constants::{Evaluation, Frame, name_of},
    value::Value,
};

/// The version of the compiler whose language this is.
const SEMVER: &str = "0.0.1-alpha.6";

fn hash(what: impl Hash) -> Option<u64> {
    Some(BuildHasherDefault::<DefaultHasher>::default().hash_one(what))
}

/// The declaration that an echo asks about, with its attributes.
fn subject<'db>(typer: &Typer<'db>, id: ExprId) -> Option<(DefId, &'db [Attribute])> {
    let def = typer.binding(id).filter(|it| it.kind != DefKind::TypeParameter)?.def;
    Some((def, Code::find(typer.db, def).map_or(&[], |(code, it)| code.attributes(it))))
}

impl Evaluation {
    pub(super) fn echo(&mut self, frame: &Frame<'_>, echo: &Echo, at: Anchor) -> Value {
        let (typer, db) = (&frame.typer, frame.typer.db);
        let truth = match echo {
            Echo::Line => {
                let place = locate(db, at);
                let start = line_index(db, place.file).line_column(place.range.start(), ColumnUnit::Scalar);
                return Value::Integer((start.line + 1).into(), Some(Basic::Unsigned(32)));
            }
            Echo::Semver => return Value::String(SEMVER.into()),
            Echo::AttributeParameter(request) => return self.parameter(frame, request, at),
            Echo::HasAttribute(id, name) => subject(typer, *id).map(|it| it.1.iter().any(|it| it.name == **name)),
            Echo::Is(a, b) => self.identity(frame, *a).zip(self.identity(frame, *b)).map(|(a, b)| a == b),
            Echo::IsKind(ty, wanted) => match typer.ty(*ty).bare() {
                Some(Core::Unknown) => None,
                Some(Core::Named(def, _)) => Code::find(db, def)
                    .map(|(_, it)| matches!(it.parts, Parts::Aggregate { keyword, .. } if keyword == *wanted)),
                _ => Some(false),
            },
        };
        truth.map_or(Value::Unknown, Value::Bool)
    }

    fn parameter(&mut self, frame: &Frame<'_>, request: &AttributeParameter, at: Anchor) -> Value {
        let (typer, name) = (&frame.typer, &request.attribute);
        let (index, index_at) =
            (self.expr(frame, request.index.expr), typer.id.anchor(request.index.span));
        let Some((def, attributes)) = subject(typer, request.subject) else {
            return Value::Unknown;
        };
        let (Some(attribute), Some(home)) =
            (attributes.iter().find(|it| it.name == *name), def.item())
        else {
            let message = format!("`{}` has no attribute `@{name}`", name_of(typer.db, def));
            return self.fail(
                Diagnostic::new(INVALID_ECHO, at, message).related(def.anchor(), "declared here"),
            );
        };
        let index = match index {
            Value::Integer(index, _) => index,
            Value::Unknown => return Value::Unknown,
            _ => {
                return self.fail(Diagnostic::new(
                    NOT_CONSTANT,
                    index_at,
                    "this index must be an integer constant",
                ));
            }
        };
        let Some(&parameter) = index.to_usize().and_then(|it| attribute.parameters.get(it)) else {
            let error = Diagnostic::new(
                INVALID_ECHO,
                index_at,
                format!("`@{name}` has no parameter {index}"),
            );
            let count = format!("it has {}, counted from 0", attribute.parameters.len());
            return self.fail(error.related(home.anchor(attribute.span), count));
        };
        match self.fetched.get(&(home, parameter)) {
            Some(Some(known)) => return known.clone(),
            Some(None) => {
                let message = format!("this parameter of `@{name}` needs its own value");
                return self.fail(Diagnostic::new(DEFINITION_CYCLE, at, message));
            }
            None => self.fetched.insert((home, parameter), None),
        };
        let (faults, uses) = (self.faults.len(), self.uses.len());
        let there = Typer::of(typer.db, home).map(Frame::new);
        let value = there.map_or(Value::Unknown, |it| self.expr(&it, parameter));
        self.fetched.insert((home, parameter), Some(value.clone()));
        self.uses[uses..].iter_mut().for_each(|it| it.at = at);
        // The file of the attribute is right until something fetches it.
        for fault in
            self.faults[faults..].iter_mut().filter(|it| it.place.item.file != at.item.file)
        {
            let there = std::mem::replace(&mut fault.place, at);
            fault.related.insert(0, (there, "in this parameter".to_owned()));
        }
        value
    }

    /// A hash of the type `id` with aliases removed, unless a part of it is not known.
    pub(super) fn identity(&mut self, frame: &Frame<'_>, id: ExprId) -> Option<u64> {
        let typer = &frame.typer;
        let mut all = |types: &[ExprId]| -> Option<Vec<u64>> {
            // The parameters of a group share one type, which must be visited only once.
            let groups = types.chunk_by(|a, b| a == b);
            let hashes: Vec<_> = groups.map(|it| (self.identity(frame, it[0]), it.len())).collect();
            hashes.into_iter().flat_map(|(hash, count)| std::iter::repeat_n(hash, count)).collect()
        };
        match &typer.code[id] {
            // A cycle of aliases leaves the type unknown, and is reported as such.
            Expr::Type(_) if typer.ty(id).core == Core::Unknown => None,
            Expr::Type(path) => self.identity(frame, *path),
            Expr::Basic(basic) => hash(("basic", basic)),
            Expr::Pointer(inner) => hash(("pointer", all(&[*inner])?)),
            Expr::Array(element, None) => hash(("array", all(&[*element])?)),
            Expr::Array(element, Some(length)) => {
                hash(("array", all(&[*element])?, self.expr(frame, *length).number()?.0))
            }
            Expr::Instance(inner, arguments) => {
                hash(("instance", all(&[*inner])?, all(arguments)?))
            }
            Expr::Signature(params, result) => {
                hash(("function", all(params)?, all(result.as_slice())?))
            }
            _ => {
                match (typer.binding(id).filter(|it| it.kind == DefKind::Alias), typer.ty(id).core)
                {
                    (Some(alias), _) => match self.read(
                        typer.db,
                        typer.id.anchor(typer.code.last_name(id)?),
                        alias.def,
                    ) {
                        Value::Type(hash) => Some(hash),
                        _ => None,
                    },
                    (None, Core::Named(def, _)) => hash(("named", def)),
                    _ => None,
                }
            }
        }
    }
}
