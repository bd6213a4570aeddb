//! The lexer and grammar of Pinafore 0.4, 0.5 and 0.6.

mod codes;
mod fixity;
mod grammar;
#[path = "generated.rs"]
pub mod kind;
mod lexer;
mod version;

pub use self::{
    fixity::{Associativity, Fixity, bare_name},
    version::Version,
};
use crate::Front;

pub(crate) static FRONT: Front = Front {
    kinds: kind::INFO,
    codes: codes::ALL,
    versions: &["0.4", "0.5", "0.6"],
    parse: version::parse,
};
