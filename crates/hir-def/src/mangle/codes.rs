//! The faults of Mangle's declarations, rules and strata.

declan_syntax::codes! {
    /// A variable has no value where one is needed. A rule is read from left to right: positive
    /// atoms and `=` give values, while the head, `!`, `!=`, comparisons and calls only use them.
    ///
    /// ```mangle
    /// size(1).
    /// big(X) :- X > 0, size(X).
    /// ```
    ///
    /// Bind the variable before it is used:
    ///
    /// ```mangle
    /// size(1).
    /// big(X) :- size(X), X > 0.
    /// ```
    UNBOUND_VARIABLE = "unbound-variable", Error, Type;

    /// An argument in which a built-in predicate gives its result is not a new variable.
    ///
    /// ```mangle
    /// row([1, 2]).
    /// has_two(L) :- row(L), :list:member(2, L).
    /// ```
    ///
    /// Take the result in a new variable, and compare that:
    ///
    /// ```mangle
    /// row([1, 2]).
    /// has_two(L) :- row(L), :list:member(X, L), X = 2.
    /// ```
    BOUND_OUTPUT = "bound-output", Error, Type;

    /// What follows `|>` breaks a rule. A rule has one `|>` at most; `do` takes `fn:group_by` of
    /// distinct variables; `let` defines a new variable; and after grouping, only the keys and the
    /// results of `let` have a single value.
    ///
    /// ```mangle
    /// sale(/pen, 2).
    /// total(Item, N) :- sale(Item, C) |> do fn:group_by(), let N = fn:sum(C).
    /// ```
    ///
    /// ```mangle
    /// sale(/pen, 2).
    /// total(Item, N) :- sale(Item, C) |> do fn:group_by(Item), let N = fn:sum(C).
    /// ```
    INVALID_TRANSFORM = "invalid-transform", Error, Type;

    /// An item of a `descr` list is malformed. There is one `doc`, of strings. Each `arg` names an
    /// argument and describes it, and either all arguments are described or none. An `external()`
    /// predicate has exactly one `mode`.
    ///
    /// ```mangle
    /// Decl road(From, To) descr [arg(From, "start")].
    /// ```
    ///
    /// ```mangle
    /// Decl road(From, To) descr [arg(From, "start"), arg(To, "end")].
    /// ```
    INVALID_DESCRIPTOR = "invalid-descriptor", Error, Type;

    /// A bound is not a type: a name such as `/number`, a type variable, or a type constructor
    /// applied to what it takes.
    ///
    /// ```mangle
    /// Decl row(Cells) bound [fn:list(/number)].
    /// ```
    ///
    /// ```mangle
    /// Decl row(Cells) bound [fn:List(/number)].
    /// ```
    MALFORMED_TYPE = "malformed-type", Error, Type;

    /// A temporal predicate is written without a time, or another predicate with one.
    ///
    /// ```mangle
    /// Decl open(Shop).
    /// open("kiosk")@[2024-01-01, _].
    /// ```
    ///
    /// ```mangle
    /// Decl open(Shop) temporal.
    /// open("kiosk")@[2024-01-01, _].
    /// ```
    TEMPORAL_MISMATCH = "temporal-mismatch", Error, Type;

    /// A predicate depends on itself through a negation or an aggregation, so there is no order in
    /// which to compute it. Nor may a temporal predicate share a cycle with another predicate, or
    /// depend on its own future. The message shows the cycle edge by edge.
    ///
    /// ```mangle
    /// move(1, 2).
    /// wins(X) :- move(X, Y), !wins(Y).
    /// ```
    ///
    /// Negate or aggregate only what can be computed beforehand:
    ///
    /// ```mangle
    /// move(1, 2).
    /// can_move(X) :- move(X, _).
    /// wins(X) :- move(X, Y), !can_move(Y).
    /// ```
    UNSTRATIFIABLE = "unstratifiable", Error, Name;

    /// A predicate of another package is used, and no file of this package has a `Use` for it.
    ///
    /// ```mangle
    /// //- main.mg
    /// wanted(X) :- shop.item(X).
    /// //- shop.mg
    /// Package shop!
    /// item(/pen).
    /// ```
    ///
    /// ```mangle
    /// //- main.mg
    /// Use shop!
    /// wanted(X) :- shop.item(X).
    /// //- shop.mg
    /// Package shop!
    /// item(/pen).
    /// ```
    MISSING_USE = "missing-use", Error, Name;
}
