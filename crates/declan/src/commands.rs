//! One module for each command.

pub mod check;
pub mod completions;
pub mod eval;
pub mod explain;
mod fix;
pub mod inspect;
pub mod navigate;
pub mod parse;
pub mod watch;
