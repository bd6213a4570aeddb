//! What a front end talks to while it walks a syntax tree.
//!
//! The walk starts on the file's *spine*, where only scopes are opened and [`Builder::item`] is
//! called for each declaration. Inside an item the same methods fill its body, and `item` makes a
//! nested declaration, so one function lowers a declaration wherever it stands.
//!
//! ```text
//! let a = 1; b = a in b      b.scope(|b| { b.item(a = 1); b.item(b = a); b.item(b) })
//! let rec f = g; g = f end   b.recursive(|b| { b.item(f = g); b.item(g = f) })
//! x -> x                     b.scope(|b| { b.define(x); b.refer(x) })
//! let a = 1 in c = a         let outer = b.home();
//!                            b.scope(|b| { b.item(a = 1); b.at_home(outer, |b| b.item(c = a)) })
//! ```
//!
//! What a declaration defines in the scope around it takes effect when the declaration ends, or
//! from the start of a recursive block, so the order of calls within it does not matter. The order
//! of the walk need not be that of the text.

mod frame;
mod reuse;
mod spine;

use std::{
    cell::RefCell,
    fmt::Debug,
    hash::{BuildHasher, Hash},
    mem,
};

use declan_base_db::Settings;
use declan_syntax::{SyntaxNode, TextRange, ast::AstNode};
use rustc_hash::FxBuildHasher;

use crate::{
    At, Declaration, DeclarationId, Def, DefKind, Diagnostic, Edge, Handle, ItemKey, Key, Local,
    LocalDef, LocalEdge, Name, NameRange, Namespace, Path, Payload, Position, Ref, RefId, Repeat,
    Search, SpanId, Trim, entries::What, source_map::List,
};

pub(crate) use self::reuse::Reuse;
use self::{
    frame::Frame,
    reuse::Kept,
    spine::{Draft, Finished, Spine},
};
pub use self::{frame::Home, spine::Built};

/// A parsed file, as a front end gets it.
pub struct Source<'a> {
    pub root: SyntaxNode,
    pub version: Option<&'static str>,
    pub settings: &'a Settings,
    /// Only for a file that is being edited.
    pub(crate) reuse: Option<&'a RefCell<Reuse>>,
}

/// Collects the item tree and the bodies of one file. `C` is the language's code for one item.
pub struct Builder<'a, C> {
    /// The code of the item being lowered. Each item starts with a fresh one, and keeps it.
    pub code: C,
    pub version: Option<&'static str>,
    pub settings: &'a Settings,
    namespace: Namespace,
    /// The scopes of the item being lowered, or of the spine.
    frame: Frame,
    draft: Option<Box<Draft>>,
    /// Those of the last item, whose lists have room.
    spare: Option<(Box<Draft>, Frame, C)>,
    spine: Spine,
    reuse: Option<&'a RefCell<Reuse>>,
}

/// What [`Builder::item`] made.
#[derive(Debug, Clone, Copy)]
pub struct Declared {
    /// The first definition that it made.
    pub def: Option<Handle<LocalDef>>,
    /// Its whole text.
    pub whole: Handle<At>,
}

