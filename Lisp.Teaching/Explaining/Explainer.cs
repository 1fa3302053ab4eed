namespace Lisp.Teaching;

/// <summary>Explains templates. Immutable; vary it with <c>with</c>.</summary>
/// <param name="Options">The dialect, and how texts and values are read. A <see cref="Dialect"/> will do.</param>
public sealed record Explainer(ReaderOptions Options)
{
    private const int MaxSteps = 1000, MaxSize = 5000;

    /// <summary>The variables to evaluate templates with: each name, and its value as Lisp text, which is read but not evaluated.</summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    /// <summary>Explains one backquote form.</summary>
    /// <exception cref="ArgumentException">The form is no backquote form.</exception>
    /// <exception cref="LispException">The template is malformed, or takes more than 1,000 steps.</exception>
    public Explanation Explain(Datum form) =>
        new Expander(Options.Dialect).IsBackquote(form) ? Explain(form, null) : throw new ArgumentException("This is not a backquote form. ExplainAll finds the ones in a text.", nameof(form));

    /// <summary>Explains each outermost template of a text.</summary>
    /// <param name="text">Templates, or a program that holds some.</param>
    /// <exception cref="LispException">The text is malformed, or has no template.</exception>
    public IReadOnlyList<Explanation> ExplainAll(string text)
    {
        var source = new ProgramText(text, Options, null, ExpansionStyle.Simplified);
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
        return explanations.Count > 0 ? explanations : throw new LispException(new TextMap(text, Options.Start, Options.SourceName).Place(Faults.NothingToExplain, 0, 0));
    }

    private Explanation Explain(Datum form, SyntaxNode? node)
    {
        // First without a trace, which refuses what is malformed or circular.
        Dialect dialect = Options.DialectInForce;
        var expander = new Expander(dialect);
        Datum simplified = expander.Expand(form);
        if (!TreeSize.Of(form, MaxSize, MaxSize).Fits)
            throw Faults.TooBigToExplain(MaxSteps).At(form);

        var trace = new Trace(form, MaxSteps, Faults.TooBigToExplain(MaxSteps));
        new Expansion<Traced>(expander, ExpansionStyle.Simplified, trace).Expand(form);
        List<ExplanationStep> steps = trace.Steps.ConvertAll(step => new ExplanationStep(step, RuleBook.Describe(step.Rule, dialect)));
        Datum canonical = (expander with { MaxGrowth = 10 * MaxSize }).Expand(form, ExpansionStyle.Canonical);
        return new Explanation(dialect, form, steps, canonical, simplified, new Trial(Options, Values, form, node));
    }
}
