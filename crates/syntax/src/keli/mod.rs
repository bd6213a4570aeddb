//! The typed syntax tree of Keli.

mod generated;

pub use declan_parser::keli::{kind, number_value, string_value};

pub use self::generated::*;
