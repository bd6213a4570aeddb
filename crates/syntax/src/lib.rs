//! Lossless syntax trees, and typed views of them.
//!
//! A tree is a plain value. This crate knows nothing of Salsa or files.

#[doc(hidden)]
pub use declan_parser::codes;
pub use declan_parser::{Code, Language, Severity, Stage};
pub use rowan::{TextRange, TextSize};
