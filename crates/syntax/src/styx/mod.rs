//! The typed syntax tree of Styx.

mod generated;

pub use declan_parser::styx::kind;
#[doc(hidden)]
pub use declan_parser::styx::{codes::REFUSED_BY_COMPILER, is_reserved};

pub use self::generated::*;
