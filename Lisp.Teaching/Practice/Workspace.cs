namespace Lisp.Teaching;

/// <summary>A backquote or a comma in a text.</summary>
/// <param name="Start">The offset of its first character.</param>
/// <param name="End">The offset after its last.</param>
/// <param name="Owner">The index of its backquote, counted in its outermost template.</param>
public readonly record struct OwnedMark(int Start, int End, int Owner);

/// <summary>What an editor shows beside a text.</summary>
/// <param name="Marks">The backquotes and commas, in order.</param>
/// <param name="Diagnostics">
/// The problems, and the findings of the <see cref="Linter"/>. Only those in the text itself have a place.
/// </param>
/// <param name="Html">
/// The values and explanations, as the body of a page with a handout's styles. All input in it is escaped.
/// </param>
public sealed record WorkspaceView(IReadOnlyList<OwnedMark> Marks, IReadOnlyList<Diagnostic> Diagnostics, string Html)
{
    /// <summary>
    /// For each mark, a colour from 0 to 5, as in the page. It differs from those of the backquotes around the mark's
    /// own.
    /// </summary>
    public IReadOnlyList<int> Colors { get; init; } = [];
}

/// <summary>
/// What a learner has typed and chosen in an editor. Its limits are low, so that an answer comes while they type.
/// </summary>
/// <param name="Text">A template, or a small program.</param>
/// <param name="Dialect">Its dialect.</param>
public sealed record Workspace(string Text, Dialect Dialect)
{
    internal const int MaxDepth = 60;

    private const int MaxLength = 10_000;
    private const int MaxTemplates = 6;

    /// <summary>The variables, each as <c>name=value</c>.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>Macros, as <see cref="Readtable.Declare"/> takes them.</summary>
    public IReadOnlyList<string> Macros { get; init; } = [];

    /// <summary>The character for backquote.</summary>
    public string Backquote { get; init; } = "`";

    /// <summary>The character for comma.</summary>
    public string Comma { get; init; } = ",";

    /// <summary>Whether each use of a rule is a step.</summary>
    public bool ShowsAllSteps { get; init; }

    /// <summary>
    /// Whether to show how each form is read. One that a reader macro of the program reads is always shown.
    /// </summary>
    public bool ShowsReading { get; init; }

    /// <summary>Checks, runs and explains the text. Problems are returned, not thrown.</summary>
    public WorkspaceView Show()
    {
        var marks = new EditorMarks(Backquote, Comma);
        var found = new List<Diagnostic>();
        var sections = new List<Section>();
        try
        {
            int settingsLength = Variables.Concat(Macros).Sum(line => line.Length + 1);
            if (Text.Length + settingsLength > MaxLength)
                throw new LispException(Problems.TooMuchText(MaxLength));
            var options = new ReaderOptions
            {
                Dialect = Dialect,
                Readtable = WorkspaceSettings.ReadtableOf(this),
                MaxDepth = MaxDepth,
                MaxImpliedElements = 1000,
                MaxErrors = 20,
                ReadEval = ReadTimeEval.Keep,
            };
            SyntaxTree tree = SyntaxTree.Parse(Text, options with { Recover = true });
            foreach (SyntaxNode node in tree.Nodes)
                marks.Add(node);

            // Only running a program that changes its reader shows whether it can be read.
            SyntaxNode[] forms = [.. tree.Nodes.Where(node => node.Datum is not null)];
            if (!ChangesReader(forms))
                found.AddRange(LispSource.Check(Text, options));
            if (found.TrueForAll(problem => problem.Severity == DiagnosticSeverity.Warning))
            {
                found.AddRange(Linter.Find(Text, options));
                Present(forms, options, sections, found);
            }
        }
        catch (LispException failure)
        {
            found.Add(failure.Diagnostic);
        }

        return new WorkspaceView(marks.Marks, [.. found.Distinct().Select(ForLearner)], HtmlFormat.Body(sections))
        {
            Colors = marks.Colors,
        };
    }

    /// <summary>A problem in a setting has no place in the text, and a learner cannot raise a limit.</summary>
    private static Diagnostic ForLearner(Diagnostic problem)
    {
        if (problem.SourceName is { } setting)
            return new Diagnostic(problem.Code, $"in the {setting}, {problem.Message}", problem.Help);
        return problem.Kind == DiagnosticKind.Limit ? problem with { Help = null } : problem;
    }

    internal static Machine NewMachine(Dialect dialect) => new(dialect) { MaxSteps = 100_000, MaxDepth = 200 };

    private bool IsTemplate(SyntaxNode node) => node.Datum is { } datum && new Expander(Dialect).IsBackquote(datum);

    private bool ChangesReader(SyntaxNode[] forms) => Reading.MayBeChangedBy(Text) && !forms.All(IsTemplate);

    private void Present(SyntaxNode[] forms, ReaderOptions options, List<Section> sections, List<Diagnostic> found)
    {
        PrinterOptions printing = LessonPrinting.For(Dialect) with { MaxLength = 100_000 };
        var explainer = new Explainer(options) { Values = WorkspaceSettings.ValuesOf(this), NewMachine = NewMachine };
        if (options.Readtable != Dialect.Readtable && forms.Length > 0)
            sections.AddRange([new Heading(2, "Read as"), .. forms.Select(form => Listing.Of(form.Datum!, printing))]);

        bool changesReader = ChangesReader(forms);
        if (!forms.All(IsTemplate))
        {
            Machine machine = NewMachine(options.DialectInForce);
            TemplateEvaluation.Define(machine, explainer.Values, options);
            var run = new ProgramRun(machine, printing, ShowsReading);
            if (run.Run(Text, options) is { } failure)
                found.Add(failure);
            sections.AddRange(run.Sections());
            forms = changesReader ? [.. run.Forms] : forms;

            // In a program, a template's variables get their values from the code around it.
            explainer = explainer with { Values = new Dictionary<string, string>() };
        }
        else if (ShowsReading)
        {
            sections.AddRange(ReadingSteps.Of(Text, options, NewMachine(options.DialectInForce)));
        }
        IReadOnlyList<SyntaxNode> templates = changesReader
            ? [.. forms.SelectMany(form => form.DescendantsAndSelf(node => !IsTemplate(node))).Where(IsTemplate)]
            : LispSource.FindTemplates(Text, options);
        bool dependsOnTextAlone = explainer.Values.Count == 0 && options.Readtable == Dialect.Readtable;
        foreach (SyntaxNode template in templates.Take(MaxTemplates))
        {
            if (dependsOnTextAlone)
            {
                string text = LispPrinter.Print(template.Datum!, printing);
                sections.Add(RecentChapters.Of(Dialect, text, ShowsAllSteps, () => Chapter(template)));
            }
            else
            {
                sections.AddRange(Chapter(template));
            }
        }

        if (templates.Count > MaxTemplates)
            sections.Add(new Paragraph($"Only the first {MaxTemplates} templates are explained."));

        IEnumerable<Section> Chapter(SyntaxNode template)
        {
            Explanation explanation = explainer.Explain(template);
            if (explanation.Error is { } error)
                found.Add(error);
            return Handout.Chapters([explanation], ShowsAllSteps).Select(Demoted);
        }
    }

    private static Section Demoted(Section section) =>
        section switch
        {
            Heading title => title with { Level = title.Level + 1 },
            Stepper { Title: { } title } stepper => stepper with { Title = (Heading)Demoted(title) },
            _ => section,
        };
}
