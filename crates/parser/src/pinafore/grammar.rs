//! The grammar's entry point, and the lists, brackets and recovery that its rules share.

mod declarations;
mod expressions;
mod patterns;
mod type_declarations;
mod types;

use text_size::TextRange;

use super::{Associativity, Fixity, Version, codes::AMBIGUOUS_OPERATORS, kind::*};
use crate::{CompletedMarker, Lexer, Output, SyntaxError, SyntaxKind, TokenSet, codes};

const EOF: SyntaxKind = SyntaxKind::EOF;

/// The shared parser, and what the rules around the present one are waiting for.
struct Parser<'a, 't> {
    inner: &'a mut crate::Parser<'t>,
    version: Version,
    /// The separators and closers of all open constructs. Recovery stops at them.
    awaited: TokenSet,
    /// The indentation of the innermost list item that starts a line.
    item_indent: usize,
    /// How many more `}` than `{` the file has: so many blocks can lack their `{`.
    spare_braces: usize,
}

crate::parser::wraps_parser!(Parser);

pub(super) fn parse(lexer: Lexer<'_>, version: Version) -> Output<'_> {
    let count = |kind| lexer.kinds.iter().filter(|&&it| it == kind).count();
    let spare_braces = count(R_BRACE).saturating_sub(count(L_BRACE) + count(BANG_L_BRACE));
    let has_spare_closer = version.unclosed_blocks(lexer.kinds.iter().copied()) < 0;
    crate::Parser::run(lexer, Some(version.name()), SOURCE_FILE, |inner| {
        let awaited = TokenSet::new(&[EOF]);
        source_file(
            &mut Parser { inner, version, awaited, item_indent: 0, spare_braces },
            has_spare_closer,
        );
    })
    .file_wide_if(spare_braces > 0 || has_spare_closer)
}

// test module 0.4
// import "a" end;
// x = 1;

// test_err program_ends_in_semicolon 0.4
// let a = 1 in a;

// test_err half_typed_first_declaration 0.4
// wid;
// height = 2

// test_err program_that_lost_a_do 0.4
// let a =
//     b; c; end
// in d; e; f
fn source_file(p: &mut Parser, has_spare_closer: bool) {
    if p.at_end() {
        return;
    }
    let is_block = p.at_any(declarations::DECLARATOR.with(&[DO_KW]));
    let is_declaration = p.awaiting(&[SEMICOLON], |p| {
        let is_declaration = declarations::declaration_or_expression(p);
        if !is_declaration && is_block && has_spare_closer {
            skip_rest(p);
        } else if !is_declaration && !p.at_any(p.awaited) {
            p.expected(EOF.description());
            p.skip_junk();
        }
        is_declaration
    });
    let closers: &[_] = match (has_spare_closer, p.has_braces()) {
        (false, _) => &[EOF],
        (true, true) => &[EOF, R_BRACE],
        (true, false) => &[EOF, END_KW, IN_KW],
    };
    if is_declaration {
        p.awaiting(closers, |p| separator(p, closers, declarations::FIRST));
    } else if p.at(SEMICOLON) {
        let message = "a program is one expression, and no `;` can follow it";
        let error = SyntaxError::new(codes::SYNTAX_ERROR, p.range(), message);
        let error = match p.nth(1) {
            EOF => error.with_fix("Remove `;`", p.range(), "").certain(),
            _ => error.with_help("in a module, each declaration has the form `name = value`"),
        };
        p.fail(error);
        p.bump();
    }
    if has_spare_closer {
        list(p, closers, &declarations::ITEM);
        spare_closer(p);
    }
    list(p, &[EOF], &declarations::ITEM);
}

/// Gives up on a program that has ended early, as the blocks that follow cannot be told apart.
fn skip_rest(p: &mut Parser) {
    if p.faults() == 0 && !p.at_end() {
        let error = p.expectation(EOF.description());
        p.fail(error.with_help("the file closes more blocks than it opens"));
    }
    p.skip_while(|_| true);
}

/// A closer that closes nothing follows from an earlier error, if there is one.
fn spare_closer(p: &mut Parser) {
    if p.faults() == 0 && !p.at_end() {
        let message = format!("this `{}` closes nothing", p.text());
        let error = SyntaxError::new(codes::SYNTAX_ERROR, p.range(), message);
        p.fail(error);
    }
    // What follows is a program's body, unless the closer ends a declaration.
    let (start, ends_declaration) = (p.position(), p.nth(1) == SEMICOLON);
    p.skip_while(|p| !ends_declaration || p.position() < start + 2);
}

impl Parser<'_, '_> {
    fn has_braces(&self) -> bool {
        self.version.has_braces()
    }

    fn at_operator(&self, text: &str) -> bool {
        self.at(OPERATOR) && self.text() == text
    }

    fn at_sign(&self) -> bool {
        self.at(OPERATOR) && matches!(self.text(), "+" | "-")
    }

    fn awaiting<T>(&mut self, kinds: &[SyntaxKind], rule: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.awaited;
        self.awaited = outer.with(kinds);
        let result = rule(self);
        self.awaited = outer;
        result
    }

    /// Skips to the next token that an open construct waits for, or to the next declaration.
    fn skip_junk(&mut self) {
        let (awaited, item_indent, has_braces) =
            (self.awaited, self.item_indent, self.has_braces());
        let (start, mut depth) = (self.position(), 0usize);
        self.skip_while(|p| {
            let starts_item = p.position() > start
                && p.indent(0).is_some_and(|it| it <= item_indent)
                && (p.previous() == SEMICOLON || declarations::at_declaration(p, has_braces));
            if starts_item || (depth == 0 && p.at_any(awaited)) {
                return false;
            }
            match p.current() {
                L_PAREN | L_BRACKET | L_BRACE | BANG_L_BRACE | OF_KW | MATCH_KW => depth += 1,
                DO_KW | LET_KW | WITH_KW | IMPORT_KW if !has_braces => depth += 1,
                R_PAREN | R_BRACKET | R_BRACE | END_KW | IN_KW => depth = depth.saturating_sub(1),
                _ => {}
            }
            true
        });
    }

    /// Takes `of` or `{`. Gives whether a block seems to follow, even if that is missing.
    fn open_block(&mut self) -> bool {
        if !self.has_braces() {
            return self.expect(OF_KW) || !self.at_any(self.awaited);
        }
        if self.expect(L_BRACE) {
            return true;
        }
        let is_closed_later = self.spare_braces > 0;
        self.spare_braces = self.spare_braces.saturating_sub(1);
        is_closed_later
    }

    /// Takes the token that ends a construct or a part of one, after any junk before it.
    fn close(&mut self, kind: SyntaxKind) -> bool {
        if self.eat(kind) {
            return true;
        }
        if self.at_any(self.awaited) || self.indent(0).is_some() {
            return self.expect(kind);
        }
        self.expected(kind.description());
        self.awaiting(&[kind], Self::skip_junk);
        self.eat(kind)
    }

    /// Reports that the tokens since `start` belong to other versions.
    fn wrong_version(&mut self, start: usize, what: &str, versions: &str) {
        let used = self.version.name();
        let message = format!("{what} belongs to Pinafore {versions}, but this is read as {used}");
        let error = SyntaxError::new(codes::WRONG_VERSION, self.range_since(start), message);
        self.report(error.with_help("`version` in `declan.toml` chooses the version"));
    }

    fn error_since(&mut self, start: usize, message: impl Into<String>) {
        let error = SyntaxError::new(codes::SYNTAX_ERROR, self.range_since(start), message);
        self.report(error);
    }
}

/// What a list with `;` between its items holds.
struct Item {
    what: &'static str,
    first: TokenSet,
    rule: fn(&mut Parser),
}

/// `of items end`, or `{ items }`.
fn block(p: &mut Parser, item: &Item) {
    let close = if p.has_braces() { R_BRACE } else { END_KW };
    if p.open_block() {
        list(p, &[close], item);
        p.expect(close);
    }
}

// test_err list_recovery 0.4
// a = 1;;
// b = f x
// c = (2;
// d = ;
// e = 3 ) 4;
// f =
// g: T = 5

/// Items with `;` between them, up to but without a closer.
fn list(p: &mut Parser, closers: &[SyntaxKind], item: &Item) {
    list_with(p, closers, item.what, item.first, |p| {
        (item.rule)(p);
        true
    });
}

/// Like [`list`]. A rule that gives `false` has taken nothing, and ends the list.
fn list_with(
    p: &mut Parser,
    closers: &[SyntaxKind],
    what: &str,
    first: TokenSet,
    mut rule: impl FnMut(&mut Parser) -> bool,
) {
    let (outer, outer_indent) = (p.awaited, p.item_indent);
    p.awaited = outer.with(closers).with(&[SEMICOLON]);
    loop {
        let start = p.position();
        if p.at(SEMICOLON) {
            let error = p.expectation(what).with_fix("Remove `;`", p.range(), "");
            p.fail(error);
            p.bump();
            continue;
        }
        if p.at_any(p.awaited) {
            break;
        }
        if p.at_any(first) {
            p.item_indent = p.indent(0).unwrap_or(p.item_indent);
            if !rule(p) {
                break;
            }
        }
        if p.position() == start {
            p.expected(what);
            p.skip_junk();
            p.eat(SEMICOLON);
        } else {
            separator(p, closers, first);
        }
    }
    (p.awaited, p.item_indent) = (outer, outer_indent);
}

/// The `;` after an item, unless the list ends here.
fn separator(p: &mut Parser, closers: &[SyntaxKind], first: TokenSet) {
    if p.eat(SEMICOLON) || p.at_any(p.awaited) {
        return;
    }
    if p.at_any(first) && p.indent(0).is_some() {
        p.expect(SEMICOLON);
        return;
    }
    let closer = closers.first().unwrap_or(&EOF).description();
    p.expected(&format!("`;` or {closer}"));
    p.awaiting(&[SEMICOLON], Parser::skip_junk);
    p.eat(SEMICOLON);
}

/// Items with `,` between them and none after. Gives how many there are.
fn commas(p: &mut Parser, what: &str, first: TokenSet, mut rule: impl FnMut(&mut Parser)) -> usize {
    let mut count = 0;
    while p.at_any(first) {
        rule(p);
        count += 1;
        let comma = p.range();
        if !p.eat(COMMA) {
            break;
        }
        if !p.at_any(first) {
            let error = p.expectation(what).with_fix("Remove `,`", comma, "");
            p.fail(error);
            p.eat(COMMA);
        }
    }
    count
}

/// An opening bracket, what `rule` takes, and the closing bracket.
fn bracketed<T>(p: &mut Parser, close: SyntaxKind, rule: impl FnOnce(&mut Parser) -> T) -> T {
    p.bump();
    let result = p.awaiting(&[close], rule);
    p.close(close);
    result
}

/// A name that is being declared, which takes no qualifier.
fn name(p: &mut Parser, kind: SyntaxKind) {
    if !p.at(kind) {
        p.expected(kind.description());
        if !matches!(p.current(), LOWER_NAME | UPPER_NAME) {
            return;
        }
    }
    unqualified(p);
    p.bump_node(NAME);
}

// test_err qualified_binder 0.4
// x.N = 2
fn unqualified(p: &mut Parser) {
    if p.text().contains('.') {
        let message = format!("`{}` cannot have a qualifier here", p.text());
        let error = SyntaxError::new(codes::SYNTAX_ERROR, p.range(), message)
            .with_help("a name goes in a namespace by being declared inside `namespace`");
        p.fail(error);
    }
}

fn namespace_ref(p: &mut Parser) {
    if p.at(UPPER_NAME) {
        p.bump_node(NAMESPACE_REF);
    } else {
        p.expected("a namespace");
    }
}

/// What a chain of operators is made of.
struct Operators {
    node: SyntaxKind,
    fixity: fn(&Parser) -> Option<Fixity>,
    operand: fn(&mut Parser) -> Option<CompletedMarker>,
}

// test operators 0.4
// a + b * c - d :: e :: f $ g . h ..Function i

// test_err ambiguous_operators 0.4
// a = 1 == 1 ==.Entity True;
// b = x >> y >- z

/// Operands with operators of at least that level. Each level makes one flat node.
fn infix(p: &mut Parser, operators: &Operators, level: u8) -> Option<CompletedMarker> {
    let mut left = (operators.operand)(p)?;
    while let Some(first) = (operators.fixity)(p).filter(|it| it.level >= level) {
        let m = left.precede(p);
        let (first_range, mut is_reported) = (p.range(), false);
        while let Some(next) = (operators.fixity)(p).filter(|it| it.level == first.level) {
            let groups = next == first && first.associativity != Associativity::None;
            if !groups && p.range() != first_range && !std::mem::replace(&mut is_reported, true) {
                ambiguous_operators(p, first_range);
            }
            p.bump();
            infix(p, operators, first.level + 1);
        }
        left = m.complete(p, operators.node);
    }
    Some(left)
}

fn ambiguous_operators(p: &mut Parser, first: TextRange) {
    let message = format!("`{}` cannot follow `{}` without parentheses", p.text(), p.source(first));
    let error = SyntaxError::new(AMBIGUOUS_OPERATORS, p.range(), message);
    p.report(error.with_help("they bind equally tightly, and do not group in one direction"));
}
