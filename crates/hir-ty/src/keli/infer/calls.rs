//! Calls of declared functions, and the messages for those that fit none or several.

use declan_hir_def::{
    At, Binding, DefKind, Diagnostic, Fix, Name, Placement, RefId,
    keli::{code::ExprId, header::call, internal_use},
};

use super::{
    Callee, Context, Sent,
    dispatch::{Candidate, Choice, Misfit, callee},
};
use crate::keli::{
    codes::{AMBIGUOUS_CALL, NO_MATCHING_FUNCTION},
    display::signature,
    spelling::spellings,
    table::{Function, dispatch_table, first_word, view},
    ty::{Constraint, ERRORS, Ty, VARS, probes},
};

/// How many functions a message lists.
const MOST_LISTED: usize = 8;

impl<'a> Context<'a> {
    /// The lambdas from `from` on belong to this call's chain.
    pub(super) fn call(
        &mut self,
        receiver: Ty,
        id: RefId,
        arguments: &[ExprId],
        from: usize,
    ) -> Ty {
        let mut types: smallvec::SmallVec<[Ty; 3]> = [receiver].into_iter().collect();
        let is_cast = self.body[id].path.key.name == "as" && !self.is_declared(id, 2);
        for &argument in arguments {
            let ty = if is_cast { self.abandon(&[argument]) } else { self.expr(argument, None) };
            types.push(self.unifier.resolve(&ty));
        }
        let ty = self.dispatch(id, &types).unwrap_or_else(|| {
            types.iter().for_each(|it| _ = self.unifier.unify(it, &Ty::Error));
            Ty::Error
        });
        self.flush(from, true);
        ty
    }

    fn dispatch(&mut self, id: RefId, types: &[Ty]) -> Option<Ty> {
        let name = &self.body[id].path.key.name;
        // A type that is unknown only for now, or only to us, is no reason to guess or to complain.
        let may_learn = self.group.is_some() || self.is_lenient;
        let is_unsure = may_learn && types.iter().any(|it| matches!(it, Ty::Var(_)));
        let (chosen, rivals) = match self.choose(name, types) {
            Choice::One(chosen, rivals) => (Some(chosen), rivals),
            Choice::Ambiguous(rivals) => (None, rivals),
            Choice::None if is_unsure => return Some(self.unifier.fresh()),
            Choice::None => {
                self.report_no_function(id, types);
                return None;
            }
        };
        let all = || chosen.iter().chain(&rivals);
        if !rivals.is_empty() {
            let has_errors =
                types.iter().any(|it| it.holds(ERRORS)) || all().any(|it| it.1.has_errors());
            if has_errors || chosen.is_none() {
                let targets: Vec<Binding> =
                    all().take(MOST_LISTED).map(|&it| self.binding(it)).collect();
                self.inference.resolve(id, targets);
            }
            if has_errors {
                return None;
            }
            if is_unsure && (self.group.is_some() || chosen.is_none()) {
                return Some(self.unifier.fresh());
            }
            self.report_rivals(id, types, chosen, &rivals);
        }
        let (_, function) = chosen?;
        let variables = self.fit(function, types, false).ok()?;
        self.inference.resolve(id, [self.binding(chosen?)]);
        self.inference.diagnostics.extend(internal_use(self.id.anchor(id), name, function.def));
        let result = self.result_of(function, &variables);
        if function.is_required {
            self.sent
                .extend(self.required_call(function, &variables).map(|it| (id, Sent::Call(it))));
        } else if function.constraints.iter().any(|it| *it != Constraint::Any) {
            self.constrained.push((id, function, variables));
        } else {
            self.sent.extend(callee(function, Box::default()).map(|it| (id, Sent::Call(it))));
        }
        Some(result)
    }

    pub(super) fn result_of(&mut self, function: &Function, variables: &[Ty]) -> Ty {
        function
            .result
            .clone()
            .unwrap_or_else(|| self.inferred_type(function.def))
            .substitute(variables)
    }

