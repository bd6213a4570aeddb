//! The cursor that every grammar is written on: tokens in, events out.
//!
//! The grammar sees no trivia. Whenever the parser cannot go on (nesting is too deep, an attempt
//! has failed), it shows the end of the file, so **every loop must stop at `EOF`** and every
//! recursion must hold an open [`Marker`]. A grammar needs no other guard.

use std::{cell::Cell, collections::HashSet, panic::Location};

use text_size::{TextRange, TextSize};

use crate::{
    Lexer, Output, SyntaxError, SyntaxKind, TokenClass, TokenSet, codes,
    output::{Event, too_deep},
};

/// How deep a tree can be. Anything deeper is an error.
pub const MAX_DEPTH: usize = 2000;

/// After an error, this many tokens must fit the grammar before the next is reported.
const QUIET_TOKENS: u8 = 2;

/// Looking at one token this often means that a loop makes no progress.
const MAX_LOOKS: u32 = 1_000_000;

pub struct Parser<'t> {
    lexer: Lexer<'t>,
    version: Option<&'static str>,
    /// The kinds of the tokens that are not trivia, and their places among all tokens.
    kinds: Vec<SyntaxKind>,
    indices: Vec<u32>,
    pos: usize,
    /// Tokens from here on show as `EOF`. It is 0 while the parser unwinds.
    limit: usize,
    events: Vec<Event>,
    errors: Vec<SyntaxError>,
    /// Where the lexer's errors start, sorted.
    lexer_faults: Vec<TextSize>,
    open: usize,
    quiet: u8,
    faults: usize,
    looks: Cell<u32>,
    /// Why the rest of the file is not parsed.
    gave_up: Option<SyntaxError>,
    speculation: Speculation,
}

#[derive(Default)]
struct Speculation {
    depth: usize,
    failed: HashSet<(&'static Location<'static>, usize)>,
    /// The nodes that were wrapped since the outermost attempt began.
    wrapped: Vec<u32>,
    rewound_tokens: usize,
}

struct Checkpoint {
    pos: usize,
    limit: usize,
    events: usize,
    errors: usize,
    wrapped: usize,
    open: usize,
    quiet: u8,
    faults: usize,
}

impl<'t> Parser<'t> {
    /// Runs `grammar` inside a node of the kind `root`. Tokens that it leaves are an error.
    pub fn run(
        lexer: Lexer<'t>,
        version: Option<&'static str>,
        root: SyntaxKind,
        grammar: impl FnOnce(&mut Parser<'t>),
    ) -> Output<'t> {
        let mut p = Parser::new(lexer, version);
        grammar(&mut p);
        p.limit = p.kinds.len();
        if p.looks.take() > MAX_LOOKS {
            p.quiet = 0;
        }
        if !p.at_end() {
            p.expected(SyntaxKind::EOF.description());
            p.skip_until(TokenSet::EMPTY);
        }
        let Parser { mut lexer, events, errors, gave_up, .. } = p;
        lexer.errors.extend(errors.into_iter().chain(gave_up));
        Output { lexer, root, events, version, signs: 0, is_file_wide: false }
    }

