//! Things that are each visible for a stretch of positions, asked "as of position N".

use smallvec::SmallVec;

use crate::Position;

/// When an entry is visible.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) from: Position,
    /// The end of its scope.
    pub(crate) until: Position,
    /// The start of its scope, which identifies the scope.
    pub(crate) scope: Position,
    /// Its rank among all entries of the map: of two that are visible, the higher wins.
    pub(crate) order: u32,
}

impl Span {
    pub(crate) const ALWAYS: Span =
        Span { from: Position::START, until: Position::NEVER, scope: Position::START, order: 0 };
}

struct Slot<T> {
    span: Span,
    /// One more than the index of the latest slot that was visible when this one began. Following
    /// these links skips the scopes that had ended by then.
    below: u32,
    value: T,
}

pub(crate) struct Timeline<T>(SmallVec<[Slot<T>; 1]>);

impl<T> Default for Timeline<T> {
    fn default() -> Self {
        Timeline(SmallVec::new())
    }
}

impl<T> Timeline<T> {
    /// Adds an entry that begins no earlier than any before it.
    pub(crate) fn push(&mut self, span: Span, value: T) {
        let below = self.live_indices(span.from).next().map_or(0, |index| index as u32 + 1);
        self.0.push(Slot { span, below, value });
    }

    /// The entries that are visible at `at`, the latest first.
    pub(crate) fn live_at(&self, at: Position) -> impl Iterator<Item = (Span, &T)> {
        self.live_indices(at).map(|index| self.get(index))
    }

    fn live_indices(&self, at: Position) -> impl Iterator<Item = usize> {
        let below = |&index: &usize| (self.0[index].below as usize).checked_sub(1);
        let chain = std::iter::successors(self.begun_by(at).checked_sub(1), below);
        chain.filter(move |&index| at < self.0[index].span.until)
    }

    /// The first entry to begin after `at`, else the last of all.
    pub(crate) fn nearest(&self, at: Position) -> Option<(Span, &T)> {
        Some(self.get(self.begun_by(at).min(self.0.len().checked_sub(1)?)))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn last(&self) -> Option<(Span, &T)> {
        Some(self.get(self.0.len().checked_sub(1)?))
    }

    pub(crate) fn last_mut(&mut self) -> Option<(Span, &mut T)> {
        self.0.last_mut().map(|slot| (slot.span, &mut slot.value))
    }

    fn begun_by(&self, at: Position) -> usize {
        self.0.partition_point(|slot| slot.span.from <= at)
    }

    fn get(&self, index: usize) -> (Span, &T) {
        (self.0[index].span, &self.0[index].value)
    }
}
