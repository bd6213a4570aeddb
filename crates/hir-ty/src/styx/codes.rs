//! The faults that only Styx's type checker finds.

declan_syntax::codes! {
    /// The name of a variable, a constant or a function stands where a type is due.
    ///
    /// ```styx
    /// unit main; var s32 width; var width height;
    /// ```
    ///
    /// ```styx
    /// unit main; var s32 width; var s32 height;
    /// ```
    NOT_A_TYPE = "not-a-type", Error, Type;

    /// A class or an interface lists a base that is neither a class nor an interface.
    ///
    /// ```styx
    /// unit main; struct Shape {} class Circle: Shape {}
    /// ```
    ///
    /// ```styx
    /// unit main; class Shape {} class Circle: Shape {}
    /// ```
    INVALID_BASE = "invalid-base", Error, Name;

    /// A `const` or an enum member is the target of an assignment, `++` or `--`. Only a
    /// `@constructor` may set a `const` field.
    ///
    /// ```styx
    /// unit main; const s32 count = 0; function tick() { count++; }
    /// ```
    ///
    /// ```styx
    /// unit main; var s32 count = 0; function tick() { count++; }
    /// ```
    ASSIGNED_CONSTANT = "assigned-constant", Error, Type;

    /// Something that is marked `@deprecated` is used. If the attribute has a string, the message
    /// quotes it.
    ///
    /// ```styx
    /// unit main; @deprecated("call run") function go(); function run(); function main() { go(); }
    /// ```
    ///
    /// ```styx
    /// unit main; @deprecated("call run") function go(); function run(); function main() { run(); }
    /// ```
    DEPRECATED = "deprecated", Warning, Name;
}
