//! The diagnostics of the shared engine.

declan_syntax::codes! {
    /// A name is used where no definition of it is in scope.
    ///
    /// ```pinafore
    /// let width = 3 in widht * 2
    /// ```
    ///
    /// Mend the spelling, define the name, or bring it into scope:
    ///
    /// ```pinafore
    /// let width = 3 in width * 2
    /// ```
    UNRESOLVED_NAME = "unresolved-name", Error, Name;

    /// A name is defined again where the language lets it be defined only once.
    ///
    /// ```pinafore
    /// let rec size = 1; size = 2 in size
    /// ```
    ///
    /// Rename or remove one of the two:
    ///
    /// ```pinafore
    /// let rec small = 1; large = 2 in small + large
    /// ```
    DUPLICATE_DEFINITION = "duplicate-definition", Error, Name;

    /// A name is defined, but as the wrong kind of thing for its place.
    ///
    /// ```pinafore
    /// let datatype Point of Mk Integer end in Point 3
    /// ```
    ///
    /// Name a thing of the kind that the place needs, here the constructor:
    ///
    /// ```pinafore
    /// let datatype Point of Mk Integer end in Mk.Point 3
    /// ```
    WRONG_KIND = "wrong-kind", Error, Name;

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

    /// Two definitions have an equal claim to a name where it is used. A clash that nothing uses
    /// is no error.
    ///
    /// ```styx
    /// //- main.sx
    /// unit main; import land, sea; const s32 total = area;
    /// //- land.sx
    /// unit land; const s32 area = 29;
    /// //- sea.sx
    /// unit sea; const s32 area = 71;
    /// ```
    ///
    /// Qualify the name, or rename one of the definitions:
    ///
    /// ```styx
    /// //- main.sx
    /// unit main; import land, sea; const s32 total = land.area + sea.area;
    /// //- land.sx
    /// unit land; const s32 area = 29;
    /// //- sea.sx
    /// unit sea; const s32 area = 71;
    /// ```
    AMBIGUOUS_NAME = "ambiguous-name", Error, Name;

    /// A name exists, but its protection keeps it from the place where it is used.
    ///
    /// ```styx
    /// //- main.sx
    /// unit main; import vault; const s32 copy = code;
    /// //- vault.sx
    /// unit vault; protection(private) const s32 code = 7;
    /// ```
    ///
    /// Use something that is public, or loosen the protection:
    ///
    /// ```styx
    /// //- main.sx
    /// unit main; import vault; const s32 copy = code;
    /// //- vault.sx
    /// unit vault; const s32 code = 7;
    /// ```
    HIDDEN_NAME = "hidden-name", Error, Name;

    /// Definitions need each other in a circle, and are of a kind that may not: data, constants,
    /// aliases or base types. The message shows the whole cycle.
    ///
    /// ```curv
    /// let width = height + 1; height = width * 2 in width
    /// ```
    ///
    /// Give one of them a value that does not depend on the others:
    ///
    /// ```curv
    /// let width = height + 1; height = 2 in width
    /// ```
    DEFINITION_CYCLE = "definition-cycle", Error, Name;

    /// An import names a module that is not there or cannot be read. The message lists the paths
    /// that were tried. Names that the module might have brought are not reported.
    ///
    /// ```pinafore
    /// //- main.pinafore
    /// import "shaeps" in sides
    /// //- shapes.pinafore
    /// sides = 4;
    /// ```
    ///
    /// Mend the path, create the file, or set the search path in `declan.toml`:
    ///
    /// ```pinafore
    /// //- main.pinafore
    /// import "shapes" in sides
    /// //- shapes.pinafore
    /// sides = 4;
    /// ```
    UNRESOLVED_IMPORT = "unresolved-import", Error, Name;

    /// Files import each other in a circle, in a language that forbids it. The file on the cycle
    /// whose path sorts first gets the message.
    ///
    /// ```pinafore
    /// //- egg.pinafore
    /// import "hen" in egg = hen;
    /// //- hen.pinafore
    /// import "egg" in hen = egg;
    /// ```
    ///
    /// Move what both need into one of them, or into a third file:
    ///
    /// ```pinafore
    /// //- egg.pinafore
    /// import "hen" in egg = hen;
    /// //- hen.pinafore
    /// hen = 1;
    /// ```
    IMPORT_CYCLE = "import-cycle", Error, Name;

    /// A chain of files, each importing the next, is longer than the import depth limit of 5,000.
    /// Let one file import the others directly.
    IMPORT_TOO_DEEP = "import-too-deep", Error, Name;
}
