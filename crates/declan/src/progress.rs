//! A progress bar that shows on a terminal once work has taken a second.

use std::{
    io::{self, IsTerminal},
    sync::{
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError::Timeout},
    },
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    /// Says that `done` of `total` files are finished. Threads may say so out of order.
    pub fn set(&self, done: usize, total: usize) {
        self.done.fetch_max(done, Relaxed);
        self.total.fetch_max(total, Relaxed);
    }

    fn draw_until(&self, verb: &'static str, finished: Receiver<()>) {
        if finished.recv_timeout(PATIENCE) != Err(Timeout) {
            return;
        }
        let bar = ProgressBar::no_length().with_prefix(verb).with_elapsed(PATIENCE);
        loop {
            let total = self.total.load(Relaxed);
            let template = match total {
                0 | 1 => "{prefix} {spinner} {elapsed}",
                _ => "{prefix} [{bar:30}] {pos}/{len} files, {elapsed}",
            };
            if let Ok(style) = ProgressStyle::with_template(template) {
                bar.set_style(style.progress_chars("=> "));
            }
            bar.update(|state| {
                state.set_len(total as u64);
                state.set_pos(self.done.load(Relaxed) as u64);
            });
            if finished.recv_timeout(FRAME) != Err(Timeout) {
                return bar.finish_and_clear();
            }
        }
    }
}

/// Runs `work`, which prints nothing. The bar is gone again when this returns.
pub fn show<T>(verb: &'static str, work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() {
        return work(progress);
    }
    thread::scope(|scope| {
        let (_working, finished) = mpsc::channel();
        scope.spawn(move || progress.draw_until(verb, finished));
        work(progress)
    })
}
