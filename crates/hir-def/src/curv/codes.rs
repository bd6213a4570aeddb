//! The faults that only Curv has.

declan_syntax::codes! {
    /// Two definitions or statements have nothing between them. Curv's own compiler reads the second
    /// as more of the first, and then complains of something else.
    ///
    /// ```curv
    /// let width = 2
    ///     height = 3
    /// in width * height
    /// ```
    ///
    /// ```curv
    /// let width = 2;
    ///     height = 3
    /// in width * height
    /// ```
    MISSING_SEPARATOR = "missing-separator", Error, Type;

    /// A phrase is of the wrong kind for its place, such as a definition where a value is needed,
    /// or an expression where a pattern is.
    ///
    /// ```curv
    /// let n = 1 in if (n = 1) "one" else "many"
    /// ```
    ///
    /// ```curv
    /// let n = 1 in if (n == 1) "one" else "many"
    /// ```
    MISPLACED_PHRASE = "misplaced-phrase", Error, Type;

    /// The target of `:=` cannot change. Only the variables of `local`, `let`, `where` and `for` can,
    /// and not from inside a function or an operand that lies within their scope.
    ///
    /// ```curv
    /// n -> do n := n + 1 in n
    /// ```
    ///
    /// ```curv
    /// n -> do local m = n; m := m + 1 in m
    /// ```
    NOT_ASSIGNABLE = "not-assignable", Error, Name;

    /// The operand of `include` is run while the program is checked. It failed, or gave no record.
    /// If it only ran out of budget, this is a warning, and no name in its scope is called undefined.
    ///
    /// ```curv
    /// let include [1, 2] in 0
    /// ```
    ///
    /// ```curv
    /// let include {a: 1, b: 2} in a + b
    /// ```
    FAILED_INCLUDE = "failed-include", Error, Type;
}
