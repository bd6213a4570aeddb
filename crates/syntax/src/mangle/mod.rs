//! The typed syntax tree of Mangle.

mod generated;

pub use declan_parser::mangle::kind;
#[doc(hidden)]
pub use declan_parser::mangle::{codes, literals};

pub use self::generated::*;
