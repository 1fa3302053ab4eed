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
        return new Handout(Comparison.Of(template, explainer ?? new Explainer(Dialect.CommonLisp)));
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
}
