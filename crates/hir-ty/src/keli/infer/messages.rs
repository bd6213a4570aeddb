//! Chains, and the messages that are tried before functions: tags, constructors, properties, `apply`.

use declan_hir_def::{
    At, Binding, DefId, DefKind, Diagnostic, Fix, FxIndexMap, Name, Placement, RefId,
    codes::UNRESOLVED_NAME,
    codes::WRONG_ARITY,
    keli::code::{ExprId, ExprKind, Message},
    nearest, quoted_list,
};

use super::{Context, Sent};
use crate::keli::{
    annotations::Obligation,
    declarations::{Declared, Meaning, Tag, declared},
    display::name_of,
    ty::{Constraint, Head, Ty},
};

impl<'a> Context<'a> {
    pub(super) fn chain(
        &mut self,
        receiver: ExprId,
        messages: &[Message],
        expected: Option<&Ty>,
    ) -> Ty {
        let from = self.waiting.len();
        let (mut ty, rest) = match (self.type_named(receiver), messages) {
            (Some((def, declared)), [Message::Send(id, arguments), rest @ ..]) => {
                let ty = self.construct(
                    def,
                    declared,
                    *id,
                    arguments,
                    expected.filter(|_| rest.is_empty()),
                );
                self.flush(from, false);
                (ty, rest)
            }
            _ => (self.expr(receiver, None), messages),
        };
        for (index, message) in rest.iter().enumerate() {
            ty = self.unifier.resolve(&ty);
            ty = match message {
                Message::Send(id, arguments) => self.send(ty, *id, arguments, from),
                Message::Match(matcher) => {
                    self.matcher(&ty, matcher, expected.filter(|_| index + 1 == rest.len()))
                }
            };
        }
        ty
    }

    /// The union or alias that the expression names.
    fn type_named(&self, id: ExprId) -> Option<(DefId, &'a Declared)> {
        let ExprKind::Name(used) = self.code.exprs[id].kind else { return None };
        let def = self.resolution.def(used)?;
        Some((def, &**declared(self.db, def).filter(|it| it.meaning != Meaning::Interface)?))
    }

    /// Infers the arguments of a message that failed, so that their own faults are found.
    pub(super) fn abandon(&mut self, arguments: &[ExprId]) -> Ty {
        // A bare name may have been meant as a type.
        let code = self.code;
        for &argument in
            arguments.iter().filter(|&&it| !matches!(code.exprs[it].kind, ExprKind::Name(_)))
        {
            self.expr(argument, Some(&Ty::Error));
        }
        Ty::Error
    }

    fn construct(
        &mut self,
        def: DefId,
        declared: &Declared,
        id: RefId,
        arguments: &[ExprId],
        expected: Option<&Ty>,
    ) -> Ty {
        let (Meaning::Alias(ty) | Meaning::Union(ty, _)) = &declared.meaning else {
            return self.abandon(arguments);
        };
        let variables = self.unifier.several(declared.constraints.len());
        let (ty, name) = (ty.substitute(&variables), &self.body[id].path.key.name);
        for (constraint, ty) in
            declared.constraints.iter().zip(&variables).filter(|it| *it.0 != Constraint::Any)
        {
            let (ty, constraint) = (ty.clone(), constraint.substitute(&variables));
            self.obligations.push(Obligation { at: id.into(), ty, constraint });
        }
        // Taken early, the expected type puts a mismatch at the innermost value that is wrong.
        expected.inspect(|it| _ = self.unifier.unify(&ty, it));
        let Meaning::Union(_, tags) = &declared.meaning else {
            let keys = || name.split(' ').map(Name::from);
            if keys().collect::<rustc_hash::FxHashSet<_>>().len() < arguments.len() {
                let code = declan_hir_def::codes::DUPLICATE_DEFINITION;
                self.report(self.error(code, id, "a property is given twice"));
            }
            let given = self.object(keys().zip(arguments.iter().copied()), Some(&ty));
            self.sent.push((id, Sent::Construct));
            return if name.is_empty() { Ty::Error } else { self.demand(id.into(), &given, &ty) };
        };
        let Some(tag) = self.tag(def, tags, id) else { return self.abandon(arguments) };
        self.sent.push((id, Sent::Tag(def)));
        let message = match (tag.payload.as_ref().map(|it| it.substitute(&variables)), arguments) {
            (None, []) => return ty,
            (Some(payload), &[argument]) => {
                self.expr(argument, Some(&payload));
                return ty;
            }
            (None, _) => format!("the tag `{name}` carries nothing"),
            (Some(payload), _) => {
                format!("the tag `{name}` needs its payload, of type `{}`", self.show(&payload))
            }
        };
        self.report(self.error(WRONG_ARITY, id, message).related(tag.def.anchor(), "defined here"));
        self.abandon(arguments);
        ty
    }

