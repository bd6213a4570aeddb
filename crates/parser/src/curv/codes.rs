//! The syntax faults that only Curv has.

crate::codes! {
    /// One list of definitions is separated by both `,` and `;`. The language's manual allows it,
    /// but Curv's own compiler refuses it.
    ///
    /// ```curv
    /// let a = 1, b = 2; c = 3 in a + b + c
    /// ```
    ///
    /// ```curv
    /// let a = 1; b = 2; c = 3 in a + b + c
    /// ```
    MIXED_SEPARATORS = "mixed-separators", Warning, Syntax;

    /// The spacing suggests another grouping than the one that applies: `f -1` subtracts, and
    /// `f a.b` takes the field `b` of `f a`.
    ///
    /// ```curv
    /// abs -1
    /// ```
    ///
    /// ```curv
    /// abs (-1)
    /// ```
    MISLEADING_SPACING = "misleading-spacing", Warning, Syntax;
}
