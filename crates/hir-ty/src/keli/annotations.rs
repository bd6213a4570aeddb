//! From annotations to types and constraints.

use std::sync::Arc;

use declan_hir_def::{
    At, Binding, DefId, DefKind, Diagnostic, ItemId, Key, Name, Resolver,
    codes::{WRONG_ARITY, WRONG_KIND},
    keli::{
        Builtin,
        header::{Annotation, Applied, Header, message},
    },
};
use rustc_hash::FxHashMap;

use super::{
    codes::TYPE_TOO_LARGE,
    declarations::{Declared, Meaning},
    display::header_of,
    ty::{Constraint, ERRORS, Head, MAX_TYPE_SIZE, Ty},
};

/// A type that must meet a constraint. That needs dispatch, so it is checked with the body.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Obligation {
    pub(super) at: At,
    pub(super) ty: Ty,
    pub(super) constraint: Constraint,
}

/// What a definition declares; nothing if it is no type.
type Declarations<'a> = &'a mut dyn FnMut(DefId) -> Option<Arc<Declared>>;

/// Reads the annotations of one item at a time.
pub(super) struct Reader<'a, 'db> {
    pub(super) resolver: Resolver<'db>,
    pub(super) item: ItemId,
    declared: Declarations<'a>,
    /// The names that were looked up. A file uses few types, each many times.
    found: FxHashMap<Name, Option<Binding>>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) obligations: Vec<Obligation>,
}

/// What a name at the top level means, if that is clear. Name resolution reports the rest.
pub(super) fn lookup(resolver: &Resolver<'_>, name: &Name) -> Option<Binding> {
    resolver.lookup_exact(&Key::new(*name)).found()
}

pub(super) fn too_large(at: declan_hir_def::Anchor) -> Diagnostic {
    let message = format!("this type is past the size limit of {MAX_TYPE_SIZE} parts");
    Diagnostic::new(TYPE_TOO_LARGE, at, message)
}

impl<'a, 'db> Reader<'a, 'db> {
    pub(super) fn new(resolver: Resolver<'db>, item: ItemId, declared: Declarations<'a>) -> Self {
        let (found, diagnostics, obligations) = Default::default();
        Reader { resolver, item, declared, found, diagnostics, obligations }
    }

    fn lookup(&mut self, name: &Name) -> Option<Binding> {
        self.found.entry(*name).or_insert_with(|| lookup(&self.resolver, name)).clone()
    }

    pub(super) fn ty(&mut self, annotation: &Annotation) -> Ty {
        match annotation {
            Annotation::Missing => Ty::Error,
            Annotation::Invalid(at) => {
                self.fail(*at, "this is not a type".to_owned(), DefId::Unknown)
            }
            Annotation::Variable(_, index) => Ty::Param(*index),
            Annotation::Name(at, name) => self.named(*at, name, None, Vec::new()),
            Annotation::Applied(it) => {
                let arguments = it.arguments.iter().map(|it| self.ty(it)).collect();
                self.named(it.at, &it.name, Some(&it.labels), arguments)
            }
            Annotation::Object(fields) => {
                let ty = Ty::object(fields.iter().map(|(key, it)| (*key, self.ty(it))));
                self.bounded(At::Item, ty)
            }
        }
    }

    fn bounded(&mut self, at: At, ty: Ty) -> Ty {
        if ty.size() <= MAX_TYPE_SIZE {
            return ty;
        }
        self.diagnostics.extend((!ty.holds(ERRORS)).then(|| too_large(self.item.anchor(at))));
        Ty::Error
    }

    fn fail(&mut self, at: At, message: String, def: DefId) -> Ty {
        let diagnostic = Diagnostic::new(WRONG_KIND, self.item.anchor(at), message);
        self.diagnostics.push(diagnostic.related(def.anchor(), "defined here"));
        Ty::Error
    }

