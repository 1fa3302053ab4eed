namespace Lisp.Backquote;

/// <summary>
/// A variable or a local function that exists while a macro expands, and by <see cref="Outer"/> all that are in scope
/// with it.
/// </summary>
/// <param name="name">Its name.</param>
/// <param name="outer">The one that was bound before it.</param>
internal sealed class MacroVariable(LispSymbol name, MacroVariable? outer)
{
    public LispSymbol Name => name;

    public MacroVariable? Outer => outer;

    /// <summary>The sketch of what it holds.</summary>
    public Datum Value { get; set; } = new ComputedBlank().AsDatum();

    public bool IsFunction { get; init; }

    /// <summary>In which of the macro's own branches and loops it is bound.</summary>
    public Circumstance? BoundWhen { get; init; }

    public static MacroVariable? Find(MacroVariable? scope, Datum name, bool isFunction = false)
    {
        while (scope is not null && (scope.Name != name || scope.IsFunction != isFunction))
            scope = scope.Outer;
        return scope;
    }
}

/// <summary>A function that a macro makes while it expands.</summary>
/// <param name="parameters">Its lambda list.</param>
/// <param name="body">Its forms.</param>
/// <param name="scope">The variables that it closes over.</param>
internal sealed class ClosureBlank(Datum parameters, Datum[] body, MacroVariable? scope) : Blank
{
    public Datum Parameters => parameters;

    public Datum[] Body => body;

    public MacroVariable? Scope => scope;
}
