namespace Lisp.Backquote;

/// <summary>Some top-level forms of a program, or all of them, read with recovery.</summary>
internal sealed class SourcePart(string text, ReaderOptions options, SyntaxTree tree, ProgramLimits limits)
{
    /// <inheritdoc cref="HasStandardSyntax"/>
    public bool IsStandard { get; } = HasStandardSyntax(options);

    public string Text => text;

    public ReaderOptions Options => options;

    public SyntaxTree Tree => tree;

    public ProgramLimits Limits => limits;

    public Findings Findings { get; } = new(tree, limits);

    /// <summary>False if more of the program follows.</summary>
    public bool IsLast { get; private init; }

    /// <summary>The top-level forms without errors. What was read of a broken one would only give more.</summary>
    public SyntaxNode[] Forms => field ??= FindWholeForms();

    public static SourcePart Read(string text, ReaderOptions options, ProgramLimits limits, bool isLast = true)
    {
        options = options with
        {
            Recover = true,
            AllowUnknownFeatureTests = true,
            ReadEval = options.ReadEval ?? ReadTimeEval.Keep,
        };
        return new SourcePart(text, options, SyntaxTree.Parse(text, options), limits) { IsLast = isLast };
    }

    /// <summary>Whether the syntax is Common Lisp's own, so that the text shows what it reads as.</summary>
    public static bool HasStandardSyntax(ReaderOptions options) =>
        RunsNoUserCode(options) && options.Readtable == Readtable.CommonLisp && options.ReadBase == 10;

    /// <summary>Whether nothing can change how the rest is read, or notice that a text is read twice.</summary>
    public static bool RunsNoUserCode(ReaderOptions options) =>
        options
            is { ResolveSymbol: null, BuildStructure: null, ResolveCharacterName: null, Readtable.RunsNoUserCode: true }
        && (options.ReadEval is null || options.ReadEval == ReadTimeEval.Keep);

    /// <summary>
    /// Whether a node may have been read with a mark such as <c>`</c>. Where its text shows that it was not, the nodes
    /// below it need never be made.
    /// </summary>
    public bool MayUse(SyntaxNode node, string mark) => !IsStandard || node.Has(mark);

    /// <summary>Whether what a node was read as may hold an object twice.</summary>
    public bool MayShareParts(SyntaxNode node) => !IsStandard || node.MayHaveLabel();

    /// <summary>The text from an offset of the program on.</summary>
    public ReadOnlySpan<char> From(long offset) => text.AsSpan(IndexOf(offset));

    public ReadOnlySpan<char> Between(long start, long end) => text.AsSpan(IndexOf(start)..IndexOf(end));

    /// <summary>Where an offset of the program is in <see cref="Text"/>.</summary>
    public int IndexOf(long offset) => (int)(offset - options.Start.Offset);

    private SyntaxNode[] FindWholeForms()
    {
        Diagnostic[] errors = [.. tree.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)];
        return [.. tree.Nodes.Where(node => node.Kind == SyntaxKind.Datum && !Array.Exists(errors, node.Holds))];
    }
}
