//! Types, inference, dispatch tables, bounds and member access.
//!
//! Internal to declan, with no promise of stability. It knows nothing of values, and outside the
//! folders of the languages and `languages.rs` it names no language.
//!
//! The languages' types have nothing in common, so each has its own queries. A [`Checker`] hands
//! their results up in one form.

pub mod assist;
mod checker;
pub mod codes;
pub mod curv;
mod inference;
pub mod keli;
mod languages;
pub mod mangle;
mod overloads;
pub mod pinafore;
pub mod styx;

pub use crate::{
    checker::Checker,
    inference::{Inference, Targets},
    languages::{assist_for, checker, checker_of},
    overloads::{Overload, OverloadSet, OverloadTable, Probe, Probes, ShownSet, probe},
};
