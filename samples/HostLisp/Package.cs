namespace HostLisp;

internal sealed class Package
{
    private static readonly Dictionary<string, Package> Named = [];

    public static readonly Package CommonLisp = new(["COMMON-LISP", "CL"], []);
    public static readonly Package Keywords = new(["KEYWORD"], []);

    private readonly Dictionary<string, Symbol> _present = [];
    private readonly HashSet<Symbol> _exported = [];
    private readonly Package[] _used;

    public Package(string[] names, Package[] used)
    {
        Name = names[0];
        _used = used;
        foreach (string name in names)
        {
            if (!Named.TryAdd(name, this))
                throw new LispError($"there is a package named {name} already");
        }
    }

    public string Name { get; }

    public static Package? Find(string name) => Named.GetValueOrDefault(name);

    public static Symbol Standard(string name) => CommonLisp.Export(CommonLisp.Intern(name));

    public Symbol? FindSymbol(string name)
    {
        Symbol? found = _present.GetValueOrDefault(name);
        for (int i = 0; found is null && i < _used.Length; i++)
            found = _used[i].FindExternal(name);
        return found;
    }

    public Symbol? FindExternal(string name) =>
        _present.GetValueOrDefault(name) is { } symbol && _exported.Contains(symbol) ? symbol : null;

    public Symbol Intern(string name) =>
        FindSymbol(name)
        ?? (this == Keywords ? Export(new Symbol(name, this)) : _present[name] = new Symbol(name, this));

    public Symbol Export(Symbol symbol)
    {
        if (FindSymbol(symbol.Name) != symbol && symbol.Package != this)
            throw new LispError($"{symbol} is not accessible in {Name}");
        _exported.Add(_present[symbol.Name] = symbol);
        return symbol;
    }

    public override string ToString() => $"PACKAGE \"{Name}\"";
}
