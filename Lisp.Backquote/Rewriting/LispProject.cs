namespace Lisp.Backquote;

/// <summary>
/// Files that belong together. A Common Lisp package is often defined in one file and used in others, whose expansions
/// must avoid the names that it shadows. Once all files are added, any number of threads may expand.
/// </summary>
public sealed class LispProject
{
    private readonly Packages _packages = new();

    /// <summary>Notes the packages that a text defines. Its errors are passed over.</summary>
    public void Add(string text, ReaderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (!text.Contains("package", StringComparison.OrdinalIgnoreCase))
            return;
        options = (options ?? Dialect.CommonLisp) with { Recover = true, ReadEval = ReadTimeEval.Keep };
        var state = new FileState(options, _packages);
        _packages.Note(new Effect("IN-PACKAGE", ["COMMON-LISP-USER"], IsCertain: true));
        foreach (SyntaxNode node in SyntaxTree.Parse(text, options).Nodes)
            state.Run(node);
    }

    /// <inheritdoc cref="LispSource.Expand"/>
    public SourceExpansion Expand(
        string text,
        ReaderOptions? options = null,
        ExpansionStyle style = ExpansionStyle.Simplified,
        Expander? expander = null
    )
    {
        var source = new ProgramText(text, options, expander, style);
        var rewriter = new SourceRewriter(source, new Packages(_packages));
        var result = new SourceExpansion(rewriter.Rewrite(), source.SortedDiagnostics()) { Edits = rewriter.Edits };
        return result.HasErrors ? result with { Text = text, Edits = [] } : result;
    }
}
