//! The diagnostics that need a whole file, in any language.

declan_syntax::codes! {
    /// Nothing uses a definition, and nothing outside the file can. A name that starts with `_` is
    /// never reported.
    ///
    /// ```pinafore
    /// let width = 3; height = 4 in width
    /// ```
    ///
    /// Use it or remove it:
    ///
    /// ```pinafore
    /// let width = 3 in width
    /// ```
    UNUSED_DEFINITION = "unused-definition", Hint, Name;

    /// No name that the file uses comes through an import, a `with` or the like.
    ///
    /// ```pinafore
    /// //- main.pinafore
    /// import "shapes" in 4
    /// //- shapes.pinafore
    /// sides = 4;
    /// ```
    ///
    /// Use it or remove it:
    ///
    /// ```pinafore
    /// //- main.pinafore
    /// import "shapes" in sides
    /// //- shapes.pinafore
    /// sides = 4;
    /// ```
    UNUSED_IMPORT = "unused-import", Hint, Name;

    /// The file is neither UTF-8 nor UTF-16 with a byte order mark, so it was read in the encoding
    /// that the message names. Save it as UTF-8.
    LEGACY_ENCODING = "legacy-encoding", Warning, Syntax;
}
