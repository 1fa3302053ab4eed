namespace Lisp.Teaching;

/// <summary>Explanations or a comparison, ready to be written for a terminal, as Markdown or as a web page.</summary>
public sealed class Handout
{
    private readonly Section[] _sections;

    /// <summary>
    /// A handout with one chapter for each explanation, in which steps that teach nothing new are folded into one.
    /// </summary>
    public Handout(params IEnumerable<Explanation> explanations)
        : this(Chapters(explanations, showsAllSteps: false)) { }

    internal Handout(Section[] sections) => _sections = sections;

    /// <summary>A handout in which each use of a rule is a step.</summary>
    public static Handout WithAllSteps(params IEnumerable<Explanation> explanations) =>
        new(Chapters(explanations, showsAllSteps: true));

    /// <summary>A table of what each built-in dialect makes of one text, errors included.</summary>
    /// <param name="template">The template, which each dialect reads in its own way.</param>
    /// <param name="explainer">Gives the values, and the options apart from the dialect.</param>
    public static Handout Compare(string template, Explainer? explainer = null)
    {
        ArgumentNullException.ThrowIfNull(template);
        explainer ??= new Explainer(Dialect.CommonLisp);
        string[][] rows =
        [
            .. Dialect.All.SelectMany(dialect =>
                CompareRows(
                    explainer with
                    {
                        Options = explainer.Options with { Dialect = dialect, Readtable = dialect.Readtable },
                    },
                    template
                )
            ),
        ];
        int columns = rows.Any(row => row[2].Length > 0) ? 3 : 2;
        return new Handout([
            new Heading(1, "Side by side in every dialect"),
            new Listing(_ => template.Trim()),
            new Table(
                ((string[])["dialect", "expansion", "value"])[..columns],
                [.. rows.Select(row => row[..columns])]
            ),
        ]);
    }

    /// <summary>
    /// How a text is read, step by step: each character's syntax type, the handler that is called, and what it gives.
    /// If the text may set reader macros, each form is run by the <see cref="Evaluator"/> before the next is read.
    /// </summary>
    /// <exception cref="LispException">The text is malformed, or has more than 1,000 forms and comments.</exception>
    public static Handout OfReading(string text, ReaderOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new([
            new Heading(1, "How it is read"),
            .. ReadingSteps.Of(text, options, new Machine(options.DialectInForce)),
        ]);
    }

    /// <summary>Plain text that fits a width, and is complete without colour.</summary>
    /// <param name="width">The columns that a line may take; at least 24 are used.</param>
    /// <param name="color">Whether to add ANSI colours.</param>
    public string ToText(int width = 80, bool color = false) =>
        new TextFormat(Math.Max(width, 24), color).Write(_sections);

    /// <summary>CommonMark, with GitHub's tables.</summary>
    public string ToMarkdown() => new MarkdownFormat().Write(_sections);

    /// <summary>One page that needs no network, with buttons and keys to step through each derivation.</summary>
    public string ToHtml() => HtmlFormat.Write(_sections);

    internal static Section[] Chapters(IEnumerable<Explanation> explanations, bool showsAllSteps) =>
        [.. explanations.SelectMany(explanation => new Chapter(explanation, showsAllSteps).Sections())];

    private static IEnumerable<string[]> CompareRows(Explainer explainer, string template)
    {
        try
        {
            return
            [
                .. explainer
                    .ExplainAll(template)
                    .Select(explanation =>
                        new[]
                        {
                            explainer.Options.Dialect.Name,
                            Prose.Code(
                                LispPrinter.Print(
                                    explanation.Simplified,
                                    new PrinterOptions { Dialect = explainer.Options.Dialect, Case = PrintCase.Lower }
                                )
                            ),
                            explanation.Error is { } error
                                ? Failure(error)
                                : string.Join(
                                    ", then ",
                                    explanation.Evaluation.Results.Select(result => Prose.Code(result.Text))
                                ),
                        }
                    ),
            ];
        }
        catch (LispException failure)
        {
            return
            [
                [explainer.Options.Dialect.Name, Failure(failure.Diagnostic), ""],
            ];
        }

        static string Failure(Diagnostic error) => $"error {error.Code}: {Prose.Clean(error.Message)}";
    }
}
