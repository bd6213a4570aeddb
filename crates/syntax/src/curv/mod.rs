//! The typed syntax tree of Curv.

mod generated;

pub use declan_parser::curv::kind;

pub use self::generated::*;
