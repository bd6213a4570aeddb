//! The lexer and grammar of Curv.

mod codes;
mod grammar;
#[path = "generated.rs"]
pub mod kind;
mod lexer;
mod listing;

use crate::Front;

pub(crate) static FRONT: Front = Front {
    kinds: kind::INFO,
    codes: codes::ALL,
    versions: &[],
    parse: |text, _| listing::parse(lexer::lex(text)),
};
