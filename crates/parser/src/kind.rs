//! Kinds of tokens and nodes, and sets of them.

use std::fmt;

use crate::Language;

/// The kind of a token or a node. No two languages share one, the constants here aside.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SyntaxKind(u16);

/// What a token is, in terms that hold for every language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenClass {
    /// Blanks and line ends.
    Whitespace,
    /// A comment, documentation included.
    Comment,
    /// A reserved word.
    Keyword,
    /// A name.
    Identifier,
    /// A numeral.
    Number,
    /// A string, or a piece of one.
    String,
    /// Any other literal, such as a symbol or a date.
    Constant,
    /// An operator.
    Operator,
    /// A bracket or a separator.
    Punctuation,
    /// Text that is no token of the language.
    Invalid,
}

pub(crate) struct KindInfo {
    pub(crate) name: &'static str,
    pub(crate) text: Option<&'static str>,
    pub(crate) class: Option<TokenClass>,
    /// How a message speaks of it.
    pub(crate) description: &'static str,
}

impl KindInfo {
    pub(crate) const fn token(
        name: &'static str,
        text: Option<&'static str>,
        class: TokenClass,
        description: &'static str,
    ) -> KindInfo {
        KindInfo { name, text, class: Some(class), description }
    }

    pub(crate) const fn node(name: &'static str) -> KindInfo {
        KindInfo { name, text: None, class: None, description: name }
    }
}

const COMMON: &[KindInfo] = &[
    KindInfo::token("WHITESPACE", None, TokenClass::Whitespace, "white space"),
    KindInfo::token("COMMENT", None, TokenClass::Comment, "a comment"),
    KindInfo::token("DOC_COMMENT", None, TokenClass::Comment, "a comment"),
    KindInfo::token("STRAY", None, TokenClass::Invalid, "a stray character"),
    KindInfo::token("ERROR", None, TokenClass::Invalid, "invalid text"),
    KindInfo::token("EOF", None, TokenClass::Invalid, "the end of the file"),
];

/// The low bits number the kinds: the common ones, then a language's tokens, then its nodes.
const INDEX_BITS: u16 = 10;

impl SyntaxKind {
    /// Blanks and line ends.
    pub const WHITESPACE: SyntaxKind = SyntaxKind(0);
    /// A comment.
    pub const COMMENT: SyntaxKind = SyntaxKind(1);
    /// A comment that the language marks as documentation.
    pub const DOC_COMMENT: SyntaxKind = SyntaxKind(2);
    /// Characters that the language has no use for. The grammar skips them.
    pub const STRAY: SyntaxKind = SyntaxKind(3);
    /// A node of tokens that fit no rule, or a malformed token.
    pub const ERROR: SyntaxKind = SyntaxKind(4);
    /// The end of the text. It is in no tree.
    pub const EOF: SyntaxKind = SyntaxKind(5);

    pub(crate) const fn new(language: Language, index: u16) -> SyntaxKind {
        SyntaxKind((language as u16 + 1) << INDEX_BITS | (COMMON.len() as u16 + index))
    }

    #[doc(hidden)]
    #[inline]
    pub const fn from_raw(raw: u16) -> SyntaxKind {
        SyntaxKind(raw)
    }

    #[doc(hidden)]
    #[inline]
    pub const fn into_raw(self) -> u16 {
        self.0
    }

    #[inline]
    const fn index(self) -> usize {
        (self.0 & ((1 << INDEX_BITS) - 1)) as usize
    }

    fn info(self) -> &'static KindInfo {
        match self.language() {
            Some(language) => &language.front().kinds[self.index() - COMMON.len()],
            None => &COMMON[self.index()],
        }
    }

    /// The language that has this kind, unless all do.
    pub fn language(self) -> Option<Language> {
        Language::ALL.get(usize::from(self.0 >> INDEX_BITS).checked_sub(1)?).copied()
    }

    /// The name of its constant, such as `LET_KW`.
    pub fn name(self) -> &'static str {
        self.info().name
    }

    /// The text of a token that is always spelled alike.
    pub fn text(self) -> Option<&'static str> {
        self.info().text
    }

    /// What sort of token it is; `None` for a language's nodes.
    pub fn class(self) -> Option<TokenClass> {
        self.info().class
    }

    /// How a message speaks of it: "`let`", "a name".
    #[doc(hidden)]
    pub fn description(self) -> &'static str {
        self.info().description
    }

    /// Whether the grammar skips it: white space, a comment or a stray character.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.0 <= SyntaxKind::STRAY.0
    }

    /// Whether it is a comment, documentation included.
    #[inline]
    pub fn is_comment(self) -> bool {
        matches!(self, SyntaxKind::COMMENT | SyntaxKind::DOC_COMMENT)
    }
}

impl fmt::Debug for SyntaxKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A set of one language's token kinds.
#[derive(Debug, Clone, Copy)]
pub struct TokenSet([u64; 4]);

impl TokenSet {
    pub const EMPTY: TokenSet = TokenSet([0; 4]);

    pub const fn new(kinds: &[SyntaxKind]) -> TokenSet {
        TokenSet::EMPTY.with(kinds)
    }

    /// This set and those kinds.
    pub const fn with(mut self, mut kinds: &[SyntaxKind]) -> TokenSet {
        while let [kind, rest @ ..] = kinds {
            self.0[kind.index() / 64] |= 1 << (kind.index() % 64);
            kinds = rest;
        }
        self
    }

    pub const fn union(self, other: TokenSet) -> TokenSet {
        let (a, b) = (self.0, other.0);
        TokenSet([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }

    #[inline]
    pub const fn contains(self, kind: SyntaxKind) -> bool {
        let index = kind.index();
        index < 256 && self.0[index / 64] & (1 << (index % 64)) != 0
    }
}
