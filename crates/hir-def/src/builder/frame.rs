//! The clock and the open scopes of the spine, or of one item.

use smallvec::SmallVec;

use crate::{
    Handle, LocalDef, LocalEdge, Position,
    entries::{Entry, Schedule, Scope, What},
    trim::moved_out,
};

/// Where definitions go, and from when they are visible.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Home {
    /// `None` is the scope around the current item.
    scope: Option<u32>,
    /// The start of the recursive block, if this is one.
    from: Option<Position>,
}

pub(super) type Outputs = SmallVec<[What; 1]>;

pub(super) struct Frame {
    pub(super) home: Home,
    clock: Position,
    innermost: Option<u32>,
    owner: Option<Handle<LocalDef>>,
    scopes: Vec<Scope>,
    entries: Vec<Entry>,
    /// The declarations that have begun and not ended, the innermost last.
    pending: Vec<Pending>,
    /// What the item binds in the scope around it.
    outputs: Outputs,
}

struct Pending {
    home: Home,
    start: Position,
    entries: Outputs,
}

/// What [`Frame::close`] restores.
pub(super) struct Outer(Home, Option<u32>, Option<Handle<LocalDef>>);

impl Frame {
    pub(super) fn for_item() -> Frame {
        Frame {
            home: Home { scope: None, from: None },
            clock: Position::START,
            innermost: None,
            owner: None,
            scopes: Vec::new(),
            entries: Vec::new(),
            pending: Vec::new(),
            outputs: Outputs::new(),
        }
    }

    pub(super) fn for_file() -> Frame {
        let mut frame = Frame::for_item();
        frame.open(None);
        frame
    }

    pub(super) fn now(&self) -> Position {
        self.clock
    }

    pub(super) fn owner(&self) -> Option<Handle<LocalDef>> {
        self.owner
    }

    fn tick(&mut self) -> Position {
        self.clock.0 += 1;
        self.clock
    }

    pub(super) fn is_inner(&self) -> bool {
        self.home.scope.is_some()
    }

    /// Whether a definition made now is one of those that the current declaration is about.
    pub(super) fn is_at_declaration_home(&self) -> bool {
        self.pending.last().map_or(!self.is_inner(), |pending| pending.home == self.home)
    }

    pub(super) fn open(&mut self, owner: Option<Handle<LocalDef>>) -> Outer {
        let outer = Outer(self.home, self.innermost, self.owner);
        let start = self.tick();
        self.innermost = Some(self.scopes.len() as u32);
        self.owner = owner.or(self.owner);
        self.home = Home { scope: self.innermost, from: None };
        self.scopes.push(Scope { start, end: Position::NEVER, owner });
        outer
    }

    pub(super) fn close(&mut self, outer: Outer) {
        let end = self.tick();
        if let Some(scope) = self.innermost {
            self.scopes[scope as usize].end = end;
        }
        Outer(self.home, self.innermost, self.owner) = outer;
    }

    pub(super) fn recursive_home(&mut self) -> Home {
        Home { scope: self.home.scope, from: Some(self.tick()) }
    }

    pub(super) fn begin_declaration(&mut self) {
        self.pending.push(Pending { home: self.home, start: self.clock, entries: Outputs::new() });
    }

    pub(super) fn end_declaration(&mut self) {
        if let Some(pending) = self.pending.pop() {
            self.enter_together(pending.entries);
        }
    }

    /// The position at which an edge made now sees the scope.
    pub(super) fn reading_position(&self) -> Position {
        let pending = self.pending.last().filter(|pending| pending.home == self.home);
        pending.map_or(self.clock, |pending| pending.start)
    }

    pub(super) fn edge_entry(&self, edge: Handle<LocalEdge>, reads_at: Position) -> What {
        What::Edge { edge, reads_at, escapes: self.home.scope != self.innermost }
    }

    pub(super) fn enter_edge(&mut self, edge: Handle<LocalEdge>, reads_at: Position) {
        self.enter(self.edge_entry(edge, reads_at));
    }

    pub(super) fn enter(&mut self, what: What) {
        self.enter_together([what]);
    }

    /// Adds entries that take effect at the same moment.
    pub(super) fn enter_together(&mut self, entries: impl IntoIterator<Item = What>) {
        let Some(scope) = self.home.scope else { return self.outputs.extend(entries) };
        if let Some(pending) = self.pending.last_mut().filter(|it| it.home == self.home) {
            return pending.entries.extend(entries);
        }
        let from = self.home.from.unwrap_or_else(|| self.tick());
        self.entries.extend(entries.into_iter().map(|what| Entry { scope, from, what }));
    }

    pub(super) fn take_outputs(&mut self) -> Outputs {
        std::mem::take(&mut self.outputs)
    }

    /// Leaves it as [`for_item`](Self::for_item) makes it, but for the room in its lists.
    pub(super) fn finish(&mut self) -> Schedule {
        self.clock = Position::START;
        // Scopes matter only for their entries and owners, and many bodies have neither.
        if self.entries.is_empty() && self.scopes.iter().all(|it| it.owner.is_none()) {
            self.scopes.clear();
        }
        self.entries.sort_by_key(|entry| entry.from);
        let (scopes, entries) = (moved_out(&mut self.scopes), moved_out(&mut self.entries));
        Schedule { scopes: scopes.into(), entries: entries.into() }
    }
}
