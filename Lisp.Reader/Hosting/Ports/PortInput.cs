namespace Lisp.Reader;

/// <summary>
/// Gives the reader the text of a stream that others read from too. What it gives stays in the stream until the reader
/// asks for more, or until <see cref="Settle"/> shows how much of it was used.
/// </summary>
/// <param name="isFileText">See <see cref="CharSource.IsFileText"/>.</param>
/// <param name="mayWait">See <see cref="CharSource.MayWait"/>.</param>
internal sealed class PortInput(bool isFileText = false, bool mayWait = true) : CharSource
{
    // Most forms are short, and what is copied beyond a form's end is wasted.
    private const int FirstChunk = 256,
        LargestChunk = 16_000;

    /// <summary>From each of these places on, the text that was counted is at another place in the stream.</summary>
    private readonly List<(SourcePosition Counted, SourcePosition Actual)> _anchors = [];

    // So many UTF-16 units have been given, and are still in the stream.
    private int _borrowed,
        _chunk = FirstChunk;
    private bool _isLent;

    public ICharacterSource? Stream { get; private set; }

    public override bool MayWait => mayWait;

    public override bool MayReadAhead => false;

    public override bool IsFileText => isFileText;

    public override int ChunkSize => _chunk;

    public override int Read(Span<char> buffer)
    {
        ICharacterSource stream = Stream!;
        ReadOnlySpan<char> lent = _isLent ? stream.Lend()[_borrowed..] : default;
        if (lent.IsEmpty)
        {
            Consume();
            int next = stream.Peek();
            if (next < 0)
                return 0;
            lent = stream.Lend();
            _isLent = !lent.IsEmpty;
            if (!_isLent)
                return _borrowed = Characters.Of(next).EncodeToUtf16(buffer);
        }

        int count = Math.Min(lent.Length, buffer.Length);
        lent[..count].CopyTo(buffer);
        (_borrowed, _chunk) = (_borrowed + count, Math.Min(2 * _chunk, LargestChunk));
        return count;
    }

    public override int Read(Span<char> buffer, SureRun run)
    {
        int count = Read(buffer);
        if (_isLent || count != 1)
            return count;

        // Each character of the run is consumed at once. The one that ends it stays borrowed.
        (ICharacterSource stream, int wanted) = (Stream!, SureRun.Blank | SureRun.StartsToken);
        for (int last = buffer[0]; last != run.First && last != run.Second && count < buffer.Length; count++)
        {
            if (run.Classes is { } classes)
            {
                if (last >= classes.Length || (classes[last] & wanted) == 0)
                    break;
                wanted = classes[last] == SureRun.Blank ? wanted : SureRun.ContinuesToken;
            }

            _borrowed = 0;
            stream.Read();
            if ((last = stream.Peek()) is < 0 or > char.MaxValue)
                break;
            (buffer[count], _borrowed) = ((char)last, 1);
        }

        return count;
    }

    /// <summary>Leaves the stream just after what has been consumed, unless it is beyond that already.</summary>
    public void Settle(Input input)
    {
        int unused = Math.Min(input.End - input.Index, _borrowed);
        input.GiveBack(unused);
        (_borrowed, _chunk) = (_borrowed - unused, FirstChunk);
        Consume();
    }

    /// <summary>Goes on, once settled, with a stream. Even the same one may have been moved meanwhile.</summary>
    public void Resume(ICharacterSource stream, Input input)
    {
        Stream = stream;
        if (stream.Position is { } actual && input.CountTo(input.Offset) is var counted && Locate(counted) != actual)
            _anchors.Add((counted, actual));
    }

    public void Forget()
    {
        (Stream, _borrowed) = (null, 0);
        _anchors.Clear();
    }

    public override SourcePosition Locate(SourcePosition counted)
    {
        int last = _anchors.Count - 1;
        while (last >= 0 && _anchors[last].Counted.Offset > counted.Offset)
            last--;
        if (last < 0)
            return counted;
        (SourcePosition from, SourcePosition to) = _anchors[last];
        return new SourcePosition(
            to.Offset + counted.Offset - from.Offset,
            to.Line + counted.Line - from.Line,
            counted.Line == from.Line ? to.Column + counted.Column - from.Column : counted.Column
        );
    }

    private void Consume()
    {
        (int count, _borrowed) = (_borrowed, 0);
        if (count > 0 && _isLent)
            Stream!.Advance(count);
        else if (count > 0)
            Stream!.Read();
    }
}
