//! The lexer and grammar of Mangle.

pub mod codes;
mod grammar;
#[path = "generated.rs"]
pub mod kind;
mod lexer;
pub mod literals;

use crate::{Front, Output, Parser};

pub(crate) static FRONT: Front =
    Front { kinds: kind::INFO, codes: codes::ALL, versions: &[], parse };

fn parse<'t>(text: &'t str, version: Option<&'static str>) -> Output<'t> {
    Parser::run(lexer::lex(text), version, kind::SOURCE_FILE, grammar::source_file)
}
