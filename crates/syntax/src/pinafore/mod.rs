//! The typed syntax tree of Pinafore.

mod generated;

pub use declan_parser::pinafore::kind;
#[doc(hidden)]
pub use declan_parser::pinafore::{Associativity, Fixity, Version, bare_name};

pub use self::generated::*;
