namespace Lisp.Reader;

/// <summary>
/// Turns a position that the reader has counted into the true one. The reader counts only the text that it is given,
/// from 1:1. If a read begins at 7:3 of its stream, that is an anchor, and the reader's 2:5 is the stream's 8:5.
/// Another is added whenever a handler has moved the stream.
/// </summary>
internal sealed class PositionAnchors
{
    private readonly List<Anchor> _anchors = [];

    /// <summary>Notes where the text is that is counted from a position on.</summary>
    public void Add(SourcePosition counted, SourcePosition actual)
    {
        if (Locate(counted) != actual)
            _anchors.Add(new Anchor(counted, actual));
    }

    /// <summary>Forgets the anchors in text that the reader has given back.</summary>
    public void DropAfter(long offset)
    {
        while (_anchors is [.., var last] && last.Counted.Offset > offset)
            _anchors.RemoveAt(_anchors.Count - 1);
    }

    public void Clear() => _anchors.Clear();

    public SourcePosition Locate(SourcePosition counted)
    {
        int last = _anchors.Count - 1;
        while (last >= 0 && _anchors[last].Counted.Offset > counted.Offset)
            last--;
        if (last < 0)
            return counted;

        (SourcePosition from, SourcePosition to) = _anchors[last];
        bool isOnSameLine = counted.Line == from.Line;
        return new SourcePosition(
            to.Offset + counted.Offset - from.Offset,
            to.Line + counted.Line - from.Line,
            isOnSameLine ? to.Column + counted.Column - from.Column : counted.Column
        );
    }

    private sealed record Anchor(SourcePosition Counted, SourcePosition Actual);
}
