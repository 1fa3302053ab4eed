namespace Lisp.Backquote;

/// <summary>A call that may run while a file is loaded or compiled.</summary>
/// <param name="Name">The operator's name, in upper case.</param>
/// <param name="Arguments">The argument forms.</param>
/// <param name="IsCertain">Whether it is a top-level form, which surely runs.</param>
internal readonly record struct Effect(string Name, Datum[] Arguments, bool IsCertain);

/// <summary>
/// Finds what each top-level form may do: too much rather than too little. A definition counts once its name is used.
/// </summary>
internal sealed class Effects
{
    private readonly Dictionary<string, List<Datum>> _definitions = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<Datum> _called = new(ReferenceEqualityComparer.Instance);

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
    public void Forget() => _called.Clear();

    public IEnumerable<Effect> Of(Datum form, bool isCertain)
    {
        HashSet<Datum> seen = new(ReferenceEqualityComparer.Instance);
        var pending = new Stack<(Datum Form, bool IsCertain, bool IsInDefinition)>([(form, isCertain, false)]);
        while (pending.TryPop(out (Datum Form, bool IsCertain, bool IsInDefinition) next))
        {
            if (next.Form is LispSymbol used && _definitions.TryGetValue(used.Name, out List<Datum>? bodies))
                bodies.Where(_called.Add).ToList().ForEach(body => pending.Push((body, false, true)));
            if (next.Form is LispSymbol || !seen.Add(next.Form))
                continue;

            Datum[]? list = next.Form.AsList();
            string name = list is [LispSymbol { IsKeyword: false } head, ..] ? head.Name.ToUpperInvariant() : "";
            if (list is [LispSymbol, .. var arguments])
                yield return new Effect(name, arguments, next.IsCertain);

            // What a macro's body quotes is the code that it stands for.
            if (
                list is [_, var defined, .. var body]
                && IsDefinition(name, defined, body)
                && NameOf((defined as Cons)?.Car ?? defined) is { } definedName
            )
                (_definitions[definedName] = _definitions.GetValueOrDefault(definedName, [])).Add(
                    Datum.List([LispSymbol.Nil, .. body])
                );
            else if (next.IsInDefinition || !(name is "QUOTE" or "PARAMETERIZE" || next.Form is Backquoted))
                (list ?? next.Form.Parts)
                    .Reverse()
                    .ToList()
                    .ForEach(part =>
                        pending.Push(
                            (part, next.IsCertain && name is "PROGN" or "EVAL-WHEN" or "BEGIN", next.IsInDefinition)
                        )
                    );
        }
    }

    /// <summary>Whether a form defines something whose body runs only later.</summary>
    private static bool IsDefinition(string name, Datum defined, Datum[] body) =>
        name switch
        {
            "DEFINE" => defined is Cons || body is [Cons(LispSymbol("lambda" or "case-lambda"), _)],
            "DEFVAR" or "DEFPARAMETER" or "DEFCONSTANT" or "DEFGLOBAL" or "DEFPACKAGE" or "DEFINE-PACKAGE" => false,
            _ => name.StartsWith("DEF", StringComparison.Ordinal),
        };
}
