namespace Lisp.Teaching;

/// <summary>One of Common Lisp's packages. The evaluator knows only its name.</summary>
internal sealed record Package(string Name)
{
    public static Package CommonLisp { get; } = new("COMMON-LISP");

    public static Package User { get; } = new("COMMON-LISP-USER");

    public static Package Keyword { get; } = new("KEYWORD");

    public override string ToString() => $"package {Name}";
}

/// <summary>
/// As much of packages as a program of one package can see. Its symbols and Common Lisp's have no prefix, so
/// <c>cl:car</c> is read as <c>car</c>. What would need a second package of its own is refused.
/// </summary>
internal sealed class Packages(Machine machine)
{
    private readonly Dictionary<string, Package> _byName = new()
    {
        ["COMMON-LISP"] = Package.CommonLisp,
        ["CL"] = Package.CommonLisp,
        ["COMMON-LISP-USER"] = Package.User,
        ["CL-USER"] = Package.User,
        ["KEYWORD"] = Package.Keyword,
    };

    // The symbol table is shared with other programs, so it cannot say which symbols this one has interned.
    private readonly HashSet<LispSymbol> _interned = [];

    public Package Current { get; private set; } = Package.User;

    public Package? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>Makes a package, from its name and then its nicknames.</summary>
    public Package Define(string[] names)
    {
        Package package = Find(names[0]) ?? new Package(names[0]);
        foreach (string name in names)
            _byName.TryAdd(name, package);
        return package;
    }

    public void Enter(Package package)
    {
        bool isSecond = Current != Package.User && package != Current;
        if (isSecond || package == Package.Keyword || package == Package.CommonLisp)
            throw Machine.Refuse($"a way to change from {Current} to {package}");
        Current = package;
    }

    public Package? HomeOf(LispSymbol symbol)
    {
        if (StandardNames.IsInCommonLisp(symbol))
            return Package.CommonLisp;
        if (!symbol.IsInterned)
            return null;
        if (symbol.Package is null)
            return Current;
        return Find(symbol.Package) ?? throw Machine.Refuse($"the package {symbol.Package}");
    }

    /// <summary>The symbol for a token that the reader has found.</summary>
    public Datum Resolve(SymbolName token)
    {
        Package? package = token.Package is null ? Current : Find(token.Package);
        LispSymbol? symbol = package is null ? null : SymbolIn(package, token.Name);
        symbol ??= machine.Reading.Options.Symbols.Intern(token.Name, token.Package, token.IsInternal);
        _interned.Add(symbol);
        return symbol;
    }

    /// <summary>The two values of <c>intern</c>, or without <paramref name="makes"/> of <c>find-symbol</c>.</summary>
    public Datum Look(Package package, string name, bool makes)
    {
        LispSymbol symbol = SymbolIn(package, name) ?? throw Machine.Refuse($"the symbol {name} in {package}");
        if (StandardNames.IsInCommonLisp(symbol))
            return SeveralValues.Of(symbol, LispSymbol.Keyword(package == Current ? "INHERITED" : "EXTERNAL"));
        if (_interned.Contains(symbol) || StandardNames.Has(NameKind.Keyword, symbol))
            return SeveralValues.Of(symbol, LispSymbol.Keyword(symbol.IsKeyword ? "EXTERNAL" : "INTERNAL"));
        if (makes)
            _interned.Add(symbol);
        return SeveralValues.Of(makes ? symbol : LispSymbol.Nil, LispSymbol.Nil);
    }

    private LispSymbol? SymbolIn(Package package, string name)
    {
        SymbolTable symbols = machine.Reading.Options.Symbols;
        if (package == Package.Keyword)
            return symbols.Intern(name, package.Name);
        LispSymbol plain = name == "NIL" ? LispSymbol.Nil : symbols.Intern(name);
        return package == Current || StandardNames.IsInCommonLisp(plain) ? plain : null;
    }
}
