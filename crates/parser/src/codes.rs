//! The syntax faults that all languages share.

crate::codes! {
    /// The text does not follow the grammar: something is missing here, or does not belong.
    ///
    /// ```pinafore
    /// if True then 1
    /// ```
    ///
    /// ```pinafore
    /// if True then 1 else 2
    /// ```
    SYNTAX_ERROR = "syntax-error", Error, Syntax;

    /// A character that the language has no use for stands outside a string or a comment. Curly
    /// quotes and invisible spaces often arrive with code pasted from a web page.
    ///
    /// ```pinafore
    /// “hello”
    /// ```
    ///
    /// ```pinafore
    /// "hello"
    /// ```
    STRAY_CHARACTER = "stray-character", Error, Syntax;

    /// A no-break space or the like stands between tokens. The language takes it for white space,
    /// but it cannot be told from a plain space by eye, and a search for the line will miss it. It
    /// often arrives with code pasted from a web page. `declan check --fix` replaces it.
    UNUSUAL_SPACE = "unusual-space", Warning, Syntax;

    /// The file has a source file's extension, but holds something else, such as an image or an
    /// archive. Nothing else is reported on it. Rename it, or add it to `exclude` in `declan.toml`.
    BINARY_FILE = "binary-file", Error, Syntax;

    /// A string or a comment is opened and never closed.
    ///
    /// ```pinafore
    /// "hello
    /// ```
    ///
    /// ```pinafore
    /// "hello"
    /// ```
    UNTERMINATED = "unterminated", Error, Syntax;

    /// A number, a name, an escape or another token is not well formed.
    ///
    /// ```pinafore
    /// let a = 1.2.3 in a
    /// ```
    ///
    /// ```pinafore
    /// let a = 1.23 in a
    /// ```
    INVALID_TOKEN = "invalid-token", Error, Syntax;

    /// The syntax belongs to another version of the language than the one in use. Rewrite it, or
    /// set `version` in `declan.toml`.
    ///
    /// ```pinafore
    /// let {a = 1} let b = 2 in a + b
    /// ```
    ///
    /// ```pinafore
    /// let {a = 1} let {b = 2} a + b
    /// ```
    WRONG_VERSION = "wrong-version", Error, Syntax;

    /// The language's specification or library allows this, and declan accepts it, but the
    /// language's own compiler refuses it. Styx's, of July 2018, takes every `<` after a name or a
    /// literal for the start of template arguments, and Keli's has no interfaces. If you do not
    /// build with that compiler, turn this code off.
    ///
    /// ```styx
    /// unit main; function less(s32 a, b): bool { return a < b; }
    /// ```
    ///
    /// ```styx
    /// unit main; function less(s32 a, b): bool { return (a) < b; }
    /// ```
    REFUSED_BY_COMPILER = "refused-by-compiler", Warning, Syntax;

    /// Constructs nest more than 2,000 deep, which is more than declan analyses. Look for brackets
    /// that are never closed, or give names to the inner parts.
    NESTING_TOO_DEEP = "nesting-too-deep", Error, Syntax;
}
