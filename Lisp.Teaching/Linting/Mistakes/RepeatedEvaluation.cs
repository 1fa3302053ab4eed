namespace Lisp.Teaching;

/// <summary>LK1002: one run of the expansion may evaluate one of the caller's forms more than once.</summary>
internal static class RepeatedEvaluation
{
    private static readonly string[] WordsForNames = ["var", "name", "sym"];

    public static IEnumerable<Mistake> In(Definition macro, FileFacts file)
    {
        foreach (Variable parameter in macro.Parameters.Where(IsAnyForm))
        {
            Use[] uses =
            [
                .. parameter.Uses.Where(use =>
                    use.Role is Role.Value or Role.Place && IsEvaluation(use, parameter, file)
                ),
            ];
            (Use First, Use Again)? twice = FindTwoInOneRun(uses);
            if ((twice?.Again ?? Array.Find(uses, use => IsBoundOfLoop(use, file))) is not { } again)
                continue;
            var proof = new Proof(file, macro);
            bool isPlace = Array.Exists(uses, use => use.Role == Role.Place);
            Datum form = isPlace ? Datum.List(file.Dialect.Intern("car"), proof.Next) : proof.Next;
            string note = proof.Of(
                parameter,
                [form],
                again.Context.Template!,
                again.Holder,
                (twice?.First ?? again).Holder
            );
            string name = Proof.Show(parameter.Name!, file.Dialect);
            yield return new(
                Problems.RepeatedEvaluation(name, inLoop: twice is null, isPlace, note),
                again.Form,
                again.Holder,
                macro
            );
        }
    }

    /// <summary>False for an argument that names something, or that the macro looks at before it uses it.</summary>
    private static bool IsAnyForm(Variable parameter) =>
        parameter.Kind != VariableKind.Local
        && parameter.Uses.TrueForAll(use => use.Context.IsInExpansion && use.Role is not (Role.Name or Role.Assigned))
        && !(
            parameter.Uses.Exists(use => use.Role == Role.Place)
            && WordsForNames.Any(word => parameter.Name!.Name.Contains(word, StringComparison.OrdinalIgnoreCase))
        );

    private static bool IsEvaluation(Use use, Variable parameter, FileFacts file) =>
        use.Context.Template is not null && file.Splices(use.Form) == (parameter.Kind == VariableKind.Rest);

    /// <summary>A use that runs in each round of a loop is the loop's own, and meant to be repeated.</summary>
    private static (Use First, Use Again)? FindTwoInOneRun(Use[] uses)
    {
        foreach (IGrouping<Datum?, Use> inFunction in uses.GroupBy(use => use.Context.Function))
        {
            if (inFunction.Any(use => IsInLoop(use) && use.Context.Destination is null))
                continue;
            Use? earlier = null;
            foreach (Use use in inFunction)
            {
                if (earlier is not null && use.Context.OtherBranches?.Contain(earlier.Time) != true)
                    return (earlier, use);
                earlier = use.Context.Timing == Role.Exit ? earlier : use;
            }
        }

        return null;
    }

    private static bool IsInLoop(Use use) => use.Context.Timing is Role.Repeated or Role.Step;

    /// <summary>Whether each round compares it with a variable of the expansion, or steps one by it.</summary>
    private static bool IsBoundOfLoop(Use use, FileFacts file) =>
        IsInLoop(use)
        && use.Context.Destination is { IsReturned: false } call
        && (
            call.Operator is "<" or ">" or "<=" or ">=" or "=" or "/="
            || (call.Operator is "+" or "-" && use.Context.Timing == Role.Step)
        )
        && call.Call.Skip(1)
            .Any(other =>
                use.Context.Bound?.Find(file.OperandOf(other) ?? other, isInserted: other is not LispSymbol) is not null
            );
}
