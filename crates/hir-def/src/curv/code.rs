//! What one item of a Curv file computes.

use std::ops::{Index, Range};

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use crate::{At, DeclarationId, LocalDef, LocalEdge, Name, Position, RefId, Text};

pub type ExprId = Idx<(Expr, At)>;

#[derive(Debug, Default, PartialEq)]
pub struct Code {
    pub role: Role,
    pub exprs: Arena<(Expr, At)>,
    /// What each plain `name = value` and each field stands for.
    pub values: FxHashMap<LocalDef, ExprId>,
    /// Whether it has an `r.name`.
    pub selects: bool,
    /// The names that are assigned to. A variable can be if it was declared after the position, or
    /// with no position anywhere.
    pub(super) writes: ThinVec<(RefId, Option<Position>)>,
    /// The positions between which `assert_error` swallows all faults.
    pub(super) guarded: ThinVec<Range<Position>>,
    /// Whether all of it lies in such a place; during lowering, whether the present phrase does.
    pub is_guarded: bool,
    /// How many faults lowering has swallowed there.
    pub(super) swallowed: u32,
    pub(super) ref_count: u32,
}

impl crate::Trim for Code {
    fn trim(&mut self, next: &mut Code) {
        self.exprs.trim(&mut next.exprs);
    }
}

impl Index<ExprId> for Code {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id].0
    }
}

#[derive(Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Nothing,
    Definition(Definition),
    /// The value of the file.
    Body(ExprId),
    /// The operand of an `include`.
    Operand(ExprId),
}

#[derive(Debug, PartialEq)]
pub enum Definition {
    Data(Pattern, ExprId),
    /// A name and a lambda: the only kind that may be recursive.
    Function(LocalDef, ExprId),
    Include(LocalEdge),
    Test(ExprId),
}

/// A recursive scope.
#[derive(Debug, PartialEq)]
pub struct Block {
    pub definitions: Vec<(DeclarationId, Definition)>,
    /// For a module: what it defines, sorted by name.
    pub members: Members,
}

pub type Members = Vec<(Name, LocalDef)>;

/// An expression, a generator or a statement: only a run tells them apart.
#[derive(Debug, Default, PartialEq)]
pub enum Expr {
    /// It is missing or wrong, which is reported.
    #[default]
    Invalid,
    Literal(Literal),
    Name(RefId),
    Template(Box<[Piece]>),
    List(Box<[ExprId]>),
    /// `(a, b)`: a list, whose items are spliced where it generates.
    Tuple(Box<[ExprId]>),
    /// A generator of fields, and the labels that it evidently has, sorted by name.
    Record(ExprId, Members),
    Module(Box<Block>),
    /// `label: value`, with the definition that a plain label makes.
    Field {
        label: ExprId,
        value: ExprId,
        def: Option<LocalDef>,
    },
    Spread(ExprId),
    Call {
        callee: ExprId,
        argument: ExprId,
    },
    /// `base.name`; the use is deferred.
    Member {
        base: ExprId,
        name: RefId,
    },
    /// `base."name"`.
    Labelled {
        base: ExprId,
        label: ExprId,
    },
    /// `base.[i, j]`, where `indices` is the list.
    Slice {
        base: ExprId,
        indices: ExprId,
    },
    Unary(Unary, ExprId),
    Binary(Binary, ExprId, ExprId),
    Range {
        first: ExprId,
        last: ExprId,
        step: Option<ExprId>,
        is_open: bool,
    },
    Lambda(Box<Lambda>),
    /// Holds a lambda whose pattern is a record.
    Parametric(ExprId),
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    Let(Box<Block>, ExprId),
    Do(Box<[ExprId]>, ExprId),
    Sequence(Box<[ExprId]>),
    /// Definitions that take effect together.
    Local(Box<[Definition]>),
    For {
        pattern: Box<Pattern>,
        list: ExprId,
        until: Option<ExprId>,
        body: ExprId,
    },
    While {
        condition: ExprId,
        body: ExprId,
    },
    /// The target is a name, a list of targets, or a selection from a target.
    Assign {
        target: ExprId,
        value: ExprId,
    },
    /// `target!f!g`.
    Mutate {
        target: ExprId,
        functions: Box<[ExprId]>,
    },
}

#[derive(Debug, PartialEq)]
pub enum Literal {
    Number(f64),
    Symbol(Name),
    Character(u8),
    Text(Text),
}

/// A part of a string.
#[derive(Debug, PartialEq)]
pub enum Piece {
    Text(Text),
    /// `$name`.
    Plain(ExprId),
    /// `$(value)`.
    Written(ExprId),
    /// `${items}`, as a list.
    Items(ExprId),
    /// `$[codes]`.
    Codes(ExprId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Minus,
    Plus,
    Not,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Join,
    /// `value :: predicate`.
    Check,
    /// `tree@index`.
    Index,
}

#[derive(Debug, PartialEq)]
pub struct Lambda {
    pub pattern: Pattern,
    pub body: ExprId,
    /// The numbers of the uses within it.
    pub refs: Range<u32>,
    /// The function of a recursive scope that it is, and how many arguments come before its own.
    pub name: Option<(LocalDef, u32)>,
}

#[derive(Debug, PartialEq)]
pub enum Pattern {
    Invalid,
    Skip,
    Bind(LocalDef),
    Literal(Literal),
    Checked(Box<Pattern>, ExprId),
    List(Box<[Pattern]>),
    Record(Box<[FieldPattern]>),
}

#[derive(Debug, PartialEq)]
pub struct FieldPattern {
    pub label: Name,
    pub pattern: Pattern,
    pub default: Option<ExprId>,
}

impl Pattern {
    /// Calls `f` for each name that it binds.
    pub fn each_name(&self, f: &mut impl FnMut(LocalDef)) {
        match self {
            Pattern::Bind(def) => f(*def),
            Pattern::Checked(inner, _) => inner.each_name(f),
            Pattern::List(items) => items.iter().for_each(|it| it.each_name(f)),
            Pattern::Record(fields) => fields.iter().for_each(|it| it.pattern.each_name(f)),
            Pattern::Invalid | Pattern::Skip | Pattern::Literal(_) => {}
        }
    }
}