    fn new(lexer: Lexer<'t>, version: Option<&'static str>) -> Parser<'t> {
        let (mut indices, mut count) = (vec![0; lexer.kinds.len()], 0);
        for (index, kind) in (0u32..).zip(&lexer.kinds) {
            indices[count] = index;
            count += usize::from(!kind.is_trivia());
        }
        indices.truncate(count);
        let kinds: Vec<SyntaxKind> = indices.iter().map(|&it| lexer.kinds[it as usize]).collect();
        let faults = lexer.errors.iter().filter(|it| it.is_error());
        let mut lexer_faults: Vec<_> = faults.map(|it| it.range.start()).collect();
        lexer_faults.sort();
        Parser {
            lexer,
            version,
            limit: kinds.len(),
            events: Vec::with_capacity(kinds.len() * 3),
            kinds,
            indices,
            pos: 0,
            errors: Vec::new(),
            lexer_faults,
            open: 0,
            quiet: 0,
            faults: 0,
            looks: Cell::new(0),
            gave_up: None,
            speculation: Speculation::default(),
        }
    }

    /// The version of the language that is being parsed.
    #[inline]
    pub fn version(&self) -> Option<&'static str> {
        self.version
    }

    /// How many tokens have been taken. Compare two to see whether a rule made progress.
    #[inline]
    pub fn position(&self) -> usize {
        self.pos
    }

    /// The kind of the next token.
    #[inline]
    pub fn current(&self) -> SyntaxKind {
        let looks = self.looks.get() + 1;
        self.looks.set(looks);
        if looks > MAX_LOOKS {
            assert!(looks < 4 * MAX_LOOKS, "a loop of the grammar does not stop at EOF");
            return SyntaxKind::EOF;
        }
        self.nth(0)
    }

    /// The kind of the token `n` after the next.
    #[inline]
    pub fn nth(&self, n: usize) -> SyntaxKind {
        if self.pos + n < self.limit { self.kinds[self.pos + n] } else { SyntaxKind::EOF }
    }

    /// The kind that the lexer gave the last token taken; `EOF` if there is none.
    pub fn previous(&self) -> SyntaxKind {
        self.pos.checked_sub(1).map_or(SyntaxKind::EOF, |it| self.kinds[it])
    }

    #[inline]
    pub fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    #[inline]
    pub fn at_any(&self, kinds: TokenSet) -> bool {
        kinds.contains(self.current())
    }

    #[inline]
    pub fn at_end(&self) -> bool {
        self.at(SyntaxKind::EOF)
    }

    /// The text of the next token.
    pub fn text(&self) -> &'t str {
        self.nth_text(0)
    }

    pub fn nth_text(&self, n: usize) -> &'t str {
        self.source(self.nth_range(n))
    }

    /// Any part of the file.
    pub fn source(&self, range: TextRange) -> &'t str {
        &self.lexer.text[range]
    }

    /// Where the next token is. At the end of the file, the empty range after the last.
    pub fn range(&self) -> TextRange {
        self.nth_range(0)
    }

    pub fn nth_range(&self, n: usize) -> TextRange {
        self.range_at(self.pos + n)
    }

    fn range_at(&self, pos: usize) -> TextRange {
        let start = |index: u32| TextSize::new(self.lexer.starts[index as usize]);
        match self.indices.get(pos) {
            Some(&index) => TextRange::new(start(index), start(index + 1)),
            None => TextRange::empty(self.indices.last().map_or(0.into(), |it| start(it + 1))),
        }
    }

    /// Where the last token taken ends.
    pub fn previous_end(&self) -> TextSize {
        self.pos.checked_sub(1).map_or(0.into(), |it| self.range_at(it).end())
    }

    /// From the token at an earlier [`position`](Self::position) to the last one taken.
    pub fn range_since(&self, position: usize) -> TextRange {
        let start = self.range_at(position).start();
        TextRange::new(start, self.previous_end().max(start))
    }

    /// Whether no trivia stands between token `n` and the one before it.
    pub fn touches_previous(&self, n: usize) -> bool {
        let pos = self.pos + n;
        pos > 0 && self.indices.get(pos).is_some_and(|&it| it == self.indices[pos - 1] + 1)
    }

    /// If token `n` is the first on its line, how many bytes stand before it there.
    pub fn indent(&self, n: usize) -> Option<usize> {
        let pos = self.pos + n;
        let start = |index: u32| self.lexer.starts[index as usize] as usize;
        let end = start(*self.indices.get(pos)?);
        let from = pos.checked_sub(1).map_or(0, |it| start(self.indices[it] + 1));
        let last_line =
            self.lexer.text.as_bytes()[from..end].iter().rev().position(|&it| it == b'\n');
        last_line.or_else(|| {
            (pos == 0).then(|| self.lexer.text[..end].trim_start_matches('\u{feff}').len())
        })
    }

    /// Takes the next token, whatever it is. Does nothing at the end of the file.
    #[inline]
    pub fn bump(&mut self) {
        self.bump_glued(self.nth(0), 1);
    }

    /// Takes the next token as another kind, as for a contextual keyword.
    pub fn bump_as(&mut self, kind: SyntaxKind) {
        self.bump_glued(kind, 1);
    }

    /// Takes `count` tokens that [touch](Self::touches_previous) as one, as for `>` `>`.
    #[inline]
    pub fn bump_glued(&mut self, kind: SyntaxKind, count: u8) {
        if self.pos + usize::from(count) <= self.limit {
            self.pos += usize::from(count);
            self.looks.set(0);
            self.quiet = self.quiet.saturating_sub(1);
            self.events.push(Event::Token { kind, count });
        }
    }

    /// Takes the next token as a node of its own.
    pub fn bump_node(&mut self, kind: SyntaxKind) -> CompletedMarker {
        let m = self.start();
        self.bump();
        m.complete(self, kind)
    }

    /// Takes the next token if it is of that kind.
    #[inline]
    pub fn eat(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.bump();
        }
        is_there
    }

    /// Takes the next token if it is of that kind, and otherwise reports it as missing.
    #[inline]
    pub fn expect(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.eat(kind);
        if !is_there {
            self.missing(kind);
        }
        is_there
    }

    #[cold]
    fn missing(&mut self, kind: SyntaxKind) {
        let mut error = self.expectation(kind.description());
        if let Some(text) = kind.text() {
            let is_tight = kind.class() == Some(TokenClass::Punctuation);
            let insertion = if is_tight { text.to_owned() } else { format!(" {text}") };
            let end = TextRange::empty(self.previous_end());
            // What is missing at the end of a line is missed there, not on a later line.
            if self.pos > 0 && self.indent(0).is_some() {
                error.range = self.range_at(self.pos - 1);
            }
            error = error.with_fix(format!("Insert `{text}`"), end, insertion);
        }
        self.fail(error);
    }

    /// Reports "expected `what`, found ..." at the next token, and takes nothing.
    pub fn expected(&mut self, what: &str) {
        self.fail(self.expectation(what));
    }

    /// The error that [`expected`](Self::expected) reports, to add help to.
    pub fn expectation(&self, what: &str) -> SyntaxError {
        let (kind, text) = (self.nth(0), self.text());
        let is_short = text.len() <= 32 && !text.contains(['\n', '\r', '`']);
        let message = match kind != SyntaxKind::EOF && is_short {
            true => format!("expected {what}, found `{text}`"),
            false => format!("expected {what}, found {}", kind.description()),
        };
        let at = self.pos.min(self.kinds.len().saturating_sub(1));
        SyntaxError::new(codes::SYNTAX_ERROR, self.range_at(at), message)
    }

    /// Reports that the grammar is lost here, unless that follows from an error just before.
    pub fn fail(&mut self, error: SyntaxError) {
        if self.quiet == 0 && !self.is_near_lexer_fault() {
            self.report(error);
        } else {
            self.count_fault();
        }
        self.quiet = QUIET_TOKENS;
    }

    /// Reports an error or a warning about text that the grammar understood.
    pub fn report(&mut self, error: SyntaxError) {
        let is_error = error.is_error();
        if self.gave_up.is_none() {
            self.errors.push(error);
        }
        if is_error {
            self.count_fault();
        }
    }

    fn count_fault(&mut self) {
        self.faults += 1;
        if self.speculation.depth > 0 {
            self.limit = 0;
        }
    }

    /// How many errors were met, reported or not. Compare two to see whether a rule failed.
    pub fn faults(&self) -> usize {
        self.faults
    }

    fn is_near_lexer_fault(&self) -> bool {
        let from = self.pos.checked_sub(2).map_or(0.into(), |it| self.range_at(it).start());
        let next = self.lexer_faults.get(self.lexer_faults.partition_point(|&it| it < from));
        next.is_some_and(|&it| self.pos == self.kinds.len() || it < self.range().end())
    }

    /// Puts the tokens before the next of `stop` in an error node. Reports nothing.
    pub fn skip_until(&mut self, stop: TokenSet) {
        self.skip_while(|p| !p.at_any(stop));
    }

    /// Puts tokens in an error node while `skip`, asked once for each, says so. Reports nothing.
    pub fn skip_while(&mut self, mut skip: impl FnMut(&Parser<'t>) -> bool) {
        if self.at_end() || !skip(self) {
            return;
        }
        let m = self.start();
        self.bump();
        while !self.at_end() && skip(self) {
            self.bump();
        }
        m.complete(self, SyntaxKind::ERROR);
        self.quiet = QUIET_TOKENS;
    }

    /// Opens a node.
    #[inline]
    pub fn start(&mut self) -> Marker {
        self.open += 1;
        if self.open > MAX_DEPTH {
            self.give_up();
        }
        self.events.push(Event::Nothing);
        Marker { event: self.events.len() as u32 - 1, wraps: None }
    }

    #[cold]
    fn give_up(&mut self) {
        if self.gave_up.is_none() {
            self.gave_up = Some(too_deep(self.range()));
        }
        self.limit = 0;
    }

    /// Tries a rule. If it gives `None` or meets an error, all that it did is undone.
    ///
    /// A failure is remembered by the place of the call and the position, so `rule` must depend on
    /// nothing else. Nested attempts therefore never take exponential time.
    #[track_caller]
    pub fn attempt<T>(&mut self, rule: impl FnOnce(&mut Parser<'t>) -> Option<T>) -> Option<T> {
        let key = (Location::caller(), self.pos);
        if self.speculation.failed.contains(&key) {
            return None;
        }
        let (result, checkpoint) = self.speculate(rule);
        if result.is_none() {
            self.speculation.failed.insert(key);
            self.rewind(checkpoint);
        }
        result
    }

    /// Whether a rule gives `true` and meets no error here. Takes nothing.
    pub fn lookahead(&mut self, rule: impl FnOnce(&mut Parser<'t>) -> bool) -> bool {
        let (result, checkpoint) = self.speculate(|p| rule(p).then_some(()));
        self.rewind(checkpoint);
        result.is_some()
    }

    fn speculate<T>(
        &mut self,
        rule: impl FnOnce(&mut Parser<'t>) -> Option<T>,
    ) -> (Option<T>, Checkpoint) {
        if self.speculation.depth == 0 {
            self.speculation.wrapped.clear();
        }
        let Parser { pos, limit, open, quiet, faults, .. } = *self;
        let (events, errors) = (self.events.len(), self.errors.len());
        let wrapped = self.speculation.wrapped.len();
        self.speculation.depth += 1;
        let result = rule(self).filter(|_| self.faults == faults);
        self.speculation.depth -= 1;
        (result, Checkpoint { pos, limit, events, errors, wrapped, open, quiet, faults })
    }

    fn rewind(&mut self, to: Checkpoint) {
        for index in self.speculation.wrapped.drain(to.wrapped..) {
            if let Some(Event::Start { parent, .. }) = self.events.get_mut(index as usize) {
                *parent = 0;
            }
        }
        self.events.truncate(to.events);
        self.errors.truncate(to.errors);
        self.speculation.rewound_tokens += self.pos - to.pos;
        (self.pos, self.limit, self.open) = (to.pos, to.limit, to.open);
        (self.quiet, self.faults) = (to.quiet, to.faults);
        // Only attempts nested very deeply read the same tokens this often.
        let is_spent = self.speculation.rewound_tokens > 32 * self.kinds.len() + 1_000_000;
        if is_spent || self.gave_up.is_some() {
            self.give_up();
        }
    }
}

/// Gives the parser's methods to a grammar's own struct, which holds it as `inner` beside some state.
macro_rules! wraps_parser {
    ($wrapper:ident) => {
        impl<'t> std::ops::Deref for $wrapper<'_, 't> {
            type Target = crate::Parser<'t>;

            fn deref(&self) -> &Self::Target {
                self.inner
            }
        }

        impl std::ops::DerefMut for $wrapper<'_, '_> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                self.inner
            }
        }
    };
}
pub(crate) use wraps_parser;

