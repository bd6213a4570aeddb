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
}
