namespace Lisp.Reader;

/// <summary>
/// A whole text with nothing lost. For one node at a time from a stream, see
/// <see cref="LispReader.TryReadSyntax(out SyntaxNode)"/>.
/// </summary>
public sealed class SyntaxTree
{
    private readonly TextMap _map;

    private SyntaxTree(IReadOnlyList<SyntaxNode> nodes, IReadOnlyList<Diagnostic> diagnostics, TextMap map)
    {
        Nodes = nodes;
        Diagnostics = diagnostics;
        _map = map;
    }

    /// <summary>The top-level nodes. Their texts add up to the input.</summary>
    public IReadOnlyList<SyntaxNode> Nodes { get; }

    /// <summary>The warnings, and the errors too if <see cref="ReaderOptions.Recover"/> was on.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Reads a whole text.</summary>
    /// <exception cref="LispException">The text is wrong, and <see cref="ReaderOptions.Recover"/> is off.</exception>
    public static SyntaxTree Parse(string text, ReaderOptions? options = null)
    {
        using var reader = new LispReader(text, options);
        var map = new TextMap(text, reader.Options.Start, options?.SourceName);

        var nodes = new List<SyntaxNode>();
        while (reader.ReadSyntax(map) is { } node)
            nodes.Add(node);
        return new SyntaxTree(nodes, reader.Diagnostics, map);
    }

    /// <summary>
    /// A copy of a diagnostic that points between two offsets of the text, for a place that is no node.
    /// </summary>
    public Diagnostic Place(Diagnostic diagnostic, long start, long end) =>
        _map.Place(diagnostic ?? throw new ArgumentNullException(nameof(diagnostic)), start, end);
}
