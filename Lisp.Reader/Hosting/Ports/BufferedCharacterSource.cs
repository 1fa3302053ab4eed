namespace Lisp.Reader;

/// <summary>
/// A stream over a <see cref="TextReader"/>, which lends its buffer and counts its lines:
/// <c>lisp.TryRead(new BufferedCharacterSource(File.OpenText(path)), out var form)</c>. Its characters are UTF-16
/// units. It reads ahead, so take single characters from it too, and not from the text reader.
/// </summary>
public sealed class BufferedCharacterSource : ICharacterSource, IRewindable
{
    private const int FirstBufferSize = 256;

    private readonly CharSource _source;

    /// <summary>Holds the text at hand between <see cref="_next"/> and <see cref="_end"/>.</summary>
    private char[] _buffer = new char[FirstBufferSize];
    private int _next;
    private int _end;

    /// <summary>Lines are counted only when asked for. This is the position of <see cref="_countedTo"/>.</summary>
    private SourcePosition _counted;
    private int _countedTo;

    /// <summary>The last unit that was counted, which may be the first half of a CRLF or a surrogate pair.</summary>
    private char _lastCounted;

    /// <summary>
    /// Reads from a text reader, which stays open. A <see cref="StringReader"/>, or a <see cref="StreamReader"/> over a
    /// stream that can seek, is read in blocks. Any other might wait, and is asked for one character at a time.
    /// </summary>
    public BufferedCharacterSource(TextReader text)
    {
        ArgumentNullException.ThrowIfNull(text);
        _source = new TextReaderSource(text);
        _counted = SourcePosition.Start;
    }

    internal BufferedCharacterSource(CharSource source, SourcePosition start)
    {
        _source = source;
        _counted = start;
    }

    /// <summary>Where the next character is. It is never null.</summary>
    public SourcePosition? Position
    {
        get
        {
            CountConsumedText();
            return _counted;
        }
    }

    /// <inheritdoc/>
    public int Peek()
    {
        if (_next == _end)
            Refill();
        return _next < _end ? _buffer[_next] : -1;
    }

    /// <inheritdoc/>
    public int Read()
    {
        int next = Peek();
        if (next >= 0)
            _next++;
        return next;
    }

    /// <inheritdoc/>
    public ReadOnlySpan<char> Lend() => _buffer.AsSpan(_next.._end);

    /// <inheritdoc/>
    public void Advance(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, _end - _next);
        _next += count;
    }

    void IRewindable.Rewind(ReadOnlySpan<char> text, SourcePosition start)
    {
        ReadOnlySpan<char> rest = Lend();
        var buffer = new char[Math.Max(text.Length + rest.Length, FirstBufferSize)];
        text.CopyTo(buffer);
        rest.CopyTo(buffer.AsSpan(text.Length));
        _buffer = buffer;
        _next = 0;
        _end = text.Length + rest.Length;
        _counted = start;
        _countedTo = 0;
        _lastCounted = '\0';
    }

    private void CountConsumedText()
    {
        if (_countedTo == _next)
            return;
        _counted = _counted.After(_buffer.AsSpan(_countedTo.._next), _lastCounted);
        _countedTo = _next;
        _lastCounted = _buffer[_next - 1];
    }

    private void Refill()
    {
        CountConsumedText();

        // A short text never fills the first buffer, and so pays for no larger one.
        bool wasWellUsed = _end > _buffer.Length / 2;
        if (wasWellUsed && _buffer.Length < _source.ChunkSize)
            _buffer = new char[Math.Min(8 * _buffer.Length, _source.ChunkSize)];

        // The buffer is to be empty if the source throws.
        _next = 0;
        _countedTo = 0;
        _end = 0;
        _end = _source.Read(_buffer);
    }
}
