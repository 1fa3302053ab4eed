namespace Lisp.Reader;

/// <summary>
/// Finds how far <c>read-from-string</c> has got. The stream is the host's own and has no index, and a handler may have
/// read from it unseen.
/// </summary>
/// <param name="Text">The string.</param>
/// <param name="Start">The index at which the stream starts.</param>
/// <param name="End">The index at which it ends.</param>
/// <param name="FirstPosition">What the stream gave as its position before the read.</param>
internal readonly record struct StringIndex(string Text, int Start, int End, SourcePosition? FirstPosition)
{
    /// <summary>The index of the first character that was not read. This may use up the stream.</summary>
    public int After(Port port)
    {
        int usedByReader = Start + (int)port.Used;
        if (!port.WasHandedOut)
            return usedByReader;
        int streamIndex = ByPosition(port.Stream, usedByReader) ?? ByCountingTheRest(port.Stream);
        return streamIndex - port.Lookahead.Length;
    }

    /// <summary>Null if the stream has no position, or its offsets turn out not to be those of the string.</summary>
    private int? ByPosition(ICharacterSource stream, int least)
    {
        long? moved = stream.Position?.Offset - FirstPosition?.Offset;
        if (Start + moved is not { } index || index < least || index > End)
            return null;
        int expected = index < End ? Text[(int)index] : -1;
        return stream.Peek() == expected ? (int)index : null;
    }

    private int ByCountingTheRest(ICharacterSource stream)
    {
        int index = End;
        for (int lent = stream.Lend().Length; lent > 0; lent = stream.Lend().Length)
        {
            stream.Advance(lent);
            index -= lent;
        }

        for (int next = stream.Read(); next >= 0; next = stream.Read())
            index -= next > char.MaxValue ? 2 : 1;
        return index;
    }
}
