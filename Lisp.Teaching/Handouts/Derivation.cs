namespace Lisp.Teaching;

/// <summary>
/// Numbers the steps of an explanation. Unless all are wanted, those that teach nothing new are folded into one.
/// </summary>
internal sealed class Derivation(Explanation explanation, PrinterOptions printing, bool showsAll)
{
    // Up to this many steps, each is written with the whole form. In a longer derivation, several share one.
    private const int ShortDerivation = 16,
        GroupSize = 8;

    private readonly bool _isNested = explanation.Steps.Any(step => step.Traced.Backquote != explanation.Form);

    public Stepper Section()
    {
        ShownStep[] steps = [.. Folded().Select((run, i) => Show(run, i + 1))];
        var written = new List<Section>();
        var told = new HashSet<RuleText>();
        for (int start = 0, end; start < steps.Length; start = end)
        {
            for (end = start; end < steps.Length && steps[end].Phase == steps[start].Phase; )
                end++;
            written.Add(new Heading(2, steps[start].Phase));
            foreach (ShownStep[] group in steps[start..end].Chunk(steps.Length <= ShortDerivation ? 1 : GroupSize))
                written.Add(new StepGroup([.. group.Select(step => (step, step.Rules.Where(told.Add).ToArray()))]));
        }

        return new Stepper(new Heading(2, "Step by step"), [.. steps.Select(SlideOf)], written);
    }

    private static Slide SlideOf(ShownStep step) =>
        new(
            Prose.Code(step.Name),
            step.Phase,
            string.Join(' ', step.Rules.Select(rule => Prose.FromBraces(rule.Sentence))),
            step.Rules[0].Clause,
            [step.Before with { Kind = "before" }, step.After with { Kind = "after" }]
        );

    private List<List<ExplanationStep>> Folded()
    {
        var runs = new List<List<ExplanationStep>>();
        var seen = new HashSet<string>();
        bool isOpen = false;
        foreach (ExplanationStep step in explanation.Steps)
        {
            // Taking apart something with a comma in it is a step of its own, to which a lone bracket before it only
            // leads.
            bool isRoutine = step.IsSimplification ? !seen.Add(step.Rule) : step.IsBracket || !HasComma(step);
            bool joins =
                !showsAll
                && runs is [.., [.., var last] run]
                && (last.Traced.Backquote, last.IsSimplification) == (step.Traced.Backquote, step.IsSimplification)
                && (isRoutine ? isOpen : run is [{ Rule: "[form]" or "⟦form⟧" }]);
            if (!joins)
                runs.Add([]);
            runs[^1].Add(step);
            isOpen = isRoutine || step.IsSimplification;
        }

        return runs;
    }

    private bool HasComma(ExplanationStep step) =>
        step.Rule != "`basic"
        && Piece(step.Traced.MarkedBefore) is var text
        && (
            text.Contains(',', StringComparison.Ordinal)
            || text.Contains("unquote", StringComparison.Ordinal)
            || printing.Dialect.Readtable.GetMacroCharacter(',') is null
        );

    private ShownStep Show(List<ExplanationStep> run, int number)
    {
        ExpansionStep first = run[0].Traced;
        string work = first.IsSimplification ? "Simplification" : "Derivation";
        string phase =
            !_isNested ? work
            : first.Backquote == explanation.Form ? $"{work} of the outermost backquote"
            : $"{work} of the inner {Prose.Brief(LispPrinter.Print(first.Backquote, printing))}";
        (Datum before, Datum after) =
            run.Count == 1
                ? (first.MarkedBefore, first.MarkedAfter)
                : Highlight.Difference(first.Before, run[^1].After);
        RuleText[] rules = [.. run.Select(step => step.Text).Distinct()];
        string name =
            run.Count(step => step.IsBracket) > 1 ? "each bracket" : string.Join(", ", rules.Select(rule => rule.Name));
        return new ShownStep(
            number,
            phase,
            name,
            rules,
            Prose.Brief(Piece(before)),
            Prose.Brief(Piece(after)),
            Listing.Of(before, printing),
            Listing.Of(after, printing)
        );
    }

    private string Piece(Datum marked)
    {
        string text = LispPrinter.Print(marked, printing);
        int start = text.IndexOf(ExpansionStep.MarkStart, StringComparison.Ordinal) + 1,
            end = text.LastIndexOf(ExpansionStep.MarkEnd);
        return end < start ? text : text[start..end];
    }
}
