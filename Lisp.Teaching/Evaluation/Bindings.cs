namespace Lisp.Teaching;

/// <summary>The variables of one scope, in front of those of the scopes around it.</summary>
internal sealed class Bindings(Bindings? outer)
{
    private Dictionary<LispSymbol, Datum> _values = [];
    private Dictionary<LispSymbol, Datum>? _types;

    public bool IsGlobal => outer is null;

    /// <summary>
    /// The number of the top-level form, or of the call of <c>eval</c>, that the scope's code belongs to. A compiler
    /// would have expanded its macro calls then, so a macro that is defined later does not apply to it.
    /// </summary>
    public int FormNumber { get; set; } = outer?.FormNumber ?? 0;

    /// <summary>Whether every variable that the code binds is special, as under Emacs's <c>eval</c>.</summary>
    public bool BindsDynamically { get; init; } = outer?.BindsDynamically ?? false;

    private Bindings? Outer => outer;

    public Datum? this[LispSymbol name] => Holder(name)?._values[name];

    /// <summary>Whether this very scope binds a name.</summary>
    public bool Has(LispSymbol name) => _values.ContainsKey(name);

    public void Define(LispSymbol name, Datum value) => _values[name] = value;

    public void Remove(LispSymbol name) => _values.Remove(name);

    public void DeclareType(LispSymbol name, Datum type)
    {
        _types ??= [];
        _types[name] = type;
    }

    public Datum? DeclaredType(LispSymbol name) => _types?.GetValueOrDefault(name);

    /// <summary>Gives an action that puts this scope's variables back as they are now.</summary>
    public Action Remember()
    {
        Dictionary<LispSymbol, Datum> saved = new(_values);
        return () => _values = saved;
    }

    /// <summary>The innermost scope that binds a name.</summary>
    public Bindings? Holder(LispSymbol name)
    {
        Bindings? scope = this;
        while (scope is not null && !scope.Has(name))
            scope = scope.Outer;
        return scope;
    }
}
