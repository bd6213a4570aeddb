//! Runs bodies.

use std::{cell::RefCell, rc::Rc};

use declan_hir_def::{
    At, Body, DefDatabase, DefId, ItemId, Name, RefId, Resolution, def, item,
    keli::{
        Builtin,
        code::{Code, ExprId, ExprKind, Matcher, Message},
    },
    resolution,
};
use declan_hir_ty::keli::{Callee, Inferred, Sent, Witness, inferred};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{
    Result,
    value::{Data, Scope, Target, Value, Witnesses},
};
use crate::{Budget, Failure};

type Values = SmallVec<[Value; 3]>;

pub(super) struct Machine<'a> {
    pub(super) db: &'a dyn DefDatabase,
    pub(super) budget: &'a Budget<'a>,
    may_run_javascript: bool,
    #[cfg(feature = "javascript")]
    pub(super) engine: std::cell::OnceCell<super::javascript::Engine>,
    loaded: RefCell<FxHashMap<ItemId, Loaded<'a>>>,
    /// `None` while it is being computed.
    constants: RefCell<FxHashMap<ItemId, Option<Value>>>,
}

#[derive(Clone, Copy)]
struct Loaded<'a> {
    body: &'a Body,
    code: &'a Code,
    resolution: &'a Resolution,
    inferred: &'a Inferred,
}

fn unchecked() -> Failure {
    Failure::new("this cannot be run, since checking did not settle what it means")
}

