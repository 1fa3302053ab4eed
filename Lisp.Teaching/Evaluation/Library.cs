namespace Lisp.Teaching;

/// <summary>
/// All that a program finds defined. Much of it is written in Lisp, in the folder Prelude, and each such definition is
/// read only when its name is first used. A program may define any of these names itself: the prelude's own names are
/// in a package, so they keep their meaning.
/// </summary>
internal sealed class Library(Machine machine)
{
    public const string Package = "SYS";

    private static readonly Lazy<Dictionary<string, string>> LispPrelude = new(() => Index("common.lisp")),
        SchemePrelude = new(() => Index("scheme.scm")),
        EmacsPrelude = new(() => Index("emacs.lisp"));

    private readonly Dictionary<LispSymbol, Datum?> _found = [];

    /// <summary>The name of an operator that no program can redefine.</summary>
    public static LispSymbol Own(string name) => SymbolTable.Shared.Intern(name.ToUpperInvariant(), Package);

    public Datum? FindOperator(LispSymbol name) =>
        _found.TryGetValue(name, out Datum? known) ? known : _found[name] = Load(name);

    /// <summary>Gives a further name to an operator, unless that name has a meaning.</summary>
    public void Alias(LispSymbol name, Datum meaning) => _found[name] = FindOperator(name) ?? meaning;

    /// <summary>Whether this is one of the standard's special variables that the evaluator has.</summary>
    public bool HasVariable(LispSymbol name) =>
        name.Name is ['*', ..]
        && machine.IsCommonLisp
        && Names.WordOf(name) is "*readtable*" or "*standard-output*" or "*standard-input*" or "*print-pretty*";

    public Datum? FindVariable(LispSymbol name) =>
        Names.WordOf(name) switch
        {
            "t" => machine.Dialect.True,
            "pi" => Math.PI,
            "*print-pretty*" => LispSymbol.Nil,
            "most-positive-fixnum" => (1L << 62) - 1,
            "*package*" => new HostObject("package COMMON-LISP-USER"),
            "*standard-output*" => new HostObject(machine.Output),
            "*readtable*" => new HostObject(machine.Reading.OwnTable),
            _ => null,
        };

    /// <summary>Each definition starts a line, with the name after its first word.</summary>
    private static Dictionary<string, string> Index(string file) =>
        Resources
            .Read(file)
            .Split("\n(")[1..]
            .Select(rest => (Name: rest[(rest.IndexOf(' ', StringComparison.Ordinal) + 1)..], Text: $"({rest}"))
            .ToDictionary(
                found =>
                    found.Name.StartsWith("(setf", StringComparison.Ordinal)
                        ? found.Name[..(found.Name.IndexOf(')', StringComparison.Ordinal) + 1)]
                        : found.Name.TrimStart('(').Split([' ', ')', '\n'], 2)[0],
                found => found.Text
            );

    private Datum? Load(LispSymbol symbol)
    {
        string name = Names.WordOf(symbol);
        bool isOwn = symbol.Package == Package;
        bool isSpelledRight = symbol.Name == machine.Dialect.Readtable.ConvertCase(name) || machine.IsCommonLisp;
        if (!isOwn && (symbol is not { IsInterned: true, Package: null } || !isSpelledRight))
            return null;
        if (machine.IsEmacs && !isOwn)
        {
            if (EmacsPrelude.Value.TryGetValue(name, out string? own))
                return Define(own);
            name = name is ['c', 'l', '-', .. var standard] ? standard : name;
        }

        return BuiltinTable.For(machine).Find(name)
            ?? (
                (machine.IsCommonLisp ? LispPrelude : SchemePrelude).Value.TryGetValue(name, out string? text)
                    ? Define(text)
                    : null
            );
    }

    private HostObject Define(string text)
    {
        var options = new ReaderOptions
        {
            Dialect = machine.IsCommonLisp ? Dialect.CommonLisp : Dialect.R7RS,
            ResolveSymbol = name =>
                name.Package is not null ? LispSymbol.Keyword(name.Name)
                : name.Name == "NIL" ? LispSymbol.Nil
                : Own(name.Name),
        };
        Datum[] parts = Expander.CommonLisp.ExpandAll(LispReader.Parse(text, options)).AsList()!;
        (Datum name, Datum parameters, Datum[] body) = machine.IsCommonLisp
            ? (parts[1], parts[2], parts[3..])
            : (parts[1].Parts[0], parts[1].Parts[1], parts[2..]);
        string shown = Names.WordOf(name.AsList()?[^1] ?? name);
        return new HostObject(
            new Closure(shown, parameters, body, new Bindings(null), Names.Is(parts[0], "defmacro"))
            {
                IsBuiltIn = true,
            }
        );
    }
}
