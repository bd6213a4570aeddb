//! The types of literals, names, objects and lambdas.

use declan_hir_def::{
    At, DefId, DefKind, Name, RefId, Resolver,
    codes::WRONG_KIND,
    keli::{
        Builtin,
        code::{ExprId, ExprKind},
        codes::INVALID_FORM,
        header::Annotation,
    },
    quoted_list,
};

use super::{Context, Waiting};
use crate::{
    codes::TYPE_MISMATCH,
    keli::{
        annotations::Reader,
        declarations::{Meaning, declared},
        ty::{Head, Ty},
    },
};

impl Context<'_> {
    /// The type of an expression, which must be `expected` if that is given.
    pub(super) fn expr(&mut self, id: ExprId, expected: Option<&Ty>) -> Ty {
        let (code, at) = (self.code, self.code.exprs[id].at);
        let ty = match &code.exprs[id].kind {
            ExprKind::Missing => Ty::Error,
            ExprKind::Int(_) => Ty::Int,
            ExprKind::Float(_) => Ty::Float,
            ExprKind::String(_) => Ty::String,
            ExprKind::Name(used) => self.name(*used),
            ExprKind::Subject => self.subject.clone(),
            ExprKind::Array(elements) => {
                let known =
                    expected.and_then(|it| self.unifier.shallow(it).arguments(&Head::Array));
                let element = known.map(|it| it[0].clone()).unwrap_or_else(|| self.unifier.fresh());
                elements.iter().for_each(|&it| _ = self.expr(it, Some(&element)));
                Ty::app(Head::Array, [element])
            }
            ExprKind::Object(fields) => {
                self.object(fields.iter().map(|(key, it)| (*key, *it)), expected)
            }
            &ExprKind::Lambda(param, body) => {
                let (input, output) = (self.unifier.fresh(), self.unifier.fresh());
                self.waiting.push(Waiting {
                    param,
                    body,
                    input: input.clone(),
                    output: output.clone(),
                });
                Ty::app(Head::Function, [input, output])
            }
            ExprKind::Chain(receiver, messages) => self.chain(*receiver, messages, expected),
            ExprKind::JavaScript(it) => it.cast.as_ref().map_or(Ty::Uncast, |it| self.cast(it)),
        };
        expected.map_or_else(|| ty.clone(), |expected| self.demand(at, &ty, expected))
    }

    /// Unifies, or reports why not. Either way the place has the expected type.
    pub(super) fn demand(&mut self, at: At, found: &Ty, expected: &Ty) -> Ty {
        if !self.unifier.unify(found, expected) {
            let (wanted, got) = (self.show(expected), self.show(found));
            let mut diagnostic =
                self.error(TYPE_MISMATCH, at, format!("expected `{wanted}`, found `{got}`"));
            diagnostic.help = self.difference(found, expected);
            if wanted == got {
                diagnostic.help =
                    Some("unions of one name from two files are different types".to_owned());
            }
            self.report(diagnostic);
            self.unifier.unify(found, &Ty::Error);
        }
        expected.clone()
    }

    pub(super) fn difference(&self, found: &Ty, expected: &Ty) -> Option<String> {
        let (found, expected) = (self.unifier.shallow(found), self.unifier.shallow(expected));
        if *found == Ty::Uncast {
            return Some("say what type the JavaScript has: add `.as(Type)`".to_owned());
        }
        if (found, expected) == (&Ty::Int, &Ty::Float) {
            return Some("nothing converts by itself: a `Float` is written like `3.0`".to_owned());
        }
        let only_in = |one: &Ty, other: &Ty, verb: &str| {
            let keys = one.fields()?.0.iter().filter(|it| other.field(it).is_none());
            Some(quoted_list(keys, ", "))
                .filter(|it| !it.is_empty())
                .map(|it| format!("{verb} {it}"))
        };
        found.fields().zip(expected.fields())?;
        let faults = [only_in(expected, found, "lacks"), only_in(found, expected, "must not have")];
        let faults: Vec<String> = faults.into_iter().flatten().collect();
        (!faults.is_empty()).then(|| format!("the object {}", faults.join(", and ")))
    }

    pub(super) fn object(
        &mut self,
        fields: impl Iterator<Item = (Name, ExprId)>,
        expected: Option<&Ty>,
    ) -> Ty {
        let expected = expected.map(|it| self.unifier.shallow(it).clone());
        Ty::object(fields.map(|(key, value)| {
            let ty = self.expr(value, expected.as_ref().and_then(|it| it.field(&key)));
            (key, ty)
        }))
    }

    fn name(&mut self, used: RefId) -> Ty {
        let Some(binding) = self.resolution.binding(used) else { return Ty::Error };
        let (name, def) = (&self.body[used].path.key.name, binding.def);
        let noun = match (Builtin::of(def), def) {
            (Some(Builtin::Undefined), _) => return self.unifier.fresh(),
            (Some(Builtin::Interface | Builtin::Required), _) => {
                let whose = if name == "required" { "a function" } else { "a named declaration" };
                let message = format!("`{name}` can only be the whole body of {whose}");
                return self.report(self.error(INVALID_FORM, used, message));
            }
            _ if binding.kind == DefKind::TypeParameter => "a type variable",
            _ if binding.kind == DefKind::Function => "a function",
            (Some(_), _) => "a type",
            (_, DefId::Source(_, local)) if local.0.is_inner() => {
                return self.locals.get(&local).cloned().unwrap_or(Ty::Error);
            }
            _ => match declared(self.db, def).map(|it| &it.meaning) {
                None => return self.inferred_type(def),
                Some(Meaning::Broken) => return Ty::Error,
                Some(Meaning::Interface) => "an interface",
                Some(_) => "a type",
            },
        };
        let mut diagnostic =
            self.error(WRONG_KIND, used, format!("`{name}` is {noun}, not a value"));
        if binding.kind == DefKind::Function {
            diagnostic.help =
                Some(format!("call it as `value.{name}`, or pass it as the lambda `.{name}`"));
        }
        self.report(diagnostic.related(def.anchor(), "defined here"))
    }

    fn cast(&mut self, annotation: &Annotation) -> Ty {
        let db = self.db;
        let (resolver, declared) =
            (Resolver::for_file(db, self.id.file), &mut |def| declared(db, def).cloned());
        let mut reader = Reader::new(resolver, self.id, declared);
        let ty = reader.ty(annotation);
        self.inference.diagnostics.append(&mut reader.diagnostics);
        self.obligations.append(&mut reader.obligations);
        ty
    }

    /// Infers the lambdas that began to wait at `from` or later and whose parameters are known by
    /// now; with `force`, the others too.
    pub(super) fn flush(&mut self, from: usize, force: bool) {
        let mut is_stuck = false;
        while self.waiting.len() > from {
            let mut has_progressed = false;
            for lambda in self.waiting.split_off(from) {
                let is_unknown = matches!(self.unifier.shallow(&lambda.input), Ty::Var(_));
                if is_unknown && !is_stuck {
                    self.waiting.push(lambda);
                    continue;
                }
                has_progressed = true;
                self.lambda(lambda, is_unknown);
            }
            if !has_progressed && !force {
                return;
            }
            is_stuck = !has_progressed;
        }
    }

    fn lambda(&mut self, lambda: Waiting, is_unknown: bool) {
        match lambda.param {
            Some(param) => _ = self.locals.insert(param, lambda.input),
            None => self.subject = lambda.input,
        }
        let (outer, from) = (self.is_lenient, self.waiting.len());
        self.is_lenient |= is_unknown;
        self.expr(lambda.body, Some(&lambda.output));
        self.flush(from, self.is_lenient);
        self.is_lenient = outer;
    }
}
