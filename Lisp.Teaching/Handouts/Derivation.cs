namespace Lisp.Teaching;

/// <summary>
/// Numbers the steps of an explanation. Unless all are wanted, those that teach nothing new are folded into one.
/// </summary>
internal sealed class Derivation(Explanation explanation, PrinterOptions printing, bool showsAll)
{
    // Up to this many steps, each is written with the whole form. In a longer derivation, several share one.
    private const int ShortDerivation = 16;
    private const int GroupSize = 8;

    private readonly bool _isNested = explanation.Steps.Any(step => step.Traced.Backquote != explanation.Form);

    public Stepper Section()
    {
        ShownStep[] steps = [.. Folded().Select((run, i) => Show(run, i + 1))];
        var written = new List<Section>();
        var told = new HashSet<RuleText>();
        int groupSize = steps.Length <= ShortDerivation ? 1 : GroupSize;
        int start = 0;
        while (start < steps.Length)
        {
            string phase = steps[start].Phase;
            ShownStep[] inPhase = [.. steps.Skip(start).TakeWhile(step => step.Phase == phase)];
            written.Add(new Heading(2, phase));
            foreach (ShownStep[] group in inPhase.Chunk(groupSize))
                written.Add(new StepGroup([.. group.Select(step => (step, step.Rules.Where(told.Add).ToArray()))]));
            start += inPhase.Length;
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

    private static bool AreInOnePhase(ExplanationStep first, ExplanationStep second) =>
        first.Traced.Backquote == second.Traced.Backquote && first.IsSimplification == second.IsSimplification;

    /// <summary>The steps in runs, each of which is shown as one.</summary>
    private List<List<ExplanationStep>> Folded()
    {
        if (showsAll)
            return [.. explanation.Steps.Select(step => new List<ExplanationStep> { step })];

        var runs = new List<List<ExplanationStep>>();
        var simplificationsShown = new HashSet<string>();
        bool runTakesRoutineSteps = false;
        foreach (ExplanationStep step in explanation.Steps)
        {
            // A routine step teaches nothing new: it repeats a simplification, or takes apart what has no comma.
            bool isRoutine = step.IsSimplification
                ? !simplificationsShown.Add(step.Rule)
                : step.IsBracket || !HasComma(step);
            List<ExplanationStep> run = runs.LastOrDefault([]);

            // Any other is a step of its own, to which a lone bracket before it only leads.
            bool isLoneBracket = run is [{ Rule: "[form]" or "⟦form⟧" }];
            bool fitsRun = isRoutine ? runTakesRoutineSteps : isLoneBracket;
            if (fitsRun && AreInOnePhase(run[^1], step))
                run.Add(step);
            else
                runs.Add([step]);
            runTakesRoutineSteps = isRoutine || step.IsSimplification;
        }

        return runs;
    }

    private bool HasComma(ExplanationStep step)
    {
        if (step.Rule == "`basic")
            return false;

        string text = Piece(step.Traced.MarkedBefore);
        bool writesCommasOtherwise = printing.Dialect.Readtable.GetMacroCharacter(',') is null;
        return writesCommasOtherwise
            || text.Contains(',', StringComparison.Ordinal)
            || text.Contains("unquote", StringComparison.Ordinal);
    }

    private string PhaseOf(ExpansionStep step)
    {
        string work = step.IsSimplification ? "Simplification" : "Derivation";
        if (!_isNested)
            return work;
        if (step.Backquote == explanation.Form)
            return $"{work} of the outermost backquote";
        return $"{work} of the inner {Prose.Brief(LispPrinter.Print(step.Backquote, printing))}";
    }

    private ShownStep Show(List<ExplanationStep> run, int number)
    {
        ExpansionStep first = run[0].Traced;
        (Datum before, Datum after) =
            run.Count == 1
                ? (first.MarkedBefore, first.MarkedAfter)
                : Highlight.Difference(first.Before, run[^1].After);
        RuleText[] rules = [.. run.Select(step => step.Text).Distinct()];
        string name =
            run.Count(step => step.IsBracket) > 1 ? "each bracket" : string.Join(", ", rules.Select(rule => rule.Name));
        return new ShownStep(
            number,
            PhaseOf(first),
            name,
            rules,
            Prose.Brief(Piece(before)),
            Prose.Brief(Piece(after)),
            Listing.Of(before, printing),
            Listing.Of(after, printing)
        );
    }

    /// <summary>The text between the marks in a form.</summary>
    private string Piece(Datum marked)
    {
        string text = LispPrinter.Print(marked, printing);
        int start = text.IndexOf(ExpansionStep.MarkStart, StringComparison.Ordinal) + 1;
        int end = text.LastIndexOf(ExpansionStep.MarkEnd);
        return end < start ? text : text[start..end];
    }
}
