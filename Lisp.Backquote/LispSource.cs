namespace Lisp.Backquote;

/// <summary>A source text with its backquote forms expanded. See <see cref="LispSource.Expand"/>.</summary>
/// <param name="Text">The new text, or the old one unchanged if there are errors.</param>
/// <param name="Diagnostics">The errors and warnings, in the order of the text.</param>
public sealed record SourceExpansion(string Text, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>
    /// The changes that lead from the old text to <see cref="Text"/>, in order. <see cref="SourceText.EncodeEdits"/>
    /// makes them in a file's bytes.
    /// </summary>
    public IReadOnlyList<TextEdit> Edits { get; init; } = [];

    /// <summary>Whether any diagnostic is an error.</summary>
    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
}

/// <summary>Works on the text of a whole program. Problems are returned, not thrown.</summary>
public static class LispSource
{
    /// <summary>
    /// Replaces each backquote form by its expansion, laid out at its column, and changes nothing else. See also
    /// <see cref="LispProject"/>.
    /// </summary>
    /// <param name="text">The program.</param>
    /// <param name="options">How to read it. Its dialect is also the expander's, unless one is given.</param>
    /// <param name="style">Which expansion is wanted.</param>
    /// <param name="expander">The expander to use.</param>
    /// <exception cref="ArgumentException">
    /// The expander follows another dialect's rules than the options do.
    /// </exception>
    public static SourceExpansion Expand(
        string text,
        ReaderOptions? options = null,
        ExpansionStyle style = ExpansionStyle.Simplified,
        Expander? expander = null
    ) => new LispProject().Expand(text, options, style, expander);

    /// <summary>
    /// The outermost backquote forms that a program evaluates. In the Scheme family, quoted ones and patterns are not
    /// among them.
    /// </summary>
    /// <exception cref="LispException">The program has an error.</exception>
    public static IReadOnlyList<SyntaxNode> FindTemplates(string text, ReaderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        options ??= Dialect.CommonLisp;
        var limits = new ProgramLimits(text.Length, options.MaxErrors);
        SourceTemplates templates = SourceTemplates.Find(SourcePart.Read(text, options, limits));
        Diagnostic? error = Report
            .Of(templates.Source)
            .FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error);
        if (error is not null)
            throw new LispException(error);

        return [.. templates.Source.Forms.SelectMany(OutermostIn)];

        IEnumerable<SyntaxNode> OutermostIn(SyntaxNode form) =>
            form.DescendantsAndSelf(node => node.Datum is not null && !templates.IsTemplate(node))
                .Where(templates.IsTemplate);
    }

    /// <summary>Every error and warning of a program, in the order of the text.</summary>
    public static IReadOnlyList<Diagnostic> Check(string text, ReaderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return [.. ToCheck(options).Of(text).SelectMany(CheckPart)];
    }

    /// <summary>
    /// As <see cref="Check"/>, for a file of any size. Common Lisp is checked a part at a time; in a Scheme, any
    /// form may bear on any other, so that is held whole.
    /// </summary>
    /// <exception cref="LispException">The file names an unknown encoding.</exception>
    public static IReadOnlyList<Diagnostic> CheckStream(Stream stream, ReaderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return [.. ToCheck(options).Of(stream).SelectMany(read => CheckPart(read.Part))];
    }

    private static SourceSplitter ToCheck(ReaderOptions? options)
    {
        options ??= Dialect.CommonLisp;
        return new SourceSplitter(options, Language.Of(options.Dialect).CanBeSplit) { Skip = QuickCheck.EndOfFlawless };
    }

    private static IReadOnlyList<Diagnostic> CheckPart(SourcePart source)
    {
        SourceChecks.Run(source);
        return Report.Of(source);
    }
}
