//! Text with marked parts: signatures and snippets.

use std::ops::Range;

/// The head of a definition, as its language writes it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The whole text.
    pub text: String,
    /// The parameters, in the order of a call's arguments.
    pub parameters: Vec<Parameter>,
}

/// A parameter in a [`Signature`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its bytes in the signature's text.
    pub range: Range<usize>,
    /// What the author says of it, as plain text.
    pub docs: Option<String>,
}

impl Signature {
    #[doc(hidden)]
    pub fn new(text: impl Into<String>) -> Signature {
        Signature { text: text.into(), parameters: Vec::new() }
    }

    #[doc(hidden)]
    pub fn push(&mut self, text: &str) -> &mut Signature {
        self.text.push_str(text);
        self
    }

    #[doc(hidden)]
    pub fn push_parameter(&mut self, text: &str, docs: Option<String>) -> &mut Signature {
        let range = self.text.len()..self.text.len() + text.len();
        self.parameters.push(Parameter { range, docs });
        self.push(text)
    }
}

/// Text with blanks to fill in.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snippet {
    /// The parts, in order. They hold plain text, with nothing escaped.
    pub parts: Vec<SnippetPart>,
}

/// A part of a [`Snippet`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SnippetPart {
    /// Text that stays.
    Text(String),
    /// A place where the cursor stops, and the text that is there at first.
    Blank(String),
}

impl Snippet {
    #[doc(hidden)]
    pub fn push(&mut self, text: &str) -> &mut Snippet {
        self.parts.push(SnippetPart::Text(text.to_owned()));
        self
    }

    #[doc(hidden)]
    pub fn push_blank(&mut self, text: &str) -> &mut Snippet {
        self.parts.push(SnippetPart::Blank(text.to_owned()));
        self
    }
}
