namespace Lisp.Reader;

/// <summary>
/// A text reader that its owner reads from too. The last character given is only peeked at, until it is known to be
/// used.
/// </summary>
internal sealed class SharedTextSource(TextReader text) : CharSource
{
    private bool _isPeeking;

    public override bool MayWait { get; } = new TextReaderSource(text).MayWait;

    public override bool MayReadAhead => false;

    public override int ChunkSize => 256;

    public override int Read(Span<char> buffer)
    {
        if (_isPeeking)
            text.Read();

        // A text reader that cannot peek says that it is at its end.
        int next = text.Peek();
        _isPeeking = next >= 0;
        if (!_isPeeking && (next = text.Read()) < 0)
            return 0;
        buffer[0] = (char)next;
        return 1;
    }

    /// <summary>Leaves the text reader just after what has been consumed.</summary>
    public void Settle(Input input)
    {
        if (_isPeeking && !input.TryGiveBack())
            text.Read();
        _isPeeking = false;
    }
}
