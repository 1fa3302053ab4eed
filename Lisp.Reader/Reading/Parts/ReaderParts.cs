namespace Lisp.Reader;

/// <summary>
/// The inner parts of a <see cref="LispReader"/>, which a host's read drives directly. Only the code that makes the
/// reader gets them. A handler, standard or not, has only the reader.
/// </summary>
internal sealed record ReaderParts(
    Input Input,
    OpenMacros Macros,
    RunFinder Runs,
    ItemReader Items,
    ListReader Lists,
    BackquoteNesting Backquotes
);
