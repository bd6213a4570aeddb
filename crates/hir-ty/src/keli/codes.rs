//! The type faults that only Keli has.

declan_syntax::codes! {
    /// No function of this name takes these arguments, in the file or in one that it imports
    /// directly. The message lists the functions of that name and why each does not fit. Keli has
    /// no prelude, so even `+` must be declared or imported.
    ///
    /// ```keli
    /// (this Int).pick(that Int) = that
    /// = 1.pick(2.5)
    /// ```
    ///
    /// Change an argument, or declare the overload:
    ///
    /// ```keli
    /// (this Int).pick(that Int) = that
    /// (this Int).pick(that Float) = that
    /// = 1.pick(2.5)
    /// ```
    NO_MATCHING_FUNCTION = "no-matching-function", Error, Type;

    /// Several functions fit a call, and none is more specific than the others. Between files that
    /// is an error. Within one file it is a warning, and the call goes to the function with the
    /// fewest type variables, or else to the last.
    ///
    /// ```keli
    /// //- main.keli
    /// = module.import("text.keli")
    /// (this Int).label = "number"
    /// = 1.label
    /// //- text.keli
    /// (this Int).label = "digits"
    /// ```
    ///
    /// Rename one of them, or make one more specific:
    ///
    /// ```keli
    /// //- main.keli
    /// = module.import("text.keli")
    /// (this Int).label = "number"
    /// = 1.label
    /// //- text.keli
    /// {A Type} (this A).label = "digits"
    /// ```
    AMBIGUOUS_CALL = "ambiguous-call", Error, Type;

    /// A matcher has no branch for some tags of its subject.
    ///
    /// ```keli
    /// Light = choice.On.Off
    /// = Light.On.if(.On): (1)
    /// ```
    ///
    /// Add the branches, or an `else`:
    ///
    /// ```keli
    /// Light = choice.On.Off
    /// = Light.On.if(.On): (1) else (0)
    /// ```
    MISSING_BRANCH = "missing-branch", Error, Type;

    /// A type stands for a variable whose constraint it does not meet: it lacks a function that an
    /// interface requires, or a property.
    ///
    /// ```keli
    /// Named = interface
    /// {A Named} (this A).name | String = required
    /// {A Named} (this A).badge = [this.name]
    /// = 7.badge
    /// ```
    ///
    /// Declare the function for that type, in the calling file or in one that it imports:
    ///
    /// ```keli
    /// Named = interface
    /// {A Named} (this A).name | String = required
    /// {A Named} (this A).badge = [this.name]
    /// (this Int).name = "a number"
    /// = 7.badge
    /// ```
    UNMET_CONSTRAINT = "unmet-constraint", Error, Type;

    /// A type, with its aliases written out, has more than 10,000 parts, which is more than declan
    /// analyses. Give the repeated part a union of its own: a union counts as one part.
    TYPE_TOO_LARGE = "type-too-large", Error, Type;
}
