//! What a grammar leaves behind, and its replay as the steps of building a tree.

use std::mem;

use text_size::{TextRange, TextSize};

use crate::{Lexer, MAX_DEPTH, SyntaxError, SyntaxKind, codes, stray};

#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// `parent` is how many events later the node starts that was wrapped round this one, or 0.
    Start {
        kind: SyntaxKind,
        parent: u32,
    },
    Finish,
    /// One token of the tree, made of `count` tokens of the lexer.
    Token {
        kind: SyntaxKind,
        count: u8,
    },
    /// A node that is not complete, was abandoned or was already entered.
    Nothing,
}

/// One step of building a tree.
#[derive(Debug, Clone, Copy)]
pub enum Step<'t> {
    Enter(SyntaxKind),
    Token(SyntaxKind, &'t str),
    Exit,
}

/// A parsed text.
pub struct Output<'t> {
    pub(crate) lexer: Lexer<'t>,
    pub(crate) root: SyntaxKind,
    pub(crate) events: Vec<Event>,
    /// The version of the language that was used.
    pub version: Option<&'static str>,
    /// A digest of what the version was told from. It changes if the evidence does.
    pub signs: u64,
    pub(crate) is_file_wide: bool,
}

pub(crate) fn too_deep(range: TextRange) -> SyntaxError {
    let message = format!("this is past the nesting limit of {MAX_DEPTH} levels");
    SyntaxError::new(codes::NESTING_TOO_DEEP, range, message)
        .with_help("is a bracket never closed? If not, give names to the inner parts")
}

impl<'t> Output<'t> {
    /// How many errors there are, warnings aside.
    pub fn error_count(&self) -> usize {
        self.lexer.errors.iter().filter(|it| it.is_error()).count()
    }

    /// Notes that the grammar went by something that it counted over the whole file, such as
    /// brackets that do not balance. No part of the text can then be parsed without the rest.
    pub fn file_wide_if(mut self, condition: bool) -> Output<'t> {
        self.is_file_wide |= condition;
        self
    }

    /// Whether text far from a place may have decided how it was read: see
    /// [`file_wide_if`](Self::file_wide_if). An unclosed token and a limit reach as far.
    pub fn is_file_wide(&self) -> bool {
        let codes = [codes::UNTERMINATED, codes::STRAY_CHARACTER, codes::NESTING_TOO_DEEP];
        self.is_file_wide || self.lexer.errors.iter().any(|it| codes.contains(&it.code))
    }

    /// Gives `sink` every step, and returns the errors in the order of the text.
    ///
    /// Trivia goes outside nodes where it can. Whatever lies deeper than [`MAX_DEPTH`], as the
    /// start of a long left-leaning chain does, becomes one flat error node.
    pub fn replay(self, mut sink: impl FnMut(Step<'t>)) -> Vec<SyntaxError> {
        let Output {
            lexer: Lexer { text, kinds, starts, mut errors, .. }, root, mut events, ..
        } = self;
        let mut tokens = Tokens { rest: text, kinds: &kinds, starts: &starts, next: 0 };
        let mut is_reported = errors.iter().any(|it| it.code == codes::NESTING_TOO_DEEP);
        let (mut depth, mut entered) = (0, Vec::new());
        sink(Step::Enter(root));
        for index in 0..events.len() {
            match events[index] {
                Event::Start { .. } => {
                    let mut at = index;
                    while let Event::Start { kind, parent } =
                        mem::replace(&mut events[at], Event::Nothing)
                    {
                        entered.push(kind);
                        at += parent as usize;
                    }
                    // An empty node stays with the token before it, so that its parent does not
                    // end in trivia.
                    if tokens.trivia().is_some()
                        && starts_with_token(&events[index + 1..], entered.len())
                    {
                        tokens.take_trivia(&mut sink);
                    }
                    while let Some(kind) = entered.pop() {
                        depth += 1;
                        if depth <= MAX_DEPTH {
                            sink(Step::Enter(kind));
                        } else if depth == MAX_DEPTH + 1 {
                            sink(Step::Enter(SyntaxKind::ERROR));
                            if !mem::replace(&mut is_reported, true) {
                                let at = TextSize::new(starts[tokens.next]);
                                errors.push(too_deep(TextRange::empty(at)));
                            }
                        }
                    }
                }
                Event::Finish => {
                    if depth <= MAX_DEPTH + 1 {
                        sink(Step::Exit);
                    }
                    depth -= 1;
                }
                Event::Token { kind, count } => {
                    tokens.take_trivia(&mut sink);
                    sink(Step::Token(kind, tokens.take(count.into())));
                }
                Event::Nothing => {}
            }
        }
        tokens.take_trivia(&mut sink);
        sink(Step::Exit);
        if let Some(error) = stray::binary_file(text, &errors) {
            return vec![error];
        }
        errors.sort_by_key(|it| it.range.start());
        errors
    }
}

/// The lexer's tokens that are not yet in the tree.
struct Tokens<'a, 't> {
    rest: &'t str,
    kinds: &'a [SyntaxKind],
    starts: &'a [u32],
    next: usize,
}

impl<'t> Tokens<'_, 't> {
    /// The text of the next `count`.
    #[inline]
    fn take(&mut self, count: usize) -> &'t str {
        let len = self.starts[self.next + count] - self.starts[self.next];
        let (text, rest) = self.rest.split_at(len as usize);
        (self.rest, self.next) = (rest, self.next + count);
        text
    }

    /// The kind of the next, if it is trivia.
    #[inline]
    fn trivia(&self) -> Option<SyntaxKind> {
        self.kinds.get(self.next).copied().filter(|it| it.is_trivia())
    }

    #[inline(always)]
    fn take_trivia(&mut self, sink: &mut impl FnMut(Step<'t>)) {
        while let Some(kind) = self.trivia() {
            sink(Step::Token(kind, self.take(1)));
        }
    }
}

/// Whether a token comes before the `open` innermost nodes are all finished.
fn starts_with_token(events: &[Event], mut open: usize) -> bool {
    for event in events {
        match event {
            Event::Token { .. } => return true,
            Event::Start { .. } => open += 1,
            Event::Finish if open == 1 => return false,
            Event::Finish => open -= 1,
            Event::Nothing => {}
        }
    }
    false
}
