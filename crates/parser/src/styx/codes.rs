//! The syntax faults that only Styx has.

crate::codes! {
    /// The Styx specification allows this, and declan accepts it, but the compiler of July 2018
    /// refuses it. That compiler takes every `<` after a name or a literal for the start of
    /// template arguments, for example. If you do not build with it, turn this code off.
    ///
    /// ```styx
    /// unit main; function less(s32 a, b): bool { return a < b; }
    /// ```
    ///
    /// ```styx
    /// unit main; function less(s32 a, b): bool { return (a) < b; }
    /// ```
    REFUSED_BY_COMPILER = "refused-by-compiler", Warning, Syntax;
}
