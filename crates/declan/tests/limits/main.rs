//! Absurd input gets an answer or a refusal that names the limit, from the real binary under a cap
//! on memory. `docs/limits.md` has the figures.

mod brackets;
mod chains;
mod growth;
mod imports;
mod program;
mod resources;
