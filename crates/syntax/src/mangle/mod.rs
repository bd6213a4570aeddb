//! The typed syntax tree of Mangle.

mod generated;

pub use declan_parser::mangle::kind;

pub use self::generated::*;