/// An open node. It must be completed or abandoned, except in an attempt that fails.
#[must_use]
pub struct Marker {
    event: u32,
    wraps: Option<u32>,
}

impl Marker {
    /// Closes the node.
    #[inline]
    pub fn complete(self, p: &mut Parser<'_>, kind: SyntaxKind) -> CompletedMarker {
        p.open -= 1;
        p.events[self.event as usize] = Event::Start { kind, parent: 0 };
        p.events.push(Event::Finish);
        if let Some(inner) = self.wraps
            && let Event::Start { parent, .. } = &mut p.events[inner as usize]
        {
            *parent = self.event - inner;
            if p.speculation.depth > 0 {
                p.speculation.wrapped.push(inner);
            }
        }
        CompletedMarker { event: self.event, kind }
    }

    /// Makes no node: what it holds goes to its parent.
    #[inline]
    pub fn abandon(self, p: &mut Parser<'_>) {
        p.open -= 1;
    }
}

/// A closed node.
#[derive(Debug, Clone, Copy)]
pub struct CompletedMarker {
    event: u32,
    kind: SyntaxKind,
}

impl CompletedMarker {
    /// Opens a node that starts where this one does, as for the left operand of an operator.
    #[inline]
    pub fn precede(self, p: &mut Parser<'_>) -> Marker {
        Marker { wraps: Some(self.event), ..p.start() }
    }

    pub fn kind(self) -> SyntaxKind {
        self.kind
    }

    /// Changes the kind of the node, once what follows it has shown what it is.
    pub fn retag(self, p: &mut Parser<'_>, new: SyntaxKind) -> CompletedMarker {
        if let Event::Start { kind, .. } = &mut p.events[self.event as usize] {
            *kind = new;
        }
        CompletedMarker { kind: new, ..self }
    }
}
