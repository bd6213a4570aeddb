//! Runs `ffi.javascript` in QuickJS. The engine has no modules, so no files, network or processes.
//!
//! Values are copied in and out. The engine cannot hold a borrow of the machine, so it cannot call
//! a Keli lambda either. It stops and asks instead, and the snippet is run again with the answers
//! so far; Keli is pure, so the lambda cannot tell.

mod convert;

use std::cell::RefCell;

use declan_base_db::File;
use declan_hir_def::{
    DefKind, Key, Name, def_map, imports, item_tree,
    keli::{
        code::{JavaScript, Mention},
        header::{Header, Shape},
    },
};
use declan_hir_ty::keli::is_type;
use rquickjs::{Array, Context, Ctx, Function, Object, Runtime, function::Rest};
use rustc_hash::FxHashMap;

use self::convert::{Bridge, Fault, Input};
use super::{
    Result,
    machine::Machine,
    value::{Scope, Value},
};
use crate::{Exhausted, Failure};

const STACK: usize = 4 << 20;

pub(super) struct Engine {
    context: Context,
    memory: usize,
    /// The number of each snippet, by its address.
    compiled: RefCell<FxHashMap<*const JavaScript, usize>>,
    /// The lambdas that JavaScript has been given.
    lambdas: RefCell<Vec<Value>>,
}

enum Outcome {
    Done(Value),
    /// It needs the result of this lambda for this argument.
    Asks(Value, Value),
}

fn with_stack<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK + (1 << 20), 8 * STACK, f)
}

