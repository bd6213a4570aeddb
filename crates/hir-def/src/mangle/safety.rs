//! Rule safety: every variable has a value where one is needed, and times stand where they belong.

use smallvec::{SmallVec, smallvec};

use super::{
    Builtin, BuiltinKind, UPSTREAM_DIFFERS,
    code::{Atom, Code, Head, Literal, LiteralKind, Term, TermKind},
    codes::{BOUND_OUTPUT, INVALID_TRANSFORM, TEMPORAL_MISMATCH, UNBOUND_VARIABLE},
    declaration::Declaration,
    declaration_of, spell,
};
use crate::{
    At, Binding, Body, Def, DefId, Diagnostic, Fix, ItemId, Local, LocalDef, Placement, Resolution,
    Resolver, nearest,
};

#[derive(Clone, Default)]
struct Variable {
    is_bound: bool,
    /// It is bound only by `=` with another variable, which upstream does not always follow.
    is_copy: bool,
    is_defined: bool,
    is_key: bool,
    /// A fault of it has been reported.
    is_excused: bool,
    /// The variables that it has been equated with while neither had a value.
    equals: SmallVec<[u32; 2]>,
}

struct Check<'a> {
    item: ItemId,
    body: &'a Body,
    code: &'a Code,
    variables: SmallVec<[Variable; 8]>,
    /// What must be bound by the end of the body, and what to say if it is not.
    owed: SmallVec<[(&'a Term, Debt); 4]>,
    found: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq)]
enum Debt {
    Body,
    /// An argument that a `mode` marks as an input.
    Input,
    Negation,
    /// The right side of `Bound = New`, which upstream takes as unbound unless an atom binds it.
    Copy,
}

pub(super) fn check(
    resolver: &Resolver<'_>,
    item: ItemId,
    body: &Body,
    code: &Code,
    resolution: &Resolution,
) -> Vec<Diagnostic> {
    let Some(head) = code.head else { return Vec::new() };
    let variables = smallvec![Variable::default(); code.variables as usize];
    let mut it = Check { item, body, code, variables, owed: SmallVec::new(), found: Vec::new() };
    // A plain predicate has no time and no input, so only a use with a time can be wrong.
    let chief = |binding: Option<&Binding>, has_time: bool| {
        let id = binding.filter(|it| has_time || !it.is_plain)?.def;
        Some((id, resolver.def(id)?))
    };
    let has_time = !code[head.when].iter().all(Term::is_wildcard);
    let own = resolver.file_map().overloads(&body.def(head.def).key).first();
    if let Some((id, def)) = chief(own, has_time) {
        it.check_time(
            id,
            def,
            head.def.into(),
            if is_temporal(def) { !head.when.is_empty() } else { has_time },
            true,
        );
        let inputs = code[head.arguments].iter().enumerate();
        let declaration = declaration_of(def);
        let is_input = |index| declaration.is_some_and(|it| it.is_input(index));
        inputs.filter(|(index, _)| is_input(*index)).for_each(|(_, term)| it.bind(term));
        if declaration.is_some_and(|it| it.is_broken) {
            return it.found;
        }
    }
    for literal in &code.body {
        match literal.kind {
            LiteralKind::Atom(atom) => {
                let used = chief(resolution.binding(atom.predicate), atom.is_timed());
                if let Some((id, def)) = used.filter(|_| !literal.is_negated) {
                    it.check_time(id, def, literal.span.into(), atom.is_timed(), false);
                }
                it.atom(literal, atom, used.and_then(|(_, def)| declaration_of(def)));
            }
            LiteralKind::Builtin(_) if literal.is_negated => {
                it.owe(&code[literal.arguments], Debt::Negation)
            }
            LiteralKind::Builtin(builtin) => it.builtin(builtin, &code[literal.arguments]),
            LiteralKind::Equal if literal.is_negated => {
                it.owe(&code[literal.arguments], Debt::Body)
            }
            LiteralKind::Equal => it.equation(&code[literal.arguments]),
        }
    }
    it.settle();
    it.transform();
    it.head(head);
    it.found
}

/// Whether the predicate whose chief definition this is holds over time.
pub(super) fn is_temporal(chief: &Def) -> bool {
    declaration_of(chief).map_or(chief.detail.is_some(), |it| it.is_temporal)
}

