namespace Lisp.Backquote;

/// <summary>Knows which parts of an Emacs Lisp form may be code.</summary>
/// <param name="expander">Whose backquote and constructors are meant.</param>
/// <param name="program">The top-level forms, whose macros are looked at.</param>
internal sealed class EmacsForms(Expander expander, Datum[] program)
{
    private readonly ILookup<string, Datum[]> _macros = program
        .SelectMany(form =>
            form is Cons(LispSymbol("eval-when-compile" or "eval-and-compile"), var body) ? body.AsList() ?? [] : [form]
        )
        .Select(form => form.AsList() ?? [])
        .Where(parts => parts is [LispSymbol("defmacro" or "cl-defmacro"), LispSymbol, _, ..])
        .ToLookup(parts => ((LispSymbol)parts[1]).Name);

    private readonly Dictionary<string, Func<int, bool>> _takesApart = [];

    /// <summary>
    /// The parts of a list that may be evaluated, each with what could make a template in it something else.
    /// </summary>
    public IEnumerable<(Datum Form, Hazard? Hazard)> CodeIn(Datum[] form)
    {
        // Where a clause of some macro starts with a template, or with (and ...), that is a pattern.
        if (form[0] is not LispSymbol(var name))
            return Plain(
                expander.IsBackquote(form[0]) || form[0] is Cons(LispSymbol("and" or "or" or "app"), _)
                    ? form[1..]
                    : form
            );
        Datum[] operands = form[1..];
        if (KnownCodeIn(name, operands) is { } code)
            return Plain(code);
        if (name is "cl-flet" or "cl-flet*" or "cl-labels" or "cl-macrolet" && FindConstructor(operands) is { } rebound)
            return operands.Select(operand => (operand, (Hazard?)new(HazardKind.ReboundConstructor, rebound)));
        if (_macros[name].LastOrDefault() is { } macro)
        {
            Func<int, bool> takesApart = _takesApart.GetValueOrDefault(name) ?? (_takesApart[name] = Study(macro));
            return operands.Select(
                (operand, i) => (operand, takesApart(i) ? new Hazard(HazardKind.Macro, name) : null)
            );
        }

        // A name with two hyphens is one of pcase's own functions.
        bool mayMatch =
            name.Contains("pcase", StringComparison.Ordinal) && !name.Contains("--", StringComparison.Ordinal);
        return operands.Select(operand => (operand, mayMatch ? new Hazard(HazardKind.PossibleMatcher, name) : null));
    }

    private static IEnumerable<(Datum, Hazard?)> Plain(IEnumerable<Datum> forms) =>
        forms.Select(form => (form, (Hazard?)null));

    private static IEnumerable<Datum>? KnownCodeIn(string name, Datum[] operands) =>
        (name, operands) switch
        {
            ("quote" or "inline-quote" or "def-edebug-spec" or "declare-function", _) => [],
            ("declare", _) => operands.SelectMany(Tail).Where(value => value is Cons(LispSymbol("lambda"), _)),
            ("cond", _) => operands.SelectMany(clause => clause.AsList() ?? []),
            (
                "pcase"
                    or "pcase-exhaustive"
                    or "cl-case"
                    or "cl-ecase"
                    or "case"
                    or "ecase",
                [var value, .. var clauses]
            ) => [value, .. clauses.SelectMany(Tail)],
            ("pcase-let" or "pcase-let*", [var bindings, .. var body]) =>
            [
                .. (bindings.AsList() ?? []).SelectMany(Tail),
                .. body,
            ],
            ("pcase-dolist", [var binding, .. var body]) => [.. Tail(binding), .. body],
            ("pcase-lambda", [_, .. var body]) => body,
            ("pcase-defmacro", [_, _, .. var body]) => body,
            ("pcase-setq", _) => operands.Where((_, i) => i % 2 == 1),
            _ => null,
        };

    private static IEnumerable<Datum> Tail(Datum clause) => (clause.AsList() ?? []).Skip(1);

    private static string? FindConstructor(Datum[] operands) =>
        (operands.FirstOrDefault()?.AsList() ?? [])
            .Select(binding => ((binding as Cons)?.Car as LispSymbol)?.Name)
            .FirstOrDefault(name => name is "list" or "cons" or "append" or "vector" or "vconcat");

    /// <summary>
    /// Which operands, by their index, a macro may take for data: all if it writes a pcase, and else those it quotes.
    /// </summary>
    private Func<int, bool> Study(Datum[] macro)
    {
        Datum[] parts = [.. Datum.List(macro.AsSpan(3)).DescendantsAndSelf()];
        IEnumerable<Datum> written = parts.Where(part =>
            expander.IsBackquote(part) || part is Cons(LispSymbol("quote"), _)
        );
        if (Datum.List(written).DescendantsAndSelf().Any(part => part is LispSymbol(['p', 'c', 'a', 's', 'e', ..])))
            return _ => true;
        HashSet<Datum> quoted =
        [
            .. parts
                .Select(part => part.AsList())
                .Select(list =>
                    list switch
                    {
                        [LispSymbol("quote"), Cons(LispSymbol("," or ",@"), Cons(var parameter, _))] => parameter,
                        [LispSymbol("list"), Cons(_, Cons(LispSymbol("quote"), _)), var parameter] => parameter,
                        _ => LispSymbol.Nil,
                    }
                ),
        ];
        Datum[] parameters = [.. (macro[2].AsList() ?? []).Where(part => part is not LispSymbol(['&', ..]))];
        return index => parameters.Length > 0 && quoted.Contains(parameters[Math.Min(index, parameters.Length - 1)]);
    }
}
