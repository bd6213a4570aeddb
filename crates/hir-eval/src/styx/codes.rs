//! The faults that only Styx's constants show.

declan_syntax::codes! {
    /// The value of an enum member, or the index of an attribute's parameter, is not an integer that
    /// is known before the program runs. Calls, `var`s, floats and arrays are not constant.
    ///
    /// ```styx
    /// unit main; var u32 first = 1; enum Rank { low = first, high }
    /// ```
    ///
    /// ```styx
    /// unit main; const u32 first = 1; enum Rank { low = first, high }
    /// ```
    NOT_CONSTANT = "not-constant", Error, Type;

    /// A constant does not fit the type of its variable or its enum.
    ///
    /// ```styx
    /// unit main; const u8 days = 365;
    /// ```
    ///
    /// Widen the type, or wrap the value with a cast, as in `365:u8`:
    ///
    /// ```styx
    /// unit main; const u16 days = 365;
    /// ```
    OUT_OF_RANGE = "out-of-range", Error, Type;

    /// Two members of an enum have the same value. A member with no initializer is the one before
    /// it plus 1.
    ///
    /// ```styx
    /// unit main; enum Rank { high = 2, low = 1, middle }
    /// ```
    ///
    /// ```styx
    /// unit main; enum Rank { low = 1, middle, high }
    /// ```
    DUPLICATE_VALUE = "duplicate-value", Error, Type;

    /// A constant expression divides by zero, shifts by a count outside 0 to 63, or grows past the
    /// limit of 4,096 bits.
    ///
    /// ```styx
    /// unit main; const u64 top = 1 << 64;
    /// ```
    ///
    /// ```styx
    /// unit main; const u64 top = 1 << 63;
    /// ```
    INVALID_ARITHMETIC = "invalid-arithmetic", Error, Type;
}
