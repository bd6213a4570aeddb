//! The lexer and grammar of Styx, as it was in July 2018.

mod grammar;
#[path = "generated.rs"]
pub mod kind;
mod lexer;

pub use self::lexer::is_reserved;
use crate::{Front, codes};

pub(crate) static FRONT: Front = Front {
    kinds: kind::INFO,
    codes: &[],
    versions: &[],
    parse: |text, _| grammar::parse(lexer::lex(text)),
};
