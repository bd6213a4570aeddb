//! Making records, and calling record functions.

use std::rc::Rc;

use declan_hir_def::{
    DefId, DefKind, FxIndexMap, Name, RefId, item,
    pinafore::{
        Member,
        code::{Binder, ExprId, RecordCode},
    },
    resolution,
};

use super::{
    Result, library,
    machine::{Machine, broken},
    scope::{Env, Target},
    value::{Data, State, Thunk, Thunks, Value},
};

impl Machine<'_> {
    /// What the record `id` makes of `fields`, or without them of the variables in scope.
    pub(super) fn record(
        &self,
        id: RefId,
        fields: Option<&[(RefId, ExprId)]>,
        env: &Env,
    ) -> Result<Thunk> {
        let (def, kind, record) = match self.target(id, env)? {
            Target::Record(def, kind, record) => (*def, *kind, record),
            Target::Builtin(builtin, _) => return Err(library::refusal(*builtin)),
            _ => return Err(broken()),
        };
        self.budget.steps(8 * record.members.len() as u64)?;
        let mut members = self.given(id, fields, env)?;
        if kind == DefKind::Function {
            let home = self.enter(&self.home(def, env)?)?;
            for member in &record.members {
                let DefId::Source(_, local) = member.def else { return Err(broken()) };
                let given = members.get(&member.name).cloned();
                home.bind(
                    Binder::Def(local),
                    given.map_or_else(|| self.default(member, &home), Ok)?,
                );
            }
            let body = code_of(def, &home)?.body.ok_or_else(broken)?;
            return self.thunk(State::Code(body, home));
        }
        for member in &record.members {
            if !members.contains_key(&member.name) {
                let default = self.default(member, &self.home(member.owner, env)?)?;
                members.insert(member.name, default);
            }
        }
        let data =
            Data { lineage: record.lineage.as_slice().into(), fields: Thunks::new(), members };
        self.ready(Value::Data(Rc::new(data)))
    }

    fn given(
        &self,
        id: RefId,
        fields: Option<&[(RefId, ExprId)]>,
        env: &Env,
    ) -> Result<FxIndexMap<Name, Thunk>> {
        if let Some(fields) = fields {
            let field = |&(name, value)| Ok((*env.name(name), self.delay(value, env)?));
            return fields.iter().map(field).collect();
        }
        let implied = resolution(self.db, item(self.db, env.item()).ok_or_else(broken)?).implied();
        let own =
            implied[implied.partition_point(|it| it.0 < id)..].iter().take_while(|it| it.0 == id);
        own.map(|(_, name, binding)| {
            let (target, env) = (self.target_of(binding, name, env)?, env.clone());
            Ok((*name, self.later(move |m| m.force(&m.reach(&target, &env)?))?))
        })
        .collect()
    }

    /// Where the record `def` is declared.
    fn home(&self, def: DefId, env: &Env) -> Result<Env> {
        let item = def.item().ok_or_else(broken)?;
        let within = self.within(item, env)?;
        self.out_to(code_of(def, &within)?.level, &within)
    }

    fn default(&self, member: &Member, home: &Env) -> Result<Thunk> {
        let mut defaults = code_of(member.owner, home)?.defaults.iter();
        let default = defaults.find(|it| home.item().def(it.0) == member.def).ok_or_else(broken)?;
        self.knot(State::Code(default.1, home.clone()))
    }
}

fn code_of(def: DefId, env: &Env) -> Result<&RecordCode> {
    env.code().records.iter().find(|it| env.item().def(it.def) == def).ok_or_else(broken)
}
