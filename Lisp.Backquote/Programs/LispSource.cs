namespace Lisp.Backquote;

/// <summary>A source text with its backquote forms expanded. See <see cref="LispSource.Expand"/>.</summary>
/// <param name="Text">The new text, or the old one unchanged if there are errors.</param>
/// <param name="Diagnostics">The errors and warnings, in the order of the text.</param>
public sealed record SourceExpansion(string Text, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>The changes that lead from the old text to <see cref="Text"/>, in order. <see cref="SourceText.EncodeEdits"/> makes them in a file's bytes.</summary>
    public IReadOnlyList<TextEdit> Edits { get; init; } = [];

    /// <summary>Whether any diagnostic is an error.</summary>
    public bool HasErrors => Diagnostics.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
}

/// <summary>Works on the text of a whole program. Problems are returned, not thrown.</summary>
public static class LispSource
{
    /// <summary>Replaces each backquote form by its expansion, laid out in lower case at its column, and changes nothing else.</summary>
    /// <param name="text">The program.</param>
    /// <param name="options">How to read it. Its dialect is also the expander's, unless one is given.</param>
    /// <param name="style">Which expansion is wanted.</param>
    /// <param name="expander">The expander to use.</param>
    /// <exception cref="ArgumentException">The expander follows another dialect's rules than the options do.</exception>
    public static SourceExpansion Expand(string text, ReaderOptions? options = null, ExpansionStyle style = ExpansionStyle.Simplified, Expander? expander = null)
    {
        var source = new ProgramText(text, options, expander, style);
        var rewriter = new SourceRewriter(source);
        var result = new SourceExpansion(rewriter.Rewrite(), source.SortedDiagnostics()) { Edits = rewriter.Edits };
        return result.HasErrors ? result with { Text = text, Edits = [] } : result;
    }

    /// <summary>Every error and warning of a program, in the order of the text.</summary>
    public static IReadOnlyList<Diagnostic> Check(string text, ReaderOptions? options = null)
    {
        var source = new ProgramText(text, options, null, ExpansionStyle.Simplified);
        Lints.Run(source);
        return source.SortedDiagnostics();
    }
}
