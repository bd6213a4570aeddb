//! The scope model: the few entries that every language lowers to.
//!
//! Lowering counts [`Position`]s as it goes. Each entry is visible from one position up to the end
//! of its scope, and of the visible entries for a key the one that began last wins. A sequential
//! entry begins where its declaration ends; a recursive one where its block starts. That one rule
//! gives shadowing, nesting, sequence and recursion.

use smallvec::SmallVec;
use thin_vec::ThinVec;

use crate::{
    At, DeclarationId, Handle, Key, Local, LocalDef, LocalEdge, Name, Namespace, NamespacePath,
    Path, Payload, SpanId,
};

/// A moment in the lowering of an item tree, or of one body.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(pub(crate) u32);

impl Position {
    /// Before every entry.
    pub const START: Position = Position(0);
    /// After every entry: only the outputs of the file are still visible.
    pub const END: Position = Position(u32::MAX - 1);
    pub(crate) const NEVER: Position = Position(u32::MAX);
}

/// What sort of thing a definition is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum DefKind {
    /// A name for a value.
    Variable,
    /// A name for a value that is known before the program runs.
    Constant,
    /// A parameter, or a name that a pattern binds.
    Parameter,
    /// A function.
    Function,
    /// A constructor or tag of a data type.
    Constructor,
    /// A member of a record or aggregate.
    Field,
    /// A predicate.
    Predicate,
    /// A form that is expanded before the program runs.
    Macro,
    /// The target of a jump.
    Label,
    /// A member of an enum.
    EnumMember,
    /// A type of no more particular kind.
    Type,
    /// Another name for a type.
    Alias,
    /// A type variable.
    TypeParameter,
    /// An enum or tagged union.
    Enum,
    /// A struct or untagged union.
    Struct,
    /// A class.
    Class,
    /// An interface.
    Interface,
    /// A template.
    Template,
    /// A module, unit or package.
    Module,
    /// Not known.
    Unknown,
}

impl DefKind {
    /// The word for it in a message.
    pub fn noun(self) -> &'static str {
        match self {
            DefKind::Variable => "variable",
            DefKind::Constant => "constant",
            DefKind::Parameter => "parameter",
            DefKind::Function => "function",
            DefKind::Constructor => "constructor",
            DefKind::Field => "field",
            DefKind::Predicate => "predicate",
            DefKind::Macro => "special form",
            DefKind::Label => "label",
            DefKind::EnumMember => "enum member",
            DefKind::Type => "type",
            DefKind::Alias => "alias",
            DefKind::TypeParameter => "type variable",
            DefKind::Enum => "enum",
            DefKind::Struct => "struct",
            DefKind::Class => "class",
            DefKind::Interface => "interface",
            DefKind::Template => "template",
            DefKind::Module => "module",
            DefKind::Unknown => "name",
        }
    }
}

/// The kinds that a use accepts, and the word for them. Declare each as a `static`.
#[derive(Debug, PartialEq, Eq)]
pub struct Kinds {
    pub noun: &'static str,
    pub kinds: &'static [DefKind],
}

impl Kinds {
    pub fn accepts(&self, kind: DefKind) -> bool {
        kind == DefKind::Unknown || self.kinds.contains(&kind)
    }
}

/// What it means if the key of a definition is bound already.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Repeat {
    /// The later hides the earlier. Two that take effect at once still clash.
    Shadow,
    /// An error within one scope. An outer scope's is hidden.
    Clash,
    /// Within one scope, all that say `Overload` form one set; with any other it is an error.
    Overload,
    /// An error wherever the earlier one comes from, imports and built-ins included.
    Unique,
}

/// From where a definition may be used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Visibility {
    Public,
    /// Its own file.
    File,
    /// Paths whose search starts at exactly its own namespace.
    Namespace,
    /// The text of the definition whose member it is; its own file if it is no member.
    Owner,
    /// As `Owner`, and the text of what inherits from the owner.
    Heirs,
}

/// Which of several definitions speaks for a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rank {
    /// Comes first in its overload set, wherever it is written.
    Primary,
    Normal,
    /// A built-in that yields to any other definition, even where imports are rivals.
    Weak,
}

/// A definition of a name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Def {
    pub key: Key,
    pub kind: DefKind,
    pub repeat: Repeat,
    pub visibility: Visibility,
    /// The text that sets `visibility`, which a refusal shows.
    pub hidden_by: Option<Handle<At>>,
    pub rank: Rank,
    /// Nothing outside the file can use it, so it gets a hint if nothing inside does.
    pub hint_if_unused: bool,
    /// Deleting its declaration removes it and nothing else.
    pub removable: bool,
    /// What others need to know of it: a signature, an arity, a list of bases.
    pub detail: Option<Payload>,
    /// The rules on names have no use for its `detail`.
    pub detail_is_for_types: bool,
    /// Where it stands in the body. Set by the builder, for inner definitions.
    pub position: Position,
    /// The nested declaration that binds it in the scope around that declaration; a parameter has
    /// none. Set by the builder.
    pub declaration: Option<DeclarationId>,
}

