//! The cursor and token list that every language's lexer is written on.

use text_size::{TextRange, TextSize};

use crate::{Code, SyntaxError, SyntaxKind, codes};

/// Cuts a text into tokens from left to right. A lexer is a loop:
///
/// ```text
/// while let Some(first) = lexer.next_char() {
///     match first { '#' => lexer.line_comment(COMMENT), ..., _ => lexer.stray(Some(STRING)) }
/// }
/// ```
///
/// Lengths and offsets are in bytes, counted from the start of [`rest`](Self::rest).
pub struct Lexer<'t> {
    pub(crate) text: &'t str,
    pub(crate) offset: usize,
    pub(crate) kinds: Vec<SyntaxKind>,
    /// Where each token starts, and then where the last one ends.
    pub(crate) starts: Vec<u32>,
    pub(crate) errors: Vec<SyntaxError>,
    /// How many runs of stray characters there were.
    pub(crate) strays: usize,
}

impl<'t> Lexer<'t> {
    /// Starts after the byte order mark, if there is one.
    pub fn new(text: &'t str) -> Lexer<'t> {
        let capacity = text.len() / 2 + 2;
        let (kinds, mut starts) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        starts.push(0);
        let mut lexer = Lexer { text, offset: 0, kinds, starts, errors: Vec::new(), strays: 0 };
        if text.starts_with('\u{feff}') {
            lexer.push(SyntaxKind::WHITESPACE, '\u{feff}'.len_utf8());
        }
        lexer
    }

    /// The text that is not yet in a token.
    #[inline]
    pub fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    /// The first character of the rest.
    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Takes any blanks, tabs, line ends and form feeds, and gives the character after them.
    #[inline]
    pub fn next_char(&mut self) -> Option<char> {
        let rest = &self.text.as_bytes()[self.offset..];
        let len = rest.iter().take_while(|it| it.is_ascii_whitespace()).count();
        self.push(SyntaxKind::WHITESPACE, len);
        let &first = rest.get(len)?;
        if first.is_ascii() { Some(first.into()) } else { self.peek() }
    }

    /// The offset at which the run of `accept`ed characters that starts at `from` ends.
    #[inline]
    pub fn run(&self, from: usize, accept: impl Fn(char) -> bool) -> usize {
        let bytes = &self.text.as_bytes()[self.offset + from..];
        let len = bytes.iter().take_while(|&&it| it.is_ascii() && accept(it.into())).count();
        if bytes.get(len).is_none_or(u8::is_ascii) {
            return from + len;
        }
        let rest = &self.rest()[from + len..];
        from + len + rest.find(|it| !accept(it)).unwrap_or(rest.len())
    }

    /// Makes a token of the next `len` bytes, unless that is none.
    #[inline]
    pub fn push(&mut self, kind: SyntaxKind, len: usize) {
        if len > 0 {
            self.offset += len;
            self.kinds.push(kind);
            self.starts.push(self.offset as u32);
        }
    }

    /// The kind of the last token, trivia included.
    pub fn last_kind(&self) -> Option<SyntaxKind> {
        self.kinds.last().copied()
    }

    /// The tokens so far, without trivia.
    pub fn tokens(&self) -> impl Iterator<Item = (SyntaxKind, &'t str)> {
        let text = self.text;
        let tokens = self.kinds.iter().zip(self.starts.windows(2));
        tokens
            .filter(|(kind, _)| !kind.is_trivia())
            .map(move |(&kind, ends)| (kind, &text[ends[0] as usize..ends[1] as usize]))
    }

    /// The place in the file of a part of the rest.
    pub fn range(&self, part: std::ops::Range<usize>) -> TextRange {
        let at = |offset| TextSize::new((self.offset + offset) as u32);
        TextRange::new(at(part.start), at(part.end))
    }

    /// Reports a fault in a part of the rest. Call it before [`push`](Self::push).
    ///
    /// The grammar keeps quiet about the tokens next to a fault of the lexer.
    pub fn error(
        &mut self,
        code: &'static Code,
        part: std::ops::Range<usize>,
        message: impl Into<String>,
    ) {
        self.report(SyntaxError::new(code, self.range(part), message));
    }

    /// Like [`error`](Self::error), for one with help or a fix.
    pub fn report(&mut self, error: SyntaxError) {
        self.errors.push(error);
    }

    /// Takes the rest of the line, without its line end.
    pub fn line_comment(&mut self, kind: SyntaxKind) {
        let rest = self.rest();
        let line = rest.find('\n').map_or(rest, |end| rest[..end].trim_end_matches('\r'));
        self.push(kind, line.len());
    }

    /// Takes a comment that starts here with `open`, and reports it if it is never closed.
    pub fn block_comment(&mut self, kind: SyntaxKind, open: &str, close: &str, nests: bool) {
        let rest = self.rest().as_bytes();
        let (mut len, mut depth) = (open.len(), 1usize);
        while depth > 0 && len < rest.len() {
            if rest[len..].starts_with(close.as_bytes()) {
                (len, depth) = (len + close.len(), depth - 1);
            } else if nests && rest[len..].starts_with(open.as_bytes()) {
                (len, depth) = (len + open.len(), depth + 1);
            } else {
                len += 1;
            }
        }
        if depth > 0 {
            let message = format!("this comment is never closed with `{close}`");
            self.error(codes::UNTERMINATED, 0..open.len(), message);
        }
        self.push(kind, len);
    }
}
