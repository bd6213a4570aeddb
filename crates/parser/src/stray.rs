//! Characters that no token of a language holds: pasted typography and binary junk.

use text_size::{TextRange, TextSize};

use crate::{Lexer, SyntaxError, SyntaxKind, codes};

/// Stray characters with no mend are reported this often in a file.
const MAX_REPORTS: usize = 10;

/// How far a closing curly quote is looked for.
const MAX_QUOTED_CHARS: usize = 500;

/// The name of a character that word processors and web pages put in, and what it stands for.
fn look_alike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", " "),
        '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' => ("a typographic space", " "),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => ("an invisible character", ""),
        '\u{feff}' => ("a byte order mark", ""),
        '\u{2028}' | '\u{2029}' | '\u{85}' => ("a Unicode line separator", "\n"),
        '“' | '”' | '„' => ("a curly quote", "\""),
        '‘' | '’' => ("a curly quote", "'"),
        '–' | '—' | '‐' | '‑' => ("a dash", "-"),
        '−' => ("a minus sign", "-"),
        '…' => ("an ellipsis", "..."),
        '；' | '\u{37e}' => ("a look-alike of the semicolon", ";"),
        '，' => ("a full-width comma", ","),
        '（' => ("a full-width parenthesis", "("),
        '）' => ("a full-width parenthesis", ")"),
        _ => return None,
    })
}

/// Whether Unicode counts `c` as a space. Its further line separators are not.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_junk(c: char) -> bool {
    c == char::REPLACEMENT_CHARACTER || (c.is_control() && !c.is_whitespace())
}

impl Lexer<'_> {
    /// Takes and reports the next character, which starts no token.
    ///
    /// Text between curly double quotes becomes one token of the kind `string`, if that is given.
    pub fn stray(&mut self, string: Option<SyntaxKind>) {
        let Some(first) = self.peek() else { return };
        if let (Some(kind), Some(len)) = (string, self.curly_string()) {
            return self.requote(kind, len);
        }
        match look_alike(first) {
            Some((name, plain)) => self.replace_look_alike(first, name, plain),
            None => self.unknown_character(first),
        }
    }

    /// Takes the next character as white space, for a language that allows every space of Unicode.
    /// One that was probably pasted by accident draws a warning.
    pub fn unusual_space(&mut self) {
        let Some(first) = self.peek() else { return };
        let len = self.run(0, |it| it == first);
        if let Some((name, plain)) = look_alike(first) {
            let range = self.range(0..len);
            let message = format!("this is {name} (U+{:04X}), not a plain one", first as u32);
            let plain = plain.repeat(len / first.len_utf8());
            let warning = SyntaxError::new(codes::UNUSUAL_SPACE, range, message);
            self.report(warning.with_fix("Use plain white space", range, plain).certain());
        }
        self.push(SyntaxKind::WHITESPACE, len);
    }

    /// The length of the text in curly double quotes that starts here and ends on this line.
    pub fn curly_string(&self) -> Option<usize> {
        let mut chars = self.rest().char_indices().take(MAX_QUOTED_CHARS);
        chars.next().filter(|(_, c)| matches!(c, '“' | '”' | '„'))?;
        let (at, close) = chars.find(|(_, c)| matches!(c, '“' | '”' | '"' | '\n'))?;
        (close != '\n').then_some(at + close.len_utf8())
    }

    fn requote(&mut self, kind: SyntaxKind, len: usize) {
        let mut inner = self.rest()[..len].chars();
        let open = inner.next().unwrap_or_default();
        inner.next_back();
        let range = self.range(0..len);
        let message = format!("`{open}` is a curly quote (U+{:04X}), not `\"`", open as u32);
        let error = SyntaxError::new(codes::STRAY_CHARACTER, range, message);
        let straight = format!("\"{}\"", inner.as_str());
        self.report(error.with_fix("Use straight quotes", range, straight).certain());
        self.push(kind, len);
    }

    fn replace_look_alike(&mut self, first: char, name: &str, plain: &str) {
        let len = self.run(0, |it| it == first);
        let code = first as u32;
        let is_blank = plain.trim().is_empty();
        let (message, title) = match plain {
            "" => (format!("{name} (U+{code:04X}) is not allowed here"), "Remove it".to_owned()),
            _ if is_blank => (
                format!("{name} (U+{code:04X}) is not allowed here"),
                "Use plain white space".to_owned(),
            ),
            _ => (
                format!("`{first}` is {name} (U+{code:04X}), not `{plain}`"),
                format!("Write `{plain}`"),
            ),
        };
        let range = self.range(0..len);
        let error = SyntaxError::new(codes::STRAY_CHARACTER, range, message);
        let error = error.with_fix(title, range, plain.repeat(len / first.len_utf8()));
        self.report(if is_blank { error.certain() } else { error });
        self.push(if is_blank { SyntaxKind::WHITESPACE } else { SyntaxKind::STRAY }, len);
    }

    fn unknown_character(&mut self, first: char) {
        let len = first.len_utf8();
        let range = self.range(0..len);
        if self.last_kind() != Some(SyntaxKind::STRAY) {
            self.strays += 1;
            if self.strays <= MAX_REPORTS {
                let message = match first {
                    '`' => "a backtick is not allowed here".to_owned(),
                    _ if first.is_ascii_graphic() => format!("`{first}` is not allowed here"),
                    _ if is_junk(first) || first.is_whitespace() => {
                        format!("the character U+{:04X} is not allowed here", first as u32)
                    }
                    _ => format!("`{first}` (U+{:04X}) is not allowed here", first as u32),
                };
                self.error(codes::STRAY_CHARACTER, 0..len, message);
            }
        } else if let Some(last) = self.errors.last_mut()
            && last.range.end() == range.start()
        {
            last.range = last.range.cover(range);
        }
        self.push(SyntaxKind::STRAY, len);
    }
}

/// The one error to report in place of many, if the text is not source code at all.
pub(crate) fn binary_file(text: &str, errors: &[SyntaxError]) -> Option<SyntaxError> {
    if errors.len() < 4 {
        return None;
    }
    let mut junk = text.char_indices().filter(|&(_, c)| is_junk(c));
    let (at, first) = junk.next()?;
    let count = junk.count() + 1;
    if count < 8 || count * 100 < text.len() {
        return None;
    }
    let range = TextRange::at(TextSize::new(at as u32), TextSize::of(first));
    let message =
        format!("this is not source text: it holds {count} control or undecodable characters");
    Some(SyntaxError::new(codes::BINARY_FILE, range, message))
}
