namespace Lisp.Backquote;

/// <summary>How one of the caller's forms comes to be evaluated more than once.</summary>
internal enum Repetition
{
    Twice,
    InEachRound,

    /// <summary>The macro writes it once for each element of a list.</summary>
    ForEachElement,

    /// <summary>It gives a function, and stands in the body of another that calls it.</summary>
    InEachCall,
}

/// <summary>
/// LK1002: one run of the expansion may evaluate one of the caller's forms more than once, as in
/// <c>(defmacro square (x) `(* ,x ,x))</c>.
/// </summary>
internal static class RepeatedEvaluation
{
    // Each evaluation is compared with only this many before it, which keeps the time linear.
    private const int Window = 4;

    private static readonly string[] WordsForNames = ["var", "name", "sym"];

    public static IEnumerable<Mistake> In(MacroFacts macro)
    {
        if (TakesRegisters(macro))
            yield break;
        foreach (IGrouping<Argument, ArgumentUse> uses in macro.Arguments.Where(MayBeAnyForm))
        {
            ArgumentUse[] evaluations = [.. uses.Where(use => IsEvaluation(use) && !IsInspected(use, macro))];
            if (Find(evaluations) is not var (first, again, how))
                continue;
            bool isPlace = Array.Exists(evaluations, use => use.Role == Role.Place);
            CallSite? site = Array.Find(macro.Calls, site => !site.IsHarmless(uses.Key, isPlace));

            // A test that each clause calls is nearly always given by its name.
            bool isTestOfClauses = how == Repetition.ForEachElement && IsCalled(again);
            if (site is null && (macro.IsJudgedByCalls || isTestOfClauses))
                continue;

            Datum[] places = [first.Use.Form, again.Use.Form];
            string example = site is null
                ? Example.Of(macro, InventCall(macro, again, isPlace), places)
                : Example.Of(macro, site, places);
            string cure = LintMessages.CureForRepetition(macro.Dialect.Family, isPlace);
            yield return macro.At(again, LintMessages.RepeatedEvaluation(macro.NameOf(uses.Key), how, example, cure));
        }
    }

    private static MacroCall InventCall(MacroFacts macro, ArgumentUse use, bool isPlace)
    {
        Datum next = Example.Next(macro.Dialect);
        Datum code = isPlace ? Datum.List(macro.Dialect.Intern("car"), next) : next;
        return MacroCall.Invent(macro, use.Argument, use.IsSpliced ? Datum.List(code) : code);
    }

    /// <summary>
    /// Whether the macro assigns to its arguments again and again, as a round of a cipher does. It is then written for
    /// variables, and so are its other arguments.
    /// </summary>
    private static bool TakesRegisters(MacroFacts macro)
    {
        ArgumentUse[][] assignments =
        [
            .. macro.Arguments.Select(uses => uses.Where(use => use.Role.IsSet()).ToArray()),
        ];
        return assignments.Sum(uses => uses.Length) > 2
            || Array.Exists(assignments, uses => FindTwice(uses) is not null);
    }

    /// <summary>
    /// False for an argument that must be a name, because the expansion binds it, sets it or defines it.
    /// </summary>
    private static bool MayBeAnyForm(IGrouping<Argument, ArgumentUse> uses)
    {
        string parameter = (uses.Key.Parameter.Written.Form as LispSymbol)?.Name ?? "";
        bool soundsLikeName = WordsForNames.Any(word => parameter.Contains(word, StringComparison.OrdinalIgnoreCase));
        return !uses.Any(use => use.IsName || use.Role == Role.Assigned || (use.Role == Role.Place && soundsLikeName));
    }

    private static bool IsEvaluation(ArgumentUse use) =>
        (use.Role.IsEvaluated() || use.Role == Role.Place) && (use.IsSpliced || !use.Argument.IsOperandList);

    /// <summary>
    /// Whether the macro asks what kind of form the argument is, and so may know that it is harmless.
    /// </summary>
    private static bool IsInspected(ArgumentUse use, MacroFacts macro)
    {
        Circumstance? filled = macro.OriginOf(use.Use.Piece)?.When;
        return macro.Inspections[use.Argument].Any(Holds);

        bool Holds(Look look) =>
            look.Kind == LookKind.Literal
                ? Circumstance.All(filled).Contains(look.When)
                : !Timing.Exclude(look.When, filled);
    }

    private static (ArgumentUse First, ArgumentUse Again, Repetition How)? Find(ArgumentUse[] evaluations)
    {
        // A form that is itself the body or the test of a loop is meant to be repeated.
        if (Array.Exists(evaluations, use => Timing.IsInLoop(use.Use) && use.Use.Around.Destination is null))
            return null;
        if (FindTwice(evaluations) is var (first, second))
            return (first, second, Repetition.Twice);
        foreach (ArgumentUse use in evaluations)
        {
            if (HowRepeated(use) is { } how)
                return (use, use, how);
        }

        return null;
    }

    private static (ArgumentUse First, ArgumentUse Second)? FindTwice(ArgumentUse[] uses)
    {
        for (int later = 1; later < uses.Length; later++)
        {
            for (int earlier = later - 1; earlier >= Math.Max(later - Window, 0); earlier--)
            {
                if (Timing.RunsBoth(uses[earlier].Use, uses[later].Use))
                    return (uses[earlier], uses[later]);
            }
        }

        return null;
    }

    /// <summary>How a single place in the expansion repeats what is meant as a value, or null if it does not.</summary>
    private static Repetition? HowRepeated(ArgumentUse use)
    {
        if (use.IsSpliced)
            return null;
        bool isOperandOfCall = use.Argument.Selector == Selector.Whole && use.Use.Around.Destination is not null;
        if (isOperandOfCall && Timing.Repeaters(use.Use).Contains(CircumstanceKind.Copied))
            return Repetition.ForEachElement;
        bool isCalled = IsCalled(use);
        if (IsBoundOfLoop(use.Use) || (isCalled && Timing.IsInLoop(use.Use)))
            return Repetition.InEachRound;
        return isCalled && Timing.IsInLocalFunction(use.Use) ? Repetition.InEachCall : null;
    }

    private static bool IsCalled(ArgumentUse use) =>
        use.Use.Around.Destination is { Function: "funcall" or "apply", Index: 1, IsReturned: false };

    /// <summary>Whether each round compares it with a variable of the expansion, or steps one by it.</summary>
    private static bool IsBoundOfLoop(Use use)
    {
        if (!Timing.IsInLoop(use) || use.Around.Destination is not { IsReturned: false } call)
            return false;
        bool compares = call.Function is "<" or ">" or "<=" or ">=" or "=" or "/=";
        bool steps = call.Function is "+" or "-" && Timing.Repeaters(use).Contains(CircumstanceKind.Step);
        return (compares || steps) && call.Call.Skip(1).Any(other => use.Around.Find(other.Form) is not null);
    }
}
