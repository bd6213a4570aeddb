//! Copies values between Keli and JavaScript.

use std::cell::RefCell;

use declan_hir_def::Name;
use rquickjs::{Array, Coerced, Ctx, Function, IntoJs, Object};

use crate::{
    Budget, Exhausted, Failure,
    keli::value::{Data, Value},
    with_room,
};

type Js<'js> = rquickjs::Value<'js>;
type Result<T> = std::result::Result<T, Fault>;

/// What a `k$name` can be.
pub(super) enum Input {
    Value(Value),
    /// Its name, and each tag with whether it has a payload.
    Union(Name, Vec<(Name, bool)>),
    Module(Vec<(String, Input)>),
}

pub(super) enum Fault {
    Engine(rquickjs::Error),
    Keli(Failure),
}

impl From<rquickjs::Error> for Fault {
    fn from(error: rquickjs::Error) -> Fault {
        Fault::Engine(error)
    }
}

impl From<Exhausted> for Fault {
    fn from(exhausted: Exhausted) -> Fault {
        Fault::Keli(exhausted.into())
    }
}

pub(super) struct Bridge<'a, 'js> {
    pub(super) ctx: Ctx<'js>,
    /// The object that `prelude.js` ends with.
    pub(super) host: Object<'js>,
    pub(super) budget: &'a Budget<'a>,
    pub(super) lambdas: &'a RefCell<Vec<Value>>,
}

impl<'js> Bridge<'_, 'js> {
    pub(super) fn keep(&self, value: Js<'js>) -> Result<usize> {
        let kept: Array<'js> = self.host.get("kept")?;
        let index = kept.len();
        kept.set(index, value)?;
        Ok(index)
    }

    pub(super) fn kept(&self, index: usize) -> Result<Js<'js>> {
        Ok(self.host.get::<_, Array<'js>>("kept")?.get(index)?)
    }

    pub(super) fn lambda(&self, number: usize) -> Result<Value> {
        let lambda = self.lambdas.borrow().get(number).cloned();
        lambda.ok_or_else(|| Fault::Keli(Failure::new("JavaScript made up a Keli function")))
    }

    fn tagged(&self, union: &str, tag: &str) -> Result<Object<'js>> {
        let object = Object::new(self.ctx.clone())?;
        object.set("__union", union)?;
        object.set("__tag", tag)?;
        Ok(object)
    }

    pub(super) fn input(&self, input: &Input) -> Result<Js<'js>> {
        if let Input::Value(value) = input {
            return self.give(value);
        }
        let object = Object::new(self.ctx.clone())?;
        if let Input::Module(members) = input {
            for (name, member) in members {
                object.set(name.as_str(), self.input(member)?)?;
            }
        }
        if let Input::Union(union, tags) = input {
            for (tag, has_payload) in tags {
                let value = match has_payload {
                    true => self
                        .host
                        .get::<_, Function<'js>>("tag")?
                        .call((union.as_str(), tag.as_str()))?,
                    false => self.tagged(union, tag)?.into_value(),
                };
                object.set(tag.as_str(), value)?;
            }
        }
        Ok(object.into_value())
    }

    pub(super) fn array(&self, values: &[Value]) -> Result<Js<'js>> {
        let array = Array::new(self.ctx.clone())?;
        for (index, value) in values.iter().enumerate() {
            array.set(index, with_room(|| self.give(value))?)?;
        }
        Ok(array.into_value())
    }

    fn give(&self, value: &Value) -> Result<Js<'js>> {
        self.budget.step()?;
        Ok(match (value, value.data()) {
            (&Value::Number(number), _) => Js::new_float(self.ctx.clone(), number),
            (_, Some(Data::String(text))) => text.as_str().into_js(&self.ctx)?,
            (_, Some(Data::Array(elements))) => self.array(elements)?,
            (_, Some(Data::Object(fields))) => {
                let object = Object::new(self.ctx.clone())?;
                for (key, value) in fields {
                    object.set(key.as_str(), with_room(|| self.give(value))?)?;
                }
                object.into_value()
            }
            (_, Some(Data::Tag { union, tag, payload })) => {
                let object = self.tagged(union, tag)?;
                if let Some(payload) = payload {
                    object.set("__carry", with_room(|| self.give(payload))?)?;
                }
                object.into_value()
            }
            (_, Some(Data::Foreign(index, _))) => self.kept(*index)?,
            _ => {
                self.budget.keep(size_of::<Value>())?;
                self.lambdas.borrow_mut().push(value.clone());
                let number = self.lambdas.borrow().len() - 1;
                self.host.get::<_, Function<'js>>("lambda")?.call((number,))?
            }
        })
    }

    /// An object that contains itself ends at the budget's depth limit.
    pub(super) fn take(&self, value: Js<'js>) -> Result<Value> {
        self.budget.step()?;
        if let Some(number) = value.as_number() {
            return Ok(Value::Number(number));
        }
        let inner = |it: Js<'js>| self.budget.nested(|| self.take(it));
        let data = if let Some(text) = value.as_string() {
            Data::String(self.text(text)?)
        } else if let Some(array) = value.as_array() {
            let length: f64 = array.as_object().get("length")?;
            self.budget.allows(length as usize * size_of::<Value>())?;
            Data::Array(
                (0..length as usize).map(|it| inner(array.get(it)?)).collect::<Result<_>>()?,
            )
        } else if let Some(function) = value.as_function() {
            match function.get::<_, Option<usize>>("__lambda")? {
                Some(number) => return self.lambda(number),
                None => Data::Foreign(self.keep(value)?, "<function>".to_owned()),
            }
        } else if let Some(object) = value.as_object() {
            self.object(object, inner)?
        } else {
            let Coerced(text) = value.get()?;
            Data::Foreign(self.keep(value)?, text)
        };
        Value::new(data, self.budget).map_err(Fault::Keli)
    }

    /// Cutting a string can leave half a surrogate pair, which Rust cannot hold.
    fn text(&self, text: &rquickjs::String<'js>) -> Result<String> {
        if let Ok(text) = text.to_string() {
            return Ok(text);
        }
        let mend: Function<'js> = self.ctx.eval("(text) => text.toWellFormed()")?;
        Ok(mend.call((text.clone(),))?)
    }

    fn object(
        &self,
        object: &Object<'js>,
        inner: impl Fn(Js<'js>) -> Result<Value>,
    ) -> Result<Data> {
        let Some(tag) = object.get::<_, Option<String>>("__tag")? else {
            let field = |pair: rquickjs::Result<(String, Js<'js>)>| {
                let (key, value) = pair?;
                Ok((key.into(), inner(value)?))
            };
            return Ok(Data::Object(object.props().map(field).collect::<Result<_>>()?));
        };
        let union = object.get::<_, Option<String>>("__union")?.unwrap_or_default();
        let payload = Some(object.get::<_, Js<'js>>("__carry")?).filter(|it| !it.is_undefined());
        Ok(Data::Tag {
            union: union.into(),
            tag: tag.into(),
            payload: payload.map(inner).transpose()?,
        })
    }
}
