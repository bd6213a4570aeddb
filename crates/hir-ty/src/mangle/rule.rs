//! Carries the possible typings of a clause's variables through its body.

mod head;
mod messages;

use declan_hir_def::{
    Body, Diagnostic, ItemId,
    mangle::{
        Builtin, BuiltinKind,
        code::{Atom, Code, Literal, LiteralKind, Term, TermKind},
        declaration::{Declaration, Type},
    },
};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{
    builtins,
    program::{Row, Rows},
    relations::{Prefixes, fits, has_singleton, members, overlap, widen, within_limit},
};

/// With more typings than this, a variable on which they differ becomes unknown.
const MOST_TYPINGS: usize = 128;
/// The same holds as soon as there are two, in a clause of more variables than this.
const MOST_VARIABLES: usize = 200;

/// Where the rows of an atom's predicate come from.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Declared(ItemId, &'a Declaration),
    /// With no rows, its types are unknown.
    Inferred(&'a Rows),
    /// It has no `Decl`, and depends on the rule's own head. Its types are unknown.
    Recursive,
    Unknown,
}

impl<'a> Source<'a> {
    pub(super) fn rows(self) -> SmallVec<[&'a [Type]; 2]> {
        match self {
            Source::Declared(_, it) => it.bounds.iter().map(|it| &it.0[..]).collect(),
            Source::Inferred(rows) => rows.iter().map(|it| &it[..]).collect(),
            Source::Recursive | Source::Unknown => SmallVec::new(),
        }
    }
}

/// A type for each variable that has one so far.
type Typing = SmallVec<[Option<Type>; 4]>;

/// Why a typing was dropped: the term has one type, and needs another.
struct Conflict<'a> {
    term: &'a Term,
    has: Type,
    needs: Option<Type>,
}

type Step<'a> = Result<(), Conflict<'a>>;

pub(super) struct Rule<'a> {
    item: ItemId,
    body: &'a Body,
    code: &'a Code,
    /// One for each atom of the body.
    sources: &'a [Source<'a>],
    prefixes: &'a Prefixes,
    typings: SmallVec<[Typing; 1]>,
    /// Whether a variable remembers which name it is given. Only a `Singleton` in the head can ask.
    keeps_names: bool,
    /// The variables of the [`Source::Recursive`] atoms so far.
    from_recursion: FxHashSet<usize>,
    found: Vec<Diagnostic>,
}

