//! The code of one item: what the checks look at, and what the evaluator runs.
//!
//! Declarations leave no node. Evaluation is lazy, so it is enough that each [`Variable`] knows
//! where its value comes from and how many functions lie around it.

use la_arena::{Arena, Idx};
use thin_vec::ThinVec;

use crate::{
    DeclarationId, LocalDef, LocalEdge, Name, Namespace, NamespacePath, Position, Ref, RefId,
    Search, SpanId, Text,
};

pub type ExprId = Idx<Expr>;
pub type PatId = Idx<Pat>;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Code {
    pub exprs: Arena<Expr>,
    pub pats: Arena<Pat>,
    pub variables: Vec<Variable>,
    pub records: ThinVec<RecordCode>,
    /// The program's value, if this item is its body.
    pub result: Option<ExprId>,
    pub(super) checks: ThinVec<Check>,
    /// The item stands in a `let rec`.
    pub(super) is_recursive: bool,
    /// The item and the declaration before it could share a `let rec`.
    pub(super) joins_previous: bool,
    /// The nested declarations of which the same holds.
    pub(super) joining: ThinVec<DeclarationId>,
    /// The current namespace at each absolute use that lies in one, which its path does not tell.
    pub(super) namespaces: ThinVec<(RefId, Namespace)>,
    /// While lowering: how many functions lie around this place.
    pub(super) level: u32,
    /// While lowering: the innermost `{...}`, if this place is directly in one.
    pub(super) lifting: Option<Lifting>,
}

impl crate::Trim for Code {
    fn trim(&mut self, next: &mut Code) {
        self.exprs.trim(&mut next.exprs);
        self.pats.trim(&mut next.pats);
        self.variables.trim(&mut next.variables);
    }
}

impl Code {
    /// The current namespace at a use of a name.
    pub(super) fn namespace_of(&self, id: RefId, it: &Ref) -> Namespace {
        if let Search::From(current) = &it.path.search {
            return *current;
        }
        let index = self.namespaces.binary_search_by_key(&id, |it| it.0);
        index.map(|it| self.namespaces[it].1).unwrap_or_default()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Lifting {
    /// The level outside the braces.
    pub(super) level: u32,
    /// Each `%x` so far, and the parameter that stands for it.
    pub(super) parts: ThinVec<(PatId, ExprId)>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub enum Expr {
    /// A syntax error.
    #[default]
    Missing,
    Literal(Literal),
    Name(RefId),
    /// The parameter that stands for a `%x`.
    Lifted(PatId),
    /// `?name`.
    Implicit(Name, SpanId),
    /// Pairs, nested to the right. With no parts, the unit.
    Tuple(Box<[ExprId]>),
    List(Box<[ExprId]>),
    Apply(ExprId, ExprId),
    /// A function of as many parameters as each case has patterns, perhaps none.
    Function(Box<[Case]>, SpanId),
    If(ExprId, ExprId, ExprId),
    Imply(Box<[(Name, ExprId)]>, ExprId),
    /// A record constructor or function, with members by name.
    Record(RefId, Box<[(RefId, ExprId)]>),
    /// A special form with its annotations.
    Special(RefId, Box<[ExprId]>),
    /// `@Type`.
    Type(TypeTest),
    /// As it is written.
    Anchor(Text),
    Splice(ExprId, SpanId),
    Quote(SpanId),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Literal {
    /// As it is written.
    Number(Text),
    Text(Text),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Case {
    pub patterns: Box<[PatId]>,
    pub body: ExprId,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub enum Pat {
    /// `_`, or a syntax error.
    #[default]
    Wildcard,
    Bind(Binder),
    Literal(Literal),
    /// A constructor with its arguments. Without any it may be a record's, and then the edge binds
    /// the members.
    Constructor(RefId, Box<[PatId]>, Option<LocalEdge>),
    Tuple(Box<[PatId]>),
    /// The first elements, and the rest if there may be more.
    List(Box<[PatId]>, Option<PatId>),
    All(Box<[PatId]>),
    /// `pattern :? Type`.
    Test(PatId, TypeTest),
}

/// A type that a value is tested for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TypeTest {
    /// Its name, if it is one name with or without arguments.
    pub head: Option<RefId>,
    pub span: SpanId,
}

/// What gives values to names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binder {
    Def(LocalDef),
    /// A record pattern, which binds every member.
    Members(LocalEdge),
    Lifted(PatId),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Variable {
    pub binder: Binder,
    /// How many functions lie around it, its own included if it is a parameter.
    pub level: u32,
    pub origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Parameter,
    /// `name = value`.
    Value(ExprId),
    /// `pattern = value`.
    Pattern(PatId, ExprId),
    /// A predicate type: its supertype and its predicate.
    Predicate(TypeTest, ExprId),
}

/// The code of a record constructor or a record function.
#[derive(Debug, PartialEq, Eq)]
pub struct RecordCode {
    pub def: LocalDef,
    /// How many functions lie around its declaration.
    pub level: u32,
    pub defaults: Box<[(LocalDef, ExprId)]>,
    /// A function's body. That and its defaults lie one level deeper.
    pub body: Option<ExprId>,
}

/// A rule that can be checked only once names are resolved, on something that leaves no code.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Check {
    /// A type, and for each of its arguments the place of the range, if it is one.
    Type(RefId, Box<[Option<SpanId>]>),
    /// A namespace that names are taken from.
    Namespace(NamespacePath, Position, SpanId),
    /// A name in the list of a `with`.
    WithItem(RefId),
    /// A constructor whose members a record inherits.
    Inherited(RefId),
    /// A name that is exposed inside a function.
    Exposed(RefId),
}
