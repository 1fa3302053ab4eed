namespace Lisp.Teaching;

/// <summary>Says what each name means: as a variable, as an operator, and as a block or a tag.</summary>
internal sealed class Names
{
    private readonly Machine _machine;
    private readonly Stack<(LispSymbol Name, Datum? Value)> _hiddenValues = new();

    // A local function, a block or a tag is kept among the variables, under a name that no program can write.
    private readonly Dictionary<(string Kind, Datum Name), LispSymbol> _localNames = [];

    public Names(Machine machine)
    {
        (_machine, Library) = (machine, new Library(machine));
        Functions = machine.IsCommonLisp ? new Bindings(null) : Globals;
    }

    public Bindings Globals { get; } = new(null);

    /// <summary>The program's own global functions and macros.</summary>
    public Bindings Functions { get; }

    public Library Library { get; }

    /// <summary>The names that are bound dynamically.</summary>
    public HashSet<LispSymbol> Specials { get; } = [];

    /// <summary>The names of <c>defconstant</c> and <c>define-constant</c>.</summary>
    public HashSet<LispSymbol> Constants { get; } = [];

    public Dictionary<LispSymbol, Datum> Properties { get; } = [];

    /// <summary>The tags of the <c>catch</c> forms that are running, from the outermost.</summary>
    public List<(Datum Tag, ExitPoint Exit)> Catchers { get; } = [];

    public int BoundSpecials => _hiddenValues.Count;

    /// <summary>Whether a datum is a given word, in whatever case the dialect writes it.</summary>
    public static bool Is(Datum datum, string word) =>
        datum is LispSymbol symbol && symbol.Name.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>A symbol's name in lower case, or nothing for any other datum.</summary>
    public static string WordOf(Datum datum) => (datum as LispSymbol)?.Name.ToLowerInvariant() ?? "";

    public LispSymbol Variable(Datum name) =>
        name is LispSymbol { IsNil: false } symbol && !_machine.Dialect.SelfEvaluates(symbol)
            ? Plain(symbol)
            : throw Machine.Fail(Problems.Malformed($"{_machine.Show(name)} cannot be the name of a variable"));

    /// <summary>A function's name as a symbol, also for <c>(setf car)</c>.</summary>
    public LispSymbol FunctionName(Datum name) =>
        name.AsList() is [var setf, LispSymbol place] && Is(setf, "setf")
            ? SymbolTable.Shared.Intern($"(SETF {place.Name.ToUpperInvariant()})")
            : Variable(name);

    /// <param name="scope">Where it is bound, unless it is special.</param>
    /// <param name="variable">Its name.</param>
    /// <param name="value">Its value.</param>
    /// <param name="body">The forms in its scope, which may start by declaring it special.</param>
    public void Bind(Bindings scope, Datum variable, Datum value, Datum[]? body = null)
    {
        LispSymbol name = Variable(variable);
        bool isSpecial = Specials.Contains(name) || Library.HasVariable(name) || IsDeclaredSpecial(name, body ?? []);
        if (isSpecial)
            _hiddenValues.Push((name, Globals[name]));
        (isSpecial ? Globals : scope).Define(name, value);
    }

    public void UnbindSpecials(int count)
    {
        while (_hiddenValues.Count > count && _hiddenValues.Pop() is var (name, value))
        {
            if (value is null)
                Globals.Remove(name);
            else
                Globals.Define(name, value);
        }
    }

    public Datum? FindValue(LispSymbol name, Bindings scope) =>
        _machine.Dialect.SelfEvaluates(name = Plain(name))
            ? name
            : scope[name] ?? (_machine.IsCommonLisp ? Library.FindVariable(name) : Library.FindOperator(name));

    public Datum ValueOf(LispSymbol name, Bindings scope) =>
        FindValue(name, scope) switch
        {
            null when name.IsNil => throw Machine.Fail(
                Problems.Malformed("() is no expression; write '() for the empty list"),
                name
            ),
            null => throw Machine.Fail(Problems.Unbound(_machine.Show(name), isFunction: false), name),
            HostObject(SpecialForm or Closure { IsMacro: true }) when !_machine.IsCommonLisp => throw Machine.Fail(
                Problems.Malformed($"{_machine.Show(name)} is syntax, not a value"),
                name
            ),
            var value => value,
        };

    /// <summary>What a name means at the head of a form, if anything.</summary>
    public Datum? FindOperator(LispSymbol name, Bindings scope) =>
        FindLocal("function", name, scope)
        ?? (_machine.IsCommonLisp ? Functions : scope)[Plain(name)]
        ?? Library.FindOperator(Plain(name));

    public Datum OperatorNamed(LispSymbol name, Bindings scope) =>
        FindOperator(name, scope) ?? throw Machine.Fail(Problems.Unbound(_machine.Show(name), isFunction: true), name);

    public Datum? FindLocal(string kind, Datum name, Bindings scope) =>
        _localNames.Count > 0 && _localNames.TryGetValue((kind, name), out LispSymbol? local) ? scope[local] : null;

    public void BindLocal(string kind, Datum name, Bindings scope, object meaning) =>
        scope.Define(
            _localNames.GetValueOrDefault((kind, name)) ?? (_localNames[(kind, name)] = LispSymbol.Uninterned(kind)),
            new HostObject(meaning)
        );

    // cl:list is list.
    private static LispSymbol Plain(LispSymbol name) =>
        name.Package is "CL" or "COMMON-LISP" ? LispSymbol.Intern(name.Name) : name;

    private static bool IsDeclaredSpecial(LispSymbol name, Datum[] body) =>
        body is [Cons(LispSymbol("DECLARE"), var declarations), ..]
        && (declarations.AsList() ?? []).Any(one =>
            one is Cons(LispSymbol("SPECIAL"), var names) && names.AsList()?.Contains(name) == true
        );
}
