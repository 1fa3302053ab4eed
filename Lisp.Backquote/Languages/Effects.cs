namespace Lisp.Backquote;

/// <summary>A call that may run while a file is loaded or compiled.</summary>
/// <param name="Name">The operator's name, in upper case.</param>
/// <param name="Arguments">The argument forms.</param>
/// <param name="IsCertain">Whether it is a top-level form, which surely runs.</param>
internal readonly record struct Effect(string Name, Datum[] Arguments, bool IsCertain);

/// <summary>
/// Finds what each top-level form may do: too much rather than too little. A definition counts once its name is used.
/// </summary>
/// <param name="isWatched">Whether a call, given by its name and its list of arguments, is of interest.</param>
internal sealed class Effects(Func<string, Datum, bool> isWatched)
{
    private readonly Dictionary<string, Definition> _definitions = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(Definition Definition, int Index)> _whole = [];
    private readonly CodeWalk _walk = new();

    // Goes up whenever what the definitions did has been undone.
    private int _epoch;
    private long _recounted;

    /// <summary>False once <see cref="Forget"/> has caused so much work that more of it would be quadratic.</summary>
    public bool MayForget => _recounted < 100_000;

    /// <summary>The name that a symbol, a string or a quoted symbol designates.</summary>
    public static string? NameOf(Datum designator) =>
        designator switch
        {
            LispSymbol symbol => symbol.Name,
            LispString text => text.Value,
            Cons(LispSymbol("QUOTE"), Cons(LispSymbol symbol, _)) => symbol.Name,
            _ => null,
        };

    public bool Defines(string name) => _definitions.ContainsKey(name);

    /// <summary>Lets the definitions count again, after what they did has been undone.</summary>
    public void Forget() => _epoch++;

    public IEnumerable<Effect> Of(Datum form, bool isCertain, bool mayShare)
    {
        HashSet<string>? usedInBodies = null;
        for (_walk.Start(form, isCertain ? Running.Surely : Running.Perhaps, mayShare); _walk.MoveNext(); )
        {
            if (_walk is { Current: LispSymbol inBody, Running: Running.InDefinition })
                (usedInBodies ??= new(StringComparer.OrdinalIgnoreCase)).Add(inBody.Name);
            if (_walk.Current is LispSymbol used)
                Use(used.Name);
            if (
                _walk.Current is not Cons(_, var arguments)
                || _walk.Operator is not { } name
                || !Matters(name, arguments)
            )
                continue;
            yield return new Effect(name, arguments.AsList()!, _walk.Running == Running.Surely);
            if (
                arguments is Cons(var defined, var body)
                && IsDefinition(name, defined, body)
                && NameOf((defined as Cons)?.Car ?? defined) is { } definedName
            )
            {
                Define(definedName, new Cons(LispSymbol.Nil, body));
                _walk.SkipParts();

                // A body may use the name again, which a condensed one would not show.
                if (usedInBodies?.Contains(definedName) == true)
                    Use(definedName);
            }
        }
    }

    /// <summary>
    /// Keeps of each definition only the names that it uses and the calls that matter, so that its text can be let go.
    /// </summary>
    public void Condense()
    {
        (HashSet<Datum> names, List<Datum> kept) = (new(ReferenceEqualityComparer.Instance), []);
        foreach ((Definition definition, int index) in _whole)
        {
            for (_walk.Start(definition.Bodies[index], Running.InDefinition, definition.MayShare); _walk.MoveNext(); )
            {
                if (_walk.Current is LispSymbol used && names.Add(used))
                    kept.Add(used);
                if (_walk is { Current: Cons call, Operator: { } name } && Matters(name, call.Cdr))
                {
                    kept.Add(call);
                    _walk.SkipParts();
                }
            }

            definition.Bodies[index] = new LispVector(kept);
            kept.Clear();
            names.Clear();
        }

        _whole.Clear();
    }

    /// <summary>Whether a form defines something whose body runs only later.</summary>
    private static bool IsDefinition(string name, Datum defined, Datum body) =>
        name switch
        {
            "DEFINE" => defined is Cons
                || body is Cons(Cons(LispSymbol("lambda" or "case-lambda"), _), { IsNil: true }),
            "DEFVAR" or "DEFPARAMETER" or "DEFCONSTANT" or "DEFGLOBAL" or "DEFPACKAGE" or "DEFINE-PACKAGE" => false,
            _ => name.StartsWith("DEF", StringComparison.Ordinal),
        };

    private bool Matters(string name, Datum arguments) =>
        name.StartsWith("DEF", StringComparison.Ordinal) || isWatched(name, arguments);

    private void Define(string name, Datum body)
    {
        if (!_definitions.TryGetValue(name, out Definition? definition))
            _definitions[name] = definition = new Definition();
        _whole.Add((definition, definition.Bodies.Count));
        definition.Bodies.Add(body);
        definition.MayShare |= _walk.IsCareful;
    }

    private void Use(string name)
    {
        if (!_definitions.TryGetValue(name, out Definition? definition))
            return;
        for (
            int i = definition.Counted.Epoch == _epoch ? definition.Counted.Bodies : 0;
            i < definition.Bodies.Count;
            i++
        )
            _walk.Add(definition.Bodies[i], Running.InDefinition, definition.MayShare);
        _recounted += definition.Counted.Epoch == _epoch ? 0 : definition.Counted.Bodies;
        definition.Counted = (_epoch, definition.Bodies.Count);
    }

    private sealed class Definition
    {
        /// <summary>One for each time that the name is defined.</summary>
        public List<Datum> Bodies { get; } = new(1);

        public bool MayShare { get; set; }

        /// <summary>How many of them have been used, and when.</summary>
        public (int Epoch, int Bodies) Counted { get; set; }
    }
}