impl<'a> Rule<'a> {
    pub(super) fn new(
        item: ItemId,
        body: &'a Body,
        code: &'a Code,
        sources: &'a [Source<'a>],
        prefixes: &'a Prefixes,
    ) -> Rule<'a> {
        let typings = smallvec![smallvec![None; code.variables as usize]];
        Rule {
            item,
            body,
            code,
            sources,
            prefixes,
            typings,
            keeps_names: false,
            from_recursion: FxHashSet::default(),
            found: Vec::new(),
        }
    }

    /// The rows that the clause gives its predicate, unless it has a fault.
    pub(super) fn infer(mut self, found: &mut Vec<Diagnostic>) -> Option<Rows> {
        let rows = self
            .run(None)
            .then(|| self.typings.iter().map(|it| self.head_row(it, false)).collect());
        found.append(&mut self.found);
        rows
    }

    pub(super) fn variable_types(mut self, declaration: Option<&Declaration>) -> Vec<Type> {
        self.run(declaration);
        let of = |index: usize| {
            Type::union(self.typings.iter().map(|it| it[index].clone().unwrap_or(Type::Unknown)))
        };
        (0..self.code.variables as usize).map(of).collect()
    }

    fn head_terms(&self) -> &'a [Term] {
        self.code.head.map_or(&[], |it| &self.code[it.arguments])
    }

    fn head_row(&self, typing: &Typing, is_exact: bool) -> Row {
        self.head_terms()
            .iter()
            .map(|it| within_limit(self.type_with(it, typing, is_exact)))
            .collect()
    }

    /// Whether any typing gets through.
    fn run(&mut self, declaration: Option<&Declaration>) -> bool {
        self.keeps_names =
            declaration.iter().flat_map(|it| &it.bounds).any(|it| it.0.iter().any(has_singleton));
        for (index, term) in self.head_terms().iter().enumerate() {
            if let Some((variable, it)) =
                term.variable().zip(declaration.filter(|it| it.is_input(index)))
            {
                let column = it.bounds.iter().map(|it| it.0[index].clone());
                self.typings[0][variable] =
                    Some(if it.bounds.is_empty() { Type::Any } else { Type::union(column) });
            }
        }
        // A negation may stand before the atoms that bind its variables.
        for is_late in [false, true] {
            let mut sources = self.sources.iter().copied();
            for literal in &self.code.body {
                let source = if matches!(literal.kind, LiteralKind::Atom(_)) {
                    sources.next()
                } else {
                    None
                };
                let is_negation = literal.is_negated && literal.kind != LiteralKind::Equal;
                let source = source.unwrap_or(Source::Unknown);
                if is_negation == is_late
                    && let Err(conflict) = self.literal(literal, source)
                {
                    self.report(conflict, literal, source);
                    return false;
                }
            }
        }
        let times = self.code.head.map_or(&[][..], |it| &self.code[it.when]);
        if !times.is_empty()
            && let Err(conflict) = self.narrow_to_times(times)
        {
            self.found.push(self.describe(&conflict, "`@[...]`"));
            return false;
        }
        self.lets();
        true
    }

    /// Tries each typing in each of `ways`, and keeps those that `step` lets through. If it lets
    /// none, gives the first reason.
    fn advance<W: Copy>(
        &mut self,
        ways: &[W],
        step: impl Fn(&Self, &mut Typing, W) -> Step<'a>,
    ) -> Step<'a> {
        let (mut old, mut first) = (std::mem::take(&mut self.typings), None);
        if let [way] = ways {
            old.retain(|it| step(self, it, *way).map_err(|it| _ = first.get_or_insert(it)).is_ok());
            self.typings = old;
        } else {
            for (typing, &way) in old.iter().flat_map(|it| ways.iter().map(move |way| (it, way))) {
                let mut typing = typing.clone();
                match step(self, &mut typing, way) {
                    Ok(()) => self.keep(typing),
                    Err(conflict) => _ = first.get_or_insert(conflict),
                }
            }
        }
        first.filter(|_| self.typings.is_empty()).map_or(Ok(()), Err)
    }

    fn keep(&mut self, mut typing: Typing) {
        if self.typings.contains(&typing) {
            return;
        }
        if self.typings.len() >= MOST_TYPINGS || typing.len() > MOST_VARIABLES {
            for other in self.typings.drain(..) {
                let differing = typing.iter_mut().zip(other).filter(|(a, b)| *a != b);
                differing.for_each(|(it, _)| *it = Some(Type::Unknown));
            }
        }
        self.typings.push(typing);
    }

    fn literal(&mut self, literal: &'a Literal, source: Source<'a>) -> Step<'a> {
        let terms = &self.code[literal.arguments];
        match (literal.kind, terms) {
            (LiteralKind::Atom(atom), _) => self.atom(literal, atom, source),
            (LiteralKind::Builtin(builtin), _) => self.builtin(builtin, literal),
            (LiteralKind::Equal, [left, right]) if literal.is_negated => {
                self.advance(&[()], |it, typing, ()| it.differ(left, right, typing))
            }
            (LiteralKind::Equal, [left, right]) => {
                terms.iter().for_each(|it| self.warn_of_call(it));
                self.advance(&[()], |it, typing, ()| it.equate(left, right, typing))
            }
            _ => Ok(()),
        }
    }

    fn atom(&mut self, literal: &'a Literal, atom: Atom, source: Source<'a>) -> Step<'a> {
        let (terms, rows) = (&self.code[literal.arguments], source.rows());
        if literal.is_negated {
            // Upstream never sees a negation that holds `_`.
            let is_checked = !rows.is_empty() && !terms.iter().any(Term::is_wildcard);
            return self.advance(&[()], |_, typing, ()| {
                let tries =
                    rows.iter().map(|row| narrow_all(terms, row.iter(), &mut typing.clone()));
                tries.reduce(Result::or).filter(|_| is_checked).unwrap_or(Ok(()))
            });
        }
        if matches!(source, Source::Recursive) {
            self.from_recursion.extend(terms.iter().filter_map(Term::variable));
        }
        if rows.is_empty() {
            let each =
                if matches!(source, Source::Declared(..)) { &Type::Any } else { &Type::Unknown };
            self.advance(&[()], |_, typing, ()| {
                narrow_all(terms, std::iter::repeat(each), typing)
            })?;
        } else {
            self.warn_of_constants(literal, &rows);
            self.advance(&rows, |_, typing, row| narrow_all(terms, row.iter(), typing))?;
        }
        if atom.when.is_empty() { Ok(()) } else { self.narrow_to_times(&self.code[atom.when]) }
    }

    fn narrow_to_times(&mut self, times: &'a [Term]) -> Step<'a> {
        self.advance(&[()], |_, typing, ()| {
            narrow_all(times, std::iter::repeat(&Type::Time), typing)
        })
    }

    fn builtin(&mut self, builtin: Builtin, literal: &Literal) -> Step<'a> {
        let terms = &self.code[literal.arguments];
        let row = |it: &Self, typing: &Typing| {
            let types: SmallVec<[Type; 3]> = terms
                .iter()
                .enumerate()
                .map(|(index, term)| it.type_with(term, typing, builtins::is_label(builtin, index)))
                .collect();
            builtins::row(builtin, &types).ok_or_else(|| {
                let whole = usize::from(builtin.is_output(0));
                Conflict { term: &terms[whole], has: types[whole].clone(), needs: None }
            })
        };
        if !literal.is_negated {
            self.advance(&[()], |it, typing, ()| {
                narrow_all(terms, row(it, typing)?.iter(), typing)
            })?;
            if let [only] = &self.typings[..]
                && !builtin.name().starts_with(":match_")
                && let Ok(row) = row(self, only)
            {
                self.warn_of_constants(literal, &[&row]);
            }
            return Ok(());
        }
        self.advance(&[()], |it, typing, ()| {
            let Ok(row) = row(it, typing) else { return Ok(()) };
            let (Some(index), ":match_prefix") = (terms[0].variable(), builtin.name()) else {
                return narrow_all(terms, row.iter(), &mut typing.clone());
            };
            // What is not below the prefix is in the other members of a union.
            if let (Some(ty @ Type::Union(_)), Type::Prefix(_)) = (&typing[index], &row[0]) {
                typing[index] =
                    Some(Type::union(members(ty).iter().filter(|it| !fits(it, &row[0])).cloned()));
            }
            Ok(())
        })
    }

    fn common_type(
        &self,
        left: &'a Term,
        right: &'a Term,
        typing: &Typing,
    ) -> Result<Type, Conflict<'a>> {
        let (left, right) = if left.variable().is_some() { (left, right) } else { (right, left) };
        let (has, needs) = (self.type_of(left, typing), self.type_of(right, typing));
        let loosely =
            || overlap(&self.type_with(left, typing, false), &self.type_with(right, typing, false));
        match overlap(&has, &needs).or_else(loosely) {
            Some(common) => Ok(within_limit(common)),
            None => {
                Err(Conflict { term: left, has, needs: Some(self.type_with(right, typing, false)) })
            }
        }
    }

    fn equate(&self, left: &'a Term, right: &'a Term, typing: &mut Typing) -> Step<'a> {
        if left.variable().or(right.variable()).is_none() {
            return Ok(());
        }
        self.check_call(left, typing)?;
        self.check_call(right, typing)?;
        let is_new = |it: &Term| it.variable().is_some_and(|it| typing[it].is_none());
        let common = match (is_new(left), is_new(right)) {
            (true, _) => within_limit(self.type_of(right, typing)),
            (_, true) => within_limit(self.type_of(left, typing)),
            _ => self.common_type(left, right, typing)?,
        };
        [left, right]
            .iter()
            .filter_map(|it| it.variable())
            .for_each(|it| typing[it] = Some(common.clone()));
        Ok(())
    }

    fn differ(&self, left: &'a Term, right: &'a Term, typing: &mut Typing) -> Step<'a> {
        if self.common_type(left, right, typing)? != Type::Any {
            // Upstream narrows an `/any` here, though nothing is learnt. Neither reading is an error.
            for index in [left, right].iter().filter_map(|it| it.variable()) {
                typing[index]
                    .iter_mut()
                    .filter(|it| **it == Type::Any)
                    .for_each(|it| *it = Type::Unknown);
            }
        }
        Ok(())
    }

    /// Whether the arguments of a call can have the types that its function takes.
    fn check_call(&self, call: &'a Term, typing: &Typing) -> Step<'a> {
        let TermKind::Call(Some(function), arguments) = call.kind else { return Ok(()) };
        // Outside a group, a reducer takes a list.
        if function.kind() == BuiltinKind::Reducer || function.name() == "fn:string:concat" {
            return Ok(());
        }
        for (index, term) in self.code[arguments].iter().enumerate() {
            self.check_call(term, typing)?;
            let needs = builtins::parameter(function, index);
            if *needs != Type::Unknown
                && let has = self.type_of(term, typing)
                && overlap(&has, needs).is_none()
            {
                return Err(Conflict { term, has, needs: Some(needs.clone()) });
            }
        }
        Ok(())
    }

    fn lets(&mut self) {
        for (variable, call) in self.code.lets() {
            let mut typings = std::mem::take(&mut self.typings);
            let mut faults = Vec::new();
            for typing in &mut typings {
                let fault = self.check_call(call, typing).err();
                let ty = if fault.is_some() {
                    Type::Unknown
                } else {
                    within_limit(self.type_of(call, typing))
                };
                faults.extend(fault);
                variable.variable().into_iter().for_each(|it| typing[it] = Some(ty.clone()));
            }
            if let Some(conflict) = faults.first().filter(|_| faults.len() == typings.len()) {
                self.found.push(self.describe(conflict, "the function").as_warning());
            }
            self.typings = typings;
        }
    }

    fn type_of(&self, term: &Term, typing: &Typing) -> Type {
        self.type_with(term, typing, self.keeps_names)
    }

    /// A name constant has its own singleton type if `is_exact`, and else that of its prefix.
    fn type_with(&self, term: &Term, typing: &Typing, is_exact: bool) -> Type {
        match &term.kind {
            TermKind::Variable(index) => typing[*index as usize].clone().unwrap_or(Type::Unknown),
            TermKind::Name(name) if is_exact => Type::Singleton(*name),
            TermKind::Name(name) => widen(&Type::Singleton(*name), self.prefixes),
            TermKind::Number(_) => Type::Number,
            TermKind::Float(_) => Type::Float,
            TermKind::String(_) => Type::String,
            TermKind::Bytes(_) => Type::Bytes,
            TermKind::Time(_) | TermKind::Now => Type::Time,
            TermKind::Duration(_) => Type::Duration,
            TermKind::Call(Some(function), arguments) => {
                let argument = |(index, it)| {
                    self.type_with(it, typing, is_exact || builtins::is_label(*function, index))
                };
                builtins::result(
                    *function,
                    self.code[*arguments].iter().enumerate().map(argument).collect(),
                )
            }
            TermKind::Call(None, _) | TermKind::Wildcard | TermKind::Missing => Type::Unknown,
        }
    }
}

/// Narrows each variable among `terms` to its overlap with the type in its place.
fn narrow_all<'a, 't>(
    terms: &'a [Term],
    row: impl Iterator<Item = &'t Type>,
    typing: &mut Typing,
) -> Step<'a> {
    for (term, needs) in terms.iter().zip(row) {
        let Some(index) = term.variable() else { continue };
        typing[index] = Some(match &typing[index] {
            None => needs.clone(),
            Some(has) => overlap(has, needs).ok_or_else(|| Conflict {
                term,
                has: has.clone(),
                needs: Some(needs.clone()),
            })?,
        });
    }
    Ok(())
}
