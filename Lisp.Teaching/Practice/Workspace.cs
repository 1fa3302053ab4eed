using System.Collections.Immutable;
using System.Text;

namespace Lisp.Teaching;

/// <summary>A backquote or a comma in a text.</summary>
/// <param name="Start">The offset of its first character.</param>
/// <param name="End">The offset after its last.</param>
/// <param name="Owner">The index of its backquote, counted in its outermost template.</param>
public readonly record struct OwnedMark(int Start, int End, int Owner);

/// <summary>What an editor shows beside a text.</summary>
/// <param name="Marks">The backquotes and commas, in order.</param>
/// <param name="Diagnostics">The problems. Only those in the text itself have a place.</param>
/// <param name="Html">
/// The values and explanations, as the body of a page with a handout's styles. All input in it is escaped.
/// </param>
public sealed record WorkspaceView(IReadOnlyList<OwnedMark> Marks, IReadOnlyList<Diagnostic> Diagnostics, string Html);

/// <summary>
/// What a learner has typed and chosen in an editor. Its limits are low, so that an answer comes while they type.
/// </summary>
/// <param name="Text">A template, or a small program.</param>
/// <param name="Dialect">Its dialect.</param>
public sealed record Workspace(string Text, Dialect Dialect)
{
    internal const int MaxDepth = 60;

    private const int MaxLength = 10_000,
        MaxTemplates = 6;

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

    /// <summary>Checks, runs and explains the text. Problems are returned, not thrown.</summary>
    public WorkspaceView Show()
    {
        var (marks, found, sections) = (new List<OwnedMark>(), new List<Diagnostic>(), new List<Section>());
        try
        {
            if (Text.Length + Variables.Concat(Macros).Sum(line => line.Length + 1) > MaxLength)
                throw new LispException(Problems.TooMuchText(MaxLength));
            var options = new ReaderOptions
            {
                Dialect = Dialect,
                Readtable = Table(),
                MaxDepth = MaxDepth,
                MaxImpliedElements = 1000,
                MaxErrors = 20,
                ReadEval = ReadTimeEval.Keep,
            };
            SyntaxTree tree = SyntaxTree.Parse(Text, options with { Recover = true });
            foreach (SyntaxNode node in tree.Nodes)
                Mark(node, [], marks, 0);
            found.AddRange(LispSource.Check(Text, options));
            if (found.TrueForAll(problem => problem.Severity == DiagnosticSeverity.Warning))
                Present([.. tree.Nodes.Where(node => node.Datum is not null)], options, sections, found);
        }
        catch (LispException failure)
        {
            found.Add(failure.Diagnostic);
        }

        return new WorkspaceView(marks, [.. found.Distinct().Select(Placed)], HtmlFormat.Body(sections));

        static Diagnostic Placed(Diagnostic problem) =>
            problem.SourceName is { } other
                ? new Diagnostic(problem.Code, $"in the {other}, {problem.Message}", problem.Help)
            : problem.Kind == DiagnosticKind.Limit ? problem with { Help = null }
            : problem;
    }

    internal static Machine NewMachine(Dialect dialect) => new(dialect) { MaxSteps = 30_000, MaxDepth = 200 };

    private void Present(SyntaxNode[] forms, ReaderOptions options, List<Section> sections, List<Diagnostic> found)
    {
        var printing = new PrinterOptions
        {
            Dialect = Dialect,
            Case = PrintCase.Lower,
            Sharing = Sharing.WhenNeeded,
            MaxLength = 100_000,
        };
        var explainer = new Explainer(options) { Values = Values(), NewMachine = NewMachine };
        IReadOnlyList<SyntaxNode> templates = LispSource.FindTemplates(Text, options);
        if (options.Readtable != Dialect.Readtable && forms.Length > 0)
            sections.AddRange([new Heading(2, "Read as"), .. forms.Select(form => Listing.Of(form.Datum!, printing))]);

        // In a program, a template's variables get their values from the code around it.
        if (forms.Any(form => templates.All(template => template.StartOffset != form.StartOffset)))
        {
            sections.Add(new Heading(2, "The program's values"));
            Run(forms, explainer, printing, sections, found);
            explainer = explainer with { Values = new Dictionary<string, string>() };
        }

        foreach (Explanation explanation in templates.Take(MaxTemplates).Select(explainer.Explain))
        {
            sections.AddRange(
                Handout
                    .Chapters([explanation], ShowsAllSteps)
                    .Select(section => section is Heading title ? title with { Level = title.Level + 1 } : section)
            );
            if (explanation.Error is { } error)
                found.Add(error);
        }

        if (templates.Count > MaxTemplates)
            sections.Add(new Paragraph($"Only the first {MaxTemplates} templates are explained."));
    }

    private static void Run(
        SyntaxNode[] forms,
        Explainer explainer,
        PrinterOptions printing,
        List<Section> sections,
        List<Diagnostic> found
    )
    {
        try
        {
            Machine machine = NewMachine(explainer.Options.DialectInForce);
            TemplateEvaluation.Define(machine, explainer.Values, explainer.Options);
            foreach (SyntaxNode form in forms)
            {
                string value = LispPrinter.Print(machine.Run(form.Datum!, form), printing with { Width = 60 });
                sections.Add(new Listing(_ => value));
            }
        }
        catch (LispException failure)
        {
            found.Add(failure.Diagnostic);
        }
    }

    private Dictionary<string, string> Values()
    {
        var values = new Dictionary<string, string>();
        foreach (string line in Variables)
        {
            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] value])
                throw new LispException(
                    Problems.BadSetting(
                        $"{TerminalText.Shorten(line)} gives no variable a value",
                        "write it as x = (1 2)"
                    )
                );
            values[name] = value;
        }

        return values;
    }

    private Readtable Table()
    {
        if ((Backquote, Comma, Macros.Count) is ("`", ",", 0))
            return Dialect.Readtable;
        if (
            Backquote.EnumerateRunes().ToArray() is not [Rune backquote]
            || Comma.EnumerateRunes().ToArray() is not [Rune comma]
            || backquote == comma
        )
            throw new LispException(
                Problems.BadSetting("backquote and comma need one character each, and not the same one", null)
            );

        Readtable table = Dialect.Readtable.Copy();
        foreach (
            (LispCharacter target, char model) in ((LispCharacter, char)[])
                [('`', 'a'), (',', 'a'), (backquote, '`'), (comma, ',')]
        )
            table.SetSyntaxFromChar(target, model, Dialect.Readtable);
        try
        {
            foreach (string macro in Macros)
                table.Declare(macro);
        }
        catch (FormatException wrong)
        {
            throw new LispException(Problems.BadSetting(wrong.Message, null));
        }

        return table.Freeze();
    }

    /// <summary>
    /// Finds the marks in a node, given the backquotes that are open. Gives how many its outermost template has so far.
    /// </summary>
    private int Mark(SyntaxNode node, ImmutableStack<int> open, List<OwnedMark> marks, int count)
    {
        string prefix = node.Children is [{ Kind: SyntaxKind.Punctuation } first, ..] ? first.Text : "";
        if (prefix == Backquote)
            marks.Add(Owned((open = open.Push(count++)).Peek()));
        else if (prefix.StartsWith(Comma, StringComparison.Ordinal) && !open.IsEmpty)
        {
            open = open.Pop(out int owner);
            marks.Add(Owned(owner));
        }

        foreach (SyntaxNode child in node.Children)
            count = Mark(child, open, marks, count) is var inner && (count > 0) ? inner : 0;
        return count;

        OwnedMark Owned(int owner) => new((int)node.StartOffset, (int)node.StartOffset + prefix.Length, owner);
    }
}