impl Def {
    /// A public definition, to adjust and pass to [`Builder::define`](crate::Builder::define).
    pub fn new(key: Key, kind: DefKind, repeat: Repeat) -> Def {
        Def {
            key,
            kind,
            repeat,
            visibility: Visibility::Public,
            hidden_by: None,
            rank: Rank::Normal,
            hint_if_unused: false,
            removable: false,
            detail: None,
            detail_is_for_types: false,
            position: Position::START,
            declaration: None,
        }
    }

    /// What its bindings have as [`is_plain`](crate::Binding::is_plain).
    pub fn is_plain(&self) -> bool {
        self.detail_is_for_types || self.detail.is_none()
    }
}

/// An entry that binds names by way of another place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edge {
    pub kind: EdgeKind,
    /// What it brings is not passed on, so it gets a hint if nothing comes through it.
    pub hint_if_unused: bool,
    /// Deleting its text, and one separator, removes it and nothing else.
    pub removable: bool,
    /// The text to delete, if that is more than its own.
    pub whole: Option<SpanId>,
    /// Where in the body it reads the scope. Set by the builder, for inner edges.
    pub position: Position,
}

impl From<EdgeKind> for Edge {
    fn from(kind: EdgeKind) -> Edge {
        Edge {
            kind,
            hint_if_unused: false,
            removable: false,
            whole: None,
            position: Position::START,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum EdgeKind {
    /// Shows the keys at or below `source` at the same place below `target`. With no target they
    /// keep their place, which carries them out of a scope that is about to end.
    Alias { source: NamespacePath, target: Option<Namespace>, filter: Filter },
    /// Binds what the path finds under the key at which it was found.
    Expose(Path),
    /// Brings what [`Frontend::locate`](crate::Frontend::locate) finds.
    Import(Import),
    /// Binds what [`Frontend::compute`](crate::Frontend::compute) makes of the payload.
    Computed(Payload),
    /// Could bind anything: in its scope no name is called undefined.
    Opaque,
}

/// The keys that an alias lets through, relative to its source.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Filter {
    /// Whether the lists name what is left out, rather than what is taken.
    pub except: bool,
    pub keys: Vec<Key>,
    pub namespaces: Vec<Namespace>,
}

impl Filter {
    pub const ALL: Filter = Filter { except: true, keys: Vec::new(), namespaces: Vec::new() };
}

/// A request for another file or a built-in module.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Import {
    /// The module as it is written.
    pub path: Name,
    /// Whether it binds the module's names, rather than only depending on the module.
    pub brings_names: bool,
    /// Whether checking needs it. If not, it takes no part in cycles, `check` does not follow it,
    /// and its absence is a warning.
    pub is_needed: bool,
    /// Anything more that the front end needs to find it.
    pub detail: Option<Payload>,
}

impl Import {
    /// An import of the usual sort: needed, and for its names.
    pub fn new(path: impl Into<Name>) -> Import {
        Import { path: path.into(), brings_names: true, is_needed: true, detail: None }
    }
}

/// The definitions and edges of one side of an item: its outside or its body.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Side {
    pub(crate) defs: SmallVec<[Def; 1]>,
    pub(crate) edges: ThinVec<Edge>,
}

impl Side {
    pub(crate) fn defs(&self, is_inner: bool) -> impl Iterator<Item = (LocalDef, &Def)> {
        self.defs.iter().enumerate().map(move |(i, def)| (LocalDef(Local::new(is_inner, i)), def))
    }

    pub(crate) fn edges(&self, is_inner: bool) -> impl Iterator<Item = (LocalEdge, &Edge)> {
        self.edges.iter().enumerate().map(move |(i, it)| (LocalEdge(Local::new(is_inner, i)), it))
    }
}

/// Which definitions and edges are visible when, in an item tree or in one body.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Schedule {
    /// In order of their starts.
    pub(crate) scopes: Box<[Scope]>,
    /// In order of `from`.
    pub(crate) entries: Box<[Entry]>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Scope {
    pub(crate) start: Position,
    pub(crate) end: Position,
    /// The definition whose members it holds.
    pub(crate) owner: Option<Handle<LocalDef>>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) scope: u32,
    pub(crate) from: Position,
    pub(crate) what: What,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum What {
    Def(Handle<LocalDef>),
    Edge {
        edge: Handle<LocalEdge>,
        reads_at: Position,
        /// It outlives the scope that it reads.
        escapes: bool,
    },
}
