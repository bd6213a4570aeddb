//! The lexer and grammar of Keli.

mod grammar;
#[path = "generated.rs"]
pub mod kind;
mod lexer;
mod literals;

pub use self::literals::{number_value, string_value};
use crate::{Front, Output, Parser};

pub(crate) static FRONT: Front = Front { kinds: kind::INFO, codes: &[], versions: &[], parse };

fn parse<'t>(text: &'t str, version: Option<&'static str>) -> Output<'t> {
    Parser::run(lexer::lex(text), version, kind::SOURCE_FILE, grammar::file)
}
