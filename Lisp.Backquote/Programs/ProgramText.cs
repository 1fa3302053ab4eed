namespace Lisp.Backquote;

/// <summary>A program that has been read with recovery, its templates, and the problems found so far.</summary>
internal sealed class ProgramText
{
    private readonly List<Diagnostic> _diagnostics;
    private readonly int _limit;
    private int _errors;

    public ProgramText(string text, ReaderOptions? options, Expander? expander, ExpansionStyle style)
    {
        options = (options ?? expander?.Dialect ?? Dialect.CommonLisp) with { Recover = true };
        (Text, Options, _limit) = (text, options with { ReadEval = options.ReadEval ?? ReadTimeEval.Keep }, options.MaxErrors);
        Tree = SyntaxTree.Parse(text, Options);
        expander ??= new Expander(options.Dialect);
        if (expander.Dialect.Quasiquote != options.Dialect.Quasiquote)
            throw new ArgumentException($"The text is read as {options.Dialect}, but the expander is for {expander.Dialect}.", nameof(expander));

        // Labels can make a short text unfold to a huge template, whose expansion would have to be written out.
        Expander = expander with { MaxSize = (int)Math.Min(expander.MaxSize, (2L * text.Length) + expander.MaxGrowth) };
        _diagnostics = [.. Tree.Diagnostics];

        // What was read of a broken form would only give further errors.
        long[] errors = [.. _diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error).Select(error => error.Span?.Start.Offset ?? 0)];
        Forms = [.. Tree.Nodes.Where(node => node.Datum is not null && !errors.Any(offset => offset >= node.Start && offset < node.End))];
        Program = ProgramExpander.For(Expander, style, [.. Forms.Select(form => form.Datum!)]);
        ReportStrays();
    }

    public string Text { get; }

    public ReaderOptions Options { get; }

    public SyntaxTree Tree { get; }

    public Expander Expander { get; }

    /// <summary>The top-level forms that have no errors.</summary>
    public SyntaxNode[] Forms { get; }

    public ProgramExpander Program { get; }

    public IReadOnlyList<Diagnostic> SortedDiagnostics() => [.. _diagnostics.OrderBy(diagnostic => diagnostic.Span?.Start.Offset)];

    public void Add(Diagnostic placed)
    {
        if (placed.Severity == DiagnosticSeverity.Warning || ++_errors <= _limit)
            _diagnostics.Add(placed);
    }

    /// <summary>Visits a form's templates in order. It looks for more inside one only if <paramref name="visit"/> says that it stays.</summary>
    public void VisitTemplates(SyntaxNode form, Func<SyntaxNode, bool> visit)
    {
        foreach (SyntaxNode _ in form.Descend(node => node.Datum is not null && (!IsTemplate(node) || Stays(node))))
        {
        }

        bool Stays(SyntaxNode template)
        {
            try
            {
                return _errors < _limit && visit(template);
            }
            catch (LispException failure)
            {
                Add(template.PlaceAtSubject(failure.Diagnostic));
                return false;
            }
        }
    }

    // A conditional or a label has the same datum as the form inside it, and a reference to a label has no text of its own.
    private bool IsTemplate(SyntaxNode node) => Program.IsTemplate(node.Datum!) && node.Children.Count > 0 && node.Children.All(child => child.Datum != node.Datum);

    private void ReportStrays()
    {
        if (Program.Strays.Count == 0)
            return;
        var strays = Program.Strays.ToDictionary<Diagnostic, Datum>(stray => stray.Subject!, ReferenceEqualityComparer.Instance);

        // The commas of a form whose backquote was forgotten are one mistake.
        foreach (SyntaxNode form in Forms)
        {
            if (form.DescendantsAndSelf().Where(node => node.Datum is not null && strays.ContainsKey(node.Datum)).MinBy(node => strays[node.Datum!].Severity) is { } first)
                Add(first.Place(strays[first.Datum!]));
        }
    }
}
