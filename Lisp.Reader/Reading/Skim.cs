namespace Lisp.Reader;

/// <summary>
/// The fast path of <see cref="SyntaxTree.Parse"/> for a long text, whose data cost the collector more to keep than the
/// reader to make. It only finds where each top-level form is, and that none has an error. A form is read again when
/// someone looks into it.
/// </summary>
internal sealed class Skim(string text, ReaderOptions options, TextMap map)
{
    private const int Worthwhile = 1 << 18;

    /// <summary>
    /// Whether reading a form later and by itself gives the same: no code of the user's runs, and no earlier line end
    /// matters.
    /// </summary>
    public bool IsSafe =>
        text.Length >= Worthwhile
        && text[0] != '\uFEFF'
        && options
            is {
                Readtable.IsStandard: true,
                ResolveSymbol: null,
                BuildStructure: null,
                ResolveCharacterName: null,
                Suppress: false
            }
        && (options.ReadEval is null || options.ReadEval == ReadTimeEval.Keep)
        && !text.Contains("\\\r", StringComparison.Ordinal);

    /// <summary>
    /// The top-level nodes and the warnings. Null if the text has an error, or changes how it is read.
    /// </summary>
    public (List<SyntaxNode> Nodes, IReadOnlyList<Diagnostic> Warnings)? Read()
    {
        ReaderOptions strict = options with { Recover = false, PreserveWhitespace = true };
        var bare = new SyntaxRecord(map) { Reread = node => Reread(node.StartOffset, node.EndOffset) };
        using var reader = new LispReader(text, strict);
        var nodes = new List<SyntaxNode>();
        try
        {
            for (long start = reader.Offset; start < options.Start.Offset + text.Length; start = reader.Offset)
            {
                reader.PeekChar(skipWhitespace: true);
                if (reader.Offset > start)
                {
                    nodes.Add(new SyntaxNode(bare, -1, SyntaxKind.Whitespace, start, reader.Offset));
                    continue;
                }

                reader.TryReadItem(out Datum? datum);
                if (!ReferenceEquals(reader.Options, strict))
                    return null;
                ReadOnlySpan<char> item = map.Slice(start, reader.Offset);
                nodes.Add(
                    item[0] == ';' ? new SyntaxNode(bare, -1, SyntaxKind.Comment, start, reader.Offset)
                    : datum is null || MayAskAboutFeatures(item) ? Reread(start, reader.Offset)
                    : new SyntaxNode(bare, -1, SyntaxKind.Datum, start, reader.Offset)
                );
            }

            return (nodes, reader.Diagnostics);
        }
        catch (LispException)
        {
            return null;
        }
    }

    // The user's answer may be another later on.
    private bool MayAskAboutFeatures(ReadOnlySpan<char> item) =>
        options.TestFeature is not null
        && (item.Contains("#+", StringComparison.Ordinal) || item.Contains("#-", StringComparison.Ordinal));

    private SyntaxNode Reread(long start, long end)
    {
        // Only the first line can be a script's, and nothing else here needs the line.
        SourcePosition from = start == options.Start.Offset ? options.Start : new SourcePosition(start, 2, 1);
        ReadOnlyMemory<char> form = text.AsMemory((int)(start - options.Start.Offset));
        using var reader = new LispReader(
            form[..(int)Math.Min(end - start + 1, form.Length)],
            options with
            {
                Start = from,
                CancellationToken = default,
            }
        );
        return reader.ReadSyntax(map)!;
    }
}
