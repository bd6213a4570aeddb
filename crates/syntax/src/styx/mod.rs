//! The typed syntax tree of Styx.

mod generated;

pub use declan_parser::styx::kind;
#[doc(hidden)]
pub use declan_parser::{codes::REFUSED_BY_COMPILER, styx::is_reserved};

pub use self::generated::*;