    fn named(&mut self, at: At, name: &Name, labels: Option<&str>, arguments: Vec<Ty>) -> Ty {
        let Some(found) = self.lookup(name) else { return Ty::Error };
        let declared = (self.declared)(found.def);
        let generic = |head, count| Ty::app(head, (0..count).map(Ty::Param));
        let header = header_of(self.resolver.db, found.def);
        let own = header.and_then(|it| it.labels.as_deref());
        let (wanted, ty) = match (Builtin::of(found.def), declared.as_ref().map(|it| &it.meaning)) {
            (Some(Builtin::Int), _) => (None, Ty::Int),
            (Some(Builtin::Float), _) => (None, Ty::Float),
            (Some(Builtin::String), _) => (None, Ty::String),
            (Some(Builtin::Array), _) => (Some("of"), generic(Head::Array, 1)),
            (Some(Builtin::Function), _) => (Some("in out"), generic(Head::Function, 2)),
            (_, Some(Meaning::Alias(ty) | Meaning::Union(ty, _))) => (own, ty.clone()),
            (_, Some(Meaning::Broken)) => return Ty::Error,
            (Some(Builtin::Type | Builtin::Any), _) | (_, Some(Meaning::Interface)) => {
                let message =
                    format!("`{name}` is a constraint, not a type: use it as `{{A {name}}}`");
                return self.fail(at, message, found.def);
            }
            _ => {
                let noun = if found.kind == DefKind::Function { "function" } else { "value" };
                return self.fail(at, format!("`{name}` is a {noun}, not a type"), found.def);
            }
        };
        if labels != wanted {
            let message = match wanted {
                None => format!("`{name}` takes no type arguments"),
                Some(wanted) => format!(
                    "this type is written `{name}{}`",
                    message(wanted.split(' ').map(|it| (it, "…")))
                ),
            };
            let diagnostic = Diagnostic::new(WRONG_ARITY, self.item.anchor(at), message);
            self.diagnostics.push(diagnostic.related(found.def.anchor(), "defined here"));
            return Ty::Error;
        }
        let constraints = declared.iter().flat_map(|it| &it.constraints);
        for (constraint, ty) in constraints.zip(&arguments).filter(|it| *it.0 != Constraint::Any) {
            let constraint = constraint.substitute(&arguments);
            self.obligations.push(Obligation { at, ty: ty.clone(), constraint });
        }
        self.bounded(at, ty.substitute(&arguments))
    }

    pub(super) fn constraints(&mut self, header: &Header) -> Box<[Constraint]> {
        header.variables.iter().map(|it| self.constraint(&it.constraint, false)).collect()
    }

    /// `is_extended` is for what stands inside `Type.extends`.
    fn constraint(&mut self, annotation: &Annotation, is_extended: bool) -> Constraint {
        let at = match annotation {
            Annotation::Missing => return Constraint::Error,
            Annotation::Object(_) if is_extended => return Constraint::Row(self.ty(annotation)),
            Annotation::Object(_) => At::Item,
            Annotation::Invalid(at) | Annotation::Variable(at, _) => *at,
            Annotation::Name(at, name) => {
                let Some(found) = self.lookup(name) else { return Constraint::Error };
                match (
                    Builtin::of(found.def),
                    (self.declared)(found.def).as_ref().map(|it| &it.meaning),
                ) {
                    (Some(Builtin::Type | Builtin::Any), _) => return Constraint::Any,
                    (_, Some(Meaning::Interface)) => return Constraint::Interface(found.def),
                    (_, Some(Meaning::Broken)) => return Constraint::Error,
                    (_, Some(Meaning::Alias(_))) if is_extended => {
                        return Constraint::Row(self.ty(annotation));
                    }
                    _ => *at,
                }
            }
            Annotation::Applied(it) => {
                let Applied { at, name, labels, arguments } = &**it;
                let Some(found) = self.lookup(name) else { return Constraint::Error };
                let is_type = matches!(Builtin::of(found.def), Some(Builtin::Type | Builtin::Any));
                if is_type && labels == "extends" && !is_extended {
                    let message =
                        "`Type.extends` is in Keli's specification, but not in its compiler";
                    let code = declan_syntax::codes::REFUSED_BY_COMPILER;
                    self.diagnostics.push(Diagnostic::new(code, self.item.anchor(*at), message));
                    return self.constraint(&arguments[0], true);
                }
                if is_extended
                    && (self.declared)(found.def)
                        .is_some_and(|it| matches!(it.meaning, Meaning::Alias(_)))
                {
                    return Constraint::Row(self.ty(annotation));
                }
                *at
            }
        };
        let diagnostic =
            Diagnostic::new(WRONG_KIND, self.item.anchor(at), "this is not a constraint");
        let help = "a constraint is `Type`, an interface, or `Type.extends` of an interface or an object type";
        self.diagnostics.push(diagnostic.help(help));
        Constraint::Error
    }
}
