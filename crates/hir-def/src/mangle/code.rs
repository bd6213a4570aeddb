//! A clause as the later layers read it. Its terms lie in one list, so it takes few allocations.

use std::{mem::discriminant, ops::Index};

use super::Builtin;
use crate::{At, LocalDef, Name, RefId, SpanId};

/// The code of an item. A `Decl` has only a head, and a line of the header has none.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Code {
    pub head: Option<Head>,
    pub body: Vec<Literal>,
    pub transform: Option<Box<Transform>>,
    pub terms: Vec<Term>,
    /// How many named variables it has. Variable `n` is the body's inner definition `n`.
    pub variables: u32,
    pub is_declaration: bool,
    /// A part of it is missing or malformed, which has been reported.
    pub is_broken: bool,
}

impl crate::Trim for Code {
    fn trim(&mut self, next: &mut Code) {
        self.body.trim(&mut next.body);
        self.terms.trim(&mut next.terms);
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Head {
    pub def: LocalDef,
    pub arguments: Terms,
    /// The points of `@[...]`: none, one or two.
    pub when: Terms,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Literal {
    pub kind: LiteralKind,
    pub is_negated: bool,
    pub arguments: Terms,
    pub span: SpanId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LiteralKind {
    Atom(Atom),
    /// Also `<` and its kin.
    Builtin(Builtin),
    /// `=`, or if negated `!=`.
    Equal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Atom {
    pub predicate: RefId,
    pub when: Terms,
    pub window: Option<Window>,
}

impl Atom {
    pub fn is_timed(&self) -> bool {
        !self.when.is_empty() || self.window.is_some()
    }
}

/// `<-[a, b]` and its kin.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub is_future: bool,
    pub is_throughout: bool,
    pub points: Terms,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Transform {
    /// The arguments of `do fn:group_by`.
    pub keys: Option<Terms>,
    /// For each `let`, its variable and then its call.
    pub lets: Vec<Terms>,
}

/// A run of [`Code::terms`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Terms {
    pub(super) start: u32,
    pub(super) len: u32,
}

impl Terms {
    pub fn len(self) -> usize {
        self.len as usize
    }

    pub fn is_empty(self) -> bool {
        self.len == 0
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Term {
    pub kind: TermKind,
    pub at: At,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TermKind {
    Wildcard,
    Variable(u32),
    Name(Name),
    Number(i64),
    /// The bits of the float.
    Float(u64),
    String(Box<str>),
    Bytes(Box<[u8]>),
    /// In nanoseconds, as is a duration.
    Time(i64),
    Duration(i64),
    Now,
    /// Also the bracket forms. It has no function if that is unknown or given the wrong arity.
    Call(Option<Builtin>, Terms),
    Missing,
}

impl Term {
    pub fn variable(&self) -> Option<usize> {
        match self.kind {
            TermKind::Variable(index) => Some(index as usize),
            _ => None,
        }
    }

    pub fn is_wildcard(&self) -> bool {
        matches!(self.kind, TermKind::Wildcard)
    }
}

impl Index<Terms> for Code {
    type Output = [Term];

    fn index(&self, terms: Terms) -> &[Term] {
        &self.terms[terms.start as usize..][..terms.len()]
    }
}

impl Code {
    /// Calls `f` on each variable and `_` in `terms`, at any depth.
    pub fn each_variable<'a>(&'a self, terms: &'a [Term], f: &mut impl FnMut(&'a Term)) {
        for term in terms {
            match term.kind {
                TermKind::Variable(_) | TermKind::Wildcard => f(term),
                TermKind::Call(_, arguments) => self.each_variable(&self[arguments], f),
                _ => {}
            }
        }
    }

    pub fn is_aggregation(&self) -> bool {
        self.transform.as_ref().is_some_and(|it| it.keys.is_some())
    }

    /// The variable and the call of each `let`.
    pub fn lets(&self) -> impl Iterator<Item = (&Term, &Term)> {
        let lets = self.transform.iter().flat_map(|it| &it.lets);
        lets.filter_map(|&it| self[it].first().zip(self[it].get(1)))
    }

    /// Whether the two differ at most in the values of their numbers, strings and times.
    pub fn has_shape_of(&self, other: &Code) -> bool {
        let is_alike = |(a, b): (&Term, &Term)| match a.kind {
            TermKind::Variable(_) | TermKind::Name(_) | TermKind::Call(..) => a == b,
            _ => a.at == b.at && discriminant(&a.kind) == discriminant(&b.kind),
        };
        (
            self.head,
            &self.body,
            &self.transform,
            self.is_declaration,
            self.is_broken,
            self.terms.len(),
        ) == (
            other.head,
            &other.body,
            &other.transform,
            other.is_declaration,
            other.is_broken,
            other.terms.len(),
        ) && self.terms.iter().zip(&other.terms).all(is_alike)
    }
}
