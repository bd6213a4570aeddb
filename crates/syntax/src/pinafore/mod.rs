//! The typed syntax tree of Pinafore.

mod generated;

pub use declan_parser::pinafore::kind;

pub use self::generated::*;
