namespace Lisp.Backquote;

/// <summary>A call that may run while a file is loaded or compiled.</summary>
/// <param name="Name">The operator's name, in upper case.</param>
/// <param name="Arguments">The argument forms.</param>
/// <param name="IsCertain">Whether it is a top-level form, which surely runs.</param>
internal readonly record struct Effect(string Name, Datum[] Arguments, bool IsCertain);

/// <summary>
/// Finds what each top-level form may do: too much rather than too little. A definition counts once its name is used:
/// <c>(defun f () (load "x"))</c> has no effect on reading, and a later <c>(f)</c> has that of the <c>load</c>.
/// </summary>
/// <param name="language">Has the standard names, which are loaded only when a definition is met.</param>
/// <param name="isWatched">Whether a call, given by its name and its list of arguments, is of interest.</param>
internal sealed class Effects(Language language, Func<string, Datum, bool> isWatched)
{
    private readonly Dictionary<string, Definition> _definitions = new(StringComparer.OrdinalIgnoreCase);

    // The bodies that are still held whole. See Condense.
    private readonly List<(Definition Definition, int Index)> _uncondensed = [];
    private readonly CodeWalk _walk = new();

    // Goes up whenever what the definitions did has been undone.
    private int _epoch;

    // How many bodies have been walked again because of that.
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

    /// <summary>Whether the file defines a name in a way that is understood.</summary>
    public bool Defines(string name) => _definitions.GetValueOrDefault(name)?.IsUnderstood == true;

    /// <summary>Lets the definitions count again, after what they did has been undone.</summary>
    public void Forget() => _epoch++;

    public IEnumerable<Effect> Of(Datum form, bool isCertain, bool mayShare)
    {
        HashSet<string>? usedInBodies = null;
        _walk.Start(form, isCertain ? Running.Surely : Running.Perhaps, mayShare);
        while (_walk.MoveNext())
        {
            if (_walk.Current is LispSymbol used)
            {
                Use(used.Name);
                if (_walk.Running == Running.InDefinition)
                {
                    usedInBodies ??= new(StringComparer.OrdinalIgnoreCase);
                    usedInBodies.Add(used.Name);
                }
            }

            if (_walk is not { Current: Cons call, Operator: { } name } || !Matters(name, call.Cdr))
                continue;

            yield return new Effect(name, call.Cdr.AsList()!, _walk.Running == Running.Surely);
            if (call.Cdr is not Cons(var header, var body) || !MayDefine(name, header, body))
                continue;
            if (NameOf((header as Cons)?.Car ?? header) is not { } defined)
                continue;

            // Any other form may run its operands now as well as later, and may be a macro of the file's own.
            bool isUnderstood = IsStandardDefiner(name);
            Define(defined, new Cons(LispSymbol.Nil, body), isUnderstood);
            if (isUnderstood)
                _walk.SkipParts();

            // A body may use the name again, which a condensed one would not show.
            if (usedInBodies?.Contains(defined) == true)
                Use(defined);
        }
    }

    /// <summary>
    /// Keeps of each definition only the names that it uses and the calls that matter, so that its text can be let go.
    /// </summary>
    public void Condense()
    {
        HashSet<Datum> names = new(ReferenceEqualityComparer.Instance);
        List<Datum> kept = [];
        foreach ((Definition definition, int index) in _uncondensed)
        {
            _walk.Start(definition.Bodies[index], Running.InDefinition, definition.MayShare);
            while (_walk.MoveNext())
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

        _uncondensed.Clear();
    }

    /// <summary>Whether a form may define something whose body runs later.</summary>
    private static bool MayDefine(string name, Datum defined, Datum body) =>
        name switch
        {
            "DEFINE" => defined is Cons
                || body is Cons(Cons(LispSymbol("lambda" or "case-lambda"), _), { IsNil: true }),
            "DEFVAR" or "DEFPARAMETER" or "DEFCONSTANT" or "DEFGLOBAL" or "DEFPACKAGE" or "DEFINE-PACKAGE" => false,
            _ => name.StartsWith("DEF", StringComparison.Ordinal),
        };

    private bool Matters(string name, Datum arguments) =>
        name.StartsWith("DEF", StringComparison.Ordinal) || isWatched(name, arguments);

    private bool IsStandardDefiner(string name) =>
        !_definitions.ContainsKey(name) && language.Operators.Standard.IsKnown(name.ToLowerInvariant());

    private void Define(string name, Datum body, bool isUnderstood)
    {
        if (!_definitions.TryGetValue(name, out Definition? definition))
        {
            definition = new Definition();
            _definitions[name] = definition;
        }

        _uncondensed.Add((definition, definition.Bodies.Count));
        definition.Bodies.Add(body);
        definition.IsUnderstood &= isUnderstood;
        definition.MayShare |= _walk.IsCareful;
    }

    private void Use(string name)
    {
        if (!_definitions.TryGetValue(name, out Definition? definition))
            return;
        if (definition.WalkedInEpoch != _epoch)
        {
            _recounted += definition.WalkedBodies;
            definition.WalkedBodies = 0;
            definition.WalkedInEpoch = _epoch;
        }

        for (int i = definition.WalkedBodies; i < definition.Bodies.Count; i++)
            _walk.Add(definition.Bodies[i], Running.InDefinition, definition.MayShare);
        definition.WalkedBodies = definition.Bodies.Count;
    }

    private sealed class Definition
    {
        /// <summary>One for each time that the name is defined.</summary>
        public List<Datum> Bodies { get; } = new(1);

        public bool IsUnderstood { get; set; } = true;

        public bool MayShare { get; set; }

        /// <summary>How many of the bodies have been walked. They need not be walked again in the same epoch.</summary>
        public int WalkedBodies { get; set; }

        public int WalkedInEpoch { get; set; }
    }
}
