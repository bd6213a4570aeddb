//! The diagnostics of `declan.toml`.

declan_syntax::codes! {
    /// `declan.toml` cannot be read, is not TOML, or gives a key a value that it does not take.
    /// Nothing is checked until it is mended, and the exit status is 2.
    ///
    /// ```toml
    /// exclude = "vendor/**"
    /// ```
    ///
    /// Give the key the kind of value that the message names:
    ///
    /// ```toml
    /// exclude = ["vendor/**"]
    /// ```
    INVALID_CONFIGURATION = "invalid-configuration", Error, Syntax;

    /// `declan.toml` has a key that this version of declan does not know, or `[rules]` names a code
    /// that does not exist. The key has no effect.
    ///
    /// ```toml
    /// excludes = ["vendor/**"]
    /// ```
    ///
    /// The message names the nearest known key:
    ///
    /// ```toml
    /// exclude = ["vendor/**"]
    /// ```
    UNKNOWN_SETTING = "unknown-setting", Warning, Name;
}
