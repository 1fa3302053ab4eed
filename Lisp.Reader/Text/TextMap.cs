namespace Lisp.Reader;

/// <summary>A piece of the input that can tell the line and column of any offset in it, in constant time.</summary>
internal sealed class TextMap(string text, SourcePosition origin, string? sourceName)
{
    private const int Stride = 128;

    private SourcePosition[]? _checkpoints;

    public TextMap(string text, string? sourceName = null)
        : this(text, SourcePosition.Start, sourceName) { }

    public string? SourceName => sourceName;

    public long End => origin.Offset + text.Length;

    public ReadOnlySpan<char> Slice(long start, long end) =>
        text.AsSpan((int)(start - origin.Offset), (int)(end - start));

    public SourcePosition PositionAt(long offset)
    {
        int index = (int)(offset - origin.Offset);
        _checkpoints ??= Checkpoints();
        return Advance(_checkpoints[index / Stride], index);
    }

    public Diagnostic Place(Diagnostic diagnostic, long start, long end) =>
        diagnostic with
        {
            SourceName = sourceName,
            Span = new SourceSpan(PositionAt(start), PositionAt(end)),
            Excerpt = Excerpt.Of(text, (int)(start - origin.Offset), (int)(end - origin.Offset)),
        };

    private SourcePosition[] Checkpoints()
    {
        var checkpoints = new SourcePosition[(text.Length / Stride) + 1];
        checkpoints[0] = origin;
        for (int i = 1; i < checkpoints.Length; i++)
            checkpoints[i] = Advance(checkpoints[i - 1], i * Stride);
        return checkpoints;
    }

    private SourcePosition Advance(SourcePosition from, int to)
    {
        int index = (int)(from.Offset - origin.Offset);
        return from.After(text.AsSpan(index..to), index > 0 ? text[index - 1] : '\0');
    }
}
