//! What an item keeps for types and constants: its expressions and types in one flat list, and what
//! each of its definitions is made of. Statements leave nothing but their expressions.

use std::ops::Range;

use declan_syntax::SyntaxKind;
use thin_vec::ThinVec;

use super::Basic;
use crate::{Body, DefDatabase, DefId, Handle, Home, LocalDef, Name, Position, RefId, SpanId};

/// The letters that mean another character after a backslash, and those characters.
pub const ESCAPES: [(char, char); 8] = [
    ('0', '\0'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
];

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Code {
    /// Each comes after its operands, so a pass from first to last needs no recursion.
    exprs: Vec<Expr>,
    /// Sorted by definition.
    declarations: Vec<Declaration>,
    pub(super) attributes: ThinVec<Attribute>,
    /// The expressions that are parameters of attributes, in order.
    pub(super) metadata: ThinVec<Range<ExprId>>,
    /// Whether a rule on values could fail here.
    pub has_constants: bool,
    /// Whether an aggregate, a template or an enum is declared inside the body.
    pub has_local_types: bool,
    /// Only set during lowering.
    pub(super) state: State,
}

impl crate::Trim for Code {
    fn trim(&mut self, next: &mut Code) {
        self.exprs.trim(&mut next.exprs);
        self.declarations.trim(&mut next.declarations);
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct State {
    /// Where the labels of the present function go, and the tag of their keys.
    pub(super) labels: Option<(Home, u32)>,
    pub(super) is_in_constructor: bool,
    pub(super) is_in_attribute: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExprId(u32);

impl ExprId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An expression or a type. Operators are the kinds of their tokens.
#[derive(Debug, PartialEq, Eq)]
pub enum Expr {
    /// Its fault is already reported.
    Missing,
    /// Has no known type and is no constant: a float, an array, `null`.
    Opaque,
    Integer(u64),
    /// The digits of a larger one, and their radix.
    BigInteger(Box<str>, u32),
    Bool(bool),
    String(Box<str>),
    Name(RefId),
    Member(ExprId, RefId),
    /// Something with template arguments.
    Instance(ExprId, Box<[ExprId]>),
    Super(Position),
    /// The callee and the number of arguments.
    Call(ExprId, u32),
    Index(ExprId),
    Slice(ExprId),
    /// A value and a type.
    Cast(ExprId, ExprId),
    Prefix(SyntaxKind, ExprId),
    /// An operator that can fail has the place of its right operand.
    Binary(SyntaxKind, ExprId, ExprId, Option<SpanId>),
    /// The target of an assignment, `++` or `--`.
    Write {
        target: ExprId,
        is_in_constructor: bool,
    },
    Echo(Echo, SpanId),
    /// A dotted name that stands for its declaration, and is no use of it.
    Subject(ExprId),

    /// A dotted name, or `super`, where a type is due.
    Type(ExprId),
    Basic(Basic),
    Auto,
    Pointer(ExprId),
    /// The element type and the length.
    Array(ExprId, Option<ExprId>),
    /// The type of each parameter, and the result.
    Signature(Box<[ExprId]>, Option<ExprId>),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Echo {
    Line,
    Semver,
    Is(ExprId, ExprId),
    /// With `class`, `struct`, `union` or `interface`.
    IsKind(ExprId, SyntaxKind),
    HasAttribute(ExprId, Box<str>),
    AttributeParameter(Box<AttributeParameter>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct AttributeParameter {
    pub subject: ExprId,
    pub attribute: Name,
    pub index: Placed,
}

/// An expression that a message may point at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Placed {
    pub expr: ExprId,
    pub span: SpanId,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Attribute {
    pub name: Name,
    pub parameters: Vec<ExprId>,
    pub span: SpanId,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Declaration {
    pub def: LocalDef,
    pub parts: Parts,
    pub(super) attributes: Range<u32>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Parts {
    /// Also a field or a parameter.
    Variable {
        ty: ExprId,
        initializer: Option<Placed>,
        is_const: bool,
        is_field: bool,
    },
    Function {
        result: Option<ExprId>,
        /// From its name to its result.
        signature: SpanId,
    },
    Alias(ExprId),
    Aggregate {
        keyword: SyntaxKind,
        /// Those of a class or an interface.
        bases: Box<[Placed]>,
    },
    Enum(Option<Placed>),
    Member {
        owner: Handle<LocalDef>,
        initializer: Option<Placed>,
        count: Count,
    },
}

/// How an enum member with no initializer gets its value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Count {
    /// The last member before it that has an initializer.
    pub from: Option<Handle<LocalDef>>,
    /// What to add to that member, or to 0.
    pub steps: u32,
}

impl Code {
    pub fn of(body: &Body) -> Option<&Code> {
        body.code()
    }

    /// The declaration of `def`, with the code that holds it.
    pub fn find(db: &dyn DefDatabase, def: DefId) -> Option<(&Code, &Declaration)> {
        let DefId::Source(item, local) = def else { return None };
        let code = Code::of(crate::body(db, item)?)?;
        Some((code, code.declaration(local)?))
    }

    pub fn exprs(&self) -> impl ExactSizeIterator<Item = (ExprId, &Expr)> {
        self.exprs.iter().enumerate().map(|(index, expr)| (ExprId(index as u32), expr))
    }

    /// The expressions after `id`. The first is often the one that it is an operand of.
    pub fn after(&self, id: ExprId) -> impl Iterator<Item = &Expr> {
        self.exprs[id.index() + 1..].iter()
    }

    /// The use that `id` ends in, if it is a dotted name.
    pub fn last_name(&self, mut id: ExprId) -> Option<RefId> {
        loop {
            match self[id] {
                Expr::Name(name) | Expr::Member(_, name) => return Some(name),
                Expr::Instance(inner, _) | Expr::Subject(inner) | Expr::Type(inner) => id = inner,
                _ => return None,
            }
        }
    }

    pub fn declarations(&self) -> &[Declaration] {
        &self.declarations
    }

    pub fn declaration(&self, def: LocalDef) -> Option<&Declaration> {
        let index = self.declarations.binary_search_by_key(&def, |it| it.def).ok()?;
        Some(&self.declarations[index])
    }

    pub fn attributes(&self, of: &Declaration) -> &[Attribute] {
        &self.attributes[of.attributes.start as usize..of.attributes.end as usize]
    }

    /// Whether `id` lies in an attribute, where nothing is a fault until an echo fetches it.
    pub fn is_metadata(&self, id: ExprId) -> bool {
        let next = self.metadata.get(self.metadata.partition_point(|it| it.end <= id));
        next.is_some_and(|it| it.contains(&id))
    }

    pub(super) fn next_id(&self) -> ExprId {
        ExprId(self.exprs.len() as u32)
    }

    pub(super) fn push(&mut self, expr: Expr) -> ExprId {
        self.exprs.push(expr);
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub(super) fn declare(&mut self, def: LocalDef, parts: Parts, attributes: Range<u32>) {
        let index = self.declarations.partition_point(|it| it.def < def);
        self.declarations.insert(index, Declaration { def, parts, attributes });
    }
}

impl std::ops::Index<ExprId> for Code {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.index()]
    }
}
