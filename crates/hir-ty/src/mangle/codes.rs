//! The two faults that bounds checking finds. Mangle's library does not look for them unless it is
//! asked to, so programs that run may have many, and each can be turned off by itself.

declan_syntax::codes! {
    /// A fact, or what a rule derives, fits no `bound` of its predicate's `Decl`. A `Decl` without
    /// a bound gives `/any`, and `/any` fits only `/any`.
    ///
    /// ```mangle
    /// Decl age(Who, Years) bound [/string, /number].
    /// age("Ida", "nine").
    /// ```
    ///
    /// Change the value, or add a `bound` that it fits. If your host does not check bounds, you can
    /// turn this code off.
    ///
    /// ```mangle
    /// Decl age(Who, Years) bound [/string, /number].
    /// age("Ida", 9).
    /// ```
    BOUND_MISMATCH = "bound-mismatch", Error, Type;

    /// A literal needs a variable to have a type that the literals before it rule out, so by the
    /// types the rule can never hold.
    ///
    /// ```mangle
    /// size(1). word("a").
    /// both(X) :- size(X), word(X).
    /// ```
    ///
    /// Use another variable, or convert the value. If your host does not check bounds, you can turn
    /// this code off.
    ///
    /// ```mangle
    /// size(1). word("a").
    /// both(X) :- size(X), W = fn:number:to_string(X), word(W).
    /// ```
    DISJOINT_TYPES = "disjoint-types", Error, Type;
}