impl<'a, C: Default + Debug + PartialEq + Trim + Send + Sync + 'static> Builder<'a, C> {
    /// A builder on the spine, in the file's outermost scope. That scope is sequential, and what
    /// it holds at the end is what an importer gets.
    pub fn new(source: &Source<'a>) -> Self {
        let mut spine = Spine::default();
        let nodes = || source.root.green().children().filter(|it| it.as_node().is_some()).count();
        let last_time = source.reuse.map(|it| it.borrow().count()).filter(|&it| it > 0);
        spine.reserve(last_time.unwrap_or_else(nodes));
        Builder {
            code: C::default(),
            version: source.version,
            settings: source.settings,
            namespace: Namespace::ROOT,
            frame: Frame::for_file(),
            draft: None,
            spare: None,
            spine,
            reuse: source.reuse,
        }
    }

    /// Ends the file. `detail` becomes [`ItemTree::detail`](crate::ItemTree::detail).
    pub fn finish(mut self, detail: Option<Payload>) -> Built {
        self.spine.finish(self.frame.finish(), self.version, detail)
    }

    pub fn is_on_spine(&self) -> bool {
        self.draft.is_none()
    }

    /// Lowers one declaration: an item on the spine, a nested declaration elsewhere.
    ///
    /// `lower` captures nothing and must look only at `node` and below, at `context`, and at the
    /// builder's namespace, version and settings. An item whose text did not change is then
    /// reused.
    pub fn item<N: AstNode, X: Hash>(
        &mut self,
        node: &N,
        context: X,
        lower: fn(&mut Self, &N, X),
    ) -> Declared {
        let range = node.syntax().text_range();
        if !self.is_on_spine() {
            return self.declaration(range, |b| lower(b, node, context));
        }
        let Some(reuse) = self.reuse else {
            let finished = self.lower_item(range, |b| lower(b, node, context));
            return self.spine.place(&mut self.frame, range.start(), &finished);
        };
        let recipe = FxBuildHasher.hash_one((lower as usize, &context, &self.namespace));
        let kept = reuse.borrow_mut().take(node.syntax(), recipe);
        let kept = kept.unwrap_or_else(|| {
            let finished = self.lower_item(range, |b| lower(b, node, context));
            Kept { node: node.syntax().green().into_owned(), recipe, finished }
        });
        let declared = self.spine.place(&mut self.frame, range.start(), &kept.finished);
        reuse.borrow_mut().keep(range.start(), kept);
        declared
    }

    /// Lowers a declaration nested in an item; as [`item`](Self::item), but `lower` may capture.
    pub fn declaration(&mut self, range: TextRange, lower: impl FnOnce(&mut Self)) -> Declared {
        let draft = self.draft();
        let id = DeclarationId::from_raw((draft.declarations.len() as u32).into());
        draft.declarations.push(Declaration { parent: draft.declaration });
        let range = draft.relative(range);
        draft.source.list(List::Declarations).push(range);
        let outer = draft.declaration.replace(id);
        let (outer_range, first) = (mem::replace(&mut draft.range, range), draft.defs.len());
        self.frame.begin_declaration();
        lower(self);
        self.frame.end_declaration();
        let draft = self.draft();
        (draft.declaration, draft.range) = (outer, outer_range);
        let def = draft.defs.get(first).copied().map(here);
        Declared { def, whole: here(id.into()) }
    }

    /// Lowers a part of the current item as an item of its own that sees only built-in names.
    /// The number that it returns finds it again: see [`ItemId::detached`](crate::ItemId::detached).
    pub fn detached(&mut self, range: TextRange, lower: impl FnOnce(&mut Self)) -> u32 {
        let finished = self.lower_item(range, lower);
        let draft = self.draft();
        let start = draft.relative(range).start();
        draft.detached.push((start, finished));
        draft.detached.len() as u32 - 1
    }

    fn lower_item(&mut self, range: TextRange, lower: impl FnOnce(&mut Self)) -> Finished {
        let fresh = || (Box::default(), Frame::for_item(), C::default());
        let (mut draft, frame, code) = self.spare.take().unwrap_or_else(fresh);
        let outer_frame = mem::replace(&mut self.frame, frame);
        draft.begin(range);
        let outer_draft = self.draft.replace(draft);
        let outer_code = mem::replace(&mut self.code, code);
        lower(self);
        let mut code = mem::replace(&mut self.code, outer_code);
        let frame = mem::replace(&mut self.frame, outer_frame);
        let draft = mem::replace(&mut self.draft, outer_draft).unwrap_or_default();
        let (draft, frame, next_code) = self.spare.insert((draft, frame, C::default()));
        code.trim(next_code);
        draft.finish(frame, code)
    }

    /// Runs `f` in a new sequential scope.
    pub fn scope<R>(&mut self, f: impl FnOnce(&mut Self) -> R) -> R {
        self.owned_scope(None, f)
    }

    /// Runs `f` in a new scope whose definitions all see each other.
    pub fn recursive_scope<R>(&mut self, f: impl FnOnce(&mut Self) -> R) -> R {
        self.scope(|b| b.recursive(f))
    }

    /// Runs `f` in a new recursive scope that holds the members of `owner`.
    pub fn members<R>(
        &mut self,
        owner: Option<Handle<LocalDef>>,
        f: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.owned_scope(owner, |b| b.recursive(f))
    }

    fn owned_scope<R>(
        &mut self,
        owner: Option<Handle<LocalDef>>,
        f: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let outer = self.frame.open(owner);
        let result = f(self);
        self.frame.close(outer);
        result
    }

    /// Runs `f` as a recursive block of the current scope: what it defines is visible from its
    /// start, and stays so after its end.
    pub fn recursive<R>(&mut self, f: impl FnOnce(&mut Self) -> R) -> R {
        let home = self.frame.recursive_home();
        self.at_home(home, f)
    }

    /// Where definitions go now.
    pub fn home(&self) -> Home {
        self.frame.home
    }

    /// Runs `f` with its definitions going to `home`, an enclosing scope of the same item or of the
    /// spine. Its uses still see the scopes in between.
    pub fn at_home<R>(&mut self, home: Home, f: impl FnOnce(&mut Self) -> R) -> R {
        let outer = mem::replace(&mut self.frame.home, home);
        let result = f(self);
        self.frame.home = outer;
        result
    }

    /// The namespace in which names are defined and from which they are sought.
    pub fn namespace(&self) -> Namespace {
        self.namespace
    }

    pub fn in_namespace<R>(&mut self, namespace: Namespace, f: impl FnOnce(&mut Self) -> R) -> R {
        let outer = mem::replace(&mut self.namespace, namespace);
        let result = f(self);
        self.namespace = outer;
        result
    }

    /// A public definition of `name` in the current namespace, to adjust and pass to `define`.
    pub fn def(&self, name: impl Into<Name>, kind: DefKind, repeat: Repeat) -> Def {
        Def::new(Key { namespace: self.namespace, name: name.into(), tag: 0 }, kind, repeat)
    }

    /// Defines a name that is written at `name`, and binds it in the current scope.
    pub fn define(&mut self, def: Def, name: TextRange) -> Handle<LocalDef> {
        let handle = self.declare(def, name);
        self.bind(handle);
        handle
    }

    /// Makes a definition that no scope holds, such as a field that only its type leads to.
    pub fn declare(&mut self, mut def: Def, name: TextRange) -> Handle<LocalDef> {
        let (is_inner, position) = (self.frame.is_inner(), self.frame.now());
        let is_whole = self.frame.is_at_declaration_home();
        let draft = self.draft();
        if is_inner {
            (def.position, def.declaration) = (position, draft.declaration.filter(|_| is_whole));
        }
        let name = draft.relative(name);
        let whole = if is_whole { draft.range.cover(name) } else { name };
        let side = draft.side(is_inner);
        let local = Local::new(is_inner, side.defs.len());
        side.defs.push(def);
        draft.defs.push(LocalDef(local));
        draft.source.list(List::of_def(local)).extend([name, whole]);
        here(LocalDef(local))
    }

    /// Binds an existing definition in the current scope too.
    pub fn bind(&mut self, def: Handle<LocalDef>) {
        self.frame.enter(What::Def(def));
    }

    /// Adds an edge, written at `range`, to the current scope.
    pub fn edge(&mut self, edge: impl Into<Edge>, range: TextRange) -> LocalEdge {
        let mut edge = edge.into();
        let (is_inner, reads_at) = (self.frame.is_inner(), self.frame.reading_position());
        if is_inner {
            edge.position = reads_at;
        }
        let draft = self.draft();
        let side = draft.side(is_inner);
        let local = Local::new(is_inner, side.edges.len());
        side.edges.push(edge);
        let range = draft.relative(range);
        draft.source.list(List::of_edge(local)).push(range);
        self.frame.enter_edge(here(LocalEdge(local)), reads_at);
        LocalEdge(local)
    }

    /// `name` with `qualifier`, to be sought from the current namespace outwards.
    pub fn path(&self, name: impl Into<Name>, qualifier: Namespace) -> Path {
        let key = Key { namespace: qualifier, name: name.into(), tag: 0 };
        Path { key, search: Search::From(self.namespace) }
    }

    /// Records a use of a name.
    pub fn refer(&mut self, it: impl Into<Ref>, range: impl Into<NameRange>) -> RefId {
        let (position, range) = (self.frame.now(), range.into());
        let draft = self.draft();
        let (name, whole) = (draft.relative(range.name), draft.relative(range.whole));
        draft.source.list(List::Refs).extend([name, whole]);
        draft.refs.push(Ref { position, declaration: draft.declaration, ..it.into() });
        RefId::from_raw((draft.refs.len() as u32 - 1).into())
    }

    /// Records a further word of a name that is written in several.
    pub fn name_part(&mut self, of: impl Into<At>, range: TextRange) {
        let span = self.span(range);
        self.draft().name_parts.push((of.into(), span));
    }

    /// Records a range, for a later layer to point at.
    pub fn span(&mut self, range: TextRange) -> SpanId {
        let draft = self.draft();
        let range = draft.relative(range);
        let spans = draft.source.list(List::Spans);
        spans.push(range);
        SpanId(spans.len() as u32 - 1)
    }

    /// A handle on a place in the current item, for [`Def::hidden_by`].
    pub fn handle(&self, at: impl Into<At>) -> Handle<At> {
        here(at.into())
    }

    /// The position in the body, for a later [`Resolver::at`](crate::Resolver::at).
    pub fn position(&self) -> Position {
        self.frame.now()
    }

    /// Reports a fault that the syntax alone shows.
    pub fn report(&mut self, diagnostic: Diagnostic<TextRange>) {
        match &mut self.draft {
            Some(draft) => {
                let relative = diagnostic.map(|&range| draft.relative(range));
                draft.diagnostics.push(relative);
            }
            None => self.spine.diagnostics.push(diagnostic),
        }
    }

    fn draft(&mut self) -> &mut Draft {
        self.draft.as_mut().expect("on the spine, a front end only opens scopes and items")
    }
}

fn here<T>(local: T) -> Handle<T> {
    Handle { item: ItemKey::THIS, local }
}
