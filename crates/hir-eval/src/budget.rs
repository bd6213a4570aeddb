//! The limits that every evaluator works under.
//!
//! Steps, depth and memory are counted, so within a query they stop a program at the same point
//! every time. A whole run also has a clock, since steps do not all cost the same. It counts the
//! time that the thread spends on a processor, so a busy machine stops no program early.

use std::{cell::Cell, fmt, marker::PhantomData, time::Duration};

use cpu_time::ThreadTime;
use declan_base_db::can_map;
use declan_hir_def::DefDatabase;

const RUN: Limits = Limits { steps: 400_000_000, depth: 200_000, memory: 512 << 20 };
const RUN_SECONDS: f64 = 4.0;
const CHECK: Limits = Limits { steps: 2_000_000, depth: 10_000, memory: 64 << 20 };

/// How many steps pass between two looks at the clock, and at whether an edit cancelled the work.
const STRIDE: u64 = 4096;
/// Filling this many bytes counts as a step.
const BYTES_PER_STEP: usize = 32;

thread_local! {
    /// The bytes of all that is [`Held`] on this thread.
    static HELD: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone, Copy)]
struct Limits {
    steps: u64,
    depth: u32,
    memory: usize,
}

/// The limit that was reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exhausted {
    Steps(u64),
    Depth(u32),
    Memory(usize),
    Time(Duration),
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Exhausted::Steps(steps) => write!(f, "the limit of {steps} steps"),
            Exhausted::Depth(depth) => write!(f, "the depth limit of {depth} nested calls"),
            Exhausted::Memory(bytes @ ..0x400) => write!(f, "the memory limit of {bytes} bytes"),
            Exhausted::Memory(bytes @ ..0x10_0000) => {
                write!(f, "the memory limit of {} KiB", bytes >> 10)
            }
            Exhausted::Memory(bytes) => write!(f, "the memory limit of {} MiB", bytes >> 20),
            Exhausted::Time(time) => write!(f, "the time limit of {} s", time.as_secs_f64()),
        }
    }
}

/// The time that a run may take.
#[derive(Clone, Copy)]
pub struct Clock {
    start: ThreadTime,
    limit: Duration,
}

impl Clock {
    /// Fails once the time is up.
    pub fn check(self) -> Result<(), Exhausted> {
        if self.start.elapsed() > self.limit { Err(Exhausted::Time(self.limit)) } else { Ok(()) }
    }
}

/// What one evaluation may still spend.
pub struct Budget<'db> {
    db: &'db dyn DefDatabase,
    limits: Limits,
    clock: Option<Clock>,
    steps: Cell<u64>,
    next_look: Cell<u64>,
    depth: Cell<u32>,
    /// Bytes that are never given back.
    kept: Cell<usize>,
    /// What an evaluation around this one already held.
    held_before: usize,
}

impl<'db> Budget<'db> {
    /// For running a program: the default limits times `factor`.
    pub fn for_running(db: &'db dyn DefDatabase, factor: f64) -> Budget<'db> {
        let limits = Limits {
            steps: (RUN.steps as f64 * factor) as u64,
            depth: (f64::from(RUN.depth) * factor) as u32,
            memory: affordable((RUN.memory as f64 * factor) as usize),
        };
        let time = Duration::try_from_secs_f64(RUN_SECONDS * factor.max(1.0)).ok();
        let clock = time.map(|limit| Clock { start: ThreadTime::now(), limit });
        Budget { limits, clock, ..Budget::for_checking(db) }
    }

    /// For what checking and editors evaluate: small enough to fit in a keystroke.
    pub fn for_checking(db: &'db dyn DefDatabase) -> Budget<'db> {
        Budget {
            db,
            limits: CHECK,
            clock: None,
            steps: Cell::new(0),
            next_look: Cell::new(0),
            depth: Cell::new(0),
            kept: Cell::new(0),
            held_before: HELD.get(),
        }
    }

    /// Pays for one small piece of work.
    #[inline]
    pub fn step(&self) -> Result<(), Exhausted> {
        self.steps(1)
    }

    /// Pays for `count` pieces of work, before they are done.
    #[inline]
    pub fn steps(&self, count: u64) -> Result<(), Exhausted> {
        let spent = self.steps.get().saturating_add(count);
        self.steps.set(spent);
        if spent < self.next_look.get() { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&self) -> Result<(), Exhausted> {
        self.db.unwind_if_revision_cancelled();
        if self.steps.get() > self.limits.steps {
            return Err(Exhausted::Steps(self.limits.steps));
        }
        self.clock.map_or(Ok(()), Clock::check)?;
        self.next_look.set(self.steps.get().saturating_add(STRIDE));
        Ok(())
    }

    /// Runs `f` one level deeper, on a stack that has room for it.
    #[inline]
    pub fn nested<T, E: From<Exhausted>>(&self, f: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let depth = self.depth.get();
        self.allows_depth(depth as usize + 1)?;
        self.depth.set(depth + 1);
        let result = with_room(f);
        self.depth.set(depth);
        result
    }

    /// Checks the depth of a stack that the evaluator keeps itself.
    #[inline]
    pub fn allows_depth(&self, depth: usize) -> Result<(), Exhausted> {
        let limit = self.limits.depth;
        if depth > limit as usize { Err(Exhausted::Depth(limit)) } else { Ok(()) }
    }

    /// Pays for memory that is about to be filled and stays in use to the end.
    pub fn keep(&self, bytes: usize) -> Result<(), Exhausted> {
        self.allows(bytes)?;
        self.kept.set(self.kept.get() + bytes);
        Ok(())
    }

    /// Pays for memory that is about to be filled. Store the receipt in the value: dropping it gives
    /// the memory back.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<Held, Exhausted> {
        self.allows(bytes)?;
        HELD.set(HELD.get() + bytes);
        Ok(Held(bytes, PhantomData))
    }

    /// Checks that `bytes` more would fit, and pays the steps for filling them.
    #[inline]
    pub fn allows(&self, bytes: usize) -> Result<(), Exhausted> {
        if bytes > self.memory_left() {
            return Err(Exhausted::Memory(self.limits.memory));
        }
        self.steps((bytes / BYTES_PER_STEP) as u64)
    }

    #[inline]
    pub fn memory_left(&self) -> usize {
        let used = self.kept.get() + HELD.get().saturating_sub(self.held_before);
        self.limits.memory.saturating_sub(used)
    }

    /// The clock of a run, for work that cannot count its steps.
    pub fn clock(&self) -> Option<Clock> {
        self.clock
    }
}

/// `bytes`, halved until the system would give that much. A failed allocation ends the process, so
/// under a cap on address space the limit must come first.
fn affordable(mut bytes: usize) -> usize {
    // A buffer that grows is there twice for a moment, the second time at double the size.
    while bytes > 1 << 20 && !can_map(bytes.saturating_mul(3)) {
        bytes /= 2;
    }
    bytes
}

/// Memory that counts against the budget until this is dropped. It stays on its thread.
#[derive(Debug, Default)]
pub struct Held(usize, PhantomData<*const ()>);

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        HELD.set(HELD.get() - self.0);
    }
}

/// Runs `f` on a stack that has room for one more level. Whatever recurses along a value needs it,
/// and so does a value's `Drop`: a loop can nest values deeper than any call.
#[inline]
pub fn with_room<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, f)
}