fn wrong_value(wanted: &str) -> Failure {
    Failure::new(format!("this needs {wanted}, and got another value"))
        .with_help("nothing checks that `ffi.javascript` gives the type that its `as` names")
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        db: &'a dyn DefDatabase,
        budget: &'a Budget<'a>,
        may_run_javascript: bool,
    ) -> Machine<'a> {
        Machine {
            db,
            budget,
            may_run_javascript,
            #[cfg(feature = "javascript")]
            engine: Default::default(),
            loaded: RefCell::default(),
            constants: RefCell::default(),
        }
    }

    fn load(&self, id: ItemId) -> Result<Loaded<'a>> {
        if let Some(&loaded) = self.loaded.borrow().get(&id) {
            return Ok(loaded);
        }
        let item = item(self.db, id).ok_or_else(unchecked)?;
        let (body, resolution) = (item.body, resolution(self.db, item));
        let code = body.code().ok_or_else(unchecked)?;
        let loaded = Loaded { body, code, resolution, inferred: inferred(self.db, item) };
        self.loaded.borrow_mut().insert(id, loaded);
        Ok(loaded)
    }

    pub(super) fn make(&self, data: Data) -> Result<Value> {
        Value::new(data, self.budget)
    }

    /// The value to print for `= e`; nothing for an import.
    pub(super) fn evaluated(&self, item: ItemId) -> Result<Option<Value>> {
        let loaded = self.load(item)?;
        let Some(root) = loaded.code.root else { return Ok(None) };
        let value = self.call(Target(item, None), Values::new())?;
        let Some(printer) = &loaded.inferred.printer else { return Ok(Some(value)) };
        let printed = self.call(target(printer, &None).ok_or_else(unchecked)?, smallvec![value]);
        printed.map(Some).map_err(|it| {
            it.in_call(item.anchor(loaded.code.exprs[root].at), || "toString".to_owned())
        })
    }

    pub(super) fn constant(&self, item: ItemId) -> Result<Value> {
        if let Some(known) = self.constants.borrow().get(&item) {
            return known
                .clone()
                .ok_or_else(|| Failure::new("this constant is needed to compute itself"));
        }
        self.constants.borrow_mut().insert(item, None);
        let value = self
            .call(Target(item, None), Values::new())
            .map_err(|it| it.at(item.anchor(At::Item)))?;
        self.constants.borrow_mut().insert(item, Some(value.clone()));
        Ok(value)
    }

    fn call(&self, Target(item, witnesses): Target, arguments: Values) -> Result<Value> {
        let loaded = self.load(item)?;
        let locals = loaded.code.params.iter().map(|&it| Some(it)).zip(arguments).collect();
        let root = loaded.code.root.ok_or_else(unchecked)?;
        self.budget.nested(|| self.expr(&loaded, &mut Scope { item, locals, witnesses }, root))
    }

    pub(super) fn apply(&self, function: &Value, argument: Value) -> Result<Value> {
        match function.data() {
            Some(Data::Lambda { param, body, scope }) => {
                let (loaded, mut scope) = (self.load(scope.item)?, scope.clone());
                scope.locals.push((*param, argument));
                self.budget.nested(|| self.expr(&loaded, &mut scope, *body))
            }
            #[cfg(feature = "javascript")]
            Some(Data::Foreign(index, _)) => self.call_foreign(*index, &[argument]),
            _ => Err(wrong_value("a function")),
        }
    }

    fn expr(&self, loaded: &Loaded<'a>, scope: &mut Scope, id: ExprId) -> Result<Value> {
        let expr = &loaded.code.exprs[id];
        let value = crate::with_room(|| self.unplaced(loaded, scope, &expr.kind));
        value.map_err(|it| it.at(scope.item.anchor(expr.at)))
    }

    fn unplaced(&self, loaded: &Loaded<'a>, scope: &mut Scope, kind: &ExprKind) -> Result<Value> {
        self.budget.step()?;
        match kind {
            ExprKind::Missing => Err(unchecked()),
            ExprKind::Int(number) | ExprKind::Float(number) => Ok(Value::Number(*number)),
            ExprKind::String(text) => self.make(Data::String(text.to_string())),
            ExprKind::Subject => scope.get(None).cloned().ok_or_else(unchecked),
            ExprKind::Name(id) => match loaded.resolution.def(*id).ok_or_else(unchecked)? {
                DefId::Source(_, local) if local.0.is_inner() => {
                    scope.get(Some(local)).cloned().ok_or_else(unchecked)
                }
                DefId::Source(item, _) => self.constant(item),
                def if Builtin::of(def) == Some(Builtin::Undefined) => {
                    Err(Failure::new("`undefined` was reached"))
                }
                _ => Err(unchecked()),
            },
            ExprKind::Array(elements) => {
                self.make(Data::Array(self.all(loaded, scope, elements)?.into_vec()))
            }
            ExprKind::Object(fields) => {
                let fields =
                    fields.iter().map(|(key, it)| Ok((*key, self.expr(loaded, scope, *it)?)));
                self.make(Data::Object(fields.collect::<Result<_>>()?))
            }
            &ExprKind::Lambda(param, body) => {
                self.make(Data::Lambda { param, body, scope: scope.clone() })
            }
            ExprKind::Chain(receiver, messages) => self.chain(loaded, scope, *receiver, messages),
            ExprKind::JavaScript(_) if !self.may_run_javascript => {
                Err(Failure::new("only a run evaluates JavaScript"))
            }
            #[cfg(feature = "javascript")]
            ExprKind::JavaScript(script) => self.javascript(script, scope),
            #[cfg(not(feature = "javascript"))]
            ExprKind::JavaScript(_) => {
                Err(Failure::new("this build of declan cannot run JavaScript")
                    .with_help("build it with the feature `javascript`"))
            }
        }
    }

    fn all(&self, loaded: &Loaded<'a>, scope: &mut Scope, ids: &[ExprId]) -> Result<Values> {
        ids.iter().map(|&it| self.expr(loaded, scope, it)).collect()
    }

    fn chain(
        &self,
        loaded: &Loaded<'a>,
        scope: &mut Scope,
        receiver: ExprId,
        messages: &[Message],
    ) -> Result<Value> {
        let made = match messages.first() {
            Some(Message::Send(id, arguments)) => self.construct(loaded, scope, *id, arguments)?,
            _ => None,
        };
        let (mut value, rest) = match made {
            Some(value) => (value, &messages[1..]),
            None => (self.expr(loaded, scope, receiver)?, messages),
        };
        for message in rest {
            value = match message {
                Message::Send(id, arguments) => {
                    let arguments = self.all(loaded, scope, arguments)?;
                    let name = &loaded.body[*id].path.key.name;
                    let result =
                        self.send(loaded.inferred.sent(*id), name, scope, value, arguments);
                    result.map_err(|it| it.in_call(scope.item.anchor(*id), || name.to_string()))?
                }
                Message::Match(matcher) => self.branch(loaded, scope, &value, matcher)?,
            };
        }
        Ok(value)
    }

    /// The value, if the message is sent to the name of a type.
    fn construct(
        &self,
        loaded: &Loaded<'a>,
        scope: &mut Scope,
        id: RefId,
        arguments: &[ExprId],
    ) -> Result<Option<Value>> {
        let name = &loaded.body[id].path.key.name;
        let data = match loaded.inferred.sent(id) {
            Some(&Sent::Tag(union)) => {
                let union = def(self.db, union).ok_or_else(unchecked)?.key.name;
                Data::Tag { union, tag: *name, payload: self.all(loaded, scope, arguments)?.pop() }
            }
            Some(Sent::Construct) => Data::Object(
                name.split(' ').map(Name::from).zip(self.all(loaded, scope, arguments)?).collect(),
            ),
            _ => return Ok(None),
        };
        self.make(data).map(Some)
    }

    fn send(
        &self,
        sent: Option<&Sent>,
        name: &Name,
        scope: &Scope,
        receiver: Value,
        mut arguments: Values,
    ) -> Result<Value> {
        let fields = match (sent, receiver.data()) {
            (Some(Sent::Call(callee)), _) => {
                let unknown =
                    || Failure::new(format!("nothing tells for which type `{name}` is to be run"));
                arguments.insert(0, receiver);
                return self.call(target(callee, &scope.witnesses).ok_or_else(unknown)?, arguments);
            }
            (Some(Sent::Apply), _) => {
                return self.apply(&receiver, arguments.pop().ok_or_else(unchecked)?);
            }
            // In a lambda whose parameter has no known type, only the value shows that it is a property.
            (_, Some(Data::Object(fields))) => fields,
            (None, _) => return Err(unchecked()),
            _ => return Err(wrong_value("an object")),
        };
        let missing = || wrong_value(&format!("an object with the property `{name}`"));
        let index = fields.iter().position(|it| it.0 == *name).ok_or_else(missing)?;
        let (old, Some(new)) = (fields[index].1.clone(), arguments.pop()) else {
            return Ok(fields[index].1.clone());
        };
        let mut fields = fields.clone();
        fields[index].1 = if sent == Some(&Sent::Update) { self.apply(&new, old)? } else { new };
        self.make(Data::Object(fields))
    }

    fn branch(
        &self,
        loaded: &Loaded<'a>,
        scope: &mut Scope,
        subject: &Value,
        matcher: &Matcher,
    ) -> Result<Value> {
        let fault = |scope: &Scope| {
            wrong_value("one of the tags that it lists").at(scope.item.anchor(matcher.start))
        };
        let Some(Data::Tag { tag, payload, .. }) = subject.data() else { return Err(fault(scope)) };
        let own = matcher
            .branches
            .iter()
            .find(|it| it.tag.is_some_and(|id| loaded.body[id].path.key.name == *tag));
        let branch = own
            .or_else(|| matcher.branches.iter().find(|it| it.tag.is_none()))
            .ok_or_else(|| fault(scope))?;
        let outer = scope.locals.len();
        scope.locals.extend(branch.binding.map(Some).zip(payload.clone()));
        let value = self.expr(loaded, scope, branch.body);
        scope.locals.truncate(outer);
        value
    }
}

/// What `callee` means in a function that was given `own`.
fn target(callee: &Callee, own: &Witnesses) -> Option<Target> {
    let of_variable = |index: u32| own.as_ref()?.get(index as usize)?.clone();
    match callee {
        &Callee::Required { variable, index } => {
            of_variable(variable)?.get(index as usize).cloned()
        }
        Callee::Function(item, witnesses) => {
            let functions = |witness: &Witness| -> Option<Rc<[Target]>> {
                match witness {
                    Witness::None => None,
                    Witness::Variable(index) => of_variable(*index),
                    Witness::Functions(callees) => {
                        callees.iter().map(|it| target(it, own)).collect()
                    }
                }
            };
            Some(Target(
                *item,
                (!witnesses.is_empty()).then(|| witnesses.iter().map(functions).collect()),
            ))
        }
    }
}
