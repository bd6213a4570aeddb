//! The lexer and grammar of Styx.

#[path = "generated.rs"]
pub mod kind;

use crate::{Front, Lexer, Output, Parser};

pub(crate) static FRONT: Front = Front { kinds: kind::INFO, codes: &[], versions: &[], parse };

// The grammar is not written yet: the whole text is one token.
fn parse<'t>(text: &'t str, version: Option<&'static str>) -> Output<'t> {
    let mut lexer = Lexer::new(text);
    lexer.push(kind::TEXT, lexer.rest().len());
    Parser::run(lexer, version, kind::SOURCE_FILE, Parser::bump)
}
