namespace Lisp.Teaching;

/// <summary>Explains templates. Immutable; vary it with <c>with</c>.</summary>
/// <param name="Dialect">Whose rules to follow.</param>
public sealed record Explainer(Dialect Dialect)
{
    private const int MaxSteps = 1000, MaxSize = 5000;

    /// <summary>The variables to evaluate templates with: each name, and its value as Lisp text, which is read but not evaluated.</summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    /// <summary>Explains one backquote form.</summary>
    /// <exception cref="ArgumentException">The form is no backquote form.</exception>
    /// <exception cref="LispException">The template or a value is malformed, or the template takes more than 1,000 steps.</exception>
    public Explanation Explain(Datum form) => Explain(form, null);

    /// <summary>Explains each outermost template of a text.</summary>
    /// <param name="text">Templates, or a program that holds some.</param>
    /// <param name="options">How to read it, apart from the dialect.</param>
    /// <exception cref="LispException">The text is malformed, or has no template.</exception>
    public IReadOnlyList<Explanation> ExplainAll(string text, ReaderOptions? options = null)
    {
        var source = new ProgramText(text, (options ?? Dialect) with { Dialect = Dialect }, null, ExpansionStyle.Simplified);
        var explanations = new List<Explanation>();
        foreach (SyntaxNode form in source.Forms)
        {
            source.VisitTemplates(form, template =>
            {
                explanations.Add(Explain(template.Datum!, template));
                return false;
            });
        }

        if (source.SortedDiagnostics().FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error) is { } error)
            throw new LispException(error);
        return explanations.Count > 0 ? explanations : throw new LispException(new TextMap(text, source.Options.Start, options?.SourceName).Place(Faults.NothingToExplain, 0, 0));
    }

    private Explanation Explain(Datum form, SyntaxNode? node)
    {
        // First without a trace, which refuses what is malformed or circular.
        var expander = new Expander(Dialect);
        Datum simplified = expander.Expand(form);
        if (!TreeSize.Of(form, MaxSize, MaxSize).Fits)
            throw Faults.TooBigToExplain(MaxSteps).At(form);

        var trace = new Trace(form, MaxSteps, Faults.TooBigToExplain(MaxSteps));
        new Expansion(expander, ExpansionStyle.Simplified, trace).Expand(form);
        List<ExplanationStep> steps = trace.Steps.ConvertAll(step => new ExplanationStep(step, RuleBook.Describe(step.Rule, Dialect)));
        Datum canonical = (expander with { MaxGrowth = 10 * MaxSize }).Expand(form, ExpansionStyle.Canonical);
        return new Explanation(Dialect, form, steps, canonical, simplified, new Trial(Dialect, Values, form, node));
    }
}
