//! The diagnostics that only Pinafore has.

declan_syntax::codes! {
    /// An import names a file that holds one expression. Only a list of declarations is a module.
    ///
    /// ```pinafore
    /// //- main.pinafore
    /// import "square" in sides
    /// //- square.pinafore
    /// let sides = 4 in sides
    /// ```
    ///
    /// ```pinafore
    /// //- main.pinafore
    /// import "square" in sides
    /// //- square.pinafore
    /// sides = 4;
    /// ```
    NOT_A_MODULE = "not-a-module", Error, Syntax;

    /// `with`, `expose`, `do` or `{...}` takes names from a namespace that has none, or a `with`
    /// lists a name that the namespace lacks. The program runs, but that part does nothing.
    ///
    /// ```pinafore
    /// with Txet in length []
    /// ```
    ///
    /// ```pinafore
    /// with Text in length "abc"
    /// ```
    NOTHING_TO_BRING = "nothing-to-bring", Warning, Name;

    /// A relative namespace is found only in a namespace around the current one. The language's
    /// manual allows that, but its interpreter looks only directly below the current namespace, and
    /// so brings nothing. A final dot makes the reference absolute.
    ///
    /// ```pinafore
    /// let namespace Word of with Text in size = length "abc" end in size.Word
    /// ```
    ///
    /// ```pinafore
    /// let namespace Word of with Text. in size = length "abc" end in size.Word
    /// ```
    OUTER_NAMESPACE = "outer-namespace", Warning, Name;

    /// A type is given a range, such as `+a` or `{-a, +b}`, where its parameter takes a plain type.
    ///
    /// ```pinafore
    /// let sizes: List +Integer = [1] in sizes
    /// ```
    ///
    /// ```pinafore
    /// let sizes: List Integer = [1] in sizes
    /// ```
    UNEXPECTED_RANGE = "unexpected-range", Error, Type;

    /// A record is made without a member that has no default. The bare constructor takes each
    /// member from the variable of that name.
    ///
    /// ```pinafore
    /// let datatype Box of Mk of width: Integer end end in Mk.Box
    /// ```
    ///
    /// ```pinafore
    /// let datatype Box of Mk of width: Integer end end; width = 2 in Mk.Box
    /// ```
    MISSING_RECORD_MEMBER = "missing-record-member", Error, Name;

    /// A record is given a member that it does not declare.
    ///
    /// ```pinafore
    /// let datatype Box of Mk of width: Integer = 1 end end in Mk.Box of widht = 2 end
    /// ```
    ///
    /// ```pinafore
    /// let datatype Box of Mk of width: Integer = 1 end end in Mk.Box of width = 2 end
    /// ```
    UNKNOWN_RECORD_MEMBER = "unknown-record-member", Error, Name;

    /// A special form of Pinafore 0.4 or 0.5 lacks the type and anchor annotations that it needs.
    ///
    /// ```pinafore
    /// let opentype Person in point.OpenEntity @Person
    /// ```
    ///
    /// ```pinafore
    /// let opentype Person in point.OpenEntity @Person !"me"
    /// ```
    WRONG_ANNOTATIONS = "wrong-annotations", Error, Name;

    /// A type in `let rec` is built on the block's own types in a way that needs them complete:
    /// a datatype has one as its supertype, or dynamic types include each other.
    ///
    /// ```pinafore
    /// let rec datatype Shape of Mk of end end; datatype Disc <: Shape of Mk of Mk.Shape end end in 0
    /// ```
    ///
    /// Declare the supertype before the block:
    ///
    /// ```pinafore
    /// let datatype Shape of Mk of end end in let rec datatype Disc <: Shape of Mk of Mk.Shape end end in 0
    /// ```
    RECURSIVE_SUPERTYPE = "recursive-supertype", Error, Name;

    /// Before 0.6, Pinafore's interpreter refuses to expose a value that depends on a parameter.
    ///
    /// ```pinafore
    /// fn n => let let next = n + 1 in expose next in next
    /// ```
    ///
    /// ```pinafore
    /// fn n => let next = n + 1 in next
    /// ```
    EXPOSED_PARAMETER = "exposed-parameter", Warning, Name;

    /// `%` stands outside the braces of applicative notation, where it has no meaning.
    ///
    /// ```pinafore
    /// %(Just 1) + 1
    /// ```
    ///
    /// ```pinafore
    /// {.Maybe %(Just 1) + 1}
    /// ```
    STRAY_UNQUOTE = "stray-unquote", Warning, Syntax;
}
