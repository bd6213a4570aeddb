//! Calls. One in tail position takes the place of its caller, and so uses no stack.

use declan_hir_def::Anchor;

use super::{
    machine::Machine,
    print::function_name,
    unit::Frame,
    value::{Outcome, Stop, Value},
};

/// A value, or the call that will give it.
pub(super) enum Flow<'db> {
    Value(Value<'db>),
    Call(Value<'db>, Value<'db>, Anchor),
}

impl<'db> Machine<'db> {
    /// Calls a function, whose refusal of the argument is a failure.
    pub(super) fn call(&self, function: &Value<'db>, argument: Value<'db>) -> Outcome<'db> {
        self.try_call(function, argument).map_err(Stop::settle)
    }

    /// Calls a function, and passes on its refusal of the argument.
    pub(super) fn try_call(&self, function: &Value<'db>, argument: Value<'db>) -> Outcome<'db> {
        match self.budget.nested(|| self.enter(function, argument)).and_then(|it| self.finish(it)) {
            Err(Stop::Opaque) => Ok(Value::Opaque),
            other => other,
        }
    }

    /// Makes calls until a value is left. It never refuses.
    pub(super) fn finish(&self, flow: Flow<'db>) -> Outcome<'db> {
        let (mut function, mut argument, mut place) = match flow {
            Flow::Value(value) => return Ok(value),
            Flow::Call(function, argument, place) => (function, argument, place),
        };
        self.budget.nested(|| {
            loop {
                match self.enter(&function, argument) {
                    Ok(Flow::Value(value)) => return Ok(value),
                    Ok(Flow::Call(next, value, at)) => {
                        (function, argument, place) = (next, value, at)
                    }
                    Err(stop) => {
                        return Err(stop.map(|it| it.in_call(place, || function_name(&function))));
                    }
                }
            }
        })
    }

    /// Starts a call. Only the function's pattern or domain refuses: a failure in a body is final.
    pub(super) fn enter(
        &self,
        function: &Value<'db>,
        argument: Value<'db>,
    ) -> Outcome<'db, Flow<'db>> {
        self.budget.step()?;
        match function {
            Value::Closure(closure) => {
                let mut frame = Frame::new(closure.unit.clone(), closure.captured.clone());
                self.bind(&mut frame, &closure.lambda.pattern, &argument)?;
                drop(argument);
                self.tail(&mut frame, closure.lambda.body)
            }
            Value::Builtin(builtin, given) => {
                self.apply(*builtin, given.as_ref().map_or(&[], |it| &it.items), argument)
            }
            Value::Record(record) if record.get("call").is_some() => {
                let call = self.member(function, "call")?;
                self.budget.nested(|| self.enter(&call, argument))
            }
            Value::Parametric(parts) => {
                let fields =
                    [&parts.items[1].record()?.fields[..], &argument.record()?.fields].concat();
                self.instantiate(&parts.items[0], self.record(fields)?).map(Flow::Value)
            }
            Value::List(_) => {
                let indexed = argument.items().and_then(|it| self.slice(function, it));
                indexed.map(Flow::Value).map_err(Stop::settle)
            }
            _ => function.refuse("a function").map_err(Stop::settle),
        }
    }

    pub(super) fn is_function(&self, value: &Value<'db>) -> Outcome<'db, bool> {
        match value {
            Value::Opaque => Err(Stop::Opaque),
            Value::Record(record) if record.get("call").is_some() => {
                self.budget.nested(|| self.is_function(&self.member(value, "call")?))
            }
            _ => Ok(value.is_primitive_function()),
        }
    }

    /// Starts the first of `functions` that does not refuse the argument.
    pub(super) fn first_match(
        &self,
        functions: &[Value<'db>],
        argument: Value<'db>,
    ) -> Outcome<'db, Flow<'db>> {
        for function in functions {
            match self.budget.nested(|| self.enter(function, argument.clone())) {
                Err(Stop::Refused(_)) => {}
                other => return other,
            }
        }
        argument.refuse("accepted by any case of the `match`")
    }
}
