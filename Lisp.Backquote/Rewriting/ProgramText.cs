namespace Lisp.Backquote;

/// <summary>A program that has been read with recovery, its templates, and the problems found so far.</summary>
internal sealed class ProgramText
{
    private readonly List<Diagnostic> _diagnostics;
    private readonly Allowance _allowance;

    public ProgramText(
        string text,
        ReaderOptions? options,
        Expander? expander,
        ExpansionStyle style,
        Allowance? allowance = null
    )
    {
        options ??= expander?.Dialect ?? Dialect.CommonLisp;
        expander ??= new Expander(options.Dialect);
        if (expander.Dialect.Quasiquote != options.Dialect.Quasiquote)
            throw new ArgumentException(
                $"The text is read as {options.Dialect}, but the expander is for {expander.Dialect}.",
                nameof(expander)
            );

        (Text, Options) = (
            text,
            options with
            {
                Recover = true,
                AllowUnknownFeatureTests = true,
                ReadEval = options.ReadEval ?? ReadTimeEval.Keep,
            }
        );
        _allowance = allowance ?? new Allowance(text.Length, options.MaxErrors);
        Tree = SyntaxTree.Parse(text, Options);
        _diagnostics = [.. Tree.Diagnostics];

        // Labels can make a short text unfold to a huge template, whose expansion would have to be written out.
        Expander = expander with
        {
            MaxSize = (int)Math.Min(expander.MaxSize, (2 * _allowance.Length) + expander.MaxGrowth),
        };

        // What was read of a broken form would only give further errors.
        long[] errors =
        [
            .. _diagnostics
                .Where(found => found.Severity == DiagnosticSeverity.Error)
                .Select(error => error.Span?.Start.Offset ?? 0),
        ];
        Forms =
        [
            .. Tree.Nodes.Where(node =>
                node.Kind == SyntaxKind.Datum
                && (errors.Length == 0 || !errors.Any(offset => offset >= node.StartOffset && offset < node.EndOffset))
            ),
        ];
        Language = Tree
            .Nodes.TakeWhile(node => node.Kind != SyntaxKind.Datum)
            .Select(LanguageOf)
            .FirstOrDefault(name => name is not null);
        Program = new ProgramExpander(Expander, style, Forms.Select(form => form.Datum!), Language, Options);
        Shortcuts = new Shortcuts(Options);
        ReportStrays();
    }

    public string Text { get; }

    public ReaderOptions Options { get; }

    public SyntaxTree Tree { get; }

    public Expander Expander { get; }

    /// <summary>What a <c>#lang</c> line names, unless that is one of the Scheme reports.</summary>
    public string? Language { get; }

    /// <summary>The top-level forms that have no errors.</summary>
    public SyntaxNode[] Forms { get; }

    public ProgramExpander Program { get; }

    public Shortcuts Shortcuts { get; }

    /// <summary>False for a stretch that more of the program follows.</summary>
    public bool IsLast { get; init; } = true;

    public IReadOnlyList<Diagnostic> SortedDiagnostics() =>
        [
            .. new Slips(Text, Tree, Options, _allowance)
                .Explain([.. _diagnostics.OrderBy(diagnostic => diagnostic.Span?.Start.Offset)])
                .Select(BlameLanguage)
                .Select(NameWholeLimit),
        ];

    public void Add(Diagnostic placed)
    {
        if (placed.Severity == DiagnosticSeverity.Warning || ++_allowance.Errors <= _allowance.MaxErrors)
            _diagnostics.Add(placed);
    }

    /// <summary>Takes back what the reader said about a stretch that has been read again in another way.</summary>
    public void Withdraw(SyntaxNode node) =>
        _diagnostics.RemoveAll(found =>
            found.Span?.Start.Offset >= node.StartOffset
            && found.Span?.Start.Offset < node.EndOffset
            && Tree.Diagnostics.Contains(found)
        );

    /// <summary>
    /// Visits a form's templates in order. It looks for more inside one only if <paramref name="visit"/> says that it
    /// stays.
    /// </summary>
    public void VisitTemplates(SyntaxNode form, Func<SyntaxNode, bool> visit)
    {
        foreach (
            SyntaxNode _ in form.DescendantsAndSelf(node =>
                node.Datum is not null && Shortcuts.MayHaveTemplate(node) && (!IsTemplate(node) || Stays(node, visit))
            )
        ) { }
    }

    /// <summary>Visits one template, and reports the error that this may end in.</summary>
    public bool Stays(SyntaxNode template, Func<SyntaxNode, bool> visit)
    {
        try
        {
            return _allowance.Errors < _allowance.MaxErrors && visit(template);
        }
        catch (LispException failure)
        {
            Add(template.PlaceAtSubject(failure.Diagnostic));
            return false;
        }
    }

    public bool IsTemplate(SyntaxNode node) => node.Datum is { } datum && Program.IsTemplate(datum) && node.IsOwnText();

    private static string? LanguageOf(SyntaxNode node) =>
        node.TextSpan switch
        {
            ['#', 'l', 'a', 'n', 'g', ' ', .. var name] when Dialect.Detect(node.TextSpan) == Dialect.Racket => (
                name.StartsWith("at-exp ") ? name[7..].TrimStart() : name
            ).ToString(),
            ['#', 'r', 'e', 'a', 'd', 'e', 'r', ..] => "#reader",
            ['#', '!', .. var name] when name.StartsWith("racket") => name.ToString(),
            _ => null,
        };

    private Diagnostic BlameLanguage(Diagnostic found) =>
        found.Code == DiagnosticCodes.UnknownDispatch
        && Language is not null
        && Backquote.Language.Named(Language).Missing is null
            ? found with
            {
                Help = Problems.MayHaveOwnReader(Language),
            }
            : found;

    // The reader of a later stretch knows only what was left of the limit.
    private Diagnostic NameWholeLimit(Diagnostic found) =>
        found.Code == DiagnosticCodes.TooManyErrors
            ? found with
            {
                Message = found.Message.Replace(
                    Problems.Count(Options.MaxErrors),
                    Problems.Count(_allowance.MaxErrors),
                    StringComparison.Ordinal
                ),
            }
            : found;

    private void ReportStrays()
    {
        if (Program.Strays.Count == 0)
            return;
        var strays = Program.Strays.ToDictionary<Diagnostic, Datum>(
            stray => stray.Subject!,
            ReferenceEqualityComparer.Instance
        );

        // The commas of a form whose backquote was forgotten are one mistake.
        foreach (SyntaxNode form in Forms)
        {
            if (
                form.DescendantsAndSelf()
                    .Where(node => node.Datum is not null && strays.ContainsKey(node.Datum))
                    .MinBy(node => strays[node.Datum!].Severity) is
                { } first
            )
                Add(first.Place(strays[first.Datum!]));
        }
    }
}
