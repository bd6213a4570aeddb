//! The faults that only Styx's front end finds.

declan_syntax::codes! {
    /// The name on a file's `unit` line is not its path below the project's root, letter case
    /// included. The root is the folder of `declan.toml`; without one, it is what is left of the
    /// file's path once the unit's name is taken off its end.
    ///
    /// ```styx
    /// unit program;
    /// ```
    ///
    /// Rename the unit, or move the file. This one is `main.sx`:
    ///
    /// ```styx
    /// unit main;
    /// ```
    WRONG_UNIT_NAME = "wrong-unit-name", Error, Name;

    /// The word after `protection` is none of `public`, `private`, `protected` and `strict`.
    ///
    /// ```styx
    /// unit main; protection(open) var s32 count;
    /// ```
    ///
    /// ```styx
    /// unit main; protection(public) var s32 count;
    /// ```
    UNKNOWN_PROTECTION = "unknown-protection", Error, Name;

    /// An attribute that is reserved for functions stands on something else. A keyword other than
    /// `const` as an attribute means nothing, and gets a warning.
    ///
    /// ```styx
    /// unit main; @operator("Ada") struct Shift {}
    /// ```
    ///
    /// Give metadata a name of its own:
    ///
    /// ```styx
    /// unit main; @worker("Ada") struct Shift {}
    /// ```
    RESERVED_ATTRIBUTE = "reserved-attribute", Error, Name;

    /// An `echo` has an unknown command or the wrong kind of argument, or asks for a parameter that
    /// no attribute has. The commands are `line`, `semver`, `is`, `hasAttribute` and
    /// `getAttributeParameter`.
    ///
    /// ```styx
    /// unit main; const u32 here = echo(lines);
    /// ```
    ///
    /// ```styx
    /// unit main; const u32 here = echo(line);
    /// ```
    INVALID_ECHO = "invalid-echo", Error, Type;
}
