namespace Lisp.Teaching;

/// <summary>What is done with an operand. Data/operators.lisp says what each means.</summary>
internal enum Role
{
    Value,
    Sequential,
    Inner,
    Result,
    Branch,
    Exit,
    Repeated,
    Step,
    Deferred,
    Variable,
    Counter,
    Fresh,
    Parameters,
    Public,
    Assigned,
    Place,
    Updated,
    Name,
    Data,
    Macro,
    Clauses,
}

/// <summary>The role of an operand, or if it is a list, of its parts.</summary>
internal sealed record Slot(Role Role, Slot[]? Parts, bool Repeats);

/// <summary>The standard operators of a language. Any other may be a macro, of which nothing is known.</summary>
internal sealed class KnownOperators
{
    private static readonly Lazy<KnownOperators> CommonLisp = new(() => new("cl")),
        Emacs = new(() => new("elisp")),
        Scheme = new(() => new("scheme"));

    private readonly Dictionary<string, Slot[]> _forms = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _functions;

    private KnownOperators(string language)
    {
        Language = language;
        _functions = new(
            Resources.Read($"{language}-functions.txt").Split(' ', '\n'),
            StringComparer.OrdinalIgnoreCase
        );
        IEnumerable<Cons> entries = LispReader
            .ParseAll(Resources.Read("operators.lisp"))
            .Select(section => section.AsList()!)
            .Where(section =>
                section[0].ToString().ToLowerInvariant() is var name && (name == language || name == "every-lisp")
            )
            .SelectMany(section => section.Skip(1).Cast<Cons>());
        foreach ((Datum names, Datum roles) in entries)
        {
            Slot[] slots = SlotsOf(roles);
            foreach (LispSymbol name in names.AsList()!.Cast<LispSymbol>())
                _forms[name.Name] = slots;
        }
    }

    /// <summary>cl, elisp or scheme.</summary>
    public string Language { get; }

    public static KnownOperators Of(Dialect dialect) =>
        (
            !dialect.Quasiquote.CountsLevels ? CommonLisp
            : dialect.Constructors.Function is null ? Scheme
            : Emacs
        ).Value;

    public Slot[]? FormNamed(string name) => _forms.GetValueOrDefault(name);

    public bool IsFunction(string name) => _functions.Contains(name);

    private static Slot[] SlotsOf(Datum roles)
    {
        var slots = new List<Slot>();
        foreach (Datum role in roles.AsList()!)
        {
            if (role is LispSymbol("*"))
                slots[^1] = slots[^1] with { Repeats = true };
            else if (role is LispSymbol(var name))
                slots.Add(new Slot(Enum.Parse<Role>(name, ignoreCase: true), null, false));
            else
                slots.Add(new Slot(Role.Data, SlotsOf(role), false));
        }

        return [.. slots];
    }
}
