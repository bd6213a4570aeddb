//! The typed syntax tree of Keli.

mod generated;

pub use declan_parser::keli::kind;

pub use self::generated::*;
