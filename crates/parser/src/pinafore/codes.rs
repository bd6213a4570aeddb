//! The syntax faults that only Pinafore has.

crate::codes! {
    /// Operators of one level that group in different directions, or not at all, stand side by
    /// side. Add parentheses.
    ///
    /// ```pinafore
    /// 1 == 1 == True
    /// ```
    ///
    /// ```pinafore
    /// (1 == 1) == True
    /// ```
    AMBIGUOUS_OPERATORS = "ambiguous-operators", Error, Syntax;

    /// A namespace is declared with a qualified name. declan reads it as nested declarations, but
    /// Pinafore's own interpreter takes only one plain name at a time.
    ///
    /// ```pinafore
    /// let namespace Inner.Outer of x = 1 end in x.Inner.Outer
    /// ```
    ///
    /// ```pinafore
    /// let namespace Outer of namespace Inner of x = 1 end end in x.Inner.Outer
    /// ```
    QUALIFIED_NAMESPACE = "qualified-namespace", Warning, Syntax;
}
