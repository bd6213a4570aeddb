//! Lexers and hand-written grammars: text in, a flat stream of events out.
//!
//! Internal to declan, with no promise of stability. It knows nothing of trees or Salsa.

mod code;
mod language;

pub use crate::{
    code::{Code, Severity, Stage},
    language::Language,
};
