//! The grammar's entry point, and the blocks and recovery that its rules share.
//!
//! A statement or declaration reports at most one error, and then skips to its end. Indentation
//! means nothing in Styx, and is consulted only in a file that is known to be wrong.

mod declarations;
mod expressions;
mod statements;
mod types;

use text_size::TextRange;

use super::{codes::REFUSED_BY_COMPILER, kind::*};
use crate::{Lexer, Output, SyntaxError, SyntaxKind, TokenClass, TokenSet};

/// The shared parser, and what recovery needs to know.
struct Parser<'a, 't> {
    inner: &'a mut crate::Parser<'t>,
    /// The present statement has had its error.
    is_lost: bool,
    /// The indentation of the innermost statement that starts a line.
    line_start: usize,
    /// How many more `{` than `}` the file has, less the blocks that were mended so far.
    open_braces: isize,
}

crate::parser::wraps_parser!(Parser);

type Rule = fn(&mut Parser<'_, '_>);

pub(super) fn parse(lexer: Lexer<'_>) -> Output<'_> {
    let count = |kind| lexer.kinds.iter().filter(|&&it| it == kind).count() as isize;
    let open_braces = count(L_BRACE) - count(R_BRACE);
    crate::Parser::run(lexer, None, SOURCE_FILE, |inner| {
        source_file(&mut Parser { inner, is_lost: false, line_start: 0, open_braces });
    })
    .file_wide_if(open_braces != 0)
}

// test unit
// #!/usr/bin/env styx
// /* a comment */ unit shop.$function;

// test_err no_unit
// var s32 a;

// test_err spare_brace
// unit a;
// function f() { } }
// var s32 b;
fn source_file(p: &mut Parser) {
    if p.at(UNIT_KW) {
        let m = p.start();
        p.bump();
        declarations::unit_path(p);
        p.end_statement();
        m.complete(p, UNIT_DECL);
    } else {
        let error = p.expectation("`unit`");
        p.lose(error.with_help("a file starts with its own name: `a/b.sx` with `unit a.b;`"));
    }
    while !p.at_end() {
        element(p, declarations::declaration);
    }
}

/// One statement or declaration of a list. It takes at least one token.
fn element(p: &mut Parser, rule: Rule) {
    let (start, outer) = (p.position(), p.line_start);
    p.line_start = p.indent(0).unwrap_or(outer);
    p.is_lost = false;
    rule(p);
    if p.position() == start {
        p.skip_while(|p| p.position() == start);
    }
    p.line_start = outer;
}

// test_err missing_closing_brace
// unit a;
// struct S {
//     function f() {
//         g();
//     function g() { }
// }
// var S s;

// test_err missing_opening_brace
// unit a;
// function f()
//     g();
// }
// var s32 b;
/// Elements in braces.
fn braces(p: &mut Parser, rule: Rule) {
    if !p.open_brace() {
        return;
    }
    while !p.at(R_BRACE) && !p.at_end() && !p.is_past_block() {
        element(p, rule);
    }
    p.close_brace();
}

/// `rule`, and again after each comma.
fn commas(p: &mut Parser, mut rule: impl FnMut(&mut Parser)) {
    rule(p);
    while p.eat(COMMA) {
        rule(p);
    }
}

// test_err keyword_as_name
// unit a;
// var s32 label = 1;
fn name(p: &mut Parser) {
    name_as(p, NAME);
}

fn name_as(p: &mut Parser, node: SyntaxKind) {
    const AFTER: TokenSet = TokenSet::new(&[EQ, SEMICOLON, COMMA, R_PAREN, L_PAREN, L_BRACE]);
    if p.at(IDENT) {
        p.bump_node(node);
    } else if p.at_keyword() && p.indent(0).is_none() && AFTER.contains(p.nth(1)) {
        let (error, escaped) = (p.expectation("a name"), format!("${}", p.text()));
        let error = error.with_help(format!("`{}` is a keyword; `{escaped}` is a name", p.text()));
        p.lose(error.with_fix(format!("Change to `{escaped}`"), p.range(), escaped));
        let m = p.start();
        p.bump_as(IDENT);
        m.complete(p, node);
    } else {
        p.expected("a name");
    }
}

impl Parser<'_, '_> {
    fn at_keyword(&self) -> bool {
        self.current().class() == Some(TokenClass::Keyword)
    }

    fn lose(&mut self, error: SyntaxError) {
        if !std::mem::replace(&mut self.is_lost, true) {
            self.fail(error);
        }
    }

    fn expected(&mut self, what: &str) {
        let mut error = self.expectation(what);
        // What is missing at the end of a line is missed there, not in the next statement.
        if self.position() > 0 && self.is_past_statement() && self.previous() != SEMICOLON {
            error.range = self.range_since(self.position() - 1);
        }
        self.lose(error);
    }

    fn expect(&mut self, kind: SyntaxKind) -> bool {
        let is_there = if self.is_lost { self.eat(kind) } else { self.inner.expect(kind) };
        self.is_lost |= !is_there;
        is_there
    }

    /// Warns of something that the specification allows.
    fn refused(&self, range: TextRange, what: &str) -> SyntaxError {
        SyntaxError::new(REFUSED_BY_COMPILER, range, format!("the 2018 compiler refuses {what}"))
    }

    /// Whether the next token starts a line that does not continue the present statement.
    fn is_past_statement(&self) -> bool {
        self.indent(0).is_some_and(|it| it <= self.line_start)
    }

    /// Whether the file lacks a `}`, and the indentation shows that this block is where.
    fn is_past_block(&self) -> bool {
        let is_past = |indent| match self.current() {
            R_BRACE | PROTECTION_KW | LABEL_KW | ON_KW => indent < self.line_start,
            _ => indent <= self.line_start,
        };
        self.open_braces > 0 && self.indent(0).is_some_and(is_past)
    }

    /// Takes the `{` after a heading, and says whether a block follows.
    fn open_brace(&mut self) -> bool {
        if self.eat(L_BRACE) {
            return true;
        }
        self.expect(L_BRACE);
        self.skip(TokenSet::new(&[SEMICOLON]), |p| p.indent(0).is_some());
        if self.eat(L_BRACE) {
            return true;
        }
        let is_only_missing = self.open_braces < 0;
        self.open_braces += isize::from(is_only_missing);
        if !is_only_missing {
            self.eat(SEMICOLON);
        }
        is_only_missing
    }

    fn close_brace(&mut self) {
        if self.at(R_BRACE) && !self.is_past_block() {
            return self.bump();
        }
        self.open_braces -= isize::from(self.open_braces > 0);
        let (last, end) = (self.position().saturating_sub(1), self.previous_end());
        let mut error = self.expectation("`}`");
        error.range = self.range_since(last);
        error.message = "this block is never closed with `}`".to_owned();
        let closer = format!("\n{:1$}}}", "", self.line_start);
        self.lose(error.with_fix("Insert `}`", TextRange::empty(end), closer));
    }

    /// Skips to a brace, to one of `stop` outside any new brackets, or to where `is_past` says.
    fn skip(&mut self, stop: TokenSet, is_past: fn(&crate::Parser<'_>) -> bool) {
        let (line_start, mut depth) = (self.line_start, 0u32);
        self.inner.skip_while(|p| {
            let kind = p.current();
            let is_stop = stop.contains(kind) && (depth == 0 || kind == SEMICOLON);
            match kind {
                L_PAREN | L_BRACKET => depth += 1,
                R_PAREN | R_BRACKET => depth = depth.saturating_sub(1),
                _ => {}
            }
            let is_past = is_past(p) || p.indent(0).is_some_and(|it| it <= line_start);
            !is_stop && !is_past && !matches!(kind, L_BRACE | R_BRACE)
        });
    }

    /// Takes a closing bracket, after any junk before it.
    fn close(&mut self, closer: SyntaxKind) {
        if !self.expect(closer) {
            self.skip(TokenSet::new(&[closer, SEMICOLON]), |p| p.indent(0).is_some());
            self.eat(closer);
        }
    }

    /// Takes the `;` that ends a statement, after any junk before it.
    fn end_statement(&mut self) {
        if self.expect(SEMICOLON) && !self.is_lost {
            return;
        }
        // What is left of a broken statement on its line would only give further errors.
        if self.previous() != SEMICOLON {
            self.skip_statement();
        }
    }

    /// Skips the rest of a statement, with any blocks in it.
    fn skip_statement(&mut self) {
        let (line_start, mut depth) = (self.line_start, 0u32);
        let (start, is_balanced) = (self.position(), self.open_braces <= 0);
        let mut open_braces = self.open_braces;
        self.inner.skip_while(|p| {
            let (kind, indent) = (p.current(), p.indent(0));
            let is_over = p.position() > start && matches!(p.previous(), SEMICOLON | R_BRACE);
            let is_past = indent.is_some_and(|it| it <= line_start) && kind != L_BRACE;
            let starts_anew = declarations::FIRST.contains(kind) && indent.is_some();
            let is_tail = matches!(kind, R_PAREN | COMMA | SEMICOLON) && indent.is_none();
            let goes_on = match depth {
                0 => (!is_over || is_tail) && !is_past && !starts_anew && kind != R_BRACE,
                _ => is_balanced || !is_past || kind == R_BRACE,
            };
            let change = i32::from(kind == L_BRACE) - i32::from(kind == R_BRACE);
            if goes_on {
                depth = depth.saturating_add_signed(change);
                open_braces -= change as isize;
            }
            goes_on
        });
        self.open_braces = open_braces;
    }
}
