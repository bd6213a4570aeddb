//! The typed syntax tree of Styx.

mod generated;

pub use declan_parser::styx::kind;

pub use self::generated::*;
