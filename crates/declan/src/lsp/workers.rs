//! The threads that answer from snapshots.

use std::{io, thread};

use crossbeam_channel::Sender;
use declan_ide::Stacks;
use serde_json::Value;

use super::{
    Event,
    error::{self, Result},
    requests::Handler,
    snapshot::Snapshot,
};

/// One may be checking the open documents, and a slow request must not hold up a quick one.
const MIN_THREADS: usize = Stacks::FEWEST;
const MAX_THREADS: usize = 8;

pub struct Job {
    pub number: u64,
    pub handler: Handler,
    pub params: Value,
    pub snapshot: Snapshot,
}

pub struct Done {
    pub number: u64,
    pub result: Result<Value>,
}

pub fn start(events: &Sender<Event>) -> io::Result<Sender<Job>> {
    let (sender, jobs) = crossbeam_channel::unbounded::<Job>();
    // On a stack of this size, `Analysis` need not set up one of its own for every call.
    let stacks = Stacks::get();
    for _ in 0..stacks.threads.clamp(MIN_THREADS, MAX_THREADS) {
        let (jobs, events) = (jobs.clone(), events.clone());
        let work = move || jobs.iter().try_for_each(|job| events.send(Event::Done(job.run())).ok());
        thread::Builder::new().name("worker".into()).stack_size(stacks.size).spawn(work)?;
    }
    Ok(sender)
}

impl Job {
    fn run(self) -> Done {
        let result = error::catch(|| (self.handler)(&self.snapshot, &self.params));
        Done { number: self.number, result }
    }
}
