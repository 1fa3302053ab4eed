namespace Lisp.Backquote;

/// <summary>How one of the caller's forms comes to be evaluated more than once.</summary>
internal enum Repetition
{
    Twice,
    InEachRound,
}

/// <summary>
/// LK1002: one run of the expansion may evaluate one of the caller's forms more than once, as in
/// <c>(defmacro square (x) `(* ,x ,x))</c>.
/// </summary>
internal static class RepeatedEvaluation
{
    // Each evaluation is compared with so many before it, which keeps the time linear.
    private const int Window = 4;

    private static readonly string[] WordsForNames = ["var", "name", "sym"];

    public static IEnumerable<Mistake> In(MacroFacts macro)
    {
        foreach (IGrouping<Argument, ArgumentUse> uses in macro.Arguments.Where(MayBeAnyForm))
        {
            ArgumentUse[] evaluations = [.. uses.Where(use => IsEvaluation(use) && !IsInspected(use, macro))];
            if (Find(evaluations) is not var (first, again, how))
                continue;

            bool isPlace = Array.Exists(evaluations, use => use.Role == Role.Place);
            Datum next = Example.Next(macro.Dialect);
            Datum code = isPlace ? Datum.List(macro.Dialect.Intern("car"), next) : next;
            MacroCall call = MacroCall.Invent(macro, uses.Key, again.IsSpliced ? Datum.List(code) : code);
            string example = Example.Of(macro, call, first.Use.Form, again.Use.Form);
            yield return macro.At(
                again,
                LintMessages.RepeatedEvaluation(macro.NameOf(uses.Key), how, isPlace, example)
            );
        }
    }

    /// <summary>False for an argument that must be a name, because the expansion binds it, sets it or defines it.</summary>
    private static bool MayBeAnyForm(IGrouping<Argument, ArgumentUse> uses)
    {
        string parameter = (uses.Key.Parameter.Written.Form as LispSymbol)?.Name ?? "";
        bool soundsLikeName = WordsForNames.Any(word => parameter.Contains(word, StringComparison.OrdinalIgnoreCase));
        return !uses.Any(use => use.IsName || use.Role == Role.Assigned || (use.Role == Role.Place && soundsLikeName));
    }

    private static bool IsEvaluation(ArgumentUse use) =>
        (use.Role.IsEvaluated() || use.Role == Role.Place) && (use.IsSpliced || !use.Argument.IsOperandList);

    /// <summary>Whether the macro asks what kind of form the argument is, and so may know that it is harmless.</summary>
    private static bool IsInspected(ArgumentUse use, MacroFacts macro)
    {
        Circumstance? filled = macro.OriginOf(use.Use.Piece)?.When;
        return macro.Inspections[use.Argument].Any(look => !Timing.Exclude(look.When, filled));
    }

    private static (ArgumentUse First, ArgumentUse Again, Repetition How)? Find(ArgumentUse[] evaluations)
    {
        // A form that is itself the body or the test of a loop is meant to be repeated.
        if (Array.Exists(evaluations, use => Timing.IsInLoop(use.Use) && use.Use.Around.Destination is null))
            return null;
        for (int later = 1; later < evaluations.Length; later++)
        {
            for (int earlier = later - 1; earlier >= Math.Max(later - Window, 0); earlier--)
            {
                if (Timing.RunsBoth(evaluations[earlier].Use, evaluations[later].Use))
                    return (evaluations[earlier], evaluations[later], Repetition.Twice);
            }
        }

        if (Array.Find(evaluations, use => IsBoundOfLoop(use.Use)) is { } bound)
            return (bound, bound, Repetition.InEachRound);
        return null;
    }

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
