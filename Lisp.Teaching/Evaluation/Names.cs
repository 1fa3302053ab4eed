namespace Lisp.Teaching;

/// <summary>The namespaces, besides that of variables, in which a form can bind a name.</summary>
internal enum LocalKind
{
    Function,
    Block,
    Tag,
}

/// <summary>Says what a name means other than as a variable: as an operator, a block or a tag.</summary>
internal sealed class Names(Machine machine)
{
    // A local function, a block or a tag is kept among the variables, under a symbol that no program can write.
    private readonly Dictionary<(LocalKind Kind, Datum Name), LispSymbol> _localNames = [];

    // For the symbol foo, the symbol under which the function (setf foo) is kept.
    private readonly Dictionary<LispSymbol, LispSymbol> _setterNames = [];

    /// <summary>The program's own global functions and macros. Scheme keeps them among the variables.</summary>
    public Bindings Functions { get; } = machine.IsScheme ? machine.Globals : new Bindings(null);

    /// <summary>Each symbol's property list.</summary>
    public Dictionary<LispSymbol, Datum> Properties { get; } = [];

    /// <summary>What <c>define-setf-expander</c> has defined for each place.</summary>
    public Dictionary<LispSymbol, Closure> SetfExpanders { get; } = [];

    /// <summary>Whether a datum is a symbol with a given name, in whatever case the dialect writes it.</summary>
    public static bool Is(Datum datum, string word) =>
        datum is LispSymbol symbol && symbol.Name.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>A symbol's name in lower case, or nothing for any other datum.</summary>
    public static string WordOf(Datum datum) => (datum as LispSymbol)?.Name.ToLowerInvariant() ?? "";

    /// <summary>The symbol <c>list</c> for <c>cl:list</c>.</summary>
    public static LispSymbol WithoutStandardPrefix(LispSymbol name) =>
        name.Package is "CL" or "COMMON-LISP" ? LispSymbol.Intern(name.Name) : name;

    /// <summary>Whether a datum is the language's own symbol, so <c>otherwise</c> but not <c>|otherwise|</c>.</summary>
    public bool IsStandard(Datum datum, string word) =>
        datum is LispSymbol symbol
        && (WithoutStandardPrefix(symbol) == machine.Dialect.Intern(word) || symbol == Library.Own(word));

    /// <summary>Checks that a datum is a symbol that can be given a meaning.</summary>
    public LispSymbol Symbol(Datum name) =>
        name is LispSymbol { IsNil: false } symbol && !machine.Dialect.SelfEvaluates(symbol)
            ? WithoutStandardPrefix(symbol)
            : throw Machine.Fail(Problems.Malformed($"{machine.Show(name)} cannot be the name of a variable"));

    /// <summary>A function's name as a symbol, also for <c>(setf car)</c>.</summary>
    public LispSymbol FunctionName(Datum name)
    {
        if (name.AsList() is not [var setf, LispSymbol place] || !Is(setf, "setf"))
            return name is LispSymbol { IsKeyword: true } keyword ? keyword : Symbol(name);
        place = WithoutStandardPrefix(place);
        if (_setterNames.TryGetValue(place, out LispSymbol? known))
            return known;
        var setter = LispSymbol.Uninterned($"(SETF {place.Name})");
        _setterNames[place] = setter;
        if (machine.Library.FindSetter(place) is { } builtIn)
            machine.Library.Alias(setter, builtIn);
        return setter;
    }

    /// <summary>What a name means at the head of a form, if anything.</summary>
    public Datum? FindOperator(LispSymbol name, Bindings scope)
    {
        name = WithoutStandardPrefix(name);
        Datum? programs = machine.IsScheme
            ? scope[name]
            : FindLocal(LocalKind.Function, name, scope) ?? Functions[name];
        return programs ?? machine.Library.FindOperator(name);
    }

    public Datum OperatorNamed(LispSymbol name, Bindings scope) =>
        FindOperator(name, scope) ?? throw Undefined(name, isFunction: true);

    /// <summary>The error for a name without a meaning. A program can handle it only if a real Lisp agrees.</summary>
    public LispException Undefined(LispSymbol name, bool isFunction)
    {
        string shown = name.Name.StartsWith('(') ? name.Name : machine.Show(name);
        bool isStandard = isFunction ? StandardNames.IsOperator(name) : StandardNames.IsVariable(name);
        Diagnostic problem =
            machine.IsCommonLisp && isStandard ? Problems.NotImplemented(shown) : Problems.Unbound(shown, isFunction);
        problem = problem with { Subject = name };
        return StandardNames.MayBeDefined(machine, name)
            ? new LispException(problem)
            : Condition.Signal(isFunction ? "undefined-function" : "unbound-variable", problem);
    }

    public Datum? FindLocal(LocalKind kind, Datum name, Bindings scope) =>
        _localNames.Count > 0 && _localNames.TryGetValue((kind, name), out LispSymbol? local) ? scope[local] : null;

    public void BindLocal(LocalKind kind, Datum name, Bindings scope, object meaning)
    {
        if (!_localNames.TryGetValue((kind, name), out LispSymbol? local))
        {
            local = LispSymbol.Uninterned("local");
            _localNames[(kind, name)] = local;
        }

        scope.Define(local, new HostObject(meaning));
    }
}
