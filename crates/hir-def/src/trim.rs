//! Giving back the spare room of lists that are complete. An item has many short ones.

use std::mem;

use la_arena::Arena;

/// What a [`Builder`](crate::Builder) does to an item's code before it is kept.
pub trait Trim {
    fn trim(&mut self);
}

impl Trim for () {
    fn trim(&mut self) {}
}

/// Not `shrink_to_fit`: an allocator leaves a block as it is unless most of it is spare.
impl<T> Trim for Vec<T> {
    fn trim(&mut self) {
        if self.len() < self.capacity() {
            *self = moved_out(self);
        }
    }
}

impl<T> Trim for Arena<T> {
    fn trim(&mut self) {
        let mut exact = Vec::with_capacity(self.len());
        exact.extend(mem::take(self).into_iter().map(|(_, it)| it));
        *self = Arena::from_iter(exact);
    }
}

/// The elements in a list of just their size. `list` keeps its room, to be filled again.
pub(crate) fn moved_out<T>(list: &mut Vec<T>) -> Vec<T> {
    let mut exact = Vec::with_capacity(list.len());
    exact.append(list);
    exact
}
