namespace Lisp.Teaching;

/// <summary>Explains templates. Immutable; vary it with <c>with</c>.</summary>
/// <param name="Options">The dialect, and how texts and values are read. A <see cref="Dialect"/> will do.</param>
public sealed record Explainer(ReaderOptions Options)
{
    private const int MaxSteps = 1000;
    private const int MaxSize = 5000;

    /// <summary>
    /// The variables to evaluate templates with: each name, and its value as Lisp text, which is read but not
    /// evaluated.
    /// </summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    internal Func<Dialect, Machine> NewMachine { get; init; } = static dialect => new Machine(dialect);

    /// <summary>Explains one backquote form.</summary>
    /// <exception cref="ArgumentException">The form is no backquote form.</exception>
    /// <exception cref="LispException">The template is malformed, or takes more than 1,000 steps.</exception>
    public Explanation Explain(Datum form)
    {
        if (!new Expander(Options.Dialect).IsBackquote(form))
            throw new ArgumentException(
                "This is not a backquote form. ExplainAll finds the ones in a text.",
                nameof(form)
            );
        return Explain(form, node: null);
    }

    /// <summary>Explains each outermost template of a text.</summary>
    /// <param name="text">Templates, or a program that holds some.</param>
    /// <exception cref="LispException">The text is malformed, or has no template.</exception>
    public IReadOnlyList<Explanation> ExplainAll(string text)
    {
        IReadOnlyList<SyntaxNode> templates = LispSource.FindTemplates(text, Options);
        if (templates.Count > 0)
            return [.. templates.Select(Explain)];

        SyntaxTree tree = SyntaxTree.Parse(text, Options with { Recover = true });
        throw new LispException(tree.Place(Problems.NothingToExplain, Options.Start.Offset, Options.Start.Offset));
    }

    /// <summary>The formal rules speak of <c>append</c>, whether or not the Lisp has it.</summary>
    internal static Expander ForFormalRules(Dialect dialect) =>
        new(dialect) { Constructors = dialect.Constructors with { Missing = ConstructorKinds.None } };

    internal Explanation Explain(SyntaxNode template)
    {
        try
        {
            return Explain(template.Datum!, template);
        }
        catch (LispException failure)
        {
            throw new LispException(template.PlaceAtSubject(failure.Diagnostic));
        }
    }

    /// <summary>Each element takes a step, and to count them is far quicker than to trace them.</summary>
    private static int LeastSteps(Datum form, Dialect dialect)
    {
        IEnumerable<Datum> parts = form.DescendantsAndSelf(IsTakenApart)
            .Where(part => part != form && IsTakenApart(part));
        return parts.Sum(part =>
            part switch
            {
                Cons => 1,
                LispVector vector => vector.Items.Count,
                _ => 0,
            }
        );

        bool IsTakenApart(Datum part) => part is Cons or LispVector or Backquoted && !Owners.IsComma(part, dialect);
    }

    private Explanation Explain(Datum form, SyntaxNode? node)
    {
        Dialect dialect = Options.DialectInForce;
        var symbols = new SymbolRecord(dialect);
        var expander = new Expander(symbols.Replay());
        var tooBig = new LispException(Problems.TooBigToExplain(MaxSteps) with { Subject = form });
        if (!TreeSize.Of(form, MaxSize, MaxSize).Fits || LeastSteps(form, dialect) > MaxSteps)
        {
            // That it is malformed or circular is more to the point.
            expander.Expand(form);
            throw tooBig;
        }

        var steps = new List<ExplanationStep>();
        Datum simplified = expander.Trace(form, AddStep);
        Expander formal = ForFormalRules(symbols.Replay()) with { MaxGrowth = 10 * MaxSize };
        Datum canonical = formal.Expand(form, ExpansionStyle.Canonical);
        var evaluation = new TemplateEvaluation(Options, Values, form, node, () => NewMachine(symbols.Replay()));
        return new Explanation(symbols, form, steps, canonical, simplified, evaluation);

        void AddStep(ExpansionStep step)
        {
            if (steps.Count == MaxSteps)
                throw tooBig;
            steps.Add(new ExplanationStep(step, dialect));
        }
    }
}
