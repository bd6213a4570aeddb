//! The syntax faults that only Mangle has.

crate::codes! {
    /// The program is sound, and declan accepts it, but Mangle's Go implementation refuses this
    /// part or gives it another meaning. The message says which. If you do not run the program
    /// with that implementation, turn this code off.
    ///
    /// ```mangle
    /// Decl age(Who, Years) bounds [/string, /number].
    /// ```
    ///
    /// ```mangle
    /// Decl age(Who, Years) bound [/string, /number].
    /// ```
    UPSTREAM_DIFFERS = "upstream-differs", Warning, Syntax;
}
