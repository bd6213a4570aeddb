//! How deep a stack each thread gets, and how many threads there is room for.

use std::{iter, sync::OnceLock, thread};

/// Queries recurse along imports and nesting, as far as the limits on those allow. Only the pages
/// that are touched take memory, but all count against a cap on address space, as `ulimit -v` sets.
const FULL_SIZE: usize = 256 << 20;
/// Holds the deepest parse, which would otherwise take a stack of its own.
const LEAST_SIZE: usize = 20 << 20;

/// The stacks that this process can afford.
#[derive(Debug, Clone, Copy)]
pub struct Stacks {
    /// The size of each, in bytes.
    pub size: usize,
    /// How many threads to work on: one for each core, as far as there is room.
    pub threads: usize,
}

impl Stacks {
    /// There is room for this many, however few the cores.
    pub const FEWEST: usize = 3;

    /// Gives stacks up to half of the address space that is free at the first call.
    pub fn get() -> Stacks {
        static STACKS: OnceLock<Stacks> = OnceLock::new();
        *STACKS.get_or_init(|| {
            let cores = thread::available_parallelism().map_or(1, usize::from);
            let wanted = cores.max(Stacks::FEWEST).saturating_mul(FULL_SIZE).min(usize::MAX / 8);
            let room = iter::successors(Some(wanted), |room| Some(room / 4 * 3))
                .take_while(|&room| room > LEAST_SIZE)
                .find(|&room| can_map(2 * room))
                .unwrap_or(LEAST_SIZE);
            let size = (room / Stacks::FEWEST).clamp(LEAST_SIZE, FULL_SIZE);
            Stacks { size, threads: (room / size).min(cores) }
        })
    }
}

/// Runs `f`, a question from outside, on a stack of the full size or one that is at least half free.
pub fn with_deep_stack<T>(f: impl FnOnce() -> T) -> T {
    let size = Stacks::get().size;
    stacker::maybe_grow(size / 2, size, f)
}

/// Runs `f` with stack enough for the queries on one more declaration, in a chain that can be as
/// long as its files.
pub fn with_query_room<T>(f: impl FnOnce() -> T) -> T {
    let size = Stacks::get().size;
    stacker::maybe_grow(size / 8, size / 2, f)
}

/// Whether so much address space is free. Starting a thread is the one portable way to ask for it, be
/// told no, and otherwise give it back: an allocator may keep what it once had.
pub fn can_map(bytes: usize) -> bool {
    let probe = thread::Builder::new().stack_size(bytes.min(usize::MAX / 4));
    probe.spawn(|| {}).is_ok_and(|it| it.join().is_ok())
}