    fn required_call(&self, function: &Function, variables: &[Ty]) -> Option<Callee> {
        let table = dispatch_table(self.db, function.def.item()?.file);
        function.interfaces().find_map(|(index, interface)| {
            let &Ty::Param(variable) = self.unifier.shallow(&variables[index]) else { return None };
            let index =
                table.required.get(&interface)?.iter().position(|it| it.1.def == function.def)?;
            Some(Callee::Required { variable, index: index as u32 })
        })
    }

    fn binding(&self, (file, function): Candidate<'_>) -> Binding {
        let binding = Binding::new(function.def, DefKind::Function);
        self.tables().0.files[file].1.into_iter().fold(binding, Binding::through)
    }

    fn written(&mut self, id: RefId, types: &[Ty]) -> String {
        call(&self.body[id].path.key.name, types.iter().map(|it| self.show(it)))
    }

    fn report_rivals(
        &mut self,
        id: RefId,
        types: &[Ty],
        chosen: Option<Candidate<'_>>,
        rivals: &[Candidate<'_>],
    ) {
        let written = self.written(id, types);
        let mut diagnostic = match chosen {
            None => self.error(AMBIGUOUS_CALL, id, format!("the call `{written}` is ambiguous")),
            Some((_, it)) => self
                .error(
                    AMBIGUOUS_CALL,
                    id,
                    format!("several functions fit `{written}` equally well"),
                )
                .as_warning()
                .related(it.def.anchor(), format!("`{}` is chosen", signature(self.db, it.def))),
        };
        for (_, rival) in rivals.iter().take(MOST_LISTED) {
            diagnostic = diagnostic
                .related(rival.def.anchor(), format!("`{}` fits", signature(self.db, rival.def)));
        }
        self.report(diagnostic.help(match types.iter().any(|it| it.holds(VARS)) {
            true => "give the argument a known type, such as by a function with a result type",
            false => "rename one, or declare a function that is more specific than all of them",
        }));
    }

    fn report_no_function(&mut self, id: RefId, types: &[Ty]) {
        let ((view, tables), key) = (self.tables().clone(), &self.body[id].path.key);
        let is_cut_short =
            tables.iter().any(|it| it.broken.contains(&first_word(&key.name).into()));
        if self.group.is_some() || view.is_opaque || is_cut_short {
            return;
        }
        let sets = tables
            .iter()
            .enumerate()
            .filter_map(|(file, it)| Some((file, it.overloads.get(key, types.len())?)));
        let count: usize = sets.clone().map(|it| it.1.all().len()).sum();
        // Those that take the receiver are the likeliest to have been meant.
        let receiver = probes(&types[..1], true);
        let near = sets.clone().flat_map(|(file, set)| {
            set.candidates(&receiver).into_iter().map(move |it| (file, it))
        });
        let mut listed: Vec<Candidate<'a>> = Vec::new();
        for (file, it) in
            near.chain(sets.flat_map(|(file, set)| set.all().iter().map(move |it| (file, it))))
        {
            if listed.len() == MOST_LISTED {
                break;
            }
            if listed.iter().all(|known| known.1.def != it.def) {
                listed.push((file, &it.signature));
            }
        }
        let targets: Vec<Binding> = listed.iter().map(|&it| self.binding(it)).collect();
        self.inference.resolve(id, targets);
        let mut diagnostic = if listed.is_empty() {
            self.unknown_function(id, types)
        } else {
            self.misfits(id, types, &listed)
        };
        if count > listed.len() {
            diagnostic.label =
                Some(format!("{} more of this name do not fit either", count - listed.len()));
        }
        diagnostic.missing_name = Some(first_word(&key.name).into());
        let diagnostic = self.offer_import(diagnostic, id, types);
        self.report(diagnostic);
    }

    fn misfits(&mut self, id: RefId, types: &[Ty], listed: &[Candidate<'_>]) -> Diagnostic {
        let message = format!("no function fits `{}`", self.written(id, types));
        let mut diagnostic = self.error(NO_MATCHING_FUNCTION, id, message);
        for &(_, function) in listed {
            let reason = match self.trial(|cx| cx.fit(function, types, true)) {
                Ok(_) => continue,
                Err(Misfit::Constraint(unmet)) if listed.len() == 1 => {
                    return unmet.at(self.id.anchor(id));
                }
                Err(Misfit::Constraint(unmet)) => unmet.message,
                Err(Misfit::Required) => {
                    "it is only required, and this type needs one of its own".to_owned()
                }
                Err(Misfit::Argument(index, wanted)) => {
                    if listed.len() == 1 && !function.params[index].holds(VARS) {
                        diagnostic.help = self.difference(&types[index], &function.params[index]);
                    }
                    let which = if index == 0 {
                        "the receiver".to_owned()
                    } else {
                        format!("argument {index}")
                    };
                    format!("{which} is `{}`, not `{wanted}`", self.show(&types[index]))
                }
            };
            diagnostic = diagnostic.related(
                function.def.anchor(),
                format!("`{}`: {reason}", signature(self.db, function.def)),
            );
        }
        diagnostic
    }

    fn unknown_function(&mut self, id: RefId, types: &[Ty]) -> Diagnostic {
        let (db, name, shape) = (self.db, &self.body[id].path.key.name, self.shape_of(&types[0]));
        let what = if shape.fields().is_some() { "property or function" } else { "function" };
        let message = format!("there is no {what} `{name}` for `{}`", self.show(&types[0]));
        let mut diagnostic = self.error(NO_MATCHING_FUNCTION, id, message);
        let files = &self.tables().0.files;
        let namesakes =
            files.iter().flat_map(|it| spellings(db, it.0).starting_with(first_word(name)));
        for &def in namesakes.take(MOST_LISTED) {
            diagnostic =
                diagnostic.related(def.anchor(), format!("there is `{}`", signature(db, def)));
        }
        diagnostic.help = match first_word(name) {
            "as" => Some("`as` works only on `ffi.javascript(\"…\")`"),
            "if" => Some("a matcher is written `value.if(.Tag): (result) else (result)`"),
            _ if !name.starts_with(char::is_alphanumeric) => {
                Some("no operator is built in: declare it, or import a file that does")
            }
            _ => None,
        }
        .map(str::to_owned);
        if !diagnostic.related.is_empty() || diagnostic.help.is_some() {
            return diagnostic;
        }
        let functions = files.iter().flat_map(|it| spellings(db, it.0).like(name));
        let names: Vec<&Name> =
            shape.fields().unwrap_or_default().0.iter().chain(functions).collect();
        self.suggest(diagnostic, id, names.into_iter())
    }

    /// Offers to import a file that an import of this one imports, if it has a function that fits.
    fn offer_import(&mut self, diagnostic: Diagnostic, id: RefId, types: &[Ty]) -> Diagnostic {
        let (db, key, seen) = (self.db, &self.body[id].path.key, self.tables().0);
        let mut further =
            seen.files[1..].iter().flat_map(|it| &view(db, it.0).files[1..]).map(|it| it.0);
        let Some(file) = further.find(|&file| {
            let set = dispatch_table(db, file).overloads.get(key, types.len()).into_iter();
            let mut set = set.flat_map(|it| it.candidates(&probes(types, true)));
            set.any(|it| self.trial(|cx| cx.fit(&it.signature, types, false).is_ok()))
        }) else {
            return diagnostic;
        };
        let path = declan_base_db::relative_to(file.path(db), self.id.file.parent(db));
        let path = path.to_string_lossy().replace('\\', "/");
        let first =
            seen.files.get(1).and_then(|it| it.1).map_or(self.id, |it| it.item).anchor(At::Item);
        let fix = Fix::new(
            format!("Import `{path}`"),
            Placement::Before,
            first,
            format!("= module.import({path:?})\n"),
        );
        let help = format!("`{path}` has one that fits, but imports are not passed on");
        Diagnostic { fixes: vec![fix], ..diagnostic.help(help) }
    }
}
