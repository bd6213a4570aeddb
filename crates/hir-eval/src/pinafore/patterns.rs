//! Matching values against patterns and types.

use declan_hir_def::{
    DefId, RefId,
    pinafore::{
        Builtin,
        code::{Binder, Expr, ExprId, Origin, Pat, PatId, TypeTest},
    },
};
use smallvec::SmallVec;

use super::{
    Result, library,
    machine::{Machine, Step, broken},
    number::Number,
    print,
    scope::{Env, Target},
    value::{Tag, Thunk, Value},
};
use crate::Failure;

type Bound = SmallVec<[(Binder, Thunk); 4]>;

impl Machine<'_> {
    /// Enters the first case of a function that its arguments match.
    pub(super) fn choose_case(&self, function: ExprId, env: &Env, given: &[Thunk]) -> Result<Step> {
        let Expr::Function(cases, span) = &env.code().exprs[function] else { return Err(broken()) };
        for case in cases {
            let mut bound = Bound::new();
            let matches = self.all_match(&case.patterns, given, env, &mut bound);
            if matches.map_err(|it| it.at(env.anchor(*span)))? {
                let inner = self.enter(env)?;
                bound.into_iter().for_each(|(binder, value)| inner.bind(binder, value));
                return Ok(Step::Tail(case.body, inner));
            }
        }
        let shown: Vec<String> = given.iter().map(|it| print::glimpse(self, it)).collect();
        let message = format!("no case of this function matches `{}`", shown.join(", "));
        Err(Failure::new(message).at(env.anchor(*span)))
    }

    /// The part of `whole` that `binder` stands for in a declaration's pattern.
    pub(super) fn part(
        &self,
        id: PatId,
        whole: &Thunk,
        binder: Binder,
        env: &Env,
    ) -> Result<Value> {
        let mut bound = Bound::new();
        if !self.matches(id, whole, env, &mut bound)? {
            let shown = print::glimpse(self, whole);
            let failure = Failure::new(format!("this pattern does not match `{shown}`"));
            return Err(match binder {
                Binder::Def(def) => failure.at(env.anchor(def)),
                Binder::Members(edge) => failure.at(env.anchor(edge)),
                Binder::Lifted(_) => failure,
            });
        }
        self.force(&bound.iter().find(|it| it.0 == binder).ok_or_else(broken)?.1)
    }

    fn all_match(
        &self,
        ids: &[PatId],
        values: &[Thunk],
        env: &Env,
        bound: &mut Bound,
    ) -> Result<bool> {
        for (&id, value) in ids.iter().zip(values) {
            if !self.matches(id, value, env, bound)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn matches(&self, id: PatId, thunk: &Thunk, env: &Env, bound: &mut Bound) -> Result<bool> {
        self.budget.step()?;
        match &env.code().pats[id] {
            Pat::Wildcard => Ok(true),
            Pat::Bind(binder) => {
                bound.push((*binder, thunk.clone()));
                Ok(true)
            }
            pattern => self.budget.nested(|| self.takes_apart(pattern, thunk, env, bound)),
        }
    }

    fn takes_apart(
        &self,
        pattern: &Pat,
        thunk: &Thunk,
        env: &Env,
        bound: &mut Bound,
    ) -> Result<bool> {
        match pattern {
            Pat::Literal(literal) => Ok(match (self.literal(literal)?, self.force(thunk)?) {
                (Value::Number(a), Value::Number(b)) => a.compare(&b).is_some_and(|it| it.is_eq()),
                (Value::Text(a), Value::Text(b)) => a.text == b.text,
                _ => false,
            }),
            Pat::Constructor(id, arguments, members) => {
                let Some(fields) = self.fields(*id, thunk, env)? else { return Ok(false) };
                bound.extend(members.map(|edge| (Binder::Members(edge), thunk.clone())));
                self.all_match(arguments, &fields, env, bound)
            }
            Pat::Tuple(parts) => match parts.split_last() {
                Some((&last, first)) => self.starts_with(first, Some(last), thunk, env, bound),
                None => self.starts_with(&[], None, thunk, env, bound),
            },
            Pat::List(first, rest) => self.starts_with(first, *rest, thunk, env, bound),
            Pat::All(parts) => self.all_match(parts, &vec![thunk.clone(); parts.len()], env, bound),
            Pat::Test(inner, test) => {
                Ok(self.has_type(thunk, test, env)? && self.matches(*inner, thunk, env, bound)?)
            }
            Pat::Wildcard | Pat::Bind(_) => Err(broken()),
        }
    }

    fn starts_with(
        &self,
        first: &[PatId],
        rest: Option<PatId>,
        pairs: &Thunk,
        env: &Env,
        bound: &mut Bound,
    ) -> Result<bool> {
        let mut pairs = pairs.clone();
        for &id in first {
            match self.force(&pairs)? {
                Value::Pair(_, head, tail) if self.matches(id, &head, env, bound)? => pairs = tail,
                _ => return Ok(false),
            }
        }
        match rest {
            Some(rest) => self.matches(rest, &pairs, env, bound),
            None => Ok(matches!(self.force(&pairs)?, Value::Unit(_))),
        }
    }

    /// The fields of a value, if the constructor `id` made it.
    fn fields(&self, id: RefId, thunk: &Thunk, env: &Env) -> Result<Option<SmallVec<[Thunk; 2]>>> {
        match self.target(id, env)? {
            Target::Builtin(builtin, own) => {
                library::fields(self, *builtin, own.as_ref().and_then(Thunk::peek), thunk)
            }
            Target::Constructor(def, _) | Target::Record(def, ..) => {
                Ok(match self.force(thunk)? {
                    Value::Data(data) if data.lineage.contains(def) => Some(data.fields.clone()),
                    _ => None,
                })
            }
            other => self.reach(other, env).map(|_| None),
        }
    }

    pub(super) fn has_type(&self, thunk: &Thunk, test: &TypeTest, env: &Env) -> Result<bool> {
        let answer = match test.head.map(|it| self.target(it, env)).transpose()? {
            Some(Target::Builtin(builtin, _)) => has_builtin_type(&self.force(thunk)?, *builtin),
            Some(Target::Other(def)) => self.has_declared_type(thunk, *def, env)?,
            _ => None,
        };
        let refusal = || Failure::new("declan cannot test a value for this type");
        answer.ok_or_else(|| refusal().at(env.anchor(test.span)))
    }

    fn has_declared_type(&self, thunk: &Thunk, ty: DefId, env: &Env) -> Result<Option<bool>> {
        let DefId::Source(item, local) = ty else { return Ok(None) };
        let within = self.within(item, env)?;
        if let Some((_, variable)) = within.variable(Binder::Def(local))
            && let Origin::Predicate(supertype, _) = variable.origin
        {
            let home = self.out_to(variable.level, &within)?;
            let predicate = self.variable(Binder::Def(local), &within)?;
            let holds = self.budget.nested(|| self.has_type(thunk, &supertype, &home))?
                && self.boolean(&self.call_later(&predicate, std::slice::from_ref(thunk))?)?;
            return Ok(Some(holds));
        }
        let def =
            declan_hir_def::def(self.db, ty).filter(|it| it.kind == declan_hir_def::DefKind::Type);
        let (Value::Data(data), Some(def)) = (self.force(thunk)?, def) else { return Ok(None) };
        // A datatype's constructors, and those of its subtypes, lie in the namespace of its name.
        let namespace = def.key.namespace.child(def.key.name);
        let own = data.lineage.iter().filter(|it| it.item() == Some(item));
        let mut constructors = own.filter_map(|&it| declan_hir_def::def(self.db, it));
        Ok(Some(constructors.any(|it| namespace.contains(it.key.namespace))))
    }
}

fn has_builtin_type(value: &Value, ty: Builtin) -> Option<bool> {
    let number = |test: fn(&Number) -> bool| matches!(value, Value::Number(it) if test(it));
    Some(match ty.name() {
        "Natural" => number(|it| it.is_integer() && !it.is_negative()),
        "Integer" => number(Number::is_integer),
        "Rational" => number(|it| it.is_exact() || it.is_nan()),
        "Number" => number(|_| true),
        "Text" => matches!(value, Value::Text(_)),
        "Boolean" => matches!(value, Value::Boolean(_)),
        "Ordering" => matches!(value, Value::Ordering(_)),
        "Unit" => matches!(value, Value::Unit(_)),
        "List1" => matches!(value, Value::Pair(..)),
        "List" => matches!(value, Value::Unit(_) | Value::Pair(..)),
        "Maybe" => matches!(value, Value::Tagged(Tag::Nothing | Tag::Just, _)),
        "Entity" | "Showable" => true,
        "Literal" => matches!(
            value,
            Value::Number(_)
                | Value::Text(_)
                | Value::Boolean(_)
                | Value::Ordering(_)
                | Value::Unit(_)
        ),
        _ => return None,
    })
}
