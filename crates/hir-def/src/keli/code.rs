//! The body of a Keli declaration.

use la_arena::{Arena, Idx};
use smallvec::SmallVec;

use super::header::Annotation;
use crate::{At, LocalDef, Name, RefId, SpanId};

pub type ExprId = Idx<Expr>;

#[derive(Debug, Default, PartialEq)]
pub struct Code {
    pub exprs: Arena<Expr>,
    /// Absent for an import, a union and a type constructor.
    pub root: Option<ExprId>,
    /// The parser skipped the rest of the body, so its type may not be the one that was meant.
    pub is_cut_short: bool,
    pub params: SmallVec<[LocalDef; 2]>,
    /// What a function's result annotation would follow, if it has none.
    pub signature_end: Option<SpanId>,
    /// The locals in scope while it is being lowered.
    pub(super) scope: Vec<InScope>,
}

impl crate::Trim for Code {
    fn trim(&mut self, next: &mut Code) {
        self.exprs.trim(&mut next.exprs);
        self.scope.clear();
        self.scope.trim(&mut next.scope);
    }
}

#[derive(Debug, PartialEq)]
pub(super) struct InScope {
    pub(super) name: Name,
    pub(super) def: LocalDef,
    pub(super) range: declan_syntax::TextRange,
    pub(super) is_type: bool,
}

#[derive(Debug, Default, PartialEq)]
pub struct Expr {
    pub at: At,
    pub kind: ExprKind,
}

#[derive(Debug, Default, PartialEq)]
pub enum ExprKind {
    /// Its fault is already reported.
    #[default]
    Missing,
    Int(f64),
    Float(f64),
    String(Box<str>),
    Name(RefId),
    /// The parameter of the innermost short lambda.
    Subject,
    Array(Box<[ExprId]>),
    /// In the order written.
    Object(Box<[(Name, ExprId)]>),
    /// A short lambda has no parameter name.
    Lambda(Option<LocalDef>, ExprId),
    /// Flat, so that nothing recurses along a chain.
    Chain(ExprId, Box<[Message]>),
    JavaScript(Box<JavaScript>),
}

#[derive(Debug, PartialEq)]
pub enum Message {
    /// A call, property, tag or constructor. The use's name is the identifiers with spaces between
    /// them, and is empty after a dot that nothing follows.
    Send(RefId, SmallVec<[ExprId; 2]>),
    Match(Box<Matcher>),
}

#[derive(Debug, PartialEq)]
pub struct Matcher {
    /// Its first `if`.
    pub start: SpanId,
    pub whole: SpanId,
    pub branches: Vec<Branch>,
    /// A part of it is malformed, so it is not known which tags it covers.
    pub is_broken: bool,
}

#[derive(Debug, PartialEq)]
pub struct Branch {
    /// Absent for `else`.
    pub tag: Option<RefId>,
    pub binding: Option<LocalDef>,
    pub body: ExprId,
}

#[derive(Debug, PartialEq)]
pub struct JavaScript {
    pub text: String,
    /// The names that the text mentions, each once.
    pub mentions: Vec<Mention>,
    pub cast: Option<Annotation>,
}

/// `k$name` in JavaScript.
#[derive(Debug, PartialEq)]
pub struct Mention {
    pub name: Name,
    pub local: Option<LocalDef>,
    /// Each `member` of a `k$name.k$member`, which is how an import is reached.
    pub members: Vec<Name>,
}
