namespace Lisp.Teaching;

/// <summary>Where a cell of a result came from.</summary>
internal enum CellKind
{
    Fresh,
    Template,
    Value,

    /// <summary>A value's cell whose cdr <c>nconc</c> has changed.</summary>
    Changed,
}

/// <summary>
/// One evaluation's value. Its text and picture are made at once, since the next evaluation may change it.
/// </summary>
internal sealed record Result(
    Datum Value,
    string Text,
    Diagram Diagram,
    IReadOnlyList<(string Name, string Text)> ChangedVariables
);

/// <summary>
/// Evaluates a template with given values, once for each level of nesting, and watches which cells are whose.
/// </summary>
internal sealed class TemplateEvaluation
{
    private readonly OrderedDictionary<LispSymbol, Datum> _variables = [];
    private readonly PrinterOptions _printing;

    public TemplateEvaluation(
        ReaderOptions options,
        IReadOnlyDictionary<string, string> values,
        Datum form,
        SyntaxNode? node,
        Func<Machine> newMachine
    )
    {
        Dialect dialect = options.DialectInForce;
        _printing = LessonPrinting.For(dialect) with { MaxLength = 1_000_000 };
        WasAsked = values.Count > 0;
        try
        {
            Machine machine = newMachine();
            foreach ((string name, string text) in values)
            {
                LispSymbol variable = dialect.Intern(name);
                _variables[variable] = ValueOf(name, text, options);
                machine.Globals.Define(variable, _variables[variable]);
            }

            Given = Texts();
            int levels = new Owners(form, dialect).Backquotes.Max(backquote => backquote.Level);
            Results.Add(Evaluate(machine, form, node));
            while (Results.Count < levels)
                Results.Add(Evaluate(machine, Results[^1].Value, node: null));
        }
        catch (LispException failure)
        {
            // The value of ``x is code for certain. That of `(a `b) may be plain data.
            var expander = new Expander(dialect);
            bool valueIsCode = expander.IsBackquote(expander.TemplateOf(form)!);
            if (Results.Count == 0 || valueIsCode)
                Failure = failure.Diagnostic;
        }

        if (Results.Count > 0 && form is Backquoted outermost && HasBackquote(outermost.Template))
            FindStages(outermost, newMachine(), values, options);
    }

    /// <summary>Whether values were given, so that a result is expected.</summary>
    public bool WasAsked { get; }

    public IReadOnlyList<(string Name, string Text)> Given { get; } = [];

    public List<Result> Results { get; } = [];

    /// <summary>What ended the evaluations early.</summary>
    public Diagnostic? Failure { get; }

    /// <summary>
    /// The first results of a nested Common Lisp template, with the backquotes that are left still in place.
    /// </summary>
    public List<string> Stages { get; } = [];

    public static void Define(Machine machine, IReadOnlyDictionary<string, string> values, ReaderOptions options)
    {
        foreach ((string name, string text) in values)
            machine.Globals.Define(machine.Dialect.Intern(name), ValueOf(name, text, options));
    }

    private static bool HasBackquote(Datum datum) => datum.DescendantsAndSelf().Any(part => part is Backquoted);

    private static Datum ValueOf(string name, string text, ReaderOptions options) =>
        LispReader.Parse(text, options with { SourceName = $"value of {name}", Start = new SourcePosition(0, 1, 1) });

    // The operands run again, so they get a machine and values of their own.
    private void FindStages(
        Datum form,
        Machine machine,
        IReadOnlyDictionary<string, string> values,
        ReaderOptions options
    )
    {
        try
        {
            Define(machine, values, options);
            while (Stages.Count < Results.Count && form is Backquoted template && TreeSize.Of(form, 10_000, 1000).Fits)
            {
                form = new OuterBackquoteFiller(machine).After(template);
                if (!HasBackquote(form))
                    return;
                Stages.Add(LispPrinter.Print(form, _printing));
            }
        }
        catch (LispException)
        {
            // A splice of what is no list has no such form, and the result is shown as code alone.
        }
    }

    private List<(string Name, string Text)> Texts() =>
        [
            .. _variables.Select(variable =>
                (LispPrinter.Print(variable.Key, _printing), LispPrinter.Print(variable.Value, _printing))
            ),
        ];

    private Result Evaluate(Machine machine, Datum form, SyntaxNode? node)
    {
        List<(string Name, string Text)> before = Texts();

        // Each cell that a variable holds, with the cdr that it has before the template is evaluated.
        var owned = new Dictionary<Datum, (string Name, Datum? Cdr)>(ReferenceEqualityComparer.Instance);
        foreach ((LispSymbol variable, Datum held) in _variables)
        {
            string name = LispPrinter.Print(variable, _printing);
            foreach (Datum cell in held.DescendantsAndSelf())
                owned.TryAdd(cell, (name, (cell as Cons)?.Cdr));
        }

        Datum value = machine.Run(form, node);
        HashSet<Datum> literal = new(ReferenceEqualityComparer.Instance);
        literal.UnionWith(machine.CodeOf(form).DescendantsAndSelf());
        return new Result(
            value,
            LispPrinter.Print(value, _printing),
            new Diagram(value, Origin, _printing),
            [.. Texts().Except(before)]
        );

        (CellKind Kind, string Label) Origin(Datum cell)
        {
            if (!owned.TryGetValue(cell, out (string Name, Datum? Cdr) owner))
                return literal.Contains(cell) ? (CellKind.Template, "template") : (CellKind.Fresh, "fresh");

            bool isChanged = owner.Cdr != (cell as Cons)?.Cdr;
            return isChanged ? (CellKind.Changed, $"{owner.Name}, changed") : (CellKind.Value, owner.Name);
        }
    }
}
