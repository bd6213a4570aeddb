//! Evaluation of constants and programs, under a budget.
//!
//! Internal to declan, with no promise of stability. It knows nothing of editors, and outside the
//! folders of the languages and `languages.rs` it names no language. Nothing here touches the
//! world: a program's output is a string.

mod budget;
mod curv;
mod evaluator;
mod failure;
mod keli;
mod languages;
mod mangle;
mod pinafore;
mod styx;

pub use crate::{
    budget::{Budget, Exhausted, Held, with_room},
    evaluator::{Evaluator, Run},
    failure::{Details, Failure},
    languages::{evaluator, evaluator_of},
};