impl<'a> Check<'a> {
    fn name_of(&self, index: usize) -> &'a str {
        &self.body.def(LocalDef(Local::new(true, index))).key.name
    }

    fn name(&self, term: &Term) -> &'a str {
        term.variable().map_or("_", |it| self.name_of(it))
    }

    fn state(&self, term: &Term) -> Option<&Variable> {
        term.variable().map(|it| &self.variables[it])
    }

    fn is_bound(&self, term: &Term) -> bool {
        self.state(term).map_or(!term.is_wildcard(), |it| it.is_bound)
    }

    fn bind(&mut self, term: &Term) {
        let Some(index) = term.variable() else { return };
        (self.variables[index].is_bound, self.variables[index].is_copy) = (true, false);
        let mut waiting = std::mem::take(&mut self.variables[index].equals);
        while let Some(other) = waiting.pop() {
            let other = &mut self.variables[other as usize];
            other.is_copy |= !std::mem::replace(&mut other.is_bound, true);
            waiting.append(&mut other.equals);
        }
    }

    fn bind_all(&mut self, terms: &'a [Term]) {
        self.code.each_variable(terms, &mut |it| self.bind(it));
    }

    fn owe(&mut self, terms: &'a [Term], debt: Debt) {
        self.code.each_variable(terms, &mut |it| self.owed.push((it, debt)));
    }

    /// Reports a fault of a variable, unless it has had one.
    fn blame(&mut self, term: &Term, fault: Diagnostic) {
        let state = term.variable().map(|it| &mut self.variables[it]);
        if state.is_none_or(|it| !std::mem::replace(&mut it.is_excused, true)) {
            self.found.push(fault);
        }
    }

    fn fault(
        &self,
        code: &'static declan_syntax::Code,
        term: &Term,
        message: String,
    ) -> Diagnostic {
        Diagnostic::new(code, self.item.anchor(term.at), message)
    }

    fn check_time(&mut self, id: DefId, def: &Def, at: At, has_time: bool, is_head: bool) {
        let declaration = declaration_of(def);
        if is_temporal(def) == has_time || declaration.is_some_and(|it| it.is_broken) {
            return;
        }
        let (name, needs) = (
            spell(&def.key),
            if is_head { "`@[...]`" } else { "`@[...]` or an operator such as `<-[0d, 7d]`" },
        );
        let message = match has_time {
            true => format!("`{name}` is not temporal, so it takes no time"),
            false => format!("`{name}` is temporal, so it needs {needs}"),
        };
        let note = match (declaration.is_some(), has_time) {
            (true, true) => "this `Decl` does not say `temporal`",
            (true, false) => "declared `temporal` here",
            (false, true) => "its first clause has no time",
            (false, false) => "its first clause has a time",
        };
        self.found.push(
            Diagnostic::new(TEMPORAL_MISMATCH, self.item.anchor(at), message)
                .related(id.anchor(), note),
        );
    }

    fn atom(&mut self, literal: &Literal, atom: Atom, declaration: Option<&Declaration>) {
        let arguments = &self.code[literal.arguments];
        if literal.is_negated {
            if let Some(wildcard) = arguments.iter().find(|it| it.is_wildcard()) {
                let message =
                    "the Go implementation ignores a negated atom that holds `_`".to_owned();
                let help = "to agree with it, negate a new predicate that leaves this argument out";
                self.found.push(self.fault(UPSTREAM_DIFFERS, wildcard, message).help(help));
            }
            return self.owe(arguments, Debt::Negation);
        }
        for (index, term) in arguments.iter().enumerate() {
            match declaration.is_some_and(|it| it.is_input(index)) && !atom.is_timed() {
                true => self.owe(std::slice::from_ref(term), Debt::Input),
                false => self.bind_all(std::slice::from_ref(term)),
            }
        }
        self.bind_all(&self.code[atom.when]);
        let points = atom.window.iter().flat_map(|it| &self.code[it.points]);
        self.owed.extend(points.filter(|it| it.variable().is_some()).map(|it| (it, Debt::Body)));
    }

    /// Reports the variables of `terms` that have no value yet.
    fn need(&mut self, terms: &'a [Term]) {
        self.code.each_variable(terms, &mut |term| {
            let name = self.name(term);
            if !self.is_bound(term) {
                let fault =
                    self.fault(UNBOUND_VARIABLE, term, format!("`{name}` has no value here"));
                let binder = term.variable().map(|it| At::Def(LocalDef(Local::new(true, it))));
                let fault = match binder.filter(|it| self.binds_later(*it)) {
                    Some(at) => fault
                        .related(self.item.anchor(at), "it gets one only here")
                        .help("a rule is read from left to right: move this literal further right"),
                    None => self.suggest(term, fault),
                };
                self.blame(term, fault);
            } else if self.state(term).is_some_and(|it| it.is_copy) {
                self.warn_of_copy(term);
            }
        });
    }

    /// Whether the definition of a variable is an argument of a positive atom.
    fn binds_later(&self, def: At) -> bool {
        let is_binder = |it: &&Literal| matches!(it.kind, LiteralKind::Atom(_)) && !it.is_negated;
        self.found.len() < MOST_EXPLAINED
            && self
                .code
                .body
                .iter()
                .filter(is_binder)
                .any(|it| self.code[it.arguments].iter().any(|it| it.at == def))
    }

    fn suggest(&self, term: &Term, fault: Diagnostic) -> Diagnostic {
        let count = if self.found.len() < MOST_EXPLAINED { self.variables.len() } else { 0 };
        let known =
            (0..count).filter(|&it| self.variables[it].is_bound || self.variables[it].is_defined);
        let near = nearest(self.name(term), known.map(|it| (self.name_of(it), self.name_of(it))));
        let Some(&near) = near.first() else { return fault };
        let fix = Fix::new(format!("Change to `{near}`"), Placement::Replace, fault.place, near);
        fault.help(format!("did you mean `{near}`?")).fix(fix)
    }

    fn warn_of_copy(&mut self, term: &Term) {
        let message = format!(
            "the Go implementation does not see that `=` gives `{}` a value",
            self.name(term)
        );
        let fault =
            self.fault(UPSTREAM_DIFFERS, term, message).help("use the other variable in its place");
        self.blame(term, fault);
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &'a [Term]) {
        for (_, term) in arguments.iter().enumerate().filter(|it| !builtin.is_output(it.0)) {
            self.need(std::slice::from_ref(term));
        }
        let outputs =
            || arguments.iter().enumerate().filter(|it| builtin.is_output(it.0)).map(|it| it.1);
        for term in outputs() {
            if self.is_bound(term) && !self.state(term).is_some_and(|it| it.is_copy) {
                let message = format!(
                    "`{}` gives a result here, so this must be a new variable",
                    builtin.name()
                );
                let fault = self.fault(BOUND_OUTPUT, term, message);
                self.found
                    .push(fault.help("write a new variable, and compare it with `=` afterwards"));
            }
        }
        outputs().for_each(|it| self.bind(it));
    }

    fn equation(&mut self, sides: &'a [Term]) {
        let [left, right] = sides else { return };
        for side in sides.iter().filter(|it| matches!(it.kind, TermKind::Call(..))) {
            self.need(std::slice::from_ref(side));
        }
        let is_value = |it: &Term| it.variable().is_none() && !it.is_wildcard();
        if is_value(left) || is_value(right) {
            self.bind(left);
            return self.bind(right);
        }
        if let (Some(a), Some(b)) = (left.variable(), right.variable()) {
            for (from, to) in [(a, b), (b, a)] {
                if self.variables[from].is_bound && !self.variables[to].is_bound {
                    self.bind(if to == a { left } else { right });
                    self.variables[to].is_copy = true;
                    self.owed.extend((to == b).then_some((right, Debt::Copy)));
                } else if !self.variables[from].is_bound {
                    self.variables[from].equals.push(to as u32);
                }
            }
        }
        self.owed.extend(sides.iter().filter(|it| !it.is_wildcard()).map(|it| (it, Debt::Body)));
    }

    fn settle(&mut self) {
        let mut owed = std::mem::take(&mut self.owed);
        owed.retain(|(term, debt)| {
            !self.is_bound(term)
                || (*debt == Debt::Copy && self.state(term).is_some_and(|it| it.is_copy))
        });
        owed.sort_by_key(|(_, debt)| *debt == Debt::Negation);
        let mut is_in_head = vec![false; if owed.is_empty() { 0 } else { self.variables.len() }];
        if let Some(head) = self.code.head.filter(|_| !owed.is_empty()) {
            let mut note =
                |it: &Term| it.variable().into_iter().for_each(|it| is_in_head[it] = true);
            self.code.each_variable(&self.code[head.arguments], &mut note);
            self.code.each_variable(&self.code[head.when], &mut note);
        }
        for (term, debt) in owed {
            let name = self.name(term);
            let fault = match debt {
                Debt::Copy => {
                    self.warn_of_copy(term);
                    continue;
                }
                Debt::Negation if term.variable().is_none_or(|it| is_in_head[it]) => continue,
                Debt::Negation => {
                    let message = format!(
                        "`{name}` stands only under `!`, so the Go implementation ignores this literal"
                    );
                    self.fault(UPSTREAM_DIFFERS, term, message).label("declan reads it as `_`")
                }
                Debt::Input => self
                    .fault(UNBOUND_VARIABLE, term, format!("nothing gives `{name}` a value"))
                    .label("the predicate's `mode` marks this argument as an input"),
                Debt::Body => {
                    self.fault(UNBOUND_VARIABLE, term, format!("nothing gives `{name}` a value"))
                }
            };
            self.blame(term, self.suggest(term, fault));
        }
    }

    fn transform(&mut self) {
        let Some(transform) = &self.code.transform else { return };
        for key in transform.keys.iter().flat_map(|it| &self.code[*it]) {
            let is_new = key.variable().map_or(key.is_wildcard(), |it| {
                !std::mem::replace(&mut self.variables[it].is_key, true)
            });
            if !is_new {
                let message = "the keys of `fn:group_by` are distinct variables".to_owned();
                self.found.push(self.fault(INVALID_TRANSFORM, key, message));
            } else if !self.is_bound(key) {
                self.report_unbound(key);
            }
        }
        let is_grouped = transform.keys.is_some();
        if !is_grouped {
            // Upstream lets a `let` use a later one, and fails only when it runs.
            self.code
                .lets()
                .filter_map(|it| it.0.variable())
                .for_each(|it| self.variables[it].is_defined = true);
        }
        for (index, (variable, call)) in self.code.lets().enumerate() {
            let is_reducer = matches!(call.kind, TermKind::Call(Some(it), _) if it.kind() == BuiltinKind::Reducer);
            if is_reducer && !is_grouped && index > 0 {
                let fault = self.fault(
                    INVALID_TRANSFORM,
                    call,
                    "a reducer needs groups to reduce".to_owned(),
                );
                self.found.push(fault.help("start the transform with `do fn:group_by(...),`"));
            }
            self.code.each_variable(std::slice::from_ref(call), &mut |it| {
                self.use_after_body(it, is_grouped && !is_reducer)
            });
            if variable.variable().is_some() && self.is_bound(variable) {
                let message =
                    format!("`let` may not define `{}`, which the body binds", self.name(variable));
                self.found.push(
                    self.fault(INVALID_TRANSFORM, variable, message)
                        .help("give the result a new name"),
                );
            }
            variable.variable().into_iter().for_each(|it| self.variables[it].is_defined = true);
        }
    }

    /// Checks a variable of a transform or of the head. `per_group` if it must have one value for a group.
    fn use_after_body(&mut self, term: &Term, per_group: bool) {
        match self.state(term) {
            Some(it) if it.is_defined => {}
            Some(it) if it.is_bound && per_group && !it.is_key => {
                let message = format!("`{}` has no single value after grouping", self.name(term));
                let help = "make it a key of `fn:group_by`, or reduce it in a `let`";
                self.blame(term, self.fault(INVALID_TRANSFORM, term, message).help(help));
            }
            Some(it) if it.is_bound => {}
            _ => self.report_unbound(term),
        }
    }

    fn report_unbound(&mut self, term: &Term) {
        let name = self.name(term);
        let (message, help) = match self.code.body.is_empty() {
            true => (
                format!("a fact holds no variables, and `{name}` is one"),
                "a constant starts with `/`, or is a string or a number",
            ),
            false if term.is_wildcard() => {
                ("`_` has no value to give".to_owned(), "name a variable that the body binds")
            }
            false => (
                format!("nothing gives `{name}` a value"),
                "use it in a positive atom of the body, or bind it with `=`",
            ),
        };
        self.blame(
            term,
            self.suggest(term, self.fault(UNBOUND_VARIABLE, term, message).help(help)),
        );
    }

    fn head(&mut self, head: Head) {
        let (code, is_grouped) = (self.code, self.code.is_aggregation());
        code.each_variable(&code[head.arguments], &mut |it| self.use_after_body(it, is_grouped));
        code[head.when]
            .iter()
            .filter(|it| it.variable().is_some())
            .for_each(|it| self.use_after_body(it, is_grouped));
    }
}

/// Looking for a mend scans the clause, so only this many of its faults get one.
const MOST_EXPLAINED: usize = 20;