impl Machine<'_> {
    fn engine(&self) -> Result<&Engine> {
        if let Some(engine) = self.engine.get() {
            return Ok(engine);
        }
        let start = || -> rquickjs::Result<Engine> {
            let (runtime, memory) = (Runtime::new()?, self.budget.memory_left());
            runtime.set_max_stack_size(STACK);
            let context = Context::full(&runtime)?;
            context.with(|ctx| ctx.eval::<(), _>(include_str!("prelude.js")))?;
            let clock = self.budget.clock();
            runtime.set_interrupt_handler(Some(Box::new(move || {
                clock.is_some_and(|it| it.check().is_err())
            })));
            runtime.set_memory_limit(memory);
            Ok(Engine {
                context,
                memory,
                compiled: RefCell::default(),
                lambdas: RefCell::default(),
            })
        };
        let engine = with_stack(start)
            .map_err(|it| Failure::new(format!("JavaScript did not start: {it}")))?;
        Ok(self.engine.get_or_init(|| engine))
    }

    fn enter<T>(
        &self,
        f: impl for<'js> FnOnce(&Bridge<'_, 'js>) -> std::result::Result<T, Fault>,
    ) -> Result<T> {
        let engine = self.engine()?;
        let inside = |ctx: Ctx<'_>| {
            let host: rquickjs::Result<Object<'_>> = ctx.globals().get("KELI$host");
            let bridge = |host| Bridge {
                ctx: ctx.clone(),
                host,
                budget: self.budget,
                lambdas: &engine.lambdas,
            };
            host.map_err(Fault::Engine).and_then(|it| f(&bridge(it))).map_err(|fault| match fault {
                Fault::Keli(failure) => failure,
                Fault::Engine(error) => self.explain(&ctx, &error, engine.memory),
            })
        };
        with_stack(|| engine.context.with(inside))
    }

    fn explain(&self, ctx: &Ctx<'_>, error: &rquickjs::Error, memory: usize) -> Failure {
        let thrown = error.is_exception().then(|| ctx.catch());
        if let Some(Err(exhausted)) = self.budget.clock().map(|it| it.check()) {
            return exhausted.into();
        }
        // With no memory left, the engine cannot even make its error, and throws null.
        let text = thrown.and_then(|it| it.get::<rquickjs::Coerced<String>>().ok()).map(|it| it.0);
        match text.unwrap_or_else(|| error.to_string()) {
            text if text == "null" || text.contains("out of memory") => {
                Exhausted::Memory(memory).into()
            }
            text => Failure::new(format!("JavaScript failed: {text}")),
        }
    }

    pub(super) fn javascript(&self, script: &JavaScript, scope: &Scope) -> Result<Value> {
        let (mut names, mut inputs) = (Vec::new(), Vec::new());
        for mention in &script.mentions {
            if let Some(input) = self.mentioned(mention, scope)? {
                names.push(&mention.name);
                inputs.push(input);
            }
        }
        let compiled = &self.engine()?.compiled;
        let known = compiled.borrow().get(&std::ptr::from_ref(script)).copied();
        let index = known.map_or_else(|| self.compile(script, &names), Ok)?;
        compiled.borrow_mut().insert(script, index);
        self.converse(index, &inputs)
    }

    fn compile(&self, script: &JavaScript, names: &[&Name]) -> Result<usize> {
        let params: String = names.iter().map(|it| format!("k${it},")).collect();
        let source = format!(
            "(function ({params}) {{ return ({}\n); }})",
            script.text.trim_end().trim_end_matches(';')
        );
        let mut options = rquickjs::context::EvalOptions::default();
        options.strict = false;
        self.enter(|bridge| bridge.keep(bridge.ctx.eval_with_options(source, options)?))
    }

    pub(super) fn call_foreign(&self, index: usize, arguments: &[Value]) -> Result<Value> {
        self.converse(index, &arguments.iter().cloned().map(Input::Value).collect::<Vec<_>>())
    }

    fn converse(&self, index: usize, inputs: &[Input]) -> Result<Value> {
        let mut answers = Vec::new();
        loop {
            match self.enter(|bridge| attempt(bridge, index, inputs, &answers))? {
                Outcome::Done(value) => return Ok(value),
                Outcome::Asks(lambda, argument) => answers.push(self.apply(&lambda, argument)?),
            }
        }
    }

    /// What `k$name` stands for: a local, a name of the file, or an import by its base name.
    fn mentioned(&self, mention: &Mention, scope: &Scope) -> Result<Option<Input>> {
        if mention.local.is_some() {
            return Ok(scope.get(mention.local).cloned().map(Input::Value));
        }
        let (db, file) = (self.db, scope.item.file);
        let mut files = imports(db, file).values().flat_map(|it| it.located.files());
        let import =
            files.find(|it| it.path(db).file_stem().is_some_and(|it| *it == *mention.name));
        let Some(&import) = import.filter(|_| !mention.members.is_empty()) else {
            return self.top_level(file, &mention.name);
        };
        let mut members = Vec::new();
        for name in &mention.members {
            members.extend(self.top_level(import, name)?.map(|it| (format!("k${name}"), it)));
        }
        Ok(Some(Input::Module(members)))
    }

    fn top_level(&self, file: File, name: &Name) -> Result<Option<Input>> {
        let found = def_map(self.db, file).overloads(&Key::new(*name)).first();
        let Some(item) =
            found.filter(|it| it.kind != DefKind::Function).and_then(|it| it.def.item())
        else {
            return Ok(None);
        };
        let mut defs = item_tree(self.db, file).item(item.key).into_iter().flat_map(|it| it.defs());
        match defs.next().and_then(|it| Header::of(it.1)).map(|it| &it.shape) {
            Some(Shape::Union(payloads)) => {
                let tags = defs.zip(payloads).map(|((_, tag), it)| (tag.key.name, it.is_some()));
                Ok(Some(Input::Union(*name, tags.collect())))
            }
            _ if is_type(self.db, item) => Ok(None),
            _ => self.constant(item).map(|it| Some(Input::Value(it))),
        }
    }
}

fn attempt<'js>(
    bridge: &Bridge<'_, 'js>,
    index: usize,
    inputs: &[Input],
    answers: &[Value],
) -> std::result::Result<Outcome, Fault> {
    let host = &bridge.host;
    let arguments =
        inputs.iter().map(|it| bridge.input(it)).collect::<std::result::Result<Vec<_>, _>>()?;
    let may_ask = !bridge.lambdas.borrow().is_empty();
    if may_ask || !answers.is_empty() {
        host.set("answers", bridge.array(answers)?)?;
        host.set("used", 0)?;
        host.set("request", rquickjs::Undefined)?;
    }
    let function: Function<'js> = bridge.kept(index)?.get()?;
    let result = function.call::<_, rquickjs::Value<'js>>((Rest(arguments),));
    let request: Option<Array<'js>> = if may_ask { host.get("request")? } else { None };
    let Some(request) = request else { return Ok(Outcome::Done(bridge.take(result?)?)) };
    bridge.ctx.catch();
    Ok(Outcome::Asks(bridge.lambda(request.get(0)?)?, bridge.take(request.get(1)?)?))
}
