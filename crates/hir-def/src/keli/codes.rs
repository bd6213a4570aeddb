//! The faults that Keli's lowering and scopes show.

declan_syntax::codes! {
    /// One of Keli's built-in forms is incomplete or out of place: an object, `choice`, a matcher,
    /// `module.import`, `ffi.javascript`, `interface` or `required`.
    ///
    /// ```keli
    /// = choice.On.Off
    /// ```
    ///
    /// The message says what the form needs. Here the union needs a name:
    ///
    /// ```keli
    /// Light = choice.On.Off
    /// ```
    INVALID_FORM = "invalid-form", Error, Type;

    /// A name that starts with `_` is used outside its file. Keli allows that, but the underscore
    /// says that its author may change it.
    ///
    /// ```keli
    /// //- main.keli
    /// = module.import("dice.keli")
    /// = _seed
    /// //- dice.keli
    /// _seed = 4
    /// ```
    ///
    /// Use a public name, or drop the underscore:
    ///
    /// ```keli
    /// //- main.keli
    /// = module.import("dice.keli")
    /// = seed
    /// //- dice.keli
    /// seed = 4
    /// ```
    INTERNAL_NAME = "internal-name", Warning, Name;
}
