//! Giving back the spare room of lists that are complete. An item has many short ones.

use std::mem;

use la_arena::Arena;
use thin_vec::ThinVec;

/// What a [`Builder`](crate::Builder) does to an item's code before it is kept.
pub trait Trim {
    /// Leaves the room in `next`, which is empty and will hold the next item's code.
    fn trim(&mut self, next: &mut Self);
}

impl Trim for () {
    fn trim(&mut self, _: &mut ()) {}
}

/// Not `shrink_to_fit`: an allocator leaves a block as it is unless most of it is spare.
impl<T> Trim for Vec<T> {
    fn trim(&mut self, next: &mut Vec<T>) {
        *next = mem::take(self);
        *self = moved_out(next);
    }
}

impl<T: Default> Trim for Arena<T> {
    fn trim(&mut self, next: &mut Arena<T>) {
        *next = mem::take(self);
        let mut exact = Arena::with_capacity(next.len());
        next.values_mut().for_each(|it| _ = exact.alloc(mem::take(it)));
        next.clear();
        *self = exact;
    }
}

/// The elements in a list of just their size. `list` keeps its room, to be filled again.
pub(crate) fn moved_out<T>(list: &mut Vec<T>) -> Vec<T> {
    let mut exact = Vec::with_capacity(list.len());
    exact.append(list);
    exact
}

/// As [`moved_out`], for a list that is mostly empty.
#[inline]
pub(crate) fn thin<T>(list: &mut Vec<T>) -> ThinVec<T> {
    if list.is_empty() { ThinVec::new() } else { moved_out(list).into() }
}
