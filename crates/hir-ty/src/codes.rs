//! The type faults that languages share.

declan_syntax::codes! {
    /// A value does not have the type that its place needs.
    ///
    /// ```keli
    /// (this Int).twice | Int = "two"
    /// ```
    ///
    /// Change the value or the annotation:
    ///
    /// ```keli
    /// (this Int).twice | String = "two"
    /// ```
    TYPE_MISMATCH = "type-mismatch", Error, Type;

    /// Something is given another number of arguments than it takes.
    ///
    /// ```mangle
    /// Decl edge(From, To).
    /// start(X) :- edge(X).
    /// ```
    ///
    /// Give one argument for each parameter:
    ///
    /// ```mangle
    /// Decl edge(From, To).
    /// start(X) :- edge(X, _).
    /// ```
    WRONG_ARITY = "wrong-arity", Error, Type;
}