    /// The tag that a use names, or a report that `union` has no such tag.
    pub(super) fn tag<'t>(
        &mut self,
        union: DefId,
        tags: &'t FxIndexMap<Name, Tag>,
        id: RefId,
    ) -> Option<&'t Tag> {
        let name = &self.body[id].path.key.name;
        if let Some(tag) = tags.get(name) {
            self.inference.resolve(id, [Binding::new(tag.def, DefKind::Constructor)]);
            return Some(tag);
        }
        let message = format!("`{}` has no tag `{name}`", name_of(self.db, union));
        let diagnostic =
            self.error(UNRESOLVED_NAME, id, message).related(union.anchor(), "defined here");
        let diagnostic =
            diagnostic.help(format!("its tags are {}", quoted_list(tags.keys().take(100), ", ")));
        self.report(self.suggest(diagnostic, id, tags.keys()));
        None
    }

    /// Adds "did you mean" to the message for a use that was not found.
    pub(super) fn suggest<'n>(
        &self,
        mut diagnostic: Diagnostic,
        id: RefId,
        names: impl Iterator<Item = &'n Name>,
    ) -> Diagnostic {
        let name = &self.body[id].path.key.name;
        diagnostic.missing_name = Some(crate::keli::table::first_word(name).into());
        let others = names.filter(|it| *it != name).map(|it| (it.as_str(), it));
        let Some(near) = nearest(name, others).into_iter().next() else { return diagnostic };
        let diagnostic = diagnostic.help(format!("did you mean `{near}`?"));
        if name.contains(' ') || near.contains(' ') {
            return diagnostic;
        }
        let at = self.id.anchor(At::RefName(id));
        diagnostic.fix(Fix::new(
            format!("Change to `{near}`"),
            Placement::Replace,
            at,
            near.as_str(),
        ))
    }

    /// The object type whose properties a value of type `ty` has.
    pub(in crate::keli) fn shape_of(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::Param(index) => match self.rigid.get(*index as usize) {
                Some(Constraint::Row(row)) => row.clone(),
                Some(Constraint::Error) => Ty::Error,
                _ => ty.clone(),
            },
            _ => ty.clone(),
        }
    }

    fn send(&mut self, receiver: Ty, id: RefId, arguments: &[ExprId], from: usize) -> Ty {
        let name = &self.body[id].path.key.name;
        if let Some((_, seen)) = self.watched.as_mut().filter(|it| it.0 == id) {
            *seen = Some(receiver.clone());
        }
        let shape = self.shape_of(&receiver);
        if shape == Ty::Error || name.is_empty() {
            return self.abandon(arguments);
        }
        let (sent, ty) = match (shape.field(name), arguments) {
            (Some(field), []) => (Sent::Property, field.clone()),
            (Some(field), &[lambda])
                if matches!(self.code.exprs[lambda].kind, ExprKind::Lambda(..)) =>
            {
                self.expr(lambda, Some(&Ty::app(Head::Function, [field.clone(), field.clone()])));
                (Sent::Update, receiver)
            }
            (Some(field), &[value]) => {
                self.expr(value, Some(field));
                (Sent::Property, receiver)
            }
            (_, &[argument]) if name == "apply" && self.may_be_function(&receiver, id) => {
                let (input, output) = (self.unifier.fresh(), self.unifier.fresh());
                self.unifier
                    .unify(&receiver, &Ty::app(Head::Function, [input.clone(), output.clone()]));
                self.expr(argument, Some(&input));
                (Sent::Apply, output)
            }
            _ => return self.call(receiver, id, arguments, from),
        };
        self.sent.push((id, sent));
        self.flush(from, false);
        ty
    }

    fn may_be_function(&self, ty: &Ty, id: RefId) -> bool {
        ty.arguments(&Head::Function).is_some()
            || matches!(ty, Ty::Var(_)) && !self.is_declared(id, 2)
    }

    pub(super) fn is_declared(&self, id: RefId, arity: usize) -> bool {
        self.tables().1.iter().any(|it| it.overloads.get(&self.body[id].path.key, arity).is_some())
    }
}
