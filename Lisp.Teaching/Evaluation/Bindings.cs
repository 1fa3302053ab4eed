namespace Lisp.Teaching;

/// <summary>The variables of one scope, in front of those of the scopes around it.</summary>
internal sealed class Bindings(Bindings? outer)
{
    private Dictionary<LispSymbol, Datum> _values = [];

    public bool IsGlobal => outer is null;

    private Bindings? Outer => outer;

    public Datum? this[LispSymbol name] => Holder(name)?._values[name];

    public void Define(LispSymbol name, Datum value) => _values[name] = value;

    public void Remove(LispSymbol name) => _values.Remove(name);

    /// <summary>Gives what puts this scope's variables back as they are now.</summary>
    public Action Remember()
    {
        Dictionary<LispSymbol, Datum> saved = new(_values);
        return () => _values = saved;
    }

    /// <summary>The innermost scope that binds a name.</summary>
    public Bindings? Holder(LispSymbol name)
    {
        Bindings? scope = this;
        while (scope is not null && !scope._values.ContainsKey(name))
            scope = scope.Outer;
        return scope;
    }
}
